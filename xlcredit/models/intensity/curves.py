"""From CDS quotes to a stepwise hazard curve, or to the parameters of a square-root intensity."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares

from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.intensity.bootstrap import (
    HIGHEST_HAZARD,
    Valuation,
    impossible_par_spread,
    stepwise_hazards,
)
from xlcredit.models.intensity.cir import Cir, survival
from xlcredit.models.intensity.legs import Swap, payment_times
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve

_MOST_FITTED_DATES = 2_000
_KAPPA_RANGE = (1e-3, 50.0)
_SIGMA_RANGE = (0.0, 5.0)
_GUESSES = tuple(product((0.4, 0.08, 2.0), (0.1, 0.4, 1.2)))
_EXACT_FIT = 1e-12  # no other start can better it


@dataclass(frozen=True, eq=False)
class Quotes:
    tenors: Array  # distinct, in any order
    spreads: Array
    recovery: float
    discount: RateCurve
    frequency: float
    convention: str

    def swaps(self) -> list[Swap]:
        return [
            Swap(payment_times(tenor, self.frequency), self.discount, self.convention)
            for tenor in self.tenors
        ]


def cumulative_hazard(t: Array, tenors: Array, hazards: Array) -> Array:
    """Each hazard holds up to its tenor, and the last one beyond."""
    order = np.argsort(tenors)
    knots = np.append(0.0, tenors[order])
    hazards = hazards[order]
    totals = np.append(0.0, np.cumsum(np.diff(knots) * hazards))
    return np.interp(t, knots, totals) + hazards[-1] * np.maximum(t - knots[-1], 0)


def bootstrap(quotes: Quotes) -> Array:
    """The hazards that reprice the quotes, in the quotes' order."""
    swaps = quotes.swaps()

    def schedule(quote: int, steps: Array) -> Valuation:
        swap, spread = swaps[quote], quotes.spreads[quote]

        def value(hazard: RateCurve) -> Real:
            alive = hazard.factor(swap.times)
            return (1 - quotes.recovery) * swap.protection_leg(alive) - spread * swap.risky_annuity(alive)

        return value

    def out_of_reach(quote: int, riskless_from_here: RateCurve) -> str:
        swap = swaps[quote]
        alive = riskless_from_here.factor(swap.times)
        lowest = (1 - quotes.recovery) * swap.protection_leg(alive) / swap.risky_annuity(alive)
        why = impossible_par_spread(quotes.spreads[quote], lowest)
        return f"spreads: the curve is impossible at tenor {quotes.tenors[quote]:.6g}, since {why}"

    try:
        return stepwise_hazards(quotes.tenors, np.zeros(len(swaps)), schedule, out_of_reach)
    except ModelError as error:  # the whole curve fails, and not one cell of it
        raise ModelError(str(error)) from None


def fit_cir(quotes: Quotes, kappa: float, sigma: float) -> Array:
    """Least squares in the spreads: the four parameters and the worst error. NaN marks a free one."""
    swaps = quotes.swaps()
    order = np.argsort(quotes.tenors)
    times, position = np.unique(np.concatenate([swap.times for swap in swaps]), return_inverse=True)
    refuse(
        len(times) > _MOST_FITTED_DATES,
        f"frequency: a fit takes at most {_MOST_FITTED_DATES:,} payment dates.",
    )
    # Both legs are linear in the default probabilities, so each becomes one matrix.
    protection, lost_annuity = np.zeros((2, len(swaps), len(times)))
    annuity = np.zeros(len(swaps))
    ends = np.cumsum([0, *(len(swap.times) for swap in swaps)])
    for i, swap in enumerate(swaps):
        dips = 1 - np.eye(len(swap.times))
        own = position[ends[i] : ends[i + 1]]
        annuity[i] = swap.risky_annuity(np.ones(len(own)))
        protection[i, own] = swap.protection_leg(dips)
        lost_annuity[i, own] = annuity[i] - swap.risky_annuity(dips)
    level = max(quotes.spreads.mean(), 1e-6)

    def errors(x: Array) -> Array:
        """In kappa * theta and sigma**2 the spreads are nearly linear, which the search needs."""
        defaulted = 1 - survival(_parameters(x), times)
        spreads = (
            (1 - quotes.recovery) * (protection @ defaulted) / (annuity - lost_annuity @ defaulted + 1e-12)
        )
        return (spreads - quotes.spreads) / level

    free = np.array([True, kappa != 0, np.isnan(kappa), np.isnan(sigma)])
    low = np.array([0, 0, _KAPPA_RANGE[0], _SIGMA_RANGE[0] ** 2])
    high = np.array(
        [
            HIGHEST_HAZARD,
            HIGHEST_HAZARD * (kappa if kappa > 0 else 1),
            _KAPPA_RANGE[1],
            _SIGMA_RANGE[1] ** 2,
        ]
    )
    first, last = np.clip(quotes.spreads[order[[0, -1]]] / (1 - quotes.recovery), 1e-6, 100)
    fits = []
    for speed, volatility in dict.fromkeys(
        (k if free[2] else kappa, s if free[3] else sigma) for k, s in _GUESSES
    ):
        guess = np.array([first, speed * last, speed, volatility**2])

        def completed(values: Array, guess: Array = guess) -> Array:
            x = guess.copy()
            x[free] = values
            return x

        tolerances = {"xtol": 1e-15, "ftol": 1e-12, "gtol": None, "max_nfev": 300, "x_scale": "jac"}
        found = least_squares(
            lambda v: errors(completed(v)), guess[free], bounds=(low[free], high[free]), **tolerances
        )
        fits.append((found.cost, completed(found.x)))
        if np.abs(found.fun).max() * level < _EXACT_FIT:
            break
    best = _parameters(min(fits, key=lambda fit: fit[0])[1])
    best = Cir(best.start, best.kappa, min(best.theta, HIGHEST_HAZARD), best.sigma if free[3] else sigma)
    fitted = [swap.par_spread(survival(best, swap.times), 1 - quotes.recovery) for swap in swaps]
    return np.array([best.start, best.kappa, best.theta, best.sigma, np.abs(fitted - quotes.spreads).max()])


def _parameters(x: Array) -> Cir:
    start, pull, kappa, variance = x
    return Cir(start, kappa, pull / kappa if kappa else start, np.sqrt(variance))
