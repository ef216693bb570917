"""A1 addresses. Rows and columns count from 1."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{sheet_prefix(self.sheet)}{a1(self.row, self.column)}"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        first, _, last = text.partition(":")
        return cls(*corner(first), *corner(last or first))

    @classmethod
    def sized(cls, top: int, left: int, shape: tuple[int, ...]) -> "Area":
        return cls(top, left, top + shape[0] - 1, left + shape[1] - 1)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def text(self, fixed: bool = False) -> str:
        first, last = a1(self.top, self.left, fixed), a1(self.bottom, self.right, fixed)
        return first if first == last else f"{first}:{last}"


@lru_cache(maxsize=2**14)
def corner(text: str) -> tuple[int, int]:
    match = _CORNER.fullmatch(text)
    if not match:
        raise ValueError(f"{text} is not a cell address")
    return int(match[2]), _column_number(match[1].upper())


def is_cell(text: str) -> bool:
    return _CORNER.fullmatch(text) is not None


@cache
def _column_number(letters: str) -> int:
    return _column_number(letters[:-1]) * 26 + ord(letters[-1]) - 64 if letters else 0


@cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def a1(row: int, column: int, fixed: bool = False) -> str:
    return f"${column_letters(column)}${row}" if fixed else f"{column_letters(column)}{row}"


def sheet_prefix(sheet: str) -> str:
    plain = re.fullmatch(r"[A-Za-z_]{2,}[0-9]*", sheet) and not is_cell(sheet) and sheet.upper() != "RC"
    return f"{sheet}!" if plain else "'" + sheet.replace("'", "''") + "'!"


def split_sheet(reference: str) -> tuple[str | None, str]:
    sheet, _, rest = reference.rpartition("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    return sheet or None, rest
