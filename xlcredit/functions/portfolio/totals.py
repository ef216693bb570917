"""Amounts added up by borrower, sector or any other label."""

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Number, Span
from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.grid import SHEET_ROWS, Cells, Numbers
from xlcredit.cells.text import is_heading
from xlcredit.functions.portfolio.books import books

NO_LABEL = "(none)"
OTHERS = "All others"


@books(
    Block("amounts", "One or more columns to add up."),
    Block("label", "Each row's borrower, sector or rating. Case and spacing do not matter.").optional(
        when_omitted="no row has one"
    ),
    Number(
        "most",
        "How many labels to list before the rest become one row.",
        span=Span(1, SHEET_ROWS, whole=True),
    ).optional(when_omitted="all"),
    example='{100;250;200},{"North";"South";"north"}',
    shape=Shape.TABLE,
)
def cr_totals_by(amounts: Cells, label: Cells | None, most: float) -> list[list[object]]:
    """A table of each label and its sums, the largest first sum at the top. Labels join as obligors do.
    One whose amounts are all 0 or empty is left out."""
    if label is None:
        label = Cells(np.full((amounts.shape[0], 1), np.nan))
    if label.shape[0] == 1 and label.size > 1:
        label = label.transposed()
        amounts = amounts.transposed() if amounts.shape[1] == label.size else amounts
    if label.shape != (amounts.shape[0], 1):
        raise InputError(f"label must be one column of {amounts.shape[0]:,} cells, as amounts has rows.")
    values = _numbers(amounts)
    used = values.any(axis=1)
    if not used.any():
        return [[NO_LABEL, *[0.0] * values.shape[1]]]

    names, group = _groups(label, np.flatnonzero(used))
    sums = np.column_stack([np.bincount(group, column) for column in values[used].T])
    order = np.argsort(-sums[:, 0], kind="stable")
    listed = len(order) if np.isnan(most) or len(order) <= most + 1 else int(most)
    rows = [[names[i], *sums[i].tolist()] for i in order[:listed]]
    if listed < len(order):
        rows.append([OTHERS, *sums[order[listed:]].sum(axis=0).tolist()])
    return rows


def _numbers(amounts: Cells) -> Numbers:
    """Empty cells and a header count as 0."""
    for row, column in np.argwhere(~np.isfinite(amounts.numbers) & ~amounts.blank).tolist():
        item = amounts.at(row, column)
        if not (row == 0 and isinstance(item, str) and is_heading(item)):
            raise InputError(f"{amounts.place('amounts', row, column)}: {shown(item)} is not a number.")
    return np.nan_to_num(amounts.numbers)


def _groups(label: Cells, rows: np.ndarray) -> tuple[list[str], list[int]]:
    """Each group's name as it is first spelt, and the group of each of the `rows`."""
    numbers: dict[str, int] = {}
    group = [numbers.setdefault(key, len(numbers)) for key in label.labels[rows, 0].tolist()]
    first_rows = rows[np.unique(group, return_index=True)[1]]
    written = (label.numbers if label.raw is None else label.raw)[first_rows, 0].tolist()
    names = [
        text.strip() if isinstance(text, str) else key for text, key in zip(written, numbers, strict=True)
    ]
    return [name or NO_LABEL for name in names], group
