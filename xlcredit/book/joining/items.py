"""A table of collateral: any number of items for a loan, and an item may serve several loans."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from xlcredit.book.joining import rows as one_row
from xlcredit.book.joining.keys import Key, Side
from xlcredit.book.matching import headers
from xlcredit.cells.errors import shown
from xlcredit.fields import FIELDS
from xlcredit.fields.values import collateral_kind_of
from xlcredit.files import UserError
from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.loan_book.loans import NONE
from xlcredit.models.normal import Array
from xlcredit.tables.currencies import code_of, named_in
from xlcredit.tables.table import is_empty, name_rows, numbers_in


@dataclass(frozen=True, eq=False)
class CollateralItems:
    """An entry for each item and each loan that it serves."""

    source: str  # for a sentence
    loan: Indices  # a row of the loans' table
    item: Indices  # entries with one number each state the whole value of one item
    value: Array
    kind: np.ndarray  # or None
    haircut: Array  # NaN for that of its kind
    currency: np.ndarray | None = (
        None  # "" for that of the loan. Without any, the values are in the book's money
    )
    unit: float | None = None


def value_column(other: Side) -> int | None:
    """None unless it is a table of collateral."""
    matching, names = other.matching, other.table.headers
    if matching.columns("pd", "lgd", "rating", "stage"):
        return None
    if claim := matching.claim("collateral"):
        return claim.column
    if not (_kind_columns(other) or matching.columns("pledge") or headers.has_word(other.name, "security")):
        return None
    values = [
        index
        for index, content in enumerate(matching.contents)
        if content.is_numeric
        and headers.has_word(names[index], "value")
        and not headers.is_changed(names[index])
    ]
    if len(values) > 1:
        raise UserError(
            f"{other.name} has several columns that could be the value of the collateral: "
            f"{', '.join(shown(names[index]) for index in values)}. Pass over the others with --ignore."
        )
    return next(iter(values), None)


def _kind_columns(other: Side) -> list[int]:
    """In such a table, a plain Type is that of the collateral."""
    described = enumerate(zip(other.table.headers, other.matching.contents, strict=True))
    plain = [
        index
        for index, (header, content) in described
        if headers.names_a_kind(header) and content.share(collateral_kind_of) >= 0.5
    ]
    return other.matching.columns("collateral_kind") or plain


def items_of(other: Side, key: Key, column: int, as_of: float) -> tuple[CollateralItems, np.ndarray]:
    """Also which of the table's rows count at that date."""
    table, matching = other.table, other.matching
    count, kind_of = len(table.lines), cache(collateral_kind_of)

    def texts(columns: list[int]) -> np.ndarray:
        return other.labels(columns[0]).texts if columns else np.full(count, None)

    values = _checked(other, column, "collateral", key.of_other != NONE)
    haircuts = [_checked(other, index, "haircut", values > 0) for index in matching.columns("haircut")]
    pledge = [other.labels(index).codes for index in matching.columns("pledge")]
    is_current = _current(other, key, pledge[0] if pledge else None, as_of) & (values > 0)
    # Rows of one item that state different values state their own parts.
    number = np.where(pledge[0] == NONE, -2 - np.arange(count), pledge[0]) if pledge else np.arange(count)
    item = distinct_rows(number, np.nan_to_num(values))[0]
    entry, loan = _with_their_loans(np.where(is_current, key.of_other, NONE), key.of_loans)
    heading = f"{table.headers[column]} {table.units[column]}"
    kinds = np.array([kind_of(text or heading) for text in texts(_kind_columns(other))], dtype=object)
    signs = table.values[column].currency
    headed, code = named_in(heading), cache(code_of)
    codes = [headed or code(text or "") for text in texts(matching.columns("currency"))]
    currency = np.array(codes, dtype=object) if signs is None else np.where(signs == "", codes, signs)
    haircut = haircuts[0] if haircuts else np.full(count, np.nan)
    source = f"{shown(table.headers[column])} of {other.name}"
    columns = item[entry], values[entry], kinds[entry], haircut[entry], currency[entry]
    return CollateralItems(source, loan, *columns, headers.unit_of(heading)), is_current


def _checked(other: Side, index: int, name: str, rows: np.ndarray) -> Array:
    values, span = other.table.values[index], FIELDS[name].holds.span
    assert span is not None
    if values.doubt and not values.doubt.few_rows:
        raise UserError(values.doubt.message, values.doubt.remedies)
    numbers = numbers_in(values.column)
    if (
        bad := rows & ~span.holds(numbers) & (other.labels(index).codes != NONE) & ~is_empty(values.column)
    ).any():
        place = f"{name_rows(other.table.lines[bad])} of {shown(other.table.headers[index])}"
        raise UserError(f"{other.name}, {place}: give a number ({span}).")
    return numbers


def _current(other: Side, key: Key, pledge: Indices | None, as_of: float) -> np.ndarray:
    """Each item's latest valuation up to the reporting date or, of the table's own states, the latest."""
    index = one_row.date_column(other, key)
    days, claim = one_row.days_in(other, index), other.matching.claim("date")
    is_due = ~(days > as_of)
    if index is None or not is_due.any():
        return np.ones(len(days), dtype=bool)
    if claim and not claim.is_hinted and not headers.has_word(other.table.headers[index], "value"):
        return days == days[is_due].max()
    if pledge is None:
        return np.ones(len(days), dtype=bool)
    entry = distinct_rows(np.where(pledge == NONE, -2 - np.arange(len(days)), pledge), key.of_other)[0]
    latest = np.full(entry.max() + 1, -np.inf)
    np.maximum.at(latest, entry[is_due], days[is_due])
    return (days == latest[entry]) | (np.bincount(entry)[entry] == 1)


def _with_their_loans(of_rows: Indices, of_loans: Indices) -> tuple[Indices, Indices]:
    """Every pair of a row and a loan that have one key."""
    order = np.argsort(of_loans, kind="stable")
    first, last = (np.searchsorted(of_loans[order], of_rows, side=side) for side in ("left", "right"))
    counts = np.where(of_rows == NONE, 0, last - first)
    row = np.repeat(np.arange(len(of_rows)), counts)
    place = np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts, counts)
    return row, order[first[row] + place]
