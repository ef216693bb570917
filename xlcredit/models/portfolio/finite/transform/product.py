"""E[exp(s * loss) | factor] along a line, and each row's part in it.

Each borrower contributes a factor: the sum over its levels of loss of their probability times their wave,
E[exp(s * that loss)]. Those that are large enough to be seen at these frequencies take one of three routes.
With a constant LGD, many that have one PD take one FFT, and those with several are multiplied in blocks.
The plain product serves the rest.

A row's part, E[its loss * exp(s * loss)], is the whole transform times the derivative in s of the logarithm
of its own factor. `parts` sums that over states and frequencies, with given weights.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import cast

import numpy as np

from xlcredit.models.arrays import pieces, times_power
from xlcredit.models.cache import latest
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices
from xlcredit.models.portfolio.finite.transform import one_loan
from xlcredit.models.portfolio.finite.transform.many_ladders import ManyLadders, suit_a_block
from xlcredit.models.portfolio.finite.transform.many_loans import ManyLoans
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour
from xlcredit.models.portfolio.ladders import Ladders

_MOST_PASSES = 140
_MOST_PASSES_ON_A_LONG_LINE = 60  # the FFT's cost per row does not grow with the frequencies
_MOST_MULTIPLIED = 64  # equal borrowers; a higher power goes through logarithms
_LONG_LINE = 1000
_MOST_WAYS = 16  # for the borrowers that are joined into one factor
_MOST_KEPT_VALUES = 5_000_000
_VANISHED = 1e-150  # a factor this small has taken the transform with it


class Transform:
    def __init__(self, borrowers: Borrowers, rows: Indices, line: Contour) -> None:
        self._borrowers, self._line = borrowers, line
        single = Ladders(borrowers.rung[rows]).height == 1
        constant = single & (borrowers.sd[rows] == 0) & (borrowers.loading[rows] == 0)
        # The plain product's cost for each row, in passes over the frequencies.
        passes = 0.7 + 4 * (borrowers.count > 1) + 6 * (borrowers.loading > 0)
        most_passes = _MOST_PASSES_ON_A_LONG_LINE if line.length > _LONG_LINE else _MOST_PASSES
        many = constant & (passes[rows[constant]].sum() > most_passes)
        self._many = ManyLoans(borrowers, rows[many], line) if many.any() else None
        self._plain = rows[~many]
        self._is_in_a_block = suit_a_block(borrowers, line)
        in_blocks = rows[self._is_in_a_block[rows]]
        self._blocks = ManyLadders(borrowers, in_blocks, line) if len(in_blocks) else None
        self._kept: dict[tuple[bool, bytes], Complex] = {}
        # Multiplications per state of the factor, roughly.
        self.work = float((passes[self._plain].sum() + 12) * line.length + 30 * len(borrowers.level))
        self.work += 40 * line.length + 100 * many.sum() if many.any() else 0
        self.width = line.length + len(borrowers.level) / 4 + many.sum() / 2

    def __call__(self, x: Array, p: Array, exponent: Complex) -> Complex:
        """Times exp(`exponent`), which is used up. `p` holds the PDs by state and grade."""
        borrowers, plain = self._borrowers, self._plain[~self._is_in_a_block[self._plain]]
        if self._many:
            plain = np.concatenate([plain, self._many.add_exponent(exponent, p)])
        counts, is_tied = borrowers.count[plain], self._in_any_row(plain, borrowers.loading)
        multiplied = counts <= _MOST_MULTIPLIED
        for rows in self._by_borrower(plain[~multiplied]):
            surplus, count = self._factor_less_one(rows, x, p), borrowers.count[rows[0]]
            square = np.maximum(surplus.real * (2 + surplus.real) + surplus.imag**2, -1 + 1e-16)
            exponent.real += count / 2 * np.log1p(square)
            exponent.imag += count * np.arctan2(surplus.imag, 1 + surplus.real)
        # In place, since fresh arrays of this size cost more than the arithmetic on them.
        product = np.exp(exponent, out=exponent) if exponent.any() else np.add(exponent, 1, out=exponent)
        if self._blocks:
            product *= self._blocks(p)
        factor = np.empty_like(product)
        for count in np.unique(counts[multiplied]):
            for _, chances, waves in self._joined(plain[(counts == count) & ~is_tied], p):
                np.matmul(chances.T, waves.view(float), out=factor.view(float))
                times_power(product, factor, int(count))
        for rows in self._by_borrower(plain[multiplied & is_tied]):
            np.add(self._factor_less_one(rows, x, p), 1, out=factor)
            times_power(product, factor, int(borrowers.count[rows[0]]))
        return product

    def _in_any_row(self, rows: Indices, values: Array) -> np.ndarray:
        """Whether each row's borrower has such a value."""
        return Ladders(self._borrowers.rung[rows]).whole(values[rows]) != 0

    def _by_borrower(self, rows: Indices) -> list[Indices]:
        return np.split(rows, np.flatnonzero(self._borrowers.rung[rows] == 0))[1:] if len(rows) else []

    def _factor_less_one(self, rows: Indices, x: Array, p: Array) -> Complex:
        """Of one borrower, by Horner's rule from its last row."""
        surplus = None
        for row in rows[::-1]:
            wave_less_one = self._wave_less_one(row, x)
            own = p[:, self._borrowers.grade[row], None] * wave_less_one
            surplus = own if surplus is None else own + (wave_less_one + 1) * surplus
        return cast(Complex, surplus)

    def _waves(self, rows: Indices, times_loss: bool = False) -> Complex:
        key = times_loss, rows.tobytes()
        if key in self._kept:
            return self._kept[key]
        waves = one_loan.waves(self._borrowers, rows, self._line, times_loss)
        if sum(kept.size for kept in self._kept.values()) < _MOST_KEPT_VALUES:
            self._kept[key] = waves
        return waves

    def _wave_less_one(self, row: int, x: Array) -> Complex:
        borrowers, s = self._borrowers, self._line.s
        if borrowers.ceiling[row]:
            return self._waves(np.array([row])) - 1
        size = borrowers.size[row]
        if borrowers.loading[row]:  # only then does the wave differ from state to state
            size = size - borrowers.loading[row] * x[:, None]
        return np.expm1(s * (size + borrowers.sd[row] ** 2 / 2 * s))

    def _runs(self, rows: Indices) -> Iterator[Indices]:
        """Of whole borrowers, whose waves are few enough to hold at once."""
        first = np.append(np.flatnonzero(self._borrowers.rung[rows] == 0), len(rows))
        for some in pieces(len(first) - 1, self._line.length * len(rows) / len(first) / 2, at_least=4):
            yield rows[first[some.start] : first[min(some.stop, len(first) - 1)]]

    def _joined(self, rows: Indices, p: Array) -> Iterator[tuple[list[Indices], Array, Complex]]:
        """A few borrowers at a time, with the probability and the wave of each way for them to default.

        Their joint factor is then one matrix product. The first borrower's level changes fastest.
        """
        most = max(_MOST_WAYS, self._borrowers.rung[rows].max(initial=0) + 2)
        waves = np.empty((most, self._line.length), dtype=complex)
        waves[0] = 1
        for run in self._runs(rows):
            ladders, pds = Ladders(self._borrowers.rung[run]), p[:, self._borrowers.grade[run]]
            own_waves, at_level, survival = self._waves(run), ladders.at_level(pds).T, 1 - pds.T
            joined: list[Indices] = []
            chances = np.ones((1, len(p)))
            for first, end in pairwise([*ladders.first.tolist(), len(run)]):
                if joined and len(chances) * (end - first + 1) > _MOST_WAYS:
                    yield joined, chances, waves[: len(chances)]
                    joined, chances = [], np.ones((1, len(p)))
                ways, by_level = len(chances), [chances * survival[first]]
                for start, row in zip(range(0, most, ways), range(first, end), strict=False):
                    np.multiply(
                        waves[start : start + ways],
                        own_waves[row],
                        out=waves[start + ways : start + 2 * ways],
                    )
                    by_level.append(chances * at_level[row])
                chances = np.concatenate(by_level)
                joined.append(run[first:end])
            yield joined, chances, waves[: len(chances)]

    def parts(self, x: Array, p: Array, by_state: Complex, by_kernel: Complex) -> Array:
        """A row per kernel. `by_state` holds the transform already."""
        borrowers, plain = self._borrowers, self._plain
        parts = np.zeros((len(by_kernel), len(borrowers)))
        if self._many:
            parts[:, self._many.rows], left_over = self._many.parts(p, by_state * by_kernel[:, None, :])
            plain = np.concatenate([plain, left_over])
        is_random = self._in_any_row(plain, borrowers.loading + borrowers.sd)
        others = np.empty(by_state.shape, complex)  # the transform without a borrower's own factor
        real_part = by_kernel.conj().view(float).T
        for joined, chances, waves in self._joined(plain[~is_random], p):
            chances[0] += _VANISHED
            np.matmul(chances.T, waves.view(float), out=others.view(float))
            np.divide(by_state, others, out=others)
            summed = (chances @ others.view(float)).view(complex)
            by_way = np.multiply(summed, waves, out=summed).view(float) @ real_part
            rows, defaults = np.concatenate(joined), _in_default(tuple(map(len, joined)))
            parts[:, rows] = by_way.T @ defaults * borrowers.size[rows] * borrowers.count[rows]
        for run in self._runs(plain[is_random]):
            ladders, pds = Ladders(borrowers.rung[run]), p[:, borrowers.grade[run]]
            waves, weighted, at_level = self._waves(run), self._waves(run, True), ladders.at_level(pds).T
            for first, end in pairwise([*ladders.first.tolist(), len(run)]):
                own = [
                    self._in_each_state(run[row], x, waves[row], weighted[row]) for row in range(first, end)
                ]
                summed = _parts_of_one(own, at_level[first:end], 1 - pds[:, first], by_state, others)
                parts[:, run[first:end]] = borrowers.count[run[first]] * (by_kernel @ summed.T).real
        return parts

    def _in_each_state(self, row: int, x: Array, wave: Complex, weighted: Complex) -> tuple[Complex, Complex]:
        """A row's wave and that times its loss. They differ from state to state only where LGD is tied."""
        borrowers, s = self._borrowers, self._line.s
        if not borrowers.loading[row]:
            return wave, weighted
        size = borrowers.size[row] - borrowers.loading[row] * x[:, None]
        wave = np.exp(s * (size + borrowers.sd[row] ** 2 / 2 * s))
        return wave, wave * (size + borrowers.sd[row] ** 2 * s)


