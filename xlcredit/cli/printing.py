"""Results as text and as JSON."""

import json
import math
import sys

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import CellError

_DIGITS_FOR_PEOPLE = 6


def failed(grid: Grid) -> bool:
    return any(isinstance(cell, CellError) for cell in grid.flat)


def as_json(grid: Grid) -> str:
    rows = [
        [{"error": cell.code, "reason": cell.reason} if isinstance(cell, CellError) else cell for cell in row]
        for row in grid.tolist()
    ]
    return json.dumps(rows[0][0] if grid.size == 1 else rows)


def cell_text(cell: object) -> str:
    if isinstance(cell, CellError):
        return cell.code
    if isinstance(cell, bool):
        return str(cell).upper()
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def _for_people(value: float) -> str:
    """Six digits or every whole one, with separators."""
    if value == 0 or not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{_DIGITS_FOR_PEOPLE}g}"
    decimals = max(_DIGITS_FOR_PEOPLE - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _column_for_people(cells: list[object]) -> list[str]:
    """The figures stand with their decimal points in line."""
    figures = {row: _for_people(cell) for row, cell in enumerate(cells) if isinstance(cell, float)}
    whole_digits = {row: len(text.partition(".")[0]) for row, text in figures.items()}
    widest = max(whole_digits.values(), default=0)
    return [
        " " * (widest - whole_digits[row]) + figures[row] if row in figures else cell_text(cell)
        for row, cell in enumerate(cells)
    ]


def as_lines(grid: Grid) -> list[str]:
    """Rows with their columns lined up. What is piped keeps twelve plain digits."""
    if sys.stdout.isatty():
        columns = [_column_for_people(cells) for cells in grid.T.tolist()]
    else:
        columns = [[cell_text(cell) for cell in cells] for cells in grid.T.tolist()]
    widths = [max(map(len, column)) for column in columns]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True)]


def as_text(grid: Grid) -> str:
    """The values, followed by the reason for each error."""
    reasons = dict.fromkeys(f"{cell.code} {cell.reason}" for cell in grid.flat if isinstance(cell, CellError))
    return "\n".join(reasons if reasons and grid.size == 1 else [*as_lines(grid), *reasons])
