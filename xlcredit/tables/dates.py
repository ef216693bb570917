"""A column of dates, however they are written."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from xlcredit.cells.dates import DAY_ZERO, MONTHS, serial
from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import label_text
from xlcredit.tables.table import ColumnCells

_MONTHS = tuple(name[:3] for name in MONTHS)
_TIME_OF_DAY = re.compile(r"[t ]+[0-9]{1,2}:[0-9]{2}.*")
_QUARTER = re.compile(r"(?P<before>[0-9]{4})?\W?q(?P<quarter>[1-4])\W?(?P<after>[0-9]{4})?")
_YEAR_BEFORE_ERA = {
    "令和": 2018,
    "令": 2018,
    "r": 2018,
    "平成": 1988,
    "平": 1988,
    "h": 1988,
    "昭和": 1925,
    "昭": 1925,
    "s": 1925,
}
_ERA = re.compile(
    rf"(?P<name>{'|'.join(_YEAR_BEFORE_ERA)}) ?(?P<year>[0-9]{{1,2}}|元)(?P<rest>[年./-] ?[0-9].*)"
)
_FOR_EVER = re.compile(r"(?:.*\D)?(?:9999|2999)(?:\D.*|[0-9]{4})?|2958465")  # the last is 9999-12-31 in Excel
_YEARS = range(1950, 2150)
_SERIALS = range(18_264, 91_313)  # those years as a spreadsheet counts days
_LAST_SHORT_YEAR = 79  # 79 is 2079, and 80 is 1980


def dates_in(column: ColumnCells) -> list[Numbers]:
    """Each way to read the column, as spreadsheet dates: two where 03/06/2026 may be March or June.

    A cell that is no date is NaN. A month, quarter or year stands for its last day.
    """
    cells = column.tolist()
    distinct = list(dict.fromkeys(cell for cell in cells if cell == cell))
    readings = []
    for day_first in (True, False):
        days = {cell: _day(label_text(cell), day_first) for cell in distinct}
        known = {cell: serial(day) for cell, day in days.items() if day}
        if known not in readings:
            readings.append(known)
    most = max(map(len, readings))
    return [np.array([known.get(cell, np.nan) for cell in cells]) for known in readings if len(known) == most]


def means_never(cell: object) -> bool:
    """Systems write 9999-12-31 for a date that does not come."""
    return _FOR_EVER.fullmatch(label_text(cell)) is not None


def _day(text: str, day_first: bool) -> date | None:
    text = _TIME_OF_DAY.sub("", text)
    if era := _ERA.fullmatch(text):
        year = _YEAR_BEFORE_ERA[era["name"]] + (1 if era["year"] == "元" else int(era["year"]))
        text = f"{year}{era['rest']}"
    try:
        if quarter := _QUARTER.fullmatch(text):
            return _end_of_month(int(quarter["before"] or quarter["after"] or 0), 3 * int(quarter["quarter"]))
        return _from_parts(re.findall(r"[0-9]+|[^\W0-9_年月日]+", text), day_first)
    except ValueError:
        return None


def _from_parts(parts: Sequence[str], day_first: bool) -> date | None:
    named = [_MONTHS.index(part[:3]) + 1 for part in parts if part[:3] in _MONTHS]
    numbers = [int(part) for part in parts if part.isdigit()]
    if len(named) + len(numbers) < len(parts) or len(named) > 1 or not numbers:
        return None
    if len(parts) == 1:
        return _from_one_number(numbers[0])
    year_first = numbers[0] in _YEARS
    year, *rest = numbers if year_first else [numbers[-1], *numbers[:-1]]
    if year < 100 and (named or len(rest) == 2):
        year += 2000 if year <= _LAST_SHORT_YEAR else 1900
    month, *day = named + rest if named or year_first or not day_first else rest[::-1]
    if year not in _YEARS or len(day) > 1:
        return None
    return date(year, month, day[0]) if day else _end_of_month(year, month)


def _from_one_number(number: int) -> date | None:
    if number in _YEARS:
        return _end_of_month(number, 12)
    if number in _SERIALS:
        return DAY_ZERO + timedelta(days=number)
    if number // 100 in _YEARS:
        return _end_of_month(*divmod(number, 100))
    return date(number // 10_000, *divmod(number % 10_000, 100)) if number // 10_000 in _YEARS else None


def _end_of_month(year: int, month: int) -> date:
    return (date(year, month, 28) + timedelta(days=4)).replace(day=1) - timedelta(days=1)
