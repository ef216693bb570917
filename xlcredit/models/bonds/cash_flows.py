"""What bonds pay, per 100 of face value. Dates are spreadsheet serial numbers, and are never moved."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.intensity.cds_legs import CURVE_YEAR
from xlcredit.models.months import date_in, days_30_360, month_and_day
from xlcredit.models.normal import Array

FACE = 100.0
DAY_COUNTS = ("30/360", "act/act")


class CashFlows(NamedTuple):
    """The payments of all bonds in one list. Each bond's stand together, from its last back."""

    bond: Indices
    last: Indices  # where each bond's last payment stands
    years: Array
    amount: Array

    def totals(self, values: Array) -> Array:
        return np.add.reduceat(values, self.last)


@dataclass(frozen=True, eq=False)
class Bonds:
    settlement: Array
    maturity: Array
    coupon: Array
    frequency: Array  # it divides 12
    has_thirty_day_months: np.ndarray  # or else interest accrues by actual days over those of the period

    def part(self, chosen: np.ndarray | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @property
    def years(self) -> Array:
        return (self.maturity - self.settlement) / CURVE_YEAR

    @cached_property
    def _months_apart(self) -> Indices:
        return (12 / self.frequency).astype(np.intp)

    def _coupon_date(self, periods_back: Indices, bond: Indices | slice = slice(None)) -> Array:
        last_month, day = month_and_day(self.maturity)
        month = last_month[bond] - periods_back * self._months_apart[bond]
        return date_in(month, day[bond])

    @cached_property
    def payments(self) -> Indices:
        """How many are left. One that falls on the settlement date goes to the seller."""
        periods = (month_and_day(self.maturity)[0] - month_and_day(self.settlement)[0]) // self._months_apart
        return periods + (self._coupon_date(periods) > self.settlement)

    @cached_property
    def accrued(self) -> Array:
        start, end = self._coupon_date(self.payments), self._coupon_date(self.payments - 1)
        actual = (self.settlement - start) / (end - start) / self.frequency
        years = np.where(self.has_thirty_day_months, days_30_360(start, self.settlement) / 360, actual)
        return FACE * self.coupon * years

    @cached_property
    def flows(self) -> CashFlows:
        bond = np.repeat(np.arange(len(self.payments)), self.payments)
        last = np.cumsum(self.payments) - self.payments
        dates = self._coupon_date(np.arange(len(bond)) - last[bond], bond)
        amount = (FACE * self.coupon / self.frequency)[bond]
        amount[last] += FACE
        return CashFlows(bond, last, (dates - self.settlement[bond]) / CURVE_YEAR, amount)
