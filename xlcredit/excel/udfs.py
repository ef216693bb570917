"""The declared functions as xlwings functions.

The add-in passes plain values, never ranges. pywin32 delivers an error cell as an int and a number as a
float. xlwings cannot return an error, so one travels back as marked text, which Calls.bas turns into one.
"""

from collections.abc import Callable
from typing import Any

import xlwings

from xlcredit.calls.calling import call_from_sheet
from xlcredit.calls.declaration import Function
from xlcredit.cells.errors import CellError
from xlcredit.functions import FUNCTIONS

ERROR_MARK = "\x01"
EXCEL_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
}
_CLASSIC_ERRORS = {code: number for number, code in EXCEL_ERRORS.items() if number <= 2042}
_ERROR_BASE = 0x800A0000 - 2**32
_OMITTED = -2147352572


def _decode(item: Any) -> object:
    if type(item) is not int:
        return item
    if item == _OMITTED:
        return None
    if 0 <= item - _ERROR_BASE < 0x10000:
        return CellError(EXCEL_ERRORS.get(item - _ERROR_BASE, "#VALUE!"))
    return item


def _encode(error: CellError) -> str:
    """The mark, Excel's four-digit number, whether it came from an input, and the reason."""
    return f"{ERROR_MARK}{_CLASSIC_ERRORS.get(error.code, 2015)}{int(error.inherited)}{error.reason}"


def answer(function: Function, values: tuple[Any, ...]) -> list[list[Any]]:
    from_1904 = False
    if function.takes_dates and len(values) == len(function.arguments) + 1:  # the add-in's own last value
        from_1904 = values[-1] is True
        values = values[:-1]
    grid = call_from_sheet(function, values, _decode, from_1904)
    if grid.dtype != object:
        return grid.tolist()
    return [[_encode(cell) if isinstance(cell, CellError) else cell for cell in row] for row in grid.tolist()]


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*values: Any) -> list[list[Any]]:
        return answer(function, values)

    udf.__name__ = function.name
    udf.__doc__ = function.summary
    udf.__annotations__ = {}
    # "raw" turns off xlwings' conversions, which would make errors blanks and cost a pass over every cell.
    return xlwings.ret("raw")(xlwings.arg("values", "raw")(xlwings.func(udf)))


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
