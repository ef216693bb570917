"""Loan books."""

import numpy as np

from xlcredit.calls.declaration import Family, Inputs, Shape
from xlcredit.cells.arguments import Number
from xlcredit.functions.common import CONFIDENCE, CORRELATION, LGD, LGD_SD, PD, RHO, SHARE
from xlcredit.functions.portfolio.inputs import (
    BOOK,
    BOOK_RHO,
    COUNT,
    EAD,
    LGD_CORR,
    LOANS,
    OBLIGOR,
    RANDOM_LGD,
    book_of,
    borrowers_of,
    loans_of,
)
from xlcredit.models.normal import Real
from xlcredit.models.portfolio import granularity, vasicek
from xlcredit.models.portfolio.book import effective_number

books = Family("Loan books")
EXAMPLE = "{500;300;200},{0.005;0.02;0.05},0.45"
POOLED_EXAMPLE = f"{EXAMPLE},0.2,0.999,0,0,{{5;10;40}}"


@books(*BOOK, example=EXAMPLE, source="Ando (2005), 3-8 and 3-21")
def cr_vasicek_var(a: Inputs) -> float:
    """VaR of the book if it were infinitely fine, as Basel assumes. Includes expected loss."""
    return vasicek.value_at_risk(book_of(a), a.confidence)


@books(*BOOK, example=EXAMPLE, source="Ando (2005), 3-20")
def cr_vasicek_es(a: Inputs) -> float:
    """Expected shortfall of the book if it were infinitely fine. Includes expected loss."""
    return vasicek.expected_shortfall(book_of(a), a.confidence)


@books(*BOOK, example=POOLED_EXAMPLE, source="Ando (2005), 3-10 and 3-22")
def cr_granularity(a: Inputs) -> float:
    """The add-on to CR_VASICEK_VAR for name concentration. An approximation, and not floored at 0."""
    return granularity.adjustment(book_of(a), a.confidence)


@books(*LOANS, BOOK_RHO, *RANDOM_LGD, example=EXAMPLE, source="Ando (2005), 3-18")
def cr_portfolio_el(a: Inputs) -> float:
    """Expected loss of the book."""
    return vasicek.expected_loss(loans_of(a))


@books(
    *BOOK, example=POOLED_EXAMPLE, source="Euler allocation of Ando (2005), 3-21 and 3-22", shape=Shape.COLUMN
)
def cr_contributions(a: Inputs) -> Real:
    """Each row's share of Vasicek VaR plus the granularity adjustment, lined up with the input rows."""
    loans = loans_of(a)
    borrower = borrowers_of(a, pd=loans.pd, rho=loans.rho)
    return a.rows.line_up(granularity.contributions(loans, borrower, a.confidence))


@books(EAD, COUNT, OBLIGOR, example="{500;300;200}")
def cr_effective_number(a: Inputs) -> float:
    """How many equal borrowers would be as concentrated: 1 over the Herfindahl index."""
    ead, count, borrower = a.rows.full(a.ead), a.count, borrowers_of(a)
    if borrower is not None:
        ead = np.bincount(borrower, ead)
        count = np.bincount(borrower, a.rows.full(count)) / np.bincount(borrower)
    return effective_number(ead, count)


@books(PD, RHO, CONFIDENCE, example="0.01,0.2", source="Ando (2005), 3-2", arrays=True)
def cr_conditional_pd(a: Inputs) -> Real:
    """Probability of default in the stress state of the economy."""
    return vasicek.conditional_pd(a.pd, a.rho, a.confidence)


@books(
    Number("loss_rate", "Loss as a share of exposure.", span=SHARE),
    PD,
    RHO,
    LGD.optional(1.0),
    example="0.03,0.01,0.2,0.4",
    source="Ando (2005), 5-4",
    arrays=True,
)
def cr_vasicek_cdf(a: Inputs) -> Real:
    """Probability that an infinitely fine, uniform book loses at most loss_rate."""
    return vasicek.loss_rate_cdf(a.loss_rate, a.pd, a.rho, a.lgd)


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
def cr_expected_lgd(a: Inputs) -> Real:
    """Mean LGD of the borrowers who default, when LGD is tied to the economy."""
    return vasicek.expected_lgd(a.pd, a.rho, a.lgd, a.lgd_sd, a.lgd_corr)


@books(
    PD.called("pd1", "Probability of default of the first borrower."),
    PD.called("pd2", "Probability of default of the second borrower."),
    RHO.within(CORRELATION),
    example="0.01,0.02,0.2",
    arrays=True,
)
def cr_default_corr(a: Inputs) -> Real:
    """Correlation of two borrowers' default events, given their asset correlation."""
    return vasicek.default_correlation(a.pd1, a.pd2, a.rho)
