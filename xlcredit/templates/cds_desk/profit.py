"""The positions' profit since an earlier date, by cause."""

from datetime import date

from xlcredit.pages.items import Answer, Fault, Input, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates import rates
from xlcredit.templates.cds_desk.positions import POSITIONS, SAMPLE, accrued_on, quoted_trades
from xlcredit.templates.cds_desk.trade_list import ROOM

_EARLIER_CURVE = "earlier_zero_rates,earlier_rate_tenors"
_SAMPLE_FALL = 0.15  # per cent, in every swap quote since the earlier date
_IS_LATE = Fault(
    "NOT(ISNUMBER(earlier_date))+(earlier_date>trade_date)",
    '"The sheet Earlier needs a date that is not after today."',
)
_CAUSES = {
    "carry": "Carry",
    "spread_profit": "Spreads",
    "rate_profit": "Rates",
    "other_profit": "The rest",
    "profit": "Profit",
    "coupons_paid": "Coupons paid, within carry",
}


def _add_earlier(template: Template) -> None:
    note = (
        "For the sheet Profit: the earlier date and its quotes, on the index of the sheet Rates. Clear the "
        "quotes to use today's zero rates for both dates."
    )
    page = template.page("Earlier", "Since when is the profit counted?", note, rates.WIDTHS)
    page.inputs(Input("earlier_date", "The earlier date", date(2026, 9, 18), "date", DATE, rates.DAYS))
    page.verdict(
        '"The profit is that of "&(trade_date-earlier_date)&" days."', _IS_LATE, "earlier_first_rate"
    )
    curve = "CR_RATE_CURVE(earlier_date,earlier_swap_tenors,earlier_swap_quotes,rate_index)"
    rates.add_quotes(
        page,
        {tenor: quote + _SAMPLE_FALL for tenor, quote in rates.SWAPS.items()},
        f"=IF(COUNTA(earlier_swap_quotes)>0,{curve},HSTACK(rate_tenors,zero_rates))",
        "earlier_",
    )


def _by_cause() -> str:
    """A column for each of _CAUSES. The earlier rates age with the trade: each tenor keeps its zero rate."""
    runs = POSITIONS.runs_on("trade_date")

    def today(spreads: str, curve: str) -> str:
        return f"IF({runs},CR_CDS_UPFRONT({quoted_trades('trade_date', spreads, curve)}),0)"

    steps = {
        "then": f"CR_CDS_UPFRONT({quoted_trades('earlier_date', 'earlier_spreads', _EARLIER_CURVE)})",
        "aged": today("earlier_spreads", _EARLIER_CURVE),
        "new_spread": today("position_spreads", _EARLIER_CURVE),
        "new_rates": today("earlier_spreads", rates.CURVE),
        "both_new": today("position_spreads", rates.CURVE),
        "running": f"{POSITIONS.coupons}*(IF({runs},trade_date,{POSITIONS.ends})-earlier_date)/360",
        "unpaid": f"IF({runs},{accrued_on('trade_date')},0)-{accrued_on('earlier_date')}",
    }
    causes = (
        "aged-then-running,new_spread-aged,new_rates-aged,both_new-new_spread-new_rates+aged,"
        "both_new-then-running,ROUND(unpaid-running,14)"
    )
    named = "".join(f"{name},{formula},\n" for name, formula in steps.items())
    return f"{POSITIONS.positions}*LET({named}HSTACK({causes}))"


def add_profit(template: Template) -> None:
    note = (
        "For the trades of the sheet Positions, in its order. Carry is the coupon, and the passing of time "
        "at the earlier spread and rates. Spreads and rates each move alone, and the rest is their joint "
        "effect. A trade without an earlier spread, such as a new one, is left out."
    )
    page = template.page("Profit", "What did I make, and from what?", note, (32, *(14,) * len(_CAUSES)))
    ran = f"{POSITIONS.is_listed}*{POSITIONS.runs_on('earlier_date')}"
    has_spread = POSITIONS.has("earlier_spreads")
    left_out = f"{ran}*(1-{has_spread})"
    notionals = POSITIONS.own("position_notionals")
    page.answers(
        Answer("Since", "=earlier_date", "date", DATE),
        *(Answer(label, f"=SUM(each_{name})", "you gain", AMOUNT, name) for name, label in _CAUSES.items()),
        Answer("Left out: no earlier spread", f"=SUM({left_out})", "trades", WHOLE, "left_out"),
        Answer("Their notional", f"=SUM(IF({left_out},{notionals},0))", "currency", AMOUNT, "left_notional"),
        heading="All positions",
    )
    page.verdict(
        '"You "&IF(profit<0,"lost ","made ")&FIXED(ABS(profit),0)&" in "&(trade_date-earlier_date)&" days"&'
        'IF(left_out>0,", without "&left_out&" of the trades.",".")',
        _IS_LATE,
        Fault("ISERROR(total_worth)", '"The sheet Positions has an error, and says why."'),
        "earlier_first_rate",
        Fault("ISERROR(profit)", '"A trade has no earlier price. Its row shows an error."'),
    )
    each = POSITIONS.figure(
        f'IF({ran}*{has_spread},IF({_IS_LATE.condition},NA(),{_by_cause()}),"")', len(_CAUSES)
    )
    (first, header), *others = _CAUSES.items()
    page.entries(
        Series("Name", f'={POSITIONS.own("position_names")}&""', GENERAL),
        Series(header, each, AMOUNT, f"each_{first}"),
        *(Series(header, None, AMOUNT, f"each_{name}") for name, header in others),
        room=ROOM,
        shown=len(SAMPLE),
    )
    _add_earlier(template)
