"""The sheet for a new loan: a report's one call of the add-in, which waits until an amount is typed."""

from collections.abc import Mapping
from typing import Any

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import Cells
from xlcredit.files import UserError
from xlcredit.functions.common import NOT_NEGATIVE, SHARE
from xlcredit.functions.loan_book.parts import PARTS, Asked, as_grid, in_words
from xlcredit.models.loan_book.returns import Price
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, DECIMAL_1, GENERAL, PERCENT, PERCENT_1, PERCENT_3, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.templates.loan_book import BOOK
from xlcredit.xlsx.addresses import Place

INPUTS: Mapping[str, tuple[Any, str, Any]] = {
    "new_borrower": (None, TEXT, ()),
    "new_ead": (None, AMOUNT_2, NOT_NEGATIVE),
    "new_pd": (0.01, PERCENT, SHARE),
    "new_lgd": (0.45, PERCENT_1, SHARE),
}
"""By name: each one's usual value, its format, and what may be typed."""
_ANSWERS = {
    "pd_used": ("pd_used", PERCENT_3),
    "expected_loss": ("new_el", AMOUNT_2),
    "capital": ("capital_used", AMOUNT_2),
    "capital_over_exposure": ("", PERCENT_1),
    "spread_needed": ("new_spread", PERCENT),
    "borrower": ("", GENERAL),
}
_NOTHING = "{" + ";".join(['""'] * (1 + len(_ANSWERS))) + "}"
_CALL = f'=IF(new_ead="",{_NOTHING},INDEX(CR_LOAN_BOOK("what if",{BOOK},new_loan),0,2))'


def add_what_if(workbook: Workbook, book: MeasuredBook, typed: Mapping[str, Any]) -> None:
    sheet, top = Sheet(workbook, "What if"), 3
    sheet.sheet.set_column(0, 0, 44)
    sheet.sheet.set_column(1, 1, 24)
    sheet.put_value(0, 0, words.say("what_if.title"), "title")
    sheet.put_value(1, 0, words.say("what_if.note"), "plain")
    loan = [typed.get(name, usual) for name, (usual, _, _) in INPUTS.items()]
    for row, (name, (_, number_format, allowed)) in enumerate(INPUTS.items(), top):
        sheet.put_value(row, 0, words.say(f"what_if.{name}"), "label")
        sheet.put_value(row, 1, loan[row - top], "input", number_format)
        sheet.validate(allowed, row, 1, row, 1)
        sheet.define(name, row, 1, row, 1)
    sheet.define("new_loan", top, 1, top + len(INPUTS) - 1, 1)

    top += len(INPUTS) + 1
    answers = _answers(book, loan)
    sheet.put_value(top, 0, words.say("what_if.answer"), "header_left")
    sheet.sheet.write_array_formula(top, 1, top + len(_ANSWERS), 1, _CALL, workbook.look("header"))
    for row, figure in enumerate(Price._fields, top + 1):
        name, number_format = _ANSWERS[figure]
        sheet.put_value(row, 0, words.say(f"figure.{figure}"), "label")
        sheet.put_value(row, 1, None, "answer", number_format)
        sheet.define(name, row, 1, row, 1)
    workbook.results |= {Place(sheet.name, row, 2): value for row, value in enumerate(answers, top + 1)}

    row, spread = top + len(answers), answers[1 + Price._fields.index("spread_needed")]
    sheet.put_value(row, 0, words.say("what_if.hurdle_spread"), "label")
    in_points = 10_000 * spread if isinstance(spread, float) else ""
    sheet.put_formula(row, 1, 'IF(ISNUMBER(new_spread),10000*new_spread,"")', in_points, "answer", DECIMAL_1)
    sheet.define("hurdle_spread", row, 1, row, 1)
    sheet.stay_off_paper()


def _answers(book: MeasuredBook, loan: list[Any]) -> list[Any]:
    """What the formula gives, under its header."""
    if loan[1] is None:
        return [""] * (1 + len(_ANSWERS))
    try:
        asked = Asked(Cells.of([[value] for value in loan]))
        return as_grid(in_words(PARTS["what if"], book.result, asked))[:, 1].tolist()
    except InputError as error:
        raise UserError(f"On the sheet What if: {error}") from None
