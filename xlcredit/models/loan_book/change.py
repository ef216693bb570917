"""Two positions of one book: which loans and borrowers are the same, and what became of the others."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import NONE
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

UNCHANGED = 1e-12  # relative: equal sums may differ by rounding


@dataclass(frozen=True, eq=False)
class Change:
    before: Position
    now: Position
    who_before: Indices  # each loan's borrower, in one numbering for both dates
    who_now: Indices
    earlier_loan: Indices  # for each of today's loans: its row at the earlier date, or NONE
    written_off: np.ndarray  # which of the earlier loans that are gone
    years: float  # between the two dates

    @cached_property
    def count(self) -> int:
        return int(max(self.who_before.max(), self.who_now.max())) + 1

    @cached_property
    def names(self) -> np.ndarray:
        names = np.empty(self.count, dtype=object)
        names[self.who_before], names[self.who_now] = self.before.borrower.texts, self.now.borrower.texts
        return names

    @cached_property
    def is_known(self) -> np.ndarray:
        """Of today's loans."""
        return self.earlier_loan != NONE

    @cached_property
    def is_gone(self) -> np.ndarray:
        """Of the earlier loans."""
        return ~np.isin(np.arange(len(self.before.ead)), self.earlier_loan)

    def then_and_now(self, before: Array, now: Array) -> Array:
        """Two rows of totals by borrower."""
        pairs = (self.who_before, before), (self.who_now, now)
        return np.array([np.bincount(who, amounts, self.count) for who, amounts in pairs], dtype=float)

    @cached_property
    def lent(self) -> Array:
        return self.then_and_now(self.before.ead, self.now.ead)

    @cached_property
    def in_default(self) -> np.ndarray:
        """By borrower, then and now. One whose loan was written off has defaulted too."""
        amounts = (np.where(position.pd == 1, position.ead, 0.0) for position in (self.before, self.now))
        then, now = self.then_and_now(*amounts) > 0
        return np.array([then, now | (np.bincount(self.who_before, self.written_off, self.count) > 0)])


def changes(totals: Array) -> Array:
    """From each row of figures to the next. Rounding is no change."""
    steps = np.diff(totals, axis=0)
    return np.where(np.abs(steps) <= UNCHANGED * np.abs(totals).max(axis=0), 0.0, steps)
