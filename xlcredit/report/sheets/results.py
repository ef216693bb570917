"""The sheets that list results: the named figures, each loan, each client, and the rows left out."""

from typing import Any

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import as_flags
from xlcredit.book.findings import LeftOut
from xlcredit.functions.loan_book.parts import without_advice
from xlcredit.models.loan_book import appetite, overview, returns
from xlcredit.models.loan_book.loans import Listing
from xlcredit.pages.lists import Listed, add_list
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, DECIMAL_4, PERCENT_3, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.report.layout import FORMATS

BY_LOAN, CLIENTS, LEFT_OUT = "By loan", "Clients", "Left out"
_FORMATS = FORMATS | {"pd": PERCENT_3, "chance_of_default": "0.0000%", "discount_factor": DECIMAL_4}
_WIDTHS = {"borrower": 32, "reason": 42, "row": 8, "stage": 8}


def columns_of(listing: Listing, facts: dict[str, Any]) -> list[Listed]:
    return [
        Listed(
            header,
            cells,
            TEXT if cells.dtype == object else _FORMATS.get(name, AMOUNT_2),
            _WIDTHS.get(name, 15),
        )
        for name, (header, cells) in zip(listing, words.table(listing, facts).items(), strict=True)
    ]


def add_by_loan(workbook: Workbook, book: MeasuredBook) -> None:
    position, facts = book.position, vars(book.setup.settings)
    listing = overview.by_loan(position)
    if position.is_booked:
        listing["booked_provision"] = position.allowance
    if position.loans.has("loan_id"):
        listing = {"row": listing["row"], "loan": position.loans.label("loan_id").texts} | listing
    add_list(workbook, BY_LOAN, columns_of(listing, facts), words.say("sheet.by_loan"), is_input=False)
    if position.loans.has("margin"):
        clients = columns_of(book.result.clients, facts)
        add_list(workbook, CLIENTS, clients, words.say("sheet.clients"), is_input=False)


def add_left_out(workbook: Workbook, book: MeasuredBook) -> None:
    rows = sorted((row for finding in book.findings for row in finding.left_out), key=lambda row: row.line)
    if rows:
        cells = dict(zip(LeftOut._fields, zip(*rows, strict=True), strict=True))
        columns = [
            Listed(words.say("column.row"), cells["line"], FORMATS["row"], 8),
            Listed(words.say("column.borrower"), cells["name"], width=32),
            Listed(words.say("column.ead"), cells["exposure"], AMOUNT_2, 17),
            Listed(words.say("column.reason"), cells["reason"], width=80),
        ]
        add_list(workbook, LEFT_OUT, columns, words.say("sheet.left_out"), is_input=False)


def add_figures(workbook: Workbook, book: MeasuredBook) -> None:
    """Each under the name of its id, for the formulas and scripts of users."""
    result, loans = book.result, book.position.loans
    sets: list[Any] = [result.figures, result.reverse]
    sets += [result.sectors] if loans.has("sector") else []
    sets += [returns.of_the_book(result.clients)] if loans.has("margin") else []
    sets += [result.changes] if result.since else []
    sets += [result.ledger, result.concentration, appetite.counts(result.appetite)]
    sheet = Sheet(workbook, "Figures")
    sheet.sheet.set_column(0, 2, 30)
    sheet.put_value(0, 0, words.say("sheet.figures"), "heading")
    named = [
        (name, *pair)
        for values in sets
        for name, pair in zip(values._fields, words.figures(values).items(), strict=True)
    ]
    for row, (name, label, value) in enumerate(named, 1):
        sheet.put_value(row, 0, label, "label")
        sheet.put_value(
            row, 1, without_advice(value) if isinstance(value, str) else value, "value", "#,##0.00##"
        )
        sheet.put_value(row, 2, name, "unit")
        sheet.define(name, row, 1, row, 1)
    sheet.put_value(len(named) + 2, 0, words.say("sheet.choices"), "heading")
    sheet.put_value(
        len(named) + 3, 0, as_flags(book.origin.choices.flags) or words.say("sheet.no_choices"), "plain"
    )
    sheet.stay_off_paper()
