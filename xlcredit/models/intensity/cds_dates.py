"""The calendar of a standard CDS. Dates are spreadsheet serial numbers, and only weekends are holidays."""

import numpy as np

from xlcredit.models.months import serial_of
from xlcredit.models.normal import Array

_DAY_ZERO = np.datetime64("1899-12-30")
_SETTLEMENT_WEEKDAYS = 3


def _days_to_weekday(count: int, roll: str) -> Array:
    """For each remainder of a date by 7: the days to the weekday `count` after it."""
    week = _DAY_ZERO + np.arange(7)
    return serial_of(np.busday_offset(week, count, roll)) - np.arange(7)  # type: ignore[call-overload]


_TO_WEEKDAY = _days_to_weekday(0, "forward")
_TO_SETTLEMENT = _days_to_weekday(_SETTLEMENT_WEEKDAYS, "backward")


def paid_on(day: Array) -> Array:
    return day + _TO_WEEKDAY[day.astype(int) % 7]


def settlement_date(trade: Array) -> Array:
    return trade + _TO_SETTLEMENT[trade.astype(int) % 7]


_QUARTERS = np.arange("1949-03", "2302-03", 3, dtype="datetime64[M]")
_TWENTIETHS = serial_of(_QUARTERS.astype("datetime64[D]") + 19)
COUPON_DATES = paid_on(_TWENTIETHS)
_HALF_YEARLY_FROM = serial_of(np.array("2015-12-20", dtype="datetime64[D]"))


def standard_maturity(trade: Array, quarters: Array) -> Array:
    """From 20 March tenors count from 20 June, and from 20 September they count from 20 December.

    Before 20 December 2015 they rolled every quarter.
    """
    latest = np.searchsorted(_TWENTIETHS, trade, side="right") - 1
    latest_roll = latest - latest % 2 * (trade >= _HALF_YEARLY_FROM)  # March and September are even
    return _TWENTIETHS[latest_roll + 1 + quarters.astype(int)]


def coupon_range(trade: Array, maturity: Array) -> tuple[np.ndarray, np.ndarray]:
    """Where in COUPON_DATES the current period and the last one start."""
    last = COUPON_DATES.searchsorted(maturity) - 1
    current = COUPON_DATES.searchsorted(trade + 1, "right") - 1
    return np.minimum(current, last), last


def accrued_days(trade: Array, maturity: Array) -> Array:
    """From the start of the current period to the day after the trade."""
    current, _ = coupon_range(trade, maturity)
    return trade + 1 - COUPON_DATES[current]


def coupons(trade: float, maturity: float) -> tuple[Array, Array]:
    """The date and the days of each coupon that is paid after protection starts."""
    (current,), (last,) = coupon_range(np.array([trade]), np.array([maturity]))
    starts = COUPON_DATES[current : last + 1]
    days = np.diff(starts, append=maturity + 1)  # the maturity date accrues
    return np.append(starts[1:], paid_on(np.array(maturity))), days
