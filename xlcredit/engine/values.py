"""Values and workbooks as formualizer takes and gives them."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import formualizer
import numpy as np

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import NA, VALUE, CellError
from xlcredit.files import MOST_BYTES
from xlcredit.xlsx.archive import pack

SPILL = "#SPILL!"
_KINDS = {
    "#NULL!": "Null",
    "#REF!": "Ref",
    "#NAME?": "Name",
    VALUE: "Value",
    "#DIV/0!": "Div",
    NA: "Na",
    "#NUM!": "Num",
    SPILL: "Spill",
    "#CALC!": "Calc",
}
_CODES = {kind: code for code, kind in _KINDS.items()}
_ENGINE_REASONS = {
    "Circ": "The formula refers to itself.",
    "NImpl": "The formula uses something that only Excel can calculate.",
    "Error": "The formula cannot be read.",
    "Name": "The formula uses a function or name that is not known here.",
}
_LIMITS = dict.fromkeys(("max_input_bytes", "max_expanded_bytes", "max_part_bytes"), 3 * MOST_BYTES)


def decode(item: Any) -> object:
    if isinstance(item, dict):
        kind = item.get("kind", "")
        return CellError(_CODES.get(kind, VALUE), _ENGINE_REASONS.get(kind, ""))
    return float(item) if type(item) is int else item


def encode(grid: Grid) -> Any:
    rows = grid.tolist()
    if grid.dtype == object:
        rows = [
            [{"type": "Error", "kind": _KINDS[x.code]} if isinstance(x, CellError) else x for x in row]
            for row in rows
        ]
    return rows[0][0] if grid.size == 1 else rows


def as_grid(value: Any, empty: float | None = 0.0) -> Grid:
    """`empty` stands for an empty cell. As a formula's result, Excel shows one as 0."""
    rows = value if isinstance(value, list) else [[value]]
    cells = [empty if x is None else decode(x) for x in chain.from_iterable(rows)]
    return np.fromiter(cells, dtype=object, count=len(cells)).reshape(len(rows), -1)


def fitted(grid: Grid, shape: tuple[int, int]) -> Grid:
    """As Excel fills a fixed range: a single row or column repeats, and what is missing is #N/A."""
    if grid.shape == shape:
        return grid
    repeated = np.broadcast_to(grid, [n if m == 1 else m for m, n in zip(grid.shape, shape, strict=True)])
    filled = np.full(shape, CellError(NA, "The array formula's range is larger than its result."))
    filled[: repeated.shape[0], : repeated.shape[1]] = repeated[: shape[0], : shape[1]]
    return filled


def load(parts: Mapping[str, bytes], from_1904: bool) -> formualizer.Workbook:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False  # its threads would only wait for each other in Python
    settings.date_system = "1904" if from_1904 else "1900"  # it does not read the workbook's own
    config = formualizer.WorkbookConfig(eval_config=settings)
    book = formualizer.Workbook.from_bytes(pack(parts, compress=False), config=config, load_limits=_LIMITS)
    book.set_temporal_egress("serial")
    return book
