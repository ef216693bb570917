"""The smoothed loss distribution, by inverting its transform along a damped line (Abate and Whitt)."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.special import ndtr

from xlcredit.models.arrays import ratio
from xlcredit.models.cache import latest
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices, log_survival
from xlcredit.models.portfolio.finite.factors.states import TOO_HARD, afford
from xlcredit.models.portfolio.finite.refining import Resolution
from xlcredit.models.portfolio.finite.transform import kernels
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour
from xlcredit.models.portfolio.finite.transform.product import Transform
from xlcredit.models.portfolio.finite.transform.small_borrowers import SmallBorrowers, are_small
from xlcredit.models.portfolio.ladders import Ladders

_MOST_MAGNIFIED = 1e5  # errors, by undoing the damping
_LONGEST_PERIOD = 8.0  # over the range of losses
_LEAST_NOISE, _MOST_NOISE = 1e-10, 1e-5
_TIER_RATIO = 8.0
_WIDE_SD = 0.25  # of the top level: such a borrower is not of the first tier
_MOST_FREQUENCIES = 500_000
_MOST_KEPT_VALUES = 8_000_000  # 128 MB
_TINY = 1e-30  # the transform at this frequency is the probability + i * _TINY * the mean


class Curves(NamedTuple):
    """By kernel, row of the states' average, and level: P(loss > level) and E[(loss - level)+].

    Both leave out the outcome in which nobody defaults, which no kernel should smooth.
    """

    above: Array
    excess: Array


class _Part(NamedTuple):
    """The outcomes in which nobody of a tier above `last_tier` defaults, added or taken off."""

    sign: int
    last_tier: int
    line: Contour
    bandwidth: float


class Inverter:
    """Its cost is known before it starts: states times frequencies, about 1.1 per bandwidth in the range.

    A rare, huge loss with normal LGD can be a huge gain, which would stretch the period. Outcomes in which
    such a borrower defaults are smooth on its own scale, so they are inverted apart, tier by tier.
    """

    def __init__(self, borrowers: Borrowers, resolution: Resolution) -> None:
        self._borrowers, self._states, self._bandwidth = borrowers, resolution.states, resolution.bandwidth
        self._top = max(resolution.top, 0) + accuracy.MARGIN * self._bandwidth
        chance = min(self._states.span.confidence, 1 - self._states.span.confidence)
        neglected = self._states.span.neglected_share
        wrapped = np.clip(
            accuracy.NOISE_OVER_NEGLECTED * neglected, _LEAST_NOISE, max(_MOST_NOISE, neglected)
        )
        self._decay = -np.log(wrapped)  # damping times period
        bearable = np.clip(wrapped * chance / accuracy.HALF_A_DIGIT, 2.0, _MOST_MAGNIFIED)
        self._stretch = np.clip(self._decay / np.log(bearable), 1.0, _LONGEST_PERIOD)
        magnified = np.exp(self._decay / self._stretch)
        self.noise = accuracy.HALF_A_DIGIT * magnified + wrapped * chance
        self._highest_frequency = np.sqrt(
            2 * np.log(accuracy.CUT_OFF * magnified / self.noise)
        )  # per bandwidth

        sd = borrowers.ladders.up_to(borrowers.sd, np.maximum)
        wide = np.ones(len(borrowers)) if borrowers.never_gains else sd / (_WIDE_SD * self._top)
        self._tier = np.ceil(np.log(np.maximum(wide, 1)) / np.log(_TIER_RATIO)).astype(int)
        self._parts = [_Part(1, 0, self._line(0, self._bandwidth), self._bandwidth)]
        for tier in (np.flatnonzero(np.bincount(self._tier)[1:]) + 1).tolist():
            line = self._line(tier, sd[self._tier == tier].min())
            self._parts += [_Part(1, tier, line, 0.0), _Part(-1, tier - 1, line, 0.0)]

    def _line(self, tier: int, smoothness: float) -> Contour:
        gain = _deepest_gain(self._borrowers, np.flatnonzero(self._tier <= tier))
        period = self._stretch * (self._top + gain) + accuracy.MARGIN * self._bandwidth
        step = self._borrowers.common_step(smoothness)
        steps = fft.next_fast_len(int(period / step) + 1, real=True) if step else 0
        period = steps * step or period
        length = self._highest_frequency / smoothness * period / (2 * np.pi) + 2
        if not length < _MOST_FREQUENCIES:
            raise ModelError(TOO_HARD)
        block = int(np.sqrt(length))
        return Contour(self._decay / period, period, -(-int(length) // block) * block, steps)

    def _sectors(self, part: _Part, passes: int) -> list["_Sector"]:
        sectors = _sectors_on(part.line.distinct, self._borrowers, (self._tier <= part.last_tier).tobytes())
        work = sum(sector.work for sector in sectors)
        afford(passes * self._states.work(work, part.line.distinct.length))
        return sectors

    def smoothed(self) -> "Smoothed":
        sums = []
        for part in self._parts:
            sectors = self._sectors(part, passes=1)
            width = max(sector.transform.width for sector in sectors)
            sums.append(_Sums(part, self._states.average([sector.table for sector in sectors], width)))
        return Smoothed(sums)

    def losses_above(self, levels: Array, mixes: Array) -> Array:
        """Each group's E[own loss; loss > level], and last P(loss > level).

        There is a row for each of `mixes`, which weighs every level under every kernel.
        """
        sums = np.zeros((len(mixes), len(self._borrowers) + 1))
        for part in self._parts:
            sectors, s = self._sectors(part, passes=3), part.line.s
            by_level = np.exp(-np.outer(levels, s))[:, None] * -_weights(part) / s
            below = part.line.folded(np.tensordot(mixes, by_level))
            # Rows are summed once per run of states, so the runs are long.
            width = max(below.shape[1], max(sector.transform.width for sector in sectors) / 8)
            for sector, x, terms in self._states.terms([sector.table for sector in sectors], width):
                whole, under = sectors[sector].losses(x, terms, below)
                above = part.sign * (np.outer(mixes.sum(axis=(1, 2)), whole) * (1 + part.line.wrap) - under)
                sums[:, self._borrowers.sectors[sector][0]] += above[:, :-1]
                sums[:, -1] += above[:, -1] / len(sectors)  # every sector finds it
        return sums


class Smoothed:
    """The transform, averaged over the states. Reading it at any level is cheap."""

    def __init__(self, sums: list["_Sums"]) -> None:
        self._sums = sums
        self.some_default: Array = np.sum([own.mass[:, 0] for own in sums], axis=0)

    def chance_above(self, level: float) -> float:
        """The estimate alone, with the normal kernel."""
        return sum(own.chance_above(level) for own in self._sums)

    def curves(self, levels: Array) -> Curves:
        return Curves(*np.sum([own.curves(levels) for own in self._sums], axis=0))


class _Sums:
    def __init__(self, part: _Part, averages: Complex) -> None:
        self._line, s = part.line, part.line.s
        averages = part.sign * averages
        no_default, whole = averages[:, -1:].real, averages[:, -2:-1]
        self.mass, self._mean = whole.real - no_default, whole.imag / _TINY
        self._below = part.line.unfolded(averages[:, :-2] - no_default) * (-_weights(part) / s)[:, None, :]
        self._block = next(n for n in range(int(np.sqrt(len(s))), 0, -1) if len(s) % n == 0)

    def chance_above(self, level: float) -> float:
        below = self._summed(self._below[kernels.NORMAL, 0], np.array([level]))
        return float((1 + self._line.wrap) * self.mass[0, 0] - below[0])

    def curves(self, levels: Array) -> Curves:
        below = self._summed(self._below, levels)
        shortfall = self._summed(-self._below / self._line.s, levels)
        # Take off what later periods add, counting their losses as all below the level.
        gap = self.mass * levels - self._mean
        shortfall -= self._line.wrap * (gap + self.mass * self._line.period * (1 + self._line.wrap))
        return Curves((1 + self._line.wrap) * self.mass - below, shortfall - gap)

    def _summed(self, terms: Complex, levels: Array) -> Array:
        # exp(-s * level) as a coarse wave times a fine one: a table of them all would fill the memory.
        s = self._line.s
        coarse = np.exp(np.outer(-s[:: self._block], levels))
        fine = np.exp(np.outer(s[0] - s[: self._block], levels))
        blocks = (terms.reshape(-1, self._block) @ fine).reshape(*terms.shape[:-1], *coarse.shape)
        return np.einsum("...bl,bl->...l", blocks, coarse).real


@latest(1)  # passes that differ only in their states, or in what they read, share the tables
def _sectors_on(line: Contour, borrowers: Borrowers, kept: bytes) -> list["_Sector"]:
    room = _MOST_KEPT_VALUES // len(borrowers.sectors)
    return [_Sector(own, np.frombuffer(kept, bool)[rows], line, room) for rows, own in borrowers.sectors]


class _Sector:
    """The rows that are not `kept` count only while they survive.

    Where they end a ladder, the rows before them get grades of their own, for their PDs given that survival.
    """

    def __init__(self, borrowers: Borrowers, kept: np.ndarray, line: Contour, room: int) -> None:
        self._is_small = are_small(borrowers, line) & borrowers.ladders.whole(kept, np.logical_and)
        small, large = np.flatnonzero(self._is_small), np.flatnonzero(~self._is_small)
        self._small = SmallBorrowers(borrowers.part(small), line) if len(small) else None
        borrowers, kept = borrowers.part(large), kept[large]
        rows, ladders, grade = np.flatnonzero(kept), borrowers.ladders, borrowers.grade.copy()
        kept_of_own = ladders.whole(kept.astype(np.intp))
        others = np.flatnonzero(~kept & (ladders.rung == kept_of_own))  # each borrower's first such row
        cut_short = np.flatnonzero(kept & (kept_of_own < ladders.height))
        given = grade[cut_short], grade[cut_short - ladders.rung[cut_short] + kept_of_own[cut_short]]
        if len(cut_short):
            grade[cut_short] = len(borrowers.level) + np.arange(len(cut_short))
            level, slope = (np.append(own, own[given[0]]) for own in (borrowers.level, borrowers.slope))
            borrowers = replace(borrowers, grade=grade, level=level, slope=slope)
        self._borrowers, self._kept, self._length, self._room = borrowers, kept, line.length, room
        self._pds = partial(_pds_given_survival, borrowers, *given)
        self.transform = Transform(borrowers, rows, line)
        self.work = self.transform.work + (self._small.work if self._small else 0.0)
        self._kept_tables: dict[bytes, Complex] = {}
        of_others, of_kept = (borrowers.by_grade(1.0, own) for own in (others, rows[ladders.rung[rows] == 0]))
        self._counts = np.column_stack([of_others, of_others + of_kept])
        self._size = borrowers.by_grade(borrowers.size[rows], rows)
        self._loading = borrowers.by_grade(borrowers.loading[rows], rows)

    def table(self, x: Array) -> Complex:
        """For each state: the transform on the line, then near 0, then the probability of no default."""
        if x.tobytes() in self._kept_tables:
            return self._kept_tables[x.tobytes()]
        p = self._pds(x)
        survive, no_default = np.exp(log_survival(p) @ self._counts).T
        mean = p @ self._size - x * (p @ self._loading)
        if self._small:
            exponent, mean_of_small, log_of_none = self._small.in_states(x)
            mean, no_default = mean + mean_of_small, no_default * np.exp(log_of_none)
        else:
            exponent = np.zeros((len(x), self._length), dtype=complex)
        near_zero = survive * (1 + 1j * _TINY * mean)
        table = np.column_stack([self.transform(x, p, exponent) * survive[:, None], near_zero, no_default])
        if table.size * (len(self._kept_tables) + 1) < self._room:
            self._kept_tables[x.tobytes()] = table
        return table

    def losses(self, x: Array, weighted: np.ndarray, below: Complex) -> tuple[Array, Array]:
        """Each group's expected loss, and last the probability: over all outcomes, and over those `below`."""
        p, is_small = self._pds(x), self._is_small
        by_state, mass, no_default = weighted[:, :-2], weighted[:, -2].real, weighted[:, -1].real.sum()
        means, parts = np.zeros(len(is_small)), np.zeros((len(below), len(is_small)))
        means[~is_small] = self._borrowers.mean_losses(x, p, mass) * self._kept
        parts[:, ~is_small] = self.transform.parts(x, p, by_state, below)
        if self._small:
            means[is_small], parts[:, is_small] = self._small.losses(x, mass, by_state, below)
        chance_below = (below @ (by_state.sum(axis=0) - no_default)).real
        return np.append(means, mass.sum() - no_default), np.column_stack([parts, chance_below])


