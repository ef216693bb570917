"""The installer, the xlwings COM server and the uninstaller, on Windows Python under Wine."""

import json
import os
import shutil
from pathlib import Path

import pytest

from tests.support import hosts, wine
from xlcredit import CR_CONTRIBUTIONS, __version__

pytestmark = [
    pytest.mark.xdist_group("wine"),
    pytest.mark.skipif(
        not wine.available() and not os.environ.get("XLCREDIT_REQUIRE_WINE"),
        reason="Wine is not installed, so the Windows installer and the COM server are not tested",
    ),
]
OPTIONS = r"HKCU\Software\Microsoft\Office\16.0\Excel\Options"


def add_entry(windows, slot, entry):
    assert windows.run("reg", "add", OPTIONS, "/v", slot, "/d", entry, "/f")[0] == 0


def entries(windows):
    lines = windows.run("reg", "query", OPTIONS)[1].splitlines()
    return {line.split()[0]: line.partition("REG_SZ")[2].strip() for line in lines if "REG_SZ" in line}


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    machine = wine.Windows(tmp_path_factory.mktemp("wine"))
    try:
        add_entry(machine, "OPEN", "solver.xlam")
        machine.unpack_download()
        machine.installed = machine.double_click("install.cmd")
        yield machine
    finally:
        machine.stop()
        shutil.rmtree(machine.folder, ignore_errors=True)


@pytest.fixture(scope="module")
def report(windows):
    """Called from a folder that tries to supply modules of its own, as a mailed workbook's might."""
    mail = windows.folder / "mail"
    mail.mkdir()
    for module in ("xlcredit", "xlwings", "numpy"):
        (mail / f"{module}.py").write_text("raise SystemExit('imported from the wrong folder')")
    (mail / "calls.json").write_text(json.dumps([call[1:] for call in hosts.calls()]))
    client = wine.windows_path(Path(__file__).with_name("client.py"))
    windows.variables["PYTHONPATH"] = wine.windows_path(mail)
    code, output = windows.python("-E", client, "calls.json", "report.json", cwd=mail)
    del windows.variables["PYTHONPATH"]
    assert code == 0, output
    return json.loads((mail / "report.json").read_text())


def test_a_double_click_installs_and_calculates_the_sample(windows):
    code, output = windows.installed
    assert code == 0, output
    assert "ok     Python server" in output and "Summary!" in output
    assert windows.addin.is_file()
    assert list(entries(windows)) == ["OPEN", "OPEN1"]


def test_the_com_server_gives_the_engines_values_and_errors(report):
    for (formula, _, _), result in zip(hosts.calls(), report["results"], strict=True):
        hosts.assert_same(result, formula)
    assert "pd: the cell is empty" in report["omitted"]["reason"]
    assert report["error_cell"]["error"] == "#DIV/0!"
    assert report["large"] == [pytest.approx(CR_CONTRIBUTIONS([1.0] * 70_000, 0.01, 0.4)[-1])]


def test_the_server_is_hidden_imports_nothing_from_the_workbooks_folder_and_restarts(report):
    assert report["program"].endswith("pythonw.exe")
    assert "mail" not in report["search_path"] and "''" not in report["search_path"]
    assert report["restarted"] == __version__


def test_doctor_names_a_broken_link_and_running_again_mends_it(windows):
    windows.addin.unlink()
    add_entry(windows, "OPEN2", "other.xlam")
    code, output = windows.python("-m", "xlcredit", "doctor")
    assert code == 1
    assert "FAILED Add-in file" in output and "Remedy: Close Excel and run: xlcredit install" in output
    code, output = windows.double_click("install.cmd")
    assert code == 0, output
    assert ["xlcredit" in entry for entry in entries(windows).values()] == [False, True, False]


def test_uninstalling_removes_only_what_was_added(windows):
    add_entry(windows, "OPEN2", "other.xlam")
    neighbour = windows.addin.with_name("other.xlam")
    neighbour.write_text("not ours")
    code, output = windows.double_click("uninstall.cmd")
    assert code == 0, output
    assert entries(windows) == {"OPEN": "solver.xlam", "OPEN1": "other.xlam"}
    assert neighbour.exists() and not windows.addin.exists() and not windows.environment.exists()
