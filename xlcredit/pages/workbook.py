"""A template as a whole: its formats, its settings for opening and printing, and its calculation."""

import io
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from xlcredit.calls.calling import Grid
from xlcredit.cells.errors import CellError
from xlcredit.engine.workbook import Recalculation
from xlcredit.pages import printing, stored
from xlcredit.pages.style import BASE, GENERAL, LOOKS
from xlcredit.xlsx.addresses import Area, Place, sheet_prefix
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.editing import drop_list_of_titles
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.rows import with_rows_below_header
from xlcredit.xlsx.values_copy import NOTICE, values_copy

# Excel recalculates on opening any file that an older calculation engine saved. This is the current one.
_CALCULATION_ENGINE = 191029
_HEADER_ALONE = re.compile(rb'ref="A1:[A-Z]+1"')


class Workbook:
    def __init__(
        self,
        title: str,
        calculates_on_opening: bool = False,
        counts_from_1904: bool = False,
        upright: bool = False,
        dated: str = "",
    ) -> None:
        """An `upright` workbook is a document, whose charts stand between its tables."""
        self.title, self.upright, self.dated = title, upright, dated
        self.printouts: list[printing.Printout] = []
        self._buffer = io.BytesIO()
        # Text stays text, whatever it starts with.
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self._buffer, options | {"date_1904": counts_from_1904})
        self.book.set_properties({"title": title, "author": "xlcredit", "created": datetime(2026, 1, 1)})
        self.book.set_size(2400, 1400)
        # A reader without the add-in keeps the stored figures only while nothing is recalculated.
        self.book.set_calc_mode("auto", _CALCULATION_ENGINE)
        self.book.calc_on_load = calculates_on_opening
        self.notice_cell = 0, 0  # on the first sheet
        self._needs_excel_2024 = False
        self._formats: dict[tuple[str, str], Any] = {}
        self.known: dict[Place, Grid] = {}  # results of formulas that need not be calculated again
        self._long_columns: dict[str, dict[int, Sequence[Any]]] = {}

    def look(self, name: str, number_format: str = GENERAL) -> Any:
        if (name, number_format) not in self._formats:
            properties = BASE | LOOKS[name] | {"num_format": number_format}
            self._formats[name, number_format] = self.book.add_format(properties)
        return self._formats[name, number_format]

    def as_stored(self, formula: str) -> str:
        self._needs_excel_2024 |= stored.needs_excel_2024(formula)
        return stored.as_stored(formula)

    def fill_below_header(self, sheet: Any, columns: Sequence[Sequence[Any]]) -> None:
        """Values from the second row on, in the style of their column. None and NaN are empty cells."""
        self._long_columns[sheet.name] = dict(enumerate(columns, 1))

    def _calculated(self, progress: Callable[[str], None]) -> Recalculation:
        self._add_notice()
        printing.set_up(self.printouts, self.upright, self.title, self.dated)
        self.book.close()
        parts = unpack(Path("The report"), self._buffer.getvalue())
        drop_list_of_titles(parts)  # XlsxWriter garbles the names of spills in it
        sheets = Structure.of(parts).sheets
        first = next(iter(sheets.values()))
        # This one cell is calculated on opening. It calls no add-in function, and nothing reads it.
        parts[first] = parts[first].replace(b"<f>IF(ISERROR(SUM(_xlfn.", b'<f ca="1">IF(ISERROR(SUM(_xlfn.')
        return Recalculation(parts, progress, self.known)

    def finished(
        self, progress: Callable[[str], None] = lambda step: None, values_from: Sequence[str] | None = None
    ) -> tuple[dict[str, bytes], list[tuple[Place, CellError]]]:
        """The file's parts and failing cells. With `values_from`, its sources, it holds values only.

        The long lists come last, so that the engine never has to load them.
        """
        recalculation = self._calculated(progress)
        parts = recalculation.stored_parts()
        parts = parts if values_from is None else values_copy(parts, values_from)
        sheets = Structure.of(parts).sheets
        for name, columns in self._long_columns.items():
            progress(f"Writing the sheet {name}")
            whole = f'ref="{Area(1, 1, 1 + len(columns[1]), len(columns)).text()}"'.encode()
            head = _HEADER_ALONE.sub(whole, parts[sheets[name]])  # its dimension, and any spill from there
            parts[sheets[name]] = with_rows_below_header(head, columns)
        return parts, recalculation.failures()

    def _add_notice(self) -> None:
        probe, version = ("TAKE({1;2},1)", 2024) if self._needs_excel_2024 else ("SEQUENCE(1)", 2021)
        sentence = f"This Excel is too old for this workbook, which needs Excel {version} or Microsoft 365."
        sheet = self.book.worksheets()[0]
        formula = f'=IF(ISERROR(SUM(_xlfn.{probe})),"{sentence}","")'
        sheet.write_formula(*self.notice_cell, formula, self.look("warning"))
        cell = xl_rowcol_to_cell(*self.notice_cell, True, True)
        self.book.define_name(NOTICE, f"={sheet_prefix(sheet.name)}{cell}")
