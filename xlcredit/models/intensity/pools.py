"""Baskets and tranches on any pool. With one recovery, they need only the law of the number of defaults."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

import numpy as np

from xlcredit.models.cache import remembered
from xlcredit.models.errors import ModelError
from xlcredit.models.intensity import unequal_losses
from xlcredit.models.intensity.counts import CommonStates, at_least
from xlcredit.models.intensity.legs import Swap
from xlcredit.models.normal import Array, Real
from xlcredit.models.quadrature import integrate
from xlcredit.models.rates import RateCurve

MOST_DATES = 2_000
_ROUNDING = 1e-14
_ACCURACY = 1e-8  # that of the default counts themselves


class Pool(Protocol):
    @property
    def names(self) -> int: ...

    def default_counts(self, times: Array) -> Array: ...

    def joint_survival(self, times: Array) -> Array: ...

    def tail_dependence(self, u: float) -> float: ...

    @property
    def kinds(self) -> Array:
        """A row per name. Names with equal rows are alike."""

    def states(self, times: Array) -> list[CommonStates]: ...

    def payout_rates(self, times: Array, payout: Array) -> Array:
        """Times x k: the density of the k-th default, weighted by the `payout` of the name that it is."""


@dataclass(frozen=True, eq=False)
class Credits:
    """A pool with its recoveries."""

    pool: Pool
    own_recovery: Array  # one per name; NaN where it has none
    recovery: Array  # for the other names: one for each basket or tranche

    def by_lgd(self) -> Iterator[tuple[Any, Array]]:
        """The baskets or tranches that share the names' losses given default, and those losses."""
        for recovery in np.unique(self.recovery):
            yield (
                self.recovery == recovery,
                1 - np.where(np.isnan(self.own_recovery), recovery, self.own_recovery),
            )

    @property
    def recover_alike(self) -> bool:
        return bool(np.isnan(self.own_recovery).all() or np.ptp(self.own_recovery) == 0)

    @property
    def common_lgd(self) -> Array:
        """Where they recover alike."""
        return 1 - np.where(np.isnan(self.own_recovery[0]), self.recovery, self.own_recovery[0])


@dataclass(frozen=True, eq=False)
class Tranches:
    credits: Credits
    attach: Array
    detach: Array
    amortise: bool = False  # recoveries write the pool down from the top

    def outstanding(self, times: Array) -> tuple[Array, Array]:
        """Tranches x times: the share that is not lost, and the share that still pays premium."""
        not_lost = 1 - self.expected_losses(times).T
        if not self.amortise:
            return not_lost, not_lost
        # Seen from the top, recoveries are the losses of a pool whose names lose what these recover.
        recovered = Credits(self.credits.pool, 1 - self.credits.own_recovery, 1 - self.credits.recovery)
        from_the_top = Tranches(recovered, 1 - self.detach, 1 - self.attach)
        return not_lost, np.maximum(not_lost - from_the_top.expected_losses(times).T, 0.0)

    def expected_losses(self, times: Array) -> Array:
        """Times x tranches, per unit of tranche."""
        pool = self.credits.pool
        if self.credits.recover_alike:
            return default_counts(pool, times) @ self._by_count().T
        distinct, position = _distinct(times)
        losses = np.empty((len(distinct), len(self.attach)))
        for items, lgd in self.credits.by_lgd():
            losses[:, items] = _unequal_losses(pool, lgd, self.attach[items], self.detach[items], distinct)
        return losses[position]

    def expected_loss_by_own_date(self, t: Array) -> Array:
        if self.credits.recover_alike:
            return np.minimum(np.sum(self._by_count() * default_counts(self.credits.pool, t), axis=1), 1.0)
        distinct, position = _distinct(t)
        return self.expected_losses(distinct)[position, np.arange(len(t))]

    def _by_count(self) -> Array:
        names = self.credits.pool.names
        return _share_lost(
            self.attach, self.detach, np.outer(self.credits.common_lgd, np.arange(names + 1) / names)
        )


