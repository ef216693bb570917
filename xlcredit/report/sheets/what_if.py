"""The page for a new loan, a sale or a hedge: a report's one call of the add-in, once an amount is typed."""

from collections.abc import Mapping
from typing import Any

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.cells.grid import Cells
from xlcredit.functions.loan_book.deal import TERMS
from xlcredit.functions.loan_book.parts import PARTS, Asked, as_grid, in_words
from xlcredit.models.loan_book.deal import DealFigures
from xlcredit.pages.printing import Printout
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, DECIMAL_1, GENERAL, PERCENT, PERCENT_1, PERCENT_3, TEXT, WHOLE
from xlcredit.pages.workbook import Workbook
from xlcredit.templates.loan_book import BOOK
from xlcredit.xlsx.addresses import Place

INPUTS = {f"new_{term}": term for term in TERMS}
"""The term in each named cell."""
_FORMATS = {
    **dict.fromkeys(("ead", "collateral"), AMOUNT_2),
    **dict.fromkeys(("pd", "guarantor_pd", "margin", "cost", "spread_needed"), PERCENT),
    **dict.fromkeys(("lgd", "guaranteed", "lgd_used", "return_on_capital", "share_of_tier_1"), PERCENT_1),
    "maturity": DECIMAL_1,
    "pd_used": PERCENT_3,
    "limits_broken": WHOLE,
    "which_limits": GENERAL,
}
_NAMES = {
    "pd_used": "pd_used",
    "change_in_expected_loss": "new_el",
    "own_capital": "capital_used",
    "spread_needed": "new_spread",
}
_WIDTHS = [48.0, 44.0]  # as wide as the other pages
_SENTENCES, _SENTENCE_HEIGHT = ("which_limits", "why_no_answer"), 60  # points


def add_what_if(workbook: Workbook, book: MeasuredBook, typed: Mapping[str, Any]) -> None:
    sheet, top = Sheet(workbook, "What if"), 4
    for column, width in enumerate(_WIDTHS):
        sheet.sheet.set_column(column, column, width)
    sheet.put_value(0, 0, words.say("what_if.title"), "title")
    for row, note in enumerate(("how", "left_out"), 1):
        sheet.put_value(row, 0, words.say(f"what_if.{note}"), "plain")
    terms = [[words.say(f"term.{term}"), typed.get(name)] for name, term in INPUTS.items()]
    for row, ((name, term), (title, value)) in enumerate(zip(INPUTS.items(), terms, strict=True), top):
        sheet.put_value(row, 0, title, "label")
        sheet.put_value(row, 1, value, "input", _FORMATS.get(term, TEXT))
        sheet.validate(TERMS[term], row, 1, row, 1)
        sheet.define(name, row, 1, row, 1)
    sheet.define("new_loan", top, 0, top + len(INPUTS) - 1, 1)

    top += len(INPUTS) + 1
    answers = (
        _answers(book, terms) if typed.get("new_ead") is not None else [""] * (1 + len(DealFigures._fields))
    )
    sheet.put_value(top, 0, words.say("what_if.answer"), "header_left")
    sheet.sheet.write_array_formula(
        top, 1, top + len(DealFigures._fields), 1, _call(book), workbook.look("header")
    )
    for row, figure in enumerate(DealFigures._fields, top + 1):
        sheet.put_value(row, 0, words.say(f"figure.{figure}"), "label")
        sheet.put_value(
            row, 1, None, "words" if figure in _SENTENCES else "answer", _FORMATS.get(figure, AMOUNT_2)
        )
        sheet.define(_NAMES.get(figure, f"deal_{figure}"), row, 1, row, 1)
    for figure in _SENTENCES:
        sheet.sheet.set_row(top + 1 + DealFigures._fields.index(figure), _SENTENCE_HEIGHT)
    workbook.results |= {Place(sheet.name, row, 2): value for row, value in enumerate(answers, top + 1)}

    row, spread = top + len(answers), answers[1 + DealFigures._fields.index("spread_needed")]
    sheet.put_value(row, 0, words.say("what_if.hurdle_spread"), "label")
    in_points = 10_000 * spread if isinstance(spread, float) else ""
    sheet.put_formula(row, 1, 'IF(ISNUMBER(new_spread),10000*new_spread,"")', in_points, "answer", DECIMAL_1)
    sheet.define("hurdle_spread", row, 1, row, 1)
    workbook.printouts.append(Printout(sheet.sheet, _WIDTHS, row, breaks=[]))


def _call(book: MeasuredBook) -> str:
    blocks = [name * bool(book.setup.blocks.get(name)) for name in ("scenarios", "migration", "pd_curves")]
    arguments = ['"deal"', BOOK, "new_loan", "", *blocks, "overrides", "appetite", f"{book.as_of or 0:.0f}"]
    nothing = ";".join(['""'] * (1 + len(DealFigures._fields)))
    return f'=IF(new_ead="",{{{nothing}}},INDEX(CR_LOAN_BOOK({",".join(arguments)}),0,2))'


def _answers(book: MeasuredBook, terms: list[list[Any]]) -> list[Any]:
    """What the formula gives, under its header."""
    asked = Asked(Cells.of(terms), scale=book.setup.scale)
    return as_grid(in_words(PARTS["deal"], book.result, asked))[:, 1].tolist()
