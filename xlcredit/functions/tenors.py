"""Lengths of time as desks write them."""

import re

from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows
from xlcredit.cells.text import label_key
from xlcredit.models.normal import Array

_SAME_TENOR = 1e-9  # years: 12M and 1Y differ by rounding only
_YEARS_PER_UNIT = {"y": 1.0, "m": 1 / 12, "w": 7 / 365, "d": 1 / 365}
_OVERNIGHT = ("on", "o/n", "overnight")
_TENOR_PART = r"([0-9]{1,5}(?:\.[0-9]+)?) ?(y(?:r|ear)?|m(?:o|th|onth)?|w(?:k|eek)?|d(?:ay)?)s? ?"


def tenor_years(text: str) -> float | None:
    """Reads "6M", "5Y" or "1Y6M". Overnight, "ON", is one day."""
    key = label_key(text)
    if key in _OVERNIGHT:
        return _YEARS_PER_UNIT["d"]
    if not re.fullmatch(f"(?:{_TENOR_PART})+", key):
        return None
    return sum(float(number) * _YEARS_PER_UNIT[unit[0]] for number, unit in re.findall(_TENOR_PART, key))


def distinct_times(name: str, times: Array, rows: Rows) -> Array:
    times = rows.full(times)
    order = times.argsort(kind="stable")
    rising = times[order]
    for at in (rising[1:] - rising[:-1] < _SAME_TENOR).nonzero()[0][:1]:
        first, second = (rows.number(row) for row in order[at : at + 2])
        raise InputError(f"{name}, row {second}: {shown(times[order[at]])} is also in row {first}.", NUM)
    return times
