"""Clearing houses: default funds, and the losses that members share (Inao 2015, 78 and 109 to 118)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcredit.models.clearing.market import Market, netted_sd
from xlcredit.models.decay import decayed_time
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real, positive_part

_WORTH_A_LOOK = 1e-9  # only a net position this small can be rounding, and the exact test is slow
_ROUNDING = 1e-14


def of_the_others(values: Array) -> Array:
    """The sum along the last axis without each item. Subtracting from the total could cancel."""
    sums = np.zeros_like(values)
    sums[..., 1:] = np.cumsum(values[..., :-1], axis=-1)
    sums[..., :-1] += np.cumsum(values[..., :0:-1], axis=-1)[..., ::-1]
    return sums


def shared_losses(funds: Array, excess: Array, members: tuple[str, ...]) -> Array:
    """Each defaulter's expected excess loss goes to the others in proportion to their funds (111)."""
    survivors = of_the_others(funds)
    for *house, member in np.argwhere((survivors <= 0) & (excess > 0))[:1]:
        where = f" at the house of class {house[0] + 1}" if house and len(funds) > 1 else ""
        raise ModelError(
            f"If {members[member]} defaults, no survivor has any default fund{where} to share the loss by."
        )
    return funds * of_the_others(excess / np.where(survivors > 0, survivors, 1.0))


@dataclass(frozen=True, eq=False)
class Houses:
    """The normal value of each member's (columns) portfolio at each house (rows)."""

    mean: Array
    sd: Array
    discount: float
    members: tuple[str, ...]

    @classmethod
    def of(cls, market: Market, netted: bool) -> "Houses":
        positions = market.positions
        net = positions.sum(axis=2)
        # 0.1 + 0.2 - 0.3 is a flat book, and must not look like a tiny position.
        for asset, member in np.argwhere(
            (net != 0) & (np.abs(net) < _WORTH_A_LOOK * (np.abs(net).max() + 1))
        ):
            if abs(net[asset, member]) <= _ROUNDING * np.abs(positions[asset, member]).sum():
                net[asset, member] = 0.0
        net = np.broadcast_to(net, (len(market.mean), net.shape[1]))
        if netted:
            mean = (market.mean @ net)[None, :]
            sd = netted_sd(net, market.covariance)[None, :]
        else:
            mean = market.mean[:, None] * net
            sd = np.sqrt(np.diag(market.covariance))[:, None] * np.abs(net)
        return cls(mean, sd, market.discount, market.members)

    @cached_property
    def exposure(self) -> Array:
        """The fund at a ratio of 1 (109, 117)."""
        return self.discount * positive_part(self.mean, self.sd)

    def excess(self, funds: Array) -> Array:
        """The discounted loss beyond each member's own fund, should it default (110)."""
        return self.discount * positive_part(self.mean - funds, self.sd)

    def expected_loss(self, pd: Array, ratio: Real) -> Array:
        funds = ratio * self.exposure
        return shared_losses(funds, pd * self.excess(funds), self.members).sum(axis=0)

    def cover_one_ratio(self) -> float:
        """The least common ratio at which the others' funds cover any one member's excess (112)."""
        others = of_the_others(self.exposure)

        def holds(ratio: float) -> bool:
            return bool(np.all(ratio * others >= self.excess(ratio * self.exposure)))

        if holds(0.0):
            return 0.0
        low, high = 0.0, 1.0
        while not holds(high):
            low, high = high, 2 * high
            if high > 1e12:
                raise ModelError("No fund ratio lets the house withstand its largest member.")
        # Bisection, because the condition can hold with equality on a stretch.
        while high - low > _ROUNDING * high:
            middle = (low + high) / 2
            low, high = (low, middle) if holds(middle) else (middle, high)
        return high


def membership_charge(
    margin: Array,
    fund: Array,
    hazard: Array,
    horizon: float,
    rate: float,
    breach: Array,
    tail_index: Array,
    scale: Array,
) -> Array:
    """Arnsdorf's cost of membership (78). `scale` is the wrong-way factor * (1 + multi-default term)."""
    cover = margin + fund
    beyond_cover = (
        breach / (tail_index - 1) * (margin / np.where(cover > 0, cover, 1.0)) ** tail_index * cover
    )
    members = tuple(f"member {number}" for number in range(1, len(fund) + 1))
    return shared_losses(fund, scale * beyond_cover * hazard * decayed_time(rate, horizon), members)
