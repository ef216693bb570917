"""A CSV or xlsx file as named columns. What cannot be settled from the file becomes a doubt, not a guess."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcredit.cells.errors import CellError, shown
from xlcredit.cells.grid import SHEET_COLUMNS, SHEET_ROWS
from xlcredit.cells.text import column_key, from_percent, label_key, readings, tidy
from xlcredit.files import UserError, read_bytes
from xlcredit.tables import delimited, layout
from xlcredit.tables.sheets import Percent, read_sheets
from xlcredit.xlsx.archive import is_workbook
from xlcredit.xlsx.sheet_xml import STORABLE_ERRORS

MOST_TABLE_CELLS = 30_000_000
_PERCENT_HEADER = re.compile(r"%|\b(?:percent|pct)\b|_pct\b")
_SHARE_HEADER = re.compile(r"(?<![a-z])(?:pd|lgd|rho)(?![a-z])|probability|loss given|確率|損失率")


@dataclass(frozen=True)
class Reading:
    """The user's answers to what a file leaves open."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    percent: Sequence[str] = ()
    fraction: Sequence[str] = ()
    note: Callable[[str], None] = lambda message: None

    def check_columns(self, tables: Sequence["Table"]) -> None:
        """A misspelt column in a flag must not pass as an answer."""
        headers = [header for table in tables for header in table.headers]
        for name in (*self.percent, *self.fraction):
            if column_key(name) not in map(column_key, headers):
                raise UserError(f"There is no column {shown(name)}. Columns: {', '.join(headers) or 'none'}.")


@dataclass(frozen=True)
class Doubt:
    message: str
    blocks: bool  # False where the values fail a function's own check anyway


@dataclass(frozen=True)
class Table:
    name: str
    headers: tuple[str, ...]
    columns: list[list[Any]]
    lines: list[int]  # each row's number in the file
    doubts: dict[int, Doubt] = field(default_factory=dict)


Suits = Callable[[Sequence[str]], bool]


def read_table(path: Path, reading: Reading | None = None, suits: Suits = lambda headers: True) -> Table:
    """`suits` picks a workbook's sheet by its headers."""
    reading = reading or Reading()
    data = read_bytes(path)
    fallback_mark = None
    if is_workbook(path, data):
        numbered = _choose_sheet(path, read_sheets(path, data), reading, suits)
    else:
        rows, separator = delimited.split(path, delimited.decode(path, data, reading.encoding, reading.note))
        numbered = _filled_rows(path, rows)
        fallback_mark = "." if separator == "," else None
    headers, units, body = _split_header(numbered)
    if not body:
        raise UserError(f"{path} has no rows of data" + (" below its header." if headers else "."))
    if not is_workbook(path, data):
        _check_widths(path, len(headers), body)
    width = max(len(headers), *(len(row) for _, row in body))
    headers += [""] * (width - len(headers))
    raw = [[row[i] if i < len(row) else None for _, row in body] for i in range(width)]
    table = Table(table_name(path), tuple(headers), [], [line for line, _ in body])
    _convert(path, table, raw, reading.decimal, fallback_mark)
    for row in reversed(layout.total_rows(table.columns)):
        reading.note(f"{path.name}: row {table.lines[row]} is a total, and is left out.")
        for column in (*table.columns, *raw, table.lines):
            del column[row]
    for index, header in enumerate(headers):
        _settle_scale(path, table, index, raw[index], f"{header} {units.get(index, '')}", reading)
    return table


def table_name(path: Path) -> str:
    name = re.sub(r"\W", "_", tidy(path.stem)) or "table"
    return f"_{name}" if name[0].isdigit() else name


Numbered = list[tuple[int, list[Any]]]


def _filled_rows(path: Path, rows: Iterable[Sequence[Any]]) -> Numbered:
    filled: Numbered = []
    cells = 0
    for number, row in enumerate(rows, 1):
        values = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
        if values.count(None) < len(values):
            filled.append((number, values))
            cells += len(values)
        if len(filled) > SHEET_ROWS or cells > MOST_TABLE_CELLS or len(values) > SHEET_COLUMNS:
            raise UserError(
                f"{path} is too large. The limits are {SHEET_ROWS:,} rows, {SHEET_COLUMNS:,} columns "
                f"and {MOST_TABLE_CELLS:,} cells."
            )
    return filled


def _split_header(numbered: Numbered) -> tuple[list[str], dict[int, str], Numbered]:
    if not numbered:
        return [], {}, []
    rows = [row for _, row in numbered[:200]]
    at = layout.header_row(rows)
    headers = [
        "" if cell is None else shown(cell) if isinstance(cell, float) else tidy(str(cell))
        for cell in rows[at]
    ]
    if len(rows) > at + 2 and layout.is_units_row(rows[at + 1], rows[at + 2 :]):
        return headers, {i: str(unit) for i, unit in enumerate(rows[at + 1]) if unit}, numbered[at + 2 :]
    # Reports repeat the header on each page.
    return headers, {}, [entry for entry in numbered[at + 1 :] if entry[1] != rows[at]]


