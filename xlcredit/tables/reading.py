"""A table file as named columns. What cannot be settled from the file becomes a doubt, not a guess."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xlcredit.cells.errors import shown
from xlcredit.cells.text import label_key, read_number, tidy
from xlcredit.files import Remedy, UserError, read_bytes
from xlcredit.tables import delimited
from xlcredit.tables.body import Packed, TableBody
from xlcredit.tables.layout import Header, find_header
from xlcredit.tables.scale import with_scale_settled
from xlcredit.tables.sheets import Percent, hidden_rows, read_sheets
from xlcredit.tables.table import (
    Doubt,
    Lazy,
    Mask,
    Reading,
    Table,
    Total,
    Used,
    Values,
    is_empty,
    name_rows,
    numbers_in,
)
from xlcredit.tables.totals import find_totals, text_columns
from xlcredit.tables.values import convert, marks_in
from xlcredit.xlsx.archive import is_workbook

Suits = Callable[[Sequence[str]], float]
Sheets = Mapping[str, list[list[Any]]]
_TOP_ROWS = 200  # the header is among these filled rows
_DECIMAL_MARKS = (
    Remedy("The decimal mark is a point: 1,200.5", "decimal", "point"),
    Remedy("The decimal mark is a comma: 1.200,5", "decimal", "comma"),
)
KEEP_TOTALS = Remedy("No row is a total", "keep-totals")
DROP_TOTALS = Remedy("These rows are totals", "drop-totals")


def read_table(
    path: Path,
    reading: Reading | None = None,
    suits: Suits = lambda headers: True,
    used: Callable[[Table], Used] = lambda table: Used(),
) -> Table:
    """`suits` ranks a workbook's sheets by their headers. `used` says where to look for totals."""
    return read_with_other_sheets(path, reading or Reading(), suits, used)[0]


def read_with_other_sheets(
    path: Path, reading: Reading, suits: Suits | None, used: Callable[[Table], Used]
) -> tuple[Table, Sheets]:
    """Without `suits`, the first sheet that has a table."""
    data = delimited.unzipped(path, read_bytes(path))
    if not is_workbook(path, data):
        rows, separator = delimited.split(path, delimited.decode(path, data, reading.encoding, reading.note))
        return table_in(path, rows, reading, used, separator), {}
    sheets = read_sheets(path, data)
    with_tables = (rows for rows in sheets.values() if _Top(rows, reading).has_data)
    chosen = _choose_sheet(path, sheets, reading, suits) if suits else next(with_tables, [])
    others = {
        name: rows for name, rows in sheets.items() if rows is not chosen and _Top(rows, reading).has_data
    }
    hidden = [
        line for name, rows in sheets.items() if rows is chosen for line in hidden_rows(path, data, name)
    ]
    return replace(table_in(path, iter(chosen), reading, used), hidden_lines=hidden), others


def table_in(
    path: Path,
    rows: Iterator[list[Any]],
    reading: Reading,
    used: Callable[[Table], Used],
    separator: str | None = None,
) -> Table:
    """`separator` is that of a text file."""
    top = _Top(rows, reading)
    body = TableBody(path, is_text=separator is not None, width=len(top.header.names))
    body.read(chain(top.rows[top.last_line :], rows), top.last_line + 1, top.header_rows())
    if not len(body.lines()):
        raise UserError(f"{path} has no rows of data" + (" below its header." if top.header.names else "."))
    sample = body.sample()
    whole, some = (own and Raw(Lazy(body.width, own.column), own.lines()) for own in (body, sample))
    return table_of(path, top.header, whole, some, reading, used, "." if separator == "," else None)  # type: ignore[arg-type]


class Raw(NamedTuple):
    columns: Sequence[Packed]
    lines: np.ndarray


