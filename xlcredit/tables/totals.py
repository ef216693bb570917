"""Totals among a table's rows, above or below their group and at any depth, by five rules.

1. A row that says Total, has no name, or is less indented than the next, is a total if it is the sum of
   its group.
2. Any other sum may be chance. It counts only if the row lacks the figures that the others have, or if the
   whole table falls into such groups. It is in doubt unless more speaks for it. A row that only equals one
   other row is no total if it has a number of its own, or if no row adds up several.
3. An amount with no name, among rows that all have one, is a total even if its group is not complete.
4. A row that says Total but is no sum is in doubt, unless it looks like any other row.
5. A row that says Total and has no amount is a total.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcredit.cells.grid import Numbers
from xlcredit.cells.text import is_total_label, label_key
from xlcredit.tables.table import ColumnCells, Mask, Table, Used, is_empty, numbers_in

RowNumbers = NDArray[np.intp]
Groups = dict[int, RowNumbers]
"""By the row of each total: the rows that it spans, lower totals among them."""

_WIDEST_ROUNDING = 1e-3  # of a printed total, which may be the sum of unrounded figures
_FLOATING_POINT = 1e-9
_TELLING_DIGITS = 5  # a sum that agrees in so many is hardly chance
_SAMPLE = 2_000  # rows that show whether a column holds names
_ANY_TOTAL_WORD = re.compile("tota|sum|gesamt|計")  # a quick first look at a whole column
_TOTAL_WORD = re.compile(
    r"\b(?:(?:sub|sous)-?)?(?:total[es]?|totaal|sum|(?:zwischen|gesamt)?summe|gesamt)\b|[合小総]計"
)


class Totals(NamedTuple):
    sure: list[int]
    unnamed: list[int]  # by rule 3
    doubtful: list[int]


@dataclass(frozen=True)
class _Marks:
    """What sets a row apart from the plain ones."""

    says_total: Mask
    only_says_total: Mask  # and nothing more: not "Total Energies"
    nameless: Mask
    outdented: Mask
    bare: Mask  # it has none of the figures
    numbered: Mask


def find_totals(table: Table, used: Used) -> Totals:
    marks = _marks(table, used)
    figures = [numbers_in(table.columns[i]) for i in used.figures]
    found = [_totals_of(numbers_in(table.columns[i]), figures, marks) for i in used.amounts]
    return max(found, key=lambda totals: tuple(map(len, totals)), default=Totals([], [], []))


def _totals_of(amounts: Numbers, figures: Sequence[Numbers], marks: _Marks) -> Totals:
    has_amount = np.nan_to_num(amounts) != 0
    marked = marks.says_total | marks.nameless | marks.outdented
    set_apart = marked | marks.bare
    groups = _groups(amounts, set_apart, marks.says_total)
    if not _cover(groups, has_amount):
        among_all = _groups(amounts, np.ones_like(marked), marks.says_total, set_apart)
        among_all = _without_equal_rows(among_all, set_apart, marks.numbered)
        if _cover(among_all, has_amount) and among_all.keys() >= groups.keys():
            groups = among_all

    # One group of two, such as 100, 200 and 300, is no pattern.
    is_pattern = _cover(groups, has_amount) and has_amount.sum() > 3
    plain = has_amount.copy()
    plain[list(groups)] = False
    sure, doubtful = [], []
    for row, span in groups.items():
        telling = len(span) > 1 and _digits(amounts[row])[0] >= _TELLING_DIGITS
        more = telling or any(_is_mean(values, amounts, row, span[plain[span]]) for values in figures)
        if marked[row] or np.count_nonzero([marks.bare[row], more, is_pattern]) >= 2:
            sure.append(row)
        elif marks.bare[row] or more or len(groups) > 1:
            doubtful.append(row)
    if sure and is_pattern:
        sure, doubtful = sure + doubtful, []

    rest = has_amount.copy()
    rest[sure + doubtful] = False
    unnamed = _unnamed_totals(amounts, rest, marks)
    rest[unnamed] = False
    is_largest = (amounts == amounts[rest].max(initial=0.0)) & (rest.sum() > 2)
    odd = (marks.says_total & marks.bare) | (marks.only_says_total & is_largest)
    doubtful += np.flatnonzero(rest & odd).tolist()
    sure += (np.flatnonzero((marks.only_says_total & ~has_amount)[1:]) + 1).tolist()
    return Totals(sorted(sure), unnamed, sorted(doubtful))


def _without_equal_rows(groups: Groups, set_apart: Mask, numbered: Mask) -> Groups:
    """Loans of one amount are common, so a plain row's likeness to one other shows little."""
    is_plain = np.ones(len(set_apart), dtype=bool)
    is_plain[list(groups)] = False
    of_several = {row for row, span in groups.items() if is_plain[span].sum() > 1}
    return {
        row: span
        for row, span in groups.items()
        if row in of_several or set_apart[row] or (of_several and not numbered[row])
    }


