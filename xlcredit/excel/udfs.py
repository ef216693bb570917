"""The declared functions as xlwings functions.

The add-in passes plain values, never ranges. pywin32 delivers an error cell as an int and a number as a
float. xlwings cannot return an error, so one travels back as marked text, which Calls.bas turns into one.

The add-in of version 0.1.0 calls these. Later ones call jobs.py, which does not keep Excel waiting.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from xlcredit.calls.calling import call_from_sheet
from xlcredit.calls.declaration import Function
from xlcredit.cells.errors import CellError
from xlcredit.excel.harmless_xlwings import xlwings
from xlcredit.functions import FUNCTIONS

Reply = list[list[Any]]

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


def decode(item: Any) -> object:
    if type(item) is not int:
        return item
    if item == _OMITTED:
        return None
    if 0 <= item - _ERROR_BASE < 0x10000:
        return CellError(EXCEL_ERRORS.get(item - _ERROR_BASE, "#VALUE!"))
    return item


def encode(error: CellError) -> str:
    """The mark, Excel's four-digit number, whether it came from an input, and the reason."""
    return f"{ERROR_MARK}{_CLASSIC_ERRORS.get(error.code, 2015)}{int(error.inherited)}{error.reason}"


def answer(function: Function, values: tuple[Any, ...]) -> Reply:
    from_1904 = False
    if function.takes_dates and len(values) == len(function.arguments) + 1:  # the add-in's own last value
        from_1904 = values[-1] is True
        values = values[:-1]
    grid = call_from_sheet(function, values, decode, from_1904)
    if grid.dtype != object:
        return grid.tolist()
    return [[encode(cell) if isinstance(cell, CellError) else cell for cell in row] for row in grid.tolist()]


def as_udf(name: str, entry: Callable[[tuple[Any, ...]], Reply]) -> Callable[..., Any]:
    def udf(*values: Any) -> Reply:
        return entry(values)

    udf.__name__ = name
    udf.__annotations__ = {}
    # "raw" turns off xlwings' conversions, which would make errors blanks and cost a pass over every cell.
    return xlwings.ret("raw")(xlwings.arg("values", "raw")(xlwings.func(udf)))


globals().update({name: as_udf(name, partial(answer, function)) for name, function in FUNCTIONS.items()})