def table_of(
    path: Path,
    header: Header,
    whole: Raw,
    sample: Raw | None,
    reading: Reading,
    used: Callable[[Table], Used],
    usual_mark: str | None,
) -> Table:
    """Without its empty rows and its totals, and with each column's scale settled."""
    width = len(whole.columns)
    headers, units, *parts = (
        tuple([*names, *[""] * width][:width]) for names in (header.names, header.units, *header.parts)
    )
    in_file = cache(lambda: marks_in((sample or whole).columns))

    def converted(raw: Raw) -> Table:
        def values(index: int) -> Values:
            read, unclear = convert(raw.columns[index], reading.decimal, in_file, usual_mark)
            if unclear is None:
                return read
            message = f"{path.name}, row {raw.lines[unclear.row]}, column {headers[index]}: {unclear.why}."
            return replace(read, doubt=Doubt(message, blocks=True, remedies=_DECIMAL_MARKS))

        return Table(table_name(path), headers, Lazy(width, values), raw.lines, tuple(parts), units=units)

    table = replace(converted(whole), some_rows=sample and converted(sample))
    table = _only(table, ~_empty_rows(table))
    if not len(table.lines):
        raise UserError(f"{path} has no rows of data below its header.")
    wanted = used(table)
    if reading.totals != "keep" and (totals := _totals(path, table, wanted, reading)):
        table = replace(_only(table, ~np.isin(table.lines, [total.line for total in totals])), totals=totals)

    def scaled(index: int, plain: Table = table) -> Values:
        is_share = index in wanted.shares
        return with_scale_settled(
            path.name, plain, index, plain.values[index], units[index], reading, is_share
        )

    return replace(table, values=Lazy(width, scaled))


def _only(table: Table, rows: Mask) -> Table:
    if rows.all():
        return table
    values = Lazy(len(table.headers), lambda index: table.values[index].only(rows))
    return replace(table, values=values, lines=table.lines[rows])


def _empty_rows(table: Table) -> Mask:
    """The fullest columns settle it, so the others need not be read."""
    empty = np.ones(len(table.lines), dtype=bool)
    gaps = [is_empty(column).sum() for column in table.sample.columns]
    for index in np.argsort(gaps, kind="stable").tolist():
        if empty.any():
            empty &= is_empty(table.columns[index])
    return empty


def tables_in(path: Path, reading: Reading, used: Callable[[Table], Used]) -> Iterator[Table]:
    """Every small table of a file. On a sheet, an empty row parts two of them."""
    data = delimited.unzipped(path, read_bytes(path))
    if not is_workbook(path, data):
        yield read_table(path, reading, used=used)
        return
    for rows in read_sheets(path, data).values():
        for is_filled, numbered in groupby(
            enumerate(rows, 1), lambda row: any(cell is not None for cell in row[1])
        ):
            lines, block = zip(*numbered, strict=True)
            if is_filled and len(block) < _TOP_ROWS and (top := _Top(block, reading)).has_data:
                body = TableBody(path, is_text=False, width=len(top.header.names))
                body.read(iter(block[top.last_line :]), lines[top.last_line], ())
                raw = Raw(Lazy(body.width, body.column), body.lines())
                yield table_of(path, top.header, raw, None, reading, used, None)


def sheets_in(path: Path, reading: Reading) -> dict[str, list[list[Any]]]:
    """The cells of each sheet, or of a text file, with text that is a number as one."""
    data = delimited.unzipped(path, read_bytes(path))
    if is_workbook(path, data):
        sheets: dict[str, Any] = read_sheets(path, data)
    else:
        sheets = {"": delimited.split(path, delimited.decode(path, data, reading.encoding, reading.note))[0]}
    return {
        name: [[_plain(cell, reading.decimal) for cell in row] for row in rows]
        for name, rows in sheets.items()
    }


def _plain(cell: Any, decimal: str | None) -> Any:
    if not isinstance(cell, str):
        return cell
    if (number := read_number(cell, decimal)) is None and (number := read_number(cell, ".")) is None:
        return tidy(cell) or None
    return Percent(number) if "%" in cell else number


