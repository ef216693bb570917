"""CDS as they trade: dated, with a fixed coupon and an upfront."""

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Number
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import NUM, CellError
from xlcredit.functions.common import SPREAD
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
    STANDARD_TENORS,
    TRADE_DATE,
    UPFRONT,
    check_coupon,
    family,
    standard_maturity,
    term_of,
)
from xlcredit.functions.tenors import tenor_years
from xlcredit.models.errors import refuse_each
from xlcredit.models.intensity import cds_dates, standard_cds
from xlcredit.models.intensity.cds_legs import COUPON_YEAR
from xlcredit.models.intensity.standard_cds import Trades
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

_RISES = (
    "spread has no room to rise by a basis point",
    "rate has no room to rise by a basis point",
    "recovery has no room to rise by 0.01",
)
_QUOTED_TRADE = (TRADE_DATE, MATURITY_DATE, CDS_COUPON, SPREAD, CDS_RECOVERY, RATES, RATE_TIMES)


@family(
    TRADE_DATE,
    Number(
        "tenor",
        'Whole quarters: years, or text such as "6M" and "5Y".',
        span=STANDARD_TENORS,
        notation=tenor_years,
    ),
    example='"2026-11-04","5Y"',
    source=SOURCE,
    arrays=True,
    returns_date=True,
)
def cr_cds_maturity(trade_date: Array, tenor: Array) -> Array:
    """The standard maturity date, which rolls on 20 March and 20 September, and before 20 December 2015
    every quarter. Format the cell as a date."""
    maturity = standard_maturity("tenor", np.floor(trade_date), tenor)
    refuse_each(maturity <= trade_date, lambda i: f"tenor: that contract matured on {as_text(maturity[i])}.")
    return maturity


@family(
    *_QUOTED_TRADE,
    example=f"{DATES_EXAMPLE},0.01,0.0185,0.4,0.035",
    source=SOURCE,
    arrays=(*PER_TRADE, "spread"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_cds_upfront(trades: Trades, spread: Array, discount: RateCurve) -> Array:
    """The clean upfront that the protection buyer pays for a quoted spread, per unit of notional."""
    return standard_cds.upfront_of(trades, spread, discount)


@family(
    *_QUOTED_TRADE,
    example=f"{DATES_EXAMPLE},0.01,0.0185,0.4,0.035",
    source=SOURCE,
    figures=("spread", "rates", "recovery", "default"),
    arrays=(*PER_TRADE, "spread"),
    paired=(*PER_TRADE, "spread"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_cds_risk(trades: Trades, spread: Array, discount: RateCurve) -> np.ndarray:
    """The protection buyer's gain per unit of notional, a trade a row: if the spread rises by a basis point,
    if all rates do, if the recovery rises by 0.01, and on default today."""
    gains = standard_cds.position_risk(trades, spread, discount)
    failed = np.argwhere(np.isnan(gains)).tolist()
    cells: np.ndarray = gains.astype(object) if failed else gains
    for trade, figure in failed:
        quote = f"a spread of {spread[trade]:.6g} at a recovery of {trades.recovery[trade]:.6g}"
        cells[trade, figure] = CellError(NUM, f"{_RISES[figure]}: no hazard would then price {quote}.")
    return cells


@family(
    TRADE_DATE,
    MATURITY_DATE,
    CDS_COUPON,
    UPFRONT,
    CDS_RECOVERY,
    RATES,
    RATE_TIMES,
    example=f"{DATES_EXAMPLE},0.05,0.31,0.25,0.035",
    source=SOURCE,
    arrays=(*PER_TRADE, "upfront"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_cds_quoted_spread(trades: Trades, upfront: Array, discount: RateCurve) -> Array:
    """The quoted spread for a clean upfront: the inverse of CR_CDS_UPFRONT."""
    return standard_cds.quoted_spread(trades, upfront, discount)


@family(TRADE_DATE, MATURITY_DATE, CDS_COUPON, example=f"{DATES_EXAMPLE},0.01", source=SOURCE, arrays=True)
def cr_cds_accrued(trade_date: Array, maturity_date: Array, coupon: Array) -> Array:
    """The accrued coupon that the protection buyer gets back at settlement, per unit of notional."""
    trade, maturity = term_of(trade_date, maturity_date)
    check_coupon(coupon)
    return coupon * cds_dates.accrued_days(trade, maturity) / COUPON_YEAR


@family(
    TRADE_DATE,
    MATURITY_DATE,
    CDS_COUPON,
    example='"2026-11-04","1Y",0.01',
    source=SOURCE,
    shape=Shape.TABLE,
    figures=("date", "days", "amount"),
    returns_date=True,
)
def cr_cds_schedule(trade_date: float, maturity_date: float, coupon: float) -> Array:
    """Three columns, for each coupon that is paid after protection starts: its date, its days,
    and its amount per unit of notional. Format the first as dates."""
    trade, maturity = term_of(np.array([trade_date]), np.array([maturity_date]))
    check_coupon(np.array([coupon]))
    dates, days = cds_dates.coupons(trade[0], maturity[0])
    return np.column_stack([dates, days, coupon * days / COUPON_YEAR])
