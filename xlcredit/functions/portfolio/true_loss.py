"""Loan books: the true loss distribution."""

import math
from collections.abc import Callable

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NA, NUM, CellError
from xlcredit.cells.lists import Rows
from xlcredit.functions.portfolio.books import EXAMPLE, books
from xlcredit.functions.portfolio.inputs import (
    BOOK,
    BOOK_RHO,
    COUNT,
    LGD_LAW,
    LOANS,
    MOST_BOOK_CALLS,
    OBLIGOR,
    RANDOM_LGD,
)
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import granularity, vasicek
from xlcredit.models.portfolio.book import Book, ListedLoans, effective_number
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.finite.accuracy import VAR_AND_ES

_SOURCE = "Ando (2005), 3-34 to 3-38, for any mix of rows"


@books(*BOOK, LGD_LAW, example=EXAMPLE, source=_SOURCE, most_calls=MOST_BOOK_CALLS)
def cr_portfolio_var(book: Book, confidence: float) -> float:
    """The true VaR of this finite book, within 0.05% and without simulation. Includes expected loss."""
    return figures.value_at_risk(book, confidence)


@books(*BOOK, LGD_LAW, example=EXAMPLE, source=_SOURCE, most_calls=MOST_BOOK_CALLS)
def cr_portfolio_es(book: Book, confidence: float) -> float:
    """The true expected shortfall of this finite book, within 0.05%. Includes expected loss."""
    return figures.expected_shortfall(book, confidence)


@books(*BOOK, LGD_LAW, example=EXAMPLE, source=_SOURCE, shape=Shape.COLUMN, most_calls=MOST_BOOK_CALLS)
def cr_es_contributions(loans: ListedLoans, book: Book, confidence: float, rows: Rows) -> Array:
    """Each row's share of the true expected shortfall, lined up with the input rows. They add up to it."""
    return rows.line_up(loans.split(figures.shortfall_shares(book, confidence)))


@books(
    Number("loss", "An amount of loss, in the unit of ead."),
    *LOANS,
    BOOK_RHO,
    *RANDOM_LGD,
    COUNT,
    OBLIGOR,
    LGD_LAW,
    Number(
        "within",
        "It may count outcomes that lose this share more than loss. 1% is quicker, and enough for a chart.",
        span=Span(VAR_AND_ES, 0.05),
    ).optional(VAR_AND_ES),
    example=f"{{0;100;250}},{EXAMPLE}",
    source=_SOURCE,
    arrays=True,
    most_items=2000,
)
def cr_loss_cdf(book: Book, loss: Array, within: Array) -> Array:
    """Probability that this finite book loses at most loss."""
    return figures.loss_cdf(book, loss, float(within.min()))


@books(*BOOK, LGD_LAW, example=EXAMPLE, source="Ando (2005), section 3", shape=Shape.TABLE)
def cr_portfolio_summary(book: Book, confidence: float) -> list[list[object]]:
    """A table of the book's main figures, with a sentence on how far the approximation is from the truth."""
    expected, (ead, count) = vasicek.expected_loss(book), book.borrowers
    fine = vasicek.value_at_risk(book, confidence)
    shortfall = figures.expected_shortfall(book, confidence)
    var = _figure(lambda: figures.value_at_risk(book, confidence), NUM)
    adjustment = _figure(lambda: granularity.adjustment(book, confidence), NA)
    adjusted = adjustment if isinstance(adjustment, CellError) else fine + adjustment
    return [
        ["Exposure", book.ead.sum()],
        ["Borrowers", (count * (ead > 0)).sum()],
        ["Effective number", effective_number(ead, count) if ead.any() else 0.0],
        ["Expected loss", expected],
        ["Vasicek VaR", fine],
        ["Granularity adjustment", adjustment],
        ["Adjusted VaR", adjusted],
        ["True VaR", var],
        ["True ES", shortfall],
        ["Capital", var if isinstance(var, CellError) else var - expected],
        ["Verdict", _verdict(adjusted, var)],
    ]


def _figure(calculate: Callable[[], float], code: str) -> float | CellError:
    """One figure that fails must not take the others with it."""
    try:
        return calculate()
    except ModelError as error:
        return CellError(code, str(error))


def _verdict(adjusted: float | CellError, true: float | CellError) -> str:
    if isinstance(true, CellError):
        return true.reason
    return granularity.verdict(math.nan if isinstance(adjusted, CellError) else adjusted, true)
