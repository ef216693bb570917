"""A desk's positions on many names, each at its quoted spread: four risks a trade, and totals by name."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.functions.common import SHARE_BELOW_ONE
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL, PERCENT_0, TEXT, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import BASIS_POINTS
from xlcredit.templates.rates import CURVE

_ROOM = 2000
_SAMPLE = (
    ("Alder Power", "bought", 10_000_000, 100, date(2031, 12, 20), 185, 0.4),
    ("Alder Power", "sold", 5_000_000, 100, date(2029, 12, 20), 140, 0.4),
    ("Birch Freight", "sold", 8_000_000, 500, date(2028, 6, 20), 620, 0.25),
    ("Cedar Stores", "bought", 3_000_000, 100, date(2033, 12, 20), 75, 0.4),
)
_RISKS = {
    "spread_risks": "Spread up a basis point",
    "rate_risks": "Rates up a basis point",
    "recovery_risks": "Recovery up a point",
    "default_risks": "Default today",
}


def _own(column: str) -> str:
    return f"TAKE({column},position_rows)"


def add_names(template: Template) -> None:
    _add_list(template)
    note = "The gains of the sheet Positions, added up. The largest loss on default comes first."
    page = template.page("By name", "Where is my risk, by name?", note, (28, *(16,) * 4))
    gains = ",".join(map(_own, _RISKS))
    page.spill(
        "risk_by_name",
        f"=SORT(CR_TOTALS_BY(HSTACK({gains}),{_own('position_names')}),5)",
        3,
        Series("Name", None),
        *(Series(header, None, AMOUNT) for header in _RISKS.values()),
    )


def _add_list(template: Template) -> None:
    note = (
        f"List up to {_ROOM:,} trades on any names, each with its quoted spread. The date and the rates are "
        "those of the sheet Rates. Figures are yours: a gain is positive."
    )
    widths = (24, 11, 13, 11, 12, 11, 10, *(13,) * 4)
    page = template.page("Positions", "What moves each of my positions?", note, widths)
    filled = "position_names&position_sides&position_notionals&position_ends"
    rows = f'=MAX(1,({filled}<>"")*SEQUENCE({_ROOM}))'
    page.answers(Answer("Rows in the list", rows, "number", WHOLE, "position_rows"), heading="")
    names, sides, notionals, coupons, ends, spreads, recoveries = zip(*_SAMPLE, strict=True)

    def needed(column: str) -> str:
        return f'IF({_own(column)}="",NA(),{_own(column)})'

    risk = (
        f"CR_CDS_RISK(trade_date,{needed('position_ends')},{needed('position_coupons')}/10000,"
        f"{needed('position_spreads')}/10000,{needed('position_recoveries')},{CURVE})"
    )
    gains = (
        f'=LET(word,TRIM({_own("position_sides")}),sign,IF(word="bought",1,IF(word="sold",-1,NA())),\n'
        f'IF(TAKE({filled},position_rows)="","",sign*{needed("position_notionals")}*{risk}))'
    )
    first, *others = _RISKS.items()
    page.entries(
        Series("Name", names, TEXT, "position_names", ()),
        Series("Protection", sides, GENERAL, "position_sides", ("bought", "sold")),
        Series("Notional", notionals, AMOUNT, "position_notionals", Span(0)),
        Series("Coupon, basis points", coupons, AMOUNT, "position_coupons", BASIS_POINTS),
        Series("Maturity", ends, DATE, "position_ends", Span(20_000, 120_000)),
        Series("Spread, basis points", spreads, AMOUNT, "position_spreads", BASIS_POINTS),
        Series("Recovery", recoveries, PERCENT_0, "position_recoveries", SHARE_BELOW_ONE),
        Series(first[1], gains, AMOUNT, first[0]),
        *(Series(header, None, AMOUNT, name) for name, header in others),
        room=_ROOM,
    )
