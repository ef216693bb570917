"""One dated trade at its quoted spread."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Answer, Fault, Input, Series
from xlcredit.pages.style import (
    AMOUNT,
    AMOUNT_2,
    DATE,
    DECIMAL_2,
    GENERAL,
    PERCENT,
    PERCENT_1,
    WHOLE,
)
from xlcredit.pages.template import Template
from xlcredit.templates import inputs
from xlcredit.templates.basis_points import BASIS_POINTS, as_coupon, as_decimal, fraction_in, per_cent_in
from xlcredit.templates.cds_desk.trade_list import SIDES, TWO_CS01S, sign_of
from xlcredit.templates.checked_list import MATURITIES
from xlcredit.templates.rates import CURVE

TENORS = ("3M", "6M", *(f"{years}Y" for years in (1, 2, 3, 4, 5, 7, 10, 15, 20, 30)))
_RATES_UP = 'IF(zero_rates="","",zero_rates+0.0001),rate_tenors'
_POINTS = "0.0000%"
_SAMPLE_COUPONS = 21


_TERMS = f"trade_date,maturity_date,{as_coupon('coupon')}"
_SPREAD = as_decimal("quoted_spread")


def _upfront(spread: str = _SPREAD, curve: str = CURVE) -> str:
    return f"CR_CDS_UPFRONT({_TERMS},{spread},recovery,{curve})"


def add_trade(template: Template) -> None:
    note = (
        "The ISDA standard model, with the date and rates of the Rates sheet and the recovery of the Curve "
        "sheet. The figures are invented. Cash is paid "
        "three working days after the trade; weekends are the only holidays."
    )
    page = template.page("Trade", "What do I pay for this CDS, and what moves it?", note, (42, 17, 17))
    page.inputs(
        Input("tenor", "Tenor", "5Y", "standard", GENERAL, TENORS),
        Input("own_maturity", "Or a maturity date", None, "date", DATE, MATURITIES),
        Input("side", "Protection is", "bought", "bought or sold", GENERAL, SIDES),
        inputs.amount("notional", "Notional", 10_000_000),
        Input("coupon", "Coupon", 100, "basis points", AMOUNT, BASIS_POINTS),
        Input("quoted_spread", "Quoted spread", 185, "basis points", DECIMAL_2, BASIS_POINTS),
    )
    position = "trade_position"
    signed = f"=LET(sign,{sign_of('side')},IF((sign=0)+(notional<0),NA(),sign*notional))"
    maturity = '=IF(own_maturity="",CR_CDS_MATURITY(trade_date,tenor),own_maturity)'
    accrued = f"CR_CDS_ACCRUED({_TERMS})"
    page.answers(
        Answer("Maturity", maturity, "date", DATE, "maturity_date"),
        Answer("Position", signed, "bought is positive", AMOUNT, position),
        Answer("Upfront to the seller, clean", f"={_upfront()}", "of notional", _POINTS, "upfront"),
        Answer("Price", "=100*(1-upfront)", "per 100", "0.0000"),
        Answer("Principal", f"={position}*upfront", "you pay", AMOUNT_2, "principal"),
        Answer("Accrued coupon", f"=-{position}*{accrued}", "you pay", AMOUNT_2, "accrued"),
        Answer("Cash at settlement", "=principal+accrued", "you pay", AMOUNT_2, "cash"),
    )
    page.verdict(
        'IF(cash<0,"You receive ","You pay ")&FIXED(ABS(cash),2)&" at settlement."',
        Fault(f"ISERROR({position})", '"Say bought or sold, and give a notional that is not negative."'),
        per_cent_in("coupon"),
        fraction_in("quoted_spread", "The spread"),
        "maturity_date",
        "upfront",
    )
    page.answers(
        Answer(
            "The quoted spread rises 1 basis point (CS01)",
            f"={position}*({_upfront(f'{_SPREAD}+0.0001')}-upfront)",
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
    page.note(TWO_CS01S)
    page.inputs(
        Input("given_upfront", "Upfront to the seller, clean", 0.05, "of notional", _POINTS, Span(-1, 1)),
        heading="For a name that is quoted upfront",
    )
    spread = f"=10000*CR_CDS_QUOTED_SPREAD({_TERMS},given_upfront,recovery,{CURVE})"
    page.answers(Answer("Its quoted spread", spread, "basis points", DECIMAL_2), heading="")
    _add_coupons(template)

    ladder = template.page(
        "Ladder",
        "How does the upfront move with the spread?",
        "The chart is on the Trade sheet.",
        (20, 20),
        prints=False,
    )
    ladder.table(
        Series("Quoted spread", "=quoted_spread*SEQUENCE(9,1,0)/4", AMOUNT),
        Series("Upfront", f"={_upfront('{x}/10000')}", PERCENT),
        height=9,
        plot=Plot(
            "Upfront by quoted spread", Axis("Basis points", AMOUNT, low=0), Axis("Upfront", PERCENT_1)
        ),
        beside=page,
    )


def _add_coupons(template: Template) -> None:
    note = "For the Trade sheet. The first is paid in full, and its accrued part comes back at settlement."
    page = template.page("Coupons", "Which coupons do I pay, and when?", note, (18, 12, 18))
    page.spill(
        "schedule",
        f"=CR_CDS_SCHEDULE({_TERMS})*HSTACK(1,1,trade_position)",
        _SAMPLE_COUPONS,
        Series("Date", None, DATE),
        Series("Days", None, WHOLE),
        Series("You pay", None, AMOUNT_2),
    )
