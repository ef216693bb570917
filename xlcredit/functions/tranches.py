"""Tranches and Basel."""

from dataclasses import replace
from math import isnan

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Choice, Flag, Number, Span
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import (
    ATTACH,
    CONFIDENCE,
    DETACH,
    LGD,
    LGD_SD,
    NOT_NEGATIVE,
    PD,
    RHO,
    SHARE,
    Tranche,
    infinite_if_omitted,
    or_else,
)
from xlcredit.functions.portfolio.inputs import BOOK_RHO, COUNT, LGD_LAW, LOANS, MOST_BOOK_CALLS, OBLIGOR
from xlcredit.models import basel
from xlcredit.models.normal import Array, Real, threshold
from xlcredit.models.portfolio.book import Book
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.vasicek import in_stress
from xlcredit.models.tranches import gordy_jones, pykhtin_dev

tranches = family_called("Tranches and Basel")

NAMES = Number("names", "How many equal loans the pool holds.", span=Span(1, 2e6, whole=True)).optional(
    when_omitted="infinitely many"
)
EFFECTIVE_NAMES = NAMES.called("names", "Effective number of loans in the pool.").within(Span(1))
KIRB = Number("kirb", "The pool's capital including expected loss, as a share of the pool.", span=SHARE)
TAU = Number(
    "tau", "How surely losses follow the tranches' order. Basel II used 1,000.", span=Span(2, 1e7)
).optional(1000.0)
ASSET_CLASS = Choice(
    "asset_class",
    "A bank with assets of $100bn or more is financial, not bank.",
    options=basel.WHOLESALE_CLASSES + basel.RETAIL_CLASSES,
).optional("corporate")
SALES = Number("sales", "A corporate's yearly sales in millions of euros.", span=NOT_NEGATIVE).optional(
    when_omitted="no adjustment for size"
)


@from_arguments
def _pool(pd: float, lgd: float, rho: float, names: float, lgd_sd: float) -> pykhtin_dev.UniformPool:
    return pykhtin_dev.UniformPool(threshold(pd), lgd, rho, infinite_if_omitted(names), lgd_sd)


@tranches(
    ATTACH,
    DETACH,
    PD,
    LGD,
    RHO,
    NAMES,
    LGD_SD,
    example="0.03,0.06,0.01,0.4,0.2",
    source="Ando (2005), 5-9 and 5-21",
)
def cr_tranche_el(pool: pykhtin_dev.UniformPool, tranche: Tranche) -> float:
    """Expected loss per unit of a tranche of a uniform pool."""
    return pykhtin_dev.expected_loss(pool, *tranche)


@tranches(
    ATTACH,
    DETACH,
    PD,
    LGD,
    RHO,
    Number("rho_x", "Squared correlation of the pool's factor with the investor's own.", span=SHARE),
    CONFIDENCE,
    NAMES,
    LGD_SD,
    example="0.05,0.08,0.01,0.4,0.2,0.9",
    source="Ando (2005), 5-14 and 5-26",
)
def cr_tranche_kpd(pool: pykhtin_dev.UniformPool, tranche: Tranche, rho_x: float, confidence: float) -> float:
    """Capital per unit of tranche by Pykhtin and Dev. Includes expected loss."""
    return pykhtin_dev.expected_loss(pool.stressed(rho_x, confidence), *tranche)


@tranches(
    ATTACH,
    DETACH,
    KIRB,
    LGD,
    EFFECTIVE_NAMES,
    LGD_SD,
    TAU,
    example="0.05,0.08,0.0582,0.4,100,0.25",
    source="Ando (2005), 5-45",
    arrays=True,
)
def cr_tranche_kgj(
    tranche: Tranche, kirb: Array, lgd: Array, names: Array, lgd_sd: Array, tau: Array
) -> Real:
    """Capital per unit of tranche by Gordy and Jones, with their fitted beta law. Includes expected loss."""
    return gordy_jones.fitted_capital(*tranche, kirb, lgd, infinite_if_omitted(names), lgd_sd, tau)


