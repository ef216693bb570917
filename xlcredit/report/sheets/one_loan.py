"""One loan's provision, month by month."""

from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.cells.errors import shown
from xlcredit.cells.text import label_text
from xlcredit.fields.settings import label_of
from xlcredit.files import UserError
from xlcredit.models.loan_book import trace
from xlcredit.models.loan_book.position import Position
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import AMOUNT_2, DECIMAL_1, PERCENT, PERCENT_3, TEXT, WHOLE
from xlcredit.pages.workbook import Workbook
from xlcredit.report.sheets.results import columns_of

CHOSEN = "chosen_loan"


def add_one_loan(workbook: Workbook, book: MeasuredBook, typed: Any) -> None:
    position = book.position
    loan = _chosen(position, typed)
    number = position.loans.label("loan_id").texts[loan]
    about = {
        "loan": (number, TEXT),
        "row": (position.loans["row"][loan], WHOLE),
        "borrower": (position.borrower.texts[loan], TEXT),
        "stage": (position.staged.stage[loan], WHOLE),
        "exposure": (position.ead[loan], AMOUNT_2),
        "pd": (position.pd[loan], PERCENT_3),
        "rate": (position.terms.eir[loan], PERCENT),
        "horizon": (position.terms.horizon[loan], DECIMAL_1),
        "provision": (position.provision[loan], AMOUNT_2),
    }
    sheet = Sheet(workbook, "One loan")
    sheet.sheet.set_column(0, 6, 20)
    sheet.put_value(0, 0, words.say("one_loan.title"), "title")
    sheet.put_value(1, 0, words.say("one_loan.note"), "plain")
    sheet.put_value(3, 0, words.say("one_loan.choose"), "label")
    sheet.put_value(3, 1, typed, "input", TEXT)
    sheet.put_value(3, 2, words.say("one_loan.how"), "small_caption")
    sheet.define(CHOSEN, 3, 1, 3, 1)
    for row, (name, (value, number_format)) in enumerate(about.items(), 5):
        sheet.put_value(row, 0, words.say(f"column.{name}"), "label")
        sheet.put_value(row, 1, value, "value" if number_format != TEXT else "plain", number_format)
    top = 6 + len(about)
    for place, column in enumerate(columns_of(trace.month_by_month(position, loan), {})):
        sheet.put_value(top, place, column.header, "header")
        for row, value in enumerate(column.cells, top + 1):
            sheet.put_value(row, place, value, "value", column.number_format)
    sheet.stay_off_paper()


def _chosen(position: Position, typed: Any) -> int:
    """By its number, or else by its row. Unasked, the performing loan with the largest provision."""
    if typed is None:
        return int(np.argmax(np.where(position.staged.stage < 3, position.provision, 0.0)))
    text = label_text(typed)
    by_row = position.loans["row"] == (float(text) if text.isdecimal() else np.nan)
    for rows in (position.loans.label("loan_id").bears(label_of(text)), by_row):
        if rows.any():
            return int(rows.argmax())
    raise UserError(f"On the sheet One loan, no loan has the number or the row {shown(typed)}.")
