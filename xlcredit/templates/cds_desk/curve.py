"""From one name's quotes to its credit curve."""

from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    DATE,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_1,
    PERCENT_3,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS, as_coupon, as_decimal, fraction_in, per_cent_in
from xlcredit.templates.rates import CURVE

QUOTES = 10
CREDIT_CURVE = "zero_rates,curve_years,hazards,rate_tenors"


def add_credit_curve(template: Template) -> None:
    note = (
        "Paste up to 10 quoted spreads of one name. The hazard steps at each maturity, and reprices "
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
        per_cent_in("quote_coupon"),
        fraction_in("quotes", "A spread"),
        "first_quote",
    )
    page.define("first_quote", page.row + 1, 5, page.row + 1, 5)

    def where_quoted(formula: str) -> str:
        return f'=IF(quotes="","",{formula})'

    spreads = as_decimal("quotes")
    upfronts = f"CR_CDS_UPFRONT(trade_date,maturities,{as_coupon('quote_coupon')},{spreads},recovery,{CURVE})"
    par = f"10000*CHOOSECOLS(CR_CDS_PAR(trade_date,maturities,recovery,{CREDIT_CURVE}),1)"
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
