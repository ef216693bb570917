"""One name's default intensity."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Choice, Number, Span
from xlcredit.cells.errors import NUM, InputError
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import (
    MATURITY,
    RATE,
    RECOVERY,
    SHARE_BELOW_ONE,
    SPREADS,
    SURVIVAL,
    TIME,
    TIMES,
    SurvivalCurve,
    or_else,
)
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.regime_inputs import MOST_REGIMES, SWITCH_RATES, regimes_of
from xlcredit.functions.tenors import distinct_times, tenor_years
from xlcredit.models.errors import refuse
from xlcredit.models.intensity import cir, curves
from xlcredit.models.intensity.legs import CONVENTIONS, Swap, payment_times
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve

intensity = family_called("Default intensity")
MOST_QUOTES = 200

INTENSITY_SPAN = Span(0, 1000)
LAMBDA0 = Number("lambda0", "The default intensity today, a year.", span=INTENSITY_SPAN)
KAPPA = Number("kappa", "Speed of mean reversion, a year.", span=Span(0, 1e6))
THETA = Number("theta", "The level that the intensity reverts to.", span=INTENSITY_SPAN)
SIGMA = Number("sigma", "Volatility of the intensity, per square root of it.", span=Span(0, 100))
REGIME = Number("regime", "Today's regime.", span=Span(1, MOST_REGIMES, whole=True)).optional(1.0)
JUMP_RATE = Number("jump_rate", "Jumps of the intensity, a year.", span=INTENSITY_SPAN).optional(0.0)
JUMP_MEAN = Number("jump_mean", "Mean size of a jump, which is exponential.", span=INTENSITY_SPAN).optional(
    when_omitted="none; needed with jump_rate"
)
CIR = (
    LAMBDA0,
    KAPPA,
    THETA.called("theta", f"{THETA.help} With switch_rates, one per regime.").listed(
        "levels", only_with="switch_rates"
    ),
    SIGMA,
    SWITCH_RATES,
    REGIME,
    JUMP_RATE,
    JUMP_MEAN,
)
FREQUENCY = Number(
    "frequency", "Payments a year. A broken period comes first.", span=Span(0, 366, open_low=True)
).optional(4.0)
CONVENTION = Choice(
    "convention",
    "Market pays protection and accrued premium mid-period. End pays at the period's end, with no accrual.",
    options=CONVENTIONS,
).optional("market")
TENORS = Number(
    "tenors", 'In years, or as text such as "6M" and "5Y". Any order.', span=MATURITY.span
).listed(notation=tenor_years)
QUOTES = (
    TENORS,
    SPREADS,
    RECOVERY.within(SHARE_BELOW_ONE),
    RATES,
)
_QUOTES_EXAMPLE = '{"1Y";"3Y";"5Y";"10Y"},{0.006;0.009;0.012;0.014},0.4,0.03'


def jump_mean_of(rate: Real, mean: Real) -> Real:
    refuse((rate > 0) & np.isnan(mean), "jump_mean: it is missing, but a jump rate is given.")
    return np.nan_to_num(mean)


@from_arguments
def swap_of(maturity: float, frequency: float, discount: RateCurve, convention: str) -> Swap:
    return Swap(payment_times(maturity, frequency), discount, convention)


@from_arguments
def _cir(
    lambda0: Real,
    kappa: Real,
    theta: Real,
    sigma: Real,
    switch_rates: Cells | None,
    regime: Real,
    jump_rate: Real,
    jump_mean: Real,
) -> cir.Cir:
    regimes = None
    if switch_rates is None:
        refuse(regime != 1, "regime: without switch_rates there is only regime 1.")
    else:
        theta, regimes = regimes_of(switch_rates, theta, regime, "theta")
    return cir.Cir(lambda0, kappa, theta, sigma, jump_rate, jump_mean_of(jump_rate, jump_mean), regimes)


@from_arguments
def _quotes(
    tenors: Array,
    spreads: Array,
    recovery: float,
    discount: RateCurve,
    frequency: float,
    convention: str,
    rows: Rows,
) -> curves.Quotes:
    if len(rows) > MOST_QUOTES:
        raise InputError(f"tenors: there are more quotes than the limit of {MOST_QUOTES}.", NUM)
    return curves.Quotes(
        distinct_times("tenors", tenors, rows), rows.full(spreads), recovery, discount, frequency, convention
    )


@intensity(
    TIME,
    *CIR,
    example="{1;5;30},0.02,0.6,0.02,0.141",
    source="Inao (2015), 3 and 47",
    arrays=True,
    broadcasts=True,
)
def cr_cir_survival(process: cir.Cir, t: Array) -> Array:
    """Probability of survival to t under a square-root intensity, with optional regimes and jumps."""
    return cir.survival(process, t)


@intensity(
    MATURITY,
    RECOVERY,
    RATES,
    *CIR,
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    example="5,0.4,0.01,0.02,0.6,0.02,0.141",
    source="Inao (2015), 50",
    most_calls=10_000,
)
def cr_cir_cds(swap: Swap, process: cir.Cir, recovery: float) -> float:
    """Par spread of a CDS under a square-root intensity."""
    return swap.par_spread(cir.survival(process, swap.times), 1 - recovery)


@intensity(
    TIMES.called("times", "The payment times in years, rising."),
    SURVIVAL,
    RECOVERY,
    RATES,
    CONVENTION,
    RATE_TIMES,
    example="{1;2;3},{0.98;0.95;0.91},0.4,0.03",
    source="Inao (2015), 50",
)
def cr_cds_spread(curve: SurvivalCurve, recovery: float, discount: RateCurve, convention: str) -> float:
    """Par spread of a CDS from any survival curve, given at the payment times."""
    times, alive = curve
    if times[-1] == 0:
        raise InputError("times: give at least one payment time after 0.", NUM)
    return Swap(times[times > 0], discount, convention).par_spread(alive[times > 0], 1 - recovery)


@intensity(
    *QUOTES, FREQUENCY, CONVENTION, RATE_TIMES, example=_QUOTES_EXAMPLE, shape=Shape.COLUMN, most_calls=200
)
def cr_hazard_curve(quotes: curves.Quotes, rows: Rows) -> Array:
    """The stepwise hazard rates that reprice CDS quotes, in the quotes' order."""
    return rows.line_up(curves.bootstrap(quotes))


