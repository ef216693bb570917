"""Pools of names."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Choice, Flag, Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows
from xlcredit.cells.matrices import read_correlation
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import (
    ATTACH,
    CORRELATION,
    COUPON,
    DETACH,
    MATURITY,
    RECOVERY,
    SHARE,
    TIME,
    TIMES,
    UPFRONT_SPAN,
    or_else,
)
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.intensity.pool_inputs import (
    DOF,
    MOST_NAMES,
    POOL,
    POOL_RECOVERY,
    hazards_and_recoveries,
)
from xlcredit.functions.intensity.single_name import CONVENTION, FREQUENCY, KAPPA
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.intensity import gaussian, pools, tails
from xlcredit.models.intensity.base_correlation import Index, base_correlations
from xlcredit.models.intensity.legs import Swap, payment_times
from xlcredit.models.intensity.pools import Credits, Pool, Tranches
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

family = family_called("Pools of names")
MOST_GAUSSIAN_NAMES = 1001
_MOST_ITEMS = 5_000
_MOST_CALLS = 100
_MOST_QUOTED_TRANCHES = 30
_MOST_GAUSSIAN_WORK = 1e8

_COPULA = '{"model","copula";"names",125;"hazard",0.01;"rho",0.3}'
_CIR = (
    '{"model","cir";"names",10;"kappa",0.6;"sigma",0.141;"common_theta",0.035;"common_start",0.01;'
    '"own_theta",0.015;"own_start",0.015}'
)
_TRANCHES = "{0;0.03;0.07},{0.03;0.07;0.15}"
_PAIRED = ("attach", "detach")
_AMORTISE = Flag(
    "amortise", "Whether recoveries write the pool down from the top, as index tranches trade."
).optional(False)


@family(TIME, POOL, example=f"5,{_CIR}", source="Inao (2015), 56", arrays=True, most_items=pools.MOST_DATES)
def cr_joint_survival(pool: Pool, t: Array) -> Array:
    """Probability that no name of the pool has defaulted by t."""
    return pool.joint_survival(t)


@family(
    TIME,
    POOL,
    example=f"5,{_CIR}",
    source="Inao (2015), 73",
    shape=Shape.COLUMN,
    arrays=True,
    most_items=pools.MOST_DATES,
)
def cr_default_count(pool: Pool, t: Array) -> Array:
    """A column of the probabilities of 0, 1, 2 and so on up to all names defaulting by t."""
    return pools.default_counts(pool, t)


@family(
    Number("k", "Which default triggers the payment: 1 for the first.", span=Span(1, MOST_NAMES, whole=True)),
    MATURITY,
    POOL_RECOVERY,
    RATES,
    POOL,
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    example=f"{{1;2;3}},5,0.4,0.01,{_CIR}",
    source="Inao (2015), 59, 71 and 72",
    arrays=("k", "recovery"),
    most_items=_MOST_ITEMS,
    most_calls=_MOST_CALLS,
)
def cr_basket_cds(credits: Credits, swap: Swap, k: Array) -> Array:
    """Par spread of a k-th to default swap, per unit of one name's notional."""
    names = credits.pool.names
    refuse(k > names, f"k: it is above the number of names. Allowed: 1 to {names}.")
    return pools.basket_spread(credits, k, swap)


@family(
    ATTACH,
    DETACH,
    TIME,
    POOL_RECOVERY,
    POOL,
    example=f"{_TRANCHES},5,0.4,{_COPULA}",
    source="Inao (2015), section 4.3",
    arrays=True,
    paired=_PAIRED,
    most_items=_MOST_ITEMS,
)
def cr_cdo_el(tranches: Tranches, t: Array) -> Array:
    """Expected loss by t, per unit of tranche."""
    return tranches.expected_loss_by_own_date(t)


@family(
    ATTACH,
    DETACH,
    MATURITY.within(Span(0, MATURITY.span.high)),
    POOL_RECOVERY,
    RATES,
    POOL,
    RATE_TIMES,
    example=f"{_TRANCHES},5,0.4,0.01,{_COPULA}",
    source="Inao (2015), 74",
    arrays=(*_PAIRED, "recovery"),
    paired=_PAIRED,
    most_items=_MOST_ITEMS,
    most_calls=_MOST_CALLS,
)
def cr_cdo_protection(tranches: Tranches, maturity: float, discount: RateCurve) -> Array:
    """Present value of the tranche's losses, paid as they occur, per unit of tranche."""
    return pools.tranche_protection(tranches, maturity, discount)


