"""What a page holds: inputs, answers and the columns of tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlcredit.cells.arguments import Span
from xlcredit.pages.style import GENERAL, TEXT


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    value: Any
    unit: str
    number_format: str
    allowed: Span | Sequence[Any]  # a range of numbers, or the choices


@dataclass(frozen=True)
class Answer:
    label: str
    formula: str
    unit: str
    number_format: str
    name: str = ""


@dataclass(frozen=True)
class Fault:
    """Two formulas: whether an input is wrong, and the words that say so."""

    condition: str
    words: str


def first_fault(faults: Sequence[Fault], otherwise: str) -> str:
    for fault in reversed(faults):
        otherwise = f"IF({fault.condition},{fault.words},{otherwise})"
    return otherwise


@dataclass(frozen=True)
class Series:
    """A table's column: values, or a formula, in which {x} is the whole first column, and {row} its cell.

    A column of None is filled by the spill of the column to its left.
    """

    header: str
    content: Sequence[Any] | str | None
    number_format: str = GENERAL
    name: str = ""
    allowed: Span | Sequence[Any] | None = None  # makes it a column of inputs
    plotted: bool = True

    def holds_words(self, column: int) -> bool:
        return self.number_format == TEXT or (self.number_format == GENERAL and column == 1)

    def look(self, column: int) -> str:
        if self.allowed is None:
            return "label" if self.holds_words(column) else "value"
        return "input_left" if self.holds_words(column) else "input"


def constant(values: Sequence[Any]) -> str:
    """A column as a formula writes it."""
    return "{" + ";".join(f"{value:.10g}" for value in values) + "}"
