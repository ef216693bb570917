"""The blocks of cells that describe a book, read and checked. A fault names its block and its row."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlcredit.cells.arguments import Choice, Number, Span
from xlcredit.cells.errors import NUM, InputError, nearest, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import distinct
from xlcredit.cells.text import is_total_label, label_key, label_keys, label_text
from xlcredit.fields import BY, ON_THE_SHEET, Field
from xlcredit.fields.settings import DEFAULTS_OF_THE_FORMULA, SETTINGS, SHOCKS, YES_OR_NO, Setting, label_of
from xlcredit.functions.common import SHARE
from xlcredit.functions.provisions.credit_loss import scenarios_of
from xlcredit.functions.provisions.migration import factors_in
from xlcredit.functions.ratings import Scale
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Loans
from xlcredit.models.loan_book.settings import Settings, Shock
from xlcredit.models.provisions.credit_loss import Scenarios

Columns = Mapping[str, np.ndarray]
"""The sheet Loans: by the name of a field, or by the header of a further column of labels.

A column holds numbers with NaN for an empty cell, or text with None.
"""
_MOST_SHOCKS = 30
_BY_TITLE = {label_key(field.title): field for field in ON_THE_SHEET.values()}


def labels_of(cells: Sequence[Any]) -> CodedLabels:
    """Each name as it is first spelt. Case and spacing do not matter, and the number 7 is the text "7"."""
    written, which = distinct(np.array(cells, dtype=object))
    texts = [cell.strip() if type(cell) is str else label_text(cell) for cell in written]
    keys, code = distinct(np.array(["", *label_keys(texts)], dtype=object))
    first: Any = np.unique(code[1:], return_index=True)[1][-(len(keys) - 1) :] if len(keys) > 1 else []
    return CodedLabels(code[1:][which] + NONE, np.array(texts, dtype=object)[first], list(keys[1:]))


def _texts(column: Cells) -> np.ndarray:
    items = (column.numbers if column.raw is None else column.raw)[:, 0].tolist()
    return np.array([item if type(item) is str else label_text(item) or None for item in items], dtype=object)


def loans_of(columns: Columns) -> Loans:
    numbers, labels = {}, {}
    for name, values in columns.items():
        kind = ON_THE_SHEET[name].holds if name in ON_THE_SHEET else None
        if kind and kind.span:
            numbers[name] = values.astype(float)
        elif kind and kind.options:
            is_option = [values == option for option in kind.options]
            numbers[name] = np.select(is_option, range(len(kind.options)), np.nan)
        else:
            labels[name if kind else by_key(name)] = labels_of(values.tolist())
    return Loans(numbers, labels)


def columns_in(block: Cells) -> Columns:
    """A table under the headers of the sheet Loans. A row with neither an EAD nor a PD is no loan."""
    headers = block.part(slice(1)).as_typed[0].tolist()
    below = (block.part(slice(1, None), slice(place, place + 1)) for place in range(len(headers)))
    return _checked(dict(zip(headers, below, strict=True)))


def columns_in_rows(rows: Sequence[Sequence[Any]]) -> Columns:
    """The same of a stored sheet, which may be too long for one block."""
    if len(rows) < 2:
        raise InputError("loans: the table has no loans.")
    columns = {}
    for header, cells in zip(
        Cells.of([rows[0]]).as_typed[0].tolist(), zip(*rows[1:], strict=True), strict=True
    ):
        field = _BY_TITLE.get(label_key(header))
        if field and field.holds.span:
            columns[header] = Cells.of([cells]).transposed()
        else:
            columns[header] = Cells(np.full((len(cells), 1), np.nan), np.array(cells, dtype=object)[:, None])
    return _checked(columns)


def _checked(columns: dict[str, Cells]) -> Columns:
    columns.pop("", None)
    known = {
        field.name: cells for header, cells in columns.items() if (field := _BY_TITLE.get(label_key(header)))
    }
    if "ead" not in known:
        raise InputError("loans: select the table with its headers, of which one is EAD.")
    figures = [known[name].blank[:, 0] for name in ("ead", "pd", "lgd") if name in known]
    rows = np.flatnonzero(~np.logical_and.reduce(figures))
    rows = rows[: len(rows) - _ends_in_a_total(next(iter(columns.values())), known, rows)]
    if not len(rows):
        raise InputError("loans: the table has no loans.")
    read: dict[str, np.ndarray] = {}
    for header, cells in columns.items():
        field, cells = _BY_TITLE.get(label_key(header)), cells.part(rows)
        if field is None:
            read[header if label_key(header).startswith(BY.lower()) else BY + header] = _texts(cells)
        elif field.holds.options:
            places = np.nan_to_num(_numbers(field, cells, rows), nan=NONE).astype(np.intp)
            read[field.name] = np.array([*field.holds.options, None], dtype=object)[places]
        else:
            read[field.name] = _numbers(field, cells, rows) if field.holds.span else _texts(cells)
    stated = read.get("row", np.full(len(rows), np.nan))
    return read | {"row": np.where(np.isnan(stated), rows + 2.0, stated)}


def _ends_in_a_total(first_column: Cells, known: Mapping[str, Cells], rows: np.ndarray) -> bool:
    """A table's Total Row, which [#All] includes. The label alone will not do: a firm may be called Total."""
    if len(rows) < 2 or not is_total_label(label_text(first_column.at(rows[-1]))):
        return False
    ead = known["ead"].numbers[rows, 0]
    has_no_terms = all(known[name].blank[rows[-1], 0] for name in ("pd", "rating") if name in known)
    return has_no_terms or (len(rows) > 2 and bool(np.isclose(ead[-1], np.nansum(ead[:-1]))))


def by_key(header: str) -> str:
    return BY + label_key(header).removeprefix(BY.lower())


