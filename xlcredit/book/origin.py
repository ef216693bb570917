"""Where a book's loans came from. A report keeps this, so that it can be made again without the file."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from xlcredit.book.account import ColumnAccount
from xlcredit.book.choices import Choices
from xlcredit.book.draft import FileColumn
from xlcredit.book.findings import Adjustment, Finding
from xlcredit.cells.text import label_keys
from xlcredit.functions.loan_book.blocks import Columns

Marks = Mapping[str, float | str]
"""A short sign of each column, which changes when a cell does."""
_SAME_MARK = 1e-13  # relative: a program that saves a workbook may change a number's last digit


class Suspects(NamedTuple):
    """The rows that a column marks as perhaps in default."""

    column: FileColumn
    what: str
    rows: Sequence[int]


@dataclass(frozen=True)
class Origin:
    name: str  # of the loan file
    marks: Marks  # of the loans as they were read
    steps: Sequence[Adjustment]  # from the rows and the amount in the file to the book
    choices: Choices = field(default_factory=Choices)
    findings: Sequence[Finding] = ()
    accounts: Sequence[ColumnAccount] = ()
    taken: Sequence[str] = ()  # in words: what served for each field
    columns: Mapping[str, FileColumn] = field(default_factory=dict)  # by field
    suspects: Sequence[Suspects] = ()
    implied: Mapping[str, Any] = field(default_factory=dict)  # the settings that followed from the file


def marks_of(columns: Columns) -> Marks:
    """An empty column has none."""
    marks: dict[str, float | str] = {}
    for name, cells in columns.items():
        if cells.dtype != object and not np.isnan(cells).all():
            marks[name] = float(np.nan_to_num(cells, nan=-1.0) @ np.linspace(1, 2, len(cells)))
        elif cells.dtype == object and cells.any():
            keys = "\0".join(label_keys([cell or "" for cell in cells.tolist()]))
            marks[name] = hashlib.sha256(keys.encode(errors="replace")).hexdigest()[:16]
    return marks


def are_the_same(first: Marks, second: Marks) -> bool:
    def agree(one: Any, other: Any) -> bool:
        are_sums = isinstance(one, float) and isinstance(other, float)
        return math.isclose(one, other, rel_tol=_SAME_MARK) if are_sums else one == other

    return first.keys() == second.keys() and all(agree(first[name], second[name]) for name in first)
