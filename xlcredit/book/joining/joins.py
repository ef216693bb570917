"""Each other table in turn. One may join by a column that an earlier one has brought."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlcredit.book import rating_scale
from xlcredit.book.choices import NONE, Choices
from xlcredit.book.findings import Finding
from xlcredit.book.joining import items, keys, rows
from xlcredit.book.joining.items import CollateralItems
from xlcredit.book.joining.keys import Key, Side
from xlcredit.book.matching import headers
from xlcredit.book.matching.weighing import Matching, match
from xlcredit.fields import FIELDS
from xlcredit.files import UserError
from xlcredit.models.loan_book import loans as labels
from xlcredit.tables.dates import dates_in
from xlcredit.tables.frames import frame_table
from xlcredit.tables.reading import Sheets, read_with_other_sheets, table_in
from xlcredit.tables.table import Reading, Table, Used, listed, numbers_in

_MOSTLY_ONCE = 0.75  # of a sheet's rows have a key of their own, or it is a list of something else


class Join(NamedTuple):
    name: str
    key: str
    is_confirmed: bool  # the user gave its key today
    values: np.ndarray  # of each loan's key
    is_matched: np.ndarray  # of each loan
    stray_lines: Sequence[int]  # its own rows that belong to no loan
    stray_value: float | None = None  # of those, in a table of collateral


@dataclass
class Joined:
    loans: Side
    own_columns: int
    shared: list[int] = field(default_factory=list)
    origins: dict[int, str] = field(default_factory=dict)  # by column: its table
    joins: list[Join] = field(default_factory=list)
    items: list[CollateralItems] = field(default_factory=list)
    scales: list[Side] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def other_tables(sheets: Sheets, choices: Choices, reading: Reading) -> tuple[list[Side], list[Side]]:
    """Those that were asked for, and the other sheets of their workbooks and of the loans'."""
    names = choices.every("join")
    if NONE in names:
        return [], []
    asked, unasked = [], dict(sheets)
    found: list[Matching] = []

    def used(table: Table) -> Used:
        ignored = {index for text in choices.every("ignore") for index in table.named(text)}
        found.append(match(table, {}, set(), ignored))
        return Used(shares=found[-1].columns(*(name for name in FIELDS if FIELDS[name].kind == "share")))

    reading = Reading(
        None,
        reading.encoding,
        reading.decimal,
        reading.percent,
        reading.fraction,
        reading.note,
        "keep",
        reading.vocabulary,
    )
    for name in names:
        if name in choices.frames:
            asked.append(Side(name, frame_table(choices.frames[name], reading, used), found[-1]))
        else:
            table, others = read_with_other_sheets(choices.path(name), reading, None, used)
            asked.append(Side(Path(name).name, table, found[-1]))
            unasked |= {f"{sheet} of {Path(name).name}": cells for sheet, cells in others.items()}
    sides = []
    for sheet, cells in unasked.items():
        table = table_in(Path(sheet.replace("/", " ")), iter(cells), reading, used)
        sides.append(Side(f"the sheet {sheet}", table, found[-1]))
    return asked, sides


def join_all(
    loans: Side,
    asked: Sequence[Side],
    unasked: Sequence[Side],
    choices: Choices,
    as_of: float | None,
    matched: Callable[[Table, Joined], Matching],
) -> Joined:
    joined = Joined(loans, len(loans.table.headers))
    waiting = []
    for other in (*asked, *unasked):
        if rating_scale.is_a_scale(other.table, other.matching):
            joined.scales.append(other)
        elif other in unasked and _lists_loans_too(other, loans):
            joined.findings.append(_passed_over(other, "it lists loans of its own"))
        else:
            waiting.append(other)
    days = _reporting_days(loans, as_of)
    while other := next(
        (other for other in waiting if _join(joined, other, other in asked, choices, days, matched)), None
    ):  # type: ignore[assignment]
        waiting.remove(other)
    for other in waiting:
        if other in asked:
            raise UserError(
                f"{other.name}: none of its columns has the values of one of the loans'. "
                f"{listed(other.table)} "
                'Name the key with --key "LOANS\' COLUMN=ITS COLUMN".'
            )
        joined.findings.append(_passed_over(other, "no key fits it"))
    return joined