@tranches(
    ATTACH,
    DETACH,
    KIRB,
    LGD,
    NAMES,
    LGD_SD,
    TAU,
    example="0.05,0.08,0.0582,0.4,100,0.25",
    source="Ando (2005), 5-36",
)
def cr_tranche_kgj_exact(
    tranche: Tranche, kirb: float, lgd: float, names: float, lgd_sd: float, tau: float
) -> float:
    """Capital per unit of tranche by Gordy and Jones, without the fit. Includes expected loss."""
    return gordy_jones.exact_capital(*tranche, kirb, lgd, infinite_if_omitted(names), lgd_sd, tau)


@tranches(
    ATTACH,
    DETACH,
    *LOANS,
    BOOK_RHO,
    CONFIDENCE.called("confidence", "The quantile of the economy, for capital.").optional(
        when_omitted="the plain expected loss"
    ),
    LGD_SD.listed(),
    COUNT,
    OBLIGOR,
    LGD_LAW,
    example="0.05,0.15,{500;300;200},{0.005;0.02;0.05},0.45",
    source="Ando (2005), 5-9 and 5-14, for any list of loans",
    paired=("attach", "detach"),
    most_calls=MOST_BOOK_CALLS,
)
def cr_book_tranche(book: Book, tranche: Tranche, confidence: float) -> float:
    """Expected loss per unit of a tranche of a list of loans, within 0.0001. With confidence, its capital."""
    return figures.tranche_loss(book if isnan(confidence) else in_stress(book, confidence), *tranche)


@tranches(PD, ASSET_CLASS, SALES, example='0.01,"corporate",20', source="Basel Framework, CRE31", arrays=True)
def cr_irb_correlation(pd: Array, asset_class: str, sales: Array) -> Real:
    """The Basel asset correlation."""
    return basel.correlation(pd, asset_class, sales)


@tranches(
    PD,
    LGD,
    Number("maturity", "Effective maturity in years, after any floor and cap.", span=Span(0, 100)).optional(
        2.5
    ),
    ASSET_CLASS,
    SALES,
    Number(
        "best_el", "Best estimate of a defaulted loan's loss. Used only where pd is 1.", span=SHARE
    ).optional(when_omitted="lgd"),
    Flag("pd_floor", "TRUE lifts pd to 0.05%, or to 0.1% for revolving. A sovereign has no floor.").optional(
        False
    ),
    example="0.01,0.45",
    source="Basel Framework, CRE31",
    arrays=True,
)
def cr_irb_rw(
    pd: Array, lgd: Array, maturity: Array, asset_class: str, sales: Array, best_el: Array, pd_floor: bool
) -> Real:
    """The Basel III risk weight: 0.9232 is 92.32%. Floors on LGD and maturity are yours to apply."""
    if pd_floor:
        pd = basel.floored_pd(pd, asset_class)
    return basel.risk_weight(pd, lgd, maturity, asset_class, sales, or_else(best_el, lgd))


@tranches(
    ATTACH,
    DETACH,
    KIRB,
    LGD,
    replace(EFFECTIVE_NAMES, required=True, gaps=True),
    Number(
        "maturity", "The tranche's maturity in years. The standard holds it to 1 to 5.", span=Span(0, 100)
    ),
    Flag("senior", "Whether the tranche is the senior one.").optional(False),
    Flag("retail", "Whether the pool is retail.").optional(False),
    example="0.05,0.3,0.1,0.45,100,2.5",
    source="Basel Framework, CRE44",
    arrays=True,
)
def cr_sec_irba(
    tranche: Tranche, kirb: Array, lgd: Array, names: Array, maturity: Array, senior: bool, retail: bool
) -> Real:
    """The supervisory risk weight of a tranche under SEC-IRBA, with its floor of 15%."""
    return basel.securitisation_weight(
        *tranche, kirb, lgd, infinite_if_omitted(names), maturity, senior, retail
    )
