"""The two legs of a credit swap. Single names, baskets and tranches differ only in what is outstanding."""

from dataclasses import dataclass

import numpy as np

from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve

CONVENTIONS = ("market", "end")
_LEAST_ANNUITY = 1e-6
_ROUNDING = 1e-9  # of a period: 0.1 * 30 years must not open a fourth one


def payment_times(maturity: float, frequency: float) -> Array:
    """Counted back from maturity, so that a broken period comes first."""
    count = max(int(np.ceil(maturity * frequency - _ROUNDING)), 1)
    return maturity - np.arange(count - 1, -1, -1) / frequency


@dataclass(frozen=True, eq=False)
class Swap:
    """`outstanding` is the expected share of notional left at each payment time, along its last axis."""

    times: Array
    discount: RateCurve
    convention: str

    def _discounted_losses(self, outstanding: Array) -> Array:
        paid_at = self.times
        if self.convention == "market":
            paid_at = self.times - np.diff(self.times, prepend=0.0) / 2
        return -np.diff(outstanding, prepend=1.0) * self.discount.factor(paid_at)

    def protection_leg(self, outstanding: Array) -> Real:
        return self._discounted_losses(outstanding).sum(axis=-1)

    def risky_annuity(self, outstanding: Array) -> Real:
        premium = outstanding * self.discount.factor(self.times)
        if self.convention == "market":
            premium = premium + self._discounted_losses(outstanding) / 2
        return premium @ np.diff(self.times, prepend=0.0)

    def par_spread(self, outstanding: Array, payout: Real = 1.0, paying: Array | None = None) -> Real:
        """Inao (2015), 50, where the convention is "end". `paying` is what pays premium, if that is less."""
        annuity = self.risky_annuity(outstanding if paying is None else paying)
        refuse(
            annuity < _LEAST_ANNUITY * self.times[0],
            "Default before the first payment is all but certain, so no running premium can pay for it.",
        )
        return np.maximum(payout * self.protection_leg(outstanding) / annuity, 0.0)