def _pds_given_survival(borrowers: Borrowers, own: Indices, surviving: Indices, x: Array) -> Array:
    """By state and grade.

    The last grades are `own` ones, given that those further down their ladders survive.
    """
    p = ndtr(borrowers.distances(x))
    if len(own):
        p[:, -len(own) :] = ratio(p[:, own] - p[:, surviving], 1 - p[:, surviving])
    return p


def _weights(part: _Part) -> Complex:
    """The kernels, times the weights of the sum that inverts a transform."""
    weights = kernels.transforms(part.line.s * part.bandwidth) * 2 / part.line.period
    weights[:, 0] /= 2
    return weights


def _deepest_gain(borrowers: Borrowers, rows: Indices) -> float:
    """How far below 0 the loss can go, since a normal LGD may be negative."""
    if borrowers.never_gains or not len(rows):
        return 0.0
    x = np.linspace(-accuracy.FAR, accuracy.FAR, 33)
    p = ndtr(borrowers.distances(x))
    size, loading, sd = borrowers.size[rows], borrowers.loading[rows], borrowers.sd[rows]
    mean = p @ borrowers.by_grade(size, rows) - x * (p @ borrowers.by_grade(loading, rows))
    squares = p @ borrowers.by_grade(sd**2, rows)
    squares += np.maximum(x, 0) ** 2 * (p @ borrowers.by_grade(loading**2, rows))
    ladders = Ladders(borrowers.rung[rows])
    tied = ladders.up_to(np.maximum(accuracy.FAR * loading - size, 0))
    single = np.max(accuracy.FAR * np.sqrt(ladders.up_to(sd**2)) + tied)
    return float(single + max(np.max(accuracy.FAR * np.sqrt(squares) - mean), 0))
