"""Dates as spreadsheets hold them: days since 30 December 1899."""

import re
from datetime import date, datetime, timedelta

from xlcredit.cells.text import tidy

DAY_ZERO = date(1899, 12, 30)
START_OF_1904 = 1462  # the day that a workbook on the 1904 system calls 0
_YEAR_FIRST = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ].+)?")
_YEAR_LAST = re.compile(r"[0-9]{1,2}([-/.])[0-9]{1,2}\1[0-9]{2,4}")


def serial(day: date) -> float:
    return float((day - DAY_ZERO).days)


def as_text(day: float) -> str:
    return (DAY_ZERO + timedelta(days=int(day))).isoformat()


def read_date(text: str) -> float | None:
    """Reads 2026-11-04. A time of day after it is dropped."""
    text = tidy(text)
    if not _YEAR_FIRST.fullmatch(text):
        return None
    try:
        return serial(datetime.fromisoformat(text).date())
    except ValueError:
        return None


def is_ambiguous_date(text: str) -> bool:
    """Day first in London and month first in New York. One such date must not pass where another fails."""
    return _YEAR_LAST.fullmatch(tidy(text)) is not None
