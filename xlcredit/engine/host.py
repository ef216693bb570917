"""formualizer with the CR_ functions, and a memory of why each cell failed."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import Any

import formualizer
import numpy as np

from xlcredit.calls.calling import Grid, call_from_sheet
from xlcredit.cells.errors import VALUE, CellError, errors_in, nearest
from xlcredit.cells.grid import MOST_CELLS, Cells
from xlcredit.engine.memory import Latest, fingerprint
from xlcredit.engine.spreading import spread
from xlcredit.engine.values import as_grid, decode, encode, fitted, load
from xlcredit.functions import FUNCTIONS
from xlcredit.xlsx.addresses import Area, Place
from xlcredit.xlsx.package import counts_from_1904

MOST_SPILLED = 10_000  # formualizer refuses a larger spill, so a large one goes out in pieces
_SMALL_SPILL = 200
_LONG = 1_000  # cells of an argument that is worth remembering


@lru_cache(maxsize=64)
def pieces(area: Area) -> list[Area]:
    """formualizer learns of a spill only as it lands, and then calculates its readers again. So a small
    result goes out cell by cell, each with a formula that says where it comes from."""
    height, width = max(1, MOST_SPILLED // area.shape[1]), MOST_SPILLED
    if area.shape[0] * area.shape[1] <= _SMALL_SPILL:
        height = width = 1
    return [
        Area(top, left, min(top + height - 1, area.bottom), min(left + width - 1, area.right))
        for top in range(area.top, area.bottom + 1, height)
        for left in range(area.left, area.right + 1, width)
    ]


class Host:
    """`arrays` gives the cells that each array formula may fill."""

    def __init__(self, parts: Mapping[str, bytes], arrays: Mapping[Place, Area]) -> None:
        self.arrays = arrays
        self._from_1904 = counts_from_1904(parts)
        self.handed: list[Cells] = []  # by the numbers that stand for them in the formulas
        self._columns: Latest[Cells] = Latest(most=12)
        self._results: Latest[Grid] = Latest(most=24)
        self.kept: dict[Place, Grid] = {}
        self.refusals: dict[Place, CellError] = {}
        self._failures: dict[Place, dict[float, Grid]] = defaultdict(dict)
        self.book = load(parts, self._from_1904)
        self._interrupt: BaseException | None = None
        callbacks = {
            "XLC_EACH": self._each,
            "XLC_CALL": self._call,
            "XLC_WHY": self._why,
            "XLC_ONE": self._one,
            "XLC_KEEP": self._keep,
            "XLC_PIECE": self._piece,
            "XLC_REFUSED": self._refused,
        }
        for name, callback in callbacks.items():
            self.book.register_function(name, self._interruptible(callback))  # type: ignore[arg-type]

    def _interruptible(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        """The engine would turn Ctrl+C into an error in a cell, and go on."""

        def run(*values: Any) -> Any:
            try:
                return None if self._interrupt else callback(*values)
            except Exception:
                raise
            except BaseException as interrupt:
                self._interrupt = interrupt
                return None

        return run

    def pass_on_interrupt(self) -> None:
        if self._interrupt:
            raise self._interrupt

    def value(self, place: Place) -> object:
        return decode(self.book.get_value(*place))

    def cells_in(self, sheet: str, area: Area) -> Cells:
        return Cells.of(self.book.sheet(sheet).get_values(formualizer.RangeAddress(sheet, *area)), decode)

    def explained(self, place: Place, value: object) -> object:
        """An error with the best reason known for it."""
        if not isinstance(value, CellError):
            return value
        return CellError(value.code, self._reason(place, value.code) or value.reason)

    def _reason(self, place: Place, code: str) -> str:
        anchor = place
        if place not in self._failures and place not in self.arrays:
            around = (
                p for p, area in self.arrays.items() if p.sheet == place.sheet and area.holds(*place[1:])
            )
            anchor = next(around, place)
        if anchor in self.refusals:
            return self.refusals[anchor].reason
        return self.reason_at(anchor, place.row - anchor.row, place.column - anchor.column, code)

    def reason_at(self, anchor: Place, row: int, column: int, code: str) -> str:
        """The root cause first: the reason of an inner call beats "this input is an error"."""
        grids = list(self._failures.get(anchor, {}).values())
        for candidates in (
            (g[min(row, g.shape[0] - 1), min(column, g.shape[1] - 1)] for g in grids),
            (cell for g in grids for cell in g.flat),
        ):
            errors = [x for x in candidates if isinstance(x, CellError) and x.code == code]
            if errors:
                return min(errors, key=lambda error: error.inherited).reason
        return ""

    def _call(
        self, sheet: str, row: int, column: int, site: float, name: str, extents: str, *values: Any
    ) -> Any:
        if name in FUNCTIONS:
            given = [
                self.handed[int(value)] if extent == "h" else value
                for value, extent in zip(values, extents, strict=True)
            ]
            keys = [fingerprint(value) for value in values]
            grid = self._results.get(
                (name, extents, *keys),
                lambda: self._calculate(name, _cut_to_used(given, extents), keys, extents),
            )
        else:
            reason = f"There is no function {name}. The nearest is {nearest(name, FUNCTIONS)}."
            grid = np.full((1, 1), CellError("#NAME?", reason))
        place = Place(sheet, int(row), int(column))
        if grid.dtype == object:
            self._failures[place][site] = grid
        elif place in self._failures:
            self._failures[place].pop(site, None)  # an earlier try ran before a spill had landed
        return encode(grid)

    def _calculate(self, name: str, given: list[Any], keys: list[bytes], extents: str) -> Grid:
        for i, value in enumerate(given):
            if (
                extents[i] == "-"
                and isinstance(value, list)
                and _LONG <= len(value) * len(value[0]) <= MOST_CELLS
            ):
                given[i] = self._columns.get(keys[i], partial(Cells.of, value, decode))
        return call_from_sheet(FUNCTIONS[name], given, decode, self._from_1904)

    def _why(self, sheet: str, row: int, column: int, value: Any) -> str:
        if not (first := next(errors_in(as_grid(value)), None)):
            return ""
        down, across, error = first
        return self._reason(Place(sheet, int(row) + down, int(column) + across), error.code)

    def _each(self, function: str, skipped: str, *values: Any) -> Any:
        key = function, skipped, *map(fingerprint, values)
        flags = [letter == "y" for letter in skipped]
        return encode(self._results.get(key, lambda: spread(function, values, flags, self._from_1904)))

    def _one(self, sheet: str, row: int, column: int, function: str, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        if len(value) == len(value[0]) == 1:
            return value[0][0]
        # The whole cell is refused, since a function such as ISERROR would hide an error given here.
        reason = f"Only Excel spreads {function} over several values. Calculate this formula there."
        self.refusals[Place(sheet, int(row), int(column))] = CellError(VALUE, reason)
        return self._refused(sheet, row, column)

    def _keep(self, sheet: str, row: int, column: int, value: Any) -> Any:
        """Notes a formula's whole result, and gives the engine only what fits its cells."""
        place = Place(sheet, int(row), int(column))
        self.kept[place] = as_grid(value)
        return self._piece(sheet, row, column, 0, None)

    def _piece(self, sheet: str, row: int, column: int, index: float, _anchor: Any) -> Any:
        place = Place(sheet, int(row), int(column))
        if place in self.refusals:
            return self._refused(sheet, row, column)
        if place not in self.arrays:
            return encode(self.kept[place][:1, :1])
        area = self.arrays[place]
        top, left, bottom, right = pieces(area)[int(index)]
        whole = fitted(self.kept[place], area.shape)
        return encode(whole[top - area.top : bottom - area.top + 1, left - area.left : right - area.left + 1])

    def _refused(self, sheet: str, row: int, column: int) -> Any:
        return encode(np.full((1, 1), self.refusals[Place(sheet, int(row), int(column))]))


def _cut_to_used(values: list[Any], extents: str) -> list[Any]:
    """Whole columns ("c") and rows ("r") end together, at the last filled cell of any of them."""
    for kind in "cr":
        chosen = [i for i, extent in enumerate(extents) if extent == kind]
        blocks = [values[i] if isinstance(values[i], list) else [[values[i]]] for i in chosen]
        if kind == "r":
            blocks = [list(zip(*block, strict=True)) for block in blocks]
        # Two at least: a single cell would stand for every row.
        length = max([2, *map(_used_length, blocks)])
        for index, block in zip(chosen, blocks, strict=True):
            block = block[:length] + [[None] * len(block[0])] * (length - len(block))
            values[index] = block if kind == "c" else list(zip(*block, strict=True))
    return values


def _used_length(block: list[Any]) -> int:
    return next((n for n in range(len(block), 0, -1) if any(x is not None for x in block[n - 1])), 0)