def _unnamed_totals(amounts: Numbers, rest: Mask, marks: _Marks) -> list[int]:
    """If one nameless row is too small to be a total, names are simply missing in this table."""
    rows = np.flatnonzero(rest)
    places = np.flatnonzero(marks.nameless[rows])
    above = np.append(np.inf, amounts[rows])[places]
    two_above = above + np.append([0.0, 0.0], amounts[rows])[places]
    least = np.where(marks.bare[rows[places]], above, two_above)
    follows_names = (np.diff(places, prepend=-1) > 1).all()
    return rows[places].tolist() if follows_names and (amounts[rows[places]] >= least).all() else []


def _groups(amounts: Numbers, candidates: Mask, any_run: Mask, may_be_single: Mask | None = None) -> Groups:
    """Totals stand either below or above their groups. A grand total may stand at the other end."""
    rows = np.flatnonzero(~np.isnan(amounts))
    single = candidates if may_be_single is None else may_be_single
    walks = (_walk(amounts, order, candidates, any_run, single) for order in (rows, rows[::-1]))
    return max(walks, key=len)


def _walk(amounts: Numbers, rows: RowNumbers, candidates: Mask, any_run: Mask, may_be_single: Mask) -> Groups:
    """One pass, which finds the totals that come after their groups."""
    if len(rows) < 2:
        return {}
    values = amounts[rows]
    before = np.append(0.0, np.cumsum(values))
    largest = values.max()
    # Where a group may begin, and the sum of the plain rows before that place.
    starts, sums = [0], [0.0]
    if candidates[rows[0]] and values[0] == largest:
        starts, sums = [0, 1], [0.0, values[0]]
    after_heading = np.flatnonzero(np.abs(np.diff(rows)) > 1)[::-1].tolist()
    groups: Groups = {}
    in_totals = 0.0
    last_marked = np.flatnonzero(may_be_single[rows]).max(initial=0)
    for place in np.flatnonzero(candidates[rows]).tolist():
        while after_heading and after_heading[-1] < place:
            starts.append(after_heading.pop() + 1)
            sums.append(before[starts[-1]] - in_totals)
        row, amount, so_far = int(rows[place]), values[place], before[place] - in_totals
        if so_far - sums[-1] > 2 * largest and not after_heading and place > last_marked:
            break  # no row can close this group any more
        nearest = bisect_left(sums, so_far - amount)
        for level in (len(starts) - 1, min(nearest, len(starts) - 1), max(nearest - 1, 0), 0):
            parts = place - starts[level]
            if parts and _is_sum(amount, so_far - sums[level], parts, any_run[row]):
                break
        else:
            level, parts = (
                len(starts) - 1,
                _last_run(values[starts[-1] : place], amount) if any_run[row] else 0,
            )
        if parts > 1 or (parts and (may_be_single[row] or _digits(amount)[0] >= _TELLING_DIGITS)):
            groups[row] = rows[place - parts : place]
            in_totals += amount
            starts[level + 1 :], sums[level + 1 :] = [place + 1], [so_far]
    others = before[-1] - in_totals - values[0]
    if groups and candidates[rows[0]] and _is_sum(values[0], others, len(rows), any_run[rows[0]]):
        groups[int(rows[0])] = rows[1:]
    return groups


def _last_run(values: Numbers, amount: float) -> int:
    """How many of the last values add up to the amount, or 0. No run is longer than the sample."""
    gaps = np.abs(np.cumsum(values[::-1][:_SAMPLE]) - amount)
    return int(gaps.argmin()) + 1 if len(gaps) and gaps.min() <= _WIDEST_ROUNDING * abs(amount) else 0


