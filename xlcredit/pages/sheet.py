"""A sheet's cells: values that stay what they are, names, and what may be typed."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs

from xlcredit.cells.arguments import Span
from xlcredit.pages.style import GENERAL
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import Place, sheet_prefix

_EMPTY_CELL = 0, 200  # to the right of any table


class Sheet:
    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook, self.name = workbook, name
        self.sheet = workbook.book.add_worksheet(name)
        self.sheet.hide_gridlines(2)

    def put_value(self, row: int, column: int, value: Any, look: str, number_format: str = GENERAL) -> None:
        """Text stays text, whatever it looks like. NaN is an empty cell."""
        style = self.workbook.look(look, number_format)
        if isinstance(value, str) and value:
            self.sheet.write_string(row, column, value, style)
        else:
            self.sheet.write(row, column, value if value == value else None, style)

    def put_formula(
        self, row: int, column: int, text: str, result: object, look: str, number_format: str = GENERAL
    ) -> None:
        """A formula that any Excel knows, with its stored result."""
        self.sheet.write_formula(row, column, f"={text}", self.workbook.look(look, number_format))
        self.workbook.results[Place(self.name, row + 1, column + 1)] = result

    def address(self, top: int, left: int, bottom: int, right: int) -> str:
        return sheet_prefix(self.name) + xl_range_abs(top, left, bottom, right)

    def define(self, name: str, top: int, left: int, bottom: int, right: int) -> None:
        if name:
            self.workbook.book.define_name(name, f"={self.address(top, left, bottom, right)}")

    def validate(self, allowed: Span | Sequence[Any], *area: int) -> None:
        if not allowed:
            return  # any text
        if isinstance(allowed, Span):
            low, high = max(allowed.low, -1e18), min(allowed.high, 1e18)
            rule = {"validate": "integer" if allowed.whole else "decimal", "criteria": "between"}
            rule |= {"minimum": low, "maximum": high, "error_message": f"Allowed: {allowed}."}  # type: ignore[dict-item]
        else:
            rule = {"validate": "list", "source": allowed if isinstance(allowed, str) else list(allowed)}  # type: ignore[dict-item]
        self.sheet.data_validation(*area, rule)

    def stay_off_paper(self) -> None:
        """Or printing the whole workbook would print every loan. Excel has no setting for this."""
        self.sheet.print_area(*_EMPTY_CELL, *_EMPTY_CELL)
