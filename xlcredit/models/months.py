"""Spreadsheet dates by month and day. Months are numbered on from one year to the next."""

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.normal import Array

_MONTHS = np.arange("1948-01", "2302-01", dtype="datetime64[M]")  # a century beyond the last date allowed


def serial_of(days: np.ndarray) -> Array:
    """From numpy's days."""
    return (days - np.datetime64("1899-12-30")).astype(float)


_MONTH_STARTS = serial_of(_MONTHS.astype("datetime64[D]"))


def date_in(month: Indices, day: Array) -> Array:
    """That day, or the last of a month that is too short."""
    return np.minimum(_MONTH_STARTS[month] + day, _MONTH_STARTS[month + 1]) - 1


def month_and_day(date: Array) -> tuple[Indices, Array]:
    month = _MONTH_STARTS.searchsorted(date, "right") - 1
    return month, date - _MONTH_STARTS[month] + 1


def days_30_360(start: Array, end: Array) -> Array:
    """The bond basis: a 31st counts as the 30th, but at the end only if the start does too."""
    (first_month, first_day), (last_month, last_day) = month_and_day(start), month_and_day(end)
    first_day = np.minimum(first_day, 30)
    last_day = np.where(first_day == 30, np.minimum(last_day, 30), last_day)
    return 30 * (last_month - first_month) + last_day - first_day
