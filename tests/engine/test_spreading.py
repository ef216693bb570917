"""Excel's functions spread over an array, or refuse it. It never passes silently for its first item."""

import pytest
import xlsxwriter

from xlcredit.engine.formulas import Calculator
from xlcredit.engine.workbook import Recalculation

TABLE = '{1,"a";2,"b";2,"c"}'
CALLS = [
    *(
        f"{name}(@)"
        for name in [
            "EXP",
            "LN",
            "SQRT",
            "ABS",
            "NORM.S.INV",
            "NORMSDIST",
            "ISNUMBER",
            "ISERROR",
            "LEN",
            "NOT",
            "YEAR",
        ]
    ),
    "ROUND(@/3,2)",
    "NORM.S.DIST(@,TRUE)",
    'TEXT(@,"0.0")',
    'XLOOKUP(@,{1;2},{"a";"b"},"none")',
    'XLOOKUP(@,{1;2},{"a";"b"},,-1)',
    f"VLOOKUP(@,{TABLE},2,FALSE)",
    "MATCH(@,{2;1},0)",
    "INDEX({7;8},@)",
    "SUMIF({1;2;2},@,{10;20;30})",
    'SUMIFS({10;20;30},{1;2;2},">="&@)',
    "COUNTIF({1;2;2},@)",
    "LARGE({4;9;6},@)",
    "CHOOSE(@,5,6)",
    'SWITCH(@,1,"a","b")',
    "IFS(@=1,5,TRUE,6)",
]


@pytest.mark.parametrize("call", CALLS)
def test_an_array_gives_what_its_items_give(call):
    def shown(formula):
        return [getattr(value, "code", value) for value in calculator.evaluate(formula).ravel()]

    calculator, items = Calculator(), ["2", "1", "0.25", "2", "#N/A"]
    assert shown(call.replace("@", "{" + ";".join(items) + "}")) == [
        shown(call.replace("@", x))[0] for x in items
    ]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("ROUND({1.26;2.34},{0,1})", [[1, 1.3], [2, 2.3]]),
        ('SUM(--ISNUMBER({1;"1";TRUE}))', [[1]]),
        ("SUM(1/COUNTIF({1;1;2},{1;1;2}))", [[2]]),
        ("SUM(ROUND(LN(EXP(CR_CONDITIONAL_PD({0.25;0.5},0))),6))", [[0.75]]),
        ("CHOOSE({1,2},{1;2},{3;4})", [[1, 3], [2, 4]]),
        ("LET(f,LAMBDA(x,ABS(x)),f({-1;2}))", [[1], [2]]),
        ("SUM(ROW(A1:A4))", [[10]]),
        ("HSTACK(TAKE({1,2,3;4,5,6},,-2),{7;8})", [[2, 3, 7], [5, 6, 8]]),
        ("TAKE({1,2;3,4},-1,)", [[3, 4]]),
        ("ROWS(A1:INDEX(A1:A9,MAX(2,3)))", [[3]]),
    ],
)
def test_as_in_excel(formula, value):
    assert Calculator().evaluate(formula).tolist() == value


@pytest.mark.parametrize(
    "formula", ["SUM(DEC2BIN({1;2})*1)", "IFERROR(SUM(N({1;2})),0)", "TAKE({1;2},{1;2})"]
)
def test_a_function_that_is_not_known_to_be_right_refuses_an_array(formula):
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
        sheet.write("B1", "=SUMPRODUCT(N(A1:A2))")
        sheet.write("B3", "=SUMPRODUCT(NORMSINV(A1:A2))")
        sheet.write("B2", "=IF(ISBLANK(INDEX(A1:A3,3)),NORMSINV(A1*5),NA())")
    recalculation = Recalculation.of_file(tmp_path / "in.xlsx")
    ((place, error),) = recalculation.failures()
    assert (place.row, place.column) == (1, 2) and "spreads N " in error.reason
    assert recalculation.results[1].values.item() == 0
    assert recalculation.results[2].values.item() == pytest.approx(-2.1231728)