@family(
    ATTACH,
    DETACH,
    MATURITY,
    POOL_RECOVERY,
    RATES,
    POOL,
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    _AMORTISE,
    example=f"{_TRANCHES},5,0.4,0.01,{_COPULA}",
    arrays=(*_PAIRED, "recovery"),
    paired=_PAIRED,
    most_items=_MOST_ITEMS,
    most_calls=_MOST_CALLS,
)
def cr_cdo_spread(tranches: Tranches, swap: Swap) -> Array:
    """Par spread on the outstanding tranche. Losses write it down, and with amortise so do recoveries."""
    return pools.tranche_spread(tranches, swap)


@family(
    ATTACH,
    DETACH,
    MATURITY,
    COUPON,
    POOL_RECOVERY,
    RATES,
    POOL,
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    _AMORTISE,
    example=f"{_TRANCHES},5,{{0.05;0.01;0.01}},0.4,0.01,{_COPULA}",
    arrays=(*_PAIRED, "coupon", "recovery"),
    paired=(*_PAIRED, "coupon"),
    most_items=_MOST_ITEMS,
    most_calls=_MOST_CALLS,
)
def cr_cdo_upfront(tranches: Tranches, swap: Swap, coupon: Array) -> Array:
    """What the protection buyer pays today beside the running coupon, per unit of tranche."""
    return pools.tranche_upfront(tranches, swap, coupon)


@family(
    DETACH.called("detach", "Where each quoted tranche ends, rising. The first starts at 0.").listed(),
    Number("upfront", "Each tranche's quoted upfront, per unit of tranche.", span=UPFRONT_SPAN).listed(),
    MATURITY,
    COUPON.listed(),
    POOL_RECOVERY,
    RATES,
    POOL.called(
        "pool", "Labels with values to their right: model copula, names, hazard. A row rho is ignored."
    ),
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    _AMORTISE,
    example='{0.03;0.07},{0.44;0.075},5,0.01,0.4,0.03,{"model","copula";"names",125;"hazard",0.011}',
    source="McGinty and others (2004)",
    shape=Shape.COLUMN,
    most_calls=20,
)
def cr_base_correlation(
    detach: Array,
    upfront: Array,
    swap: Swap,
    coupon: Array,
    recovery: float,
    pool: Cells,
    amortise: bool,
    rows: Rows,
) -> Array:
    """For quoted tranches that follow one another from 0:
    the copula's rho for each tranche from 0 to detach."""
    if len(rows) > _MOST_QUOTED_TRANCHES:
        raise InputError(f"detach: there are more tranches than the limit of {_MOST_QUOTED_TRANCHES}.", NUM)
    detach = rows.full(detach)
    for row in np.flatnonzero(np.diff(detach, prepend=0.0) <= 0)[:1]:
        raise InputError(
            f"detach, row {rows.number(row)}: {shown(detach[row])} is not above where the tranche starts. "
            "List the upper ends in rising order.",
            NUM,
        )
    index = Index(*hazards_and_recoveries(pool), recovery, swap, amortise)
    found: list[float] = []
    try:
        for rho in base_correlations(index, detach, rows.full(upfront), rows.full(coupon)):
            found.append(rho)
    except ModelError as error:
        raise InputError(f"upfront, row {rows.number(len(found))}: {error}", NUM) from None
    return rows.line_up(np.array(found))


@family(
    Number("u", "How far into the tail: a probability of default.", span=Span(1e-5, 1, share=True)),
    POOL,
    example=f"0.05,{_CIR}",
    source="Inao (2015), 17",
    most_calls=_MOST_CALLS,
)
def cr_pool_tail_dependence(pool: Pool, u: float) -> float:
    """Probability that the second name is among its earliest u of default times, given that the first is."""
    refuse(pool.names < 2, "pool: tail dependence needs at least 2 names.")
    return pool.tail_dependence(u)


