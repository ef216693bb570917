"""A workbook as a whole: its formats, and its settings for opening and printing. It calculates nothing."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter

from xlcredit.pages import printing
from xlcredit.pages.style import BASE, GENERAL, LOOKS
from xlcredit.xlsx.addresses import Area, Place
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.editing import drop_list_of_titles
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.rows import with_rows_below_header
from xlcredit.xlsx.sheet_xml import SheetXml, serialise

# Excel recalculates on opening any file that an older calculation engine saved. This is the current one.
_CALCULATION_ENGINE = 191029
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')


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
        self.results: dict[Place, object] = {}  # of formulas, where the writer knows them
        self._formats: dict[tuple[str, str], Any] = {}
        self._long_columns: dict[str, dict[int, Sequence[Any]]] = {}

    def look(self, name: str, number_format: str = GENERAL) -> Any:
        if (name, number_format) not in self._formats:
            properties = BASE | LOOKS[name] | {"num_format": number_format}
            self._formats[name, number_format] = self.book.add_format(properties)
        return self._formats[name, number_format]

    def fill_below_header(self, sheet: Any, columns: Sequence[Sequence[Any]]) -> None:
        """Values from the second row on, in the style of their column. None and NaN are empty cells."""
        self._long_columns[sheet.name] = dict(enumerate(columns, 1))

    def parts(self) -> dict[str, bytes]:
        """Of the finished file."""
        printing.set_up(self.printouts, self.upright, self.title, self.dated)
        self.book.close()
        parts = unpack(Path(self.title), self._buffer.getvalue())
        drop_list_of_titles(parts)  # XlsxWriter garbles the names of spills in it
        sheets = Structure.of(parts).sheets
        for name in dict.fromkeys(place.sheet for place in self.results):
            sheet = SheetXml(parts[sheets[name]])
            for place in (place for place in self.results if place.sheet == name):
                sheet.set_value(sheet.cell(place.row, place.column), self.results[place])
            parts[sheets[name]] = serialise(sheet.root)
        for name, columns in self._long_columns.items():
            whole = f'<dimension ref="{Area(1, 1, 1 + len(columns[1]), len(columns)).text()}"'.encode()
            parts[sheets[name]] = with_rows_below_header(_DIMENSION.sub(whole, parts[sheets[name]]), columns)
        return parts
