"""The arguments that describe a dated CDS, and the Trades made from them."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Number
from xlcredit.cells.dates import as_text, read_date
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import COUPON, DATES, RECOVERY, SHARE_BELOW_ONE, SPREAD, UPFRONT_SPAN
from xlcredit.models.errors import refuse_each
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array

family = family_called("CDS as they trade")

SOURCE = "The ISDA CDS Standard Model"
_LONGEST_DAYS = 101 * 366
_COUPONS_IN_PER_CENT = (1, 5)  # the standard ones
MOST_TRADES = 200_000
MOST_RATES = 10_000  # each flat rate is a calculation of its own

TRADE_DATE = Number("trade_date", "The day of the trade.", span=DATES, notation=read_date)
MATURITY_DATE = TRADE_DATE.called("maturity_date", "The last day of protection. CR_CDS_MATURITY gives it.")
UPFRONT = Number("upfront", "The clean amount that the buyer pays, per unit of notional.", span=UPFRONT_SPAN)
CDS_COUPON = SPREAD.called("coupon", COUPON.help)  # it may be a par spread
CDS_RECOVERY = RECOVERY.within(SHARE_BELOW_ONE)
PER_TRADE = ("trade_date", "maturity_date", "coupon", "recovery")
DATES_EXAMPLE = '"2026-11-04","2031-12-20"'


def check_term(trade: Array, maturity: Array) -> None:
    refuse_each(
        maturity <= trade,
        lambda i: f"maturity_date: {as_text(maturity[i])} is not after the trade date, {as_text(trade[i])}.",
    )
    refuse_each(
        maturity > trade + _LONGEST_DAYS,
        lambda i: f"maturity_date: {as_text(maturity[i])} is more than 100 years after the trade.",
    )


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
    trades = Trades(np.floor(trade_date), np.floor(maturity_date), coupon, recovery)
    check_term(trades.trade, trades.maturity)
    check_coupon(coupon)
    return trades
