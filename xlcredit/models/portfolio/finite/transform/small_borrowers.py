"""The part of the transform that comes from borrowers too small to be seen at its frequencies.

Their cumulants are smooth in the factor. So where its states lie close together, they are found at fewer
nodes and interpolated. The mean loss is interpolated in the same way, or the tail would not add up.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csc_array
from scipy.special import ndtr

from xlcredit.models.arrays import pieces, real_times
from xlcredit.models.interpolation import STENCIL, onto_grid
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, log_survival
from xlcredit.models.portfolio.finite.transform import small_ladders
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour
from xlcredit.models.portfolio.finite.transform.small_loans import SmallLoans

_GENTLEST = 0.25  # slope: a tied LGD depends on the factor even where no PD does
_LEAST_NODES_AT_ONCE = 100
_WORK_OF_INTERPOLATING = 3000  # per state: as much as a hundred grades take


def are_small(borrowers: Borrowers, line: Contour) -> np.ndarray:
    return borrowers.ladders.whole(borrowers.scale) * abs(line.s[-1]) <= accuracy.SMALL_LOAN


class SmallBorrowers:
    def __init__(self, borrowers: Borrowers, line: Contour) -> None:
        self._borrowers, self._length = borrowers, line.length
        is_single = borrowers.ladders.height == 1
        blocks = (
            [] if is_single.all() else small_ladders.in_blocks(borrowers, np.flatnonzero(~is_single), line)
        )
        singles = [SmallLoans(borrowers, np.flatnonzero(is_single), line)] if is_single.any() else []
        self._series: list[SmallLoans | small_ladders.SmallLadders] = [*singles, *blocks]
        self._counts = borrowers.by_grade(1.0, borrowers.ladders.first)
        self._size, self._loading = borrowers.by_grade(borrowers.size), borrowers.by_grade(borrowers.loading)
        self.work = 30.0 * len(borrowers.level) + sum(block.work for block in blocks)

    def _nodes(self, x: Array, distance: float) -> tuple[Array, csc_array | None]:
        """An even grid, with the weights by node and state that interpolate. Or the states, if less work."""
        spacing = distance / max(self._borrowers.slope.max(), _GENTLEST)
        places = (x - x.min()) / spacing - STENCIL[0]
        count = int(places.max()) + STENCIL[-1] + 1
        if (len(x) - count) * self.work <= len(x) * _WORK_OF_INTERPOLATING:
            return x, None
        return x.min() + spacing * (np.arange(count) + STENCIL[0]), onto_grid(places, count)

    def _runs(self, nodes: Array) -> Iterator[tuple[slice, Array]]:
        """Some of the nodes, with the PDs by grade and node."""
        for some in pieces(len(nodes), len(self._borrowers.level), at_least=_LEAST_NODES_AT_ONCE):
            yield some, ndtr(np.ascontiguousarray(self._borrowers.distances(nodes[some]).T))

    def in_states(self, x: Array) -> tuple[Complex, Array, Array]:
        """The logarithm of the transform, the mean loss, and the logarithm of the chance of no default."""
        nodes, weights = self._nodes(x, accuracy.NODE_DISTANCE)
        at_nodes = np.zeros((len(nodes), self._length + 2), dtype=complex)
        for some, by_grade in self._runs(nodes):
            for series in self._series:
                at_nodes[some, :-2] += series.exponent(nodes[some], by_grade)
            at_nodes[some, -2] = self._size @ by_grade - nodes[some] * (self._loading @ by_grade)
            at_nodes[some, -1] = self._counts @ log_survival(by_grade)
        in_states = at_nodes if weights is None else real_times(weights.T, at_nodes)
        return in_states[:, :-2], in_states[:, -2].real, in_states[:, -1].real

    def losses(self, x: Array, mass: Array, by_state: Complex, by_kernel: Complex) -> tuple[Array, Array]:
        """Each row's mean loss over states of this `mass`, and its part in the transform for each kernel."""
        nodes, weights = self._nodes(x, accuracy.NODE_DISTANCE_FOR_SHARES)
        if weights is not None:
            mass, by_state = weights @ mass, weights @ by_state
        means, parts = np.zeros(len(self._borrowers)), np.zeros((len(by_kernel), len(self._borrowers)))
        for some, by_grade in self._runs(nodes):
            means += self._borrowers.mean_losses(nodes[some], by_grade.T, mass[some])
            by_frequency = by_state[some] * by_kernel[:, None, :]
            for series in self._series:
                parts[:, series.rows] += series.parts(nodes[some], by_grade, by_frequency)
        return means, parts
