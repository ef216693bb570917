"""Baskets and tranches on any pool. A pool model supplies only the law of the number of defaults."""

from typing import Protocol

import numpy as np

from xlcredit.models.cache import remembered
from xlcredit.models.errors import ModelError
from xlcredit.models.intensity.legs import Swap
from xlcredit.models.normal import Array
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


def default_counts(pool: Pool, times: Array) -> Array:
    """One row per time, in the order given."""
    distinct, position = np.unique(times, return_inverse=True)
    if len(distinct) > MOST_DATES:
        raise ModelError(
            f"A pool is priced on at most {MOST_DATES:,} dates, and this needs {len(distinct):,}."
        )
    return _default_counts(pool, distinct)[position]


@remembered
def _default_counts(pool: Pool, times: Array) -> Array:
    return pool.default_counts(times)


def basket_spread(pool: Pool, k: Array, recovery: Array, swap: Swap) -> Array:
    """The par spread of the k-th to default (Inao 2015, 59, 71, 72)."""
    at_least = np.cumsum(default_counts(pool, swap.times)[:, ::-1], axis=1)[:, ::-1]
    return swap.par_spread(1 - at_least[:, k.astype(int)].T, 1 - recovery)


def tranche_losses(names: int, attach: Array, detach: Array, recovery: Array) -> Array:
    """The share of each tranche (rows) that each number of defaults (columns) wipes out."""
    loss = np.outer(1 - recovery, np.arange(names + 1) / names)
    attach, thickness = attach[:, None], (detach - attach)[:, None]
    return np.where(
        thickness > 0, np.clip((loss - attach) / thickness, 0, 1), loss > attach * (1 + _ROUNDING)
    )


def tranche_expected_loss(pool: Pool, losses: Array, t: Array) -> Array:
    return np.minimum(np.sum(losses * default_counts(pool, t), axis=1), 1.0)


def tranche_protection(pool: Pool, losses: Array, maturity: float, discount: RateCurve) -> Array:
    """The present value of losses paid as they occur (74), integrated by parts."""
    value = discount.factor(maturity) * losses @ default_counts(pool, np.array([maturity]))[0]
    if maturity == 0 or not discount.forwards.any():
        return value

    def interest(root: Array) -> Array:
        """In the cube root of time, since a copula's early losses grow like a fractional power."""
        t = maturity * root**3
        weight = 3 * maturity * root**2 * discount.forward(t) * discount.factor(t)
        return weight[:, None] * (default_counts(pool, t) @ losses.T)

    kinks = np.cbrt(discount.starts[discount.starts < maturity] / maturity)
    return np.maximum(value + integrate(interest, [*kinks, 0.5, 1], _ACCURACY, _ACCURACY), 0.0)


def tranche_spread(pool: Pool, losses: Array, swap: Swap) -> Array:
    return swap.par_spread(1 - losses @ default_counts(pool, swap.times).T)


def tranche_upfront(pool: Pool, losses: Array, swap: Swap, coupon: Array) -> Array:
    return swap.upfront(1 - losses @ default_counts(pool, swap.times).T, coupon)
