"""A borrower has one asset value, and a threshold for each PD among its loans.

So its loss has several levels.

Its rows stand together as a ladder, from the highest PD down: a row defaults only with all before it.
Most borrowers are a ladder of one row. Every array here has the rows along its last axis.
"""

from functools import cached_property

import numpy as np
from scipy.special import log_ndtr

from xlcredit.models.arrays import AnyArray, Indices
from xlcredit.models.normal import Array

_EMPTY_LEVEL = 1e-300  # of its row's PD: a level between two equal thresholds still has a logarithm


class Ladders:
    def __init__(self, rung: Indices) -> None:
        """`rung` is each row's place among its borrower's, from 0."""
        self.rung = rung
        self.are_flat = not rung.any()

    @cached_property
    def first(self) -> Indices:
        """Each borrower's first row."""
        return np.flatnonzero(self.rung == 0)

    @cached_property
    def owner(self) -> Indices:
        return np.cumsum(self.rung == 0) - 1

    @cached_property
    def height(self) -> Indices:
        """How many rows each row's borrower has."""
        return self.rung + 1 if self.are_flat else np.bincount(self.owner)[self.owner]

    @cached_property
    def later(self) -> Indices:
        """The rows that have one before them."""
        return np.flatnonzero(self.rung)

    @cached_property
    def by_rung(self) -> list[Indices]:
        """Every second row, then every third, and so on."""
        rows = self.later[np.argsort(self.rung[self.later], kind="stable")]
        return np.split(rows, np.flatnonzero(np.diff(self.rung[rows])) + 1) if len(rows) else []

    @cached_property
    def pairs(self) -> tuple[Indices, Indices]:
        """Every two rows of one borrower: the one with the higher PD, and the one with the lower."""
        before = self.rung[self.later]
        lower = np.repeat(self.later, before)
        return lower - 1 - (np.arange(len(lower)) - np.repeat(np.cumsum(before) - before, before)), lower

    def up_to(self, values: AnyArray, join: np.ufunc = np.add) -> AnyArray:
        """Summed over a row and those before it: all that is in default whenever it is."""
        result = values if self.are_flat else np.array(values)
        for rows in self.by_rung:
            result[..., rows] = join(result[..., rows], result[..., rows - 1])
        return result

    def from_here(self, values: AnyArray) -> AnyArray:
        """Summed over a row and those after it."""
        result = values if self.are_flat else np.array(values)
        for rows in reversed(self.by_rung):
            result[..., rows - 1] += result[..., rows]
        return result

    def totals(self, values: AnyArray, join: np.ufunc = np.add) -> AnyArray:
        """For each borrower."""
        return values if self.are_flat else join.reduceat(values, self.first, axis=-1)

    def whole(self, values: AnyArray, join: np.ufunc = np.add) -> AnyArray:
        """For each row, its borrower's total."""
        return values if self.are_flat else self.totals(values, join)[..., self.owner]

    def at_level(self, pd: Array) -> Array:
        """The probability that a row is its borrower's last in default."""
        result = pd if self.are_flat else np.array(pd)
        if not self.are_flat:
            result[..., self.later - 1] -= pd[..., self.later]
        return result


def log_between(upper: Array, lower: Array) -> Array:
    """log(N(upper) - N(lower)), from the nearer tail, where it keeps its digits."""
    is_high = upper + lower > 0
    outer, inner = log_ndtr(np.where(is_high, -lower, upper)), log_ndtr(np.where(is_high, -upper, lower))
    return outer + np.log(np.maximum(-np.expm1(inner - outer), _EMPTY_LEVEL))
