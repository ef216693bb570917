"""One call of a declared function, from cells to cells. Every host goes through here."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcredit.calls.declaration import Function, Shape, is_date
from xlcredit.cells.arguments import Block, Choice, Column, Labels
from xlcredit.cells.dates import START_OF_1904
from xlcredit.cells.errors import NUM, VALUE, CellError, InputError
from xlcredit.cells.grid import MOST_CELLS, SHEET_COLUMNS, Cells, Decoder
from xlcredit.cells.lists import read_lists
from xlcredit.cells.spill import Items, read_items
from xlcredit.models.errors import ModelError, UnknownName

Grid = NDArray[Any]
"""A two-dimensional result: floats, or objects where it holds text or errors."""

INTERNAL_FAULT = "This is a fault in xlcredit, not in your input. Please report it"
_NOT_FINITE = CellError(NUM, "The inputs are too extreme: the result does not fit in a number.")
_EMPTY = Cells.of(None)


def call_from_sheet(
    function: Function, values: Sequence[Any], decode: Decoder, from_1904: bool = False
) -> Grid:
    """Never raises: whatever goes wrong comes back as an error cell.

    `from_1904` says that the workbook counts its dates from 1904.
    """
    try:
        given = [Cells.of(value, decode) for value in values]
        return _call_from_1904(function, given) if from_1904 else call(function, given)
    except InputError as error:
        failure = error.as_cell()
    except MemoryError:
        failure = CellError(NUM, "There is not enough memory for these inputs.")
    except Exception as error:
        failure = CellError(VALUE, f"{INTERNAL_FAULT}: {type(error).__name__}: {error}")
    return np.full((1, 1), failure)


def _call_from_1904(function: Function, given: list[Cells]) -> Grid:
    """Dates given as text are the same day in either system, so only numbers move."""
    for position, argument in enumerate(function.arguments[: len(given)]):
        if is_date(argument):
            given[position] = given[position].plus(START_OF_1904)
    grid = call(function, given)
    if function.returns_date:
        for place, day in np.ndenumerate(grid[:, :1] if function.figures else grid):
            if isinstance(day, float):
                grid[place] = day - START_OF_1904
    return grid


def call(function: Function, given: Sequence[Cells]) -> Grid:
    """Raises InputError where the whole call fails. One bad item is an error in its own cell."""
    if not all(extra.is_empty for extra in given[len(function.arguments) :]):
        raise InputError(f"Too many arguments. The function is {function.signature}.")
    cells = {a.name: given[i] if i < len(given) else _EMPTY for i, a in enumerate(function.arguments)}
    function = function.as_called(lambda name: cells[name].is_empty)
    _pair_up(function.paired, cells)
    with np.errstate(all="ignore"):
        items = read_items([(a, cells[a.name]) for a in function.singles], function.most_items)
        if items.count == 1 and items.faults and items.faults[0].inherited:
            raise InputError.of(items.faults[0])
        _check_room(function, items)
        shared = _whole_arguments(function, cells)
        results = list(_calculate(function, items, shared))
        return _arrange(function, items, results)


def _pair_up(names: Sequence[str], cells: dict[str, Cells]) -> None:
    """Turns rows and columns the way that the first of them lies."""
    ranges = [name for name in names if cells[name].size > 1]
    if not ranges or 1 not in cells[ranges[0]].shape:
        return
    first_is_row = cells[ranges[0]].shape[0] == 1
    for name in ranges[1:]:
        if (cells[name].shape[0] == 1) != first_is_row:
            cells[name] = cells[name].transposed()


def _check_room(function: Function, items: Items) -> None:
    if function.shape is Shape.TABLE and items.count > 1:
        raise InputError(f"{function.name} returns a table, so its single values cannot be ranges.")
    if function.shape is not Shape.VALUE and min(items.shape) > 1:
        raise InputError(f"{function.name} returns several figures per item, so it cannot fill a grid.")


def _whole_arguments(function: Function, cells: dict[str, Cells]) -> dict[str, Any]:
    shared: dict[str, Any] = {}
    groups = defaultdict(list)
    for argument in function.whole:
        given = cells[argument.name]
        if isinstance(argument, Column | Labels):
            groups[argument.group].append((argument, given))
        elif isinstance(argument, Block):
            if argument.keeps_errors:
                shared[argument.name] = given
                continue
            given.pass_on_errors(argument.name)
            if argument.required and given.is_empty:
                raise InputError.of(argument.fault(None, argument.name))
            shared[argument.name] = None if given.is_empty else given
    for group, members in groups.items():
        values, shared[group] = read_lists(members)
        shared.update(values)
    return shared


def _calculate(
    function: Function, items: Items, shared: dict[str, Any]
) -> Iterator[tuple[NDArray[np.intp], NDArray[Any]]]:
    """Yields items with their results, and notes the items that fail in `items.faults`."""
    for batch in _batches(function, items):
        inputs = dict(shared)
        for argument in function.held:
            value = items.values[argument.name][batch[0]]
            chosen = argument.options[int(value)] if isinstance(argument, Choice) else value
            inputs[argument.name] = chosen
        while len(batch):
            for name in function.arrays:
                inputs[name] = _of_batch(items.values[name], batch, function.broadcasts)
            try:
                result = _as_array(function.calculate(inputs))
            except ModelError as error:
                partial = function.arrays and np.shape(error.where) == batch.shape  # type: ignore[arg-type]
                failed = np.asarray(error.where) if partial else np.ones(len(batch), dtype=bool)
                for item, reason in zip(batch[failed].tolist(), error.reasons(), strict=False):
                    items.faults[item] = CellError(VALUE if isinstance(error, UnknownName) else NUM, reason)
                batch = batch[~failed]
            except InputError as error:
                if function.arrays or items.count == 1 or error.code == VALUE:
                    raise
                items.faults.update(dict.fromkeys(batch.tolist(), error.as_cell()))
                break
            else:
                if not function.arrays:
                    if result.size * items.count > MOST_CELLS:
                        raise InputError(f"The result would pass the limit of {MOST_CELLS:,} cells.", NUM)
                    result = result[np.newaxis]
                yield batch, result
                break


def _of_batch(values: NDArray[Any], batch: NDArray[np.intp], broadcasts: bool) -> NDArray[Any]:
    is_one_value_repeated = not values.strides[0]
    if broadcasts and is_one_value_repeated:
        return values[:1]
    return values if len(batch) == len(values) else values[batch]


def _batches(function: Function, items: Items) -> list[NDArray[np.intp]]:
    """The sound items, grouped by the values that `calculate` takes one at a time."""
    sound = np.arange(items.count)
    if items.faults:
        sound = np.delete(sound, list(items.faults))
    if len(sound) <= 1 or not function.held:
        return [sound] if len(sound) else []
    varying = [items.values[a.name][sound] for a in function.held]
    varying = [
        np.nan_to_num(v, nan=-np.inf) for v in varying if (v.view(np.int64) != v.view(np.int64)[0]).any()
    ]
    if not varying:
        return [sound]
    _, group, sizes = np.unique(np.column_stack(varying), axis=0, return_inverse=True, return_counts=True)
    if len(sizes) > function.most_calls:
        raise InputError(
            f"The ranges ask for {len(sizes):,} separate calculations. The limit is {function.most_calls:,}.",
            NUM,
        )
    return np.split(sound[np.argsort(group.ravel(), kind="stable")], np.cumsum(sizes)[:-1])


def _as_array(result: Any) -> NDArray[Any]:
    return np.array(result, dtype=object) if isinstance(result, list | str) else np.asarray(result)


def _arrange(function: Function, items: Items, results: list[tuple[NDArray[np.intp], NDArray[Any]]]) -> Grid:
    if items.count == 1 and items.faults:
        raise InputError.of(items.faults[0])
    per_item = results[0][1].shape[1:] if results else ()
    mixed = bool(items.faults) or any(result.dtype == object for _, result in results)
    flat = np.zeros((items.count, *per_item), dtype=object if mixed else np.float64)
    for batch, result in results:
        flat[batch if len(batch) < items.count else slice(None)] = result
    for item, fault in items.faults.items():
        flat[item] = fault
    flat = _without_nan(flat)
    if function.shape is Shape.VALUE:
        return flat.reshape(items.shape)
    if function.shape is Shape.TABLE:
        return flat[0]
    rows = flat.reshape(items.count, -1)
    if function.shape is Shape.COLUMN and items.count > SHEET_COLUMNS:
        raise InputError("The result is wider than a sheet.", NUM)
    return rows if function.shape is Shape.ROW else rows.T


def _without_nan(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype != object:
        if np.count_nonzero(np.isfinite(values)) == values.size:
            return np.add(values, 0.0, out=values)  # no negative zero
        values = values.astype(object)
    return np.frompyfunc(_finite_cell, 1, 1)(values)


def _finite_cell(item: object) -> object:
    if isinstance(item, str | CellError):
        return item
    number = float(item)  # type: ignore[arg-type]
    return number + 0.0 if abs(number) < np.inf else _NOT_FINITE
