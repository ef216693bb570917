"""The loans on their way from the file to the book. Every array has one item per row of the table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from xlcredit.book.findings import LOANS_NAMED, Adjustment, Finding, LeftOut, some_of
from xlcredit.book.joining.joins import Joined
from xlcredit.book.matching.content import no_values_among
from xlcredit.book.matching.evidence import CHOSEN
from xlcredit.book.matching.weighing import Matching
from xlcredit.book.rating_scale import RatingScale
from xlcredit.cells.arguments import Span
from xlcredit.cells.errors import CellError, shown
from xlcredit.cells.grid import Numbers
from xlcredit.cells.lists import distinct
from xlcredit.cells.text import label_text
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.models.loan_book.settings import Settings
from xlcredit.tables.table import ColumnCells, Lazy, Mask, Table, is_empty, name_of, numbers_in

_LONGEST_TEXT = 32_767  # of a cell


class Money(NamedTuple):
    """What one of the book's amounts stands for."""

    currency: str = ""
    unit: float = 1.0


class FileColumn(NamedTuple):
    header: str
    name: str  # as a flag calls it

    @property
    def facts(self) -> dict[str, str]:
        """For a finding's sentence."""
        return {"column": shown(self.header), "name": shown(self.name)}


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    table: Table
    matching: Matching
    joined: "Joined | None" = None  # the other tables

    @cached_property
    def columns(self) -> Sequence[ColumnCells]:
        """With marks such as #N/A N/A as empty cells."""
        return Lazy(len(self.table.headers), lambda index: _without_marks(self.table.columns[index]))

    @cached_property
    def texts(self) -> Sequence[np.ndarray]:
        """Each cell as it was typed, or None."""

        def texts(index: int) -> np.ndarray:
            labels = self.table.values[index].labels
            return _texts(
                self.columns[index] if labels is self.table.columns[index] else _without_marks(labels)
            )

        return Lazy(len(self.table.headers), texts)


