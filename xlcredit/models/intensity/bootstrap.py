"""The stepwise hazard curve that reprices a list of CDS, whatever their schedule of payments."""

from collections.abc import Callable
from decimal import ROUND_CEILING, Context

import numpy as np

from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve
from xlcredit.models.roots import rising_root

HIGHEST_HAZARD = 1000.0  # a year: default within hours
SMALLEST_GUESS = 1e-9
_SHOWN_DIGITS = 6
SAME_UPFRONT = 1e-13  # a quote that a hazard of 0 reprices but for rounding

Valuation = Callable[[RateCurve], Real]
"""A contract's value to its buyer on a hazard curve, before any upfront."""


def stepwise_hazards(
    years: Array,
    upfronts: Array,
    schedule: Callable[[int, Array], Valuation],
    out_of_reach: Callable[[int, RateCurve], str],
) -> Array:
    """The hazard up to each quote's end, in the quotes' order. An error marks its quote.

    `schedule` lays out a quote's contract, given the times at which the hazard steps. `out_of_reach` says
    why no hazard reprices a quote, given the curve so far with no further risk of default.
    """
    order = np.argsort(years)
    starts = np.append(0.0, years[order[:-1]])
    hazards = np.zeros(len(years))
    for step, quote in enumerate(order):
        known = RateCurve(starts[: step + 1], np.append(hazards[order[:step]], 0.0))
        value = schedule(quote, known.starts[1:])
        hazards[quote] = _last_hazard(known, value, upfronts[quote], years[quote] - starts[step])
        if np.isnan(hazards[quote]):
            raise ModelError(out_of_reach(quote, known), np.arange(len(years)) == quote)
    return hazards


def rounded_up(lowest: float) -> str:
    """So that a user who types it gets a curve."""
    return f"{Context(_SHOWN_DIGITS, ROUND_CEILING).create_decimal(float(lowest)).normalize():f}"


def impossible_par_spread(spread: float, lowest: float) -> str:
    if spread < lowest:
        return (
            f"the spread {spread:.6g} is so far below the earlier ones that it needs a negative hazard. "
            f"The lowest that works is {rounded_up(lowest)}."
        )
    return f"the spread {spread:.6g} is more than even certain default would justify at this recovery."


def _last_hazard(known: RateCurve, value: Valuation, upfront: float, years: float) -> float:
    def buyers_gain(hazard: Array) -> Array:
        return np.ravel(value(RateCurve(known.starts, np.append(known.forwards[:-1], hazard)))) - upfront

    at_zero = buyers_gain(np.zeros(1))
    if 0 <= at_zero[0] < SAME_UPFRONT:
        return 0.0
    guess = np.maximum(np.abs(at_zero) / years, SMALLEST_GUESS)
    return rising_root(buyers_gain, at_zero, guess, HIGHEST_HAZARD)[0]
