"""The sheets of a workbook as rows of stored values."""

import datetime
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlcredit.files import UserError
from xlcredit.xlsx.archive import unpack


class Percent(float):
    """A number that its cell shows as a percentage, so its scale is beyond doubt."""


def read_sheets(path: Path, data: bytes) -> dict[str, list[list[Any]]]:
    import openpyxl  # slow to import, and seldom needed

    unpack(path, data)  # for its checks and messages
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {sheet.title: list(_rows(sheet)) for sheet in book.worksheets}
    except Exception as error:  # openpyxl raises whatever its parser meets
        raise UserError(f"{path} is damaged ({error}). Open it in Excel and save it again.") from None


def _rows(sheet: Any) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # some programs state a wrong size
    for row in sheet.iter_rows():
        yield [_value(cell) for cell in row]


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Percent(value) if "%" in cell.number_format else float(value)
    return value
