"""xlcredit calc on workbooks in the forms that Excel saves."""

from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import xlcredit as xl
from xlcredit.xlsx.archive import pack, unpack

SHEET = "xl/worksheets/sheet1.xml"
PDS = [0.01, 0.02, 0.05]
STRESSED = xl.CR_CONDITIONAL_PD(PDS, 0.2).tolist()


def parts_of(name):
    return unpack(Path(name), Path(name).read_bytes())


@pytest.fixture
def sheet(xlcredit):
    book = xlsxwriter.Workbook("in.xlsx")
    sheet = book.add_worksheet("My book")
    sheet.write_column("A1", ["PD", *PDS])
    sheet.write_column("B1", ["EAD", 500, 300, 200])
    sheet.book = book
    return sheet


@pytest.fixture
def calc(xlcredit, sheet):
    """Saves the sheet, with `edits` to its XML, and recalculates it."""

    def run(*edits):
        sheet.book.close()
        parts = parts_of("in.xlsx")
        for old, new in edits:
            assert old.encode() in parts[SHEET]
            parts[SHEET] = parts[SHEET].replace(old.encode(), new.encode())
        Path("in.xlsx").write_bytes(before := pack(parts))
        code, output, messages = xlcredit("calc", "in.xlsx", "-o", "out.xlsx")
        assert code != 2, messages
        assert Path("in.xlsx").read_bytes() == before
        return code, output, openpyxl.load_workbook("out.xlsx", data_only=True).active

    return run


def column(values, area):
    return [row[0].value for row in values[area]]


@pytest.mark.parametrize(
    "prefix", ["", "[1]!", "_xludf.", "xlcredit.xlam!", r"'C:\Users\山田 (1)\AddIns\xlcredit.xlam'!"]
)
def test_link_prefixes_calculate_and_are_kept(sheet, calc, prefix):
    formula = f"=2*{prefix}CR_CONDITIONAL_PD(A2,0.2)"
    sheet.write_formula("D1", formula, None, 99)
    code, output, values = calc()
    assert code == 0 and "D1" in output and values["D1"].value == pytest.approx(2 * STRESSED[0])
    assert openpyxl.load_workbook("out.xlsx").active["D1"].value == formula


def test_shared_formulas_and_reasons(sheet, calc):
    sheet.write("A4", 5)
    sheet.write_column("D2", ["=FIRST", "=NEXT", "=NEXT"])
    sheet.write_column("E3", ["=CR_WHY(D3)", "=CR_WHY(D4)"])
    code, output, values = calc(
        ("<f>FIRST", '<f t="shared" ref="D2:D4" si="0">CR_CONDITIONAL_PD(A2,0.2)'),
        ("<f>NEXT</f>", '<f t="shared" si="0"/>'),
    )
    assert column(values, "D2:D4") == pytest.approx([*STRESSED[:2], "#NUM!"])
    assert not values["E3"].value and "5 is above 1" in values["E4"].value
    assert code == 1 and "D4: #NUM! pd: 5 is above 1" in output


def test_a_fixed_array_formula_is_filled_as_excel_fills_it(sheet, calc):
    sheet.write_array_formula("D1:D4", "{=CR_CONDITIONAL_PD(A2:A4,0.2)}")
    assert column(calc()[2], "D1:D4") == pytest.approx([*STRESSED, "#N/A"])


@pytest.mark.parametrize("saved_extent", ["D1:D1", "D1:D3", "D1:D6"])
def test_a_spill_takes_its_new_size_and_feeds_others(sheet, calc, saved_extent):
    sheet.write_dynamic_array_formula(saved_extent, "=CR_CONDITIONAL_PD(A2:A4,0.2)")
    sheet.write_dynamic_array_formula("C1:C1", "=SUM(_xlfn.ANCHORARRAY(D1))")
    values = calc()[2]
    assert column(values, "D1:D6") == pytest.approx([*STRESSED, None, None, None])
    assert values["C1"].value == pytest.approx(sum(STRESSED))
    assert b'ref="D1:D3"' in parts_of("out.xlsx")[SHEET]


