"""The columns by which another table's rows belong to loans, found from their values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from xlcredit.book.matching.content import no_values_among
from xlcredit.book.matching.weighing import Matching
from xlcredit.cells.errors import shown
from xlcredit.cells.text import column_key
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy, UserError
from xlcredit.functions.loan_book.blocks import labels_of
from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.loan_book.loans import NONE, CodedLabels, in_common
from xlcredit.tables.table import Table, name_of

_FITS = 0.5  # of the loans, or of the other table's keys, must be found
_AS_GOOD = 0.9  # a key that finds this share of what the best one does is its rival
_PAIRS_TRIED = 6  # for a key of two columns
_VARIOUS = 200  # values in a column's sample
_BOTH = " & "


class Side:
    """A table, with what its columns seem to be."""

    def __init__(
        self, name: str, table: Table, matching: Matching, known_labels: dict[int, CodedLabels] | None = None
    ) -> None:
        self.name, self.table, self.matching, self.known_labels = name, table, matching, known_labels or {}

    def labels(self, index: int) -> CodedLabels:
        if index not in self.known_labels:
            cells = self.table.values[index].labels.tolist()
            empty = no_values_among(set(cells))
            self.known_labels[index] = labels_of(
                [None if cell in empty else cell for cell in cells] if empty else cells
            )
        return self.known_labels[index]

    @cached_property
    def could_be_keys(self) -> list[int]:
        figures = {claim.column for claim in self.matching.taken if FIELDS[claim.field].holds.span}
        contents = enumerate(self.matching.contents)
        return [
            index
            for index, content in contents
            if index not in figures and content.counts and not content.has_fractions
        ]

    def field_of(self, index: int) -> str:
        return next((claim.field for claim in self.matching.taken if claim.column == index), "")


class ColumnPair(NamedTuple):
    of_loans: int
    of_other: int


@dataclass(frozen=True, eq=False)
class Key:
    pairs: tuple[ColumnPair, ...]
    of_loans: Indices  # each row's value, in one numbering for both tables, or NONE
    of_other: Indices

    @cached_property
    def _rows_in_other(self) -> Indices:
        """By value, and last for NONE."""
        count = max(self.of_loans.max(), self.of_other.max()) + 2
        return np.bincount(self.of_other[self.of_other != NONE], minlength=count)

    @cached_property
    def is_matched(self) -> np.ndarray:
        return self._rows_in_other[self.of_loans] > 0

    @cached_property
    def found(self) -> int:
        """How many values both tables have."""
        return int(np.count_nonzero(np.bincount(self.of_loans[self.is_matched])))

    @cached_property
    def shares(self) -> tuple[float, float]:
        """Of the loans, and of the other table's values."""
        return float(self.is_matched.mean()), self.found / max(int(np.count_nonzero(self._rows_in_other)), 1)

    @property
    def repeats_in_other(self) -> bool:
        return bool(self._rows_in_other.max() > 1)

    @property
    def repeats_in_loans(self) -> bool:
        return self.found < self.is_matched.sum()

    def joins_as(self, other: "Key") -> bool:
        """As a borrower's name and its number do."""
        if (self.is_matched != other.is_matched).any():
            return False
        mine, theirs = (np.append(key.of_loans[key.is_matched], key.of_other) for key in (self, other))
        return len(distinct_rows(mine, theirs)[1]) == len(np.unique(mine)) == len(np.unique(theirs))

    def text(self, loans: Side, other: Side) -> str:
        """As the flag --key takes it."""
        return _BOTH.join(f"{name_of(loans.table, a)}={name_of(other.table, b)}" for a, b in self.pairs)


def _key_of(loans: Side, other: Side, pairs: Sequence[ColumnPair]) -> Key:
    codes = [np.append(*in_common(loans.labels(a), other.labels(b))) for a, b in pairs]
    both = (
        codes[0]
        if len(codes) == 1
        else np.where(np.min(codes, axis=0) == NONE, NONE, distinct_rows(*codes)[0])
    )
    count = len(loans.table.lines)
    return Key(tuple(pairs), both[:count], both[count:])