@intensity(
    TIME,
    TENORS,
    Number("hazards", "The hazard rate up to each tenor.", span=INTENSITY_SPAN).listed(is_quote=True),
    example="4,{1;3;5},{0.01;0.018;0.028}",
    arrays=True,
)
def cr_curve_survival(t: Array, tenors: Array, hazards: Array, rows: Rows) -> Array:
    """Probability of survival to t on a stepwise hazard curve, which is flat beyond its end."""
    return np.exp(-curves.cumulative_hazard(t, distinct_times("tenors", tenors, rows), rows.full(hazards)))


@intensity(
    *QUOTES,
    KAPPA.optional(when_omitted="fitted"),
    SIGMA.optional(when_omitted="fitted"),
    FREQUENCY,
    CONVENTION,
    RATE_TIMES,
    example=f"{_QUOTES_EXAMPLE},0.3,0.1",
    figures=("lambda0", "kappa", "theta", "sigma", "worst spread error"),
    most_calls=50,
)
def cr_cir_fit(quotes: curves.Quotes, kappa: float, sigma: float) -> Array:
    """The square-root intensity nearest to CDS quotes, in a row:
    lambda0, kappa, theta, sigma, worst spread error."""
    return curves.fit_cir(quotes, kappa, sigma)


@intensity(
    TIME,
    RATE,
    RECOVERY.called("recovery", "Share of market value kept at default."),
    LAMBDA0,
    KAPPA.optional(0.0),
    THETA.optional(when_omitted="lambda0"),
    SIGMA.optional(0.0),
    example="5,0.02,0.4,0.02",
    source="Nakagawa (2002), 5",
    arrays=True,
)
def cr_risky_bond(
    t: Array, rate: Array, recovery: Array, lambda0: Array, kappa: Array, theta: Array, sigma: Array
) -> Array:
    """Price of a zero-coupon bond of face value 1 under recovery of market value."""
    process = cir.Cir(lambda0, kappa, or_else(theta, lambda0), sigma)
    return np.exp(-rate * t) * cir.survival(process, t, 1 - recovery)
