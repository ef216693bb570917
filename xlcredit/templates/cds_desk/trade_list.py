"""What the desk's lists of trades share: their terms, and what may be wrong with them."""

from collections.abc import Sequence
from typing import Any

from xlcredit.cells.arguments import Span
from xlcredit.pages.items import Answer, Fault, Series
from xlcredit.pages.style import AMOUNT, DATE, GENERAL
from xlcredit.templates.basis_points import BASIS_POINTS
from xlcredit.templates.checked_list import MATURITIES, CheckedList

ROOM = 2000
SIDES = ("bought", "sold", "Buy", "Sell")
TWO_CS01S = (
    "One trade has two CS01s. Trade and Positions raise its one quoted spread, on a flat hazard, as a "
    "dealer's screen does. Book raises each par spread of the name's curve in turn, and adds up. They part "
    "when the curve is steep or the spread is far from the coupon."
)


def sign_of(sides: str) -> str:
    """1 for protection bought, -1 for sold, and 0 for any other word. Desks use "long" for both."""
    return f'LET(word,TRIM({sides}),(word="bought")+(word="buy")-(word="sold")-(word="sell"))'


def term_columns(prefix: str, sample: Sequence[Sequence[Any]]) -> tuple[Series, ...]:
    sides, notionals, coupons, ends = sample
    return (
        Series("Protection", sides, GENERAL, f"{prefix}sides", SIDES),
        Series("Notional", notionals, AMOUNT, f"{prefix}notionals", Span(0)),
        Series("Coupon, basis points", coupons, AMOUNT, f"{prefix}coupons", BASIS_POINTS),
        Series("Maturity", ends, DATE, f"{prefix}ends", MATURITIES),
    )


class TradeList(CheckedList):
    @property
    def coupons(self) -> str:
        return f"{self.own(f'{self.prefix}coupons')}/10000"

    @property
    def positions(self) -> str:
        return f"{sign_of(self.own(f'{self.prefix}sides'))}*{self.own(f'{self.prefix}notionals')}"

    def gain(self, per_unit_bought: str, columns: int = 1) -> str:
        """A trade that has matured is worth nothing, and nothing moves it."""
        return self.figure(f"IF({self.runs_on('trade_date')},{self.positions}*{per_unit_bought},0)", columns)

    @property
    def matured_trades(self) -> Answer:
        return self.matured("Matured, and worth nothing", "trades", f"{self.name}_matured")

    @property
    def faults(self) -> list[Fault]:
        sides, notionals, coupons = (f"{self.prefix}{column}" for column in ("sides", "notionals", "coupons"))
        return [
            Fault(f"{sign_of(self.own(sides))}=0", '"Say bought or sold"'),
            Fault(self.lacks_number(notionals), '"Notional: give a number"'),
            Fault(f"{self.own(notionals)}<0", '"The notional is negative"'),
            Fault(self.lacks_coupon(coupons), '"Coupon: give basis points"'),
            self.no_maturity,
        ]
