"""Spreads as a desk reads and types them."""

from xlcredit.cells.arguments import Span
from xlcredit.pages.charts import Axis
from xlcredit.pages.items import Fault
from xlcredit.pages.style import AMOUNT

BASIS_POINTS = Span(0, 100_000)
SPREAD_FORMAT = "#,##0.0"
SPREAD_AXIS = Axis("Basis points a year", AMOUNT, low=0)


def is_a_fraction(cells: str) -> str:
    """Nobody quotes a part of a basis point, so 0.0185 means 185."""
    return f"({cells}>0)*({cells}<1)"


def as_decimal(cells: str) -> str:
    """An empty cell stays empty, and a fraction becomes an error."""
    return f'IF({cells}="","",IF({is_a_fraction(cells)},NA(),{cells}/10000))'


def fraction_in(cells: str, what: str) -> Fault:
    return Fault(f"SUM({is_a_fraction(cells)})", f'"{what} is below 1. Give basis points: 185, not 0.0185."')


def is_a_coupon_in_per_cent(cells: str) -> str:
    """The standard coupons are 100 and 500 basis points, so 1, 5 and 0.05 are slips."""
    return f"({cells}>0)*({cells}<=5)"


def as_coupon(cells: str) -> str:
    return f"IF({is_a_coupon_in_per_cent(cells)},NA(),{cells}/10000)"


def per_cent_in(cells: str) -> Fault:
    words = '"A coupon is 5 or less. Give basis points: 100, not 1%."'
    return Fault(f"SUM({is_a_coupon_in_per_cent(cells)})", words)
