"""The sheets that list: the loans, the ratings, each loan's figures, and the rows left out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from xlsxwriter.utility import xl_range

from xlcredit.book.book import MeasuredBook
from xlcredit.book.rating_scale import EXAMPLE
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.fields import KINDS, ON_THE_SHEET, Kind
from xlcredit.models.loan_book.loans import rows_of
from xlcredit.pages.printing import Printout
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GREY, TEXT
from xlcredit.pages.template import Template
from xlcredit.templates.loan_book.workings import call, known_spill

_RESULTS = {"Row": "days", "Borrower": "name", "Reason": "name", "Stage": "stage", "Horizon": "years"}
_RESULTS |= dict.fromkeys(("PD", "LGD", "Margin", "Return on capital", "Spread needed"), "share")
_PRINTED_COLUMNS = 6


class _Listed(NamedTuple):
    header: str
    kind: Kind
    cells: Sequence[Any]


def _sheet(
    template: Template, name: str, columns: Sequence[_Listed], note: str, is_shown: bool, colour: str
) -> Sheet:
    """Its header is the first row, so that a full sheet of loans fits."""
    sheet = Sheet(template, name)
    for place, (header, kind, _) in enumerate(columns):
        look = {
            "num_format": kind.number_format,
            "font_color": colour,
            "indent": int(kind.number_format == TEXT and place > 0),
        }
        width = max(kind.width, min(len(header) + 2, 24))
        sheet.sheet.set_column(
            place, place, width, template.book.add_format(look)
        )  # for rows that are pasted later
    template.fill_below_header(sheet.sheet, [own.cells for own in columns])
    box = {"width": 320, "height": 260, "font": {"color": GREY}, "line": {"none": True}}
    sheet.sheet.insert_textbox(1, len(columns) + 1, note, box)
    sheet.sheet.freeze_panes(1, 0)
    if is_shown:
        widths = [max(own.kind.width, 10) for own in columns[:_PRINTED_COLUMNS]]
        template.printouts.append(
            Printout(sheet.sheet, widths, last_row=SHEET_ROWS, one_page=True, is_list=True)
        )
    else:
        sheet.sheet.hide()
    return sheet


def _header_look(kind: Kind, place: int) -> str:
    return "header" if kind.number_format != TEXT else "header_indented" if place else "header_left"


def _table(template: Template, name: str, columns: Sequence[_Listed], note: str, is_shown: bool) -> Sheet:
    sheet = _sheet(template, name, columns, note, is_shown, "#0000FF")
    described = [
        {"header": own.header, "header_format": template.look(_header_look(own.kind, place))}
        for place, own in enumerate(columns)
    ]
    options = {
        "name": name.replace(" ", "_"),
        "style": "Table Style Light 1",
        "autofilter": False,
        "columns": described,
    }
    # XlsxWriter visits every cell of a table, so it is declared short and then stretched.
    sheet.sheet.add_table(0, 0, 1, len(columns) - 1, options)
    sheet.sheet.tables[-1]["range"] = xl_range(0, 0, len(columns[0].cells), len(columns) - 1)
    for place, own in enumerate(columns):
        sheet.validate(own.kind.span or own.kind.options, 1, place, SHEET_ROWS - 1, place)
    return sheet


def add_loans(template: Template, book: MeasuredBook) -> None:
    count, is_template = len(book.position.ead), book.draft is None
    fields = [
        own
        for own in ON_THE_SHEET.values()
        if own.name in book.columns or (own.sheet and (is_template or own.sheet == "always"))
    ]
    columns = [
        _Listed(own.title, own.holds, book.columns.get(own.name, np.full(count, None)).tolist())
        for own in fields
    ]
    columns += [_Listed(header, KINDS["label"], book.columns[header].tolist()) for header in book.breakdowns]
    note = (
        "Paste your loans below the headers. The table grows by itself; delete the rows that are "
        "left over.\n\n"
        "Each loan needs an EAD, an LGD, and a PD or a rating from the sheet Ratings. All amounts are in one "
        "currency and unit, and Maturity is in years. Every other column may stay empty.\n\n"
        "A column whose header starts with By, such as By Branch, gives a breakdown."
    )
    sheet = _table(template, "Loans", columns, note, is_template)
    for number in range(len(book.breakdowns)):
        sheet.define(f"breakdown_{number + 1}_header", 0, len(fields) + number, 0, len(fields) + number)


def add_ratings(template: Template, book: MeasuredBook) -> None:
    scale = book.setup.scale
    note = (
        "The one-year PD of each rating. It serves the loans that have no PD of their own, and sets the "
        "size of a notch."
    )
    note += " These PDs are made up: replace them with your master scale." * (scale == EXAMPLE)
    names, pds = zip(*scale.entries, strict=True)
    columns = [_Listed("Rating", KINDS["rating"], names), _Listed("PD", KINDS["share"], pds)]
    if scale.lgds:
        columns.append(_Listed("LGD", KINDS["share"], [scale.lgds.get(name) for name in names]))
        note += " The LGDs are kept for the next report: change a loan's on the sheet Loans."
    _table(template, "Ratings", columns, note, book.draft is None)


def add_results(template: Template, book: MeasuredBook, name: str, part: str, note: str) -> None:
    """One formula fills the sheet."""
    table = book.table(part)
    columns = [
        _Listed(header, KINDS[_RESULTS.get(header, "amount")], cells.tolist())
        for header, cells in table.items()
    ]
    sheet = _sheet(template, name, columns, note, False, "black")
    known_spill(sheet, 0, 0, call(book, part), rows_of(table, slice(0)), "header")


def add_left_out(template: Template, book: MeasuredBook) -> None:
    if rows := sorted(
        (row for finding in book.findings for row in finding.left_out), key=lambda row: row.line
    ):
        kinds = KINDS["days"], KINDS["name"], Kind(KINDS["amount"].number_format, 17), Kind(width=80)
        columns = list(map(_Listed, ("Row", "Borrower", "EAD", "Reason"), kinds, zip(*rows, strict=True)))
        _table(
            template, "Left out", columns, "These rows of the loan file are in none of the figures.", False
        )
