"""The hidden sheet on which the figures are calculated. The pages only arrange and label them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcredit.book.book import MeasuredBook
from xlcredit.functions.loan_book.parts import as_grid
from xlcredit.models.loan_book.loans import Listing
from xlcredit.pages.document import Formula
from xlcredit.pages.document_charts import Range
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GENERAL
from xlcredit.xlsx.addresses import Place

# The figures that have names of their own, by part.
NAMED = {
    "figures": {
        "exposure": "Exposure",
        "effective_number": "Effective number",
        "expected_loss": "Expected loss",
        "fine_var": "Vasicek VaR",
        "true_var": "True VaR",
        "true_es": "True ES",
        "capital": "Capital",
        "deviation": "Standard deviation",
        "weighted_assets": "RWA",
        "in_default": "In default",
        "performing_loss": "Performing EL",
        "defaulted_loss": "Defaulted EL",
        "provision": "Provision",
        "large_exposures": "Large exposures",
        "over_the_limit": "Over the limit",
        "why_no_shares": "Why no capital by loan",
    },
    "sectors": {"sector_var": "Sector VaR", "why_no_sector_var": "Why there is none"},
    "reverse": {
        "loss_to_use_up": "Loss to use up",
        "one_year_in": "One year in",
        "groups_to_default": "Largest groups",
        "largest_borrower": "Largest by loss",
    },
    "return": {
        "return_on_capital": "Return on capital",
        "clients": "Clients with a margin",
        "clients_short": "Clients that fall short",
        "shortfall": "Their shortfall a year",
    },
}
_BLOCKS = ("scenarios", "migration", "pd_curves")


class Spill(NamedTuple):
    """A part of CR_LOAN_BOOK, with its headers in the first row."""

    name: str
    table: Listing
    left: int
    room: int  # the rows that a page gives it

    def cell(self, row: int, header: str) -> str:
        """`row` counts from 1, below the headers."""
        return f"INDEX({self.name},{row + 1},{list(self.table).index(header) + 1})"

    def column(self, header: str, rows: int = 0) -> Range:
        column = self.left + list(self.table).index(header)
        return ["Workings", 2, column, 1 + (rows or self.room), column]


def call(book: MeasuredBook, part: str, detail: str = "", most: float = math.inf) -> str:
    blocks = [name if book.draft is None or book.setup.blocks.get(name) else "" for name in _BLOCKS]
    arguments = [
        f'"{part}"',
        "Loans[#All]",
        "settings",
        "Ratings[#All]",
        detail,
        "" if math.isinf(most) else str(most),
    ]
    return f"CR_LOAN_BOOK({','.join([*arguments, *blocks]).rstrip(',')})"


class Workings:
    """Named cells stand in its first two columns, and tables side by side to their right."""

    def __init__(self, book: MeasuredBook) -> None:
        self._book = book
        self._cells: dict[str, tuple[str, str]] = {}
        self._spills: dict[str, tuple[Spill, str]] = {}
        self._tables: list[tuple[int, Listing]] = []
        self._ranges: dict[str, Range] = {}
        self._left = 3

    def part(
        self, part: str, name: str = "", detail: tuple[str, Any] = ("", None), most: float = math.inf
    ) -> Spill:
        """`detail` is a reference to it, and its value."""
        name = name or f"{part.replace(' ', '_')}_table"
        if name not in self._spills:
            table = self._book.table(part, detail[1], most)
            rows = len(next(iter(table.values())))
            room = int(most) + (part == "by") if self._book.draft is None and math.isfinite(most) else rows
            spill = Spill(name, table, self._left, room)
            self._spills[name] = spill, call(self._book, part, detail[0], most)
            self._left += len(table) + 1
            for own, label in NAMED.get(part, {}).items():
                self.named(
                    own, f'IF(ISERROR({name}_top),{name}_top,VLOOKUP("{label}",{name},2,FALSE))', label
                )
        return self._spills[name][0]

    def named(self, name: str, formula: str, label: str = "") -> Range:
        self._cells[name] = label or name.replace("_", " ").capitalize(), formula
        row = list(self._cells).index(name) + 1
        return ["Workings", row, 1, row, 1]

    def words(self, name: str, formula: str, *watched: str) -> Range:
        """A sentence, or the reason where one of the `watched` spills fails."""
        for spill in reversed(watched):
            formula = f"IF(ISERROR({spill}_top),CR_WHY({spill}_top),{formula})"
        return self.named(name, formula)

    def for_a_chart(self, columns: dict[str, Sequence[Any]]) -> list[Range]:
        self._tables.append((self._left, columns))
        first, rows = self._left, len(next(iter(columns.values())))
        self._left += len(columns) + 1
        return [["Workings", 2, column, 1 + rows, column] for column in range(first, first + len(columns))]

    def column_named(self, name: str, cells: Sequence[Any]) -> None:
        self._ranges[name] = self.for_a_chart({name: cells})[0]

    def write(self, sheet: Sheet) -> None:
        sheet.sheet.set_column(0, 1, 34)
        sheet.sheet.set_column(2, self._left, 16)
        sheet.put_value(0, 0, "The pages and their charts read these.", "heading")
        for row, (name, (label, formula)) in enumerate(self._cells.items(), 1):
            sheet.put_value(row, 0, label, "label")
            sheet.formula(row, 1, f"={formula}", "value", GENERAL)
            sheet.define(name, row, 1, row, 1)
        for name, (spill, formula) in self._spills.items():
            sheet.put_value(0, spill.left, name, "heading")
            known_spill(sheet, 1, spill.left, formula, spill.table, "plain")
            sheet.template.book.define_name(name, f"={sheet.whole_spill(1, spill.left)}")
            sheet.define(f"{name}_top", 1, spill.left, 1, spill.left)
        for left, columns in self._tables:
            for column, (header, cells) in enumerate(columns.items(), left):
                for row, cell in enumerate([header, *cells], 1):
                    if isinstance(cell, Formula):
                        sheet.formula(row, column, f"={cell}", "plain", GENERAL)
                    else:
                        sheet.put_value(row, column, cell, "plain")
        for name, (_, *area) in self._ranges.items():
            sheet.define(name, *area)
        sheet.sheet.hide()


def known_spill(sheet: Sheet, row: int, column: int, formula: str, table: Listing, look: str) -> None:
    """Python has the result already, from the function's own code."""
    grid = as_grid(table)
    sheet.formula(row, column, f"={formula}", look, GENERAL, *grid.shape)
    for below in range(row + 1, row + len(grid)):  # there the columns' own formats hold
        for beside in range(column, column + grid.shape[1]):
            del sheet.sheet.table[below][beside]
    sheet.template.known[Place(sheet.name, row + 1, column + 1)] = grid
