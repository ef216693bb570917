"""A rating scale: each grade's one-year PD, and any LGD."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from xlcredit.book.matching import headers
from xlcredit.book.matching.weighing import Matching
from xlcredit.cells.text import label_text, read_number, tidy
from xlcredit.fields import FIELDS
from xlcredit.fields.values import words
from xlcredit.files import Remedy, UserError
from xlcredit.functions.ratings import Scale, plain_rating
from xlcredit.tables.table import Table, Used, listed, name_rows, numbers_in

_ONE_YEAR = re.compile(r"(?:year|yr|y)? ?1(?: (?:y|yr|year))?|12 (?:m|months?)")


@dataclass(frozen=True)
class RatingScale(Scale):
    lgds: Mapping[str, float] = field(default_factory=dict)


USERS_OWN = Remedy("Take PDs from my rating scale", "ratings", asks="file")
# Made up for the example. A bank has its own master scale.
EXAMPLE = RatingScale(
    (
        *(("AAA", 0.0001), ("AA+", 0.0002), ("AA", 0.0003), ("AA-", 0.0004), ("A+", 0.0005), ("A", 0.0007)),
        *(("A-", 0.001), ("BBB+", 0.0015), ("BBB", 0.002), ("BBB-", 0.003), ("BB+", 0.005), ("BB", 0.008)),
        *(("BB-", 0.013), ("B+", 0.02), ("B", 0.04), ("B-", 0.07), ("CCC+", 0.12), ("CCC", 0.2)),
        *(("CCC-", 0.3), ("CC", 0.4), ("C", 0.5), ("D", 1.0)),
    )
)


def _headed(table: Table, name: str) -> list[int]:
    """The columns of numbers whose header has this field's term, the plainest first."""
    said = {index: headers.said(header, FIELDS[name]) for index, header in enumerate(table.headers)}
    named = [
        index for index, own in said.items() if own.term and not own.against and _has_numbers(table, index)
    ]
    return sorted(named, key=lambda index: -said[index].points)


def _has_numbers(table: Table, index: int) -> bool:
    return bool(np.isfinite(numbers_in(table.columns[index])).any())


def _pd_columns(table: Table) -> list[int]:
    """Of several horizons, the one of a year. Of a band, its middle."""
    numeric = [index for index in range(len(table.headers)) if _has_numbers(table, index)]
    of_a_year = [index for index in numeric if _ONE_YEAR.fullmatch(words(table.headers[index]))]
    named = [index for index in numeric if headers.said(table.headers[index], FIELDS["pd"]).term]
    ends = [index for index in named if headers.has_word(table.headers[index], "low_or_high")]
    if len(ends) > 1 or (ends and len(named) > 1):
        return [index for index in (*_headed(table, "pd"), *named) if index not in ends][:1]
    if (
        len(named) == 3
        and not of_a_year
        and not any(re.search("[0-9]", table.headers[index]) for index in named)
    ):
        return [_middle_of(table, named)] if _middle_of(table, named) >= 0 else _headed(table, "pd")[:1]
    return (
        _headed(table, "pd")
        or of_a_year
        or [index for index in numeric if index == 1 == len(table.headers) - 1]
    )[:1]


def _middle_of(table: Table, columns: list[int]) -> int:
    """Where each band starts as the last one ends. Or else -1."""
    low, middle, high = sorted(columns, key=lambda index: np.nansum(numbers_in(table.columns[index])))
    starts, ends = (np.sort(numbers_in(table.columns[index])) for index in (low, high))
    return middle if np.allclose(starts[1:], ends[:-1], rtol=0.1, equal_nan=True) else -1


def is_a_scale(table: Table, matching: Matching) -> bool:
    """A row for each grade, and none for a borrower or a loan."""
    rating = matching.claim("rating")
    if rating is None or matching.columns("borrower_id", "loan_id", "ead") or not _pd_columns(table):
        return False
    content, name = matching.contents[rating.column], matching.claim("borrower")
    return len(content.counts) == content.counts.total() and (name is None or name.is_hinted)


def shares_in(table: Table) -> Used:
    return Used(shares=_pd_columns(table) + _headed(table, "lgd")[:1])


def scale_among(
    tables: Iterable[Table], name: str, used: Collection[str]
) -> tuple[RatingScale, Table, list[str]]:
    """Of all columns of names beside a PD, the one that knows most of the `used` ratings.

    And the headers taken.
    """
    tables = list(tables)
    choices = [
        (table, index)
        for table in tables
        if _pd_columns(table) and (len(tables) == 1 or not _headed(table, "ead"))
        for index in range(len(table.headers))
        if index not in shares_in(table).shares
    ]
    if not choices:
        columns = f" {listed(tables[0])}" if len(tables) == 1 else ""
        raise UserError(
            f"{name} must have a column of ratings and one headed PD, or of a band its middle.{columns}"
        )

    def fit(choice: tuple[Table, int]) -> tuple[int, bool]:
        known = sum(map(bool, map(_scale(*choice).entry, used)))
        return known, bool(headers.said(choice[0].headers[choice[1]], FIELDS["rating"]).term)

    table, index = max(choices, key=fit)
    _check(name, table, index)
    return (
        _scale(table, index),
        table,
        [table.headers[column] for column in (index, *shares_in(table).shares)],
    )


def _names(table: Table, index: int) -> list[str]:
    return [
        tidy(cell) if isinstance(cell, str) else label_text(cell)
        for cell in table.values[index].labels.tolist()
    ]


def _scale(table: Table, index: int) -> RatingScale:
    def by_name(columns: list[int]) -> list[tuple[str, float]]:
        numbers = numbers_in(table.columns[columns[0]]).tolist() if columns else []
        return [
            (name, own)
            for name, own in zip(_names(table, index), numbers, strict=False)
            if name and own == own
        ]

    first_pd = read_number(table.headers[_pd_columns(table)[0]])  # a scale may come without a header
    first = [(table.headers[index], first_pd)] if first_pd is not None and first_pd < 1 else []
    return RatingScale(first + by_name(_pd_columns(table)), dict(by_name(_headed(table, "lgd"))))


def _check(name: str, table: Table, index: int) -> None:
    for column in shares_in(table).shares:
        if doubt := table.values[column].doubt:
            raise UserError(doubt.message, doubt.remedies)
        seen: dict[str, float] = {}
        rows = zip(
            _names(table, index),
            numbers_in(table.columns[column]).tolist(),
            table.lines.tolist(),
            strict=True,
        )
        bad = [
            line
            for grade, share, line in rows
            if grade
            and share == share
            and (not 0 <= share <= 1 or seen.setdefault(plain_rating(grade), share) != share)
        ]
        if bad or not seen:
            place = f", {name_rows(bad)}" if bad else ""
            raise UserError(f"{name}{place}: give each rating once, with a PD and any LGD from 0 to 1.")
