"""Finding the table among titles, units, empty rows and totals."""

import re
from collections.abc import Sequence
from typing import Any

from xlcredit.cells.text import is_heading, is_total_label, readings

Row = Sequence[Any]
_LOOKED_AT = 100
_USUAL_HEADER = re.compile(r"\b(ead|pd|lgd|exposure|rating|borrower|obligor)\b", re.IGNORECASE)


def is_numeric(cell: object) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(readings(cell)))


def _filled(row: Row) -> list[Any]:
    return [cell for cell in row if cell is not None]


def header_row(rows: Sequence[Row]) -> int:
    """The fullest row of words that no row of numbers as full precedes."""
    best = 0
    best_score = (0, 0)
    fullest_numbers = 0
    for index, row in enumerate(rows[:_LOOKED_AT]):
        cells = _filled(row)
        if any(map(is_numeric, cells)):
            fullest_numbers = max(fullest_numbers, len(cells))
        elif len(cells) > fullest_numbers:
            score = len({cell for cell in cells if _USUAL_HEADER.search(str(cell))}), len(set(cells))
            full_enough = len(cells) * 2 > max(len(_filled(other)) for other in rows[index : index + 5])
            if full_enough and score > best_score:
                best = index
                best_score = score
    return best


def is_units_row(row: Row, below: Sequence[Row]) -> bool:
    """Words such as "USD" and "%" over columns of numbers, and no number anywhere."""
    over_numbers = [
        cell
        for column, cell in enumerate(row)
        if cell is not None and any(column < len(r) and is_numeric(r[column]) for r in below[:_LOOKED_AT])
    ]
    words = all(isinstance(cell, str) and (is_heading(cell) or cell in ("-", "[-]")) for cell in over_numbers)
    return bool(over_numbers) and words and not any(map(is_numeric, _filled(row)))


def total_rows(columns: Sequence[Row]) -> list[int]:
    """A row counts as a total only on two signs, because a borrower may be called Total."""
    last = len(columns[0]) - 1
    numeric = [column for column in columns if any(isinstance(cell, float) for cell in column[:_LOOKED_AT])]
    labelled: set[int] = set()
    for column in columns:
        labels = {cell for cell in set(column) if isinstance(cell, str) and is_total_label(cell)}
        labelled.update(row for row, cell in enumerate(column) if labels and cell in labels)
    totals: list[int] = []
    for row in sorted(labelled | {last}) if len(labelled) <= _LOOKED_AT else [last]:
        filled = [column for column in numeric if isinstance(column[row], float)]
        sums = [column for column in filled if _is_sum(column, row, totals)]
        has_gap = len(filled) < len(numeric)
        if row in labelled:
            found = row > 0 and (not filled or (bool(sums) and (row > 1 or has_gap)))
        else:
            nameless = not any(isinstance(column[row], str) for column in columns)
            found = nameless and row > 1 and bool(sums) and (has_gap or len(sums) == len(numeric) > 1)
        if found:
            totals.append(row)
    return totals


def _is_sum(column: Row, row: int, totals: list[int]) -> bool:
    skipped = set(totals)
    for start in {0, totals[-1] + 1 if totals else 0}:
        above = sum(column[i] for i in range(start, row) if isinstance(column[i], float) and i not in skipped)
        if above and abs(column[row] - above) <= 1e-3 * abs(above):  # a printed total is rounded
            return True
    return False
