"""A sheet as a printed document: blocks that are kept whole, on pages that are filled evenly."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from xlcredit.cells.arguments import Span
from xlcredit.pages.printing import Printout, page_height, pixels
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GENERAL
from xlcredit.pages.workbook import Workbook

LINE = 13.5  # points, of ten-point type
_PADDING = 2.5
_LETTERS_PER_DIGIT = 1.12  # of the column's width, in ten-point type
_MOST_STRETCH, _MOST_CHART_GROWTH = 1.5, 150.0  # of a row, and in points
_LEAST_FULL, _STRETCH_IF_SHORT = 0.9, 2.5  # a page with little on it is spread further, up to this share
_TALLEST_ROW = 409.0  # Excel's limit
_PIXELS_A_POINT = 4 / 3


class Formula(str):
    """Any other text stays text, whatever it looks like."""


class Cell(NamedTuple):
    content: Any
    look: str
    number_format: str = GENERAL
    span: int = 1
    name: str = ""
    allowed: Span | Sequence[Any] = ()


@dataclass(frozen=True)
class Row:
    height: float
    cells: Sequence[Cell] = ()
    chart: tuple[Callable[[], Any], str] | None = None  # how to make it, and its words for a screen reader


@dataclass(frozen=True)
class Passage:
    rows: Sequence[Row]
    names: dict[str, tuple[int, int]] = field(
        default_factory=dict
    )  # of areas: their first row, and their width

    @property
    def height(self) -> float:
        return sum(row.height for row in self.rows)

    def then(self, other: "Passage") -> "Passage":
        """The two on one page."""
        moved = {name: (first + len(self.rows), width) for name, (first, width) in other.names.items()}
        return Passage([*self.rows, *other.rows], moved)


def width_of(text: str) -> float:
    """In narrow letters. A Japanese one is as wide as two, and a capital is wider too."""
    return sum(
        2.1
        if unicodedata.east_asian_width(letter) in "WF"
        else 1.3
        if letter.isupper() or letter in "mw"
        else 1
        for letter in text
    )


def lines_of(text: str, width: float) -> int:
    lines, room = 0, width * _LETTERS_PER_DIGIT
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in map(width_of, paragraph.split()):
            if used and used + 1 + word > room:
                lines, used = lines + 1, 0.0
            more, used = divmod(used + bool(used) + word - 1e-9, room)
            lines += int(more)
    return lines


def height_of(text: str, width: float, line: float = LINE) -> float:
    return min(lines_of(text, width) * line + _PADDING, _TALLEST_ROW)


def pages_of(
    blocks: Sequence[Passage], widths: Sequence[float], last_may_be_short: bool = False
) -> list[list[Passage]]:
    """As few as will do, and of those the ones with the most even room to spare."""
    room = page_height(pixels(widths), upright=True)

    @cache
    def best(first: int) -> tuple[int, float, tuple[int, ...]]:
        if first == len(blocks):
            return 0, 0.0, ()
        ways: list[tuple[int, float, tuple[int, ...]]] = []
        height = 0.0
        for end in range(first + 1, len(blocks) + 1):
            height += blocks[end - 1].height
            if height > room and ways:
                break
            count, spare, ends = best(end)
            is_free = last_may_be_short and end == len(blocks)
            ways.append((count + 1, spare + (room - height) ** 2 * (not is_free), (end, *ends)))
        return min(ways)

    for first in reversed(range(len(blocks))):  # so that the recursion stays shallow
        best(first)
    ends = best(0)[2]
    return [list(blocks[first:end]) for first, end in zip((0, *ends), ends, strict=False)]


def _filling(rows: Sequence[Row], room: float) -> list[float]:
    """The rows' heights once the charts, and then all rows, have taken up the room to spare."""
    charts, spare = sum(bool(row.chart) for row in rows), max(room - sum(row.height for row in rows), 0)
    growth = min(spare / charts, _MOST_CHART_GROWTH) if charts else 0.0
    plain = sum(row.height for row in rows if not row.chart)
    to_fill = 1 + (spare - growth * charts) / plain
    to_fill_enough = to_fill - (1 - _LEAST_FULL) * room / plain
    stretch = min(to_fill, max(_MOST_STRETCH, to_fill_enough), _STRETCH_IF_SHORT)
    heights = (row.height + growth if row.chart else row.height * stretch for row in rows)
    return [min(int(height * _PIXELS_A_POINT) / _PIXELS_A_POINT, _TALLEST_ROW) for height in heights]


def write_document(
    workbook: Workbook,
    name: str,
    widths: Sequence[float],
    pages: Sequence[Sequence[Passage]],
    is_last: bool = False,
) -> Sheet:
    """The last page of the last sheet is left as short as it is."""
    sheet, room = Sheet(workbook, name), page_height(pixels(widths), upright=True)
    for column, width in enumerate(widths):
        sheet.sheet.set_column(column, column, width)
    top, breaks = 0, []
    for page in pages:
        rows = [row for block in page for row in block.rows]
        heights = iter(_filling(rows, 0 if is_last and page is pages[-1] else room))
        for block in page:
            for area, (first, width) in block.names.items():
                sheet.define(area, top + first, 0, top + len(block.rows) - 1, int(width) - 1)
            for row in block.rows:
                _write_row(sheet, top, row, next(heights), pixels(widths))
                top += 1
        breaks.append(top)
    workbook.printouts.append(Printout(sheet.sheet, list(widths), top - 1, breaks=breaks[:-1]))
    return sheet


def _write_row(sheet: Sheet, number: int, row: Row, height: float, width: int) -> None:
    sheet.sheet.set_row(number, height)
    column = 0
    for cell in row.cells:
        look = sheet.template.look(cell.look, cell.number_format)
        if cell.span > 1:
            sheet.sheet.merge_range(number, column, number, column + cell.span - 1, "", look)
        if isinstance(cell.content, Formula):  # of single values, so it can stand in merged cells
            sheet.sheet.write_formula(number, column, sheet.template.as_stored(f"={cell.content}"), look)
        else:
            sheet.put_value(number, column, cell.content, cell.look, cell.number_format)
        sheet.define(cell.name, number, column, number, column)
        sheet.validate(cell.allowed, number, column, number, column)
        column += cell.span
    if row.chart:
        chart = row.chart[0]()
        chart.set_size({"width": width - 8, "height": int(height * _PIXELS_A_POINT) - 10})
        sheet.sheet.insert_chart(
            number, 0, chart, {"description": row.chart[1], "x_offset": 2, "y_offset": 6}
        )
