"""Quoted spreads, upfronts, hazard curves and values on them, under the ISDA standard model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from xlcredit.models.arrays import distinct_rows
from xlcredit.models.cache import latest, remembered
from xlcredit.models.errors import ModelError, refuse_each
from xlcredit.models.intensity.bootstrap import (
    HIGHEST_HAZARD,
    SAME_UPFRONT,
    SMALLEST_GUESS,
    Valuation,
    impossible_par_spread,
    rounded_up,
    stepwise_hazards,
)
from xlcredit.models.intensity.cds_legs import COUPON_YEAR, CURVE_YEAR, Contracts
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve
from xlcredit.models.roots import rising_root

_SAME_SPREAD = 1e-12  # relative
_NO_SPREAD = 1e-100  # stands for 0, by which one cannot divide
_MOST_SECANTS = 8
_FEW_TRADES = 20  # not worth sorting
_KEPT_CONTRACTS = 128
_ONE_BASIS_POINT = 1e-4
_ONE_POINT_OF_RECOVERY = 0.01
_TRADES_AT_ONCE = 400  # so that the arrays of one step stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Trades:
    trade: Array
    maturity: Array
    coupon: Array
    recovery: Array

    def part(self, chosen: np.ndarray) -> Self:
        return type(self)(
            self.trade[chosen], self.maturity[chosen], self.coupon[chosen], self.recovery[chosen]
        )

    def years(self) -> Array:
        return (self.maturity - self.trade) / CURVE_YEAR


def _in_groups(
    trades: Trades, discount: RateCurve, cuts: Real = ()
) -> Iterator[tuple[Any, Trades, Contracts]]:
    """Trades of like length go together, since each group is as wide as its longest."""
    if len(trades.trade) <= _FEW_TRADES:
        arrays = trades.trade, trades.maturity, discount.starts, discount.forwards, np.asarray(cuts, float)
        yield slice(None), trades, _few_contracts(*(array.tobytes() for array in arrays))
        return
    order = np.argsort(trades.years())
    for first in range(0, len(order), _TRADES_AT_ONCE):
        chosen = order[first : first + _TRADES_AT_ONCE]
        group = trades.part(chosen)
        own, one_each = distinct_rows(group.trade, group.maturity)
        yield (
            chosen,
            group,
            Contracts.of(group.trade[one_each], group.maturity[one_each], discount, cuts).rows(own),
        )


@latest(_KEPT_CONTRACTS)
def _few_contracts(*arrays: bytes) -> Contracts:
    """A desk's sheet has many cells, but one curve and few maturities."""
    trade, maturity, starts, forwards, cuts = map(np.frombuffer, arrays)
    return Contracts.of(trade, maturity, RateCurve(starts, forwards), cuts)


def _annuity_at_par(contracts: Contracts, recovery: Array, spread: Array) -> Array:
    """The annuity at the flat hazard whose par spread is `spread`. NaN where there is none.

    A par spread is nearly in proportion to the hazard, so secants from the origin settle in two steps.
    """
    wanted = np.maximum(spread, _NO_SPREAD) / (1.0 - recovery)
    hazard = move = wanted * contracts.hazard_per_spread
    miss_before: Real = 1.0
    annuity_before: Array | None = None
    for _ in range(_MOST_SECANTS):
        protection, annuity = contracts.flat_legs(hazard)
        miss = 1.0 - protection / (annuity * wanted)
        onward = miss / (miss_before - miss)  # the next move, as a share of the last
        if annuity_before is not None:
            onward[np.abs(miss) < _SAME_SPREAD] = 0.0
            # The annuity is carried along the secant too. It errs by the product of the two moves, at most.
            if np.count_nonzero(np.abs(onward) * np.square(move / hazard) < _SAME_SPREAD) == len(hazard):
                return annuity + onward * (annuity - annuity_before)
        move = np.minimum(onward * move, HIGHEST_HAZARD - hazard)
        hazard, miss_before, annuity_before = hazard + move, miss, annuity
    # Close to certain default the proportion fails, and the search needs a bracket.
    hazard = _flat_hazard(contracts, recovery, spread, 0 * spread)
    return contracts.flat_legs(hazard)[1]


def _flat_hazard(contracts: Contracts, recovery: Array, coupon: Array, upfront: Array) -> Array:
    """The flat hazard at which protection is worth the coupons and the upfront. NaN where there is none."""

    def buyers_gain(hazard: Array) -> Array:
        protection, annuity = contracts.flat_legs(hazard)
        return (1 - recovery) * protection - coupon * annuity - upfront

    riskless = contracts.riskless_annuity()
    at_zero = -coupon * riskless - upfront
    at_zero[(at_zero > 0) & (at_zero < SAME_UPFRONT)] = 0.0
    guess = np.abs(at_zero / riskless) * CURVE_YEAR / COUPON_YEAR / (1 - recovery)
    return rising_root(buyers_gain, at_zero, np.maximum(guess, SMALLEST_GUESS), HIGHEST_HAZARD)