def _is_sum(amount: float, of_parts: float, parts: int, says_total: bool) -> bool:
    """To within the rounding of the parts' last digits."""
    gap = abs(amount - of_parts) - _FLOATING_POINT * abs(amount)
    if not amount or gap > _WIDEST_ROUNDING * abs(amount):
        return False
    return says_total or gap <= _digits(amount)[1] * (1 + parts**0.5)


def _is_mean(figure: Numbers, amounts: Numbers, row: int, parts: RowNumbers) -> bool:
    """Whether the row's figure is the mean of its group's, in more digits than chance would give."""
    if np.isnan(figure[row]) or np.isnan(figure[parts]).any() or len(set(figure[parts].tolist())) < 2:
        return False
    digits, unit = _digits(figure[row])
    means = figure[parts].mean(), figure[parts] @ amounts[parts] / amounts[row]
    return digits > 1 and any(abs(mean - figure[row]) <= unit / 2 + _FLOATING_POINT for mean in means)


def _digits(value: float) -> tuple[int, float]:
    """How many significant digits a value shows, and the unit of its last place, at most 1."""
    mantissa, _, exponent = f"{abs(value):.11e}".partition("e")
    count = len(mantissa.replace(".", "").rstrip("0"))
    return count, min(10.0 ** (int(exponent) - count + 1), 1.0)


def _cover(groups: Groups, has_amount: Mask) -> bool:
    covered = ~has_amount
    for row, span in groups.items():
        covered[span] = covered[row] = True
    return bool(groups) and bool(covered.all())


def text_columns(table: Table) -> list[int]:
    """The first counts even if only a total far down has text in it."""
    is_text = [column.dtype == object for column in (table.columns[0], *list(table.sample.columns)[1:])]
    return np.flatnonzero(is_text).tolist()


def _marks(table: Table, used: Used) -> _Marks:
    """Labels are read in the first column too, where reports put them."""
    nothing = np.zeros(len(table.lines), dtype=bool)
    texts = [i for i in text_columns(table) if i not in used.amounts]
    name = used.name
    if name is None:
        name = next((i for i in texts[:2] if _holds_names(table.columns[i])), None)
    says_total, only_says_total, outdented = nothing.copy(), nothing.copy(), nothing.copy()
    for index in {*texts[:1], *used.labels, *used.figures, *([] if name is None else [name])} - {
        *used.amounts
    }:
        if table.columns[index].dtype != object:
            continue
        labels = _total_labels(table.columns[index])
        says_total[list(labels)] = True
        only_says_total[[row for row, label in labels.items() if is_total_label(label)]] = True
        if (indent := table.values[index].indent) is not None:
            outdented[1:] |= indent[1:] < indent[:-1]
            outdented[:-1] |= indent[:-1] < indent[1:]
    nameless = nothing if name is None else is_empty(table.columns[name])
    bare = (
        np.logical_and.reduce([is_empty(table.columns[i]) for i in used.figures]) if used.figures else nothing
    )
    numbered = nothing if used.number is None else ~is_empty(table.columns[used.number])
    return _Marks(
        says_total, only_says_total, _if_exceptional(nameless), outdented, _if_exceptional(bare), numbered
    )


def _if_exceptional(mark: Mask) -> Mask:
    """A mark sets no row apart if most have it. Nested totals can be a little over half of all rows."""
    return mark & (mark.mean() <= 0.6)


def _holds_names(column: ColumnCells) -> bool:
    """Mostly filled, and mostly distinct."""
    filled = [cell for cell in column[:_SAMPLE].tolist() if cell is not None]
    return 2 * len(set(filled)) > len(filled) >= 0.4 * len(column[:_SAMPLE])


def _total_labels(column: ColumnCells) -> dict[int, str]:
    cells = column.tolist()
    texts = {cell for cell in set(cells) if type(cell) is str}
    if not _ANY_TOTAL_WORD.search(" ".join(texts).casefold()):
        return {}
    labels = {text for text in texts if is_total_label(text) or _TOTAL_WORD.search(label_key(text))}
    return {row: cell for row, cell in enumerate(cells) if cell in labels}
