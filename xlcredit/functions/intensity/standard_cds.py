"""CDS as they trade: dated, with a fixed coupon and an upfront."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.dates import as_text, read_date
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.grid import SHEET_COLUMNS
from xlcredit.cells.lists import Rows
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import COUPON, DATES, RECOVERY, SHARE_BELOW_ONE, SPREAD, SPREADS, UPFRONT_SPAN
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.intensity.single_name import MOST_QUOTES, TENORS
from xlcredit.functions.tenors import distinct_times, tenor_years
from xlcredit.models.errors import ModelError, refuse_each
from xlcredit.models.intensity import cds_dates, standard_cds
from xlcredit.models.intensity.bootstrap import HIGHEST_HAZARD
from xlcredit.models.intensity.cds_legs import COUPON_YEAR
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

family = family_called("CDS as they trade")

_SOURCE = "The ISDA CDS Standard Model"
_WHOLE_QUARTER = 1e-9  # 9M is three quarters but for rounding
_LONGEST_DAYS = 101 * 366
_COUPONS_IN_PER_CENT = (1, 5)  # the standard ones
_MOST_TRADES = 200_000
_MOST_BUMPED = 40  # each quote means a curve of its own
_MOST_RATES = 10_000  # each flat rate is a calculation of its own

TRADE_DATE = Number("trade_date", "The day of the trade.", span=DATES, notation=read_date)
MATURITY_DATE = TRADE_DATE.called("maturity_date", "The last day of protection. CR_CDS_MATURITY gives it.")
UPFRONT = Number("upfront", "The clean amount that the buyer pays, per unit of notional.", span=UPFRONT_SPAN)
_COUPON = SPREAD.called("coupon", COUPON.help)  # it may be a par spread
_RECOVERY = RECOVERY.within(SHARE_BELOW_ONE)
_QUOTED_TRADE = (TRADE_DATE, MATURITY_DATE, _COUPON, SPREAD, _RECOVERY, RATES, RATE_TIMES)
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


def _check_coupon(coupon: Array) -> None:
    refuse_each(
        (coupon == _COUPONS_IN_PER_CENT[0]) | (coupon == _COUPONS_IN_PER_CENT[1]),
        lambda i: (
            f"coupon: {coupon[i]:g} is {coupon[i]:.0%} a year. For {coupon[i]:g}% type {coupon[i]:g}% or "
            f"{coupon[i] / 100:g}."
        ),
    )


@from_arguments
def _trades(trade_date: Array, maturity_date: Array, coupon: Array, recovery: Array) -> Trades:
    trades = Trades(np.floor(trade_date), np.floor(maturity_date), coupon, recovery)
    _check_term(trades.trade, trades.maturity)
    _check_coupon(coupon)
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
    """The standard maturity date, which rolls on 20 March and 20 September, and before 20 December 2015
    every quarter. Format the cell as a date."""
    quarters = np.round(4 * tenor)
    refuse_each(
        np.abs(4 * tenor - quarters) > _WHOLE_QUARTER,
        lambda i: f"tenor: {shown(tenor[i])} years is not a whole number of quarters.",
    )
    maturity = cds_dates.standard_maturity(np.floor(trade_date), quarters)
    refuse_each(maturity <= trade_date, lambda i: f"tenor: that contract matured on {as_text(maturity[i])}.")
    return maturity


@family(
    *_QUOTED_TRADE,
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
    *_QUOTED_TRADE,
    example=f"{_DATES_EXAMPLE},0.01,0.0185,0.4,0.035",
    source=_SOURCE,
    figures=("spread", "rates", "recovery", "default"),
    arrays=(*_PER_TRADE, "spread"),
    paired=(*_PER_TRADE, "spread"),
    most_items=_MOST_TRADES,
    most_calls=_MOST_RATES,
)
def cr_cds_risk(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    """The protection buyer's gain per unit of notional, a trade a row: if the spread rises by a basis point,
    if all rates do, if the recovery rises by 0.01, and on default today."""
    return standard_cds.position_risk(trades, spread, discount)


@family(
    TRADE_DATE,
    MATURITY_DATE,
    _COUPON,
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


@family(TRADE_DATE, MATURITY_DATE, _COUPON, example=f"{_DATES_EXAMPLE},0.01", source=_SOURCE, arrays=True)
def cr_cds_accrued(trade_date: Array, maturity_date: Array, coupon: Array) -> Array:
    """The accrued coupon that the protection buyer gets back at settlement, per unit of notional."""
    trade, maturity = np.floor(trade_date), np.floor(maturity_date)
    _check_term(trade, maturity)
    _check_coupon(coupon)
    return coupon * cds_dates.accrued_days(trade, maturity) / COUPON_YEAR


@family(
    TRADE_DATE,
    MATURITY_DATE.called("maturity_dates", "Each quote's maturity date. Any order.").listed(),
    _COUPON.listed(is_quote=True),
    UPFRONT.called("upfronts").listed(is_quote=True),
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
    quotes = _quotes(
        "maturity_dates",
        Trades(*map(rows.full, (np.floor(trade_date), np.floor(maturity_dates), coupon, recovery))),
        rows,
    )
    _check_coupon(quotes.coupon * (upfronts != 0))  # without an upfront it is a par spread
    try:
        hazards = standard_cds.hazard_curve(quotes, rows.full(upfronts), discount)
    except ModelError as error:
        raise _at_quote("upfronts", error, quotes, rows) from None
    return np.column_stack([rows.line_up(quotes.years()), rows.line_up(hazards)])


@family(
    TRADE_DATE,
    MATURITY_DATE,
    _COUPON,
    _RECOVERY,
    RATES,
    TENORS.called("tenors", "Years to the end of each hazard: the first column of CR_CDS_CURVE."),
    Number(
        "hazards",
        "The hazard up to each tenor: its second column.",
        span=Span(0, HIGHEST_HAZARD),
    ).listed(is_quote=True),
    RATE_TIMES,
    example=f"{_DATES_EXAMPLE},0.01,0.4,0.035,{{1;3;5}},{{0.008;0.015;0.03}}",
    source=_SOURCE,
    arrays=_PER_TRADE,
    paired=("maturity_date", "coupon"),
    most_items=_MOST_TRADES,
    most_calls=_MOST_RATES,
)
def cr_cds_value(trades: Trades, tenors: Array, hazards: Array, discount: RateCurve, rows: Rows) -> Array:
    """The clean upfront of any trade on a credit curve: its value to the protection buyer,
    per unit of notional."""
    if len(rows) > MOST_QUOTES:
        raise InputError(f"tenors: there are more than the limit of {MOST_QUOTES}.", NUM)
    hazard = RateCurve.of_steps(distinct_times("tenors", tenors, rows), rows.full(hazards))
    return standard_cds.value_on_curve(trades, hazard, discount)


@family(
    TRADE_DATE,
    MATURITY_DATE,
    _COUPON,
    MATURITY_DATE.called("quote_dates", "Each quote's maturity date. Any order.").listed(),
    SPREADS,
    _RECOVERY,
    RATES,
    RATE_TIMES,
    example=f'{_DATES_EXAMPLE},0.01,{{"2027-12-20";"2029-12-20";"2033-12-20"}},{{0.005;0.008;0.014}},0.4,0.035',
    source=_SOURCE,
    shape=Shape.COLUMN,
    arrays=("maturity_date", "coupon"),
    paired=("maturity_date", "coupon"),
    most_items=SHEET_COLUMNS,
    most_calls=100,
)
def cr_cds_cs01(
    trade_date: float,
    maturity_date: Array,
    coupon: Array,
    quote_dates: Array,
    spreads: Array,
    recovery: float,
    discount: RateCurve,
    rows: Rows,
) -> Array:
    """For each par spread, in the quotes' order: the change in a trade's upfront
    when that spread alone rises by a basis point. Several trades give a column each."""
    if len(rows) > _MOST_BUMPED:
        raise InputError(f"quote_dates: there are more quotes than the limit of {_MOST_BUMPED}.", NUM)
    trades = _trades(*np.broadcast_arrays(trade_date, maturity_date, coupon, recovery))
    quotes = _quotes(
        "quote_dates",
        Trades(*map(rows.full, (np.floor(trade_date), np.floor(quote_dates), spreads, recovery))),
        rows,
    )
    try:
        hazards = standard_cds.bumped_hazards(quotes, discount)
    except ModelError as error:
        raise _at_quote("spreads", error, quotes, rows) from None
    return rows.line_up(standard_cds.cs01(trades, quotes.years(), hazards, discount).T).T


def _at_quote(name: str, error: ModelError, quotes: Trades, rows: Rows) -> InputError:
    quote = np.argmax(np.asarray(error.where))
    return InputError(
        f"{name}, row {rows.number(quote)} (to {as_text(quotes.maturity[quote])}): {error}", NUM
    )


def _quotes(name: str, quotes: Trades, rows: Rows) -> Trades:
    """Checks the dates of a curve's quotes."""
    if len(rows) > MOST_QUOTES:
        raise InputError(f"{name}: there are more quotes than the limit of {MOST_QUOTES}.", NUM)
    try:
        _check_term(quotes.trade, quotes.maturity)
    except ModelError as error:
        place = f"{name}, row {rows.number(np.argmax(np.asarray(error.where)))}"
        raise InputError(str(error).replace("maturity_date", place), NUM) from None
    seen: dict[float, int] = {}
    for row, day in enumerate(quotes.maturity):
        if seen.setdefault(day, row) != row:
            place = f"{name}, row {rows.number(row)}"
            raise InputError(f"{place}: {as_text(day)} is also in row {rows.number(seen[day])}.", NUM)
    return quotes
