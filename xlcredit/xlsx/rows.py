"""Long columns of plain values as worksheet XML, many times faster than a library's call per cell."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from xlcredit.cells.lists import distinct
from xlcredit.xlsx.addresses import column_letters
from xlcredit.xlsx.sheet_xml import parse, stored

MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_ROWS_AT_ONCE = 4_000  # each distinct value is a text of its own until they are joined
_NOT_PLAIN = re.compile(r"[^\w.,/()+% -]").search


def rows_xml(
    columns: Mapping[int, Sequence[object]], first_row: int, styles: Mapping[int, str] | None = None
) -> str:
    """`columns` and `styles` go by column number. None and NaN are empty cells.

    A cell is three pieces: its start, its row's number, and the rest. Equal cells share their rest.
    """
    count = len(next(iter(columns.values()), ()))
    numbers = np.array(list(map(str, range(first_row, first_row + count))), dtype=object)
    pieces = np.empty((count, 3 * len(columns) + 4), dtype=object)
    pieces[:, 0], pieces[:, 1], pieces[:, 2], pieces[:, -1] = '<row r="', numbers, '">', "</row>"
    for place, (number, values) in enumerate(sorted(columns.items()), 1):
        style = (styles or {}).get(number)
        rests, which = _rests(values, f'" s="{style}"' if style else '"')
        cells = pieces[:, 3 * place : 3 * place + 3]
        cells[:, 0], cells[:, 1], cells[:, 2] = f'<c r="{column_letters(number)}', numbers, rests[which]
        cells[(rests == "")[which]] = ""
    return "".join(pieces.ravel().tolist())


def _rests(values: Any, start: str) -> tuple[np.ndarray, np.ndarray]:
    """For each distinct value what follows its cell's address, or "" for none; and which each cell has."""
    cells = values if isinstance(values, np.ndarray) else np.array(values, dtype=object)
    kinds = set(map(type, cells.tolist())) - {type(None)} if cells.dtype == object else {float}
    if kinds - {str} and kinds - {float, int}:
        return np.array([_rest(cell, start) for cell in cells.tolist()], dtype=object), np.arange(len(cells))
    if str not in kinds:
        amounts, which = np.unique(cells.astype(float), return_inverse=True)
        written = np.array([f"{start}><v>{amount!r}</v></c>" for amount in amounts.tolist()], dtype=object)
        written[~np.isfinite(amounts)] = ""
        return written, which
    texts, which = distinct(cells)
    together = f" {' '.join(filter(None, texts))} "
    if _NOT_PLAIN(together) or "_x" in together or "  " in together or "" in texts:
        return np.array([_rest(text, start) for text in texts], dtype=object), which
    rests = [f'{start} t="inlineStr"><is><t>{text}</t></is></c>' if text else "" for text in texts]
    return np.array(rests, dtype=object), which


def _rest(value: object, start: str) -> str:
    if value is None or value != value:
        return ""
    kind, text = stored(value)
    if kind == "str":
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'
    return f'{start} t="{kind}"><v>{text}</v></c>'


def with_rows_below_header(sheet: bytes, columns: Mapping[int, Sequence[object]]) -> bytes:
    """A worksheet that has only its first row, with the columns added in their own styles."""
    styles = {
        number: span.get("style")
        for span in parse(sheet).iterfind("{*}cols/{*}col")
        for number in range(int(span.get("min")), int(span.get("max")) + 1)
    }
    head, end, tail = sheet.partition(b"</sheetData>")
    whole = io.BytesIO()
    whole.write(head)
    for first in range(0, max(map(len, columns.values())), _ROWS_AT_ONCE):
        some = {number: values[first : first + _ROWS_AT_ONCE] for number, values in columns.items()}
        whole.write(rows_xml(some, 2 + first, styles).encode())
    whole.write(end + tail)
    return whole.getvalue()