def _share_lost(attach: Array, detach: Array, loss: Array) -> Array:
    """The share of each tranche (rows) that each loss of the pool (columns) wipes out."""
    attach, thickness = attach[:, None], (detach - attach)[:, None]
    return np.where(
        thickness > 0, np.clip((loss - attach) / thickness, 0, 1), loss > attach * (1 + _ROUNDING)
    )


@remembered
def _unequal_losses(pool: Pool, lgd: Array, attach: Array, detach: Array, times: Array) -> Array:
    if not lgd.any():
        return np.zeros((len(times), len(attach)))
    return unequal_losses.tranche_losses(pool.states(times), lgd, partial(_share_lost, attach, detach))


def _distinct(times: Array) -> tuple[Array, Any]:
    distinct, position = np.unique(times, return_inverse=True)
    if len(distinct) > MOST_DATES:
        raise ModelError(
            f"A pool is priced on at most {MOST_DATES:,} dates, and this needs {len(distinct):,}."
        )
    return distinct, position


def default_counts(pool: Pool, times: Array) -> Array:
    """One row per time, in the order given."""
    distinct, position = _distinct(times)
    return _default_counts(pool, distinct)[position]


@remembered
def _default_counts(pool: Pool, times: Array) -> Array:
    return pool.default_counts(times)


def basket_spread(credits: Credits, k: Any, swap: Swap) -> Array:
    """The par spread of the k-th to default (Inao 2015, 57 to 59, 71, 72)."""
    k = k.astype(int)
    triggered = at_least(default_counts(credits.pool, swap.times))[:, k]
    spread_for_all = swap.par_spread(1 - triggered.T)
    if credits.recover_alike:
        return credits.common_lgd * spread_for_all
    paid = np.empty(triggered.shape)
    for items, lgd in credits.by_lgd():
        paid[:, items] = _expected_payout(credits.pool, lgd, k[items], swap.times, triggered[:, items])
    return np.maximum(swap.protection_leg(1 - paid.T), 0.0) / swap.risky_annuity(1 - triggered.T)


def _expected_payout(pool: Pool, lgd: Array, k: Any, times: Array, triggered: Array) -> Array:
    """By each time. Every trigger pays the mean loss, so only the names' differences are integrated."""
    # Of names that are alike, each is as likely as another to be the k-th.
    _, kind = np.unique(pool.kinds, axis=0, return_inverse=True)
    by_kind = np.bincount(kind, lgd) / np.bincount(kind)
    if np.ptp(by_kind) == 0:
        return by_kind[0] * triggered
    excess = by_kind[kind] - lgd.mean()
    differences = unequal_losses.accumulated(
        lambda t: pool.payout_rates(t, excess)[:, k], times, triggered[-1]
    )
    return lgd.mean() * triggered + differences


def tranche_protection(tranches: Tranches, maturity: float, discount: RateCurve) -> Array:
    """The present value of losses paid as they occur (74), integrated by parts."""
    value = discount.factor(maturity) * tranches.expected_losses(np.array([maturity]))[0]
    if maturity == 0 or not discount.forwards.any():
        return value

    def interest(root: Array) -> Array:
        """In the cube root of time, since a copula's early losses grow like a fractional power."""
        t = maturity * root**3
        weight = 3 * maturity * root**2 * discount.forward(t) * discount.factor(t)
        return weight[:, None] * tranches.expected_losses(t)

    kinks = np.cbrt(discount.starts[discount.starts < maturity] / maturity)
    accuracy = _ACCURACY if tranches.credits.recover_alike else unequal_losses.ACCURACY / 5
    return np.maximum(value + integrate(interest, [*kinks, 0.5, 1], accuracy, accuracy), 0.0)


def tranche_spread(tranches: Tranches, swap: Swap) -> Array:
    not_lost, paying = tranches.outstanding(swap.times)
    return swap.par_spread(not_lost, paying=paying)


def tranche_upfront(tranches: Tranches, swap: Swap, coupon: Real) -> Array:
    not_lost, paying = tranches.outstanding(swap.times)
    return swap.protection_leg(not_lost) - coupon * swap.risky_annuity(paying)
