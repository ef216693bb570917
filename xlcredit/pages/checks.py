"""A published figure beside ours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xlcredit.pages.style import GENERAL
from xlcredit.pages.template import Template


@dataclass(frozen=True)
class Check:
    label: str
    printed: str  # as the paper prints it, so that its digits set the tolerance
    formula: str  # of constants only
    tolerance: float = 0.0  # where the paper's own method is less exact than its digits
    remark: str = ""
    paper_is_wrong: bool = False

    @property
    def _is_percent(self) -> bool:
        return self.printed.endswith("%")

    @property
    def value(self) -> float:
        return float(self.printed.rstrip("%")) / (100 if self._is_percent else 1)

    @property
    def _decimals(self) -> int:
        return len(self.printed.rstrip("%").partition(".")[2])

    @property
    def allowed(self) -> float:
        decimals = self._decimals + 2 if self._is_percent else self._decimals
        return self.tolerance or 0.5 * 10.0**-decimals

    def number_format(self, more: int = 0) -> str:
        digits = ("0." + "0" * (self._decimals + more)).rstrip(".")
        return f"{digits}%" if self._is_percent else digits


def add_paper_sheet(template: Template, paper: str, checks: Sequence[Check]) -> None:
    note = (
        "Each printed figure beside the live one. They agree when they differ by no more than the tolerance."
    )
    page = template.page("Paper", f"Do we reproduce {paper}?", note, (58, 14, 14, 11, 10, 62))
    for column, header in enumerate(("Figure", "Printed", "Ours", "Tolerance", "Check", "  Remark"), 1):
        page.put(page.row, column, header, "header_left" if column in (1, 6) else "header")
    page.sheet.freeze_panes(3, 0)
    page.printout.one_page = True
    page.row += len(checks) + 1
    for row, check in enumerate(checks, 3):
        page.put(row, 1, check.label, "label")
        page.put(row, 2, check.value, "value", check.number_format())
        page.put(row, 3, check.formula, "answer", check.number_format(1))
        page.put(row, 4, check.allowed, "value", "0.0E+00")
        page.put(row, 5, f'=IF(ABS(D{row + 1}-C{row + 1})<=E{row + 1},"agrees","differs")', "value", GENERAL)
        page.put(row, 6, check.remark, "remark")
        page.set_height(15 * max(math.ceil(len(check.remark) / 58), 1) + 1, row)
    warning = template.book.add_format({"font_color": "#B23A48", "bold": True})
    page.sheet.conditional_format(
        3, 5, len(checks) + 2, 5, {"type": "cell", "criteria": "==", "value": '"differs"', "format": warning}
    )
