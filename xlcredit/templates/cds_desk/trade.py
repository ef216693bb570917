"""One dated trade, and the rate curve that every sheet discounts on."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import RATE_SPAN
from xlcredit.templates import inputs
from xlcredit.templates.kit.charts import Axis, Plot
from xlcredit.templates.kit.pages import Answer, Input, Series, Template
from xlcredit.templates.kit.style import (
    AMOUNT,
    AMOUNT_2,
    DATE,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_1,
    PERCENT_3,
)

CURVE = "zero_rates,rate_tenors"
BASIS_POINTS = Span(0, 100_000)
TENORS = ("3M", "6M", *(f"{years}Y" for years in (1, 2, 3, 4, 5, 7, 10, 15, 20, 30)))
_POINTS = "0.0000%"


def _upfront(spread: str = "quoted_spread", curve: str = CURVE) -> str:
    return f"CR_CDS_UPFRONT(trade_date,maturity_date,coupon/10000,({spread})/10000,recovery,{curve})"


def add_trade(template: Template) -> None:
    note = (
        "The ISDA standard model, on the curve of the Rates sheet. The figures are invented. Cash is paid "
        "three working days after the trade; weekends are the only holidays."
    )
    page = template.page("Trade", "What do I pay for this CDS, and what moves it?", note, (42, 17, 17))
    page.inputs(
        Input("trade_date", "Trade date", date(2026, 11, 4), "date", DATE, Span(20_000, 80_000)),
        Input("tenor", "Tenor", "5Y", "standard", GENERAL, TENORS),
        Input("own_maturity", "Or a maturity date", None, "date", DATE, Span(20_000, 120_000)),
        Input("side", "Protection is", "bought", "bought or sold", GENERAL, ("bought", "sold")),
        inputs.amount("notional", "Notional", 10_000_000),
        Input("coupon", "Coupon", 100, "basis points", AMOUNT, BASIS_POINTS),
        Input("quoted_spread", "Quoted spread", 185, "basis points", DECIMAL_2, BASIS_POINTS),
        inputs.RECOVERY,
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
            "All rates rise 1 basis point",
            f"={position}*({_upfront(curve='rates_up,rate_tenors')}-upfront)",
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
        "Ladder", "How does the upfront move with the spread?", "The chart is on the Trade sheet.", (20, 20)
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


def add_rates(template: Template) -> None:
    note = (
        "Zero rates, compounded continuously on actual days over 365, with flat forward rates between them. "
        "They are not swap rates. To tie out with a dealer, type each point's time in years: its days over "
        "365."
    )
    page = template.page("Rates", "Which rates discount the cash flows?", note, (14, 14, 20))
    tenors = ("1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "30Y")
    rates = (0.0385, 0.038, 0.037, 0.0355, 0.034, 0.0338, 0.0345, 0.0355, 0.037, 0.039)
    page.table(
        Series("Tenor", tenors, GENERAL, "rate_tenors", ()),
        Series("Zero rate", rates, PERCENT_3, "zero_rates", RATE_SPAN),
        Series(
            "1 basis point higher",
            '=IF(zero_rates="","",zero_rates+0.0001)',
            PERCENT_3,
            "rates_up",
            plotted=False,
        ),
        plot=Plot("Zero rates", Axis("Tenor", GENERAL), Axis("Rate", PERCENT_1), bars=True),
    )
