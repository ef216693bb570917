"""CDS as they trade: dated, with a fixed coupon and an upfront."""

from datetime import date

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.dates import as_text, read_date, serial
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import COUPON, RECOVERY, SHARE_BELOW_ONE, SPREAD_SPAN, UPFRONT_SPAN
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.intensity.single_name import MOST_QUOTES
from xlcredit.functions.tenors import tenor_years
from xlcredit.models.errors import ModelError, refuse_each
from xlcredit.models.intensity import cds_dates, standard_cds
from xlcredit.models.intensity.cds_legs import COUPON_YEAR
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

family = family_called("CDS as they trade")

_SOURCE = "The ISDA CDS Standard Model"
_WHOLE_QUARTER = 1e-9  # 9M is three quarters but for rounding
_LONGEST_DAYS = 101 * 366
_MOST_TRADES = 200_000
_MOST_RATES = 10_000  # each flat rate is a calculation of its own

# The first date is late enough that a tenor or a year, typed for a date, is refused.
_DATES = Span(serial(date(1950, 1, 1)), serial(date(2199, 12, 31)), dates=True)
TRADE_DATE = Number("trade_date", "The day of the trade.", span=_DATES, notation=read_date)
MATURITY_DATE = TRADE_DATE.called("maturity_date", "The last day of protection. CR_CDS_MATURITY gives it.")
UPFRONT = Number("upfront", "The clean amount that the buyer pays, per unit of notional.", span=UPFRONT_SPAN)
_RECOVERY = RECOVERY.within(SHARE_BELOW_ONE)
_PER_TRADE = ("trade_date", "maturity_date", "coupon", "recovery")
_DATES_EXAMPLE = '"2026-11-04","2031-12-20"'


def _check_term(trade: Array, maturity: Array) -> None:
    refuse_each(
        maturity <= trade,
        lambda i: f"maturity_date: {as_text(maturity[i])} is not after the trade date, {as_text(trade[i])}.",
    )
    refuse_each(
        maturity > trade + _LONGEST_DAYS,
        lambda i: f"maturity_date: {as_text(maturity[i])} is more than 100 years after the trade.",
    )


@from_arguments
def _trades(trade_date: Array, maturity_date: Array, coupon: Array, recovery: Array) -> Trades:
    trades = Trades(np.floor(trade_date), np.floor(maturity_date), coupon, recovery)
    _check_term(trades.trade, trades.maturity)
    return trades


@family(
    TRADE_DATE,
    Number(
        "tenor",
        'Whole quarters: years, or text such as "6M" and "5Y".',
        span=Span(0, 100),
        notation=tenor_years,
    ),
    example='"2026-11-04","5Y"',
    source=_SOURCE,
    arrays=True,
    returns_date=True,
)
def cr_cds_maturity(trade_date: Array, tenor: Array) -> Array:
    """The standard maturity date, which rolls on 20 March and 20 September. Format the cell as a date."""
    quarters = np.round(4 * tenor)
    refuse_each(
        np.abs(4 * tenor - quarters) > _WHOLE_QUARTER,
        lambda i: f"tenor: {shown(tenor[i])} years is not a whole number of quarters.",
    )
    maturity = cds_dates.standard_maturity(np.floor(trade_date), quarters)
    refuse_each(maturity <= trade_date, lambda i: f"tenor: that contract matured on {as_text(maturity[i])}.")
    return maturity


@family(
    TRADE_DATE,
    MATURITY_DATE,
    COUPON,
    Number("spread", "The quoted spread: 185 basis points is 0.0185.", span=SPREAD_SPAN),
    _RECOVERY,
    RATES,
    RATE_TIMES,
    example=f"{_DATES_EXAMPLE},0.01,0.0185,0.4,0.035",
    source=_SOURCE,
    arrays=(*_PER_TRADE, "spread"),
    most_items=_MOST_TRADES,
    most_calls=_MOST_RATES,
)
def cr_cds_upfront(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    """The clean upfront that the protection buyer pays for a quoted spread, per unit of notional."""
    return standard_cds.upfront_of(trades, spread, discount)


@family(
    TRADE_DATE,
    MATURITY_DATE,
    COUPON,
    UPFRONT,
    _RECOVERY,
    RATES,
    RATE_TIMES,
    example=f"{_DATES_EXAMPLE},0.05,0.31,0.25,0.035",
    source=_SOURCE,
    arrays=(*_PER_TRADE, "upfront"),
    most_items=_MOST_TRADES,
    most_calls=_MOST_RATES,
)
def cr_cds_quoted_spread(trades: Trades, upfront: Array, discount: RateCurve) -> Array:
    """The quoted spread for a clean upfront: the inverse of CR_CDS_UPFRONT."""
    return standard_cds.quoted_spread(trades, upfront, discount)


@family(TRADE_DATE, MATURITY_DATE, COUPON, example=f"{_DATES_EXAMPLE},0.01", source=_SOURCE, arrays=True)
def cr_cds_accrued(trade_date: Array, maturity_date: Array, coupon: Array) -> Array:
    """The accrued coupon that the protection buyer gets back at settlement, per unit of notional."""
    trade, maturity = np.floor(trade_date), np.floor(maturity_date)
    _check_term(trade, maturity)
    return coupon * cds_dates.accrued_days(trade, maturity) / COUPON_YEAR


@family(
    TRADE_DATE,
    MATURITY_DATE.called("maturity_dates", "Each quote's maturity date. Any order.").listed(),
    COUPON.listed(),
    UPFRONT.called("upfronts").listed(),
    _RECOVERY,
    RATES,
    RATE_TIMES,
    example='"2026-11-04",{"2027-12-20";"2029-12-20";"2031-12-20"},0.01,{-0.004;0.002;0.025},0.4,0.035',
    source=_SOURCE,
    shape=Shape.TABLE,
    figures=("years", "hazard"),
)
def cr_cds_curve(
    trade_date: float,
    maturity_dates: Array,
    coupon: Array,
    upfronts: Array,
    recovery: float,
    discount: RateCurve,
    rows: Rows,
) -> Array:
    """Two columns for CR_CURVE_SURVIVAL, in the quotes' order: years to each maturity,
    and the stepwise hazard that reprices the upfronts."""
    if len(rows) > MOST_QUOTES:
        raise InputError(f"maturity_dates: there are more quotes than the limit of {MOST_QUOTES}.", NUM)
    trades = Trades(*map(rows.full, (np.floor(trade_date), np.floor(maturity_dates), coupon, recovery)))
    _check_maturities(trades, rows)
    try:
        hazards = standard_cds.hazard_curve(trades, rows.full(upfronts), discount)
    except ModelError as error:
        quote = np.argmax(np.asarray(error.where))
        place = f"upfronts, row {rows.number(quote)} (to {as_text(trades.maturity[quote])})"
        raise InputError(f"{place}: {error}", NUM) from None
    return np.column_stack([rows.line_up(trades.years()), rows.line_up(hazards)])


def _check_maturities(trades: Trades, rows: Rows) -> None:
    try:
        _check_term(trades.trade, trades.maturity)
    except ModelError as error:
        place = f"maturity_dates, row {rows.number(np.argmax(np.asarray(error.where)))}"
        raise InputError(str(error).replace("maturity_date", place), NUM) from None
    seen: dict[float, int] = {}
    for row, day in enumerate(trades.maturity):
        if seen.setdefault(day, row) != row:
            place = f"maturity_dates, row {rows.number(row)}"
            raise InputError(f"{place}: {as_text(day)} is also in row {rows.number(seen[day])}.", NUM)
