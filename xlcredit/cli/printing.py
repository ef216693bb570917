"""Results as text and as JSON."""

import json
from collections.abc import Sequence

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import CellError
from xlcredit.xlsx.addresses import Place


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


def as_lines(grid: Grid) -> list[str]:
    """Rows with their columns lined up."""
    rows = [[cell_text(cell) for cell in row] for row in grid.tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def as_text(grid: Grid) -> str:
    """The values, followed by the reason for each error."""
    reasons = dict.fromkeys(f"{cell.code} {cell.reason}" for cell in grid.flat if isinstance(cell, CellError))
    return "\n".join(reasons if reasons and grid.size == 1 else [*as_lines(grid), *reasons])


def list_failures(failures: Sequence[tuple[Place, CellError]]) -> int:
    if failures:
        print(f"\nFailing cells: {len(failures):,}")
        for place, error in failures:
            print(f"{place}: {error.code} {error.reason or 'Not from a CR_ function in this cell.'}")
    return int(bool(failures))
