"""A table of borrowers, ratings or risk figures gives each loan at most one row."""

from dataclasses import replace

import numpy as np

from xlcredit.book.joining.keys import Key, Side
from xlcredit.cells.errors import shown
from xlcredit.files import UserError
from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.loan_book.loans import NONE
from xlcredit.models.normal import Array
from xlcredit.tables.dates import dates_in
from xlcredit.tables.table import Lazy, Table, Values, name_rows

_AFTER_ANY_DATE = 4_000_000  # days: the year 9999 ends before it


def date_column(other: Side, key: Key) -> int | None:
    """The one that says as of when each row holds: so headed, or else the one that tells most rows apart."""
    claim = other.matching.claim("date")
    if claim and not (claim.is_hinted and not key.repeats_in_other):
        return claim.column
    dated = [
        index
        for index, content in enumerate(other.matching.contents)
        if content.is_dates and not other.field_of(index)
    ]
    dated = [index for index in dated if index not in (pair.of_other for pair in key.pairs)]
    if not (key.repeats_in_other and dated):
        return None
    return max(dated, key=lambda index: len(distinct_rows(key.of_other, days_in(other, index))[1]))


def days_in(other: Side, index: int | None) -> Array:
    """A row without a date holds from the start."""
    if index is None:
        return np.zeros(len(other.table.lines))
    readings = dates_in(other.table.columns[index])
    if len(readings) > 1 and len(np.unique(readings[0])) > 1:
        raise UserError(
            f"{other.name}: the dates in {shown(other.table.headers[index])} can be read with the day or the "
            "month first. Write them as 2026-09-30."
        )
    return np.nan_to_num(readings[0])


def row_of_each_loan(other: Side, key: Key, reporting_days: Array) -> Indices:
    """The latest up to the loan's reporting date, or NONE."""
    moment = key.of_other * _AFTER_ANY_DATE + days_in(other, date_column(other, key))
    order = np.argsort(moment, kind="stable")
    wanted = key.of_loans * _AFTER_ANY_DATE + np.nan_to_num(reporting_days, nan=_AFTER_ANY_DATE - 1)
    place = np.searchsorted(moment[order], wanted, side="right") - 1
    is_found = (place >= 0) & (key.of_loans != NONE) & (key.of_other[order[place]] == key.of_loans)
    rows = np.where(is_found, order[place], NONE)
    _refuse_rows_that_disagree(other, key, moment, rows[is_found])
    return rows


def _refuse_rows_that_disagree(other: Side, key: Key, moment: Array, taken: Indices) -> None:
    if not key.repeats_in_other:
        return
    _, first, which = np.unique(moment, return_index=True, return_inverse=True)
    again = np.flatnonzero((first[which] != np.arange(len(moment))) & np.isin(moment, moment[taken]))
    for index in range(len(other.table.headers)) if len(again) else ():
        codes = other.labels(index).codes
        for row in again[codes[again] != codes[first[which[again]]]][:1]:
            name = " ".join(other.labels(pair.of_other).texts[row] for pair in key.pairs)
            lines = other.table.lines[moment == moment[row]].tolist()
            raise UserError(
                f"{other.name}: {shown(name)} stands in {name_rows(lines)}, which differ in "
                f"{shown(other.table.headers[index])}. Keep one row for each, or give each its date."
            )


def widened(loans: Table, other: Table, columns: list[int], rows: Indices) -> Table:
    """The loans' table with these columns of the other beside it."""
    own = len(loans.headers)

    def beside(table: Table, taken: Indices) -> Table:
        def values(index: int) -> Values:
            return table.values[index] if index < own else _at(other.values[columns[index - own]], taken)

        names = tuple(other.headers[index] for index in columns)
        return replace(
            table,
            headers=table.headers + names,
            values=Lazy(own + len(columns), values),
            header_parts=tuple(parts + names for parts in table.header_parts),
            units=table.units + tuple(other.units[index] for index in columns),
        )

    whole = beside(loans, rows)
    if loans.some_rows is None:
        return whole
    sampled = np.minimum(np.searchsorted(loans.lines, loans.some_rows.lines), len(rows) - 1)
    return replace(whole, some_rows=beside(loans.some_rows, rows[sampled]))


def _at(values: Values, rows: Indices) -> Values:
    taken = values.only(rows)
    taken.column[rows == NONE] = None if taken.column.dtype == object else np.nan
    return taken
