"""The third kind of evidence: how a column stands to the others."""

from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from xlcredit.functions.loan_book.blocks import labels_of
from xlcredit.models.loan_book.loans import NONE
from xlcredit.tables.dates import dates_in
from xlcredit.tables.table import ColumnCells, Table, numbers_in

_ROWS_COMPARED = 60
_MOST_COLUMNS = 24  # of one kind, in a search for a product or a quotient
_FEWEST_ROWS = 3  # two can agree by chance
_NEARLY_ALL = 0.9
_PRINTED = 0.01  # relative: a file's figures come from PDs and LGDs with more digits than it prints
_FAR_APART = np.log(30)  # of rates: loans of one book differ less than that from one currency to the next
_PERCENTAGES = (1.0, 1e2, 1e4)  # of none, one or both of PD and LGD


class Repeats(NamedTuple):
    """Of labels over the dates of a column."""

    carried_on: float  # the share of each date's labels that the date before had too
    once_a_date: bool

    @property
    def are_snapshots(self) -> bool:
        return self.carried_on >= 0.5


def codes_of(column: ColumnCells) -> np.ndarray:
    return labels_of(np.where(column == column, column, None).tolist()).codes  # type: ignore[call-overload]


def repeats(dates: ColumnCells, labels: ColumnCells) -> Repeats:
    days, label = dates_in(dates)[0], codes_of(labels)
    known = ~np.isnan(days) & (label != NONE)
    date = np.unique(days[known], return_inverse=True)[1]
    count = date.max(initial=0) + 2
    pairs = np.unique(label[known] * count + date)
    sizes = np.bincount(pairs % count)
    could_carry_on = np.minimum(sizes[1:], sizes[:-1]).sum()
    if not could_carry_on or np.median(sizes) < 2:
        return Repeats(0.0, False)
    return Repeats(np.sum(np.diff(pairs) == 1) / could_carry_on, len(pairs) >= _NEARLY_ALL * known.sum())


def lies_in_one(parts: ColumnCells, wholes: ColumnCells) -> bool:
    """Whether nearly every borrower has one group."""
    part, whole = codes_of(parts), codes_of(wholes)
    known = (part != NONE) & (whole != NONE)
    pairs = np.unique(np.column_stack([part, whole])[known], axis=0)
    return len(np.unique(pairs[:, 0])) >= _NEARLY_ALL * len(pairs)


def _rows(table: Table, columns: Sequence[int]) -> dict[int, np.ndarray]:
    step = max(len(table.lines) // _ROWS_COMPARED, 1)
    return {index: numbers_in(table.columns[index])[::step] for index in columns[:_MOST_COLUMNS]}


def _agree(stated: np.ndarray, worked_out: np.ndarray) -> np.ndarray:
    """Along the last axis, to within the digits that are printed, on enough rows that tell."""
    last_digit = next(
        (10.0**-n for n in range(7) if not np.nansum(np.abs(np.round(stated, n) - stated))), 0.0
    )
    telling = stated > 10 * last_digit
    if telling.sum() < _FEWEST_ROWS or len(np.unique(stated[telling])) < 2:
        return np.zeros(worked_out.shape[:-1], dtype=bool)
    is_close = np.abs(worked_out - stated) <= _PRINTED * stated + last_digit / 2
    return is_close[..., telling].mean(axis=-1) >= _NEARLY_ALL


class Loss(NamedTuple):
    """Columns of which the first is the product of the others."""

    own_el: int
    ead: int
    pd: int
    lgd: int


def expected_losses(
    table: Table, losses: Sequence[int], amounts: Sequence[int], shares: Sequence[int]
) -> list[Loss]:
    """Every way to get a column of losses as EAD times PD times LGD. The smaller share is the PD."""
    amount, share, found = _rows(table, amounts), _rows(table, shares), []
    pairs = list(combinations(share, 2))
    if not (amount and pairs):
        return []
    rates = np.array([share[first] * share[second] for first, second in pairs])
    for (loss, stated), ead, scale in product(_rows(table, losses).items(), amount, _PERCENTAGES):
        for pair in np.flatnonzero(_agree(stated, amount[ead] * rates / scale)):
            if len({loss, ead, *pairs[pair]}) == 4 and np.nanmax(amount[ead]) > np.nanmax(
                [share[i] for i in pairs[pair]]
            ):
                found.append(Loss(loss, ead, *sorted(pairs[pair], key=lambda index: _as_share(share[index]))))
    return found


def _as_share(values: np.ndarray) -> float:
    return float(np.nanmedian(values) / (100 if np.nanmax(values) > 1 else 1))


class Conversion(NamedTuple):
    original: int
    rate: int
    converted: int


def conversion_of(
    table: Table, index: int, rates: Sequence[int], amounts: Sequence[int]
) -> Conversion | None:
    """Of two amounts that differ by a rate, one of which is `index`, the converted one.

    A rate may be quoted either way round. Amounts in one currency differ less from one rate to the next.
    """
    amount, stated = (
        _rows(table, [other for other in amounts if other != index]),
        _rows(table, [index])[index],
    )
    for (place, rate), other in product(_rows(table, rates).items(), amount):
        if other == place or len(np.unique(rate[rate > 0])) < 2:
            continue
        with np.errstate(all="ignore"):
            is_product = bool(_agree(amount[other], stated * rate))
            if not (is_product or _agree(amount[other], stated / rate)):
                continue
            multiplied, plain = (other, index) if is_product else (index, other)
            sizes = (
                np.log(amount[other] if is_product else stated),
                np.log(stated if is_product else amount[other]),
            )
            known = np.isfinite(sizes[0] + sizes[1])
            slope = np.polyfit(np.log(rate[known]), sizes[0][known], 1)[0]
            is_far_apart = np.ptp(np.log(rate[known])) > _FAR_APART
        is_divided = is_far_apart and slope > 0.5 and np.median(rate[known & (rate != 1)]) > 1
        return Conversion(multiplied, place, plain) if is_divided else Conversion(plain, place, multiplied)
    return None


def quotient_of(table: Table, index: int, amounts: Sequence[int]) -> tuple[int, int] | None:
    """Two amounts of which a share is the one over the other."""
    stated, amount = _rows(table, [index])[index], _rows(table, [own for own in amounts if own != index])
    for above, below, scale in product(amount, amount, _PERCENTAGES[:2]):
        with np.errstate(all="ignore"):
            if above != below and _agree(stated, scale * amount[above] / amount[below]):
                return above, below
    return None
