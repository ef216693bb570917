"""Loan books."""

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.lists import Rows, Texts
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import CONFIDENCE, CORRELATION, LGD, LGD_SD, PD, RHO, SHARE, or_else
from xlcredit.functions.portfolio.inputs import (
    BOOK,
    BOOK_RHO,
    COUNT,
    EAD,
    LGD_CORR,
    LOANS,
    OBLIGOR,
    RANDOM_LGD,
    borrowers_of,
)
from xlcredit.models.basel import corporate_correlation
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio import gordy_lutkebohmert, granularity, vasicek
from xlcredit.models.portfolio.book import Book, ListedLoans, effective_number
from xlcredit.models.portfolio.gordy_lutkebohmert import USUAL_GAMMA, USUAL_XI

books = family_called("Loan books")
EXAMPLE = "{500;300;200},{0.005;0.02;0.05},0.45"
POOLED_EXAMPLE = f"{EXAMPLE},0.2,0.999,0,0,{{5;10;40}}"


@books(*BOOK, example=EXAMPLE, source="Ando (2005), 3-8 and 3-21")
def cr_vasicek_var(book: Book, confidence: float) -> float:
    """VaR of the book if it were infinitely fine, as Basel assumes. Includes expected loss."""
    return vasicek.value_at_risk(book, confidence)


@books(*BOOK, example=EXAMPLE, source="Ando (2005), 3-20")
def cr_vasicek_es(book: Book, confidence: float) -> float:
    """Expected shortfall of the book if it were infinitely fine. Includes expected loss."""
    return vasicek.expected_shortfall(book, confidence)


@books(*BOOK, example=POOLED_EXAMPLE, source="Ando (2005), 3-10 and 3-22")
def cr_granularity(book: Book, confidence: float) -> float:
    """The add-on to CR_VASICEK_VAR for name concentration. An approximation, not floored at 0. With a few
    large names use CR_PORTFOLIO_VAR."""
    return granularity.adjustment(book, confidence)


@books(
    *LOANS,
    Number("maturity", "Years, for Basel's maturity adjustment.", span=Span(1, 5, years=True))
    .optional(1.0)
    .listed(),
    BOOK_RHO,
    CONFIDENCE,
    Number("gamma", "The variance of LGD, as a share of the most that it can be.", span=SHARE).optional(
        USUAL_GAMMA
    ),
    Number("xi", "1 over the variance of the factor's gamma law.", span=Span(0, 1e6, open_low=True)).optional(
        USUAL_XI
    ),
    OBLIGOR,
    example=EXAMPLE,
    source="Gordy and Lütkebohmert (2013), the full formula",
)
def cr_gl_granularity(
    rows: Rows,
    ead: Array,
    pd: Array,
    lgd: Array,
    maturity: Array,
    rho: Array,
    confidence: float,
    gamma: float,
    xi: float,
    obligor: Texts | None,
) -> float:
    """The add-on for name concentration that supervisors use, as an amount. CR_PORTFOLIO_VAR less
    CR_VASICEK_VAR is the true one."""
    none = np.zeros(1)
    book = Book(rows.full(ead), pd, lgd, or_else(rho, corporate_correlation(pd)), none, none, np.ones(1))
    loans = ListedLoans(book, borrowers_of(rows, ead, obligor, {}))
    return gordy_lutkebohmert.adjustment(loans, confidence, maturity, gamma, xi)


@books(*LOANS, BOOK_RHO, *RANDOM_LGD, example=EXAMPLE, source="Ando (2005), 3-18")
def cr_portfolio_el(book: Book) -> float:
    """Expected loss of the book."""
    return vasicek.expected_loss(book)


@books(
    *BOOK, example=POOLED_EXAMPLE, source="Euler allocation of Ando (2005), 3-21 and 3-22", shape=Shape.COLUMN
)
def cr_contributions(loans: ListedLoans, confidence: float, rows: Rows) -> Array:
    """Each row's share of Vasicek VaR plus the granularity adjustment. An approximation for fine books: with
    large names a share can be negative or above the row's exposure, so use CR_ES_CONTRIBUTIONS there."""
    return rows.line_up(granularity.contributions(loans, confidence))


@books(EAD, COUNT, OBLIGOR, example="{500;300;200}")
def cr_effective_number(ead: Array, count: Array, obligor: Texts | None, rows: Rows) -> float:
    """How many equal borrowers would be as concentrated: 1 over the Herfindahl index."""
    borrower = borrowers_of(rows, ead, obligor, {"count": count})
    if borrower is None:
        return effective_number(rows.full(ead), count)
    mean_count = np.bincount(borrower, rows.full(count)) / np.bincount(borrower)
    return effective_number(np.asarray(np.bincount(borrower, rows.full(ead)), float), mean_count)


@books(PD, RHO, CONFIDENCE, example="0.01,0.2", source="Ando (2005), 3-2", arrays=True)
def cr_conditional_pd(pd: Array, rho: Array, confidence: Array) -> Real:
    """Probability of default in the stress state of the economy."""
    return vasicek.conditional_pd(pd, rho, confidence)


@books(
    Number("loss_rate", "Loss as a share of exposure.", span=SHARE),
    PD,
    RHO,
    LGD.optional(1.0),
    example="0.03,0.01,0.2,0.4",
    source="Ando (2005), 5-4",
    arrays=True,
)
def cr_vasicek_cdf(loss_rate: Array, pd: Array, rho: Array, lgd: Array) -> Real:
    """Probability that an infinitely fine, uniform book loses at most loss_rate."""
    return vasicek.loss_rate_cdf(loss_rate, pd, rho, lgd)


@books(
    PD,
    RHO,
    LGD,
    Number(LGD_SD.name, LGD_SD.help, span=SHARE),
    LGD_CORR,
    example="0.01,0.2,0.4,0.25,0.2",
    source="Ando (2005), 3-18",
    arrays=True,
)
def cr_expected_lgd(pd: Array, rho: Array, lgd: Array, lgd_sd: Array, lgd_corr: Array) -> Real:
    """Mean LGD of the borrowers who default, when LGD is tied to the economy."""
    return vasicek.expected_lgd(pd, rho, lgd, lgd_sd, lgd_corr)


@books(
    PD.called("pd1", "Probability of default of the first borrower."),
    PD.called("pd2", "Probability of default of the second borrower."),
    RHO.within(CORRELATION),
    example="0.01,0.02,0.2",
    arrays=True,
)
def cr_default_corr(pd1: Array, pd2: Array, rho: Array) -> Real:
    """Correlation of two borrowers' default events, given their asset correlation."""
    return vasicek.default_correlation(pd1, pd2, rho)