def _passed_over(other: Side, why: str) -> Finding:
    return Finding("not_joined", {"table": other.name, "why": why, "size": f"{len(other.table.lines):,}"})


def _lists_loans_too(other: Side, loans: Side) -> bool:
    """As another quarter's sheet does."""
    claim = other.matching.claim("ead")
    is_plain = (
        claim is not None
        and headers.said(other.table.headers[claim.column], FIELDS["ead"]).points >= headers.PLAIN
    )
    return (
        is_plain and loans.matching.claim("ead") is not None
    ) or other.table.headers == loans.table.headers


def _reporting_days(loans: Side, as_of: float | None) -> np.ndarray:
    claim, count = loans.matching.claim("date"), len(loans.table.lines)
    if claim and (loans.matching.snapshots or len(loans.matching.contents[claim.column].counts) == 1):
        days = dates_in(loans.table.columns[claim.column])[0]
        if loans.matching.snapshots or as_of is None:
            return days
    return np.full(count, np.nan if as_of is None else as_of)


def _join(
    joined: Joined,
    other: Side,
    is_asked: bool,
    choices: Choices,
    days: np.ndarray,
    matched: Callable[[Table, Joined], Matching],
) -> bool:
    """False where no key fits."""
    loans, value = joined.loans, items.value_column(other)
    stated = keys.stated(loans, other, choices.every("key"))
    key = stated[0] if stated else keys.found(loans, other, has_items=value is not None)
    if key is None or not (is_asked or stated or _is_sure(key, other, value is not None)):
        return False
    is_stray = (key.of_other != labels.NONE) & ~np.isin(key.of_other, key.of_loans)
    about = other.name, key.text(loans, other), stated is not None and "key" not in choices.carried
    values = loans.labels(key.pairs[-1].of_loans).texts
    if value is not None:
        last_day = np.nan if np.isnan(days).all() else float(np.nanmax(days))
        found, is_current = items.items_of(other, key, value, last_day)
        is_stray &= is_current
        lost = float(np.nansum(numbers_in(other.table.columns[value])[is_stray]))
        joined.items.append(found)
        joined.joins.append(Join(*about, values, key.is_matched, other.table.lines[is_stray].tolist(), lost))
        return True
    taken = rows.row_of_each_loan(other, key, days)
    used_up = {rows.date_column(other, key), *(pair.of_other for pair in key.pairs)}
    columns = [index for index in range(len(other.table.headers)) if index not in used_up]
    added = range(len(loans.table.headers), len(loans.table.headers) + len(columns))
    is_matched = taken != labels.NONE
    if len(np.unique(np.column_stack([taken, np.nan_to_num(days)])[is_matched], axis=0)) < is_matched.sum():
        joined.shared += added
    joined.origins |= dict.fromkeys(added, other.name)
    joined.joins.append(Join(*about, values, is_matched, other.table.lines[is_stray].tolist()))
    table = rows.widened(loans.table, other.table, columns, taken)
    joined.loans = Side(loans.name, table, matched(table, joined), loans.known_labels)
    return True


def _is_sure(key: Key, other: Side, has_items: bool) -> bool:
    """Enough to join a sheet that nobody asked for.

    One of payments has many rows for a loan, and stays out.
    """
    if has_items or not key.repeats_in_other:
        return key.found > 1
    has_dated_figures = rows.date_column(other, key) is not None and other.matching.columns(
        "pd", "lgd", "rating", "stage"
    )
    return bool(has_dated_figures) or len(np.unique(key.of_other)) >= _MOSTLY_ONCE * len(key.of_other)
