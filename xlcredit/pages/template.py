"""Laying out a template: sheets of inputs, answers, tables and charts, written from the top down."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from textwrap import wrap
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from xlcredit.cells.errors import CellError
from xlcredit.cells.grid import SHEET_ROWS
from xlcredit.engine.workbook import Recalculation
from xlcredit.pages import stored
from xlcredit.pages.charts import Plot, make_chart
from xlcredit.pages.items import Answer, Fault, Input, Series, first_fault
from xlcredit.pages.printing import ROW_HEIGHT, Printout
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GENERAL, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import Place, sheet_prefix
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.values_copy import NOTICE

_CHART_ROWS = 14
_SPARE_ROWS = 3
_CHART_COLUMNS = 9
_PLAIN_WIDTH = 8.43
_LETTERS_PER_DIGIT = 1.12  # widths count digits, and most letters are narrower
_CHART_WIDTH = 78  # in characters, as the widths of columns are


def _height_of(text: str, width: float) -> float:
    return ROW_HEIGHT * max(len(wrap(text, int(width * _LETTERS_PER_DIGIT))), 1) + 3


def _spill_width(columns: Sequence[Series], column: int) -> int:
    following = columns[column:]
    return 1 + next((i for i, series in enumerate(following) if series.content is not None), len(following))


class Template(Workbook):
    """A workbook of live formulas, whose values the engine stores."""

    notice_cell = 0, 0  # on the first sheet
    _needs_excel_2024 = False

    def page(
        self, name: str, title: str, note: str, widths: Sequence[float] = (40, 15, 17), prints: bool = True
    ) -> "Page":
        page = Page(self, name, title, note, widths)
        if not prints:
            page.sheet.hide()
        return page

    def as_stored(self, formula: str) -> str:
        self._needs_excel_2024 |= stored.needs_excel_2024(formula)
        return stored.as_stored(formula)

    def finished(self) -> tuple[dict[str, bytes], list[tuple[Place, CellError]]]:
        """The file's parts, and its failing cells."""
        self._add_notice()
        parts = self.parts()
        first = next(iter(Structure.of(parts).sheets.values()))
        # This one cell is calculated on opening. It calls no add-in function, and nothing reads it.
        parts[first] = re.sub(rb"(<f[^>]*)(>IF\(ISERROR\(SUM\(_xlfn\.)", rb'\1 ca="1"\2', parts[first])
        recalculation = Recalculation(parts)
        return recalculation.stored_parts(), recalculation.failures()

    def _add_notice(self) -> None:
        probe, version = ("TAKE({1;2},1)", 2024) if self._needs_excel_2024 else ("SEQUENCE(1)", 2021)
        sentence = f"This Excel is too old for this workbook, which needs Excel {version} or Microsoft 365."
        sheet = self.book.worksheets()[0]
        formula = f'=IF(ISERROR(SUM(_xlfn.{probe})),"{sentence}","")'
        sheet.write_formula(*self.notice_cell, formula, self.look("warning"))
        cell = xl_rowcol_to_cell(*self.notice_cell, True, True)
        self.book.define_name(NOTICE, f"={sheet_prefix(sheet.name)}{cell}")


