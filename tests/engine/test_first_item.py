"""An array never passes silently for its first item."""

import pytest
import xlsxwriter

from xlcredit.engine.formulas import Calculator
from xlcredit.engine.workbook import Recalculation


@pytest.mark.parametrize(
    "formula",
    [
        "SUM(NORM.S.INV({0.1;0.2}))",
        "SUM(--ISNUMBER({1;2}))",
        'IFERROR(SUM(LEN({"a";"bb"})),0)',
        "SUM(1/COUNTIF({1;1;2},{1;1;2}))",
        "SUM(NORM.DIST(CR_CONDITIONAL_PD({0.01;0.02},0.2),0,1,TRUE))",
    ],
)
def test_an_array_is_refused(formula):
    assert "Only Excel spreads" in Calculator().evaluate(formula).item().reason


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("NORM.S.INV(1/2)", 0),
        ("LEN({123})", 3),
        ("ISERROR(1/0)", True),
        ("ISNA(NA())", True),
        ('TEXT(DATE(2026,11,4),"yyyy-mm-dd")', "2026-11-04"),
        ("COUNTIF({1;1;2},2-1)", 2),
    ],
)
def test_one_value_goes_through(formula, value):
    assert Calculator().evaluate(formula).item() == value


def test_a_workbook_names_the_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", [0.1, 0.2])
        sheet.write("B1", "=SUMPRODUCT(NORMSINV(A1:A2))")
        sheet.write("B2", "=IF(ISBLANK(INDEX(A1:A3,3)),NORMSINV(A1*5),NA())")
    recalculation = Recalculation.of_file(tmp_path / "in.xlsx")
    ((place, error),) = recalculation.failures()
    assert (place.row, place.column) == (1, 2) and "NORMSINV" in error.reason
    assert recalculation.results[1].values.item() == 0