def _numbers(field: Field, cells: Cells, rows: np.ndarray) -> np.ndarray:
    kind = field.holds
    values = np.full(len(rows), np.nan) if kind.options else cells.numbers[:, 0].copy()
    if len(worded := np.flatnonzero(np.isnan(values) & ~cells.blank[:, 0])):
        texts, which = distinct(cells.part(worded).as_typed[:, 0])
        read = [kind.read(text) for text in texts]
        numbers = [kind.options.index(own) if isinstance(own, str) else own for own in read]
        values[worded] = np.array(numbers, dtype=float)[which]
    is_sound = kind.span.holds(values) if kind.span else ~np.isnan(values)
    for row in np.flatnonzero(~is_sound & ~(cells.blank[:, 0] & (field.name != "ead")))[:1]:
        place = f"{field.title}, row {rows[row] + 2}"
        if kind.span:
            raise InputError.of(Number(field.name, "", span=kind.span).fault_at(cells, row, 0, place))
        raise InputError.of(Choice(field.name, "", options=kind.options).fault(cells.at(row), place))
    return values


def _setting(setting: Setting, cells: Cells, row: int, column: int, place: str) -> Any:
    """The value of a cell that is not empty."""
    item = cells.at(row, column)
    if setting.allowed == ():
        return cells.part([row], [column]).as_typed.item()
    if isinstance(setting.allowed, Span):
        if not setting.allowed.holds(cells.numbers[row, column]):
            raise InputError.of(Number("", "", span=setting.allowed).fault_at(cells, row, column, place))
        return float(cells.numbers[row, column])
    choice = Choice("", "", options=setting.allowed)
    if (position := choice.position(item)) is None:
        raise InputError.of(choice.fault(item, place))
    option = setting.allowed[position]
    return option == "yes" if setting.allowed == YES_OR_NO else option


def _named(label: str, declared: dict[str, Setting], block: str) -> str:
    names = {label_key(text): name for name, setting in declared.items() for text in (name, setting.title)}
    if label not in names:
        raise InputError(
            f"{block}: {shown(label)} is not known. The nearest is {shown(nearest(label, names))}."
        )
    return names[label]


def settings_in(block: Cells | None, usual: Settings = DEFAULTS_OF_THE_FORMULA) -> Settings:
    """A label in the first column, and its value in the second."""
    settings = {}
    if block is not None and block.shape[1] < 2:
        raise InputError("settings: select two columns, the labels and their values.")
    for row, label in enumerate(block.labels[:, 0].tolist() if block else ()):
        name = label and _named(label, SETTINGS, "settings")
        if name and block and block.at(row, 1) is not None:
            settings[name] = _setting(SETTINGS[name], block, row, 1, SETTINGS[name].title)
    return replace(usual, **settings)


def shocks_in(block: Cells) -> list[Shock]:
    """A row for each stress, under the headers of the sheet Assumptions."""
    names = [label and _named(label, SHOCKS, "detail") for label in block.labels[0].tolist()]
    rows = [row for row in range(1, block.shape[0]) if not block.blank[row].all()]
    if len(rows) > _MOST_SHOCKS:
        raise InputError(f"detail: give at most {_MOST_SHOCKS} stresses.", NUM)
    shocks = []
    for row in rows:
        typed = {
            name: _setting(SHOCKS[name], block, row, column, f"{SHOCKS[name].title}, stress {row}")
            for column, name in enumerate(names)
            if name and block.at(row, column) is not None
        }
        sector = typed.pop("sector", None)
        shocks.append(Shock(**typed, sector=label_of(sector) if sector else None))
    return shocks


def scale_in(block: Cells | None) -> Scale:
    """Ratings in the first column and their PDs in the second, with or without a header."""
    if block is None:
        return Scale(())
    if block.shape[1] < 2:
        raise InputError("ratings: select two columns, the ratings and their PDs.")
    names, pds = block.as_typed[:, 0], block.numbers[:, 1]
    rows = np.flatnonzero(names.astype(bool))[int(np.isnan(pds[0])) :]
    for row in rows[~SHARE.holds(pds[rows])][:1]:
        raise InputError.of(Number("", "", span=SHARE).fault_at(block, row, 1, f"ratings, row {row + 1}"))
    return Scale(list(zip(names[rows].tolist(), pds[rows].tolist(), strict=True)))


def scenarios_in(block: Cells) -> tuple[list[str], Scenarios]:
    """A row for each scenario: its name, its weight, and the economy by year. A header may stand above."""
    rows = np.flatnonzero(~block.blank.all(axis=1))
    columns = np.flatnonzero(~block.blank.all(axis=0))
    if len(columns) < 3:
        raise InputError("scenarios: each row needs a name, a weight, and the economy in at least one year.")
    rows = rows[int(np.isnan(block.numbers[rows[0], columns[1]])) :]
    table = block.part(rows, columns)
    names, weights = table.as_typed[:, 0].tolist(), table.numbers[:, 1]
    for place, row in enumerate(rows):
        where = f"scenarios, row {row + 1} ({shown(names[place])})"
        if not SHARE.holds(weights[place]):
            raise InputError.of(Number("", "", span=SHARE).fault_at(table, place, 1, f"{where}, its weight"))
        try:
            factors_in(table.part([place], slice(2, None)))
        except InputError as error:
            raise InputError(f"{where}: {error}", error.code) from None
    try:
        scenarios = scenarios_of(table.part(columns=slice(2, None)), weights)
    except InputError as error:
        raise InputError(f"scenarios, rows {rows[0] + 1} to {rows[-1] + 1}: {error}", error.code) from None
    return [name for name, weight in zip(names, weights, strict=True) if weight > 0], scenarios
