"""What tells a total from a row that equals the sum of its neighbours by chance."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import is_total_label, label_key
from xlcredit.tables.table import Column, is_empty, numbers_in

Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]

SURE = 3  # signs that make a total by themselves
LIKELY = 2  # signs that make one where all rows fall into groups
_SAMPLE = 2_000
_TELLING_DIGITS = 5  # a sum that agrees in so many is hardly chance
_WIDEST_ROUNDING = 1e-3  # of a printed total
_WORDS = ("total", "sum", "gesamt", "totaal", "計")
_TOTAL_WORD = re.compile(
    r"\b(?:(?:sub|sous)-?)?(?:total[es]?|totaal|sum|(?:zwischen|gesamt)?summe|gesamt)\b|[合小総]計"
)


def _digits(value: float) -> tuple[int, float]:
    """How many significant digits a value shows, and the unit of its last place, at most 1."""
    mantissa, _, exponent = f"{abs(value):.11e}".partition("e")
    count = len(mantissa.replace(".", "").rstrip("0"))
    return count, min(10.0 ** (int(exponent) - count + 1), 1.0)


def rounding(total: float, parts: int) -> float:
    """How far a printed total may lie from the sum of its printed parts."""
    return min(_WIDEST_ROUNDING * abs(total), _digits(total)[1] * (1 + np.sqrt(parts))) + 1e-9 * abs(total)


@dataclass(frozen=True, eq=False)
class Signs:
    columns: Sequence[Column]
    indents: Sequence[Rows]

    @cached_property
    def numeric(self) -> dict[int, Numbers]:
        """The columns that hold mostly numbers."""
        samples = {i: column[:_SAMPLE] for i, column in enumerate(self.columns)}
        return {
            i: numbers_in(self.columns[i])
            for i, sample in samples.items()
            if 2 * np.isfinite(numbers_in(sample)).sum() > (~is_empty(sample)).sum()
        }

    @cached_property
    def empty(self) -> list[Mask]:
        return [is_empty(column) for column in self.columns]

    @cached_property
    def naming(self) -> list[int]:
        """The text columns that tell rows apart: mostly filled, and mostly distinct."""
        found = []
        for i, column in enumerate(self.columns):
            filled = column[:_SAMPLE][~self.empty[i][:_SAMPLE]].tolist()
            if i not in self.numeric and 2 * len(set(filled)) > len(filled) >= 0.4 * len(column[:_SAMPLE]):
                found.append(i)
        return found

    @cached_property
    def labels(self) -> dict[int, str]:
        """The rows with a word such as Total, and their label."""
        found = {}
        for column in self.columns:
            if column.dtype == object:
                cells = column.tolist()
                everything = " ".join([cell for cell in cells if type(cell) is str]).casefold()
                if any(word in everything for word in _WORDS):
                    texts = {cell for cell in set(cells) if type(cell) is str and _says_total(cell)}
                    found.update({row: cell for row, cell in enumerate(cells) if cell in texts})
        return found

    @cached_property
    def marked(self) -> Mask:
        """The rows that stand out, and so may be the total of any run of rows."""
        marked = np.zeros(len(self.columns[0]), dtype=bool)
        marked[list(self.labels)] = True
        for i in self.naming:
            marked |= self.empty[i]
        for indent in self.indents:
            marked[1:] |= indent[1:] < indent[:-1]
            marked[:-1] |= indent[:-1] < indent[1:]
        return marked

    def count(self, row: int, parts: Rows, summed: int, whole_group: bool) -> int:
        """The signs that `row` is the total of `parts`, less one if it has a figure or words of its own.

        Its value in the column `summed` is their sum. `whole_group` says that they reach the next total.
        """
        figures = [self._figure(row, parts, summed, i) for i in self.numeric if i != summed]
        own_figures = "own" in figures
        labelled = row in self.labels
        if len(parts) == 1 and own_figures:
            return -1
        outdented = any((indent[parts] > indent[row]).all() for indent in self.indents)
        if outdented or self._names_the_group(row, parts) or (labelled and (whole_group or not own_figures)):
            return SURE if whole_group or not own_figures else LIKELY
        nameless = any(self.empty[i][row] and not self.empty[i][parts].any() for i in self.naming)
        gap = any(
            empty[row] and not empty[parts].any()
            for i, empty in enumerate(self.empty)
            if i not in self.naming
        )
        several = len(parts) > 1
        telling = several and _digits(self.numeric[summed][row])[0] >= _TELLING_DIGITS
        own = own_figures or self._has_own_words(row, parts)
        return whole_group + nameless + gap + telling + (several and "follows" in figures) - own

    def _figure(self, row: int, parts: Rows, summed: int, other: int) -> str:
        """Whether another figure of the row follows from its parts, merely fits them, or is its own."""
        value, values = self.numeric[other][row], self.numeric[other][parts]
        if np.isnan(value) or np.isnan(values).all() or (values == value).all():
            return "fits"
        digits, unit = _digits(value)
        if abs(value - np.nansum(values)) <= rounding(value, len(parts)):
            if digits >= _TELLING_DIGITS:
                return "follows"
            return "fits" if abs(value) > 1 or row in self.labels else "own"
        weights = self.numeric[summed][parts]
        for mean in (np.nansum(weights * values) / weights.sum(), np.nanmean(values)):
            if digits > 1 and abs(value - mean) <= 0.51 * unit + 1e-9 * abs(value):
                return "follows"
            if abs(value - mean) <= _WIDEST_ROUNDING * abs(value):
                return "fits"
        return "own"

    def _text_columns(self) -> list[Column]:
        return [column for i, column in enumerate(self.columns) if i not in self.numeric]

    def _names_the_group(self, row: int, parts: Rows) -> bool:
        """It is called North, and its parts all say North in another column."""
        texts = self._text_columns()
        own = {column[row] for column in texts if column[row] not in column[parts]}
        return any(column[parts[0]] in own - {None} and len(set(column[parts])) == 1 for column in texts)

    def _has_own_words(self, row: int, parts: Rows) -> bool:
        """More than a label: a name and also a rating, say, which its parts do not all share."""
        texts = self._text_columns()
        return (
            sum(isinstance(column[row], str) and set(column[parts]) != {column[row]} for column in texts) > 1
        )


def _says_total(text: str) -> bool:
    return is_total_label(text) or _TOTAL_WORD.search(label_key(text)) is not None
