"""The two legs of standard CDS contracts, as the ISDA standard model values them.

Time is days / 365, from the end of the trade date to the end of a later day. Between coupon dates and the
knots of the curves, hazard and forward rate are constant, so each stretch integrates exactly.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from xlcredit.models.intensity import cds_dates
from xlcredit.models.normal import Array, Real
from xlcredit.models.rates import RateCurve

CURVE_YEAR = 365.0
COUPON_YEAR = 360.0
_HALF_DAY = 0.5  # the standard adds it to the accrual that is paid on default
_SERIES_BELOW = 1e-3  # of decay over a stretch. Below it a quotient loses more digits than its series does
_AFTER_ANY_DATE = 1e6
_NO_DECAY = 1e-150  # stands for 0, by which one cannot divide


@dataclass(frozen=True, eq=False)
class Contracts:
    """One row per contract and one column per stretch. Shorter contracts end in empty stretches."""

    start: Array
    end: Array
    forward: Array
    discount: Array  # from the stretch's start to the settlement date
    accrual: Array  # the share of a year's coupon that has accrued at its start
    coupon: Array  # the discounted share that is paid if the name outlives the stretch
    accrued: Array  # the share that the buyer gets back at settlement: one per contract

    @classmethod
    def of(cls, trade: Array, maturity: Array, discount: RateCurve, cuts: Real = ()) -> Self:
        """`cuts` are further times at which a stretch must end. Equal dates share the work."""
        _, first, shared = np.unique(
            trade * _AFTER_ANY_DATE + maturity, return_index=True, return_inverse=True
        )
        distinct = cls._laid_out(trade[first], maturity[first], discount, cuts)
        return cls(**{name: values[shared] for name, values in vars(distinct).items()})

    @classmethod
    def _laid_out(cls, trade: Array, maturity: Array, discount: RateCurve, cuts: Real) -> Self:
        current, last = cds_dates.coupon_range(trade, maturity)
        settlement = discount.factor((cds_dates.settlement_date(trade) - trade) / CURVE_YEAR)[:, None]
        accrued = cds_dates.accrued_days(trade, maturity) / COUPON_YEAR
        final_payment = cds_dates.paid_on(maturity)[:, None]
        trade, maturity, current, last = (x[:, None] for x in (trade, maturity, current, last))

        end, period, ends_period = _stretches(
            trade, maturity, current, last, np.append(discount.starts[1:], cuts)
        )
        start = np.hstack([np.zeros_like(trade), end[:, :-1]])
        first_day = cds_dates.COUPON_DATES[period]
        next_coupon = cds_dates.COUPON_DATES[period + 1]
        days = np.where(period == last, maturity + 1, next_coupon) - first_day  # the maturity date accrues
        payment = np.where(period == last, final_payment, next_coupon)
        coupon = days / COUPON_YEAR * discount.factor((payment - trade) / CURVE_YEAR) / settlement
        return cls(
            start=start,
            end=end,
            forward=np.broadcast_to(discount.forward(start), start.shape),
            discount=discount.factor(start) / settlement,
            accrual=(trade + start * CURVE_YEAR - (first_day - 1) + _HALF_DAY) / COUPON_YEAR,
            coupon=np.where(ends_period, coupon, 0.0),
            accrued=accrued,
        )

    def riskless_annuity(self) -> Array:
        return self.coupon.sum(axis=1) - self.accrued

    def legs(self, hazard: RateCurve) -> tuple[Array, Array]:
        """Protection of 1, and a coupon of 1 a year less its accrued part, both at the settlement date."""
        length = self.end - self.start
        intensity = hazard.forward(self.start)
        alive_at_end = hazard.factor(self.end)
        alive_at_start = np.hstack([np.ones((len(length), 1)), alive_at_end[:, :-1]])
        mean, first_moment = _moments_of_decay((intensity + self.forward) * length)
        defaults = intensity * length * alive_at_start * self.discount
        accrual_on_default = self.accrual * mean + length * (CURVE_YEAR / COUPON_YEAR) * first_moment
        annuity = np.vecdot(self.coupon, alive_at_end) + np.vecdot(defaults, accrual_on_default)
        return np.vecdot(defaults, mean), annuity - self.accrued


def _stretches(
    trade: Array, maturity: Array, current: np.ndarray, last: np.ndarray, cuts: Array
) -> tuple[Array, np.ndarray, np.ndarray]:
    """When each stretch ends, where in COUPON_DATES its period starts, and whether it ends that period."""
    periods = current + np.arange((last - current).max() + 1)
    last_days = np.where(periods < last, cds_dates.COUPON_DATES[np.minimum(periods, last) + 1] - 1, maturity)
    ends = (last_days - trade) / CURVE_YEAR
    ends_period = periods <= last
    cuts = cuts[cuts < ends.max()]
    if len(cuts):
        ends = np.hstack([ends, np.minimum(cuts, ends[:, -1:])])
        order = np.argsort(ends, axis=1, kind="stable")
        ends = np.take_along_axis(ends, order, axis=1)
        ends_period = order <= last - current
    periods_before = np.cumsum(ends_period, axis=1) - ends_period
    return ends, np.minimum(current + periods_before, last), ends_period


def _moments_of_decay(x: Array) -> tuple[Array, Array]:
    """The integrals of exp(-x u) and of u exp(-x u), for u from 0 to 1."""
    x = np.where(x == 0, _NO_DECAY, x)
    decayed = -np.expm1(-x)
    mean = decayed / x
    series = 1 / 2 - x * (1 / 3 - x * (1 / 8 - x / 30))
    return mean, np.where(np.abs(x) < _SERIES_BELOW, series, (mean - 1 + decayed) / x)
