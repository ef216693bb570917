"""The figures and names of each row of a loan file, and what is wrong with the bad ones."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from xlcredit.cells.arguments import Span
from xlcredit.cells.errors import CellError, shown
from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import label_text, read_number
from xlcredit.tables.table import Table, is_empty, numbers_in

_LONGEST_TEXT = 32_767  # of a cell


@dataclass
class LoanRows:
    table: Table
    found: Mapping[str, int]
    faults: dict[int, list[tuple[str, str]]] = field(default_factory=dict)  # by row: a role, and its fault

    def __post_init__(self) -> None:
        # A row with neither a figure nor a rating is a heading or a note.
        deciding = [
            self.found[role] for role in ("ead", "pd", "lgd", "recovery", "rating") if role in self.found
        ]
        self.is_loan = ~np.logical_and.reduce([is_empty(self.table.columns[i]) for i in deciding])

    def mark(self, bad: np.ndarray, role: str, fault: str) -> None:
        for row in np.flatnonzero(bad & self.is_loan).tolist():
            self.faults.setdefault(row, []).append((role, fault))

    def empty(self, role: str) -> np.ndarray:
        if role not in self.found:
            return np.ones(len(self.is_loan), dtype=bool)
        return is_empty(self.table.columns[self.found[role]])

    def texts(self, role: str) -> np.ndarray:
        if role not in self.found:
            return np.full(len(self.is_loan), None)
        cells = self.table.columns[self.found[role]].tolist()
        return np.array(
            [cell[:_LONGEST_TEXT] if type(cell) is str else _as_text(cell) for cell in cells], dtype=object
        )

    def numbers(self, role: str, span: Span, required: bool = True) -> Numbers:
        """NaN where a cell is empty or not a number. Bad cells are noted as faults."""
        if role not in self.found:
            return np.full(len(self.is_loan), np.nan)
        column = self.table.columns[self.found[role]]
        values = numbers_in(column).copy()
        empty = is_empty(column)
        for row in np.flatnonzero(~span.holds(values) & ~empty & self.is_loan).tolist():
            cell = column[row]
            if isinstance(cell, str) and (number := read_number(cell)) is not None:
                values[row] = number
            if not span.holds(values[row]):
                self.faults.setdefault(row, []).append((role, _fault(cell, values[row], span)))
        if required:
            self.mark(empty, role, "the cell is empty.")
        return values


def _as_text(cell: object) -> str | None:
    return None if isinstance(cell, CellError) else label_text(cell) or None


def _fault(cell: object, value: float, span: Span) -> str:
    if np.isnan(value):
        return f"{cell.code if isinstance(cell, CellError) else shown(cell)} is not a number."
    return span.complaint(float(value))