class Page(Sheet):
    """Column A is a margin. Tables start in B. Charts stand to their right."""

    def __init__(self, template: Template, name: str, title: str, note: str, widths: Sequence[float]) -> None:
        super().__init__(template, name)
        self.template, self.widths, sheet = template, widths, self.sheet
        self.chart_column = len(widths) + 2
        self.printout = Printout(sheet, [2, *widths, 2])
        template.printouts.append(self.printout)
        for column, width in enumerate(self.printout.widths):
            sheet.set_column(column, column, width)
        self.row = 0
        self.set_height(30)
        sheet.write_string(0, 1, title, template.look("title"))
        self.row = 1
        self.note(note, wide=sum(widths) < 110)
        sheet.freeze_panes(2, 0)
        if len(template.book.worksheets()) == 1:
            template.notice_cell = self.row, self.chart_column

    def put(self, row: int, column: int, value: Any, look: str, number_format: str = GENERAL) -> None:
        """Text that starts with = is a formula, except in the format TEXT, which users' own words get."""
        if isinstance(value, str) and value.startswith("=") and number_format != TEXT:
            self.formula(row, column, value, look, number_format)
        else:
            self.put_value(row, column, value, look, number_format)

    def formula(
        self, row: int, column: int, text: str, look: str, number_format: str, height: int = 1, width: int = 1
    ) -> None:
        """Always as a dynamic array, or Excel would put an @ before each add-in function."""
        text = self.template.as_stored(text)
        area = row, column, row + height - 1, column + width - 1
        self.sheet.write_dynamic_array_formula(*area, text, self.template.look(look, number_format))

    def whole_spill(self, row: int, column: int) -> str:
        return f"_xlfn.ANCHORARRAY({sheet_prefix(self.name)}{xl_rowcol_to_cell(row, column, True, True)})"

    @property
    def row(self) -> int:
        """The next free row."""
        return self._row

    @row.setter
    def row(self, row: int) -> None:
        self._row = row
        self.prints_down_to(row - 1)

    def prints_down_to(self, row: int) -> None:
        self.printout.last_row = max(self.printout.last_row, row)

    def set_height(self, points: float, row: int | None = None) -> None:
        self.printout.heights[self.row if row is None else row] = points
        self.sheet.set_row(self.row if row is None else row, points)

    def _print_chart_columns(self) -> None:
        self.printout.widths = [2, *self.widths, 2, *[_PLAIN_WIDTH] * _CHART_COLUMNS]

    def note(self, text: str, wide: bool = False) -> None:
        wide = wide and len(text) > sum(self.widths)
        if wide:
            self._print_chart_columns()
        last = self.chart_column + _CHART_COLUMNS - 1 if wide else len(self.widths)
        self.sheet.merge_range(self.row, 1, self.row, last, "", self.template.look("note"))
        self.put(self.row, 1, text, "note", TEXT)
        self.set_height(_height_of(text, sum(self.widths) + (_CHART_WIDTH if wide else 0)) + 2)
        self.row += 1

    def paragraphs(self, heading: str, texts: Sequence[str], look: str = "paragraph") -> None:
        self.heading(heading)
        for text in texts:
            self.sheet.merge_range(self.row, 1, self.row, len(self.widths), "", self.template.look(look))
            self.put(self.row, 1, text, look, TEXT)
            self.set_height(_height_of(text, sum(self.widths)))
            self.row += 1

    def heading(self, text: str) -> None:
        if self.row >= 3 + _CHART_ROWS:
            self.printout.block_starts.append(self.row)
        self.set_height(24)
        self.sheet.write_string(self.row, 1, text, self.template.look("heading"))
        self.row += 1

    def _line(self, name: str, label: str, unit: str) -> None:
        self.define(name, self.row, 2, self.row, 2)
        self.sheet.write_string(self.row, 1, label, self.template.look("label"))
        self.sheet.write_string(self.row, 3, unit, self.template.look("unit"))
        self.row += 1

    def inputs(self, *inputs: Input, heading: str = "Your inputs (the yellow cells)") -> None:
        self.heading(heading)
        for item in inputs:
            self.put_value(self.row, 2, item.value, "input", item.number_format)
            self.validate(item.allowed, self.row, 2, self.row, 2)
            self._line(item.name, item.label, item.unit)

    def answers(self, *answers: Answer, heading: str = "The answer") -> None:
        if heading:
            self.heading(heading)
        for item in answers:
            self.formula(self.row, 2, item.formula, "answer", item.number_format)
            self._line(item.name, item.label, item.unit)

    def verdict(self, sentence: str, *watched: str | Fault) -> None:
        """One sentence in words, or else the first fault. A name is one if it shows an error."""
        faults = [Fault(f"ISERROR({x})", f"CR_WHY({x})") if isinstance(x, str) else x for x in watched]
        sentence = first_fault(faults, sentence)
        # An array formula cannot sit in merged cells, so it sits out of sight in the margin.
        self.formula(self.row, 0, f"={sentence}", "heading", ";;;")
        self.sheet.merge_range(self.row, 1, self.row, 3, "", self.template.look("verdict"))
        self.sheet.write_formula(
            self.row, 1, f"={xl_rowcol_to_cell(self.row, 0)}", self.template.look("verdict")
        )
        self.set_height(48)
        self.row += 1

    def _headers(self, columns: Sequence[Series]) -> None:
        lines = (len(wrap(c.header, int(width))) for c, width in zip(columns, self.widths, strict=False))
        self.set_height(15 * max(lines) + 4)
        for column, series in enumerate(columns, 1):
            words = series.holds_words(column)
            look = self.template.look("header_left" if words else "header")
            self.sheet.write_string(self.row, column, series.header, look)

    def table(
        self, *columns: Series, height: int = 0, plot: Plot | None = None, beside: "Page | None" = None
    ) -> None:
        """With a `plot`, its chart stands beside the table, or at the top of the page `beside`."""
        top = self.row + 1
        first = columns[0].content
        height = height or len(first or ())
        self._headers(columns)
        for column, series in enumerate(columns, 1):
            self.define(series.name, top, column, top + height - 1, column)
            if series.allowed:
                self.validate(series.allowed, top, column, top + height - 1, column)
            look = series.look(column)
            if not isinstance(series.content, str):
                for row, value in enumerate(series.content or [None] * height, top):
                    put = self.put if series.allowed is None else self.put_value
                    put(row, column, value, look, series.number_format)
            elif "{row}" in series.content:
                for row in range(top, top + height):
                    text = series.content.replace("{row}", xl_rowcol_to_cell(row, 1, col_abs=True))
                    self.formula(row, column, text, look, series.number_format)
            else:
                text = series.content.replace("{x}", xl_range_abs(top, 1, top + height - 1, 1))
                self.formula(
                    top, column, text, look, series.number_format, height, _spill_width(columns, column)
                )
        if plot:
            self._plot(plot, columns, top, height, beside or self, 3 if beside else top - 1)
        self.row = top + max(height, _CHART_ROWS - 2 if plot and not beside else 0) + 1

    def _plot(
        self, plot: Plot, columns: Sequence[Series], top: int, height: int, on: "Page", row: int
    ) -> None:
        drawn = [i for i, series in enumerate(columns[1:], 2) if series.plotted]
        ranges = [([self.name, top - 1, i], [self.name, top, i, top + height - 1, i]) for i in drawn]
        on.chart(plot, [self.name, top, 1, top + height - 1, 1], ranges, row)

    def entries(self, *columns: Series, room: int, shown: int = 0, plot: Plot | None = None) -> None:
        """A list for the user to paste over, with any formulas that spill beside it.

        Its names reach `room` rows. Only the sample's rows and a few more are drawn, unless more are `shown`.
        """
        self._headers(columns)
        top = self.row + 1
        height = shown or len(columns[0].content or ()) + _SPARE_ROWS
        for column, series in enumerate(columns, 1):
            self.define(series.name, top, column, top + room - 1, column)
            if series.allowed is not None:
                self.validate(series.allowed, top, column, top + room - 1, column)
            look = series.look(column)
            side = "plain" if series.holds_words(column) else "plain_right"
            plain = self.template.look(side, series.number_format)
            if height < room:
                self.sheet.set_column(
                    column, column, self.widths[column - 1], plain if series.allowed is None else None
                )
            if isinstance(series.content, str):
                self.formula(
                    top,
                    column,
                    series.content,
                    look,
                    series.number_format,
                    height,
                    _spill_width(columns, column),
                )
                continue
            for row, value in enumerate([*(series.content or ()), *[None] * height][:height], top):
                self.put(row, column, value, look, series.number_format)
        if plot:
            self._plot(plot, columns, top, height, self, 3)
        self.row = top + height
        self._is_open_ended(room - height)

    def _is_open_ended(self, more_rows: int) -> None:
        self.printout.one_page = True
        self.prints_down_to(self.row + more_rows - 1)

    def spill(self, name: str, formula: str, height: int, *columns: Series) -> None:
        """One formula fills the table, which may grow, so nothing can stand below it."""
        self._headers(columns)
        self.row += 1
        for column, series in enumerate(columns, 1):
            self.sheet.set_column(
                column, column, self.widths[column - 1], self.template.look("plain", series.number_format)
            )
        self.formula(self.row, 1, formula, "plain", columns[0].number_format, height, len(columns))
        for row, (column, series) in product(range(height), enumerate(columns, 1)):
            if (row, column) != (0, 1):
                self.put(self.row + row, column, None, "plain", series.number_format)
        self.template.book.define_name(name, f"={self.whole_spill(self.row, 1)}")
        self.define(f"{name}_top", self.row, 1, self.row, 1)
        self._is_open_ended(SHEET_ROWS - self.row)

    def chart(self, plot: Plot, categories: Any, series: Sequence[tuple[Any, Any]], row: int = 3) -> None:
        self.place(make_chart(self.template.book, plot, categories, series), plot.title, row)

    def place(self, chart: Any, title: str, row: int = 3) -> None:
        self._print_chart_columns()
        self.prints_down_to(row + _CHART_ROWS - 1)
        self.sheet.insert_chart(row, self.chart_column, chart, {"description": title})

    def figure(
        self,
        heading: str,
        note: str,
        plot: Plot,
        *columns: Series,
        height: int = 0,
        beside: "Page | None" = None,
    ) -> None:
        """A table and its chart, kept together on a printed page."""
        self.heading(heading)
        if note:
            self.note(note, wide=True)
        self.table(*columns, height=height, plot=plot, beside=beside)

    def block(self, name: str, heading: str, rows: Mapping[str, Sequence[Any]], look: str = "value") -> None:
        """Labelled rows that a function takes as one argument."""
        self.heading(heading)
        width = max(map(len, rows.values()))
        self.define(name, self.row, 1, self.row + len(rows) - 1, 1 + width)
        for label, values in rows.items():
            self.put(self.row, 1, label, "label")
            for column, value in enumerate([*values, *[None] * width][:width], 2):
                self.put(self.row, column, value, look if column - 2 < len(values) else "value")
            self.row += 1
        self.row += 1
