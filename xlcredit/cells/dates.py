"""Dates as spreadsheets hold them: days since 30 December 1899."""

import re
from datetime import date, datetime, timedelta

from xlcredit.cells.text import tidy

DAY_ZERO = date(1899, 12, 30)
START_OF_1904 = 1462  # the day that a workbook on the 1904 system calls 0
_YEAR_FIRST = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ].+)?")
MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_MONTH_NUMBERS = {
    spelling: number for number, name in enumerate(MONTHS, 1) for spelling in (name, name[:3], name[:4])
}
# The year needs four digits, since 20-Dec-31 could be in 2020 or in 2031.
_NAMED_MONTH = (
    re.compile(r"(?P<day>[0-9]{1,2})[-/. ]*(?P<month>[a-z]+)[-/., ]*(?P<year>[0-9]{4})"),
    re.compile(r"(?P<month>[a-z]+)[-/. ]*(?P<day>[0-9]{1,2})[-/., ]+(?P<year>[0-9]{4})"),
)
_YEAR_LAST = re.compile(r"[0-9]{1,2}([-/.])[0-9]{1,2}\1[0-9]{2,4}")


def serial(day: date) -> float:
    return float((day - DAY_ZERO).days)


def as_text(day: float) -> str:
    return (DAY_ZERO + timedelta(days=int(day))).isoformat()


def read_date(text: str) -> float | None:
    """Reads 20-Dec-2031, Dec 20, 2031 and 2031-12-20. A time of day after the last is dropped."""
    text = tidy(text)
    try:
        if _YEAR_FIRST.fullmatch(text):
            return serial(datetime.fromisoformat(text).date())
        for pattern in _NAMED_MONTH:
            if (found := pattern.fullmatch(text.lower())) and found["month"] in _MONTH_NUMBERS:
                return serial(date(int(found["year"]), _MONTH_NUMBERS[found["month"]], int(found["day"])))
    except ValueError:  # no such day
        pass
    return None


def is_ambiguous_date(text: str) -> bool:
    """Day first in London and month first in New York. One such date must not pass where another fails."""
    return _YEAR_LAST.fullmatch(tidy(text)) is not None