@family(
    Choice("copula", "Clayton's is matched to rho by Kendall's tau.", options=("gaussian", "t", "clayton")),
    Number("rho", "The copula's correlation.", span=CORRELATION),
    Number("u", "How far into the tail: a probability.", span=SHARE).optional(
        0.0, "the limit as u goes to 0"
    ),
    DOF.optional(when_omitted='none; needed for "t"'),
    example='"t",0.15,0.01,3',
    source="Inao (2015), 17 and 18",
    most_calls=10_000,
)
def cr_tail_dependence(copula: str, rho: float, u: float, dof: float) -> float:
    """Lower tail dependence of a copula: the probability that one variable is below u,
    given that the other is."""
    if copula == "clayton":
        return tails.clayton_dependence(rho, u)
    if copula == "t" and np.isnan(dof):
        raise InputError('dof: it is missing. The "t" copula needs its degrees of freedom.')
    return tails.elliptical_dependence(rho, u, dof if copula == "t" else np.inf)


_LEVEL = Span(-1, 100)
GAUSSIAN = (
    Number("start", "Each intensity today.", span=_LEVEL).listed(),
    KAPPA.listed(),
    Number("theta", "The level that each intensity reverts to.", span=_LEVEL).listed(),
    Number("sigma", "Volatility of each intensity.", span=Span(0, 100)).listed(),
    Block("corr", "Correlation of the intensities: one number, or a matrix."),
)


@from_arguments
def _gaussian_rates(
    start: Array, kappa: Array, theta: Array, sigma: Array, corr: Cells, rows: Rows
) -> gaussian.GaussianRates:
    if max(len(rows), min(corr.shape) - 1) > MOST_GAUSSIAN_NAMES:
        raise InputError(f"start: there are more items than the limit of {MOST_GAUSSIAN_NAMES:,}.", NUM)
    size = len(rows) if rows.selected > 1 or corr.size == 1 else None
    matrix = read_correlation("corr", corr, size, "items").values
    start, kappa, theta, sigma = (np.broadcast_to(x, len(matrix)) for x in (start, kappa, theta, sigma))
    return gaussian.GaussianRates(start, kappa, theta, matrix * np.outer(sigma, sigma))


@family(
    TIMES.called("times", "The time in years to which each name must survive."),
    *GAUSSIAN,
    example="{5;3},{0.01;0.02},{0.3;0.5},0.02,0.01,0.4",
    source="Inao (2015), theorem 1",
)
def cr_kijima_survival(rates: gaussian.GaussianRates, times: Array) -> float:
    """Probability that each name survives to its own time, under correlated Gaussian intensities."""
    return gaussian.joint_survival(rates, np.broadcast_to(times, len(rates.start)))


@family(
    MATURITY,
    GAUSSIAN[0].called(
        "start", "The short rate today, then each name's intensity. The other lists follow suit."
    ),
    *GAUSSIAN[1:],
    Number(
        "loss", "Share of the defaulted bond's value that is paid. One, or one per name.", span=SHARE
    ).listed("bonds"),
    RECOVERY.called(
        "bond_recovery", "Share of face value that a defaulted bond pays at its maturity."
    ).listed("bonds"),
    MATURITY.called("bond_maturity", "Years to the maturity of each name's bond.")
    .optional(when_omitted="maturity")
    .listed("bonds"),
    FREQUENCY,
    example="5,{0.02;0.01;0.02},0.3,{0.03;0.02;0.02},0.01,0.4,0.6,0.4",
    source="Inao (2015), theorem 2",
    most_calls=_MOST_CALLS,
)
def cr_kijima_basket(
    rates: gaussian.GaussianRates,
    maturity: float,
    loss: Array,
    bond_recovery: Array,
    bond_maturity: Array,
    frequency: float,
    bonds: Rows,
) -> float:
    """Kijima's yearly premium for a first-to-default swap on bonds, under correlated Gaussian intensities."""
    payments = payment_times(maturity, frequency)
    names = len(rates.start) - 1
    if not names:
        raise InputError("start: give the short rate first, and then at least one name.")
    if len(bonds) not in (1, names, names + 1):
        raise InputError(
            f"loss, bond_recovery and bond_maturity list {len(bonds)} items, but there are {names} names."
        )
    refuse(
        (len(payments) + 60) * (names**2 + 20_000) > _MOST_GAUSSIAN_WORK,
        "frequency: this many names and payments cannot be priced in reasonable time.",
    )
    maturities = or_else(bond_maturity, maturity)
    loss, recovery, maturities = (
        np.broadcast_to(x[-names:], names) for x in (loss, bond_recovery, maturities)
    )
    refuse(maturities < maturity, "bond_maturity: a bond must not mature before the swap does.")
    return gaussian.first_to_default_premium(rates, payments, loss, recovery, maturities)