@dataclass(frozen=True, eq=False)
class Draft:
    source: Source
    found: Mapping[str, int]  # each field's column
    for_all: Mapping[str, Any]  # the fields that have one value for all loans
    kept: Mask
    values: Mapping[str, np.ndarray]  # by field, as far as they are read. NaN or None where a cell is empty
    faults: Mapping[int, tuple[tuple[str, str], ...]] = field(
        default_factory=dict
    )  # by row: a field, and why
    served: Mapping[int, str] = field(default_factory=dict)  # what a column did beside being a field
    settings: Mapping[str, Any] = field(default_factory=dict)  # that were typed, or follow from the file
    in_shares: frozenset[str] = frozenset()  # the fields that could be amounts, and are shares here
    scale: RatingScale | None = None
    as_of: float | None = None
    earlier_dates: Sequence[float] = ()  # at which the file has the loans too
    of_the_date: Mask | bool = True
    breakdowns: Sequence[str] = ()  # the headers that overrides and limits speak of
    money: Money = Money()
    rates: Mapping[str, float] = field(default_factory=dict)  # what each currency is worth in the book's
    default_days: float = Settings.default_days
    defaulted: Mask | bool = False
    ratings: np.ndarray | None = None  # where several agencies' columns make one
    factor: np.ndarray | float = 1.0  # from the money of each row's exposure to the book's
    repeat_of: np.ndarray | None = (
        None  # of a row that is left out as a repeat: its loan's first row. Or else -1
    )

    @property
    def table(self) -> Table:
        return self.source.table

    @property
    def ead(self) -> Numbers:
        return self.values["ead"]

    @property
    def has_collateral(self) -> bool:
        return "collateral" in self.found or bool(self.source.joined and self.source.joined.items)

    def is_chosen(self, name: str) -> bool:
        claim = self.source.matching.claim(name)
        return name in self.for_all or (claim is not None and claim.points == CHOSEN)

    def header(self, name: str) -> str:
        return self.table.headers[self.found[name]]

    def file_column(self, column: str | int) -> "FileColumn":
        index = self.found[column] if isinstance(column, str) else column
        return FileColumn(self.table.headers[index], name_of(self.table, index))

    def about(self, column: str | int) -> dict[str, str]:
        return self.file_column(column).facts

    def flag_for(self, column: str | int) -> str:
        return name_of(self.table, self.found[column] if isinstance(column, str) else column)

    def cells(self, name: str) -> ColumnCells:
        return (
            self.source.columns[self.found[name]] if name in self.found else np.full(len(self.kept), np.nan)
        )

    def empty(self, name: str) -> Mask:
        return is_empty(self.cells(name))

    def each_cell(self, column: str | int, read: Callable[[str], Any], dtype: type = object) -> np.ndarray:
        """`read` of a column's cells as text, with "" for an empty one. Each distinct text is read once."""
        if isinstance(column, str) and column not in self.found:
            return np.full(len(self.kept), read(""), dtype=dtype)
        cells = self.source.columns[self.found[column] if isinstance(column, str) else column]
        return _each_cell(cells, read, dtype)

    def texts(self, column: str | int) -> np.ndarray:
        if column == "rating" and self.ratings is not None:
            return self.ratings.copy()
        if isinstance(column, str) and column not in self.found:
            return np.full(len(self.kept), None)
        return self.source.texts[self.found[column] if isinstance(column, str) else column].copy()

    def numbers(self, name: str, span: Span | None = None) -> tuple[Numbers, dict[int, str]]:
        """NaN where a cell is empty or bad, and by row what is wrong with the bad ones."""
        if name not in self.found:
            return np.full(len(self.kept), self.for_all.get(name, np.nan)), {}
        span, cells = span or FIELDS[name].holds.span or Span(), self.cells(name)
        values = self.values.get(name, numbers_in(cells))
        bad = ~span.holds(values) & ~is_empty(cells) & self.kept
        faults = {row: _fault(cells[row], values[row], span) for row in np.flatnonzero(bad).tolist()}
        return np.where(bad, np.nan, values), faults

    def options(self, name: str) -> tuple[np.ndarray, dict[int, str]]:
        """The same for a field of a few words, with None in place of NaN."""
        kind = FIELDS[name].holds
        if name not in self.found:
            return np.full(len(self.kept), self.for_all.get(name), dtype=object), {}
        values, cells = self.each_cell(name, lambda text: kind.read(text) if text else None), self.cells(name)
        bad = np.flatnonzero(~values.astype(bool) & ~is_empty(cells) & self.kept).tolist()
        return values, {
            row: f"{shown(_as_text(cells[row]))} is none of {', '.join(kind.options)}." for row in bad
        }

    def with_values(self, **values: np.ndarray) -> "Draft":
        return replace(self, values={**self.values, **values})

    def implying(self, setting: str, is_so: bool | str) -> "Draft":
        """What was typed on the last report stands."""
        return replace(self, settings={setting: is_so, **self.settings})

    def with_faults(self, name: str, faults: Mapping[int, str]) -> "Draft":
        added = {row: (*self.faults.get(row, ()), (name, fault)) for row, fault in faults.items()}
        return replace(self, faults={**self.faults, **added})

    def needing(self, name: str, rows: Mask, hint: str = "") -> "Draft":
        lacking = (
            np.flatnonzero(rows & self.kept & self.empty(name)).tolist() if name not in self.for_all else []
        )
        return self.with_faults(name, dict.fromkeys(lacking, f"the cell is empty.{hint}"))

    def unreadable(self, name: str, faults: Mapping[int, str], instead: str) -> list[Finding]:
        """For a column that need not stop the report: its bad cells count as empty."""
        if not faults:
            return []
        rows = np.isin(np.arange(len(self.kept)), list(faults))
        cells = [
            cell.code if isinstance(cell, CellError) else cell for cell in self.cells(name)[rows].tolist()
        ]
        facts = {"values": some_of(cells), "what": FIELDS[name].in_short, "instead": instead}
        return [self.finding("unreadable_cells", rows, **self.about(name), **facts)]

    def without_field(self, *names: str) -> "Draft":
        found, values = (
            {key: own[key] for key in own if key not in names} for own in (self.found, self.values)
        )
        return replace(self, found=found, values=values)  # type: ignore[arg-type]

    def using(self, index: int, purpose: str) -> "Draft":
        return replace(self, served={**self.served, index: purpose})

    def finding(self, kind: str, rows: Mask | None = None, /, *remedies: Remedy, **facts: Any) -> Finding:
        """About these rows, or the whole book. Their exposure is at stake, unless `amount` is given."""
        amount = facts.pop("amount", np.nansum(self.ead[self.kept if rows is None else rows]))
        if rows is None:
            return Finding(kind, facts, (), float(amount), remedies)
        numbers = self.texts("loan_id")[rows][:LOANS_NAMED].tolist()
        return Finding(kind, facts, self.table.lines[rows].tolist(), float(amount), remedies, numbers=numbers)

    def without(self, rows: Mask, label: str, finding: Finding, reasons: Sequence[str] = ()) -> "Outcome":
        """Leaves kept rows out, and accounts for them. With `reasons`, the sheet Left out lists each."""
        listed = []
        if len(reasons):
            named = next((name for name in ("borrower", "borrower_id") if name in self.found), "loan_id")
            columns = (
                self.table.lines[rows].tolist(),
                self.texts(named)[rows],
                self.ead[rows].tolist(),
                reasons,
            )
            listed = list(map(LeftOut, *columns))
        change = Adjustment(label, -int(rows.sum()), -float(np.nansum(self.ead[rows])))
        return replace(self, kept=self.kept & ~rows), [replace(finding, change=change, left_out=listed)]


Outcome = tuple[Draft, list[Finding]]


def _each_cell(cells: ColumnCells, read: Callable[[str], Any], dtype: type = object) -> np.ndarray:
    written, which = distinct(cells) if cells.dtype == object else np.unique(cells, return_inverse=True)
    return np.array(
        [read(_as_text(cell)) for cell in np.asarray(written, cells.dtype).tolist()], dtype=dtype
    )[which]


def _texts(cells: ColumnCells) -> np.ndarray:
    items: list[Any] = cells.tolist() if cells.dtype == object else []
    if set(map(type, items)) == {str} and max(map(len, items)) <= _LONGEST_TEXT:
        return cells
    return _each_cell(cells, lambda text: text or None)


def _without_marks(column: ColumnCells) -> ColumnCells:
    marks = no_values_among(set(column.tolist())) if column.dtype == object else None
    if not marks:
        return column
    cells = [None if cell in marks else cell for cell in column.tolist()]
    return np.array(cells, dtype=float if set(map(type, cells)) <= {float, type(None)} else object)


def _as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell[:_LONGEST_TEXT]
    return cell.code if isinstance(cell, CellError) else label_text(cell)


def _fault(cell: object, value: float, span: Span) -> str:
    if np.isnan(value):
        return f"{cell.code if isinstance(cell, CellError) else shown(cell)} is not a number."
    return span.complaint(float(value))
