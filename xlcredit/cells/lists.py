"""Lists as people select them: lined up, with titles, headers and empty rows left out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.arguments import Choice, Column, ColumnBlock, Labels
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import SHEET_ROWS, Cells
from xlcredit.cells.text import is_heading

Texts = NDArray[np.object_]
Given = Sequence[tuple[Column | Labels, Cells]]


@dataclass(frozen=True)
class Rows:
    """Which of the selected rows hold data."""

    selected: int
    kept: NDArray[np.intp] | None = None  # None when all do

    def __len__(self) -> int:
        return self.selected if self.kept is None else len(self.kept)

    def number(self, index: Any) -> int:
        """The user's row number of the data row `index`."""
        return int(index if self.kept is None else self.kept[index]) + 1

    def full(self, values: Any) -> NDArray[Any]:
        """One value per data row, where one may have stood for all."""
        is_full = isinstance(values, np.ndarray) and values.shape == (len(self),)
        return values if is_full else np.broadcast_to(values, len(self))

    def line_up(self, values: NDArray[np.float64]) -> NDArray[Any]:
        """One result per selected row, with empty text beside the rows that were left out."""
        if self.kept is None:
            return values
        lined_up = np.full((self.selected, *np.shape(values)[1:]), "", dtype=object)
        lined_up[self.kept] = values
        return lined_up


_ONE_ROW = Rows(1)


def read_lists(given: Given) -> tuple[dict[str, Any], Rows]:
    """The values of one group of lists. A single value stays an array of length 1."""
    blocks = {a.name: _one_by_one(a, cells) for a, cells in given if isinstance(a, ColumnBlock)}
    values, rows = _read_columns([one for pair in given for one in blocks.get(pair[0].name, [pair])])
    for name, columns in blocks.items():
        values[name] = np.column_stack([values.pop(column.name) for column, _ in columns])
    return values, rows


def _one_by_one(argument: ColumnBlock, cells: Cells) -> Given:
    width = cells.shape[1]
    if width > argument.widest:
        raise InputError(f"{argument.name} has {width:,} columns. The limit is {argument.widest:,}.")
    return [
        (replace(argument, name=f"{argument.name}, column {i + 1}"), cells.part(columns=[i]))
        for i in range(width)
    ]


def _read_columns(given: Given) -> tuple[dict[str, Any], Rows]:
    columns = [(argument, _as_column(argument, cells)) for argument, cells in given]
    lists = [(argument, cells) for argument, cells in columns if cells.size > 1]
    for argument, cells in lists[1:]:
        if cells.size != lists[0][1].size:
            raise InputError(
                f"{argument.name} has {cells.size:,} cells but {lists[0][0].name} has "
                f"{lists[0][1].size:,}. Select the same rows for both, or give one value for all."
            )
    rows = _data_rows(lists) if lists else _ONE_ROW
    values: dict[str, Any] = {}
    for argument, cells in columns:
        own_rows = rows if cells.size > 1 else _ONE_ROW
        if isinstance(argument, Labels):
            values[argument.name] = _labels(argument, cells, own_rows)
        else:
            values[argument.name] = _numbers(argument, cells, own_rows, lists)
    return values, rows


def _as_column(argument: Column | Labels, cells: Cells) -> Cells:
    cells.pass_on_errors(argument.name)
    if min(cells.shape) > 1:
        height, width = cells.shape
        raise InputError(f"{argument.name} is a block of {height} by {width}. Select one row or one column.")
    if cells.size > SHEET_ROWS:
        raise InputError(f"{argument.name} has {cells.size:,} items. The limit is {SHEET_ROWS:,}.", NUM)
    if cells.shape[1] > 1:
        cells = cells.transposed()
    if not argument.required and cells.is_empty:
        return cells.part(slice(1))
    return argument.with_notation_read(cells) if isinstance(argument, Column) else cells


