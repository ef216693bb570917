"""Laying out a template: sheets of inputs, answers, tables and charts, written from the top down."""

import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from xlcredit.cells.arguments import Span
from xlcredit.engine.workbook import Recalculation
from xlcredit.templates.kit.charts import Plot, make_chart
from xlcredit.templates.kit.style import BASE, GENERAL, LOOKS
from xlcredit.xlsx.addresses import sheet_prefix
from xlcredit.xlsx.archive import unpack
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.rows import with_rows_below_header

_CHART_ROWS = 17
_CHART_COLUMNS = 9
_CHART_WIDTH = 78  # in characters, as the widths of columns are
_NEWER_FUNCTIONS = re.compile(r"\b(?:(SORT)|LET|TAKE|HSTACK|VSTACK|UNIQUE|SEQUENCE|ANCHORARRAY)\(")


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    value: Any
    unit: str
    number_format: str
    allowed: Span | Sequence[Any]  # a range of numbers, or the choices


@dataclass(frozen=True)
class Answer:
    label: str
    formula: str
    unit: str
    number_format: str
    name: str = ""


@dataclass(frozen=True)
class Series:
    """A table's column: values, or a formula, in which {x} is the whole first column, and {row} its cell.

    A column of None is filled by the spill of the column to its left.
    """

    header: str
    content: Sequence[Any] | str | None
    number_format: str = GENERAL
    name: str = ""
    allowed: Span | None = None  # makes it a column of inputs
    plotted: bool = True


def constant(values: Sequence[Any]) -> str:
    """A column as a formula writes it."""
    return "{" + ";".join(f"{value:.10g}" for value in values) + "}"


class Template:
    def __init__(self, title: str) -> None:
        self._buffer = io.BytesIO()
        # Text stays text, whatever it starts with.
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self._buffer, options)
        self.book.set_properties({"title": title, "author": "xlcredit", "created": datetime(2026, 1, 1)})
        self.book.set_size(2400, 1400)
        self._formats: dict[tuple[str, str], Any] = {}
        self._long_columns: dict[str, dict[int, Sequence[Any]]] = {}

    def look(self, name: str, number_format: str = GENERAL) -> Any:
        if (name, number_format) not in self._formats:
            properties = BASE | LOOKS[name] | {"num_format": number_format}
            self._formats[name, number_format] = self.book.add_format(properties)
        return self._formats[name, number_format]

    def page(self, name: str, title: str, note: str, widths: Sequence[float] = (40, 15, 17)) -> "Page":
        return Page(self, name, title, note, widths)

    def set_up_printing(self, sheet: Any, landscape: bool) -> None:
        if landscape:
            sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.set_footer("&L&F, &A&RPage &P of &N")

    def fill_below_header(self, sheet: Any, columns: Mapping[int, Sequence[Any]]) -> None:
        """Values from the second row on, in the style of their column. None and NaN are empty cells."""
        if max(sheet.table) == 0:  # nothing but the header, so whole rows can be added at once
            self._long_columns[sheet.name] = {column + 1: values for column, values in columns.items()}
            return
        for column, values in columns.items():
            for row, value in enumerate(values, 1):
                if isinstance(value, str):
                    sheet.write_string(row, column, value)
                elif value is not None and not math.isnan(value):
                    sheet.write_number(row, column, value)

    def calculated(self, progress: Callable[[str], None] = lambda step: None) -> Recalculation:
        self.book.close()
        parts = unpack(Path("The report"), self._buffer.getvalue())
        sheets = Structure.of(parts).sheets
        for name, columns in self._long_columns.items():
            parts[sheets[name]] = with_rows_below_header(parts[sheets[name]], columns)
        return Recalculation(parts, progress)


