"""A bond's price on a hazard curve, and the flat hazard or the Z-spread that a price implies.

A default pays the recovery on the face value at once. Between the curves' knots, hazard and forward rate are
constant, so that payment integrates exactly.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import exprel

from xlcredit.models.arrays import pieces
from xlcredit.models.bonds.cash_flows import FACE, Bonds
from xlcredit.models.errors import refuse, refuse_each
from xlcredit.models.intensity.bootstrap import HIGHEST_HAZARD
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

_SAME_PRICE = 1e-13  # relative: what rounding leaves of a sum of a thousand payments
_FIRST_SECANT = 1e-7  # in the hazard: short enough to be a tangent, and long enough to keep its digits
_MOST_STEPS = 2000


def _in_runs(calculate: Callable[..., Array], bonds: Bonds, knots: int, *by_bond: Array) -> Array:
    """So that a long list does not fill the memory with its payments."""
    runs = pieces(len(bonds.payments), bonds.payments.mean() + knots)
    return np.concatenate([calculate(bonds.part(some), *(own[some] for own in by_bond)) for some in runs])


def _lengths(starts: Array, years: Array) -> Array:
    """Bonds x stretches: how long each bond lives in each stretch between knots."""
    return np.clip(years[:, None] - starts, 0, np.diff(starts, append=np.inf))


def clean_price(bonds: Bonds, recovery: Array, hazard: RateCurve, discount: RateCurve) -> Array:
    starts = np.union1d(hazard.starts, discount.starts)
    default_rate = hazard.forward(starts) * hazard.factor(starts) * discount.factor(starts)
    decay = hazard.forward(starts) + discount.forward(starts)

    def price(bonds: Bonds, recovery: Array) -> Array:
        flows, length = bonds.flows, _lengths(starts, bonds.years)
        promised = flows.totals(flows.amount * hazard.factor(flows.years) * discount.factor(flows.years))
        return (
            promised + FACE * recovery * ((length * exprel(-decay * length)) @ default_rate) - bonds.accrued
        )

    return _in_runs(price, bonds, len(starts), recovery)


def z_spread(bonds: Bonds, price: Array, discount: RateCurve) -> Array:
    """The logarithm of the value is convex in the spread, so Newton's steps cannot go astray."""

    def search(bonds: Bonds, price: Array) -> Array:
        flows = bonds.flows
        riskless, wanted = flows.amount * discount.factor(flows.years), price + bonds.accrued
        # At this spread the last payment alone is worth the price. No step need go below it.
        least = np.log(riskless[flows.last] / wanted) / bonds.years
        spread, values = np.zeros(len(price)), riskless.copy()
        for _ in range(_MOST_STEPS):
            value = flows.totals(values)
            gap = np.log(value / wanted)
            duration = flows.totals(np.multiply(values, flows.years, out=values)) / value
            spread = np.maximum(spread + gap / duration, least)
            if not (np.abs(gap) > np.sqrt(_SAME_PRICE)).any():  # that last step has squared the error
                return spread
            # In place, since fresh arrays of this size cost more than the arithmetic on them.
            np.multiply(np.repeat(-spread, bonds.payments), flows.years, out=values)
            np.multiply(np.exp(values, out=values), riskless, out=values)
        return np.full(len(price), np.nan)

    spread = _in_runs(search, bonds, 0, price)
    refuse(~np.isfinite(spread), "price: it is too far from the bond's payments for a spread to be found.")
    return spread


def flat_hazard(bonds: Bonds, price: Array, recovery: Array, discount: RateCurve) -> Array:
    hazard = _in_runs(partial(_lowest_hazard, discount), bonds, len(discount.starts), price, recovery)
    refuse(np.isnan(hazard), "price: it barely depends on the hazard at this recovery, so it implies none.")
    if np.isinf(hazard).any():
        riskless = clean_price(bonds, recovery, RateCurve.flat(0.0), discount)
        refuse_each(np.isinf(hazard), lambda i: _out_of_reach(price[i], riskless[i], recovery[i]))
    return hazard


def _out_of_reach(price: float, riskless: float, recovery: float) -> str:
    if price > riskless:
        return f"price: no hazard gives {price:.6g}. With no risk of default it would be {riskless:.6g}."
    return (
        f"price: no hazard gives as little as {price:.6g} at a recovery of {recovery:.6g}. Try a lower one."
    )


def _lowest_hazard(discount: RateCurve, bonds: Bonds, price: Array, recovery: Array) -> Array:
    """Infinite where there is none, and NaN where the search does not end.

    Default brings the recovery forward, so a price can fall and rise again with the hazard. The search
    therefore comes up from 0. It extends its last secant, bent as far as the price can bend, and steps to
    where that meets the price. So it passes no answer, and still closes in as fast as secants do.
    """
    wanted, found = price + bonds.accrued, np.full(len(price), np.nan)
    hazard, step = np.zeros(len(price)), np.full(len(price), _FIRST_SECANT)
    value_before, bend = _value_and_most_bend(bonds, recovery, hazard - step, discount)
    for _ in range(_MOST_STEPS):
        value, bend_from_here = _value_and_most_bend(bonds, recovery, hazard, discount)
        side = np.sign(np.where(hazard > 0, value_before, value) - wanted)
        gap = side * (value - wanted)
        outcome = np.select([gap <= _SAME_PRICE * wanted, hazard >= HIGHEST_HAZARD], [hazard, np.inf], np.nan)
        found = np.where(np.isnan(found), outcome, found)
        if not np.isnan(found).any():
            break
        slope = side * (value - value_before) / step - bend * step / 2
        step = np.minimum(_first_zero(gap, slope, bend), HIGHEST_HAZARD - hazard) * np.isnan(found)
        hazard, value_before, bend = hazard + step, value, bend_from_here
    return found


def _first_zero(gap: Array, slope: Array, bend: Array) -> Array:
    """Of gap + slope * x - bend * x**2 / 2, by whichever form keeps its digits."""
    root = np.sqrt(slope**2 + 2 * bend * gap)
    return np.where(slope > 0, (slope + root) / bend, 2 * gap / (root - slope))


def _value_and_most_bend(
    bonds: Bonds, recovery: Array, hazard: Array, discount: RateCurve
) -> tuple[Array, Array]:
    """The price with accrued interest, and a bound on its second derivative at this hazard and all higher."""
    flows, years, starts = bonds.flows, bonds.years, discount.starts
    promised = flows.amount * discount.factor(flows.years) * np.exp(-hazard[flows.bond] * flows.years)
    length = _lengths(starts, years)
    decay = hazard[:, None] + discount.forwards
    alive = discount.factor(starts) * np.exp(-hazard[:, None] * starts) * length * exprel(-decay * length)
    value = flows.totals(promised) + FACE * recovery * hazard * alive.sum(axis=1)
    # By parts, the recovery is a constant, less itself at maturity, less its interest until then. The second
    # only lessens the last payment. The third bends by that interest times the square of its time.
    squares = (starts + np.where(decay * length > 2, 2 / decay, length)) ** 2  # at least their mean
    of_interest = FACE * recovery * ((alive * squares) @ np.abs(discount.forwards))
    return value, flows.totals(promised * flows.years**2) + of_interest
