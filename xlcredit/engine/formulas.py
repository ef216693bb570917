"""Single formulas, calculated over tables."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

import formualizer
import numpy as np
import xlsxwriter

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import VALUE, CellError, InputError
from xlcredit.engine.host import Host, as_grid
from xlcredit.engine.rewrite import Rewriter
from xlcredit.files import UserError
from xlcredit.tables.reading import Table
from xlcredit.xlsx.addresses import Area, Place, a1
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.package import Structure, TableRange
from xlcredit.xlsx.sheet_xml import stored

_SHEET = "Formulas"
_FAR_COLUMN = 16_000  # out of reach of a stray reference such as A1, which would otherwise be circular


class Calculator:
    def __init__(self, tables: Sequence[Table] = ()) -> None:
        self._tables = {table.name: table for table in tables}
        if len({table.name.casefold() for table in tables}) < len(tables):
            raise UserError("Two of the table files have the same name. Rename one.")
        sheets = {f"Table_{number}": table for number, table in enumerate(tables, 1)}
        parts = _empty_workbook([_SHEET, *sheets])
        ranges = []
        for number, (sheet, table) in enumerate(sheets.items(), 2):
            parts[f"xl/worksheets/sheet{number}.xml"] = _sheet(
                [table.headers, *zip(*table.columns, strict=True)]
            )
            area = Area(1, 1, len(table.lines) + 1, len(table.headers))
            ranges.append(TableRange(table.name, sheet, area, table.headers))
        self._structure = Structure({}, tuple(ranges), {})
        self._host = Host(parts, {})
        self._row = 0

    def evaluate(self, formula: str) -> Grid:
        """The formula's result, with a reason on every error in it."""
        self._row += 1
        place = Place(_SHEET, self._row, _FAR_COLUMN)
        rewriter = Rewriter(self._structure, place)
        try:
            grid = self._run(place, rewriter, formula.strip().removeprefix("="))
        except InputError as error:
            return np.full((1, 1), error.as_cell())
        doubts = [d for name, column in rewriter.columns_used if (d := self._tables[name].doubts.get(column))]
        if blocking := next((doubt for doubt in doubts if doubt.blocks), None):
            return np.full((1, 1), CellError(VALUE, blocking.message))
        hints = list(dict.fromkeys(doubt.message for doubt in doubts))
        for (row, column), value in np.ndenumerate(grid):
            if isinstance(value, CellError):
                reason = self._host.reason_at(place, row, column, value.code) or value.reason
                reason = reason or f"The formula gives {value.code}, and not from a CR_ function."
                grid[row, column] = CellError(value.code, " ".join([reason, *hints]))
        return grid

    def _run(self, place: Place, rewriter: Rewriter, formula: str) -> Grid:
        try:
            formula.encode()
            text = rewriter.rewrite(formula)
            formualizer.parse(f"={formula}" if not text else f"=XLC_KEEP(({text}))")
            self._host.book.set_formula(*place, f"=XLC_KEEP({rewriter.where()},{text or 'NA()'})")
            value = self._host.book.evaluate_cell(*place)
        except (formualizer.ParserError, UnicodeError):
            raise InputError("The formula cannot be read. Put commas between arguments.", "#NAME?") from None
        except (formualizer.ExcelEvaluationError, formualizer.FormualizerHostError, RuntimeError) as error:
            raise InputError(f"The formula cannot be calculated: {error}", "#NAME?") from None
        return self._host.kept.pop(place) if place in self._host.kept else as_grid(value)


def _empty_workbook(sheets: Iterable[str]) -> dict[str, bytes]:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name in sheets:
            book.add_worksheet(name)
    return unpack(Path(), buffer.getvalue())


def _sheet(rows: Iterable[Sequence[object]]) -> bytes:
    """Written directly: formualizer's own setters need minutes for a large book."""
    xml = ['<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>']
    for number, row in enumerate(rows, 1):
        cells = (_cell(a1(number, column), value) for column, value in enumerate(row, 1) if value is not None)
        xml.append(f'<row r="{number}">{"".join(cells)}</row>')
    return "".join([*xml, "</sheetData></worksheet>"]).encode()


def _cell(address: str, value: object) -> str:
    if type(value) is float:
        return f'<c r="{address}"><v>{value!r}</v></c>'
    kind, text = stored(value)
    return f'<c r="{address}" t="{kind}"><v>{escape(text)}</v></c>'
