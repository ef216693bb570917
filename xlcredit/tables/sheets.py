"""The sheets of a workbook as rows of stored values."""

import datetime
import io
import marshal
import re
import subprocess
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from xlcredit.files import UserError
from xlcredit.tables import other_formats
from xlcredit.tables.body import MOST_TABLE_CELLS, too_large
from xlcredit.xlsx.archive import COMPOUND_FILE, unpack, unzip
from xlcredit.xlsx.package import Structure

_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d+)"')


class Percent(float):
    """A number that its cell shows as a percentage, so its scale is beyond doubt."""


def read_sheets(path: Path, data: bytes) -> dict[str, list[list[Any]]]:
    if _is_other_format(path, data):
        return read_values(path, data)
    return _read_xlsx(path, data)


def hidden_rows(path: Path, data: bytes, sheet: str) -> list[int]:
    """By a filter, or in any other way. Only an .xlsx file tells."""
    if _is_other_format(path, data):
        return []
    parts = unpack(path, data)
    xml = parts.get(Structure.of(parts).sheets.get(sheet, ""), b"")
    return [int(row) for row in _HIDDEN_ROW.findall(xml)] if b"hidden=" in xml else []


def _is_other_format(path: Path, data: bytes) -> bool:
    """An .xls, .xlsb or .ods file, whatever it is called. Unzipping holds it to the limit on size."""
    if data.startswith(COMPOUND_FILE):
        return any(f"{stream}\0".encode("utf-16-le") in data for stream in ("Workbook", "Book"))
    if not data.startswith(b"PK"):
        return False
    parts = unzip(path, data)
    return "xl/workbook.bin" in parts or b"spreadsheet" in parts.get("mimetype", b"")


def read_values(path: Path, data: bytes, but: Sequence[str] = ()) -> dict[str, list[list[Any]]]:
    """With calamine, which reads every format. Each sheet is a full rectangle. `but` are left unread."""
    command = [sys.executable, "-E", "-P", other_formats.__file__, str(MOST_TABLE_CELLS), *but]
    done = subprocess.run(command, input=data, capture_output=True)
    if done.returncode == other_formats.TOO_LARGE or b"memory allocation" in done.stderr:
        raise too_large(path)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise UserError(f"{path} cannot be read ({cause}). In Excel, save it as an Excel Workbook (.xlsx).")
    return marshal.loads(done.stdout)


def _read_xlsx(path: Path, data: bytes) -> dict[str, list[list[Any]]]:
    """With openpyxl, which unlike calamine tells how a cell is shown: as a percentage, or indented."""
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
    if isinstance(value, str):
        return " " * int(cell.alignment.indent) + value
    return value
