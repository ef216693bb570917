"""The arguments that describe a dated CDS, and the Trades made from them."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.dates import as_text, read_date
from xlcredit.cells.errors import shown
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import COUPON, DATES, RECOVERY, SHARE_BELOW_ONE, SPREAD, UPFRONT_SPAN
from xlcredit.functions.tenors import tenor_years
from xlcredit.models.errors import refuse_each
from xlcredit.models.intensity import cds_dates
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array

family = family_called("CDS as they trade")

SOURCE = "The ISDA CDS Standard Model"
STANDARD_TENORS = Span(0, 100)
_WHOLE_QUARTER = 1e-9  # 9M is three quarters but for rounding
LONGEST_DAYS = 101 * 366
_COUPONS_IN_PER_CENT = (1, 5)  # the standard ones
MOST_TRADES = 200_000
MOST_RATES = 10_000  # each flat rate is a calculation of its own


def _standard_tenor(text: str) -> float | None:
    years = tenor_years(text)
    return years if years is not None and STANDARD_TENORS.holds(years) else None


TRADE_DATE = Number("trade_date", "The day of the trade.", span=DATES, notation=read_date)
MATURITY_DATE = Number(
    "maturity_date",
    'The last day of protection, or a standard tenor such as "5Y".',
    span=DATES,
    notation=read_date,
    explicit=_standard_tenor,
)
UPFRONT = Number("upfront", "The clean amount that the buyer pays, per unit of notional.", span=UPFRONT_SPAN)
CDS_COUPON = SPREAD.called("coupon", COUPON.help)  # it may be a par spread
CDS_RECOVERY = RECOVERY.within(SHARE_BELOW_ONE)
PER_TRADE = ("trade_date", "maturity_date", "coupon", "recovery")
DATES_EXAMPLE = '"2026-11-04","2031-12-20"'


def standard_maturity(name: str, trade: Array, years: Array) -> Array:
    quarters = np.round(4 * years)
    refuse_each(
        np.abs(4 * years - quarters) > _WHOLE_QUARTER,
        lambda i: f"{name}: {shown(years[i])} years is not a whole number of quarters.",
    )
    return cds_dates.standard_maturity(trade, quarters)


def term_of(trade_date: Array, maturity_date: Array) -> tuple[Array, Array]:
    """The days of the trade and of maturity. A tenor arrives as years, far below any date."""
    trade, maturity = np.floor(trade_date), np.floor(maturity_date)
    is_tenor = maturity_date < DATES.low
    if np.count_nonzero(is_tenor):
        standard = standard_maturity("maturity_date", trade, maturity_date * is_tenor)
        maturity = np.where(is_tenor, standard, maturity)
    refuse_each(
        maturity <= trade,
        lambda i: f"maturity_date: {as_text(maturity[i])} is not after the trade date, {as_text(trade[i])}.",
    )
    refuse_each(
        maturity > trade + LONGEST_DAYS,
        lambda i: f"maturity_date: {as_text(maturity[i])} is more than 100 years after the trade.",
    )
    return trade, maturity


def check_coupon(coupon: Array) -> None:
    refuse_each(
        (coupon == _COUPONS_IN_PER_CENT[0]) | (coupon == _COUPONS_IN_PER_CENT[1]),
        lambda i: (
            f"coupon: {coupon[i]:g} is {coupon[i]:.0%} a year. For {coupon[i]:g}% type {coupon[i]:g}% or "
            f"{coupon[i] / 100:g}."
        ),
    )


@from_arguments
def trades_of(trade_date: Array, maturity_date: Array, coupon: Array, recovery: Array) -> Trades:
    check_coupon(coupon)
    return Trades(*term_of(trade_date, maturity_date), coupon, recovery)
