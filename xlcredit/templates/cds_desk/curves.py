"""From the screen's quotes to a rate curve and a credit curve."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.models.swap_curve import INDEXES
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    DATE,
    DECIMAL_2,
    DECIMAL_4,
    GENERAL,
    PERCENT,
    PERCENT_1,
    PERCENT_3,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.cds_desk.trade import BASIS_POINTS, CURVE

QUOTES = 10
_SWAP_QUOTES = 22
_SWAPS = {
    "1M": 3.91, "2M": 3.88, "3M": 3.85, "6M": 3.77, "1Y": 3.62, "2Y": 3.45, "3Y": 3.43, "4Y": 3.47,
    "5Y": 3.52, "6Y": 3.58, "7Y": 3.63, "8Y": 3.68, "9Y": 3.73, "10Y": 3.78, "12Y": 3.87, "15Y": 3.97,
    "20Y": 4.04, "25Y": 4.03, "30Y": 3.98,
}  # fmt: skip


def add_rates(template: Template) -> None:
    note = (
        "Step 1 of 3. Paste up to 22 deposit and swap quotes over the invented ones. They become "
        "zero rates, compounded continuously on actual days over 365, with flat forward rates between them."
    )
    page = template.page("Rates", "Which rates discount the cash flows?", note, (18, 14, 14, 14))
    page.inputs(
        Input("trade_date", "Today", date(2026, 11, 4), "date", DATE, Span(20_000, 80_000)),
        Input("rate_index", "Index", "SOFR", "choose", GENERAL, tuple(INDEXES)),
    )
    page.verdict('"The curve runs for "&FIXED(MAX(rate_tenors),1)&" years."', "first_rate")
    page.define("first_rate", page.row + 1, 3, page.row + 1, 3)
    page.entries(
        Series("Tenor", list(_SWAPS), GENERAL, "swap_tenors", ()),
        Series(
            "Quote", [round(rate / 100, 6) for rate in _SWAPS.values()], PERCENT_3, "swap_quotes", Span(-1, 1)
        ),
        Series(
            "Years",
            "=CR_RATE_CURVE(trade_date,swap_tenors,swap_quotes,rate_index)",
            DECIMAL_4,
            "rate_tenors",
            plotted=False,
        ),
        Series("Zero rate", None, PERCENT_3, "zero_rates"),
        room=_SWAP_QUOTES,
        shown=_SWAP_QUOTES,
        plot=Plot("Quotes and zero rates", Axis("Tenor", GENERAL), Axis("Rate", PERCENT_1), bars=True),
    )


def add_credit_curve(template: Template) -> None:
    note = (
        "Step 2 of 3. Paste up to 10 quoted spreads of one name. The hazard steps at each maturity, and "
        "reprices "
        "every quote. These are the market's chances, which include a premium for risk."
    )
    page = template.page(
        "Curve", "What chance of default do these quotes imply?", note, (20, 12, 14, 11, 9, 10, 10, 10)
    )
    page.inputs(
        Input("quote_coupon", "Coupon of the quotes", 100, "basis points", AMOUNT, BASIS_POINTS),
        inputs.RECOVERY,
    )
    page.verdict(
        '"The quotes imply a chance of "&FIXED(100*MAX(defaulted),1)&"% of default within "&'
        'FIXED(MAX(curve_years),1)&" years."',
        "first_quote",
    )
    page.define("first_quote", page.row + 1, 5, page.row + 1, 5)

    def where_quoted(formula: str) -> str:
        return f'=IF(quotes="","",{formula})'

    def value(coupon: int) -> str:
        return (
            f"CR_CDS_VALUE(trade_date,maturities,{coupon / 10_000},recovery,zero_rates,curve_years,"
            "hazards,rate_tenors)"
        )

    upfronts = f"CR_CDS_UPFRONT(trade_date,maturities,quote_coupon/10000,quotes/10000,recovery,{CURVE})"
    par = f"LET(protection,{value(0)},100*protection/(protection-{value(100)}))"
    page.entries(
        Series("Tenor", ("6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y"), GENERAL, "quote_tenors", ()),
        Series(
            "Spread, basis points",
            (80, 90, 115, 140, 165, 185, 205, 220),
            DECIMAL_2,
            "quotes",
            BASIS_POINTS,
            False,
        ),
        Series(
            "Maturity",
            where_quoted("CR_CDS_MATURITY(trade_date,quote_tenors)"),
            DATE,
            "maturities",
            plotted=False,
        ),
        Series("Upfront", where_quoted(upfronts), PERCENT_3, "upfronts", plotted=False),
        Series(
            "Years",
            f"=CR_CDS_CURVE(trade_date,maturities,quote_coupon/10000,upfronts,recovery,{CURVE})",
            DECIMAL_2,
            "curve_years",
            plotted=False,
        ),
        Series("Hazard", None, PERCENT_3, "hazards"),
        Series(
            "Default by then",
            where_quoted("1-CR_CURVE_SURVIVAL(curve_years,curve_years,hazards)"),
            PERCENT,
            "defaulted",
            plotted=False,
        ),
        Series("Par spread", where_quoted(par), DECIMAL_2, "par_spreads", plotted=False),
        room=QUOTES,
        shown=QUOTES,
        plot=Plot(
            "The hazard up to each maturity",
            Axis("Tenor", GENERAL),
            Axis("Hazard a year", PERCENT_1, low=0),
            bars=True,
        ),
    )
