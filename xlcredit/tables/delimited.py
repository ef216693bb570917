"""Text files as rows of text: the encoding and the separator."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from xlcredit.cells.text import readings
from xlcredit.files import MOST_BYTES, UserError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NO_TABLES = {
    b"%PDF-": "a PDF",
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"), "a picture"),
}
_SEPARATORS = "\t;,|"  # on a tie the comma loses: it may be a decimal mark
_JAPANESE_WORD = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2}|[\uff61-\uff9f]{3}")


def unzipped(path: Path, data: bytes) -> bytes:
    """The content of a gzipped file. Any other comes back as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            content = stream.read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise UserError(f"{path} is damaged or cut short. Copy or save it again.") from None
    if len(content) > MOST_BYTES:
        raise UserError(f"{path} unpacks to more than the limit of {MOST_BYTES // 10**6:,} MB.")
    return content


def decode(path: Path, data: bytes, encoding: str | None, note: Callable[[str], None]) -> str:
    for start, what in _NO_TABLES.items():
        if data.startswith(start):
            raise UserError(
                f"{path} is {what}, and holds no table that can be read. Ask for a CSV file or a workbook."
            )
    if encoding is None:
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) / 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8").removeprefix("\ufeff")
    except LookupError:
        raise UserError(f"--encoding {encoding} is not known. Try utf-8, cp1252 or cp932.") from None
    except UnicodeError:
        if encoding:
            raise UserError(f"{path} is not {encoding} text. Name its encoding with --encoding.") from None
    text = data.decode("cp932", errors="replace")
    if "\ufffd" not in text and _JAPANESE_WORD.search(text):
        guess = "Japanese (cp932)"
    else:
        # Latin-1 for the five bytes that cp1252 lacks, so that different names stay different.
        table = {
            byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(128, 160)
        }
        guess = "Western (cp1252)"
        text = data.decode("latin-1").translate(table)
    note(f"{path.name}: read as {guess} text. If names look wrong, give --encoding.")
    return text


def split(path: Path, text: str) -> tuple[Iterator[list[str]], str]:
    """The rows, and the separator between their fields."""
    text = text.replace("\0", "").rstrip("\x1a")
    if "```" in text:
        text = re.sub(r"\A\s*```\w*|```\s*\Z", "", text)
    if re.match(r"\s*<(?:!doctype|html|table|\?xml)", text, re.IGNORECASE):
        raise UserError(f"{path} is a web page or XML. Open it in Excel and save it as a workbook (.xlsx).")
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:200_000], candidate))
    if separator in '"\r\n':
        raise UserError(f"{path}: the first line names a separator that cannot be one.")
    return _rows(path, text, separator), separator


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    """Leading spaces stay, since they set a subtotal apart, unless they stand before a quotation mark."""
    spaced = separator != " " and f"{separator} " in text and re.search(f'{re.escape(separator)} +"', text)
    lines = io.TextIOWrapper(
        io.BytesIO(text.encode(errors="replace")), "utf-8"
    )  # a quarter of StringIO's memory
    return csv.reader(lines, delimiter=separator, skipinitialspace=bool(spaced))


def _fit(sample: str, separator: str) -> int:
    """How many rows agree on a width above one."""
    try:
        widths = Counter(len(row) for row in islice(_reader(sample, separator), 200) if len(row) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)


def _holds_rows(field: str, separator: str, width: int) -> bool:
    """A note may have commas and lines too, but no figure stands alone between two of its commas."""
    later = re.split(f"[{re.escape(separator)}\n]", field.partition("\n")[2])
    return field.count(separator) >= max(2, width) and any(map(readings, later))


def _rows(path: Path, text: str, separator: str) -> Iterator[list[str]]:
    reader: Any = _reader(text, separator)
    try:
        if '"' not in text:
            yield from reader
        lines_read = 0
        for number, row in enumerate(reader, 1):
            # An unclosed quote swallows the following loans into one field.
            several_lines = reader.line_num > lines_read + 1
            if several_lines and any(_holds_rows(field, separator, len(row)) for field in row):
                raise UserError(f'{path}, row {number}: a quotation mark (") is not closed.')
            lines_read = reader.line_num
            yield row
    except csv.Error:
        raise UserError(f'{path} is not a table, or a quotation mark (") in it is not closed.') from None
