"""A sheet that is one long list. Its header is the first row, so that a full sheet of rows fits."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_range

from xlcredit.cells.arguments import Span
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.pages.printing import Printout
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GREY, INPUT_BLUE, TEXT
from xlcredit.pages.workbook import Workbook

_PRINTED_COLUMNS = 6


class Listed(NamedTuple):
    header: str
    cells: Sequence[Any]
    number_format: str = TEXT
    width: float = 14
    allowed: Span | Sequence[str] = ()


def add_list(workbook: Workbook, name: str, columns: Sequence[Listed], note: str, is_input: bool) -> Sheet:
    """An Excel table, under the sheet's name with underscores. A template prints its top rows."""
    sheet, described = Sheet(workbook, name), []
    for place, column in enumerate(columns):
        is_text = column.number_format == TEXT
        look = {
            "num_format": column.number_format,
            "font_color": INPUT_BLUE if is_input else "black",
            "indent": int(is_text and place > 0),
        }
        width = max(column.width, min(len(column.header) + 4, 26))
        sheet.sheet.set_column(place, place, width, workbook.book.add_format(look))  # for pasted rows too
        sheet.validate(column.allowed, 1, place, SHEET_ROWS - 1, place)
        header_look = "header" if not is_text else "header_indented" if place else "header_left"
        described.append({"header": column.header, "header_format": workbook.look(header_look)})
    options = {"name": name.replace(" ", "_"), "style": "Table Style Light 1", "autofilter": False}
    # XlsxWriter visits every cell of a table, so it is declared short and then stretched.
    sheet.sheet.add_table(0, 0, 1, len(columns) - 1, options | {"columns": described})
    sheet.sheet.tables[-1]["range"] = xl_range(0, 0, max(len(columns[0].cells), 1), len(columns) - 1)
    workbook.fill_below_header(sheet.sheet, [column.cells for column in columns])
    box = {"width": 320, "height": 260, "font": {"color": GREY}, "line": {"none": True}}
    sheet.sheet.insert_textbox(1, len(columns) + 1, note, box)
    sheet.sheet.freeze_panes(1, 0)
    if workbook.upright:
        sheet.stay_off_paper()
    else:
        widths = [max(column.width, 10) for column in columns[:_PRINTED_COLUMNS]]
        workbook.printouts.append(Printout(sheet.sheet, widths, SHEET_ROWS, one_page=True, is_list=True))
    return sheet
