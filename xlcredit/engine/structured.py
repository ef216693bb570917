"""Table references such as Loans[PD] as plain ranges, which formualizer reads more reliably."""

import re
from collections.abc import Sequence
from itertools import product

from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.text import column_key, label_key
from xlcredit.xlsx.addresses import Area, Place, column_letters, sheet_prefix
from xlcredit.xlsx.package import TableRange

_BRACKETED = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)


def resolve(reference: str, tables: Sequence[TableRange], at: Place) -> tuple[str, TableRange, range] | None:
    """The range, its table and the columns it covers. None where `reference` names no table."""
    name, bracket, rest = reference.partition("[")
    name = name.rpartition("!")[2]
    if name:
        table = next((t for t in tables if t.name.casefold() == name.casefold()), None)
    else:
        table = next((t for t in tables if t.sheet == at.sheet and t.area.holds(at.row, at.column)), None)
    if bracket and not rest.rstrip().endswith("]"):
        return None  # [1]Sheet1!A1, a link to another workbook
    if table is None:
        if bracket:
            known = ", ".join(t.name for t in tables) or "none"
            raise InputError(f"There is no table {shown(name)}. Tables: {known}.", "#NAME?")
        return None
    inside = rest[:-1].strip()
    this_row = inside.startswith("@")
    inside = inside.removeprefix("@")
    items = [item.strip() for item in (_BRACKETED.findall(inside) if inside.startswith("[") else [inside])]
    specials = {item.lower() for item in items if item.startswith("#")}
    positions = [_position(table, item) for item in items if item and not item.startswith("#")]
    columns = range(min(positions), max(positions) + 1) if positions else range(len(table.columns))
    left, right = table.area.left + columns[0], table.area.left + columns[-1]
    top, bottom = _rows(table, specials - {"#this row"})
    if this_row or "#this row" in specials:
        if not top <= at.row <= bottom:
            raise InputError(f"{reference} means this row, which is outside the table.")
        ends = dict.fromkeys(f"${column_letters(column)}{at.row}" for column in (left, right))
        return sheet_prefix(table.sheet) + ":".join(ends), table, columns
    return sheet_prefix(table.sheet) + Area(top, left, bottom, right).text(fixed=True), table, columns


def _position(table: TableRange, escaped: str) -> int:
    name = re.sub("'(.)", r"\1", escaped)
    for headers, key in product((table.columns, *table.other_names), (str, label_key, column_key)):
        found = [i for i, column in enumerate(headers) if key(column) == key(name)]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{table.name} has {len(found)} columns named {shown(name)}. Rename one.", "#REF!"
            )
    raise InputError(
        f"{table.name} has no column {shown(name)}. Columns: {', '.join(table.columns)}.", "#REF!"
    )


def _rows(table: TableRange, specials: set[str]) -> tuple[int, int]:
    top, bottom = table.area.top, table.area.bottom
    first, last = top + table.header_rows, bottom - table.total_rows
    spans = {
        "#all": (top, bottom),
        "#headers": (top, first - 1),
        "#data": (first, last),
        "#totals": (last + 1, bottom),
    }
    chosen = [spans.get(special, (1, 0)) for special in specials or {"#data"}]
    top, bottom = min(span[0] for span in chosen), max(span[1] for span in chosen)
    if top > bottom:
        raise InputError(f"{table.name} has no {' or '.join(sorted(specials)) or 'data'} rows.", "#REF!")
    return top, bottom
