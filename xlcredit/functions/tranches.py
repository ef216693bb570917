"""Tranches and Basel."""

from dataclasses import replace

import numpy as np

from xlcredit.calls.declaration import Family, Inputs
from xlcredit.cells.arguments import Choice, Flag, Number, Span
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
    tranche_of,
)
from xlcredit.models import basel
from xlcredit.models.normal import Real, threshold
from xlcredit.models.tranches import gordy_jones, pykhtin_dev

tranches = Family("Tranches and Basel")

NAMES = Number("names", "How many equal loans the pool holds.", span=Span(1, 2e6, whole=True)).optional(
    when_omitted="infinitely many"
)
EFFECTIVE_NAMES = NAMES.called("names", "Effective number of loans in the pool.").within(Span(1))
KIRB = Number("kirb", "The pool's capital including expected loss, as a share of the pool.", span=SHARE)
TAU = Number(
    "tau", "How surely losses follow the tranches' order. Basel II used 1,000.", span=Span(2, 1e7)
).optional(1000.0)
ASSET_CLASS = Choice(
    "asset_class", "The Basel asset class.", options=basel.WHOLESALE_CLASSES + basel.RETAIL_CLASSES
).optional("corporate")
SALES = Number("sales", "A corporate's yearly sales in millions of euros.", span=NOT_NEGATIVE).optional(
    when_omitted="no adjustment for size"
)


def _names(a: Inputs) -> Real:
    return np.where(np.isnan(a.names), np.inf, a.names)[()]


def _pool(a: Inputs) -> pykhtin_dev.UniformPool:
    return pykhtin_dev.UniformPool(threshold(a.pd), a.lgd, a.rho, _names(a), a.lgd_sd)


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
def cr_tranche_el(a: Inputs) -> float:
    """Expected loss per unit of a tranche of a uniform pool."""
    return pykhtin_dev.expected_loss(_pool(a), *tranche_of(a))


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
def cr_tranche_kpd(a: Inputs) -> float:
    """Capital per unit of tranche by Pykhtin and Dev. Includes expected loss."""
    return pykhtin_dev.expected_loss(_pool(a).stressed(a.rho_x, a.confidence), *tranche_of(a))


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
def cr_tranche_kgj(a: Inputs) -> Real:
    """Capital per unit of tranche by Gordy and Jones, with their fitted beta law. Includes expected loss."""
    return gordy_jones.fitted_capital(*tranche_of(a), a.kirb, a.lgd, _names(a), a.lgd_sd, a.tau)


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
def cr_tranche_kgj_exact(a: Inputs) -> float:
    """Capital per unit of tranche by Gordy and Jones, without the fit. Includes expected loss."""
    return gordy_jones.exact_capital(*tranche_of(a), a.kirb, a.lgd, _names(a), a.lgd_sd, a.tau)


@tranches(PD, ASSET_CLASS, SALES, example='0.01,"corporate",20', source="Basel Framework, CRE31", arrays=True)
def cr_irb_correlation(a: Inputs) -> Real:
    """The Basel asset correlation."""
    return basel.correlation(a.pd, a.asset_class, a.sales)


@tranches(
    PD,
    LGD,
    Number("maturity", "Effective maturity in years, after any floor and cap.", span=Span(0, 100)).optional(
        2.5
    ),
    ASSET_CLASS,
    SALES,
    example="0.01,0.45",
    source="Basel Framework, CRE31",
    arrays=True,
)
def cr_irb_rw(a: Inputs) -> Real:
    """The Basel III risk weight: 0.9232 is 92.32%. Floors on the inputs are yours to apply."""
    return basel.risk_weight(a.pd, a.lgd, a.maturity, a.asset_class, a.sales)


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
def cr_sec_irba(a: Inputs) -> Real:
    """The supervisory risk weight of a tranche under SEC-IRBA, with its floor of 15%."""
    return basel.securitisation_weight(
        *tranche_of(a), a.kirb, a.lgd, _names(a), a.maturity, a.senior, a.retail
    )
