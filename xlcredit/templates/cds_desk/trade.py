"""One dated trade at its quoted spread."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DATE,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_1,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS
from xlcredit.templates.rates import CURVE

TENORS = ("3M", "6M", *(f"{years}Y" for years in (1, 2, 3, 4, 5, 7, 10, 15, 20, 30)))
_RATES_UP = 'IF(zero_rates="","",zero_rates+0.0001),rate_tenors'
_POINTS = "0.0000%"


def _upfront(spread: str = "quoted_spread", curve: str = CURVE) -> str:
    return f"CR_CDS_UPFRONT(trade_date,maturity_date,coupon/10000,({spread})/10000,recovery,{curve})"


def add_trade(template: Template) -> None:
    note = (
        "The ISDA standard model, with the date and rates of the Rates sheet and the recovery of the Curve "
        "sheet. The figures are invented. Cash is paid "
        "three working days after the trade; weekends are the only holidays."
    )
    page = template.page("Trade", "What do I pay for this CDS, and what moves it?", note, (42, 17, 17))
    page.inputs(
        Input("tenor", "Tenor", "5Y", "standard", GENERAL, TENORS),
        Input("own_maturity", "Or a maturity date", None, "date", DATE, Span(20_000, 120_000)),
        Input("side", "Protection is", "bought", "bought or sold", GENERAL, ("bought", "sold")),
        inputs.amount("notional", "Notional", 10_000_000),
        Input("coupon", "Coupon", 100, "basis points", AMOUNT, BASIS_POINTS),
        Input("quoted_spread", "Quoted spread", 185, "basis points", DECIMAL_2, BASIS_POINTS),
    )
    position = 'IF(side="sold",-1,1)*notional'
    maturity = '=IF(own_maturity="",CR_CDS_MATURITY(trade_date,tenor),own_maturity)'
    accrued = "CR_CDS_ACCRUED(trade_date,maturity_date,coupon/10000)"
    page.answers(
        Answer("Maturity", maturity, "date", DATE, "maturity_date"),
        Answer("Upfront to the seller, clean", f"={_upfront()}", "of notional", _POINTS, "upfront"),
        Answer("Price", "=100*(1-upfront)", "per 100", "0.0000"),
        Answer("Principal", f"={position}*upfront", "you pay", AMOUNT_2, "principal"),
        Answer("Accrued coupon", f"=-{position}*{accrued}", "you pay", AMOUNT_2, "accrued"),
        Answer("Cash at settlement", "=principal+accrued", "you pay", AMOUNT_2, "cash"),
    )
    page.verdict(
        'IF(cash<0,"You receive ","You pay ")&FIXED(ABS(cash),2)&" at settlement."',
        "maturity_date",
        "upfront",
    )
    page.answers(
        Answer(
            "The spread rises 1 basis point",
            f"={position}*({_upfront('quoted_spread+1')}-upfront)",
            "you gain",
            AMOUNT_2,
            "spread_01",
        ),
        Answer(
            "All zero rates rise 1 basis point",
            f"={position}*({_upfront(curve=_RATES_UP)}-upfront)",
            "you gain",
            AMOUNT_2,
        ),
        Answer(
            "The name defaults today", f"={position}*(1-recovery-upfront)", "you gain", AMOUNT_2, "on_default"
        ),
        heading="The change in value if",
    )
    page.inputs(
        Input("given_upfront", "Upfront to the seller, clean", 0.05, "of notional", _POINTS, Span(-1, 1)),
        heading="For a name that is quoted upfront",
    )
    spread = (
        f"=10000*CR_CDS_QUOTED_SPREAD(trade_date,maturity_date,coupon/10000,given_upfront,recovery,{CURVE})"
    )
    page.answers(Answer("Its quoted spread", spread, "basis points", DECIMAL_2), heading="")

    ladder = template.page(
        "Ladder",
        "How does the upfront move with the spread?",
        "The chart is on the Trade sheet.",
        (20, 20),
        prints=False,
    )
    ladder.table(
        Series("Quoted spread", "=quoted_spread*SEQUENCE(9,1,0)/4", AMOUNT),
        Series("Upfront", f"={_upfront('{x}')}", PERCENT),
        height=9,
        plot=Plot(
            "Upfront by quoted spread", Axis("Basis points", AMOUNT, low=0), Axis("Upfront", PERCENT_1)
        ),
        beside=page,
    )
