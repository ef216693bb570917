"""Changing and reading a workbook's cells, as a user does."""

import io
from itertools import takewhile
from pathlib import Path

import openpyxl

from xlcredit.engine.workbook import Recalculation
from xlcredit.report.stored import Stored
from xlcredit.xlsx.addresses import corner, split_sheet
from xlcredit.xlsx.archive import pack, unpack
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.sheet_xml import SheetXml, serialise


def parts_of(path):
    return unpack(Path(path), Path(path).read_bytes())


def _place(structure, cell):
    """A cell is given by a name, as Sheet!A1, or as a column's name and a place in it, counted from 0."""
    cell, below = (cell, 0) if isinstance(cell, str) else cell
    sheet, address = split_sheet(structure.meaning(cell, "") or cell)
    row, column = corner(address.partition(":")[0])
    return sheet, row + below, column


def with_cells(parts, changes):
    parts, structure = dict(parts), Structure.of(parts)
    for cell, value in changes.items():
        name, *place = _place(structure, cell)
        sheet = SheetXml(parts[structure.sheets[name]])
        if value is None:
            sheet.clear_value(sheet.cell(*place))
        else:
            sheet.set_value(sheet.cell(*place), value)
        parts[structure.sheets[name]] = serialise(sheet.root)
    return parts


def typed_on(path, changes=None, **named):
    """Saves the workbook with these cells changed, and nothing calculated."""
    Path(path).write_bytes(pack(with_cells(parts_of(path), (changes or {}) | named)))
    return path


class Opened:
    """A workbook's stored values."""

    def __init__(self, path):
        self._stored = Stored(Path(path), without=())

    def __getitem__(self, name):
        return self._stored.value(name)

    def rows(self, sheet):
        return [filled for row in self._stored.sheet(sheet) if (filled := [x for x in row if x is not None])]

    def words(self, *sheets):
        return "\n".join(str(cell) for sheet in sheets for row in self.rows(sheet) for cell in row)

    def table(self, title, sheet="Report"):
        """The rows of a printed table, by their first cells."""
        rows = self.rows(sheet)
        body = rows[next(i for i, row in enumerate(rows) if row[0] == title) + 2 :]
        again = [i + step for i, row in enumerate(body) if row[0] == f"{title}, continued" for step in (0, 1)]
        body = (row for i, row in enumerate(body) if i not in again)
        return {row[0]: row[1:] for row in takewhile(lambda row: float in map(type, row), body)}

    def address(self, sheet, label, column):
        row = next(i for i, cells in enumerate(self._stored.sheet(sheet), 1) if cells[0] == label)
        return f"{sheet}!{column}{row}"


class Edited:
    """The workbook, calculated after `changes` to its cells."""

    def __init__(self, parts, changes=None):
        self.structure = Structure.of(parts)
        recalculation = Recalculation(with_cells(parts, changes or {}))
        self.failures = recalculation.failures()
        self.parts = recalculation.stored_parts()
        self.book = openpyxl.load_workbook(io.BytesIO(pack(self.parts)), data_only=True)

    def __getitem__(self, cell):
        sheet, *place = _place(self.structure, cell)
        return self.book[sheet].cell(*place).value

    def column(self, name, rows):
        return [self[name, row] for row in range(rows)]

    def verdict(self, sheet):
        """It is calculated in the margin."""
        return next(cell.value for cell in self.book[sheet]["A"][1:] if cell.value)

    def table(self, sheet, first_header, which=-1):
        """One of the tables with that first header, as a dictionary per row."""
        rows = [row[1:] for row in self.book[sheet].values]
        top = [i for i, row in enumerate(rows) if row[0] == first_header][which]
        body = rows[top + 1 :]
        end = next((i for i, row in enumerate(body) if row[0] is None or row[1] is None), len(body))
        return [dict(zip(rows[top][:8], row, strict=False)) for row in body[:end]]


def words_on(path, sheet):
    return Opened(path).words(sheet).replace("\n", " ")
