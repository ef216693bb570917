"""The print rules: a workbook's sheets share one orientation, type size, header and footer.

Every sheet is fitted to the paper's width, and all print areas are equally wide, so all are scaled alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from xlcredit.pages.style import GREY

ROW_HEIGHT = 15  # points
_A4 = 9
_MARGINS = {"left": 0.45, "right": 0.45, "top": 0.7, "bottom": 0.7}  # inches
_ON_ITS_SIDE = 0.475  # points of height for each pixel of width that fit within them, on A4 and on Letter
_LONGEST_TITLE = 90  # Excel allows a header 255 characters, and an ampersand counts twice


def pixels(widths: Sequence[float]) -> int:
    """Of columns whose widths are in characters."""
    return sum(int(7 * width + 0.5) + 5 for width in widths)


@dataclass
class Printout:
    """What a sheet has to print."""

    sheet: Any
    widths: list[float]  # of the columns that print, from the first
    last_row: int = 0
    one_page: bool = False  # a long list prints its top rows
    is_list: bool = False  # its columns go on beyond those that print, so none can be added to fill the width
    heights: dict[int, float] = field(default_factory=dict)  # of the rows that are not plain
    breaks: list[int] | None = None  # where a document's pages start. It has chosen them itself
    block_starts: list[int] = field(default_factory=list)  # the rows before which a page may break

    def height(self, first: int, end: int) -> float:
        return sum(self.heights.get(row, ROW_HEIGHT) for row in range(first, end))

    def rows_within(self, points: float) -> int:
        rows = 0
        while (points := points - self.heights.get(rows, ROW_HEIGHT)) >= 0:
            rows += 1
        return rows

    def page_breaks(self, page_height: float) -> list[int]:
        """Before each block that would run over the end of its page."""
        breaks = [0]
        for start, end in zip(self.block_starts, [*self.block_starts[1:], self.last_row + 1], strict=True):
            if self.height(breaks[-1], end) > page_height >= self.height(start, end):
                breaks.append(start)
        return breaks[1:]


def set_up(printouts: Sequence[Printout], upright: bool, title: str, dated: str) -> None:
    printouts = [each for each in printouts if not each.sheet.hidden]
    width = max(pixels(each.widths) for each in printouts)
    small = f"&{10 if upright else 9}&K{GREY[1:]}"
    for each in printouts:
        sheet, last_column = each.sheet, len(each.widths) - 1
        if (lacking := width - pixels(each.widths)) > 0 and not each.is_list:
            last_column += 1
            sheet.set_column_pixels(last_column, last_column, lacking)
        one_page = each.one_page
        rows = each.rows_within(width * _ON_ITS_SIDE)
        sheet.print_area(0, 0, min(each.last_row, rows - 1) if one_page else each.last_row, last_column)
        sheet.fit_to_pages(1, 1 if one_page or each.breaks == [] else 0)
        if each.breaks:
            sheet.set_h_pagebreaks(each.breaks)
        elif not one_page and each.block_starts:
            sheet.set_h_pagebreaks(each.page_breaks(width * _ON_ITS_SIDE))
        if not upright:
            sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(**_MARGINS)
        sheet.set_header(f"&L{small}{_as_text(title)}&R{small}{dated}")
        sheet.set_footer(f"&L{small}&A&R{small}Page &P of &N")


def _as_text(title: str) -> str:
    """In a header, an ampersand starts a command."""
    return "".join(filter(str.isprintable, title))[:_LONGEST_TITLE].replace("&", "&&").replace("&[", "& [")
