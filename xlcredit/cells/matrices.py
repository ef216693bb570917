"""Matrices, with or without names along their top and side."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import Cells, Numbers
from xlcredit.cells.text import is_heading, label_text

_ROUNDING = 1e-12  # a computed 1 may be a hair above
_CORRELATION = Span(-1 - _ROUNDING, 1 + _ROUNDING, share=True)
_SAME_ENTRY = 1e-9  # two cells that one formula filled, in another order of operations
_ZERO_EIGENVALUE = 1e-10  # a singular matrix gives one this far below 0


@dataclass(frozen=True)
class Matrix:
    values: Numbers  # NaN where a cell is empty
    names: tuple[str, ...] | None  # as typed; rows are in the order of the columns

    def pair(self, row: int, column: int) -> str:
        if self.names:
            return f"{shown(self.names[row])} against {shown(self.names[column])}"
        return f"row {row + 1}, column {column + 1}"


def read_matrix(name: str, cells: Cells, span: Span, stacked: bool = False, numbered: bool = True) -> Matrix:
    """A square matrix or, with `stacked`, several of them one below the other.

    With `numbered`, 1, 2, 3 along both the top and the side count as names.
    """
    top, side = _has_names(cells, numbered)
    rows, columns = np.arange(int(top), cells.shape[0]), np.arange(int(side), cells.shape[1])
    across = [cells.at(0, column) for column in columns.tolist()] if top else None
    if stacked:
        rows = _without_separators(cells, rows, len(columns), across, side)
    size = len(columns)
    if not size or not len(rows) or (len(rows) % size if stacked else len(rows) != size):
        shape = "as many rows as columns" + (", once or once per class" if stacked else "")
        raise InputError(f"{name} has {len(rows)} rows and {size} columns of numbers. It needs {shape}.")
    down = [cells.at(row, 0) for row in rows.tolist()] if side else None
    labels = across or (down[:size] if down else None)
    if labels and down:
        rows = rows[_row_order(name, labels, down)]
    elif labels:
        _row_order(name, labels, labels)
    whole = len(rows) * size == cells.size and not labels
    values = cells.numbers if whole else cells.numbers[np.ix_(rows, columns)]
    if not (span.holds(values.min()) and span.holds(values.max())):
        bad = ~span.holds(values) & ~cells.blank[np.ix_(rows, columns)]
        if bad.any():
            row, column = np.argwhere(bad)[0]
            at = int(rows[row]), int(columns[column])
            raise InputError.of(Number(name, "", span=span).fault_at(cells, *at, cells.place(name, *at)))
    names = (
        tuple(label_text(x) if isinstance(x, float) else str(x).strip() for x in labels) if labels else None
    )
    return Matrix(values, names)


def _has_names(cells: Cells, numbered: bool) -> tuple[bool, bool]:
    if min(cells.shape) < 2:
        return False, False
    top_row = cells.part(slice(1), slice(1, None))
    side_column = cells.part(slice(1, None), slice(1))
    top, side = _mostly_words(top_row), _mostly_words(side_column)
    corner = cells.numbers[0, 0]
    if numbered and not (top or side) and np.isnan(corner):
        across = top_row.numbers[0]
        same = np.array_equal(across, side_column.numbers[: len(across), 0])
        top = side = bool(
            same and len(set(across)) == len(across) and (across % 1 == 0).all() and across.max() > 1
        )
    return top, side


def _mostly_words(cells: Cells) -> bool:
    if cells.raw is None:
        return False
    texts = cells.raw[np.isnan(cells.numbers) & ~cells.blank]
    words = sum(isinstance(text, str) and (is_heading(text) or text.strip()[0].isalpha()) for text in texts)
    return bool(words * 2 > np.count_nonzero(~cells.blank))


def _without_separators(
    cells: Cells, rows: NDArray[np.intp], size: int, across: list | None, side: bool
) -> NDArray[np.intp]:
    """Drops repeated headers and empty rows between stacked matrices."""
    if across:
        first = int(side)
        header = [label_text(x) for x in across]
        rows = np.array(
            [
                row
                for row in rows
                if label_text(cells.at(row, first)) != header[0]
                or [label_text(cells.at(row, first + i)) for i in range(size)] != header
            ],
            dtype=np.intp,
        )
    if side:
        return rows[~cells.blank[rows].all(axis=1)]
    # Without names an empty row may be a matrix's last, so only a regular pattern counts as separators.
    gaps = rows[size :: size + 1]
    spaced = len(gaps) and len(rows) % (size + 1) == size and cells.blank[gaps].all()
    return np.setdiff1d(rows, gaps) if spaced else rows


def _row_order(name: str, across: list, down: list) -> NDArray[np.intp]:
    keys = [label_text(label) for label in across]
    if "" in keys or len(set(keys)) < len(keys):
        raise InputError(f"{name}: each name along the matrix must be filled in, and appear once.")
    order: list[int] = []
    for start in range(0, len(down), len(keys)):
        found = {label_text(label): start + i for i, label in enumerate(down[start : start + len(keys)])}
        for label, key in zip(across, keys, strict=True):
            if key not in found:
                raise InputError(f"{name}: {shown(label)} is in the top row but not in the left column.")
            order.append(found[key])
    return np.array(order)


def common_correlation(name: str, cells: Cells, size: int, what: str) -> float:
    """The one correlation that every pair of `size` items has."""
    value = read_matrix(name, cells, _CORRELATION).values.item()
    lowest = -1 / max(size - 1, 1)
    if value < lowest - _ROUNDING:
        raise InputError(
            f"{name}: {size} {what} cannot all have the correlation {shown(value)}. The matrix would not be "
            f"positive semi-definite. The lowest possible is {lowest:.6g}.",
            NUM,
        )
    return float(np.clip(value, lowest, 1))


def read_correlation(name: str, cells: Cells, size: int | None, what: str) -> Matrix:
    """One number for every pair, or a matrix of which one triangle is enough. `what` names the items."""
    if cells.size == 1 and size is not None:
        return Matrix(
            np.where(np.eye(size, dtype=bool), 1.0, common_correlation(name, cells, size, what)), None
        )
    matrix = read_matrix(name, cells, _CORRELATION)
    values = matrix.values
    if size is not None and len(values) != size:
        raise InputError(f"{name} is {len(values)} by {len(values)}, but there are {size} {what}.")
    values = np.where(np.isnan(values), values.T, values)
    np.fill_diagonal(values, np.nan_to_num(np.diag(values), nan=1.0))
    if np.isnan(values).any():
        raise InputError(
            f"{name}, {matrix.pair(*np.argwhere(np.isnan(values))[0])}: the correlation is missing."
        )
    for row, column in np.argwhere(np.abs(values - values.T) > _SAME_ENTRY)[:1]:
        raise InputError(
            f"{name}, {matrix.pair(row, column)}: {shown(values[row, column])} differs from its mirror "
            "image, "
            f"{shown(values[column, row])}. A correlation matrix is symmetric; one triangle is enough.",
            NUM,
        )
    for row in np.flatnonzero(np.abs(np.diag(values) - 1) > _SAME_ENTRY)[:1]:
        raise InputError(
            f"{name}, {matrix.pair(row, row)}: the diagonal must be 1, not {shown(values[row, row])}.", NUM
        )
    values = np.clip((values + values.T) / 2, -1, 1)
    if (lowest := np.linalg.eigvalsh(values)[0]) < -_ZERO_EIGENVALUE:
        raise InputError(
            f"{name}: these correlations contradict each other. The matrix is not positive semi-definite "
            f"(its lowest eigenvalue is {lowest:.3g}).",
            NUM,
        )
    return Matrix(values, matrix.names)
