"""Plain formulas that notice an edit to a report's inputs, in any Excel and without the add-in.

A small block is compared with a hidden copy. A long list would double the file, so each of its columns is
compared with a weighted sum of its numbers, or of the places of its letters in an alphabet.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.pages.lists import Listed
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import TEXT
from xlcredit.pages.workbook import Workbook
from xlcredit.xlsx.addresses import Area, column_letters, sheet_prefix

OUT_OF_DATE = f'IF(out_of_date>0,"{words.say("summary.out_of_date")}","")'
LOANS_EDITED = f'IF(loans_edited>0,"{words.say("source.loans_edited")}","")'
_PERIOD = 97  # of the rows' weights, so that moving an amount to another row shows too
_SAME_SUM = 1e-12  # relative: Excel adds up in another order
_MOST_LETTERS = 1_000_000  # of a column, which keeps an edit quick. A long one gets each text's last few
_FEWEST_LETTERS, _LONGEST_TEXT = 6, 64
_FIRST_COPY = 4  # the column from which copies stand


class Freshness:
    """Each check is a cell that holds 0 until its input changes."""

    def __init__(self) -> None:
        self._of_loans: list[tuple[str, str]] = []  # a formula, and any alphabet beside it
        self._of_lists: list[tuple[str, str]] = []
        self._blocks: list[tuple[str, Area, Sequence[Sequence[Any]]]] = []

    def watch_block(self, sheet: str, area: Area, cells: Sequence[Sequence[Any]]) -> None:
        self._blocks.append((sheet, area, cells))

    def watch_list(self, sheet: str, columns: Sequence[Listed], are_loans: bool = False) -> None:
        checks, filled = self._of_loans if are_loans else self._of_lists, len(columns)
        for number, column in enumerate(columns, 1):
            cells = np.asarray(column.cells, dtype=object if column.number_format == TEXT else float)
            filled += int(np.count_nonzero(cells.astype(bool) if cells.dtype == object else ~np.isnan(cells)))
            area = sheet_prefix(sheet) + Area(2, number, 1 + max(len(cells), 1), number).text(fixed=True)
            checks.append(_of_texts(area, cells) if cells.dtype == object else _of_numbers(area, cells))
        whole = f"{sheet_prefix(sheet)}$A:${column_letters(len(columns) + 1)}"
        checks.append((f"--(COUNTA({whole})<>{filled})", ""))

    def write(self, workbook: Workbook) -> None:
        sheet = Sheet(workbook, "Checks")
        checks, top = [*self._of_loans, *self._of_lists], 0
        for name, area, cells in self._blocks:
            for row, values in enumerate(cells, top):
                for column, value in enumerate(values, _FIRST_COPY):
                    sheet.put_value(row, column, value, "plain")
            height, width = area.shape
            copy = sheet.address(top, _FIRST_COPY, top + height - 1, _FIRST_COPY + width - 1)
            checks.append((f"SUMPRODUCT(1-EXACT({sheet_prefix(name)}{area.text(fixed=True)},{copy}))", ""))
            top += height
        for row, (formula, alphabet) in enumerate(checks):
            sheet.put_formula(
                row, 0, f"IFERROR({formula.replace('{alphabet}', f'$B${row + 1}')},1)", 0.0, "plain"
            )
            sheet.put_value(row, 1, alphabet, "plain")
        for row, (name, count) in enumerate(
            {"out_of_date": len(checks), "loans_edited": len(self._of_loans)}.items()
        ):
            sheet.put_formula(row, 2, f"SUM($A$1:$A${count})", 0.0, "plain")
            sheet.define(name, row, 2, row, 2)
        sheet.sheet.hide()


def _weights(area: str, count: int) -> tuple[str, np.ndarray]:
    return f"(MOD(ROW({area}),{_PERIOD})+1)", np.arange(2, count + 2) % _PERIOD + 1


def _of_numbers(area: str, cells: np.ndarray) -> tuple[str, str]:
    formula, weights = _weights(area, len(cells))
    total, size = (float(np.nansum(values * weights)) for values in (cells, np.abs(cells)))
    return f"--(ABS(SUMPRODUCT({area},{formula})-({total:.15E}))>{_SAME_SUM * size:.1E})", ""


def _of_texts(area: str, cells: np.ndarray) -> tuple[str, str]:
    """A letter that is not in the alphabet gives an error, which counts as an edit."""
    texts = [cell or "" for cell in cells.tolist()]
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    kept = int(
        min(lengths.max(initial=0), max(_MOST_LETTERS // max(len(texts), 1), _FEWEST_LETTERS), _LONGEST_TEXT)
    )
    everything = set("".join(texts))
    if not kept or not all(
        " " <= letter <= "\ud7ff" or "\ue000" <= letter <= "\ufffd" for letter in everything
    ):
        return "0", ""  # Excel counts such letters in its own way. Only the number of cells is checked
    letters = np.array([text[-kept:] for text in texts], dtype=f"U{kept}").view(np.uint32).reshape(-1, kept)
    alphabet = "|" + "".join(sorted(everything - {"|"})) + "|"
    place = np.ones(0x10000, np.int64)  # FIND gives 1 for empty text too
    place[[ord(letter) for letter in alphabet[1:-1]]] = np.arange(2, len(alphabet))
    formula, weights = _weights(area, len(texts))
    total = (place[letters] @ np.arange(1, kept + 1) + lengths) @ weights
    each = "{" + ",".join(map(str, range(1, kept + 1))) + "}"
    of_letters = f"SUMPRODUCT(FIND(MID(RIGHT({area},{kept}),{each},1),{{alphabet}})*{each}*{formula})"
    return f"--({of_letters}+SUMPRODUCT(LEN({area})*{formula})<>{total})", alphabet
