"""The sheets to work in: one more loan, one loan's provision month by month, and the matrices."""

import numpy as np

from xlcredit.book.book import MeasuredBook
from xlcredit.book.side_files import LARGEST_BLOCK
from xlcredit.functions.common import NOT_NEGATIVE
from xlcredit.pages.items import Answer, Input
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DECIMAL_1,
    DECIMAL_4,
    GENERAL,
    PERCENT_1,
    PERCENT_3,
    TEXT,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.loan_book.workings import Workings, call, known_spill

_SHARE_OF_BOOK = 0.02  # the size of the example
_NEW_PD, _NEW_LGD = 0.01, 0.45
_DRAWN = 6  # rows and columns of yellow cells, where the user has no matrix yet
_WIDTHS = (44, 22, 19)
_BLOCKS = {
    "sector_matrix": (
        "The correlations between sectors, with their names along the top and the left. One "
        "triangle is enough."
    ),
    "scenarios": (
        "Scenarios for the provision: a row for each, with its name, its weight and the economy by year."
    ),
    "migration": (
        "For the provision: a one-year matrix of rating moves, with the grades along the top and the left."
    ),
    "pd_curves": "Or your cumulative PDs, with the grades on the left and whole years along the top.",
}


def add_what_if(template: Template, book: MeasuredBook, workings: Workings) -> None:
    note = (
        "The loan's capital is its share in the book with the loan added, so it holds for the smallest loan "
        "too. The spread covers expected loss and the cost of capital, and no other cost."
    )
    page = template.page("What if", "What if I add this loan?", note, _WIDTHS, prints=book.draft is None)
    size, top = float(f"{_SHARE_OF_BOOK * book.position.ead.sum():.1g}"), page.row + 1
    page.inputs(
        Input("new_borrower", "Borrower (empty: a new one)", None, "name or number", TEXT, ()),
        Input("new_ead", "Exposure of the loan", size, "as on Loans", AMOUNT, NOT_NEGATIVE),
        inputs.share("new_pd", "PD, if the borrower is new", _NEW_PD),
        inputs.share("new_lgd", "LGD of the loan", _NEW_LGD, "of exposure"),
    )
    page.define("new_loan", top, 2, top + 3, 2)
    spill = workings.part("what if", detail=("new_loan", [[None], [size], [_NEW_PD], [_NEW_LGD]]))

    def figure(label: str) -> str:
        return f'VLOOKUP("{label}",{spill.name},2,FALSE)'

    page.answers(
        Answer("PD used", f"={figure('PD used')}", "per cent", PERCENT_3, "pd_used"),
        Answer("Its expected loss", f"={figure('Expected loss')}", "as on Loans", AMOUNT_2, "new_el"),
        Answer("The capital it uses", f"={figure('Capital')}", "as on Loans", AMOUNT_2, "capital_used"),
        Answer("Capital over exposure", f"={figure('Capital over exposure')}", "per cent", PERCENT_1),
        Answer(
            "Spread that earns your cost of capital",
            f'=IF(capital_used="","",10000*{figure("Spread needed")})',
            "basis points a year",
            DECIMAL_1,
            "hurdle_spread",
        ),
    )
    page.verdict(
        'IF(capital_used="","The capital cannot be shared out among these loans.",'
        f'IF({figure("Borrower")}="known",'
        '"As more to "&new_borrower,IF(new_borrower="","","No borrower of the book has that name. ")&'
        '"To a new borrower")'
        '&", the loan needs a spread of "&FIXED(hurdle_spread,0)&" basis points.")',
        f"{spill.name}_top",
    )


def add_one_loan(template: Template, book: MeasuredBook) -> None:
    note = (
        "A default in a month loses LGD times the balance at its start, discounted from its end. With "
        "scenarios, the chances are weighted."
    )
    page = template.page(
        "One loan", "How does one loan's provision come about?", note, (26, *(14,) * 6), prints=False
    )
    position = book.position
    row = float(position.loans["row"][np.argmax(position.provision * (position.staged.stage < 3))])
    page.inputs(Input("chosen_loan", "Its row, or its number", row, "see By loan", GENERAL, ()))
    page.row += 1
    months = book.table("months", row)
    for column, shown_as in enumerate(
        (WHOLE, AMOUNT_2, "0.0000%", PERCENT_1, DECIMAL_4, AMOUNT_2, AMOUNT_2), 1
    ):
        page.sheet.set_column(column, column, page.widths[column - 1], template.look("plain_right", shown_as))
    known_spill(page, page.row, 1, call(book, "months", "chosen_loan"), months, "header")
    page.set_height(32)


def add_matrices(template: Template, book: MeasuredBook) -> None:
    """Each on a sheet of its own, so that it has room to grow."""
    names = [name for name in _BLOCKS if book.draft is None or book.setup.blocks.get(name)]
    for name in names:
        sheet = Sheet(template, name.replace("_", " ").capitalize().replace("Pd", "PD"))
        sheet.sheet.set_column(0, 0, 28)
        sheet.put_value(0, 0, _BLOCKS[name], "heading")
        sheet.define(name, 1, 0, LARGEST_BLOCK, LARGEST_BLOCK - 1)
        for row, cells in enumerate(book.setup.blocks.get(name) or [[None] * _DRAWN] * _DRAWN, 1):
            for column, cell in enumerate(cells):
                sheet.put_value(row, column, cell, "input")
        sheet.sheet.hide()
