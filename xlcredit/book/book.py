"""A book: all that a report is made from, and its measured result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlcredit import words
from xlcredit.book import ledger_checks
from xlcredit.book.checks import checks
from xlcredit.book.draft import Money
from xlcredit.book.earlier import Earlier, change_since
from xlcredit.book.findings import Finding
from xlcredit.book.origin import Marks, Origin, are_the_same
from xlcredit.book.setup import Setup
from xlcredit.functions.loan_book.appetite import worst_uses
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.models.loan_book import appetite
from xlcredit.models.loan_book.history import Snapshot, snapshot
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result

_ALWAYS_SHOWN = ("granularity", "adjusted_var", "sector_var")


@dataclass(frozen=True, eq=False)
class MeasuredBook:
    columns: Columns
    setup: Setup
    position: Position  # of those columns, under that setup
    marks: Marks  # of those columns
    origin: Origin
    title: str
    money: Money = Money()
    as_of: float | None = None
    earlier: Earlier | None = None  # in this book's money, where the two can be compared
    closed: Columns | None = None  # the loans that the file lists as repaid or written off
    past: Sequence[Snapshot] = ()  # the earlier dates

    @cached_property
    def result(self) -> Result:
        if self.earlier is None:
            return self.setup.result(self.position)
        since = change_since(self.earlier, self.position, self.as_of, self.closed)
        return self.setup.result(self.position, since, self.earlier.figures)

    @cached_property
    def history(self) -> list[Snapshot]:
        return [*self.past, snapshot(self.result, self.as_of, worst_uses(self.result))]

    @cached_property
    def findings(self) -> list[Finding]:
        edited = (
            []
            if are_the_same(self.marks, self.origin.marks)
            else [Finding("loans_edited", {"file": self.origin.name})]
        )
        return [
            *self.origin.findings,
            *edited,
            *checks(self.columns, self.setup, self.origin, self.result),
            *ledger_checks.of_overrides(self.setup, self.position, self.as_of),
            *ledger_checks.of_limits(self.result),
            *ledger_checks.of_flows(
                self.result, self.origin, self.earlier.as_of if self.earlier else None, self.as_of
            ),
        ]

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What the terminal prints. NaN stands for a figure that should be there and cannot be had."""
        result = self.result
        figures = result.figures._asdict()
        del figures["why_no_shares"]
        if result.position.loans.has("sector"):
            figures["sector_var"] = result.sectors.sector_var
        if result.since:
            figures |= result.changes._asdict()
        figures |= result.ledger._asdict() | {"dates": len(self.history)}
        figures |= result.concentration._asdict() | appetite.counts(result.appetite)._asdict()
        del figures["why_no_sector_add_on"]
        return {
            words.say(f"figure.{name}"): value if isinstance(value, str) else float(value)
            for name, value in figures.items()
            if value == value or name in _ALWAYS_SHOWN
        }
