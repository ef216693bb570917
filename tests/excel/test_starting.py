"""Which Python the add-in starts, and when."""

import pytest

from xlcredit import __version__


def test_the_machines_python_wins_over_the_users(excel):
    excel.server.machine = {"Python": "D:\\Apps\\pythonw.exe", "DllFolder": "D:\\Apps\\dll"}
    assert excel.evaluate("CR_VERSION()") == __version__
    command = '".\\pythonw.exe" -E -P -m xlcredit.excel.server $(CLSID)'
    assert excel.server.started == ("D:\\Apps", command, "D:\\Apps\\dll")


@pytest.mark.parametrize(
    ("hive", "values", "words"),
    [
        ("user", {}, "no value Python"),
        ("user", {"Python": "pythonw.exe"}, "not a full path"),
        ("user", {"Python": "C:\\env\\pythonw.exe", "DllFolder": "."}, "not a full path"),
        ("machine", {"Python": "D:\\pythonw.exe"}, "no value DllFolder"),
    ],
)
def test_nothing_starts_without_full_paths_from_one_hive(excel, hive, values, words):
    setattr(excel.server, hive, values)
    assert words in excel.evaluate("CR_WHY(CR_VERSION())") and excel.server.starts == 0


@pytest.mark.parametrize(("package", "refused"), [("0.1.0", True), ("0.10.0", False), ("1.0", False)])
def test_an_add_in_newer_than_its_package_says_so(excel, package, refused):
    excel.server.version = package
    assert ("newer than its Python package" in excel.evaluate("CR_WHY(CR_VERSION())")) == refused


def test_python_starts_only_for_a_workbook_that_uses_us(excel):
    excel.app.run("AfterOpening")
    assert excel.server.starts == 0
    excel.app.add_module('Sub Mark()\nWorkbooks.Add.Names.Add "xlcredit_notice", "=Sheet1!$A$1"\nEnd Sub')
    excel.app.run("Mark")
    excel.app.run("AfterOpening")
    assert excel.server.starts == 1