def _upfront_if_any(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    """NaN where no hazard prices the spread."""
    upfront = np.empty(len(spread))
    for chosen, group, contracts in _in_groups(trades, discount):
        annuity = _annuity_at_par(contracts, group.recovery, spread[chosen])
        upfront[chosen] = (spread[chosen] - group.coupon) * annuity  # protection is worth spread * annuity
    return upfront


def upfront_of(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    upfront = _upfront_if_any(trades, spread, discount)
    refuse_each(
        np.isnan(upfront),
        lambda i: (
            f"spread: no hazard prices {spread[i]:.6g} at par with a recovery of {trades.recovery[i]:.6g}."
        ),
    )
    return upfront


def position_risk(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    """Trades x 4: the buyer's gain for spread, for rates, for recovery and on default.

    A figure is NaN where no hazard prices the trade after the change.
    """
    has_room = trades.recovery + _ONE_POINT_OF_RECOVERY < 1
    recovering_more = replace(trades, recovery=trades.recovery + _ONE_POINT_OF_RECOVERY * has_room)
    higher_rates = RateCurve(discount.starts, discount.forwards + _ONE_BASIS_POINT)
    upfront = upfront_of(trades, spread, discount)
    changed = (
        _upfront_if_any(trades, spread + _ONE_BASIS_POINT, discount),
        _upfront_if_any(trades, spread, higher_rates),
        np.where(has_room, _upfront_if_any(recovering_more, spread, discount), np.nan),
        1 - trades.recovery,
    )
    return np.column_stack(changed) - upfront[:, None]


def _spread_if_any(trades: Trades, upfront: Array, discount: RateCurve) -> tuple[Array, Array]:
    """NaN where no hazard reaches the upfront. And the upfront without any risk of default."""
    spread = np.empty(len(upfront))
    least = np.empty(len(upfront))
    for chosen, group, contracts in _in_groups(trades, discount):
        hazard = _flat_hazard(contracts, group.recovery, group.coupon, upfront[chosen])
        protection, annuity = contracts.flat_legs(hazard)
        spread[chosen] = np.where(annuity > 0, (1 - group.recovery) * protection / annuity, np.nan)
        least[chosen] = -group.coupon * contracts.riskless_annuity()
    return spread, least


def quoted_spread(trades: Trades, upfront: Array, discount: RateCurve) -> Array:
    spread, least = _spread_if_any(trades, upfront, discount)
    refuse_each(
        np.isnan(spread), lambda i: f"upfront: {_out_of_reach(upfront[i], least[i], trades.recovery[i])}"
    )
    return spread


def _out_of_reach(upfront: float, least: float, recovery: float) -> str:
    if upfront < least:
        return f"{upfront:.6g} needs a negative hazard. The lowest that works is {rounded_up(least)}."
    return (
        f"no hazard reaches {upfront:.6g}. It is more than even certain default is worth "
        f"at a recovery of {recovery:.6g}."
    )


def hazard_curve(trades: Trades, upfront: Array, discount: RateCurve, room: float = 0.0) -> Array:
    """The hazard up to each maturity that reprices the upfronts, in their order.

    An error marks its quote. The par spread that it suggests leaves `room` for a shorter one to rise.
    """

    def schedule(quote: int, steps: Array) -> Valuation:
        one = trades.part(np.array([quote]))
        contract = Contracts.of(one.trade, one.maturity, discount, cuts=steps)

        def value(hazard: RateCurve) -> Array:
            protection, annuity = contract.legs(hazard)
            return (1 - one.recovery) * protection - one.coupon * annuity

        return value

    def out_of_reach(quote: int, riskless_from_here: RateCurve) -> str:
        one = trades.part(np.array([quote]))
        if not upfront.any():
            return impossible_par_spread(
                one.coupon[0], par_on_curve(one, riskless_from_here, discount)[0, 0] + room
            )
        least = value_on_curve(one, riskless_from_here, discount)
        why = _out_of_reach(upfront[quote], least[0], one.recovery[0])
        lowest_spread = _spread_if_any(one, least, discount)[0][0]
        if upfront[quote] < least[0] and lowest_spread > 0:
            why += f" That is a quoted spread of {rounded_up(lowest_spread / _ONE_BASIS_POINT)} basis points."
        return why

    return stepwise_hazards(trades.years(), upfront, schedule, out_of_reach)


def _legs_on_curve(trades: Trades, hazard: RateCurve, discount: RateCurve) -> tuple[Array, Array]:
    """The protection, and the annuity. Trades with equal dates share the work."""
    own, one_each = distinct_rows(trades.trade, trades.maturity)
    protection, annuity = np.empty((2, len(one_each)))
    for chosen, _, contracts in _in_groups(trades.part(one_each), discount, hazard.starts[1:]):
        protection[chosen], annuity[chosen] = contracts.legs(hazard)
    return (1 - trades.recovery) * protection[own], annuity[own]


def value_on_curve(trades: Trades, hazard: RateCurve, discount: RateCurve) -> Array:
    """The clean upfront."""
    protection, annuity = _legs_on_curve(trades, hazard, discount)
    return protection - trades.coupon * annuity


def par_on_curve(trades: Trades, hazard: RateCurve, discount: RateCurve) -> Array:
    """Trades x 2: the par spread and the annuity."""
    protection, annuity = _legs_on_curve(trades, hazard, discount)
    return np.column_stack([protection / annuity, annuity])


@remembered
def bumped_hazards(quotes: Trades, discount: RateCurve) -> Array:
    """`quotes` have their par spreads as coupons. Row 0 is their curve; row i has quote i wider."""
    at_par = np.zeros(len(quotes.coupon))
    curves = [hazard_curve(quotes, at_par, discount, room=_ONE_BASIS_POINT)]
    for bump in _ONE_BASIS_POINT * np.eye(len(at_par)):
        try:
            curves.append(hazard_curve(replace(quotes, coupon=quotes.coupon + bump), at_par, discount))
        except ModelError as error:
            raise ModelError(
                "with a spread up to here one basis point wider, no hazard reprices it.", error.where
            ) from None
    return np.array(curves)


def cs01(trades: Trades, quote_years: Array, hazards: Array, discount: RateCurve) -> Array:
    """Trades x quotes, from the `bumped_hazards`."""
    plain, *wider = (
        value_on_curve(trades, RateCurve.of_steps(quote_years, row), discount) for row in hazards
    )
    return np.column_stack(wider) - plain[:, None]
