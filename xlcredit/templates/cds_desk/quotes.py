"""From tranche quotes to base correlations."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    DECIMAL_2,
    PERCENT,
    PERCENT_0,
    PERCENT_1,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS


def add_base_correlation(template: Template) -> None:
    note = (
        "The Gaussian copula on equal names, with the recovery of the Curve sheet and the curve of the Rates "
        "sheet. Tranches follow one another from 0, and their time is in years, not dates."
    )
    page = template.page(
        "Tranches", "Which base correlations do these tranche quotes imply?", note, (26, 14, 15, 14, 14)
    )
    page.inputs(
        Input("index_names", "Names", 125, "number", AMOUNT, Span(1, 2000, whole=True)),
        Input("index_spread", "Index spread", 66, "basis points", DECIMAL_2, BASIS_POINTS),
        inputs.years("index_years", "Maturity", 5),
    )
    page.block(
        "index_pool",
        "The pool: its hazard is the spread over 1 less recovery",
        {"model": ["copula"], "names": ["=index_names"], "hazard": ["=index_spread/10000/(1-recovery)"]},
    )
    terms = "index_years,tranche_coupons/10000,recovery,zero_rates"
    first = page.row + 1
    page.table(
        Series("Detachment", (0.03, 0.07, 0.15), PERCENT_0, "detachments", Span(0, 1)),
        Series("Coupon, basis points", (100, 100, 100), AMOUNT, "tranche_coupons", BASIS_POINTS, False),
        Series("Quoted upfront", (0.44, 0.075, -0.012), PERCENT, "tranche_upfronts", Span(-1, 1), False),
        Series(
            "Base correlation",
            f"=CR_BASE_CORRELATION(detachments,tranche_upfronts,{terms},index_pool,,,rate_tenors)",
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
    pool = 'VSTACK(index_pool,HSTACK("rho",first_correlation))'
    repriced = (
        "=CR_CDO_UPFRONT(0,INDEX(detachments,1),index_years,INDEX(tranche_coupons,1)/10000,recovery,zero_rates,"
        f"{pool},,,rate_tenors)"
    )
    page.answers(
        Answer("The first tranche, repriced", repriced, "upfront", PERCENT, "repriced"), heading="A check"
    )
    page.verdict(
        '"Base correlation runs from "&FIXED(100*MIN(base_correlations),1)&"% to "'
        '&FIXED(100*MAX(base_correlations),1)&"%."',
        "first_correlation",
    )
