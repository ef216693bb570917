"""A copy with values only: nothing live is left, and nothing else is lost."""

import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import xlcredit as xl
from tests.support.audit import assert_valid_file
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import pack, unpack

LOAN_BOOK = built_folder() / "loan-book.xlsx"


def parts_of(name):
    return unpack(Path(name), Path(name).read_bytes())


def assert_nothing_live(name):
    parts = parts_of(name)
    assert not re.search(rb'<f[ >]|CR_|t="e"| cm=|_xlfn|Formula|fullCalc', b"".join(parts.values()))
    assert_valid_file(pack(parts), Path("audited.xlsx"))


def test_a_copy_keeps_values_formats_and_charts(xlcredit):
    assert xlcredit("calc", LOAN_BOOK, "--values", "-o", "copy.xlsx")[0] == 0
    assert_nothing_live("copy.xlsx")
    original, copy = openpyxl.load_workbook(LOAN_BOOK, data_only=True), openpyxl.load_workbook("copy.xlsx")
    for sheet in original:
        assert len(copy[sheet.title]._charts) == len(sheet._charts)
        for cell in (cell for row in sheet for cell in row if cell.value not in (None, "")):
            twin = copy[sheet.title][cell.coordinate]
            assert (twin.value, twin.number_format) == (pytest.approx(cell.value), cell.number_format)
    about = dict(copy["About this copy"].values)
    assert about["Made on"] == date.today().isoformat() and xl.__version__ in about["Made by"]
    assert about["Made from"] == "loan-book.xlsx" and about["Capital, C4: Confidence level"] == "0.999"
    assert "values only" in copy["Capital"]["H3"].value


def test_a_report_can_be_written_as_values(xlcredit):
    Path("loans.csv").write_text("Name,EAD,PD\n=1+1,100,0.01\nB,250,0.02\n")
    assert xlcredit("report", "loans.csv", "--lgd", "40%", "--values", "-o", "copy.xlsx")[0] == 0
    assert_nothing_live("copy.xlsx")
    copy = openpyxl.load_workbook("copy.xlsx")
    assert "LGD: 0.4 for every loan" in [value for _, value in copy["About this copy"].values]
    assert (copy["Loans"]["A2"].value, copy["Loans"]["A2"].data_type) == ("=1+1", "s")


def test_a_reason_keeps_its_cause_and_names_no_function(xlcredit):
    loans = "".join(f"Firm {i},Sector {i},100,0.01,0.4\n" for i in range(101))
    Path("loans.csv").write_text("Name,Sector,EAD,PD,LGD\n" + loans)
    assert xlcredit("report", "loans.csv", "--values", "-o", "copy.xlsx")[0] == 0
    assert_nothing_live("copy.xlsx")
    said = [row[0] or "" for row in openpyxl.load_workbook("copy.xlsx")["Report"].values]
    assert any(own.endswith("101 sectors are above the limit of 100 for the true figures.") for own in said)


def test_a_users_own_words_about_a_function_stay(xlcredit):
    words = "Checked. Compare with CR_SIMULATED_VAR."
    book = openpyxl.Workbook()
    book.active.append([words, "=A1"])
    book.save("mine.xlsx")
    assert xlcredit("calc", "mine.xlsx", "--values", "-o", "copy.xlsx")[0] == 0
    assert next(openpyxl.load_workbook("copy.xlsx").active.values) == (words, words)


def test_a_users_errors_names_and_rules_do_not_reach_the_copy(xlcredit):
    book = openpyxl.Workbook()
    book.active.append(["=1/0", "=CR_CONDITIONAL_PD(2,0.2)", "=CR_CONDITIONAL_PD(0.01,0)"])
    book.defined_names["stress"] = openpyxl.workbook.defined_name.DefinedName(
        "stress", attr_text="CR_VERSION()"
    )
    book.active.conditional_formatting.add("C1", openpyxl.formatting.rule.FormulaRule(['stress=""']))
    book.create_sheet("About this copy")
    book.save("mine.xlsx")
    assert xlcredit("calc", "mine.xlsx", "--values", "-o", "copy.xlsx")[0] == 1
    assert not re.search(rb'<f[ >]|CR_|t="e"|stress', b"".join(parts_of("copy.xlsx").values()))
    copy = openpyxl.load_workbook("copy.xlsx")
    assert next(copy.active.values) == ("n/a", "n/a", pytest.approx(0.01))
    assert dict(copy["About this copy 2"].values)["Cells that showed an error"].startswith("2.")


def test_a_copy_needs_a_name_of_its_own(xlcredit):
    assert "-o" in xlcredit("calc", LOAN_BOOK, "--values")[2]
    assert "replace the input" in xlcredit("calc", LOAN_BOOK, "--values", "-o", LOAN_BOOK)[2]


def test_the_audit_can_fail(tmp_path):
    parts = parts_of(LOAN_BOOK)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"<sheets>", b"<stray/><sheets>")
    with pytest.raises(AssertionError):
        assert_valid_file(pack(parts), tmp_path / "broken.xlsx")
