"""A desk's trades on one name: value, accrued coupon, CS01 by tenor and jump to default."""

from datetime import date

from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL
from xlcredit.pages.template import Template
from xlcredit.templates.cds_desk.curve import CREDIT_CURVE, QUOTES
from xlcredit.templates.cds_desk.trade_list import ROOM, TWO_CS01S, TradeList, term_columns
from xlcredit.templates.checked_list import CHECK_WIDTH
from xlcredit.templates.rates import CURVE

_UNLESS_ZERO = "#,##0;-#,##0;"
_SAMPLE = (
    ("bought", 10_000_000, 100, date(2031, 12, 20)),
    ("sold", 5_000_000, 100, date(2029, 12, 20)),
    ("sold", 8_000_000, 500, date(2028, 6, 20)),
    ("bought", 3_000_000, 235, date(2035, 3, 20)),
    ("bought", 4_000_000, 100, date(2027, 9, 20)),
)
_TRADES = TradeList("trade", ROOM, term_columns("", list(zip(*_SAMPLE, strict=True))), "")
_TERMS = f"trade_date,{_TRADES.ends},{_TRADES.coupons}"


def add_book(template: Template) -> None:
    note = (
        f"List up to {ROOM:,} trades on the name of the Curve sheet. Figures are yours: a gain is positive. "
        "CS01 is the gain if one par spread rises by a basis point. The Risk sheet has it by tenor."
    )
    widths = (28, 15, 12, 14, CHECK_WIDTH, *(14,) * 4)
    page = template.page("Book", "What are my trades worth, and what moves them?", note, widths)
    page.answers(
        _TRADES.length,
        _TRADES.matured_trades,
        Answer("Value, clean", "=SUM(values)", "currency", AMOUNT, "book_value"),
        Answer("Accrued coupon", "=SUM(accruals)", "currency", AMOUNT, "book_accrued"),
        Answer("Value with accrued", "=book_value+book_accrued", "currency", AMOUNT),
        Answer("CS01, on the curve", "=SUM(cs01s)", "currency", AMOUNT, "book_cs01"),
        Answer("Jump to default", "=SUM(jumps)", "currency", AMOUNT, "book_jump"),
        heading="All trades",
    )
    page.verdict(
        '"If the name defaults today you "&IF(book_jump<0,"lose ","gain ")&FIXED(ABS(book_jump),0)&"."',
        _TRADES.first_faulty_row,
        Fault("ISERROR(first_quote)", '"The Curve sheet has an error, and says why."'),
        Fault("ISERROR(book_jump)", '"A trade has no price. Its row shows an error."'),
    )
    page.note(TWO_CS01S)
    value = f"CR_CDS_VALUE({_TERMS},recovery,{CREDIT_CURVE})"
    jump = f"{_TRADES.positions}*(1-recovery)*{_TRADES.runs_on('trade_date')}-{_TRADES.own('values')}"
    across = "+".join(f"CHOOSECOLS(risk,{tenor})" for tenor in range(1, QUOTES + 1))
    _TRADES.add_to(
        page,
        _TRADES.faults,
        Series("Value, clean", _TRADES.gain(value), AMOUNT, "values"),
        Series("Accrued", _TRADES.gain(f"-CR_CDS_ACCRUED({_TERMS})"), AMOUNT, "accruals"),
        Series("CS01, on the curve", _TRADES.figure(f"LET(risk,by_tenor,{across})"), AMOUNT, "cs01s"),
        Series("Jump to default", _TRADES.figure(jump), AMOUNT, "jumps"),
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
    page.formula(top + 2, 1, _TRADES.figure(_TRADES.ends), "plain", DATE, len(_SAMPLE))
    cs01 = f'TRANSPOSE(CR_CDS_CS01({_TERMS},maturities,IF(quotes="","",par_spreads/10000),recovery,{CURVE}))'
    each = _TRADES.gain(f'IF(TRANSPOSE(quotes)="",0,{cs01})', QUOTES)
    page.formula(top + 2, 2, each, "plain", _UNLESS_ZERO, len(_SAMPLE), QUOTES)
    page.printout.one_page = True
    page.prints_down_to(top + ROOM)
    template.book.define_name("by_tenor", f"={page.whole_spill(top + 2, 2)}")
