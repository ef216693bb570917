"""Amounts in a unit that suits the book, to three or four digits. Cells keep the whole amount."""

import math
from dataclasses import dataclass, replace

from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import UNITS
from xlcredit.files import UserError
from xlcredit.pages.style import AMOUNT_SHORT

_MOST_SHOWN = 10_000
_MOST_DECIMALS = 4
_NAMES = {size: name for name, size in UNITS.items()}


@dataclass(frozen=True)
class Amounts:
    currency: str
    in_cells: int  # the unit of the cells
    shown_in: int
    is_fixed: bool  # the user chose it
    is_unknown: bool = False  # the template cannot know what will be pasted

    @classmethod
    def of(cls, book: MeasuredBook) -> "Amounts":
        own, asked = int(book.money.unit), book.choices.get("unit")
        if asked and UNITS[asked] < own:
            raise UserError(
                f"--unit: the file's amounts are in {_NAMES[own]}, so they cannot be shown in {asked}."
            )
        total = book.position.ead.sum() * own
        suits = next((size for size in _NAMES if size >= own and total / size < _MOST_SHOWN), max(_NAMES))
        unit = own if book.draft is None else UNITS[asked] if asked else suits
        return cls(book.money.currency, own, unit, bool(asked), book.draft is None)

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
        return f"{self.currency} {_NAMES[self.shown_in] * (self.shown_in > 1)}".strip()

    def decimals(self, largest: float) -> int:
        shown = abs(largest) / self.divisor
        return min(max(2 - math.floor(math.log10(shown)), 0), _MOST_DECIMALS) if shown > 0 else 0

    def number_format(self, largest: float) -> str:
        """For a column whose largest amount is this. With one section, what rounds to 0 has no sign."""
        if self.is_unknown:
            return AMOUNT_SHORT
        decimals = self.decimals(largest)
        return f"#,##0.{'0' * decimals}".rstrip(".") + "," * round(math.log10(self.divisor) / 3)

    def text(self, amount: float) -> str:
        own = self.down_to(abs(amount))
        return own._worded(f"{amount / own.divisor:,.{own.decimals(amount)}f}")

    def in_words(self, formula: str, about: float) -> str:
        """A formula for an amount in a sentence, which is `about` this large."""
        own = self.down_to(abs(about) if about == about else 0)
        scaled = formula if own.divisor == 1 else f"{formula}/{own.divisor}"
        decimals = 0 if self.is_unknown or about != about else own.decimals(about)
        return (
            f'"{own._worded("{}")}"'.format(f'"&FIXED({scaled},{decimals})&"')
            .removeprefix('""&')
            .removesuffix('&""')
        )

    def _worded(self, number: str) -> str:
        currency = "".join(letter for letter in self.currency if letter.isalnum() or letter in "$¥")
        return f"{currency} {number} {_NAMES[self.shown_in].removesuffix('s') * (self.shown_in > 1)}".strip()
