"""The two legs of standard CDS contracts, as the ISDA standard model values them.

Time is days / 365, from the end of the trade date to the end of a later day. Between coupon dates and the
knots of the curves, hazard and forward rate are constant, so each stretch integrates exactly.
"""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import exprel

from xlcredit.models.intensity import cds_dates
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve

CURVE_YEAR = 365.0
COUPON_YEAR = 360.0
_HALF_DAY = 0.5  # the standard adds it to the accrual that is paid on default
_SERIES_BELOW = 6e-4  # of decay over a stretch. Below it a quotient loses more digits than its series does
_NO_DECAY = 1e-150  # stands for 0, by which one cannot divide


@dataclass(frozen=True, eq=False)
class Contracts:
    """One row per contract and one column per stretch. Shorter contracts end in empty stretches."""

    start: Array
    end: Array
    length: Array
    interest: Array  # the forward rate times the length
    discount: Array  # from the stretch's end to the settlement date
    accrual: Array  # the share of a year's coupon that has accrued at its start
    accruing: Array  # and the share that accrues during it
    coupon: Array  # the discounted share that is paid if the name outlives the stretch
    accrued: Array  # the share that the buyer gets back at settlement: one per contract

    @classmethod
    def of(cls, trade: Array, maturity: Array, discount: RateCurve, cuts: Real = ()) -> Self:
        """`cuts` are further times at which a stretch must end."""
        trade, maturity = trade[:, None], maturity[:, None]
        current, last = cds_dates.coupon_range(trade, maturity)
        times, period, ends_period = _stretches(
            trade, maturity, current, last, np.concatenate([discount.starts[1:], cuts])
        )
        start, end = times[:, :-1], times[:, 1:].copy()
        length = end - start
        first_day = cds_dates.COUPON_DATES[period]
        next_coupon = cds_dates.COUPON_DATES[period + 1]
        is_last = period == last
        days = np.where(is_last, maturity + 1, next_coupon) - first_day  # the maturity date accrues
        payment = np.where(is_last, cds_dates.paid_on(maturity), next_coupon)
        settlement = discount.factor((cds_dates.settlement_date(trade) - trade) / CURVE_YEAR)
        coupon = days * discount.factor((payment - trade) / CURVE_YEAR) / (COUPON_YEAR * settlement)
        days_so_far = trade + 1 - first_day
        return cls(
            start=start,
            end=end,
            length=length,
            interest=discount.forward(start) * length,
            discount=discount.factor(end) / settlement,
            accrual=(days_so_far + start * CURVE_YEAR + _HALF_DAY) / COUPON_YEAR,
            accruing=length * (CURVE_YEAR / COUPON_YEAR),
            coupon=coupon * ends_period,
            accrued=days_so_far[:, 0] / COUPON_YEAR,
        )

    def rows(self, chosen: np.ndarray) -> Self:
        return type(self)(**{field.name: getattr(self, field.name)[chosen] for field in fields(self)})

    def riskless_annuity(self) -> Array:
        return self.coupon.sum(axis=1) - self.accrued

    @cached_property
    def hazard_per_spread(self) -> Array:
        """Of a safe name without recovery."""
        discounted_years = np.vecdot(self.length * exprel(self.interest), self.discount)
        return self.riskless_annuity() / discounted_years

    def legs(self, hazard: RateCurve) -> tuple[Array, Array]:
        """Protection of 1, and a coupon of 1 a year less its accrued part, both at the settlement date."""
        return self._legs(hazard.factor(self.end), hazard.forward(self.start) * self.length)

    def flat_legs(self, hazard: Array) -> tuple[Array, Array]:
        """The same at one hazard for each contract."""
        hazard = hazard[:, None]
        return self._legs(np.exp(-hazard * self.end), hazard * self.length)

    def _legs(self, alive: Array, risk: Array) -> tuple[Array, Array]:
        decay = risk + self.interest + _NO_DECAY
        growth = np.expm1(decay)
        mean, weight = growth / decay, risk * alive * self.discount
        # How far into the stretch a discounted default comes, on average.
        when = np.where(np.abs(decay) < _SERIES_BELOW, 0.5 - decay / 12.0, (mean - 1.0) / growth)
        accrued_at_default = mean * (self.accrual + self.accruing * when)
        annuity = np.vecdot(self.coupon, alive) + np.vecdot(weight, accrued_at_default)
        return np.vecdot(weight, mean), annuity - self.accrued


def _stretches(
    trade: Array, maturity: Array, current: np.ndarray, last: np.ndarray, cuts: Array
) -> tuple[Array, np.ndarray, np.ndarray]:
    """Time 0 and each stretch's end; where in COUPON_DATES its period starts; whether it ends that period."""
    later_periods = last - current
    periods = current + np.arange(later_periods.max() + 1)
    last_days = cds_dates.COUPON_DATES[np.minimum(periods, last) + 1] - 1
    ends = (np.where(periods < last, last_days, maturity) - trade) / CURVE_YEAR
    cuts = np.minimum(cuts[cuts < ends.max()], ends[:, -1:])
    times = np.concatenate([0 * trade, ends, cuts], axis=1)
    ends_period = times[:, 1:].argsort(axis=1, kind="stable") <= later_periods
    times.sort(axis=1)
    periods_before = ends_period.cumsum(axis=1) - ends_period
    return times, np.minimum(current + periods_before, last), ends_period