class Page:
    """Column A is a margin. Tables start in B, and charts stand to their right."""

    def __init__(self, template: Template, name: str, title: str, note: str, widths: Sequence[float]) -> None:
        self.template = template
        self.name = name
        self.widths = widths
        self.sheet = sheet = template.book.add_worksheet(name)
        self.chart_column = len(widths) + 2
        self._breaks = [0]
        sheet.hide_gridlines(2)
        for column, width in enumerate([2, *widths, 2]):
            sheet.set_column(column, column, width)
        template.set_up_printing(sheet, landscape=True)
        sheet.set_row(0, 30)
        sheet.write_string(0, 1, title, template.look("title"))
        self.row = 1
        self.note(note, wide=sum(widths) < 110)
        sheet.freeze_panes(2, 0)

    def put(self, row: int, column: int, value: Any, look: str, number_format: str = GENERAL) -> None:
        if isinstance(value, str) and value.startswith("="):
            self.formula(row, column, value, look, number_format)
        else:
            self.sheet.write(row, column, value, self.template.look(look, number_format))

    def formula(
        self, row: int, column: int, text: str, look: str, number_format: str, height: int = 1, width: int = 1
    ) -> None:
        """Always as a dynamic array, or Excel would put an @ before each add-in function."""
        text = _NEWER_FUNCTIONS.sub(lambda match: f"_xlfn.{'_xlws.' if match[1] else ''}{match[0]}", text)
        area = row, column, row + height - 1, column + width - 1
        self.sheet.write_dynamic_array_formula(*area, text, self.template.look(look, number_format))

    def define(self, name: str, top: int, left: int, bottom: int, right: int) -> None:
        if name:
            self.template.book.define_name(
                name, f"={sheet_prefix(self.name)}{xl_range_abs(top, left, bottom, right)}"
            )

    def note(self, text: str, wide: bool = False) -> None:
        last = self.chart_column + _CHART_COLUMNS - 1 if wide else len(self.widths)
        width = sum(self.widths) + (_CHART_WIDTH if wide else 0)
        self.sheet.merge_range(self.row, 1, self.row, last, text, self.template.look("note"))
        self.sheet.set_row(self.row, 15 * math.ceil(len(text) / width) + 5)
        self.row += 1

    def heading(self, text: str) -> None:
        self.sheet.set_row(self.row, 24)
        self.sheet.write_string(self.row, 1, text, self.template.look("heading"))
        self.row += 1

    def _line(self, label: str, unit: str) -> None:
        self.sheet.write_string(self.row, 1, label, self.template.look("label"))
        self.sheet.write_string(self.row, 3, unit, self.template.look("unit"))
        self.row += 1

    def inputs(self, *inputs: Input, heading: str = "Your inputs (the yellow cells)") -> None:
        self.heading(heading)
        for item in inputs:
            self.put(self.row, 2, item.value, "input", item.number_format)
            self.validate(item.allowed, self.row, 2, self.row, 2)
            self.define(item.name, self.row, 2, self.row, 2)
            self._line(item.label, item.unit)

    def validate(self, allowed: Span | Sequence[Any], *area: int) -> None:
        if isinstance(allowed, Span):
            low, high = max(allowed.low, -1e18), min(allowed.high, 1e18)
            rule = {"validate": "integer" if allowed.whole else "decimal", "criteria": "between"}
            rule |= {"minimum": low, "maximum": high, "error_message": f"Allowed: {allowed}."}  # type: ignore[dict-item]
        else:
            rule = {"validate": "list", "source": allowed if isinstance(allowed, str) else list(allowed)}  # type: ignore[dict-item]
        self.sheet.data_validation(*area, rule)

    def answers(self, *answers: Answer, heading: str = "The answer") -> None:
        self.heading(heading)
        for item in answers:
            self.formula(self.row, 2, item.formula, "answer", item.number_format)
            self.define(item.name, self.row, 2, self.row, 2)
            self._line(item.label, item.unit)

    def verdict(self, sentence: str, *watched: str) -> None:
        """One sentence in words, or the reason if one of the `watched` names shows an error."""
        for name in reversed(watched):
            sentence = f"IF(ISERROR({name}),CR_WHY({name}),{sentence})"
        # An array formula cannot sit in merged cells, so it sits out of sight in the margin.
        self.formula(self.row, 0, f"={sentence}", "heading", ";;;")
        self.sheet.merge_range(self.row, 1, self.row, 3, "", self.template.look("verdict"))
        self.sheet.write_formula(
            self.row, 1, f"={xl_rowcol_to_cell(self.row, 0)}", self.template.look("verdict")
        )
        self.sheet.set_row(self.row, 48)
        self.row += 1

    def table(
        self, *columns: Series, height: int = 0, plot: Plot | None = None, beside: "Page | None" = None
    ) -> None:
        """With a `plot`, its chart stands beside the table, or at the top of the page `beside`."""
        top = self.row + 1
        first = columns[0].content
        height = height or len(first or ())
        longest = max(
            math.ceil(len(c.header) / (width - 1.5)) for c, width in zip(columns, self.widths, strict=False)
        )
        self.sheet.set_row(self.row, 15 * longest + 4)
        for column, series in enumerate(columns, 1):
            words = series.number_format == GENERAL and column == 1
            self.sheet.write_string(
                self.row, column, series.header, self.template.look("header_left" if words else "header")
            )
            self.define(series.name, top, column, top + height - 1, column)
            if series.allowed:
                self.validate(series.allowed, top, column, top + height - 1, column)
            look = "input" if series.allowed else "label" if words else "value"
            if not isinstance(series.content, str):
                for row, value in enumerate(series.content or [None] * height, top):
                    self.put(row, column, value, look, series.number_format)
            elif "{row}" in series.content:
                for row in range(top, top + height):
                    text = series.content.replace("{row}", xl_rowcol_to_cell(row, 1, col_abs=True))
                    self.formula(row, column, text, look, series.number_format)
            else:
                text = series.content.replace("{x}", xl_range_abs(top, 1, top + height - 1, 1))
                width = 1 + next(
                    (i for i, c in enumerate(columns[column:]) if c.content is not None),
                    len(columns) - column,
                )
                self.formula(top, column, text, look, series.number_format, height, width)
        if plot:
            drawn = [i for i, series in enumerate(columns[1:], 2) if series.plotted]
            ranges = [([self.name, top - 1, i], [self.name, top, i, top + height - 1, i]) for i in drawn]
            chart = make_chart(self.template.book, plot, [self.name, top, 1, top + height - 1, 1], ranges)
            host = beside or self
            host.sheet.insert_chart(
                3 if beside else top - 1, host.chart_column, chart, {"description": plot.title}
            )
        self.row = top + max(height, _CHART_ROWS - 1 if plot and not beside else 0) + 1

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
        rows = max(height or len(columns[0].content or ()), _CHART_ROWS) + 4
        rows_per_page = (sum(self.widths) + 90) * 0.215  # a page is scaled to the sheet's width
        if self.row + rows - self._breaks[-1] > rows_per_page and self.row > 2:
            self._breaks.append(self.row)
            self.sheet.set_h_pagebreaks(self._breaks[1:])
        self.heading(heading)
        if note:
            self.note(note, wide=True)
        self.table(*columns, height=height, plot=plot, beside=beside)

    def block(self, name: str, heading: str, rows: Mapping[str, Sequence[Any]]) -> None:
        """Labelled rows that a function takes as one argument."""
        self.heading(heading)
        width = max(map(len, rows.values()))
        self.define(name, self.row, 1, self.row + len(rows) - 1, 1 + width)
        for label, values in rows.items():
            self.put(self.row, 1, label, "label")
            for column, value in enumerate([*values, *[None] * width][:width], 2):
                self.put(self.row, column, value, "value")
            self.row += 1
        self.row += 1
