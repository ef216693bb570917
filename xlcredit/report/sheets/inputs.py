"""The lists and matrices that a report is made from."""

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.book.side_files import LARGEST_BLOCK, LONGEST_LIST
from xlcredit.fields import FIELDS
from xlcredit.functions.loan_book import appetite, overrides
from xlcredit.models.loan_book.loans import FLOWS
from xlcredit.pages.lists import add_list
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GENERAL, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.report.sheets.freshness import Freshness
from xlcredit.templates.loan_book import lists
from xlcredit.xlsx.addresses import Area

LOANS, RATINGS, CLOSED, LAST = "Loans", "Ratings", "Closed loans", "Last loans"
LAST_CLOSED = "Last closed"
_MATRICES = {
    "sector_matrix": "Sector matrix",
    "scenarios": "Scenarios",
    "migration": "Migration",
    "pd_curves": "PD curves",
}
_DRAWN = 6  # rows and columns of yellow cells, where the user has no matrix yet


def add_lists(workbook: Workbook, book: MeasuredBook, freshness: Freshness) -> None:
    usual = [name for name, field in FIELDS.items() if field.sheet == "always"]
    listed = {
        LOANS: (lists.loan_columns(book.columns, usual), words.say("sheet.loans")),
        RATINGS: (lists.rating_columns(book.setup.scale), lists.about_ratings(book.setup.scale)),
    }
    if book.closed and (book.earlier or any(name in book.closed for name in FLOWS)):
        listed[CLOSED] = lists.loan_columns(book.closed), words.say("sheet.closed")
    for name, (columns, note) in listed.items():
        add_list(workbook, name, columns, note, is_input=True)
        freshness.watch_list(name, columns, are_loans=name == LOANS)


def add_matrices(workbook: Workbook, book: MeasuredBook, freshness: Freshness) -> None:
    """Each on a sheet of its own, so that it has room to grow."""
    position = book.position
    for name, title in _MATRICES.items():
        cells = book.setup.blocks.get(name) or []
        if not (
            cells or (position.loans.has("sector") if name == "sector_matrix" else position.has_provision)
        ):
            continue
        sheet = Sheet(workbook, title)
        sheet.sheet.set_column(0, 0, 28)
        sheet.put_value(0, 0, words.say(f"sheet.{name}"), "heading")
        sheet.define(name, 1, 0, LARGEST_BLOCK, LARGEST_BLOCK - 1)
        for row, values in enumerate(cells or [[None] * _DRAWN] * _DRAWN, 1):
            for column, value in enumerate(values):
                sheet.put_value(row, column, value, "input")
        sheet.stay_off_paper()
        shape = (len(cells) + _DRAWN, max(map(len, cells), default=0) + _DRAWN)
        freshness.watch_block(title, Area.sized(2, 1, shape), cells)


def add_rules(workbook: Workbook, book: MeasuredBook, freshness: Freshness) -> None:
    """Lists to type in, under their headers."""
    rules = {
        "overrides": ("Overrides", overrides.as_rows(book.setup.overrides)),
        "appetite": ("Limits", appetite.as_rows(book.setup.limits)),
    }
    for name, (title, rows) in rules.items():
        sheet, width = Sheet(workbook, title), len(rows[0])
        sheet.sheet.set_column(0, width - 1, 22)
        sheet.put_value(0, 0, words.say(f"sheet.{name}"), "plain")
        sheet.define(name, 1, 0, LONGEST_LIST, width - 1)
        for row, values in enumerate([*rows, *[[None] * width] * _DRAWN], 1):
            for column, value in enumerate(values):
                is_label = row > 1 and column < 2  # so that a typed 007 keeps its zeros
                sheet.put_value(
                    row, column, value, "input" if row > 1 else "header_left", TEXT if is_label else GENERAL
                )
        sheet.stay_off_paper()
        freshness.watch_block(sheet.name, Area.sized(2, 1, (len(rows) + _DRAWN, width)), rows)


def add_last_loans(workbook: Workbook, book: MeasuredBook) -> None:
    if book.earlier:
        for name, loans in {LAST: book.earlier.columns, LAST_CLOSED: book.earlier.closed}.items():
            if loans:
                add_list(
                    workbook, name, lists.loan_columns(loans), words.say("sheet.last"), is_input=False
                ).sheet.hide()
