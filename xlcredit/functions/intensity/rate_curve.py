"""The rate curve that standard CDS discount on."""

import numpy as np

from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Choice, Number, Span
from xlcredit.cells.dates import DAY_ZERO
from xlcredit.cells.errors import NUM, InputError, shown
from xlcredit.cells.lists import Rows
from xlcredit.functions.intensity.cds_inputs import TRADE_DATE, family
from xlcredit.functions.intensity.single_name import MOST_QUOTES, TENORS
from xlcredit.functions.tenors import distinct_times
from xlcredit.models import swap_curve
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array

_QUOTES = Span(-0.1, 0.3, share=True)  # these currencies have known nothing outside, so 0.45 means 0.45%
_TYPED_MONTH = 0.005  # of a month: 0.0833 years is 1M
_WHOLE_DAY = 1e-6


def _tenor(years: float, row: int) -> swap_curve.Tenor:
    months, days = 12 * years, 365 * years
    if abs(months - round(months)) < _TYPED_MONTH:
        return swap_curve.Tenor(round(months), 0)
    if abs(days - round(days)) < _WHOLE_DAY and years < 1:
        return swap_curve.Tenor(0, round(days))
    raise InputError(
        f'tenors, row {row}: {shown(years)} years is not whole months. Type it as "18M" or "2W".', NUM
    )


@family(
    TRADE_DATE,
    TENORS.called("tenors", 'In years, or as text such as "ON", "1W", "18M" and "5Y". Any order.'),
    Number("quotes", "Deposit rates up to a year, and par swap rates beyond.", span=_QUOTES).listed(
        is_quote=True
    ),
    Choice(
        "index",
        "Sets the swaps' fixed leg. LIBOR is that of the dollar.",
        options=tuple(swap_curve.INDEXES),
        spellings=(("€STR", "ESTR"), ("ESTER", "ESTR"), ("TONAR", "TONA")),
    ).optional("SOFR"),
    example='"2026-11-04",{"3M";"1Y";"2Y";"5Y"},{0.0385;0.0362;0.0345;0.0352}',
    source="The ISDA CDS Standard Model",
    shape=Shape.TABLE,
    figures=("years", "zero rate"),
)
def cr_rate_curve(trade_date: float, tenors: Array, quotes: Array, index: str, rows: Rows) -> Array:
    """Two columns for rate_times and rate, in the quotes' order: years to each quote's end,
    and the zero rate."""
    if len(rows) > MOST_QUOTES:
        raise InputError(f"tenors: there are more quotes than the limit of {MOST_QUOTES}.", NUM)
    terms = [
        _tenor(years, rows.number(row)) for row, years in enumerate(distinct_times("tenors", tenors, rows))
    ]
    try:
        columns = swap_curve.zero_rates(
            np.datetime64(DAY_ZERO) + int(trade_date), terms, rows.full(quotes), index
        )
    except ModelError as error:
        raise InputError(
            f"quotes, row {rows.number(np.argmax(np.asarray(error.where)))}: {error}", NUM
        ) from None
    return rows.line_up(np.column_stack(columns))
