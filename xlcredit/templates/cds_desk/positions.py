"""A desk's trades on one name: value, accrued coupon, CS01 by tenor and jump to default."""

from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.pages.items import Answer, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL, WHOLE
from xlcredit.pages.template import Template
from xlcredit.templates.basis_points import BASIS_POINTS
from xlcredit.templates.cds_desk.curve import QUOTES
from xlcredit.templates.rates import CURVE

_ROOM = 2000
_UNLESS_ZERO = "#,##0;-#,##0;"
_SAMPLE = (
    ("bought", 10_000_000, 100, date(2031, 12, 20)),
    ("sold", 5_000_000, 100, date(2029, 12, 20)),
    ("sold", 8_000_000, 500, date(2028, 6, 20)),
    ("bought", 3_000_000, 235, date(2035, 3, 20)),
    ("bought", 4_000_000, 100, date(2027, 9, 20)),
)
_TERMS = "trade_date,TAKE(ends,trades),TAKE(coupons,trades)/10000"
_SIGNED = (
    "LET(word,TRIM(TAKE(sides,trades)),amount,TAKE(notionals,trades),"
    'IF(amount="",NA(),amount)*IF(word="bought",1,IF(word="sold",-1,NA())))'
)
_IS_EMPTY = '(TAKE(sides,trades)&TAKE(notionals,trades)&TAKE(ends,trades)="")'


def _for_trades(formula: str) -> str:
    return f'=IF({_IS_EMPTY},"",{formula})'


def add_positions(template: Template) -> None:
    note = (
        f"List up to {_ROOM:,} trades on the name of the Curve sheet. Figures are yours: a "
        "gain is positive. CS01 is the gain if one par spread rises by a basis point. The Risk sheet has "
        "it by tenor."
    )
    page = template.page(
        "Book", "What are my trades worth, and what moves them?", note, (28, 15, 12, 14, *(14,) * 5)
    )
    page.answers(
        Answer(
            "Rows in the list",
            f'=MAX(1,(sides&notionals&ends<>"")*SEQUENCE({_ROOM}))',
            "number",
            WHOLE,
            "trades",
        ),
        Answer("Value, clean", "=SUM(values)", "currency", AMOUNT, "book_value"),
        Answer("Accrued coupon", "=SUM(accruals)", "currency", AMOUNT, "book_accrued"),
        Answer("Value with accrued", "=book_value+book_accrued", "currency", AMOUNT),
        Answer("CS01", "=SUM(cs01s)", "currency", AMOUNT, "book_cs01"),
        Answer("Jump to default", "=SUM(jumps)", "currency", AMOUNT, "book_jump"),
        heading="All trades",
    )
    page.verdict(
        'IF(ISERROR(book_value),"A trade has an error. Each needs bought or sold, a notional,'
        ' a coupon and a maturity after today.",'
        '"If the name defaults today you "&IF(book_jump<0,"lose ","gain ")&FIXED(ABS(book_jump),0)&".")',
        "first_quote",
    )
    sides, notionals, coupons, ends = zip(*_SAMPLE, strict=True)
    value = f"CR_CDS_VALUE({_TERMS},recovery,zero_rates,curve_years,hazards,rate_tenors)"
    across = "+".join(f"CHOOSECOLS(risk,{tenor})" for tenor in range(1, QUOTES + 1))
    page.entries(
        Series("Protection", sides, GENERAL, "sides", ("bought", "sold")),
        Series("Notional", notionals, AMOUNT, "notionals", Span(0)),
        Series("Coupon, basis points", coupons, AMOUNT, "coupons", BASIS_POINTS),
        Series("Maturity", ends, DATE, "ends", Span(20_000, 120_000)),
        Series("Position", _for_trades(_SIGNED), AMOUNT, "positions"),
        Series("Value, clean", _for_trades(f"TAKE(positions,trades)*{value}"), AMOUNT, "values"),
        Series(
            "Accrued", _for_trades(f"-TAKE(positions,trades)*CR_CDS_ACCRUED({_TERMS})"), AMOUNT, "accruals"
        ),
        Series(
            "CS01",
            _for_trades(f"LET(risk,by_tenor,{across})"),
            AMOUNT,
            "cs01s",
        ),
        Series(
            "Jump to default",
            _for_trades("TAKE(positions,trades)*(1-recovery)-TAKE(values,trades)"),
            AMOUNT,
            "jumps",
        ),
        room=_ROOM,
    )
    _add_risk(template)


def _add_risk(template: Template) -> None:
    note = "CS01 by the tenor of the quote: for all trades, then for each in the order of the Book sheet."
    page = template.page("Risk", "Where on the curve is my risk?", note, (14, *(11,) * QUOTES))
    top = page.row
    page.put(top, 1, "Maturity", "header")
    page.formula(top, 2, '=TRANSPOSE(quote_tenors&"")', "header", GENERAL, width=QUOTES)
    page.put(top + 1, 1, "All trades", "answer")
    for tenor in range(1, QUOTES + 1):
        page.formula(top + 1, tenor + 1, f"=SUM(CHOOSECOLS(by_tenor,{tenor}))", "answer", _UNLESS_ZERO)
    page.sheet.set_column(1, 1, 14, template.look("plain", DATE))
    page.sheet.set_column(2, QUOTES + 1, 11, template.look("plain", _UNLESS_ZERO))
    page.formula(top + 2, 1, _for_trades("TAKE(ends,trades)"), "plain", DATE, len(_SAMPLE))
    cs01 = f'TRANSPOSE(CR_CDS_CS01({_TERMS},maturities,IF(quotes="","",par_spreads/10000),recovery,{CURVE}))'
    each = f'=IF({_IS_EMPTY}+(TRANSPOSE(quotes)=""),0,TAKE(positions,trades)*{cs01})'
    page.formula(top + 2, 2, each, "plain", _UNLESS_ZERO, len(_SAMPLE), QUOTES)
    page.printout.one_page = True
    page.prints_down_to(top + _ROOM)
    template.book.define_name("by_tenor", f"={page.whole_spill(top + 2, 2)}")
