"""Numbers written as text become numbers. The column, or else the file, shows which mark is decimal."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.errors import CellError, shown
from xlcredit.cells.text import could_be_number, readings, tidy
from xlcredit.tables.body import BETWEEN, Packed
from xlcredit.tables.sheets import Percent
from xlcredit.tables.table import Column
from xlcredit.xlsx.sheet_xml import STORABLE_ERRORS

_PLAIN_SIGNS = re.compile(r"[-+.0-9eE\0]*")
_POINT_OR_THOUSANDS = re.compile(r"\0[-+]?[1-9][0-9]{0,2}\.[0-9]{3}(?=\0)")
_LEADING_ZERO = re.compile(r"\x000[0-9]")
_EXACT_UP_TO = 2.0**53  # longer customer numbers would merge as floats


@dataclass(frozen=True)
class Values:
    column: Column
    in_percent: NDArray[np.bool_] | None = None  # cells with their own percent sign, or shown with one
    indent: NDArray[np.intp] | None = None
    doubt: tuple[int, str] | None = None  # a row, and what is open about it


class _Plain:
    """A text column of nothing but numbers such as 1200.5, which most are. It is read in one step."""

    def __init__(self, text: str) -> None:
        if not _PLAIN_SIGNS.fullmatch(text) or _LEADING_ZERO.search(BETWEEN + text):
            raise ValueError
        cells = text.split(BETWEEN)
        self.numbers = np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=np.float64)
        if (np.abs(self.numbers) >= _EXACT_UP_TO).any():
            raise ValueError
        self.text = text
        self.open_cells = len(_POINT_OR_THOUSANDS.findall(BETWEEN + text + BETWEEN)) if "." in text else 0
        self.proofs = {"."} if text.count(".") > self.open_cells else set()

    def values(self, marks: set[str], stated: bool, fallback: str | None) -> Values:
        reads_point = marks == {"."} or (not marks and fallback == ".")
        if reads_point or not (self.open_cells or (stated and self.proofs)):
            return Values(self.numbers)
        return _Mixed(self.text.split(BETWEEN)).values(marks, stated, fallback)


class _Mixed:
    """Any column. Each distinct text is read once."""

    def __init__(self, cells: list[Any]) -> None:
        self.cells = [(cell.strip() or None) if type(cell) is str else cell for cell in cells]
        self.indent = None
        if self.cells != cells:
            indent = np.array([len(cell) - len(cell.lstrip()) if type(cell) is str else 0 for cell in cells])
            self.indent = indent if indent.any() else None
        texts = [cell for cell in self.cells if type(cell) is str]
        self.errors = set(STORABLE_ERRORS).intersection(texts)
        candidates = dict.fromkeys(filter(could_be_number, texts))
        self.options = {text: found for text in candidates if (found := readings(text))}
        self.proofs = {mark for found in self.options.values() if len(found) == 1 for mark in found}

    def values(self, marks: set[str], stated: bool, fallback: str | None) -> Values:
        known: dict[Any, Any] = {text: CellError(text) for text in self.errors}
        doubt = None
        for text, found in self.options.items():
            try:
                known[text] = _number(text, found, marks, stated, fallback)
            except ValueError as fault:
                doubt = doubt or (self.cells.index(text), f"{shown(text)} {fault}")
        codes = [text for text in known if text.isdigit()]
        if len({known[text] for text in codes}) < len(codes):
            # Customer numbers such as 007 and 7, or longer than a float, must stay apart.
            known = {text: value for text, value in known.items() if not text.isdigit()}

        cells = self.cells
        in_percent = None
        signed = {text for text in known if tidy(text).endswith("%")}
        kinds = set(map(type, cells))
        if signed or Percent in kinds:
            in_percent = np.array([type(cell) is Percent or cell in signed for cell in cells])
        if known or Percent in kinds:
            cells = [float(cell) if type(cell) is Percent else known.get(cell, cell) for cell in cells]
            kinds = set(map(type, cells))
        only_numbers = kinds <= {float, type(None)}
        column = np.array(cells, dtype=np.float64) if only_numbers else np.fromiter(cells, object, len(cells))
        return Values(column, in_percent, self.indent, doubt)


def _number(text: str, found: dict[str, float], marks: set[str], stated: bool, fallback: str | None) -> float:
    if stated and not marks <= found.keys():
        raise ValueError("does not fit --decimal")
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if len(marks) == 1:
        return found[next(iter(marks))]
    if fallback and not marks and "," not in text:
        return found[fallback]
    either = " or ".join(map(shown, found.values()))
    raise ValueError(f"could be {either}. Give --decimal point or --decimal comma")


def _parsed(packed: Packed) -> _Plain | _Mixed:
    if not isinstance(packed, str):
        return _Mixed(packed)
    try:
        return _Plain(packed)
    except ValueError:
        return _Mixed(packed.split(BETWEEN))


def convert(columns: Sequence[Packed], decimal: str | None, fallback: str | None) -> Iterator[Values]:
    """`decimal` is the user's word. `fallback` is the mark to assume where nothing shows it."""
    parsed = [_parsed(column) for column in columns]
    in_file = set().union(*(column.proofs for column in parsed))
    while parsed:
        column = parsed.pop(0)  # so that its text is let go
        yield column.values({decimal} if decimal else column.proofs or in_file, bool(decimal), fallback)
