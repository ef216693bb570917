"""The stored values of a workbook of ours. No formula in it is calculated."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from xlcredit.book.side_files import CellRows, trimmed
from xlcredit.cells.text import label_text
from xlcredit.files import UserError, read_bytes
from xlcredit.tables.sheets import read_values
from xlcredit.xlsx.addresses import Area, split_sheet
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.package import Structure

# The long sheets that each kind of reader seldom needs. They are read only when they are asked for.
TO_MAKE_AGAIN = ("By loan", "Clients", "As borrowers")
AS_THE_LAST = (*TO_MAKE_AGAIN, "Left out", "Last loans", "Last closed")
PAGES_ONLY = (*AS_THE_LAST, "Loans", "Closed loans")


class Stored:
    def __init__(self, path: Path, name: str = "", without: Sequence[str] = AS_THE_LAST) -> None:
        self.path, self.name, self._without = path, name or path.name, without
        self._data = read_bytes(path)
        try:
            self._structure = Structure.of(unpack(path, self._data, with_sheets=False))
        except (SyntaxError, LookupError, ValueError, TypeError, AttributeError):
            raise UserError(f"{path} is damaged. Open it in Excel and save it again.") from None

    @cached_property
    def _sheets(self) -> dict[str, list[list[Any]]]:
        return read_values(self.path, self._data, but=self._without)

    @property
    def sheet_names(self) -> list[str]:
        return list(self._structure.sheets)

    def sheet(self, name: str) -> CellRows:
        if name not in self._sheets and name in self.sheet_names:
            others = [other for other in self.sheet_names if other != name]
            self._sheets.update(read_values(self.path, self._data, but=others))
        return self._sheets.get(name, [])

    def has(self, name: str) -> bool:
        return self._structure.meaning(name, "") is not None

    def names(self, start: str) -> list[str]:
        return [name for _, name in self._structure.names if name.startswith(start)]

    def block(self, name: str) -> CellRows:
        """The cells that a name or a table stands for, without the empty rows and columns at their end."""
        for table in (table for table in self._structure.tables if table.name == name):
            # Rows that another program has added below a table belong to it too.
            rows, end = self.sheet(table.sheet), table.area.bottom
            without_total = [*rows[table.area.top - 1 : end - table.total_rows], *rows[end:]]
            return [row[table.area.left - 1 : table.area.right] for row in without_total]
        sheet, address = split_sheet(self._structure.meaning(name, "") or "")
        try:
            area = Area.parse(address)
        except ValueError:
            return []
        return trimmed(
            [row[area.left - 1 : area.right] for row in self.sheet(sheet or "")[area.top - 1 : area.bottom]]
        )

    def rows(self, name: str, width: int) -> list[list[str]]:
        """The same as text, in rows of this width."""
        return [[*map(text_of, row), *[""] * width][:width] for row in self.block(name)]

    def value(self, name: str) -> Any:
        return next((row[0] for row in self.block(name)), None)

    def under(self, sheet: str, *headers: str) -> CellRows:
        """The first row of a sheet that has these headers, from the first of them on, and all below it."""
        rows: Sequence[Sequence[Any]] = self.sheet(sheet)
        top = next((i for i, row in enumerate(rows) if all(header in row for header in headers)), None)
        return [] if top is None else [row[rows[top].index(headers[0]) :] for row in rows[top:]]


def text_of(cell: Any) -> str:
    return cell if isinstance(cell, str) else label_text(cell)