def test_a_blocked_spill_overwrites_nothing(sheet, calc):
    sheet.write_dynamic_array_formula("D1:D1", "=CR_CONDITIONAL_PD(A2:A4,0.2)")
    sheet.write("D3", "mine")
    code, output, values = calc()
    assert code == 1 and "#SPILL!" in output and "D3 is not empty" in output and values["D3"].value == "mine"


def test_a_spill_beyond_the_engines_own_limit(sheet, calc):
    sheet.write_column("C1", [0.01] * 12_000)
    sheet.write_dynamic_array_formula("D1:D1", "=CR_CONDITIONAL_PD(C1:C12000,0.2)")
    sheet.write("E1", "=SUM(D1:D12000)")
    values = calc()[2]
    assert [values["D12000"].value, values["E1"].value] == pytest.approx([STRESSED[0], 12_000 * STRESSED[0]])


@pytest.mark.parametrize("book", ["B:B,A:A", "Book[EAD],Book[PD]", "exposures,'My book'!$A$1:$A$9"])
def test_whole_columns_tables_and_names(sheet, calc, book):
    sheet.add_table("A1:B4", {"name": "Book", "columns": [{"header": "PD"}, {"header": "EAD"}]})
    sheet.book.define_name("exposures", "='My book'!$B$1:$B$9")
    sheet.write("D1", f"=CR_VASICEK_VAR({book},0.4,,0.99)")
    assert calc()[2]["D1"].value == pytest.approx(xl.CR_VASICEK_VAR([500, 300, 200], PDS, 0.4, None, 0.99))


def test_dates_and_currency_cells_are_their_numbers(sheet, calc):
    sheet.write("C1", 46000, sheet.book.add_format({"num_format": "yyyy-mm-dd"}))
    sheet.write("C2", 0.00123456, sheet.book.add_format({"num_format": "$#,##0.00"}))
    sheet.write("D1", "=CR_PORTFOLIO_EL(C1,C2,1)")
    assert calc()[2]["D1"].value == pytest.approx(46000 * 0.00123456)


def test_formats_and_charts_are_kept(sheet, calc):
    sheet.write("D1", "=CR_CONDITIONAL_PD(A2,0.2)", sheet.book.add_format({"num_format": "0.0%"}))
    chart = sheet.book.add_chart({"type": "column"})
    chart.add_series({"values": "='My book'!$D$1:$D$1"})
    sheet.insert_chart("F1", chart)
    assert calc()[2]["D1"].number_format == "0.0%"
    before, after = parts_of("in.xlsx"), parts_of("out.xlsx")
    assert {name for name in before if before[name] != after[name]} == {SHEET, "xl/charts/chart1.xml"}
    assert b"0.1455252" in after["xl/charts/chart1.xml"]


def test_the_input_is_never_the_output(sheet, xlcredit):
    sheet.book.close()
    code, _, message = xlcredit("calc", "in.xlsx", "-o", "./in.xlsx")
    assert code == 2 and "would replace the input" in message


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_mean_the_same_day_in_either_date_system(xlcredit, from_1904):
    with xlsxwriter.Workbook("in.xlsx", {"date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        as_date = book.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_datetime("A1", datetime(2026, 11, 4), as_date)
        sheet.write("A2", "2026-11-04")
        sheet.write("A3", "=DATE(2026,11,4)", as_date)
        sheet.write("A4", "=A1+0")
        for row in range(1, 5):
            sheet.write(f"B{row}", f"=CR_CDS_MATURITY(A{row},5)", as_date)
            sheet.write(f"C{row}", f"=CR_CDS_UPFRONT(A{row},B{row},0.01,0.0185,0.4,0.035)")
    assert xlcredit("calc", "in.xlsx", "-o", "out.xlsx")[0] == 0
    values = openpyxl.load_workbook("out.xlsx", data_only=True).active
    assert column(values, "B1:B4") == [datetime(2031, 12, 20)] * 4
    assert column(values, "C1:C4") == pytest.approx([0.0373355997661] * 4, abs=1e-8)
