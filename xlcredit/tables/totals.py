"""Totals and subtotals among the rows: named or not, above or below their group, and nested.

A total is the sum of the plain rows next to it. Since a plain row can be that by chance, it must show
further signs, and the fewer it shows, the more of the table must fall into such groups.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from xlcredit.cells.text import is_total_label
from xlcredit.tables.table import Column
from xlcredit.tables.total_signs import LIKELY, SURE, Mask, Rows, Signs, rounding

_ROUGHLY = 1.1e-3  # a first sieve, wider than any rounding that is allowed later
_FIRST_WINDOW = 64
_MOST_REJECTED = 200  # chance sums in one search: round amounts can give very many


@dataclass(frozen=True)
class Totals:
    sure: list[int]
    doubtful: list[int]


@dataclass
class _Groups:
    """The totals found in one column of amounts."""

    covered: Mask  # the rows that belong to a group, or hold no amount
    signs: dict[int, int] = field(default_factory=dict)  # by the row of each total
    sizes: list[int] = field(default_factory=list)

    def add(self, row: int, parts: Rows, signs: int) -> None:
        self.signs[row] = signs
        self.sizes.append(len(parts))
        self.covered[parts] = self.covered[row] = True

    def is_a_pattern(self) -> bool:
        """One group of two, such as 100, 200 and 300, is none."""
        several = [size for size in self.sizes if size > 1]
        return bool(self.covered.all()) and sum(several) > 2 and len(several) >= len(self.sizes) / 2

    def weight(self) -> int:
        return sum(max(signs, 0) + 1 for signs in self.signs.values())


class _Walk:
    """Goes through the rows in one direction, and finds totals that come after their parts."""

    def __init__(self, signs: Signs, summed: int, groups: _Groups, upwards: bool, needed: int) -> None:
        self.signs, self.summed, self.groups, self.needed = signs, summed, groups, needed
        amounts = signs.numeric[summed]
        has_amount = ~np.isnan(amounts)
        has_amount[list(groups.signs)] = False
        self.rows = np.flatnonzero(has_amount)[:: -1 if upwards else 1]
        self.amounts = amounts[self.rows]
        self.running = np.append(0.0, np.cumsum(self.amounts))  # before each position, with the totals
        self.largest = np.abs(self.amounts).max(initial=0.0)
        self.marked = np.append(np.flatnonzero(signs.marked[self.rows]), len(self.rows) - 1)
        self.plain = np.ones(len(self.rows), dtype=bool)
        self.sums = np.zeros(len(self.rows) + 1)  # before each position, without the totals
        self.summed_to = 0
        # Where a group may begin: at either end of a grand total, after a heading, and after a total.
        self.begins = np.append(True, np.abs(np.diff(self.rows)) > 1)
        self.rejected = 0

    def run(self) -> None:
        if len(self.rows) < 2:
            return
        position = 0
        if self.amounts[0] > 0 and self.amounts[0] >= (1 - _ROUGHLY) * self.largest:
            self.begins[1] = True
        while position < len(self.rows):
            found = next((p for p in self._candidates(position) if self._accepts(p)), None)
            if found is None:
                return
            position = found + 1

    def _candidates(self, start: int) -> Iterator[int]:
        """From `start` on: itself, as the total of a higher level; marked rows; and sums of all since."""
        if start:
            yield start
        origins = [start, 1] if start == 0 and self.begins[1] else [start]
        first, window = start + 1, _FIRST_WINDOW
        while first < len(self.rows):
            last = min(first + window, len(self.rows))
            amounts = self.amounts[first:last]
            chosen = np.zeros(last - first, dtype=bool)
            for origin in origins if self.rejected < _MOST_REJECTED else ():
                gap = self.running[first:last] - self.running[origin] - amounts
                chosen |= np.abs(gap) <= _ROUGHLY * np.abs(amounts)
            low, high = np.searchsorted(self.marked, [first, last])
            chosen[self.marked[low:high] - first] = True
            yield from (first + np.flatnonzero(chosen)).tolist()
            first, window = last, 2 * window

    def _accepts(self, position: int) -> bool:
        row, amount = int(self.rows[position]), self.amounts[position]
        for start in self._starts(position):
            parts = self.rows[start:position][self.plain[start:position]]
            gap = abs(self.sums[position] - self.sums[start] - amount)
            allowed = _ROUGHLY * abs(amount) if row in self.signs.labels else rounding(amount, len(parts))
            if not len(parts) or gap > allowed:
                continue
            signs = self.signs.count(row, parts, self.summed, bool(self.begins[start]))
            if signs >= self.needed and (self.begins[start] or signs >= SURE):
                self.groups.add(row, parts, signs)
                self.plain[position] = False
                self.begins[position + 1 : position + 2] = True
                return True
            self.rejected += not self.signs.marked[row]
        return False

    def _starts(self, position: int) -> list[int]:
        """Where runs begin that end before `position` and add up to about its amount."""
        done = self.summed_to
        if position > done:
            added = np.cumsum(self.amounts[done:position] * self.plain[done:position])
            self.sums[done + 1 : position + 1] = self.sums[done] + added
            self.summed_to = position
        amount = self.amounts[position]
        if amount == 0:
            return []
        target, slack = self.sums[position] - amount, _ROUGHLY * abs(amount)
        low, high = np.searchsorted(self.sums[:position], [target - slack, target + slack])
        # A negative amount upsets the order of the sums, so the latest beginnings are tried as well.
        recent = max(position - _FIRST_WINDOW, 0)
        near = {0, *range(low, high), *(recent + np.flatnonzero(self.begins[recent:position])[-2:]).tolist()}
        fitting = [start for start in near if abs(self.sums[start] - target) <= slack]
        return sorted(fitting, key=lambda start: (not self.begins[start], abs(self.sums[start] - target)))[:3]


def _groups(signs: Signs, summed: int, needed: int) -> _Groups:
    """Subtotals may stand on one side of their rows, and the grand total on the other."""
    tries = []
    for upwards in (False, True):
        groups = _Groups(np.isnan(signs.numeric[summed]) | (signs.numeric[summed] == 0))
        _Walk(signs, summed, groups, upwards, needed).run()
        if groups.signs:
            _Walk(signs, summed, groups, not upwards, needed).run()
        tries.append(groups)
    return max(tries, key=_Groups.weight)


def _totals_of(signs: Signs, summed: int) -> Totals:
    likely = _groups(signs, summed, LIKELY)
    if not likely.covered.all():
        # With the bare sums too, do all rows fall into groups?
        bare = _groups(signs, summed, 0)
        if bare.is_a_pattern() and bare.signs.keys() >= likely.signs.keys():
            if likely.signs:
                return Totals(list(bare.signs), [])
            if sum(size > 1 for size in bare.sizes) > 1 or min(bare.signs.values()) > 0:
                return Totals([], list(bare.signs))
    if likely.is_a_pattern():
        return Totals(list(likely.signs), [])
    sure = [row for row, count in likely.signs.items() if count >= SURE]
    return Totals(sure, [row for row, count in likely.signs.items() if count < SURE])


def find_totals(columns: Sequence[Column], indents: Sequence[Rows]) -> Totals:
    signs = Signs(columns, indents)
    # Shares such as 0.01, 0.02 and 0.03 add up by chance, and nobody totals them.
    amounts = [i for i, values in signs.numeric.items() if (np.abs(values) > 1).any()] or list(signs.numeric)
    with np.errstate(all="ignore"):
        found = [_totals_of(signs, summed) for summed in amounts]
    best = max(found, key=lambda totals: (len(totals.sure), len(totals.doubtful)), default=Totals([], []))
    sure, doubtful = set(best.sure), set(best.doubtful)
    for row, label in signs.labels.items():
        if not any(signs.numeric[i][row] != 0 and np.isfinite(signs.numeric[i][row]) for i in amounts):
            if row and is_total_label(label):
                sure.add(row)
        elif row not in sure and _looks_like_a_total(signs, row, amounts):
            doubtful.add(row)
    return Totals(sorted(sure), sorted(doubtful))


def _looks_like_a_total(signs: Signs, row: int, amounts: list[int]) -> bool:
    """It says Total, but is no sum: rows may have been filtered out. Or a borrower is called Total."""
    has_gap = any(empty[row] and empty.mean() < 0.5 for empty in signs.empty)
    is_largest = any(signs.numeric[i][row] == np.nanmax(signs.numeric[i]) for i in amounts[:1])
    label = signs.labels[row]
    if is_total_label(label):
        return has_gap or (is_largest and len(signs.marked) > 2)
    return any(np.isnan(values[row]) and np.isnan(values).mean() < 0.1 for values in signs.numeric.values())
