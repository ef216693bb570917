"""A book as it was read, and each of its tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Money
from xlcredit.book.earlier import Earlier
from xlcredit.book.findings import Finding
from xlcredit.book.setup import Setup
from xlcredit.cells.grid import Cells
from xlcredit.fields import ON_THE_SHEET
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.functions.loan_book.parts import CHANGES, PARTS, Asked, in_words
from xlcredit.functions.loan_book.position import between_sectors
from xlcredit.models.loan_book import change
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result

TITLE = "Credit risk of the loan book"
_ALWAYS_SHOWN = ("granularity", "adjusted_var", "sector_var")


@dataclass(frozen=True, eq=False)
class MeasuredBook:
    columns: Columns
    setup: Setup
    position: Position
    title: str = TITLE
    money: Money = Money()
    as_of: float | None = None
    draft: Draft | None = None  # the file that it came from. The template's invented loans have none
    choices: Choices = field(default_factory=Choices)
    findings: Sequence[Finding] = ()
    earlier: Earlier | None = None
    since: change.Change | None = None  # where the two can be compared

    @cached_property
    def result(self) -> Result:
        between = between_sectors(self.setup.cells("sector_matrix"), self.setup.settings)
        stated = self.earlier.figures if self.earlier else {}
        return Result(self.position, between, self.setup.shocks, self.since, stated)

    def table(self, part: str, detail: Any = None, most: float = math.inf) -> Listing:
        """A part of CR_LOAN_BOOK, or of the change since the last report."""
        with np.errstate(all="ignore"):
            asked = Asked(None if detail is None else Cells.of(detail), most)
            return in_words({**PARTS, **CHANGES}[part], self.result, asked)

    def figures(self, part: str = "figures") -> dict[str, Any]:
        return dict(zip(*self.table(part).values(), strict=True))

    @property
    def breakdowns(self) -> list[str]:
        """The headers of the further columns of labels."""
        return [name for name in self.columns if name not in ON_THE_SHEET]

    @cached_property
    def earlier_figures(self) -> dict[str, Any]:
        """What the last committee saw, and the rest as today's rules give it."""
        with np.errstate(all="ignore"):
            return words.figures(self.result.last_figures) if self.since else {}

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the terminal prints. NaN stands for a figure that should be there and cannot be had."""
        result = self.result
        with np.errstate(all="ignore"):
            figures = result.figures._asdict()
            del figures["why_no_shares"]
            if result.position.loans.has("sector"):
                figures["sector_var"] = result.sectors.sector_var
            if result.since:
                figures |= result.changes._asdict()
        return {
            words.say(f"figure.{name}"): value if isinstance(value, str) else float(value)
            for name, value in figures.items()
            if value == value or name in _ALWAYS_SHOWN
        }
