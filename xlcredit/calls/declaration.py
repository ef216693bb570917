"""What a worksheet function is. Every host, the help and the reference are derived from this."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

from xlcredit.calls.binding import Body, bind
from xlcredit.cells.arguments import Argument, Block, Column, Labels, Number
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.cells.spill import Single

MOST_QUICK_ITEMS = 2 * SHEET_ROWS
MOST_SLOW_ITEMS = 2_000


class Shape(Enum):
    VALUE = "one value"
    ROW = "a row"
    COLUMN = "a column"
    TABLE = "a table"


@dataclass(frozen=True)
class Function:
    name: str
    family: str
    summary: str
    arguments: tuple[Argument, ...]
    calculate: Body
    example: str
    source: str
    shape: Shape
    figures: tuple[str, ...]  # the names of a row's figures, or of the columns of a table of numbers
    arrays: frozenset[str]  # the single-number arguments that `calculate` takes many of at once
    broadcasts: bool  # it takes a length of 1 for those of them that do not vary
    paired: tuple[str, ...]  # these pair up item by item, even as a row and a column
    returns_date: bool  # of several figures, as the first
    most_items: int  # results in one spill
    most_calls: int  # calls of `calculate` in one spill

    @property
    def signature(self) -> str:
        names = (a.name if a.required else f"[{a.name}]" for a in self.arguments)
        return f"{self.name}({', '.join(names)})"

    @property
    def instant(self) -> bool:
        """Cheap enough to preview while the arguments are being typed."""
        single_values = all(a.spills for a in self.arguments)
        return single_values and self.most_items == MOST_QUICK_ITEMS

    @property
    def takes_dates(self) -> bool:
        return any(is_date(a) for a in self.arguments)

    def help_lines(self) -> list[str]:
        arguments = [f"{a.name}: {a.full_help}" for a in self.arguments]
        return [self.summary, "", *arguments, "", self.example]

    def as_called(self, omitted: Callable[[str], bool]) -> "Function":
        """Settles the arguments that are lists only beside another, as theta is beside switch_rates."""
        absent = tuple([omitted(column.only_with) for column in self._lists_beside_another])
        if absent not in self._variants:
            self._variants[absent] = self._settled(omitted)
        return self._variants[absent]

    @cached_property
    def singles(self) -> list[Single]:
        return [a for a in self.arguments if isinstance(a, Single) and a.spills]

    @cached_property
    def held(self) -> list[Single]:
        """Those that `calculate` takes one value of at a time."""
        return [a for a in self.singles if a.name not in self.arrays]

    @cached_property
    def whole(self) -> list[Argument]:
        return [a for a in self.arguments if isinstance(a, Column | Labels | Block)]

    @cached_property
    def _lists_beside_another(self) -> list[Column]:
        return [a for a in self.arguments if isinstance(a, Column) and a.only_with]

    @cached_property
    def _variants(self) -> dict[tuple[bool, ...], "Function"]:
        return {(): self}

    def _settled(self, omitted: Callable[[str], bool]) -> "Function":
        arguments = {a.name: a for a in self.arguments}
        arrays = self.arrays
        for column in self._lists_beside_another:
            if omitted(column.only_with):
                arguments[column.name] = column.as_number()
                continue
            for name in (column.name, column.only_with):  # a gap in either must not take a default
                arguments[name] = replace(arguments[name], required=True, default=None)
            if column.name in arrays:  # each set of parameters is now a calculation of its own
                arrays = arrays & {self.arguments[0].name}
        return replace(self, arguments=tuple(arguments.values()), arrays=arrays)


def is_date(argument: Argument) -> bool:
    return isinstance(argument, Number) and argument.span.dates


def _may_be_one_number(argument: Argument) -> bool:
    return bool(argument.only_with) if isinstance(argument, Column) else isinstance(argument, Number)


@dataclass(frozen=True)
class Family:
    """A heading in the function list. Calling it declares a function under that heading."""

    title: str
    catalogue: dict[str, Function]

    def __call__(
        self,
        *arguments: Argument,
        example: str,
        source: str = "",
        shape: Shape = Shape.VALUE,
        figures: tuple[str, ...] = (),
        arrays: Iterable[str] | bool = (),
        broadcasts: bool = False,
        paired: tuple[str, ...] = (),
        returns_date: bool = False,
        most_items: int | None = None,
        most_calls: int = MOST_SLOW_ITEMS,
    ) -> Callable[[Callable[..., Any]], Function]:
        """`example` is the arguments of a formula. `arrays=True` means all single numbers."""
        if isinstance(arrays, bool):
            arrays = [a.name for a in arguments if _may_be_one_number(a) and arrays]
        together = frozenset(arrays)

        def declare(calculate: Callable[..., Any]) -> Function:
            name = calculate.__name__.upper()
            self.catalogue[name] = Function(
                name=name,
                family=self.title,
                summary=" ".join((inspect.getdoc(calculate) or "").split()),
                arguments=arguments,
                calculate=bind(calculate, arguments, together),
                example=f"={name}({example})",
                source=source,
                shape=Shape.ROW if figures and shape is Shape.VALUE else shape,
                figures=figures,
                arrays=together,
                broadcasts=broadcasts,
                paired=paired,
                returns_date=returns_date,
                most_items=most_items or (MOST_QUICK_ITEMS if together else most_calls),
                most_calls=most_calls,
            )
            return self.catalogue[name]

        return declare