def _choose_sheet(path: Path, sheets: dict[str, list[list[Any]]], reading: Reading, suits: Suits) -> Numbered:
    names = ", ".join(sheets)
    if reading.sheet is not None:
        for name, rows in sheets.items():
            if label_key(name) == label_key(reading.sheet):
                return _filled_rows(path, rows)
        raise UserError(f"{path} has no sheet {shown(reading.sheet)}. Sheets: {names}.")
    filled = {name: _filled_rows(path, rows) for name, rows in sheets.items()}
    tables = {name: split[0] for name, rows in filled.items() if (split := _split_header(rows[:300]))[2]}
    candidates = [name for name, headers in tables.items() if suits(headers)] or list(tables)
    if len(candidates) > 1:
        raise UserError(
            f"{path} has a table on several sheets: {', '.join(candidates)}. Choose with --sheet."
        )
    if candidates and len(sheets) > 1:
        reading.note(f"{path.name}: read sheet {shown(candidates[0])}.")
    return filled[candidates[0]] if candidates else []


def _check_widths(path: Path, width: int, body: Numbered) -> None:
    for line, row in body:
        if len(row) > width and any(cell is not None for cell in row[width:]):
            raise UserError(
                f"{path}, row {line}: there are more fields than the header has. A number or name "
                "that holds the separator, such as 1,200, must be in quotation marks."
            )


def _convert(
    path: Path, table: Table, raw: list[list[Any]], decimal: str | None, fallback: str | None
) -> None:
    """Numbers written as text become numbers. The column, or else the file, shows which mark is decimal."""
    options = [{text: readings(text) for text in set(column) if type(text) is str} for column in raw]
    proofs = [{mark for found in column.values() if len(found) == 1 for mark in found} for column in options]
    in_file = set().union(*proofs)
    for index, (column, texts) in enumerate(zip(raw, options, strict=True)):
        marks = {decimal} if decimal else proofs[index] or in_file
        mark = next(iter(marks)) if len(marks) == 1 else None
        values: dict[str, Any] = {}
        for text, found in texts.items():
            if decimal and found and decimal not in found:
                table.doubts[index] = _number_doubt(
                    path, table, index, column, text, "does not fit --decimal"
                )
            elif len(set(found.values())) == 1:
                values[text] = next(iter(found.values()))
            elif found and (chosen := mark or (fallback if "," not in text and not marks else None)):
                values[text] = found[chosen]
            elif found and index not in table.doubts:
                either = " or ".join(map(shown, found.values()))
                fault = f"could be {either}. Give --decimal point or --decimal comma"
                table.doubts[index] = _number_doubt(path, table, index, column, text, fault)
            elif text in STORABLE_ERRORS:
                values[text] = CellError(text)
        codes = [text for text in values if text.isdigit()]
        if len({values[text] for text in codes}) < len(codes):
            # Customer numbers such as 007 and 7, or longer than a float, must stay apart.
            values = {text: value for text, value in values.items() if not text.isdigit()}
        table.columns.append([float(x) if type(x) is Percent else values.get(x, x) for x in column])


def _number_doubt(path: Path, table: Table, index: int, column: list[Any], text: str, fault: str) -> Doubt:
    line = table.lines[column.index(text)]
    return Doubt(f"{path.name}, row {line}, column {table.headers[index]}: {shown(text)} {fault}.", True)


def _settle_scale(
    path: Path, table: Table, index: int, raw: list[Any], heading: str, reading: Reading
) -> None:
    """Whether 0.5 means 0.5 or 0.5%. A cell with its own percent sign is never scaled again."""
    header = table.headers[index]
    heading = label_key(heading)
    column = table.columns[index]
    said_percent = column_key(header) in map(column_key, reading.percent)
    headed_percent = _PERCENT_HEADER.search(heading)
    if column_key(header) in map(column_key, reading.fraction):
        return
    if not (said_percent or headed_percent or _SHARE_HEADER.search(heading)):
        return
    bare = [
        row
        for row, (value, cell) in enumerate(zip(column, raw, strict=True))
        if type(value) is float
        and type(cell) is not Percent
        and not (type(cell) is str and tidy(cell).endswith("%"))
    ]
    largest = max((column[row] for row in bare), default=0.0)
    where = f"{path.name}, column {header}"
    name = shown(header) if " " in header else header
    if said_percent or (headed_percent and largest > 1):
        reading.note(f"{where}: read as percentages.")
        for row in bare:
            column[row] = from_percent(column[row])
    elif headed_percent and largest > 0:
        message = f"the header says percent, but no value is above 1. Is {shown(largest)} {shown(largest)}%?"
        remedy = f"If so give --percent {name}; if not, --fraction {name}."
        table.doubts.setdefault(index, Doubt(f"{where}: {message} {remedy}", True))
    elif 1 < largest <= 100:
        message = (
            f"{where} holds {shown(largest)}, which is above 1. If it is in percent, give --percent {name}."
        )
        table.doubts.setdefault(index, Doubt(message, False))