def stated(loans: Side, other: Side, texts: Sequence[str]) -> tuple[Key, str] | None:
    """The last of these keys whose columns both tables have, and that finds a loan."""
    for text in reversed(texts):
        sides = [part.partition("=") for part in text.split(_BOTH)]
        columns = [
            (loans.table.named(first), other.table.named(second or first)) for first, _, second in sides
        ]
        if all(len(a) == len(b) == 1 for a, b in columns):
            key = _key_of(loans, other, [ColumnPair(a[0], b[0]) for a, b in columns])
            if key.found:
                return key, text
    return None


def found(loans: Side, other: Side, has_items: bool) -> Key | None:
    """A table that `has_items` may have any number of rows for a loan."""
    fitting = [
        key
        for pair in _worth_trying(loans, other)
        if max((key := _key_of(loans, other, [pair])).shares) >= _FITS
    ]
    # A currency or a state is in both tables too, but tells few rows apart.
    most = max((key.found for key in fitting), default=0)
    keys = [key for key in fitting if key.found >= _FITS * most]
    if not keys:
        return None
    best = max(sum(key.shares) for key in keys)
    keys = [key for key in keys if sum(key.shares) >= _AS_GOOD * best]
    most = max(key.found for key in keys)
    key = _one_of(loans, other, [key for key in keys if key.found >= _AS_GOOD * most])
    if key.repeats_in_other and key.repeats_in_loans:
        singles = sorted(fitting, key=lambda single: -single.found)[:_PAIRS_TRIED]
        return _of_two_columns(loans, other, singles, key, has_items) or key
    return key


def _worth_trying(loans: Side, other: Side) -> list[ColumnPair]:
    """The pairs of columns that have a value in common among a few of each one's."""

    def bare(cells: Sequence[str]) -> set[str]:
        return {key.lstrip("0") for key in cells}

    def some(side: Side, index: int) -> set[str]:
        return bare(labels_of(side.table.sample.values[index].labels.tolist()).keys)

    is_long = other.table.some_rows is not None or loans.table.some_rows is not None
    of_loans = {index: some(loans, index) for index in loans.could_be_keys}
    of_other = {index: some(other, index) for index in other.could_be_keys}

    def may_meet(a: int, b: int) -> bool:
        if not of_loans[a].isdisjoint(of_other[b]):
            return True
        # Samples of two long lists may miss each other.
        are_various = min(len(of_loans[a]), len(of_other[b])) > _VARIOUS or (
            len(of_loans[a]) > _VARIOUS and not other.table.some_rows
        )
        return is_long and are_various and not _shapes(of_loans[a]).isdisjoint(_shapes(of_other[b]))

    return [ColumnPair(a, b) for a, b in product(of_loans, of_other) if may_meet(a, b)]


def _shapes(keys: set[str]) -> set[tuple[bool, int]]:
    return {(key.isdigit(), len(key)) for key in keys}


def _one_of(loans: Side, other: Side, keys: Sequence[Key]) -> Key:
    def is_headed_alike(key: Key) -> bool:
        ((a, b),) = key.pairs
        if column_key(other.table.headers[b]) == "id":  # every table's own number, whatever it lists
            return False
        is_one_field = loans.field_of(a) == other.field_of(b) != ""
        return is_one_field or column_key(loans.table.headers[a]) == column_key(other.table.headers[b])

    alike = list(filter(is_headed_alike, keys))
    first, *rest = alike or keys
    rivals = [key for key in rest if not first.joins_as(key)]
    if rivals and not (first.repeats_in_other and first.repeats_in_loans):
        texts = [key.text(loans, other) for key in (first, *rivals)]
        raise UserError(
            f"{other.name} fits the loans by several keys: {', '.join(map(shown, texts))}. Choose with "
            "--key.",
            [Remedy(f"Join by {text}", "key", text) for text in texts],
        )
    return first


def _of_two_columns(
    loans: Side, other: Side, singles: Sequence[Key], alone: Key, has_items: bool
) -> Key | None:
    """Such as a branch, and a number within it. It must find about as many loans as one column does."""
    pairs = (first.pairs + second.pairs for first, second in combinations(singles, 2))
    keys = [
        _key_of(loans, other, two)
        for two in pairs
        if two[0].of_loans != two[1].of_loans and two[0].of_other != two[1].of_other
    ]
    keys = [key for key in keys if key.shares[1] >= _AS_GOOD * alone.shares[1] and key.found > alone.found]
    keys = [key for key in keys if not (has_items and key.repeats_in_loans)]
    return max(keys, key=lambda key: (not key.repeats_in_other, key.found), default=None)
