"""Amounts in a unit that suits the book, to three or four digits. Cells keep the whole amount."""

import math
from dataclasses import dataclass, replace

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import UNITS
from xlcredit.files import UserError

_MOST_SHOWN = 10_000
_MOST_DECIMALS = 4
_NAMES = {size: name for name, size in UNITS.items()}


@dataclass(frozen=True)
class Amounts:
    currency: str
    in_cells: int  # the unit of the cells
    shown_in: int
    is_fixed: bool  # the user chose it

    @classmethod
    def of(cls, book: MeasuredBook) -> "Amounts":
        own, asked = int(book.money.unit), book.origin.choices.get("unit")
        if asked and UNITS[asked] < own:
            raise UserError(
                f"--unit: the file's amounts are in {_NAMES[own]}, so they cannot be shown in {asked}."
            )
        total = book.position.ead.sum() * own
        suits = next((size for size in _NAMES if size >= own and total / size < _MOST_SHOWN), max(_NAMES))
        return cls(book.money.currency, own, UNITS[asked] if asked else suits, bool(asked))

    def down_to(self, largest: float) -> "Amounts":
        """A table of small amounts takes a smaller unit."""
        amounts = self
        while not self.is_fixed and amounts.shown_in > self.in_cells and 0 < largest < amounts.divisor:
            amounts = replace(amounts, shown_in=amounts.shown_in // 1000)
        return amounts

    @property
    def divisor(self) -> int:
        return self.shown_in // self.in_cells

    @property
    def label(self) -> str:
        return f"{self.currency} {words.say(f'units.{_NAMES[self.shown_in]}')}".strip()

    def titled(self, title: str) -> str:
        """For an axis."""
        return f"{title}, {self.label}" if self.label else title

    def decimals(self, largest: float) -> int:
        shown = abs(largest) / self.divisor
        return min(max(2 - math.floor(math.log10(shown)), 0), _MOST_DECIMALS) if shown > 0 else 0

    def number_format(self, largest: float) -> str:
        """For a column whose largest amount is this. With one section, what rounds to 0 has no sign."""
        decimals = self.decimals(largest)
        return f"#,##0.{'0' * decimals}".rstrip(".") + "," * round(math.log10(self.divisor) / 3)

    def figure(self, amount: float, largest: float) -> str:
        """As a cell shows it in a column whose largest amount is that."""
        return f"{round(amount / self.divisor, self.decimals(largest)) + 0.0:,.{self.decimals(largest)}f}"

    def rounds_to_nothing(self, amount: float, exposure: float) -> bool:
        """With two digits more than the exposure is shown with."""
        return round(amount / self.divisor, self.decimals(exposure) + 2) == 0

    def text(self, amount: float) -> str:
        """For a sentence."""
        scaled = self.down_to(abs(amount))
        currency = "".join(letter for letter in self.currency if letter.isalnum() or letter in "$¥")
        unit = words.say(f"unit.{_NAMES[scaled.shown_in]}")
        return f"{currency} {scaled.figure(amount, amount)} {unit}".strip()
