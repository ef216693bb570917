"""A table as it was read, and the user's answers to what its file leaves open."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.errors import shown
from xlcredit.cells.text import column_key
from xlcredit.files import Remedy, UserError
from xlcredit.xlsx.addresses import column_letters

ColumnCells = NDArray[Any]
"""Floats with NaN for an empty cell or, where there is anything else, objects with None for one."""

Mask = NDArray[np.bool_]

T = TypeVar("T")
_NOTHING = re.compile("(?!)")
_ROWS_NAMED = 10


@dataclass(frozen=True)
class Vocabulary:
    """What the reader's caller expects of headers."""

    usual: re.Pattern[str] = _NOTHING  # helps to find the header row
    shares: re.Pattern[str] = _NOTHING  # columns whose values lie between 0 and 1


@dataclass(frozen=True)
class Reading:
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    percent: Sequence[str] = ()
    fraction: Sequence[str] = ()
    note: Callable[[str], None] = lambda message: None
    totals: Literal["find", "keep", "drop"] = "find"  # "drop" leaves out the doubtful ones too
    vocabulary: Vocabulary = Vocabulary()

    def check_columns(self, tables: Sequence["Table"]) -> None:
        """A misspelt column in a flag must not pass as an answer."""
        for name in (*self.percent, *self.fraction):
            if not any(table.named(name) for table in tables):
                headers = ", ".join(header for table in tables for header in table.headers)
                raise UserError(f"There is no column {shown(name)}. Columns: {headers or 'none'}.")


@dataclass(frozen=True)
class Doubt:
    message: str
    blocks: bool  # False where the values fail a function's own check anyway
    few_rows: bool = False  # so few values raise it that they are more likely slips
    remedies: Sequence[Remedy] = ()


@dataclass(frozen=True)
class Used:
    """The columns that the reader's caller will use. Totals are looked for in these alone."""

    amounts: Sequence[int] = ()
    name: int | None = None
    figures: Sequence[int] = ()  # of which a plain row has at least one
    labels: Sequence[int] = ()
    shares: Sequence[int] = ()  # between 0 and 1, whatever their headers say
    number: int | None = None  # which a plain row has, and a total lacks


class Total(NamedTuple):
    line: int
    label: str
    amount: float  # NaN where it has none
    is_presumed: bool  # it has no name, but is no sum either

    def __str__(self) -> str:
        return f"{self.line} ({self.label})" if self.label else str(self.line)


@dataclass(frozen=True)
class Values:
    """A column, and what its cells showed beside their values."""

    column: ColumnCells
    in_percent: Mask | None = None  # cells with their own percent sign, or shown with one
    indent: NDArray[np.intp] | None = None
    currency: NDArray[np.object_] | None = None  # of the cells that wear one, and else ""
    doubt: Doubt | None = None
    typed: Callable[[], np.ndarray] | None = None  # the cells before any text was read as a number

    def only(self, rows: np.ndarray) -> "Values":
        """`rows` is a mask, or the places of the rows to take."""
        marks: list[Any] = [
            None if mark is None else mark[rows] for mark in (self.in_percent, self.indent, self.currency)
        ]
        typed = self.typed
        return Values(
            self.column[rows], marks[0], marks[1], marks[2], self.doubt, typed and (lambda: typed()[rows])
        )

    @property
    def labels(self) -> ColumnCells:
        """The cells as names: 12E3 is not 12000, and 00123 keeps its zeros."""
        numbers = numbers_in(self.column)
        is_number = ~np.isnan(numbers)
        if self.typed is None or not is_number.any():
            return self.column
        typed = self.typed()[is_number].tolist()
        # A program that had to leave some cells empty writes 7.0 for 7.
        ending = "" if (numbers[is_number] % 1).any() else ".0"
        labels = np.where(is_empty(self.column), np.array(None), self.column.astype(object))
        labels[is_number] = [
            cell.strip().removesuffix(ending) if type(cell) is str else float(cell) for cell in typed
        ]
        return labels


class Lazy(Sequence[T]):
    """Each item is made when it is first asked for. Most columns of a wide file never are."""

    def __init__(self, length: int, make: Callable[[int], T]) -> None:
        self._length, self._item = length, cache(make)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._item(range(self._length)[index])


@dataclass(frozen=True)
class Table:
    name: str
    headers: tuple[str, ...]
    values: Sequence[Values]
    lines: Any  # each row's number in the file
    header_parts: tuple[tuple[str, ...], ...] = ()  # of a header of two rows: the lower, then the upper
    totals: Sequence[Total] = ()  # the rows of the file that were left out as such
    units: tuple[str, ...] = ()  # of a row below the header, such as "EUR m"
    some_rows: "Table | None" = None  # of a long table: its top, and rows from all over it
    hidden_lines: Sequence[int] = ()  # of its sheet

    @property
    def columns(self) -> Sequence[ColumnCells]:
        return Lazy(len(self.headers), lambda index: self.values[index].column)

    @property
    def sample(self) -> "Table":
        return self.some_rows or self

    def spellings(self) -> tuple[tuple[str, ...], ...]:
        """The headers, then their parts, by which a column may be named too."""
        return (self.headers, *self.header_parts)

    def named(self, name: str) -> list[int]:
        """The columns that a user's flag may mean. Failing a header, it may be a column's letter."""
        for headers in self.spellings():
            for key in (str, column_key):
                if found := [i for i, header in enumerate(headers) if key(header) == key(name)]:
                    return found
        return [i for i in range(len(self.headers)) if column_letters(i + 1) == name.upper()]


def numbers_in(column: ColumnCells) -> NDArray[np.float64]:
    """NaN wherever a cell is not a number."""
    if column.dtype != object:
        return column
    return np.array([cell if type(cell) is float else np.nan for cell in column.tolist()])


def is_empty(column: ColumnCells) -> Mask:
    return np.equal(column, None) if column.dtype == object else np.isnan(column)  # type: ignore[call-overload]


def name_rows(lines: Sequence[object] | np.ndarray) -> str:
    """As in "rows 3, 5 and 9"."""
    named = [str(line) for line in lines[:_ROWS_NAMED]]
    if len(lines) > _ROWS_NAMED:
        named.append(f"{len(lines) - _ROWS_NAMED:,} more")
    return f"row {named[0]}" if len(named) == 1 else f"rows {', '.join(named[:-1])} and {named[-1]}"


def listed(table: Table) -> str:
    named = (f"{header} ({column_letters(i)})" for i, header in enumerate(table.headers, 1) if header)
    return f"Columns, by name or letter: {', '.join(named)}."


def name_of(table: Table, index: int) -> str:
    """What a flag calls the column: its header, or its letter where that header is not its alone."""
    header = table.headers[index]
    return header if header and table.named(header) == [index] else column_letters(index + 1)
