"""A term structure whose forward rate is constant between knots. It discounts, or it gives survival."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from xlcredit.models.normal import Array, Real


@dataclass(frozen=True, eq=False)
class RateCurve:
    starts: Array  # rising, from 0
    forwards: Array  # each holds from its start to the next, and the last one for ever

    @classmethod
    def flat(cls, rate: Real) -> Self:
        """An array of rates stands for as many flat curves, and broadcasts against the times."""
        return cls(np.zeros(1), np.array([rate]))

    @classmethod
    def of_zero_rates(cls, times: Array, rates: Array) -> Self:
        """`times` are above 0 and rising. Log discount factors are linear between them."""
        knots = np.append(0.0, times)
        return cls(knots[:-1], np.diff(rates * times, prepend=0.0) / np.diff(knots))

    def forward(self, t: Real) -> Real:
        """The rate just after `t`."""
        return self.forwards[self._piece(t)]

    def factor(self, t: Real) -> Real:
        """The value today of 1 paid at `t`."""
        if len(self.starts) == 1:
            return np.exp(-self.forwards[0] * t)
        piece = self._piece(t)
        up_to_start = np.append(0.0, np.cumsum(self.forwards[:-1] * np.diff(self.starts)))
        return np.exp(-up_to_start[piece] - self.forwards[piece] * (t - self.starts[piece]))

    def _piece(self, t: Real) -> Real:
        return 0 if len(self.starts) == 1 else np.searchsorted(self.starts[1:], t, side="right")
