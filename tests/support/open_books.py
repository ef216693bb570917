"""Stand-ins for Excel's workbooks, as far as the report's buttons use them."""

from itertools import groupby
from pathlib import Path

import openpyxl
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, NULL, VBAArray, VBAObject, method

from xlcredit.xlsx.archive import COMPOUND_FILE

LABELLED = COMPOUND_FILE + "EncryptedPackage DRMEncryptedDataSpace".encode("utf-16-le")


class Plain(VBAObject):
    """Its members are values, or functions of their arguments. It is a collection of its `items`."""

    def __init__(self, items=(), **members):
        self.items, self.members = list(items), members

    def vba_iterate(self):
        return iter(self.items)

    def vba_get(self, name, args=(), named=None):
        found = len(self.items) if name == "Count" and name not in self.members else self.members[name]
        return found(*args) if callable(found) and not isinstance(found, VBAObject) else found

    def vba_set(self, name, value, *rest, **named):
        self.members[name] = value


def block(sheet, top, left, height=1, width=1):
    def cells():
        return [[sheet._cells.get((top + i, left + j)) for j in range(width)] for i in range(height)]

    def values():
        items = [
            EMPTY if cell is None or cell.value is None else cell.value
            for column in zip(*cells(), strict=True)
            for cell in column
        ]
        return items[0] if len(items) == 1 else VBAArray([(1, height), (1, width)], items=items)

    def number_format():
        formats = {cell.number_format if cell else "General" for row in cells() for cell in row}
        return formats.pop() if len(formats) == 1 else NULL

    def visible(kind):
        runs = groupby(range(top, top + height), lambda row: sheet.row_dimensions[row].hidden)
        rows = [list(run) for is_hidden, run in runs if not is_hidden]
        return Plain(Areas=Plain(block(sheet, run[0], left, len(run)) for run in rows))

    return Plain(
        Row=top,
        Column=left,
        Rows=Plain(Count=height),
        Columns=Plain(Count=width),
        Value2=values,
        NumberFormat=number_format,
        Resize=lambda rows, columns: block(sheet, top, left, int(rows), int(columns)),
        EntireRow=Plain(SpecialCells=visible),
    )


class Sheet(Plain):
    def __init__(self, sheet):
        tables = (
            Plain(Name=own.name, Range=Plain(Address=own.ref), ShowTotals=bool(own.totalsRowCount))
            for own in sheet.tables.values()
        )
        super().__init__(
            Name=sheet.title,
            Visible=-1 if sheet.sheet_state == "visible" else 0,
            UsedRange=lambda: block(sheet, 1, 1, sheet.max_row, sheet.max_column),
            Cells=lambda row, column: block(sheet, int(row), int(column)),
            ListObjects=Plain(tables),
        )


class OpenBook(VBAObject):
    """A workbook in Excel, whose edits are not on disk."""

    def __init__(self, path, full_name=""):
        self.path, self.full_name, self.is_open = Path(path), full_name or str(path), True
        self.cells = openpyxl.load_workbook(path, data_only=True)

    def vba_get(self, name, args=(), named=None):
        if name == "Worksheets":
            return Sheet(self.cells[args[0]]) if args else Plain(map(Sheet, self.cells))
        if name == "Names":
            return Plain(
                Plain(Name=key, RefersTo=f"={own.value}") for key, own in self.cells.defined_names.items()
            )
        known = {
            "FullName": self.full_name,
            "Name": self.path.name,
            "Saved": False,
            "IsAddin": True,
            "Date1904": False,
        }
        return known[name] if name in known else super().vba_get(name, args, named)

    @method
    def SaveCopyAs(self, path):
        Path(path).write_bytes(self.path.read_bytes())

    @method
    def SaveAs(self, address, kind):
        self.saved_as = address

    @method
    def Close(self, save):
        self.is_open = False

    def type(self, **cells):
        for name, value in cells.items():
            sheet, cell = next(self.cells.defined_names[name].destinations)
            self.cells[sheet][cell.replace("$", "")] = value

    def row(self, words):
        return next(row for row in self.cells["Columns"] if any(words in str(cell.value) for cell in row[:2]))


class Books(VBAObject):
    def __init__(self):
        self.books, self.security, self.opened_under = [], 1, []
        self.remote = {}  # by address: a workbook's path, or a text file's bytes

    def vba_iterate(self):
        return iter([book for book in self.books if book.is_open])

    def _fetched(self, address):
        if address not in self.remote:
            raise VBARuntimeError(1004, "It was not found")
        return self.remote[address]

    @method
    def Open(self, path, links=0, only_to_read=False):
        self.opened_under.append(self.security)
        self.books.append(
            OpenBook(self._fetched(path), path) if str(path).startswith("http") else OpenBook(path)
        )
        return self.books[-1]

    @method
    def Add(self):
        cells = openpyxl.Workbook().active

        def query(source, target):
            def refresh(in_background):
                assert (
                    own.members["TextFileColumnDataTypes"].elements() == [2]
                    and not own.members["TextFileTabDelimiter"]
                )
                encoding = {28591: "latin-1"}[own.members["TextFilePlatform"]]
                for line in self._fetched(source.removeprefix("TEXT;")).split(b"\n"):
                    cells.append([line.decode(encoding) or None])

            own = Plain(Refresh=refresh)
            return own

        sheet = Sheet(cells)
        sheet.members |= {"QueryTables": Plain(Add=query), "Range": lambda address: block(cells, 1, 1)}
        book = Plain(
            Worksheets=lambda number: sheet,
            FullName="Book1",
            Close=lambda save: setattr(book, "is_open", False),
        )
        book.is_open = True
        self.books.append(book)
        return book
