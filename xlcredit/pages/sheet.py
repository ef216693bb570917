"""A sheet's cells: values that stay what they are, formulas, names and what may be typed."""

from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from xlcredit.cells.arguments import Span
from xlcredit.pages.style import GENERAL, TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import sheet_prefix


class Sheet:
    def __init__(self, template: Workbook, name: str) -> None:
        self.template, self.name = template, name
        self.sheet = template.book.add_worksheet(name)
        self.sheet.hide_gridlines(2)

    def put(self, row: int, column: int, value: Any, look: str, number_format: str = GENERAL) -> None:
        """Text that starts with = is a formula, except in the format TEXT, which users' own words get."""
        if isinstance(value, str) and value.startswith("=") and number_format != TEXT:
            self.formula(row, column, value, look, number_format)
        else:
            self.put_value(row, column, value, look, number_format)

    def put_value(self, row: int, column: int, value: Any, look: str, number_format: str = GENERAL) -> None:
        """Text stays text, whatever it looks like."""
        if isinstance(value, str) and value:
            self.sheet.write_string(row, column, value, self.template.look(look, number_format))
        else:
            self.sheet.write(row, column, value, self.template.look(look, number_format))

    def formula(
        self, row: int, column: int, text: str, look: str, number_format: str, height: int = 1, width: int = 1
    ) -> None:
        """Always as a dynamic array, or Excel would put an @ before each add-in function."""
        text = self.template.as_stored(text)
        area = row, column, row + height - 1, column + width - 1
        self.sheet.write_dynamic_array_formula(*area, text, self.template.look(look, number_format))

    def define(self, name: str, top: int, left: int, bottom: int, right: int) -> None:
        if name:
            self.template.book.define_name(
                name, f"={sheet_prefix(self.name)}{xl_range_abs(top, left, bottom, right)}"
            )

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

    def whole_spill(self, row: int, column: int) -> str:
        return f"_xlfn.ANCHORARRAY({sheet_prefix(self.name)}{xl_rowcol_to_cell(row, column, True, True)})"
