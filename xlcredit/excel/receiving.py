"""An open workbook's values, as the add-in sends them, written to a file that our readers take."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from xlcredit.cells.errors import CellError
from xlcredit.excel.udfs import decode
from xlcredit.files import UserError
from xlcredit.xlsx.addresses import Area, sheet_prefix

_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*_[A-Za-z0-9_]+|[A-Za-z]{2,}|tier1")
_ONE_RANGE = re.compile(r"=(?:'(?:[^'\[]|'')+'|\w+)!\$[A-Z]+\$\d+(?::\$[A-Z]+\$\d+)?|=TRUE")


def _rows(values: Any) -> Sequence[Sequence[Any]]:
    """One cell comes bare."""
    return values if isinstance(values, tuple) else [[values]]


class _Copy:
    def __init__(self, path: str, counts_from_1904: bool) -> None:
        self.path = path
        options = {"constant_memory": True, "date_1904": counts_from_1904, "tmpdir": str(Path(path).parent)}
        self.book = xlsxwriter.Workbook(path, options)
        self.formats: dict[str, Any] = {}
        self.visible: set[int] = set()

    @property
    def sheet(self) -> Any:
        return self.book.worksheets()[-1]


_current: list[_Copy] = []  # one at most, since Excel waits for each


def _copy() -> _Copy:
    if not _current:
        raise UserError("Python was started again, and has lost its place. Please click again.")
    return _current[0]


def begin(scratch: str, counts_from_1904: bool) -> None:
    _current[:] = [_Copy(scratch, counts_from_1904)]


def sheet(name: str, visible_rows: str) -> None:
    runs = (map(int, line.split()) for line in (visible_rows or "").splitlines())
    _copy().book.add_worksheet(name)
    _copy().visible = {row for first, height in runs for row in range(first, first + height)}


def cells(top: float, left: float, values: Any, formats: str) -> None:
    """Each line of `formats` has a column, a first row, a height and their number format."""
    copy = _copy()
    shown_as: dict[tuple[int, int], Any] = {}
    for line in (formats or "").split("\n")[:-1]:
        *place, code = line.split(" ", 3)
        column, first, height = map(int, place)
        if code not in copy.formats:
            copy.formats[code] = copy.book.add_format({"num_format": code})
        shown_as |= {(row, column): copy.formats[code] for row in range(first, first + height)}
    sheet = copy.sheet
    for row, items in enumerate(_rows(values), int(top)):
        if copy.visible and row not in copy.visible:
            sheet.set_row(row - 1, options={"hidden": True})
        for column, item in enumerate(map(decode, items), int(left)):
            if isinstance(item, str | CellError):
                sheet.write_string(row - 1, column - 1, item if isinstance(item, str) else item.code)
            elif item is not None:
                sheet.write(row - 1, column - 1, item, shown_as.get((row, column)))


def table(called: str, address: str, has_total_row: bool) -> None:
    area = Area.parse(address)
    without_total = Area(area.top, area.left, area.bottom - has_total_row, area.right)
    name(called, f"={sheet_prefix(_copy().sheet.name)}{without_total.text(fixed=True)}")


def name(called: str, refers_to: str) -> None:
    """Only such names as a report has."""
    if _PLAIN_NAME.fullmatch(called) and _ONE_RANGE.fullmatch(refers_to):
        _copy().book.define_name(called, refers_to)


def end(nothing: None = None) -> str:
    copy = _copy()
    _current.clear()
    copy.book.close()
    return copy.path


def text(scratch: str, top: float, lines: Any) -> str:
    """Excel gives a letter for each byte, unless a mark at the file's start has told it the encoding."""
    whole = "\n" * (int(top) - 1) + "\n".join(row[0] or "" for row in _rows(lines))
    path = Path(scratch).with_suffix(".csv")
    path.write_bytes(whole.encode("latin-1" if max(whole, default="") <= "\xff" else "utf-8"))
    return str(path)
