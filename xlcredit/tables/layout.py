"""Finding the header among titles and units. It may take two rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from xlcredit.cells.errors import shown
from xlcredit.cells.text import is_heading, readings, tidy

RawRow = Sequence[Any]
_LOOKED_AT = 100
_PERIOD = re.compile(r"(?:19[89]|20[0-9])[0-9](?:-[0-9]{2}){0,2}|[0-9]{1,2}[./][0-9]{1,2}[./][0-9]{4}")
_UNIT = re.compile(
    r"[\W_]*(?:(?:in|[A-Z]{3}|k|m|mn|bn|millions?|thousands?|years?|percent|'?000s?)\b[\W_]*)*"
)


@dataclass(frozen=True)
class Header:
    rows: range  # where it stands among the filled rows
    names: list[str]
    parts: tuple[list[str], ...] = ()  # the lower and the upper row, where two were joined
    units: list[str] = field(default_factory=list)


def is_numeric(cell: object) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(readings(cell)))


def _filled(row: RawRow) -> list[Any]:
    return [cell for cell in row if cell is not None]


def _texts(row: RawRow) -> list[str]:
    return [
        "" if cell is None else shown(cell) if isinstance(cell, float) else tidy(str(cell)) for cell in row
    ]


def find_header(rows: Sequence[RawRow], usual: re.Pattern[str]) -> Header:
    """`rows` are the first filled rows of a file."""
    at = _header_row(rows, usual)
    names = _texts(rows[at])
    if len(rows) > at + 2 and _is_second_row(rows[at], rows[at + 1], rows[at + 2 :]):
        lower = _texts(rows[at + 1])
        fills_a_gap = any(text and not name for name, text in zip_longest(names, lower))
        if not fills_a_gap and all(_UNIT.fullmatch(text) for text in lower):
            return Header(range(at, at + 2), names, units=lower)
        return _joined(range(at, at + 2), names, lower)
    if at and _is_upper_row(rows[at - 1], names):
        return _joined(range(at - 1, at + 1), _texts(rows[at - 1]), names)
    return Header(range(at, at + 1), names)


def _header_row(rows: Sequence[RawRow], usual: re.Pattern[str]) -> int:
    """The fullest row of words that no row of numbers as full precedes. Years may stand beside words."""
    best = 0
    best_score = (0, 0)
    fullest_numbers = 0
    for index, row in enumerate(rows[:_LOOKED_AT]):
        cells = _filled(row)
        known = {cell for cell in cells if usual.search(str(cell))}
        numbers = _texts(list(filter(is_numeric, cells)))
        if numbers and not (known and all(map(_PERIOD.fullmatch, numbers))):
            fullest_numbers = max(fullest_numbers, len(cells))
        elif len(cells) > fullest_numbers:
            score = len(known), len(set(cells))
            full_enough = len(cells) * 2 > max(len(_filled(other)) for other in rows[index : index + 5])
            if full_enough and score > best_score:
                best = index
                best_score = score
    return best


def _is_second_row(header: RawRow, row: RawRow, below: Sequence[RawRow]) -> bool:
    """Words or years over columns of numbers, and no other number anywhere."""
    texts = _texts(row)
    over_numbers = [
        text
        for column, text in enumerate(texts)
        if text and any(column < len(r) and is_numeric(r[column]) for r in below[:_LOOKED_AT])
    ]
    numbers = [text for text in texts if is_numeric(text)]
    if not over_numbers or not all(map(_PERIOD.fullmatch, numbers)):
        return False
    if not all(is_heading(text) or _PERIOD.fullmatch(text) or text in ("-", "[-]") for text in over_numbers):
        return False
    # A loan of 2,000 looks like a year, but its row has a name, and the header above it has no gap.
    has_gap = any(text and name is None for name, text in zip_longest(header, texts))
    return not numbers or has_gap or (not texts[0] and len(_filled(row)) < len(_filled(below[0])))


def _is_upper_row(row: RawRow, names: list[str]) -> bool:
    """Headings over groups of columns. A title stands over the first column, and leaves no name open."""
    margin = next((place for place, name in enumerate(names) if name), 0)
    texts = _texts(row)
    if not any(texts[:margin]):
        texts, names = texts[margin:], names[margin:]
    if not any(texts[1:]) or any(text.endswith(":") for text in texts):
        return False
    filled = list(filter(None, names))
    fills_a_gap = any(text and not name for name, text in zip(names, texts, strict=False))
    return fills_a_gap or len(set(filled)) < len(filled) or not texts[0]


def _joined(rows: range, upper: list[str], lower: list[str]) -> Header:
    """A merged heading stands in its first cell, and covers the empty ones to its right."""
    pairs: list[tuple[str, str]] = []
    heading = ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        heading = above or (heading if below and pairs and pairs[-1][1] else "")
        pairs.append((heading, below))
    names = [" ".join(dict.fromkeys(filter(None, pair))) for pair in pairs]
    return Header(rows, names, ([below for _, below in pairs], [above for above, _ in pairs]))
