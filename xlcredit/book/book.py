"""A book as it was read, and each of its tables."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Money
from xlcredit.book.earlier import Earlier
from xlcredit.book.findings import Finding
from xlcredit.book.setup import Columns, Setup
from xlcredit.cells.grid import Cells
from xlcredit.fields import ON_THE_SHEET
from xlcredit.fields.settings import SHOCKS, in_a_cell
from xlcredit.functions.loan_book.parts import PARTS, Asked
from xlcredit.models.loan_book import change
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position

TITLE = "Credit risk of the loan book"
CHANGES: dict[str, Callable[[change.Change], Listing]] = {
    "walk": change.walk,
    "movers": change.movers,
    "migrations": change.migrations,
    "migrants": change.migrants,
    "allowance": change.allowance,
    "pd test": change.pd_test,
    "ranking": change.ranking,
}
_ALWAYS_SHOWN = ("Granularity adjustment", "Adjusted VaR")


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
    _tables: dict[tuple[str, str, float], Listing] = field(default_factory=dict)

    def table(self, part: str, detail: Any = None, most: float = math.inf) -> Listing:
        """A part of CR_LOAN_BOOK, or of the change since the last report."""
        key = part, repr(detail), most
        if key not in self._tables:
            with np.errstate(all="ignore"):
                if part in CHANGES and self.since:
                    self._tables[key] = CHANGES[part](self.since)
                else:
                    self._tables[key] = PARTS[part](self.position, Asked(self._detail(part, detail), most))
        return self._tables[key]

    def _detail(self, part: str, detail: Any) -> Cells | None:
        if detail is None and part == "stress":
            detail = [
                list(SHOCKS),
                *([in_a_cell(getattr(own, name)) for name in SHOCKS] for own in self.setup.shocks),
            ]
        if detail is None:
            return self.setup.cells("sector_matrix") if part == "sectors" else None
        return Cells.of(detail)

    def figures(self, part: str = "figures") -> dict[str, Any]:
        return dict(zip(*self.table(part).values(), strict=True))

    @property
    def breakdowns(self) -> list[str]:
        """The headers of the further columns of labels."""
        return [name for name in self.columns if name not in ON_THE_SHEET]

    @cached_property
    def earlier_figures(self) -> dict[str, Any]:
        """What the last committee saw, and the rest as today's rules give it."""
        if not (self.since and self.earlier):
            return {}
        with np.errstate(all="ignore"):
            worked_out = dict(zip(*PARTS["figures"](self.since.before, Asked()).values(), strict=True))
        return worked_out | dict(self.earlier.figures)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the terminal prints. NaN stands for a figure that should be there and cannot be had."""
        summary = {
            label: value
            for label, value in self.figures().items()
            if value == value or label in _ALWAYS_SHOWN
        }
        summary.pop("Why no capital by loan", None)
        if self.position.loans.has("sector"):
            summary["Sector VaR"] = self.figures("sectors")["Sector VaR"]
        if self.since:
            labels = {"Expected loss": "Change in expected loss", "Capital": "Change in capital"}
            both = np.array([[own[label] for label in labels] for own in (self.earlier_figures, summary)])
            summary |= zip(labels.values(), change.changes(both)[0], strict=True)
        return {label: value if isinstance(value, str) else float(value) for label, value in summary.items()}
