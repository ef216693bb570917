"""The small tables that flags name, in files or DataFrames: a rating scale, exchange rates and matrices."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.matching import headers
from xlcredit.book.matching.content import Content
from xlcredit.calls.python_host import frame_rows
from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_text, read_number
from xlcredit.files import UserError
from xlcredit.functions.loan_book import appetite, overrides
from xlcredit.functions.loan_book.blocks import scenarios_in
from xlcredit.functions.provisions.curves import read_curves
from xlcredit.functions.provisions.matrix import read_migration
from xlcredit.models.errors import ModelError
from xlcredit.tables.currencies import code_of, named_in
from xlcredit.tables.frames import frame_table
from xlcredit.tables.reading import read_cells, tables_in
from xlcredit.tables.sheets import Percent
from xlcredit.tables.table import Reading, Table, Used, listed, name_rows, numbers_in

CellRows = Sequence[Sequence[Any]]
_CODE = re.compile("[A-Z]{3}|[$¥]")
_UNITS_PER = re.compile(r"(?i)\b(?:per|pro|je|par|por)[ _]+(?:(?:1|one)[ _]+)?\S+|\b1 ?[a-z€$£]+ ?=")
# One of the first is worth less than a twentieth of any of the second.
_SMALL_UNITS = ("JPY", "KRW", "INR", "HUF", "IDR", "CLP", "COP", "VND", "ISK", "NGN")
_LARGE_UNITS = ("EUR", "USD", "GBP", "CHF", "CAD", "AUD")
_CHECKS: dict[str, Callable[[Cells], object]] = {
    "scenarios": scenarios_in,
    "migration": read_migration,
    "pd-curves": lambda cells: read_curves(cells, np.nan),
}
LONGEST_LIST = 5001
LARGEST_BLOCK = 104  # a hundred sectors or grades, with their labels


def tables_of(
    flag: str, choices: Choices, reading: Reading, used: Callable[[Table], Used]
) -> Iterable[Table]:
    reading = replace(reading, sheet=None, totals="keep")
    if (name := choices.get(flag) or "") in choices.frames:
        return [frame_table(choices.frames[name], reading, used)]
    return tables_in(choices.path(name), reading, used)


def trimmed(rows: CellRows) -> CellRows:
    """Without the empty rows and columns at its end."""
    filled = [(i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell is not None]
    height, width = (max(places) + 1 for places in zip(*filled, strict=True)) if filled else (0, 0)
    return [[*row, *[None] * width][:width] for row in rows[:height]]


def block_of(flag: str, choices: Choices) -> CellRows:
    """Checked here, so that a fault is told under the name of its own file."""
    if (name := choices.get(flag) or "") in choices.frames:
        rows = [
            [cell if cell is None or isinstance(cell, str) else _number(cell) for cell in row]
            for row in frame_rows(choices.frames[name])
        ]
    else:
        rows = read_cells(choices.path(name), choices.reading())
    if flag == "appetite":
        return _checked_list(name, lambda: appetite.as_rows(appetite.limits_in(rows, Path(name).name)))
    if flag == "overrides":
        return _checked_list(name, lambda: overrides.as_rows(overrides.overrides_in(rows, Path(name).name)))
    if not (block := trimmed(rows)) or max(len(block), len(block[0])) > LARGEST_BLOCK:
        raise UserError(
            f"--{flag}: {choices.get(flag)} must hold one table of up to 100 rows, with its labels."
        )
    if flag == "scenarios":
        _refuse_growth(name, block)
    try:
        _CHECKS.get(flag, lambda cells: None)(Cells.of(block))
    except (InputError, ModelError) as error:
        raise UserError(f"{name}: {error}") from None
    return [[float(cell) if isinstance(cell, float) else cell for cell in row] for row in block]


def _checked_list(name: str, read: Callable[[], CellRows]) -> CellRows:
    try:
        rows = read()
    except InputError as error:
        raise UserError(str(error)) from None
    if len(rows) > LONGEST_LIST:
        raise UserError(f"{name} has {len(rows) - 1:,} rows. The most is {LONGEST_LIST - 1:,}.")
    return rows


def _refuse_growth(name: str, block: CellRows) -> None:
    """A fall of 5% would pass for a year that is hardly below the median."""
    for header, *cells in list(zip(*block, strict=True))[2:]:
        if headers.has_word(label_text(header), "growth") or any(
            isinstance(cell, Percent) for cell in (header, *cells)
        ):
            raise UserError(
                f"{name}: the column {shown(header)} holds a rate, and not the common factor. Give each year "
                "in standard deviations: 0 is the median year, -1.28 the worst in ten, and -2.33 the "
                "worst in a hundred."
            )


def _number(cell: Any) -> float | None:
    return float(cell) if np.isscalar(cell) and cell == cell else None  # type: ignore[arg-type]


def rates_of_exchange(choices: Choices) -> tuple[dict[str, float], str]:
    """What one unit of each currency is worth in the report's, and the header that they stand under."""
    name, reading = choices.get("fx"), replace(choices.reading(), percent=())
    table = next(iter(tables_of("fx", choices, reading, lambda table: Used())), None)
    if table is None:
        raise UserError(f"{name} holds no rates.")
    numeric = [i for i, column in enumerate(table.columns) if np.isfinite(numbers_in(column)).any()]
    numeric = [i for i in numeric if not Content(table.columns[i]).is_dates or len(numeric) == 1]
    closing = [i for i in numeric if not headers.has_word(table.headers[i], "average_or_side")] or numeric
    coded = [i for i, column in enumerate(table.columns) if _CODE.fullmatch(code_of(label_text(column[0])))]
    if len(closing) != 1 or len(coded) != 1:
        raise UserError(f"{name} must have one column of currency codes and one of rates. {listed(table)}")
    if doubt := table.values[closing[0]].doubt:
        raise UserError(doubt.message, doubt.remedies)
    header, rates = f"{table.headers[closing[0]]} {table.units[closing[0]]}".strip(), {}
    if (first := read_number(header)) is not None and name not in choices.frames:
        rates[code_of(table.headers[coded[0]])] = first  # the file has no header
    entries = zip(
        table.columns[coded[0]], numbers_in(table.columns[closing[0]]).tolist(), table.lines, strict=True
    )
    for cell, rate, line in entries:
        code = code_of(label_text(cell))
        is_a_note = rate != rate and not _CODE.fullmatch(code)
        if code and not is_a_note and not (0 < rate < np.inf and rates.setdefault(code, rate) == rate):
            raise UserError(f"{name}, {name_rows([line])}: give {shown(code)} once, with a rate above 0.")
    return _as_worth(name or "", header, rates), header


def _as_worth(name: str, header: str, rates: dict[str, float]) -> dict[str, float]:
    """Rates headed "Units per EUR" or "1 EUR =" are the other way round from those headed "EUR per unit"."""
    turned = _UNITS_PER.search(header)
    base = named_in(turned[0]) if turned else ""
    if base:
        rates = {code: 1 / rate for code, rate in rates.items()}
    if base := base or named_in(header):
        rates.setdefault(base, 1.0)
    small, large = (
        [rates[code] for code in codes if code in rates] for codes in (_SMALL_UNITS, _LARGE_UNITS)
    )
    if max(small, default=0) > min(large, default=np.inf):
        raise UserError(
            f"{name}: its rates seem to be the other way round. Give what one unit of each currency is "
            'worth, or head them as in "Units per EUR".'
        )
    return rates
