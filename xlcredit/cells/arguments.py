"""The kinds of argument that a function can declare, and how each reads one cell."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.dates import as_text, is_ambiguous_date, read_date
from xlcredit.cells.errors import NUM, VALUE, CellError, shown
from xlcredit.cells.grid import Cells, Numbers, inherited
from xlcredit.cells.text import choice_key, readings

Notation = Callable[[str], float | None]

_LIKELY_DATES = (18_000, 110_000)  # 1949 to 2201
_YEARS_FROM_DATES = "Give years instead: (date - today's date) / 365."
_LIKELY_BASIS_POINTS = 10  # a smaller figure is more likely a percentage
_TYPED_DECIMALS = 4  # nobody types more of a basis point
_LAST_DIGITS = 1e-14  # relative: the mean of a bid and an offer is round but for these


@dataclass(frozen=True)
class Span:
    """The numbers that an argument allows."""

    low: float = -math.inf
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False
    whole: bool = False
    share: bool = False  # people often type 1.5 for 1.5%
    basis_points: bool = False  # and 150 for 1.5%
    dates: bool = False
    years: bool = False  # people often give a date for a time
    calculated_high: float = 0.0  # above `high` a round figure is a slip, but a calculated one may reach this

    @property
    def is_interval(self) -> bool:
        return not (self.whole or self.calculated_high)

    def holds(self, values: Any) -> Any:
        above = values > self.low if self.open_low or self.low == -math.inf else values >= self.low
        below = values < self.high if self.open_high or self.high == math.inf else values <= self.high
        if self.calculated_high and not np.all(below):
            is_round = np.isclose(values, np.round(values, _TYPED_DECIMALS), _LAST_DIGITS, 0)
            below = below | (~is_round & (values <= self.calculated_high))
        return above & below & (np.floor(values) == values) if self.whole else above & below

    def complaint(self, value: float) -> str:
        if not math.isfinite(value):
            return "the value is not a finite number."
        if self.dates:
            return f"{shown(value)} is not {self}."
        if self.low < value < self.high:
            return f"{shown(value)} is not a whole number."
        if self.years and _LIKELY_DATES[0] < value < _LIKELY_DATES[1]:
            return f"{shown(value)} looks like the date {as_text(value)}. {_YEARS_FROM_DATES}"
        if value <= self.low:
            fault = f"{shown(value)} {'is below' if value < self.low else 'is not above'} {_bound(self.low)}."
        else:
            fault = (
                f"{shown(value)} {'is above' if value > self.high else 'is not below'} {_bound(self.high)}."
            )
        if self.basis_points and value >= _LIKELY_BASIS_POINTS and self.holds(value / 10_000):
            return f"{fault} For {shown(value)} basis points type {shown(value / 10_000)}."
        if self.share and value and self.holds(value / 100):
            return f"{fault} For {shown(value)}% type {shown(value)}% or {shown(value / 100)}."
        return f"{fault} Allowed: {self}."

    def __str__(self) -> str:
        if self.dates:
            return f"a date from {as_text(self.low)} to {as_text(self.high)}"
        low = f"above {_bound(self.low)}" if self.open_low else f"{_bound(self.low)} or more"
        high = f"{'below' if self.open_high else 'at most'} {_bound(self.high)}"
        ends = [text for text, end in ((low, self.low), (high, self.high)) if math.isfinite(end)]
        closed = len(ends) == 2 and not (self.open_low or self.open_high)
        text = f"{_bound(self.low)} to {_bound(self.high)}" if closed else " and ".join(ends)
        return f"a whole number, {text}" if self.whole else text or "any number"


def _bound(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e10 else f"{value:.6g}"


def _read_with(notation: Notation, items: NDArray[np.object_]) -> Numbers:
    """NaN where a cell is not such text."""
    read = cache(notation)
    numbers = [read(item) if isinstance(item, str) else None for item in items.ravel().tolist()]
    return np.array(numbers, dtype=float).reshape(items.shape)


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    required: bool = True
    default: Any = None
    when_omitted: str = ""  # words for a default that is no plain value

    spills: ClassVar[bool] = False  # it is one value, so a range of them gives a range of results

    def optional(self, default: Any = None, when_omitted: str = "") -> Self:
        return replace(self, required=False, default=default, when_omitted=when_omitted)

    def called(self, name: str, help: str = "") -> Self:
        return replace(self, name=name, help=help or self.help)

    @property
    def allowed(self) -> str:
        return ""

    @property
    def default_text(self) -> str:
        if self.required or self.when_omitted:
            return self.when_omitted
        return "none" if self.default is None else shown(self.default)

    @property
    def full_help(self) -> str:
        allowed = f" Allowed: {self.allowed}." if self.allowed else ""
        return f"{self.help}{allowed}" + ("" if self.required else f" Default: {self.default_text}.")

    def expected(self) -> str:
        return "a value"

    def fault(self, item: object, place: str) -> CellError:
        """Why one cell will not do."""
        if isinstance(item, CellError):
            return inherited(item, place)
        what = "the cell is empty" if item is None else f"{shown(item)} will not do"
        return CellError(VALUE, f"{place}: {what}. Give {self.expected()}.")


@dataclass(frozen=True)
class Number(Argument):
    """One number. A range spills. An omitted one without a default reaches the function as NaN."""

    spills: ClassVar[bool] = True
    span: Span = Span()
    gaps: bool = False  # an empty cell means "none" although the argument is required, and arrives as NaN
    notation: Notation | None = None  # reads text such as "6M"
    explicit: Notation | None = None  # reads text that is no slip even outside the span: "5Y" for a date

    @property
    def allowed(self) -> str:
        return str(self.span)

    def expected(self) -> str:
        if self.span.dates:
            return "a date, or text such as 2026-11-04"
        return "a number" if self.span == Span() else f"a number ({self.span})"

    def with_notation_read(self, cells: Cells) -> Cells:
        for notation in (self.notation, self.explicit):
            if notation and cells.raw is not None:
                read = _read_with(notation, cells.raw)
                cells = Cells(np.where(np.isnan(read), cells.numbers, read), cells.raw)
        return cells

    def holds(self, cells: Cells) -> NDArray[np.bool_]:
        inside = self.span.holds(cells.numbers)
        if self.explicit and cells.raw is not None:
            return inside | ~np.isnan(_read_with(self.explicit, cells.raw))
        return inside

    def within(self, span: Span) -> Self:
        return replace(self, span=span)

    def listed(self, group: str = "rows", **more: Any) -> "Column":
        """The same argument as a list, lined up with the other lists of `group`."""
        own = {f.name: getattr(self, f.name) for f in fields(Number)}
        return Column(**own | more, group=group)

    def fault_at(self, cells: Cells, row: int, column: int, place: str) -> CellError:
        number = float(cells.numbers[row, column])
        item = cells.at(row, column)
        if not math.isnan(number):
            return CellError(NUM, f"{place}: {self.span.complaint(number)}")
        if isinstance(item, str) and self.span.years and (read_date(item) or is_ambiguous_date(item)):
            return CellError(VALUE, f"{place}: {shown(item)} is a date. {_YEARS_FROM_DATES}")
        if isinstance(item, str):
            options = " or ".join(map(shown, readings(item).values()))
            what = f"could be {options}" if options else "is text, not a number"
            if self.span.dates:
                ambiguous = "is ambiguous: countries differ on whether the day or the month is first"
                what = ambiguous if is_ambiguous_date(item) else "is not a date"
            return CellError(VALUE, f"{place}: {shown(item)} {what}. Give {self.expected()}.")
        return self.fault(item, place)


@dataclass(frozen=True)
class Column(Number):
    """A list of numbers, in a row or a column. One number stands for all items."""

    spills: ClassVar[bool] = False
    group: str = "rows"
    only_with: str = ""  # without this other argument it is one number, and a range of it spills
    is_quote: bool = False  # a row without one is left out. Of several such lists the last decides

    def as_number(self) -> Number:
        return Number(**{f.name: getattr(self, f.name) for f in fields(Number)})


@dataclass(frozen=True)
class ColumnBlock(Column):
    """Lists side by side, lined up with the others of their group. They arrive as one array of rows."""

    widest: int = 1


@dataclass(frozen=True)
class Labels(Argument):
    """A list of names or numbers. It arrives as text, with "" for an empty cell."""

    group: str = "rows"
    as_typed: bool = False  # its spelling is kept, for a reason or a result that quotes it
    gaps: bool = False  # an empty cell is allowed although the argument is required
    marks_row: bool = False  # a row that has one is not empty, whatever its numbers

    def expected(self) -> str:
        return "a name or a number"


@dataclass(frozen=True)
class Label(Argument):
    """One name or number. A range spills. The function gets all of them at once, as typed."""

    spills: ClassVar[bool] = True

    def expected(self) -> str:
        return "a name or a number"


@dataclass(frozen=True)
class Choice(Argument):
    """One of a few words. A range spills."""

    spills: ClassVar[bool] = True
    options: tuple[Any, ...] = ()
    spellings: tuple[tuple[str, str], ...] = ()  # another way to write an option, and that option

    @property
    def allowed(self) -> str:
        return ", ".join(map(shown, self.options))

    def expected(self) -> str:
        return f"one of {self.allowed}"

    def position(self, item: object) -> int | None:
        key = choice_key(str(item))
        key = next((choice_key(option) for other, option in self.spellings if choice_key(other) == key), key)
        return next((i for i, option in enumerate(self.options) if choice_key(str(option)) == key), None)


@dataclass(frozen=True)
class Flag(Choice):
    options: tuple[Any, ...] = (False, True)

    def position(self, item: object) -> int | None:
        return {0.0: 0, 1.0: 1}.get(item) if isinstance(item, float) else super().position(item)


@dataclass(frozen=True)
class Block(Argument):
    """A block of cells that the function reads as a whole, such as a matrix. It arrives as Cells."""

    keeps_errors: bool = False
    is_labelled: bool = False  # always, so the labels of a DataFrame belong to it even if they are numbers
