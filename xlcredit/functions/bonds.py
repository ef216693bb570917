"""Bonds with a fixed coupon."""

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.cells.arguments import Choice, Number, Span
from xlcredit.cells.dates import as_text
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import COUPON, RECOVERY
from xlcredit.functions.discounting import RATE_TIMES, RATES
from xlcredit.functions.intensity.cds_curve import HAZARD_CURVE, HazardCurve
from xlcredit.functions.intensity.cds_inputs import LONGEST_DAYS, MOST_RATES, MOST_TRADES, TRADE_DATE
from xlcredit.models.bonds import pricing
from xlcredit.models.bonds.cash_flows import DAY_COUNTS, Bonds
from xlcredit.models.errors import refuse_each
from xlcredit.models.normal import Array
from xlcredit.models.rates import RateCurve

family = family_called("Bonds")

_BOND = (
    TRADE_DATE.called("settlement", "The day on which the bond is paid for. The curves count from it."),
    TRADE_DATE.called("maturity_date", "The day of the last payment. Coupon dates run back from it."),
    COUPON.called("coupon", "The coupon a year: 4.5% is 0.045."),
)
_PRICE = Number("price", "The clean price, per 100 of face value.", span=Span(0, 10_000, open_low=True))
_RECOVERY = RECOVERY.called("recovery", "Share of face value that a default pays at once.")
_CONVENTIONS = (
    Number("frequency", "Coupons a year: 1, 2, 3, 4, 6 or 12.", span=Span(1, 12, whole=True)).optional(2.0),
    Choice(
        "day_count",
        "For the accrued interest: the bond basis, or ICMA's.",
        options=DAY_COUNTS,
        spellings=(("actual/actual", "act/act"), ("act/act ICMA", "act/act")),
    ).optional("30/360"),
    RATE_TIMES,
)
_TERMS = ("settlement", "maturity_date", "coupon", "frequency")
_PAIRED = ("maturity_date", "coupon", "frequency", "day_count")
_EXAMPLE = '"2026-11-04","2031-05-15",0.06'


@from_arguments
def _bonds(settlement: Array, maturity_date: Array, coupon: Array, frequency: Array, day_count: str) -> Bonds:
    start, end = np.floor(settlement), np.floor(maturity_date)
    refuse_each(
        end <= start,
        lambda i: f"maturity_date: {as_text(end[i])} is not after the settlement, {as_text(start[i])}.",
    )
    refuse_each(
        end > start + LONGEST_DAYS,
        lambda i: f"maturity_date: {as_text(end[i])} is more than 100 years after the settlement.",
    )
    refuse_each(
        12 % frequency > 0,
        lambda i: (
            f"frequency: {frequency[i]:g} coupons do not divide a year's months. Give 1, 2, 3, 4, 6 or 12."
        ),
    )
    return Bonds(start, end, coupon, frequency, np.full(len(end), day_count == "30/360"))


@family(
    *_BOND,
    _RECOVERY,
    RATES,
    *HAZARD_CURVE,
    *_CONVENTIONS,
    example=f"{_EXAMPLE},0.4,0.035,{{1;3;5}},{{0.008;0.015;0.03}}",
    arrays=(*_TERMS, "recovery"),
    paired=_PAIRED,
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_bond_price(bonds: Bonds, recovery: Array, hazard: HazardCurve, discount: RateCurve) -> Array:
    """The clean price on a credit curve, per 100 of face value, a bond a row."""
    return pricing.clean_price(bonds, recovery, hazard, discount)


@family(
    *_BOND,
    _PRICE,
    _RECOVERY,
    RATES,
    *_CONVENTIONS,
    example=f"{_EXAMPLE},88.5,0.4,0.035",
    arrays=(*_TERMS, "price", "recovery"),
    paired=(*_PAIRED, "price"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_bond_hazard(bonds: Bonds, price: Array, recovery: Array, discount: RateCurve) -> Array:
    """The lowest flat hazard that gives the price, a bond a row."""
    return pricing.flat_hazard(bonds, price, recovery, discount)


@family(
    *_BOND,
    _PRICE,
    RATES,
    *_CONVENTIONS,
    example=f"{_EXAMPLE},88.5,0.035",
    arrays=(*_TERMS, "price"),
    paired=(*_PAIRED, "price"),
    most_items=MOST_TRADES,
    most_calls=MOST_RATES,
)
def cr_bond_zspread(bonds: Bonds, price: Array, discount: RateCurve) -> Array:
    """The amount which, added to every zero rate, gives the price with no default, a bond a row.
    It compounds continuously, as the rates do."""
    return pricing.z_spread(bonds, price, discount)
