"""A bank's loans as columns, by the names of their fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.normal import Array

NONE = -1
NO_LABEL = "(none)"
CLOSED_AS = ("repaid", "written off")
NAMING = ("loan_id", "borrower_id", "borrower")
FLOWS = ("written_off", "recovered")
DAYS_A_YEAR = 365
Listing = dict[str, Any]
"""Columns of one length, by their ids. NaN is a figure that does not apply."""


class Line(Enum):
    """A row of a table that no label of the user's names."""

    OTHERS = auto()
    TOTAL = auto()
    BASE_CASE = auto()
    WEIGHTED = auto()
    PLAIN_YEARS = auto()
    ALL_IN_STAGE_2 = auto()
    GUARANTEED = auto()
    NOT_COVERED = auto()


class Standing(Enum):
    """Of a borrower, beside a book."""

    KNOWN = auto()
    NEW = auto()
    GONE = auto()
    STAYING = auto()


def members(kind: type[Enum]) -> np.ndarray:
    return np.array(list(kind), dtype=object)


def rows_of(listing: Listing, rows: Any) -> Listing:
    return {name: column[rows] for name, column in listing.items()}


class TypedName(NamedTuple):
    """A name that a user typed."""

    text: str
    key: str  # what all its spellings share


class Target(NamedTuple):
    """The loans that an override or a limit is for. Without a name: the book, or each label in turn."""

    column: TypedName
    name: TypedName | None = None

    def __str__(self) -> str:
        return f"{self.column.text} {self.name.text}" if self.name else self.column.text


@dataclass(frozen=True, eq=False)
class CodedLabels:
    """Names such as sectors. Two spellings of one name have one code."""

    codes: Indices  # of each loan: its place in `names`, or NONE
    names: np.ndarray
    keys: Sequence[str] = ()  # of each name: what all its spellings share. Only a user's labels have them

    @classmethod
    def of_bands(cls, values: Array, bands: type[Enum]) -> "CodedLabels":
        """Each band's value is its upper end, which belongs to it. One whose value is NaN takes the NaNs."""
        return cls(np.searchsorted([band.value for band in bands], values), members(bands))

    @property
    def texts(self) -> np.ndarray:
        """Of each loan, or None."""
        return np.append(self.names, np.array([None]))[self.codes]

    def filled(self) -> "CodedLabels":
        """The loans without a label get one of their own."""
        if not (self.codes == NONE).any():
            return self
        codes = np.where(self.codes == NONE, len(self.names), self.codes)
        return CodedLabels(codes, np.append(self.names, NO_LABEL), [*self.keys, NO_LABEL])

    def bears(self, label: TypedName) -> np.ndarray:
        """Whether each loan has this label."""
        return np.array([*(key == label.key for key in self.keys), False])[self.codes]

    def or_alone(self) -> Indices:
        """A number for each loan, from 0. One without a label has its own."""
        alone = len(self.names) + np.arange(len(self.codes))
        return np.unique(np.where(self.codes == NONE, alone, self.codes), return_inverse=True)[1]


def in_common(first: CodedLabels, second: CodedLabels) -> tuple[Indices, Indices]:
    """The codes of both in one numbering. A loan without a label keeps NONE.

    One list may have lost the leading zeros of its numbers, as a report before format 5 has.
    """
    old, new = (without_zeros(labels.keys) for labels in (first, second))
    if old is None or new is None:
        old, new = first.keys, second.keys
    numbers = {key: code for code, key in enumerate(old)}
    of_second = [numbers.setdefault(key, len(numbers)) for key in new]
    return first.codes, np.array([*of_second, NONE])[second.codes]


def without_zeros(keys: Sequence[str]) -> Sequence[str] | None:
    """None where that would make one of two."""
    if "\0" + "0" not in "\0".join(["", *keys]):
        return keys
    bare = [key.lstrip("0") or "0" if key.isdigit() else key for key in keys]
    return bare if len(set(bare)) == len(keys) else None


@dataclass(frozen=True, eq=False)
class Loans:
    """A field that the book lacks reads as empty. One of a few words is the number of that word."""

    numbers: Mapping[str, Array]
    labels: Mapping[str, CodedLabels] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.numbers["ead"])

    def __getitem__(self, name: str) -> Array:
        return self.numbers[name] if name in self.numbers else np.full(len(self), np.nan)

    def or_else(self, name: str, default: Any) -> Array:
        return np.where(np.isnan(self[name]), default, self[name])

    def label(self, name: str) -> CodedLabels:
        return self.labels.get(name) or CodedLabels(np.full(len(self), NONE), np.array([], dtype=object))

    def has(self, name: str) -> bool:
        if name in self.labels:
            return bool((self.labels[name].codes != NONE).any())
        return name in self.numbers and not np.isnan(self[name]).all()

    def changed(self, **numbers: Array) -> "Loans":
        return replace(self, numbers={**self.numbers, **numbers})

    def labelled(self, name: str, rows: np.ndarray, label: TypedName) -> "Loans":
        own = self.label(name)
        keys = list(own.keys)
        code = keys.index(label.key) if label.key in keys else len(keys)
        names = np.append(own.names, np.array([label.text] * (code == len(keys)), dtype=object))
        labels = CodedLabels(np.where(rows, code, own.codes), names, [*keys, label.key][: len(names)])
        return replace(self, labels={**self.labels, name: labels})

    def plus(self, numbers: Mapping[str, float], labels: Mapping[str, TypedName]) -> "Loans":
        """With one more loan."""
        longer = Loans(
            {name: np.append(self[name], numbers.get(name, np.nan)) for name in {**self.numbers, **numbers}},
            {name: replace(own, codes=np.append(own.codes, NONE)) for name, own in self.labels.items()},
        )
        for name, label in labels.items():
            longer = longer.labelled(name, np.arange(len(longer)) == len(self), label)
        return longer
