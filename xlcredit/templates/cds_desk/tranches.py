"""From tranche quotes to base correlations."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE_BELOW_ONE
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Fault, Input, Series
from xlcredit.pages.style import AMOUNT, DATE, DECIMAL_2, PERCENT, PERCENT_0, PERCENT_1, PERCENT_3
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import BASIS_POINTS, as_coupon, as_decimal, fraction_in, per_cent_in
from xlcredit.templates.checked_list import MATURITIES
from xlcredit.templates.rates import CURVE

_QUOTED = 3
_AS_THEY_TRADE = ",,rate_tenors,TRUE"  # quarterly coupons, and recoveries amortise the top


def _terms(coupons: str) -> str:
    """The functions count plain years, and a coupon accrues actual/360."""
    return f"index_years,{as_coupon(coupons)}*365/360,index_recovery,zero_rates"


def _pool(rho: str) -> str:
    return f'VSTACK(index_pool,HSTACK("rho",{rho}))'


def _upfront(detach: str, coupon: str, rho: str) -> str:
    """Of the tranche from 0 to `detach`."""
    return f"CR_CDO_UPFRONT(0,{detach},{_terms(coupon)},{_pool(rho)},{_AS_THEY_TRADE})"


def add_base_correlation(template: Template) -> None:
    note = (
        "The Gaussian copula on equal names, with the date and the curve of the Rates sheet. Tranches "
        "follow one another from 0, and recoveries write down the top one. Upfronts are clean."
    )
    page = template.page(
        "Tranches", "Which base correlations do these tranche quotes imply?", note, (34, 14, 15, 14)
    )
    page.inputs(
        Input("index_names", "Names", 125, "number", AMOUNT, Span(1, 2000, whole=True)),
        Input("index_spread", "Index spread", 66, "basis points", DECIMAL_2, BASIS_POINTS),
        Input("index_maturity", "Maturity", date(2031, 12, 20), "date", DATE, MATURITIES),
        Input("index_recovery", "Recovery", 0.4, "of notional", PERCENT_1, SHARE_BELOW_ONE),
        Input("top_coupon", "Coupon of the top tranche", 100, "basis points", AMOUNT, BASIS_POINTS),
    )
    page.heading("The quoted tranches")
    first = page.row + 1
    page.table(
        Series("Detachment", (0.03, 0.07, 0.15), PERCENT_0, "detachments", Span(0, 1)),
        Series("Coupon, basis points", (100,) * _QUOTED, AMOUNT, "tranche_coupons", BASIS_POINTS, False),
        Series("Quoted upfront", (0.44, 0.075, -0.012), PERCENT, "tranche_upfronts", Span(-1, 1), False),
        Series(
            "Base correlation",
            f"=CR_BASE_CORRELATION(detachments,tranche_upfronts,{_terms('tranche_coupons')},index_pool,"
            f"{_AS_THEY_TRADE})",
            PERCENT_1,
            "base_correlations",
        ),
        plot=Plot(
            "Base correlation",
            Axis("Detachment", PERCENT_0),
            Axis("Correlation", PERCENT_0, low=0),
            bars=True,
        ),
        beside=page,
    )
    page.define("first_correlation", first, 4, first, 4)
    curve = f"CR_CDS_CURVE(trade_date,index_maturity,{as_decimal('index_spread')},0,index_recovery,{CURVE})"
    top = (
        "=LET(attach,MAX(detachments),rho,XLOOKUP(attach,detachments,base_correlations),"
        f"({_upfront('1', 'top_coupon', 'rho')}-attach*{_upfront('attach', 'top_coupon', 'rho')})/(1-attach))"
    )
    page.answers(
        Answer("Time to maturity", f"=INDEX({curve},1,1)", "years", DECIMAL_2, "index_years"),
        Answer(
            "The hazard that prices the index", f"=INDEX({curve},1,2)", "a year", PERCENT_3, "index_hazard"
        ),
        Answer("The top tranche, up to 100%", top, "upfront", PERCENT, "top_upfront"),
    )
    page.verdict(
        '"Base correlation runs from "&FIXED(100*MIN(base_correlations),1)&"% to "'
        '&FIXED(100*MAX(base_correlations),1)&"%."',
        fraction_in("index_spread", "The spread"),
        per_cent_in("tranche_coupons"),
        per_cent_in("top_coupon"),
        "index_years",
        "first_correlation",
        Fault("ISERROR(SUM(base_correlations))", '"No correlation prices one of the tranches."'),
    )
    repriced = _upfront("INDEX(detachments,1)", "INDEX(tranche_coupons,1)", "first_correlation")
    whole = f"CR_CDO_SPREAD(0,1,index_years,index_recovery,zero_rates,{_pool('0')},{_AS_THEY_TRADE})"
    page.answers(
        Answer("The first tranche, repriced", f"={repriced}", "upfront", PERCENT, "repriced"),
        Answer("All tranches as one", f"=10000*{whole}*360/365", "basis points", DECIMAL_2, "whole_spread"),
        heading="Two checks",
    )
    page.block(
        "index_pool",
        "The pool",
        {"model": ["copula"], "names": ["=index_names"], "hazard": ["=index_hazard"]},
    )
