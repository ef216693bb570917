"""What we store is what another engine calculates, under English, German and Japanese Windows."""

import io
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import xlcredit as xl
from tests.support.bank import quarter
from tests.support.releases import unpack_release
from tests.support.second_engine import differences
from tools.releases import THIRD
from xlcredit.engine.workbook import Recalculation
from xlcredit.templates.catalogue import TEMPLATES
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import pack, unpack

# These ask INFO which Excel this is, or CR_WHY for a reason, and neither is a value to compare.
_ACCEPTED = {
    "self-check.xlsx": {"Result!C5", "Result!A6", "Result!B6", "Result!A8", "Result!B8", "Result!C18"}
}


def parts_of(path):
    return unpack(Path(path), Path(path).read_bytes())


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_engines_agree_on_a_template(name):
    found = differences(parts_of(built_folder() / name))
    assert {cell: how for cell, how in found.items() if cell not in _ACCEPTED.get(name, ())} == {}


@pytest.mark.parametrize(("loans", "japanese"), [(3, True), (120, False)])
def test_a_report_holds_what_both_engines_calculate(tmp_path, loans, japanese):
    choices = {"tier1": 3e7, "by": "Branch", "guaranteed": "Guarantee"}
    previous = xl.loan_book(quarter(loans, japanese=japanese), **choices).save(tmp_path / "q3.xlsx")
    book = xl.loan_book(quarter(loans, later=True, japanese=japanese), previous=previous)
    parts = parts_of(book.save(tmp_path / "q4.xlsx"))
    assert differences(parts) == {}
    again = Recalculation(parts).stored_parts()
    for before, after in zip(stored_cells(parts), stored_cells(again), strict=True):
        assert after == [pytest.approx(own, 1e-9, 1e-6) if type(own) is float else own for own in before]


def stored_cells(parts):
    book = CalamineWorkbook.from_filelike(io.BytesIO(pack(parts)))
    return [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]


def test_it_notices_empty_cells_that_excel_turns_into_zeros(tmp_path):
    old = unpack_release(THIRD, tmp_path) / "workbooks" / "loan-book.xlsx"
    assert "Sectors!L5" in differences(parts_of(old), ["win-365-en_US"])
