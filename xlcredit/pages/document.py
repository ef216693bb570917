"""A sheet as a printed document: blocks that are kept whole, on pages that are filled evenly."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from xlcredit.cells.arguments import Span
from xlcredit.pages.printing import Printout, pixels
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GENERAL
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import Area

LINE = 13.5  # points, of ten-point type
_PADDING = 2.5
_LETTERS_PER_DIGIT = 1.27  # of the column's width, in ten-point type
PAGE_HEIGHT = 730.0  # points: A4 within its margins, with a little to spare for another printer
_MOST_ROW_GROWTH, _MOST_CHART_GROWTH = 16.0, 150.0  # points
_TALLEST_ROW = 409.0  # Excel's limit
_PIXELS_A_POINT = 4 / 3


class Formula(NamedTuple):
    text: str
    result: object = ""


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
    area: tuple[str, int, int] | None = None  # a name for its last rows: from which one, and how wide
    after_a_break: Sequence[Row] = ()  # what stands above it if it starts a page: its table's headers

    @property
    def height(self) -> float:
        return sum(row.height for row in self.rows)

    def then(self, other: "Passage") -> "Passage":
        """The two on one page."""
        return Passage([*self.rows, *other.rows], after_a_break=self.after_a_break)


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


def cut_to(text: str, width: float) -> str:
    if width_of(text) <= width:
        return text
    kept = text[: int(width)]
    while width_of(kept) > width - 1:
        kept = kept[:-1]
    return f"{kept}…"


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


def pages_of(blocks: Sequence[Passage], last_may_be_short: bool = False) -> list[list[Passage]]:
    """As few as will do, and of those the ones with the most even room to spare."""
    room = PAGE_HEIGHT

    @cache
    def best(first: int) -> tuple[int, float, tuple[int, ...]]:
        if first == len(blocks):
            return 0, 0.0, ()
        ways: list[tuple[int, float, tuple[int, ...]]] = []
        height = Passage(blocks[first].after_a_break).height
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
    starts = zip((0, *ends), ends, strict=False)
    return [[Passage(blocks[first].after_a_break), *blocks[first:end]] for first, end in starts]


def _filling(rows: Sequence[Row], room: float) -> list[float]:
    """The rows' heights once the charts, and then all rows, have taken up the room to spare."""
    charts, spare = sum(bool(row.chart) for row in rows), max(room - sum(row.height for row in rows), 0)
    growth = min(spare / charts, _MOST_CHART_GROWTH) if charts else 0.0
    stretch = min((spare - growth * charts) / max(sum(bool(row.cells) for row in rows), 1), _MOST_ROW_GROWTH)
    heights = np.array([row.height + (growth if row.chart else stretch if row.cells else 0) for row in rows])
    # Each row ends on a whole pixel, and the rounding does not add up down the page.
    ends = np.floor(np.minimum(heights, _TALLEST_ROW).cumsum() * _PIXELS_A_POINT) / _PIXELS_A_POINT
    return np.diff(ends, prepend=0.0).tolist()


def write_document(
    workbook: Workbook,
    name: str,
    widths: Sequence[float],
    pages: Sequence[Sequence[Passage]],
    is_last: bool = False,
) -> dict[str, Area]:
    """Returns where its names stand. The last page of the last sheet is left as short as it is."""
    sheet = Sheet(workbook, name)
    areas: dict[str, Area] = {}
    for column, width in enumerate(widths):
        sheet.sheet.set_column(column, column, width)
    top, breaks = 0, []
    for page in pages:
        rows = [row for block in page for row in block.rows]
        heights = iter(_filling(rows, 0 if is_last and page is pages[-1] else PAGE_HEIGHT))
        for block in page:
            if block.area:
                area, first, width = block.area
                sheet.define(area, top + first, 0, top + len(block.rows) - 1, width - 1)
                areas[area] = Area(top + first + 1, 1, top + len(block.rows), width)
            for row in block.rows:
                _write_row(sheet, top, row, next(heights), pixels(widths))
                top += 1
        breaks.append(top)
    workbook.printouts.append(Printout(sheet.sheet, list(widths), top - 1, breaks=breaks[:-1]))
    return areas


def _write_row(sheet: Sheet, number: int, row: Row, height: float, width: int) -> None:
    sheet.sheet.set_row(number, height)
    column = 0
    for cell in row.cells:
        look = sheet.workbook.look(cell.look, cell.number_format)
        if cell.span > 1:
            sheet.sheet.merge_range(number, column, number, column + cell.span - 1, "", look)
        if isinstance(cell.content, Formula):  # of single values, so it can stand in merged cells
            sheet.put_formula(number, column, *cell.content, cell.look, cell.number_format)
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
