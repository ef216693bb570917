"""Ranges and arguments that several families share."""

from datetime import date
from typing import NamedTuple

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.dates import serial
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows
from xlcredit.cells.text import read_basis_points
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real

_ROUNDING = 1e-14  # a calculated flat curve may rise by this much

ANY = Span()
NOT_NEGATIVE = Span(0)
POSITIVE = Span(0, open_low=True)
SHARE = Span(0, 1, share=True)
SHARE_BELOW_ONE = Span(0, 1, open_high=True, share=True)
CORRELATION = Span(-1, 1, share=True)
RATE_SPAN = Span(-1, 1, share=True)
YEARS = Span(0, 1000, years=True)
# The first date is late enough that a tenor or a year, typed for a date, is refused.
DATES = Span(serial(date(1950, 1, 1)), serial(date(2199, 12, 31)), dates=True)

PD = Number("pd", "Probability of default over the horizon.", span=SHARE)
LGD = Number("lgd", "Mean loss given default, as a share of exposure.", span=SHARE)
RHO = Number("rho", "Asset correlation.", span=SHARE_BELOW_ONE)
LGD_SD = Number("lgd_sd", "Standard deviation of LGD.", span=SHARE).optional(0.0)
CONFIDENCE = Number(
    "confidence", "Confidence level.", span=Span(0, 1, open_low=True, open_high=True, share=True)
).optional(0.999)
RECOVERY = Number("recovery", "Share recovered at default.", span=SHARE)
RATE = Number("rate", "Risk-free rate a year, compounded continuously.", span=RATE_SPAN)
COUPON = Number(
    "coupon",
    'Running coupon a year: 0.01, or "100bp".',
    span=Span(0, 1, open_high=True, share=True, basis_points=True),
    notation=read_basis_points,
)
# One rule for every CDS. Days from default a spread can pass 10, but a typed 185 means basis points.
SPREAD = Number(
    "spread",
    'The quoted spread: 0.0185, or "185bp".',
    span=Span(0, 10, basis_points=True, calculated_high=1000),
    explicit=read_basis_points,
)
SPREADS = SPREAD.called("spreads", 'Par spreads: 0.01, or "100bp".').listed(is_quote=True)
UPFRONT_SPAN = Span(-10, 10, share=True)
TIME = Number("t", "Time in years.", span=YEARS)
ATTACH = Number("attach", "Share of the pool that is lost before the tranche loses anything.", span=SHARE)
DETACH = Number("detach", "Share of the pool at which the tranche is wiped out.", span=SHARE)
MATURITY = Number("maturity", "Years to maturity.", span=Span(0.001, 100, years=True))
TIMES = Number("times", "Times in years, rising.", span=YEARS).listed()
SURVIVAL = Number("survival", "Probability of survival to each time.", span=SHARE).listed()
DRIFT = Number("drift", "Expected growth of the firm's assets, a year.", span=RATE_SPAN)
VOL = Number("vol", "Volatility of the firm's assets.", span=Span(0, 5, share=True))


class Tranche(NamedTuple):
    attach: Real
    detach: Real


class SurvivalCurve(NamedTuple):
    times: Array
    alive: Array


@from_arguments
def tranche_of(attach: Real, detach: Real) -> Tranche:
    refuse(detach < attach, "detach: it is below attach. Give the tranche's upper end, not its thickness.")
    return Tranche(attach, detach)


def infinite_if_omitted(value: Real) -> Real:
    return np.where(np.isnan(value), np.inf, value)[()]


def or_else(value: Real, default: Real) -> Real:
    """`default` wherever an optional number was left out."""
    return np.where(np.isnan(value), default, value)


def rising_times(times: Array, rows: Rows) -> Array:
    times = rows.full(times)
    for row in np.flatnonzero(np.diff(times) <= 0)[:1] + 1:
        raise InputError(
            f"times, row {rows.number(row)}: {shown(times[row])} is not after {shown(times[row - 1])} "
            "in the row before. Put the times in rising order.",
            NUM,
        )
    return times


@from_arguments
def survival_curve(times: Array, survival: Array, rows: Rows) -> SurvivalCurve:
    times = rising_times(times, rows)
    alive = rows.full(survival)
    for row in np.flatnonzero(np.diff(alive) > _ROUNDING)[:1] + 1:
        raise InputError(
            f"survival, row {rows.number(row)}: {shown(alive[row])} is above {shown(alive[row - 1])} in "
            "the row before. Survival cannot rise.",
            NUM,
        )
    if times[0] == 0 and alive[0] != 1:
        raise InputError(
            f"survival, row {rows.number(0)}: at time 0 it must be 1, not {shown(alive[0])}.", NUM
        )
    return SurvivalCurve(times, alive)