def read_cells(path: Path, reading: Reading) -> list[list[Any]]:
    """A small block such as a matrix, from its first filled row and column.
    Text that is a number becomes one."""
    sheets = [
        [row for row in rows if any(cell is not None for cell in row)]
        for rows in sheets_in(path, reading).values()
    ]
    cells = next(filter(None, sheets), [])
    if sum(map(bool, sheets)) > 1:
        raise UserError(
            f"{path} has several sheets with something on them. Save the one as a file of its own."
        )
    # A title or a note fills one cell of its row.
    full = [place for place, row in enumerate(cells) if len(row) - row.count(None) > 1]
    first = full[0] if full else 0
    if first and cells[first - 1][0] is None and len(cells[first]) - cells[first].count(None) == 2:
        first -= 1  # the header of a table with one column of figures
    cells = cells[first : full[-1] + 1] if full else cells
    margin = min((next(i for i, cell in enumerate(row) if cell is not None) for row in cells), default=0)
    return [row[margin:] for row in cells]


def file_stem(path: Path) -> str:
    return Path(path.stem).stem if path.suffix.lower() == ".gz" else path.stem


def table_name(path: Path) -> str:
    name = re.sub(r"\W", "_", tidy(file_stem(path))) or "table"
    return f"_{name}" if name[0].isdigit() else name


class _Top:
    """The first rows of a file, and the header among them."""

    def __init__(self, rows: Iterable[list[Any]], reading: Reading) -> None:
        self.rows: list[list[Any]] = []
        self._lines: list[int] = []
        filled = []
        for row in rows:
            self.rows.append(row)
            cells = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
            if cells.count(None) < len(cells):
                filled.append(cells)
                self._lines.append(len(self.rows))
            if len(filled) == _TOP_ROWS:
                break
        self.header = find_header(filled, reading.vocabulary.usual) if filled else Header(range(0), [])
        self.last_line = self._lines[self.header.rows[-1]] if filled else len(self.rows)
        self.has_data = len(filled) > self.header.rows.stop

    def header_rows(self) -> list[list[Any]]:
        return [self.rows[self._lines[at] - 1] for at in self.header.rows]


def _choose_sheet(
    path: Path, sheets: dict[str, list[list[Any]]], reading: Reading, suits: Suits
) -> list[list[Any]]:
    if reading.sheet is not None:
        for name, rows in sheets.items():
            if label_key(name) == label_key(reading.sheet):
                return rows
        raise UserError(f"{path} has no sheet {shown(reading.sheet)}. Sheets: {', '.join(sheets)}.")
    tables = {name: top.header for name, rows in sheets.items() if (top := _Top(rows, reading)).has_data}
    ranks = {name: max(map(suits, (header.names, *header.parts))) for name, header in tables.items()}
    candidates = [name for name, rank in ranks.items() if rank == max(ranks.values())]
    if len(candidates) > 1:
        raise UserError(
            f"{path} has a table on several sheets: {', '.join(candidates)}. Choose with --sheet.",
            [Remedy(f"Read the sheet {name}", "sheet", name) for name in candidates],
        )
    if candidates and len(sheets) > 1:
        reading.note(f"{path.name}: read sheet {shown(candidates[0])}.")
    return sheets[candidates[0]] if candidates else []


def _totals(path: Path, table: Table, used: Used, reading: Reading) -> list[Total]:
    found = find_totals(table, used)
    amounts = numbers_in(table.columns[used.amounts[0]]) if any(found) else np.zeros(0)

    def total(row: int) -> Total:
        cells = (
            table.columns[i][row]
            for i in (*text_columns(table)[:2], *used.labels, used.name)
            if i is not None
        )
        label = next((cell for cell in cells if isinstance(cell, str)), "")
        return Total(int(table.lines[row]), label, float(amounts[row]), row in presumed)

    presumed = set(found.unnamed)
    if found.doubtful and reading.totals == "find":
        raise UserError(
            f"{path}: {name_rows(list(map(total, found.doubtful)))} may hold a total of other rows, which "
            "would count them twice. Give --drop-totals to leave such rows out, or --keep-totals to keep "
            "every row.",
            (DROP_TOTALS, KEEP_TOTALS),
        )
    return [total(row) for row in sorted({*found.sure, *found.unnamed, *found.doubtful})]


def totals_in_words(totals: Sequence[Total]) -> str:
    verb = "is a total, and is" if len(totals) == 1 else "are totals, and are"
    return f"{name_rows(totals)} {verb} left out"
