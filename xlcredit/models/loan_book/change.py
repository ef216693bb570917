"""Two positions of one book: which loans and borrowers are the same, and what became of the others."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import NONE
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

UNCHANGED = 1e-12  # relative: equal sums may differ by rounding


class Flow(NamedTuple):
    """An amount between the two dates, such as what was written off."""

    by_earlier_loan: Array
    of_others: float = 0.0  # loans that the last report did not hold
    is_in_doubt: bool = False  # its column may be a running total
    is_running: bool = False  # and was taken as one

    @property
    def total(self) -> float:
        return float(self.by_earlier_loan.sum() + self.of_others)


@dataclass(frozen=True, eq=False)
class Change:
    before: Position
    now: Position
    who_before: Indices  # each loan's borrower, in one numbering for both dates
    who_now: Indices
    earlier_loan: Indices  # for each of today's loans: its row at the earlier date, or NONE
    is_closed: np.ndarray  # of the earlier loans: the file lists it as repaid or written off
    written_off: Flow
    recovered: Flow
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

    def today(self, values: np.ndarray, if_gone: float = 0.0) -> np.ndarray:
        """Beside each earlier loan."""
        found = np.full(len(self.before.ead), if_gone, dtype=values.dtype)
        found[self.earlier_loan[self.is_known]] = values[self.is_known]
        return found

    @cached_property
    def is_lost(self) -> np.ndarray:
        """Of the earlier loans: a write-off has ended it."""
        return (self.written_off.by_earlier_loan > 0) & (self.today(self.now.ead) == 0)

    @cached_property
    def has_vanished(self) -> np.ndarray:
        """Of the earlier loans: it was in default, and the file does not say what became of it."""
        return self.is_gone & (self.before.pd == 1) & (self.before.ead > 0) & ~self.is_closed & ~self.is_lost

    @cached_property
    def has_defaulted(self) -> np.ndarray:
        """Of the earlier loans, since then."""
        return (self.before.pd < 1) & (self.is_lost | (self.today(self.now.pd) == 1))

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
        return np.array([then, now | (np.bincount(self.who_before, self.is_lost, self.count) > 0)])


def changes(totals: Array) -> Array:
    """From each row of figures to the next. Rounding is no change."""
    steps = np.diff(totals, axis=0)
    return np.where(np.abs(steps) <= UNCHANGED * np.abs(totals).max(axis=0), 0.0, steps)
