"""A credit curve from dated quotes, and trades valued on it."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number, Span
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import NUM, InputError
from xlcredit.cells.grid import SHEET_COLUMNS
from xlcredit.cells.lists import Rows
from xlcredit.functions.common import SPREADS
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.intensity.cds_inputs import (
    CDS_COUPON,
    CDS_RECOVERY,
    DATES_EXAMPLE,
    MATURITY_DATE,
    MOST_RATES,
    MOST_TRADES,
    PER_TRADE,
    SOURCE,
    TRADE_DATE,
    UPFRONT,
    check_coupon,
    family,
    term_of,
    trades_of,
)
from xlcredit.functions.intensity.single_name import MOST_QUOTES, TENORS
from xlcredit.functions.tenors import distinct_times
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.intensity import standard_cds
from xlcredit.models.intensity.bootstrap import HIGHEST_HAZARD
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

_MOST_BUMPED = 40  # each quote means a curve of its own
_PER_MATURITY = ("trade_date", "maturity_date", "recovery")
HAZARD_CURVE = (
    TENORS.called("tenors", "Years to the end of each hazard: the first column of CR_CDS_CURVE."),
    Number("hazards", "The hazard up to each tenor: its second column.", span=Span(0, HIGHEST_HAZARD)).listed(
        is_quote=True
    ),
)


class HazardCurve(RateCurve):
    """Its forward rates are hazards, and its factors the chances of survival."""


@from_arguments
def _hazard_curve(tenors: Array, hazards: Array, rows: Rows) -> HazardCurve:
    if len(rows) > MOST_QUOTES:
        raise InputError(f"tenors: there are more than the limit of {MOST_QUOTES}.", NUM)
    return HazardCurve.of_steps(distinct_times("tenors", tenors, rows), rows.full(hazards))


@family(
    TRADE_DATE,
    MATURITY_DATE.called("maturity_dates", "Each quote's maturity date. Any order.").listed(),
    CDS_COUPON.listed(is_quote=True),
    UPFRONT.called("upfronts").listed(is_quote=True),
    CDS_RECOVERY,
    RATES,
    RATE_TIMES,
    example='"2026-11-04",{"2027-12-20";"2029-12-20";"2031-12-20"},0.01,{-0.004;0.002;0.025},0.4,0.035',
    source=SOURCE,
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
    quotes = _quotes("maturity_dates", trade_date, maturity_dates, coupon, recovery, rows)
    check_coupon(quotes.coupon * (upfronts != 0))  # without an upfront it is a par spread
    try:
        hazards = standard_cds.hazard_curve(quotes, rows.full(upfronts), discount)
    except ModelError as error:
        raise _at_quote("upfronts" if upfronts.any() else "coupon", error, quotes, rows) from None
    return np.column_stack([rows.line_up(quotes.years()), rows.line_up(hazards)])


@family(
    TRADE_DATE,
    MATURITY_DATE,
    CDS_COUPON,
    CDS_RECOVERY,
    RATES,
    *HAZARD_CURVE,
    RATE_TIMES,
    example=f"{DATES_EXAMPLE},0.01,0.4,0.035,{{1;3;5}},{{0.008;0.015;0.03}}",
    source=SOURCE,
    arrays=PER_TRADE,
    paired=("maturity_date", "coupon"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_cds_value(trades: Trades, hazard: HazardCurve, discount: RateCurve) -> Array:
    """The clean upfront of any trade on a credit curve: its value to the protection buyer,
    per unit of notional."""
    return standard_cds.value_on_curve(trades, hazard, discount)


@family(
    TRADE_DATE,
    MATURITY_DATE,
    CDS_RECOVERY,
    RATES,
    *HAZARD_CURVE,
    RATE_TIMES,
    example=f"{DATES_EXAMPLE},0.4,0.035,{{1;3;5}},{{0.008;0.015;0.03}}",
    source=SOURCE,
    figures=("par spread", "annuity"),
    arrays=_PER_MATURITY,
    paired=_PER_MATURITY,
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_cds_par(
    trade_date: Array, maturity_date: Array, recovery: Array, hazard: HazardCurve, discount: RateCurve
) -> Array:
    """The par spread on a credit curve, and the annuity, a trade a row.
    CR_CDS_VALUE is the par spread less the coupon, times the annuity."""
    trades = trades_of(trade_date, maturity_date, 0 * recovery, recovery)
    figures = standard_cds.par_on_curve(trades, hazard, discount)
    refuse(figures[:, 1] <= 0, "hazards: default is so near that no running coupon can pay for it.")
    return figures


@family(
    TRADE_DATE,
    MATURITY_DATE,
    CDS_COUPON,
    MATURITY_DATE.called("quote_dates", "Each quote's maturity date. Any order.").listed(),
    SPREADS,
    CDS_RECOVERY,
    RATES,
    RATE_TIMES,
    example=f'{DATES_EXAMPLE},0.01,{{"2027-12-20";"2029-12-20";"2033-12-20"}},{{0.005;0.008;0.014}},0.4,0.035',
    source=SOURCE,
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
    trades = trades_of(*np.broadcast_arrays(trade_date, maturity_date, coupon, recovery))
    quotes = _quotes("quote_dates", trade_date, quote_dates, spreads, recovery, rows)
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


def _quotes(name: str, trade_date: float, dates: Array, coupon: Array, recovery: float, rows: Rows) -> Trades:
    """Checks the dates of a curve's quotes."""
    if len(rows) > MOST_QUOTES:
        raise InputError(f"{name}: there are more quotes than the limit of {MOST_QUOTES}.", NUM)
    try:
        quotes = Trades(
            *term_of(rows.full(trade_date), rows.full(dates)), *map(rows.full, (coupon, recovery))
        )
    except ModelError as error:
        place = f"{name}, row {rows.number(np.argmax(np.asarray(error.where)))}"
        raise InputError(str(error).replace("maturity_date", place), NUM) from None
    seen: dict[float, int] = {}
    for row, day in enumerate(quotes.maturity):
        if seen.setdefault(day, row) != row:
            place = f"{name}, row {rows.number(row)}"
            raise InputError(f"{place}: {as_text(day)} is also in row {rows.number(seen[day])}.", NUM)
    return quotes
