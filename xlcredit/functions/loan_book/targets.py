"""The tables of overrides and of limits: their rows, and the loans that each row is for."""

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import Any, TypeVar

import numpy as np

from xlcredit import words
from xlcredit.cells.errors import InputError, nearest, shown
from xlcredit.cells.text import label_key, label_keys, label_text, read_number
from xlcredit.fields import BY, ON_THE_SHEET
from xlcredit.fields.settings import label_of
from xlcredit.functions.loan_book.blocks import by_key
from xlcredit.models import basel
from xlcredit.models.loan_book.loans import CodedLabels, Target, TypedName
from xlcredit.models.loan_book.position import Position

TypedRows = Sequence[Sequence[Any]]
Member = TypeVar("Member", bound=Enum)
_FIELDS = {label_key(ON_THE_SHEET[name].title): name for name in ON_THE_SHEET}
_WHOLE_BOOK = ("book", "portfolio")
_OF_THE_POSITION = ("borrower", "group", "stage", "class")


class Entry:
    """A row of such a table, by the ids of its headers."""

    def __init__(self, place: str, cells: dict[str, Any]) -> None:
        self.place, self._cells = place, cells

    def text(self, name: str) -> str:
        cell = self._cells.get(name)
        return cell.strip() if isinstance(cell, str) else label_text(cell)

    def number(self, name: str) -> float | None:
        cell, text = self._cells.get(name), self.text(name)
        number = float(cell) if isinstance(cell, float) else read_number(text) if text else None
        if text and (number is None or not np.isfinite(number)):
            raise InputError(
                f"{self.place}: {shown(text)} under {words.say(f'column.{name}')} is not a number."
            )
        return number

    def choice(self, name: str, kind: type[Member]) -> Member:
        known = {words.worded(member): member for member in kind}
        for text, member in known.items():
            if label_key(text) == label_key(self.text(name)):
                return member
        raise InputError(f"{self.place}: {shown(self.text(name))} is none of {', '.join(known)}.")

    @property
    def target(self) -> Target:
        if not self.text("applies_to"):
            raise InputError(f"{self.place}: say what it applies to, such as Book, Borrower or Sector.")
        return Target(
            label_of(self.text("applies_to")), label_of(self.text("name")) if self.text("name") else None
        )


def entries(title: str, rows: TypedRows, names: Sequence[str], needed: Sequence[str]) -> Iterator[Entry]:
    """Those below the headers, which may stand under a title and in any order."""
    headers = {label_key(words.say(f"column.{name}")): name for name in names}
    found = [[headers.get(label_text(cell)) for cell in row] for row in rows]
    top = next((number for number, row in enumerate(found) if {*needed} <= {*row}), None)
    if top is None and any(cell is not None for row in rows for cell in row):
        raise InputError(f"{title}: it needs the headers {', '.join(header_row(names))}.")
    for number, row in enumerate(rows, 1):
        cells = {name: cell for name, cell in zip(found[top or 0], row, strict=False) if name}
        if number > (top or 0) + 1 and any(label_text(cell).strip() for cell in cells.values()):
            yield Entry(f"{title}, row {number}", cells)


def header_row(names: Sequence[str]) -> list[Any]:
    return [words.say(f"column.{name}") for name in names]


def is_the_book(target: Target) -> bool:
    return target.column.key in _WHOLE_BOOK


def needs_no_column(column: TypedName) -> bool:
    return column.key in _WHOLE_BOOK or _FIELDS.get(column.key) in _OF_THE_POSITION


def labels_for(position: Position, target: Target) -> CodedLabels:
    """Every loan has one."""
    name, loans = _FIELDS.get(target.column.key), position.loans
    if is_the_book(target):
        return CodedLabels(np.zeros(len(loans), np.intp), np.array([target.column.text], dtype=object))
    if name in ("borrower", "group"):
        return position.borrower if name == "borrower" else position.group
    if name == "class":
        return CodedLabels(position.asset_class, np.array(basel.CLASSES, dtype=object))
    if name == "stage" and position.has_stages:
        return CodedLabels(position.staged.stage.astype(np.intp) - 1, np.array(["1", "2", "3"], dtype=object))
    for own in (name or "", by_key(target.column.text)):
        if own in loans.labels and loans.has(own):
            return loans.labels[own].filled()
    known = [ON_THE_SHEET[own].title if own in ON_THE_SHEET else own.removeprefix(BY) for own in loans.labels]
    known = list(dict.fromkeys(["Book", "Borrower", "Group", *known]))
    raise InputError(f"the loans have no column {shown(target.column.text)}. They have: {', '.join(known)}.")


def loans_named(position: Position, target: Target) -> np.ndarray:
    """A borrower goes by its name or its number, and a group by any of its labels or members."""
    labels, name = labels_for(position, target), _FIELDS.get(target.column.key)
    if target.name is None or is_the_book(target):
        return np.full(len(labels.codes), True)
    keys = labels.keys or label_keys(labels.names.tolist())
    rows = CodedLabels(labels.codes, labels.names, keys).bears(target.name)
    others = {"borrower": ("borrower_id", "borrower"), "group": ("group", "borrower_id", "borrower")}
    for other in others.get(name or "", ()):
        rows = rows if rows.any() else position.loans.label(other).bears(target.name)
    if not rows.any():
        known = dict(zip(keys, labels.names.tolist(), strict=True))
        close = known[nearest(target.name.key, known)]
        raise InputError(
            f"no loan has the {target.column.key} {shown(target.name.text)}. The nearest is {shown(close)}."
        )
    return np.isin(labels.codes, labels.codes[rows])
