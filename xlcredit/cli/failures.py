"""A workbook's failing cells, grouped by reason and range."""

import re
from collections.abc import Sequence

from xlcredit.cells.errors import CellError
from xlcredit.xlsx.addresses import Area, Place, sheet_prefix

_REASONS_LISTED = 20
_RANGES_LISTED = 5
_FIGURE = re.compile(r"[-+]?[0-9][0-9,.]*(?:e[-+]?[0-9]+)?")


def list_failures(failures: Sequence[tuple[Place, CellError]], each_cell: bool = False) -> int:
    """Returns the exit code."""
    if not failures:
        return 0
    print(f"\nFailing cells: {len(failures):,}")
    if each_cell:
        for place, error in failures:
            print(f"{place}: {_described(error)}")
        return 1

    # Reasons whose first sentences differ only in a row number or a value are of one kind.
    kinds: dict[tuple[str, str], list[tuple[Place, CellError]]] = {}
    for place, error in failures:
        cause = _FIGURE.sub("", error.reason.partition(". ")[0])
        kinds.setdefault((error.code, cause), []).append((place, error))
    causes_first = sorted(kinds.values(), key=lambda kind: kind[0][1].inherited or not kind[0][1].reason)
    for kind in causes_first[:_REASONS_LISTED]:
        print(_line(kind))
    if len(kinds) > _REASONS_LISTED:
        print(f"... and {len(kinds) - _REASONS_LISTED:,} more reasons.")
    if len(failures) > min(len(kinds), _REASONS_LISTED):
        print("xlcredit calc --all-failures lists every cell.")
    return 1


def _described(error: CellError) -> str:
    return f"{error.code} {error.reason or 'Not from a CR_ function in this cell.'}"


def _line(kind: list[tuple[Place, CellError]]) -> str:
    first_place, first_error = kind[0]
    if len(kind) == 1:
        return f"{first_place}: {_described(first_error)}"
    ranges = _ranges([place for place, _ in kind])
    where = ", ".join(ranges[:_RANGES_LISTED])
    if len(ranges) > _RANGES_LISTED:
        where += f" and {len(ranges) - _RANGES_LISTED:,} more ranges"
    alike = all(error.reason == first_error.reason for _, error in kind)
    return f"{where} ({len(kind):,} cells{'' if alike else ', the first shown'}): {_described(first_error)}"


def _ranges(places: list[Place]) -> list[str]:
    """Runs down each column, joined sideways where they cover the same rows."""
    runs: list[tuple[str, Area]] = []
    for sheet, row, column in sorted(places, key=lambda place: (place.sheet, place.column, place.row)):
        if runs and (runs[-1][0], runs[-1][1].left, runs[-1][1].bottom) == (sheet, column, row - 1):
            runs[-1] = sheet, runs[-1][1]._replace(bottom=row)
        else:
            runs.append((sheet, Area(row, column, row, column)))
    by_right_edge: dict[tuple[str, int, int, int], Area] = {}
    for sheet, run in runs:
        neighbour = by_right_edge.pop((sheet, run.top, run.bottom, run.left - 1), run)
        by_right_edge[sheet, run.top, run.bottom, run.right] = run._replace(left=neighbour.left)
    return [sheet_prefix(key[0]) + area.text() for key, area in by_right_edge.items()]
