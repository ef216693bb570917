"""Zero rates from deposit and swap quotes, as the ISDA standard model builds them. Dates are numpy days."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from xlcredit.models.errors import ModelError
from xlcredit.models.months import days_30_360, serial_of
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

_SPOT_WEEKDAYS = 2
_CURVE_YEAR = 365
_FORWARDS = (-0.5, 1.5)  # no market has had a forward rate outside these
_FORWARD_ACCURACY = 1e-15


class FixedLeg(NamedTuple):
    months: int  # between payments
    thirty_day_months: bool  # 30/360, or else actual days
    days_a_year: int = 360  # of its deposits too


INDEXES = {
    "SOFR": FixedLeg(12, False),
    "ESTR": FixedLeg(12, False),
    "SONIA": FixedLeg(12, False, 365),
    "TONA": FixedLeg(12, False, 365),
    "SARON": FixedLeg(12, False),
    "EURIBOR": FixedLeg(12, True),
    "LIBOR": FixedLeg(6, True),
}


class Tenor(NamedTuple):
    months: int
    days: int


def _months_on(day: Any, months: Any) -> Any:
    """The same day of the month, or its last day if it is shorter."""
    month = day.astype("datetime64[M]")
    same_day = (month + months).astype("datetime64[D]") + (day - month.astype("datetime64[D]"))
    return np.minimum(same_day, (month + months + 1).astype("datetime64[D]") - 1)


def _schedule(trade: Any, tenor: Tenor, leg: FixedLeg) -> tuple[Array, Array]:
    """Years from the trade to the start and to each payment, and each payment's share of a year's rate."""
    spot = np.busday_offset(trade, _SPOT_WEEKDAYS, "backward")
    end = _months_on(spot, tenor.months) + tenor.days
    is_swap = end > _months_on(spot, 12)
    payments = np.array([end])
    if is_swap:  # counted back from the end, so that a broken period comes first
        payments = _months_on(end, -np.arange(0, tenor.months + tenor.days / 28, leg.months, dtype=int))[::-1]
    dates = np.busday_offset(np.append(spot, payments[payments > spot]), 0, "modifiedfollowing")
    if dates[-1] == spot:  # overnight from a month's last weekday cannot move back
        dates[-1] = np.busday_offset(end, 0, "following")
    starts, ends = serial_of(dates[:-1]), serial_of(dates[1:])
    days = days_30_360(starts, ends) if is_swap and leg.thirty_day_months else ends - starts
    return (dates - trade).astype(int) / _CURVE_YEAR, days / leg.days_a_year


def zero_rates(trade: Any, tenors: list[Tenor], quotes: Array, index: str) -> tuple[Array, Array]:
    """Years to each quote's end, and the zero rate there. An error marks its quote."""
    schedules = [_schedule(trade, tenor, INDEXES[index]) for tenor in tenors]
    ends = np.array([times[-1] for times, _ in schedules])
    starts = [0.0]
    forwards: list[float] = []
    for quote in np.argsort(ends, kind="stable"):
        try:
            times, accruals = schedules[quote]
            forwards.append(_next_forward(starts, forwards, times, accruals, quotes[quote]))
        except ModelError as error:
            raise ModelError(str(error), np.arange(len(ends)) == quote) from None
        starts.append(ends[quote])
    curve = RateCurve(np.array(starts[:-1]), np.array(forwards))
    return ends, -np.log(curve.factor(ends)) / ends


def _next_forward(
    starts: list[float], known: list[float], times: Array, accruals: Array, rate: float
) -> float:
    """The forward rate after the last start at which the fixed leg and its notional are worth par."""
    if times[-1] <= max(starts[-1], times[0]):
        raise ModelError("it ends on the same weekday as another quote, or as it starts. Leave it out.")

    def above_par(forward: float) -> float:
        factors = RateCurve(np.array(starts), np.array([*known, forward])).factor(times)
        return rate * accruals @ factors[1:] + factors[-1] - factors[0]

    if not above_par(_FORWARDS[0]) > 0 > above_par(_FORWARDS[1]):
        raise ModelError(
            f"no forward rate leads from the shorter quotes to {rate:.6g}. Check it and its tenor."
        )
    return brentq(above_par, *_FORWARDS, xtol=_FORWARD_ACCURACY)