@latest(256)
def _in_default(heights: tuple[int, ...]) -> Array:
    """By way and row, for joined borrowers with so many rows each."""
    levels = np.indices([height + 1 for height in reversed(heights)]).reshape(len(heights), -1)[::-1]
    return np.column_stack(
        [own[:, None] > np.arange(height) for own, height in zip(levels, heights, strict=True)]
    ).astype(float)


def _parts_of_one(
    rows: list[tuple[Complex, Complex]], at_level: Array, survival: Array, by_state: Complex, others: Complex
) -> Complex:
    """By row of one borrower and frequency, summed over the states. `others` is room to work in."""
    # By Horner's rule: the levels that hold each row, without the waves up to it.
    onward = [at_level[-1][:, None]]
    for (wave, _), chance in zip(rows[:0:-1], at_level[-2::-1], strict=True):
        onward.append(chance[:, None] + wave * onward[-1])
    onward.reverse()
    np.multiply(rows[0][0], onward[0], out=others)
    others += survival[:, None] + _VANISHED
    np.divide(by_state, others, out=others)
    parts = []
    for number, ((wave, weighted), held) in enumerate(zip(rows, onward, strict=True), 1):
        parts.append(
            (others * held * weighted).sum(axis=0)
            if weighted.ndim > 1
            else (others * held).sum(axis=0) * weighted
        )
        if number < len(rows):
            others *= wave
    return np.array(parts)