def _data_rows(lists: Given) -> Rows:
    length = lists[0][1].size
    numeric = [(argument, cells) for argument, cells in lists if isinstance(argument, Column)]
    deciding = [cells for _, cells in numeric or lists]
    if all(cells.raw is None and not math.isnan(_greatest(cells.numbers)) for cells in deciding):
        return Rows(length)
    keep = np.ones(length, dtype=bool)
    # An empty cell of an optional list takes its default, unless the required lists are empty there too.
    if any(argument.required for argument, _ in numeric or lists):
        marking = [cells for argument, cells in lists if isinstance(argument, Labels) and argument.marks_row]
        keep = ~np.logical_and.reduce([cells.blank[:, 0] for cells in deciding + marking])
    if numeric:
        has_number = np.logical_or.reduce([~np.isnan(cells.numbers[:, 0]) for cells in deciding])
        first = int(has_number.argmax()) if has_number.any() else length
        for row in np.flatnonzero(keep[:first]).tolist():
            items = [item for cells in deciding if (item := cells.at(row)) is not None]
            if not all(isinstance(item, str) and is_heading(item) for item in items):
                break
            if items:
                keep[: row + 1] = False
    quotes = [(argument, cells) for argument, cells in numeric if argument.is_quote][-1:]
    for _, cells in quotes:
        keep &= ~cells.blank[:, 0]
    if not keep.any():
        argument, cells = (quotes or numeric or lists)[0]
        text = next((cells.at(row) for row in np.flatnonzero(~cells.blank[:, 0])[:1]), None)
        found = "the selection is empty" if text is None else f"it holds only text, such as {shown(text)}"
        raise InputError(f"{argument.name}: {found}. Select the cells with the numbers.")
    return Rows(length, None if keep.all() else np.flatnonzero(keep))


def _numbers(argument: Column, cells: Cells, rows: Rows, lists: Given) -> NDArray[np.float64]:
    kept = slice(None) if rows.kept is None else rows.kept
    values = cells.numbers[kept, 0]
    span = argument.span
    if span.is_interval and span.holds(values.item(values.argmin())) and span.holds(_greatest(values)):
        return values
    may_be_empty = cells.blank[kept, 0] & (argument.gaps or not argument.required)
    bad = ~(argument.holds(cells)[kept, 0] | may_be_empty)
    if bad.any():
        row = rows.number(bad.argmax()) - 1
        place = cells.place(argument.name, row)
        if cells.size > 1 and _is_total_row(lists, row):
            raise InputError(
                f"{place}: the cell is empty. This looks like a total row, since it holds an exposure and "
                f"nothing else. Leave it out of the selection, or fill in its {argument.name}."
            )
        raise InputError.of(argument.fault_at(cells, row, 0, place))
    return values if argument.default is None else np.where(may_be_empty, argument.default, values)


def _greatest(values: NDArray[np.float64]) -> float:
    """NaN if any is. On a short list this is several times quicker than numpy's max."""
    return values.item(values.argmax())


def _is_total_row(lists: Given, row: int) -> bool:
    filled = {a.name: not cells.blank[row, 0] for a, cells in lists if isinstance(a, Column)}
    return filled.pop("ead", False) and bool(filled) and not any(filled.values())


def _labels(argument: Labels, cells: Cells, rows: Rows) -> Texts | None:
    kept = slice(None) if rows.kept is None else rows.kept
    blank = cells.blank[kept, 0]
    if argument.required and not argument.gaps and blank.any():
        raise InputError.of(argument.fault(None, cells.place(argument.name, rows.number(blank.argmax()) - 1)))
    if blank.all():
        return None
    return (cells.as_typed if argument.as_typed else cells.labels)[kept, 0]


def distinct(texts: Texts) -> tuple[list[str], NDArray[np.intp]]:
    """The different texts, and for each item which of them it is."""
    items = texts.tolist()
    places = dict(zip(dict.fromkeys(items), range(len(items)), strict=False))
    if len(places) == len(items):
        return items, np.arange(len(items))
    return list(places), np.fromiter(map(places.__getitem__, items), np.intp, len(items))


def chosen(choice: Choice, words: Texts, rows: Rows, if_empty: str = "") -> NDArray[np.intp]:
    """For each row, the place of its word among the options."""
    texts, which = distinct(words)
    places = [choice.position(text or if_empty) for text in texts]
    if None in places:
        bad = places.index(None)
        place = f"{choice.name}, row {rows.number(np.argmax(which == bad))}"
        raise InputError.of(choice.fault(texts[bad] or None, place))
    return rows.full(np.array(places)[which])


def joined_rows(labels: Texts) -> NDArray[np.intp]:
    """For each row, the first that has its label. A row without one stands alone."""
    first_rows: dict[str, int] = {}
    return np.array(
        [first_rows.setdefault(label, row) if label else row for row, label in enumerate(labels.tolist())]
    )
