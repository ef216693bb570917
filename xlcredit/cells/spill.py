"""Single-value arguments given as ranges: one item per cell of the result."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.arguments import Choice, Label, Number
from xlcredit.cells.errors import NUM, CellError, InputError
from xlcredit.cells.grid import Cells

Single = Number | Choice | Label


@dataclass(frozen=True)
class Items:
    shape: tuple[int, int]
    values: dict[str, NDArray[Any]]  # flat; a choice is held as its position
    faults: dict[int, CellError]

    @property
    def count(self) -> int:
        return self.shape[0] * self.shape[1]


def read_items(given: Sequence[tuple[Single, Cells]], most: int) -> Items:
    shape = _common_shape(given)
    count = shape[0] * shape[1]
    if count > most:
        raise InputError(f"The ranges ask for {count:,} results. The limit here is {most:,}.", NUM)
    items = Items(shape, {}, {})
    for argument, cells in given:
        if isinstance(argument, Number):
            values, faults = _numbers(argument, cells)
        else:
            values, faults = (
                _words(argument, cells) if isinstance(argument, Choice) else _labels(argument, cells)
            )
        items.values[argument.name] = _spread(values, shape)
        if faults:
            source = _spread(np.arange(cells.size).reshape(cells.shape), shape)
            for item in np.flatnonzero(np.isin(source, list(faults))).tolist():
                known = items.faults.get(item)
                fault = faults[source[item]]
                if known is None or (fault.inherited and not known.inherited):
                    items.faults[item] = fault
    return items


def _spread(values: NDArray[Any], shape: tuple[int, int]) -> NDArray[Any]:
    if values.shape == shape:
        return values.ravel()
    if values.size == 1:
        return np.broadcast_to(values[0], shape[0] * shape[1])
    return np.broadcast_to(values, shape).ravel()


def _common_shape(given: Sequence[tuple[Single, Cells]]) -> tuple[int, int]:
    shape = [1, 1]
    set_by = ["", ""]
    for argument, cells in given:
        for axis, length in enumerate(cells.shape) if cells.size != 1 else ():
            if length == 1:
                continue
            if shape[axis] not in (1, length):
                raise InputError(
                    f"{argument.name} has {length:,} {('rows', 'columns')[axis]} but {set_by[axis]} has "
                    f"{shape[axis]:,}. Give ranges of one size, or a row against a column."
                )
            shape[axis] = length
            set_by[axis] = argument.name
    return shape[0], shape[1]


def _numbers(argument: Number, cells: Cells) -> tuple[NDArray[np.float64], dict[int, CellError]]:
    cells = argument.with_notation_read(cells)
    values = cells.numbers
    if values.size == 1:  # the common case, without numpy's overhead
        if argument.span.holds(values.item()):
            return values, {}
        if not argument.required and cells.raw is None and values.item() != values.item():
            return values if argument.default is None else np.array([[argument.default]]), {}
    bad = ~argument.holds(cells)
    if argument.gaps or not argument.required:
        bad &= ~cells.blank
        if argument.default is not None:
            values = np.where(cells.blank, argument.default, values)
    faults = {}
    for index in np.flatnonzero(bad).tolist():
        row, column = divmod(index, cells.shape[1])
        faults[index] = argument.fault_at(cells, row, column, cells.place(argument.name, row, column))
    return values, faults


def _words(argument: Choice, cells: Cells) -> tuple[NDArray[np.float64], dict[int, CellError]]:
    values = np.zeros(cells.shape)
    faults = {}
    for index, (row, column) in enumerate(np.ndindex(cells.shape)):
        item = cells.at(row, column)
        position = argument.position(argument.default if item is None else item)
        if position is None:
            faults[index] = argument.fault(item, cells.place(argument.name, row, column))
        else:
            values[row, column] = position
    return values, faults


def _labels(argument: Label, cells: Cells) -> tuple[NDArray[Any], dict[int, CellError]]:
    faults = {}
    for index, (row, column) in enumerate(np.ndindex(cells.shape)):
        item = cells.at(row, column)
        if item is None or isinstance(item, CellError):
            faults[index] = argument.fault(item, cells.place(argument.name, row, column))
    return cells.as_typed, faults
