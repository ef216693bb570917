"""The calendar of a standard CDS. Dates are spreadsheet serial numbers, and only weekends are holidays."""

import numpy as np

from xlcredit.models.normal import Array

_DAY_ZERO = np.datetime64("1899-12-30")
_SETTLEMENT_WEEKDAYS = 3


def _serial(days: np.ndarray) -> Array:
    return (days - _DAY_ZERO).astype(float)


def _weekdays_on(day: Array, count: int, roll: str) -> Array:
    return _serial(np.busday_offset(_DAY_ZERO + day.astype("timedelta64[D]"), count, roll))  # type: ignore[call-overload]


_QUARTERS = np.arange("1949-03", "2302-03", 3, dtype="datetime64[M]")
_TWENTIETHS = _serial(_QUARTERS.astype("datetime64[D]") + 19)
COUPON_DATES = _weekdays_on(_TWENTIETHS, 0, "forward")


def standard_maturity(trade: Array, quarters: Array) -> Array:
    """From 20 March tenors count from 20 June, and from 20 September they count from 20 December."""
    latest = np.searchsorted(_TWENTIETHS, trade, side="right") - 1
    latest_roll = latest - latest % 2  # the table starts in March, so the rolls have even positions
    return _TWENTIETHS[latest_roll + 1 + quarters.astype(int)]


def coupon_range(trade: Array, maturity: Array) -> tuple[np.ndarray, np.ndarray]:
    """Where in COUPON_DATES the current period and the last one start."""
    last = np.searchsorted(COUPON_DATES, maturity, side="left") - 1
    current = np.searchsorted(COUPON_DATES, trade + 1, side="right") - 1
    return np.minimum(current, last), last


def accrued_days(trade: Array, maturity: Array) -> Array:
    """From the start of the current period to the day after the trade."""
    current, _ = coupon_range(trade, maturity)
    return trade + 1 - COUPON_DATES[current]


def settlement_date(trade: Array) -> Array:
    return _weekdays_on(trade, _SETTLEMENT_WEEKDAYS, "backward")


def paid_on(day: Array) -> Array:
    return _weekdays_on(day, 0, "forward")
