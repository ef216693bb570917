"""From the screen's swap quotes to a curve of zero rates."""

from collections.abc import Mapping
from datetime import date

from xlcredit.cells.arguments import Span
from xlcredit.models.swap_curve import INDEXES
from xlcredit.pages.charts import Axis, Plot
from xlcredit.pages.items import Input, Series
from xlcredit.pages.style import DATE, DECIMAL_4, GENERAL, PERCENT_1, PERCENT_3
from xlcredit.pages.template import Page, Template

CURVE = "zero_rates,rate_tenors"
DAYS = Span(20_000, 80_000)
WIDTHS = (18, 14, 14, 14)
_ROOM = 22
SWAPS = {
    "1M": 3.91, "2M": 3.88, "3M": 3.85, "6M": 3.77, "1Y": 3.62, "2Y": 3.45, "3Y": 3.43, "4Y": 3.47,
    "5Y": 3.52, "6Y": 3.58, "7Y": 3.63, "8Y": 3.68, "9Y": 3.73, "10Y": 3.78, "12Y": 3.87, "15Y": 3.97,
    "20Y": 4.04, "25Y": 4.03, "30Y": 3.98,
}  # fmt: skip


def add_rates(template: Template) -> None:
    note = (
        f"Start here. Paste up to {_ROOM} deposit and swap quotes over the invented ones. They become "
        "zero rates, compounded continuously on actual days over 365, with flat forward rates between them."
    )
    page = template.page("Rates", "Which rates discount the cash flows?", note, WIDTHS)
    page.inputs(
        Input("trade_date", "Today", date(2026, 11, 4), "date", DATE, DAYS),
        Input("rate_index", "Index", "SOFR", "choose", GENERAL, tuple(INDEXES)),
    )
    page.verdict('"The curve runs for "&FIXED(MAX(rate_tenors),1)&" years."', "first_rate")
    add_quotes(page, SWAPS, "=CR_RATE_CURVE(trade_date,swap_tenors,swap_quotes,rate_index)")


def add_quotes(page: Page, per_cent: Mapping[str, float], curve: str, prefix: str = "") -> None:
    quotes = [round(rate / 100, 6) for rate in per_cent.values()]
    page.define(f"{prefix}first_rate", page.row + 1, 3, page.row + 1, 3)
    page.entries(
        Series("Tenor", list(per_cent), GENERAL, f"{prefix}swap_tenors", ()),
        Series("Quote", quotes, PERCENT_3, f"{prefix}swap_quotes", Span(-1, 1)),
        Series("Years", curve, DECIMAL_4, f"{prefix}rate_tenors", plotted=False),
        Series("Zero rate", None, PERCENT_3, f"{prefix}zero_rates"),
        room=_ROOM,
        shown=_ROOM,
        plot=Plot("Quotes and zero rates", Axis("Tenor", GENERAL), Axis("Rate", PERCENT_1), bars=True),
    )
