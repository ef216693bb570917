"""Numbers written as text become numbers. The column, or else the file, shows which mark is decimal."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from xlcredit.cells.errors import CellError, shown
from xlcredit.cells.text import could_be_number, readings, tidy
from xlcredit.tables.body import BETWEEN, Packed
from xlcredit.tables.currencies import undressed
from xlcredit.tables.sheets import Percent
from xlcredit.tables.table import Values
from xlcredit.xlsx.sheet_xml import STORABLE_ERRORS

_PLAIN_SIGNS = re.compile(r"[-+.0-9eE\0]*")
_POINT_OR_THOUSANDS = re.compile(r"\0[-+]?[1-9][0-9]{0,2}\.[0-9]{3}(?=\0)")
_LEADING_ZERO = re.compile(r"\x000[0-9]")
_MAY_BE_DRESSED = re.compile(r"[^a-z]*[0-9][^a-z]*").fullmatch
_EXACT_UP_TO = 2.0**53  # longer customer numbers would merge as floats


class _Open(NamedTuple):
    """A row whose number cannot be told."""

    row: int
    why: str


Read = tuple[Values, _Open | None]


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

    def values(self, marks: set[str], stated: bool, fallback: str | None) -> Read:
        reads_point = marks == {"."} or (not marks and fallback == ".")
        if reads_point or not (self.open_cells or (stated and self.proofs)):
            return Values(self.numbers), None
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
        distinct = dict.fromkeys(texts)
        self.options = {
            text: found for text in filter(could_be_number, distinct) if (found := readings(text))
        }
        self.currencies = {}
        for text in filter(_MAY_BE_DRESSED, distinct):
            if text not in self.options and (plain := undressed(text)) and (found := readings(plain[0])):
                self.options[text], self.currencies[text] = found, plain[1]
        self.proofs = {mark for found in self.options.values() if len(found) == 1 for mark in found}

    def values(self, marks: set[str], stated: bool, fallback: str | None) -> Read:
        known: dict[Any, Any] = {text: CellError(text) for text in self.errors}
        doubt = None
        for text, found in self.options.items():
            try:
                known[text] = _number(text, found, marks, stated, fallback)
            except ValueError as fault:
                doubt = doubt or _Open(self.cells.index(text), f"{shown(text)} {fault}")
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
        currency = None
        if any(self.currencies.values()):
            currency = np.array([self.currencies.get(cell, "") for cell in cells], np.object_)  # type: ignore[arg-type]
        if known or Percent in kinds:
            cells = [float(cell) if type(cell) is Percent else known.get(cell, cell) for cell in cells]
            kinds = set(map(type, cells))
        only_numbers = kinds <= {float, type(None)}
        column = np.array(cells, dtype=np.float64) if only_numbers else np.fromiter(cells, object, len(cells))
        return Values(column, in_percent, self.indent, currency), doubt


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


def _parsed(packed: str | list[Any]) -> _Plain | _Mixed:
    if not isinstance(packed, str):
        return _Mixed(packed)
    try:
        return _Plain(packed)
    except ValueError:
        return _Mixed(packed.split(BETWEEN))


def marks_in(columns: Sequence[Packed]) -> set[str]:
    """The decimal marks that some cell leaves beyond doubt."""
    return set().union(*(_parsed(column).proofs for column in columns if not isinstance(column, np.ndarray)))


def convert(
    packed: Packed, decimal: str | None, in_file: Callable[[], set[str]], fallback: str | None
) -> Read:
    """`decimal` is the user's word. `fallback` is the mark to assume where nothing shows it."""
    if isinstance(packed, np.ndarray):
        return Values(packed), None
    column = _parsed(packed)
    values, unclear = column.values(
        {decimal} if decimal else column.proofs or in_file(), bool(decimal), fallback
    )

    def typed() -> np.ndarray:
        return np.array(packed.split(BETWEEN) if isinstance(packed, str) else packed, dtype=object)

    return replace(values, typed=typed), unclear
