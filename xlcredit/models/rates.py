"""A term structure whose forward rate is constant between knots. It discounts, or it gives survival."""

from dataclasses import dataclass
from functools import cached_property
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
        knots, integrals = np.zeros((2, len(times) + 1))
        knots[1:], integrals[1:] = times, rates * times
        return cls(knots[:-1], (integrals[1:] - integrals[:-1]) / (times - knots[:-1]))

    @classmethod
    def of_steps(cls, ends: Array, forwards: Array) -> Self:
        """Each forward rate holds up to its end, and the last one beyond. Any order."""
        order = np.argsort(ends)
        return cls(np.append(0.0, ends[order][:-1]), forwards[order])

    def forward(self, t: Real) -> Real:
        """The rate just after `t`."""
        return self.forwards[self._piece(t)]

    def factor(self, t: Real) -> Real:
        """The value today of 1 paid at `t`."""
        if len(self.starts) == 1:
            return np.exp(-self.forwards[0] * t)
        piece = self._piece(t)
        return np.exp(self._intercepts[piece] - self.forwards[piece] * t)

    @cached_property
    def _intercepts(self) -> Array:
        """Where each straight piece of the log discount factor would meet time 0."""
        intercepts = np.zeros(len(self.starts))
        intercepts[1:] = ((self.forwards[1:] - self.forwards[:-1]) * self.starts[1:]).cumsum()
        return intercepts

    def _piece(self, t: Real) -> Real:
        return 0 if len(self.starts) == 1 else self.starts[1:].searchsorted(t, "right")
