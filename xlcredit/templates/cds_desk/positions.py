"""A desk's positions on many names, each at its quoted spread: value and four risks, and totals by name."""

from datetime import date

from xlcredit.functions.common import SHARE_BELOW_ONE
from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import AMOUNT, PERCENT_0, TEXT, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import BASIS_POINTS, SPREAD_FORMAT
from xlcredit.templates.cds_desk.trade_list import ROOM, TWO_CS01S, TradeList, term_columns
from xlcredit.templates.checked_list import CHECK_WIDTH
from xlcredit.templates.rates import CURVE

SAMPLE = (
    ("Alder Power", "bought", 10_000_000, 100, date(2031, 12, 20), 185, 0.4, 160),
    ("Alder Power", "sold", 5_000_000, 100, date(2029, 12, 20), 140, 0.4, 125),
    ("Birch Freight", "sold", 8_000_000, 500, date(2028, 6, 20), 620, 0.25, 655),
    ("Cedar Stores", "bought", 3_000_000, 100, date(2033, 12, 20), 75, 0.4, 78),
)
_NAMES, *_TERMS, _SPREADS, _RECOVERIES, _EARLIER = zip(*SAMPLE, strict=True)
_INPUTS = (
    Series("Name", _NAMES, TEXT, "position_names", ()),
    *term_columns("position_", _TERMS),
    Series("Spread, basis points", _SPREADS, SPREAD_FORMAT, "position_spreads", BASIS_POINTS),
    Series("Recovery", _RECOVERIES, PERCENT_0, "position_recoveries", SHARE_BELOW_ONE),
    Series("Earlier spread", _EARLIER, SPREAD_FORMAT, "earlier_spreads", BASIS_POINTS),
)
POSITIONS = TradeList("position", ROOM, _INPUTS, "position_")
_RISKS = {
    "spread_risks": "Quoted spread up a basis point",
    "rate_risks": "Rates up a basis point",
    "recovery_risks": "Recovery up a point",
    "default_risks": "Default today",
}


def quoted_trades(day: str = "trade_date", spreads: str = "position_spreads", curve: str = CURVE) -> str:
    """The arguments of CR_CDS_UPFRONT and CR_CDS_RISK."""
    spread, recovery = POSITIONS.own(spreads), POSITIONS.own("position_recoveries")
    return f"{day},{POSITIONS.ends},{POSITIONS.coupons},{spread}/10000,{recovery},{curve}"


def accrued_on(day: str) -> str:
    return f"CR_CDS_ACCRUED({day},{POSITIONS.ends},{POSITIONS.coupons})"


def _faults() -> list[Fault]:
    runs, has_earlier = POSITIONS.runs_on("trade_date"), POSITIONS.has("earlier_spreads")
    return [
        *POSITIONS.faults,
        Fault(f"{runs}*{POSITIONS.lacks_spread('position_spreads')}", '"Spread: give basis points"'),
        Fault(f"{has_earlier}*{POSITIONS.lacks_spread('earlier_spreads')}", '"Earlier: give basis points"'),
        Fault(
            f"({runs}+{has_earlier})*{POSITIONS.lacks_recovery('position_recoveries')}",
            '"Recovery: give 0% to 99%"',
        ),
    ]


def add_positions(template: Template) -> None:
    note = (
        f"List up to {ROOM:,} trades on any names, each with its quoted spread. The date and the rates are "
        "those of the sheet Rates. Figures are yours: a gain is positive. With its spread on the date of the "
        "sheet Earlier, a trade counts on the sheet Profit."
    )
    widths = (30, 13, 13, 11, 12, 11, 10, 10, CHECK_WIDTH, 13, 13, 16, 13, 13, 14)
    page = template.page("Positions", "What is each position worth, and what moves it?", note, widths)
    page.answers(
        POSITIONS.length,
        POSITIONS.matured_trades,
        Answer("Value, clean", "=SUM(position_values)", "currency", AMOUNT, "total_value"),
        Answer("Accrued coupon", "=SUM(position_accruals)", "currency", AMOUNT, "total_accrued"),
        Answer("Value with accrued", "=total_value+total_accrued", "currency", AMOUNT, "total_worth"),
        Answer("Profit since the earlier date", "=profit", "currency", AMOUNT),
        Answer("Left out of that profit", "=left_out", "trades", WHOLE),
        *(
            Answer(label, f"=SUM({name})", "you gain", AMOUNT, f"all_{name}")
            for name, label in _RISKS.items()
        ),
        heading="All positions",
    )
    page.verdict(
        '"With accrued coupons, the positions are worth "&FIXED(total_worth,0)&"."',
        POSITIONS.first_faulty_row,
        "first_rate",
        Fault("ISERROR(total_worth)", '"A trade has no price. Its row shows an error."'),
    )
    page.note(TWO_CS01S)
    (first, header), *others = _RISKS.items()
    POSITIONS.add_to(
        page,
        _faults(),
        Series(
            "Value, clean", POSITIONS.gain(f"CR_CDS_UPFRONT({quoted_trades()})"), AMOUNT, "position_values"
        ),
        Series("Accrued", POSITIONS.gain(f"-{accrued_on('trade_date')}"), AMOUNT, "position_accruals"),
        Series(header, POSITIONS.gain(f"CR_CDS_RISK({quoted_trades()})", len(_RISKS)), AMOUNT, first),
        *(Series(header, None, AMOUNT, name) for name, header in others),
    )


def add_totals_by_name(template: Template) -> None:
    note = "The figures of the sheet Positions, added up. The largest loss on default comes first."
    columns = _RISKS | {"position_values": "Value, clean"}
    page = template.page("By name", "Where is my risk, by name?", note, (28, *(16,) * len(columns)))
    # Near a recovery of 100% that one figure has no answer. It is added up apart, so that the others stand.
    recovery = POSITIONS.own("recovery_risks")
    gains = ",".join(f"IFERROR({own},0)" if own == recovery else own for own in map(POSITIONS.own, columns))
    totals = f"CR_TOTALS_BY(HSTACK({gains},1*ISERROR({recovery})),{POSITIONS.own('position_names')})"
    shown = (
        "CHOOSECOLS(totals,1,2,3),IF(CHOOSECOLS(totals,7)>0,NA(),CHOOSECOLS(totals,4)),CHOOSECOLS(totals,5,6)"
    )
    page.spill(
        "risk_by_name",
        f"=LET(totals,SORT({totals},5),HSTACK({shown}))",
        len(set(_NAMES)),
        Series("Name", None),
        *(Series(header, None, AMOUNT) for header in columns.values()),
    )
