"""The part of the transform that comes from small borrowers with several PDs, as a power series.

A borrower's moments are linear in its PDs, but its cumulants are not. So they cannot be summed by grade, as
those of small loans are, and are found for each borrower. The smaller it is, the fewer it needs.
"""

from math import factorial

import numpy as np
from scipy.sparse import csr_array

from xlcredit.models.arrays import Indices
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour, PowerSeries, log_series
from xlcredit.models.portfolio.finite.transform.small_loans import product_of
from xlcredit.models.portfolio.ladders import Ladders

_BORROWERS_AT_ONCE = 500
_ORDERS = np.arange(2, accuracy.SERIES_ORDER + 1)
# The first term that is left out, over the variance's, is the same at each order's largest |s| * loss.
_LEFT_OUT = accuracy.SMALL_LOAN ** (accuracy.SERIES_ORDER - 1) / factorial(accuracy.SERIES_ORDER + 1)
_LARGEST = np.array([(_LEFT_OUT * factorial(order + 1)) ** (1 / (order - 1)) for order in _ORDERS[:-1]])


def in_blocks(borrowers: Borrowers, rows: Indices, line: Contour) -> list["SmallLadders"]:
    """Borrowers of about one size together."""
    ladders = Ladders(borrowers.rung[rows])
    reach = ladders.totals(borrowers.scale[rows]) * abs(line.s[-1])
    block = (np.argsort(np.argsort(reach)) // _BORROWERS_AT_ONCE)[ladders.owner]
    order = np.argsort(block, kind="stable")
    orders = _ORDERS[np.searchsorted(_LARGEST, reach)][ladders.owner]
    blocks = np.split(order, np.flatnonzero(np.diff(block[order])) + 1)
    return [SmallLadders(borrowers, rows[own], line, int(orders[own].max())) for own in blocks]


class SmallLadders:
    def __init__(self, borrowers: Borrowers, rows: Indices, line: Contour, order: int) -> None:
        self.rows, self._order = rows, order
        self._ladders = ladders = Ladders(borrowers.rung[rows])
        self._grade, self._count = borrowers.grade[rows], borrowers.count[rows]
        self._scale = abs(line.s[-1])
        self._powers = (line.s / self._scale) ** np.arange(order + 1)[:, None]
        self._own = log_series(borrowers, rows, self._scale, order)
        self._waves = _exp_less_one({term: ladders.up_to(own) for term, own in self._own.items()}, order)
        starts, shape = np.append(ladders.first, len(rows)), (len(ladders.first), len(borrowers.level))
        self._by_pd = {}  # what each row adds to its borrower's wave
        for term, wave in self._waves.items():
            added = wave.copy()
            added[ladders.later] -= wave[ladders.later - 1]
            self._by_pd[term] = csr_array((added, self._grade, starts), shape)
        self.work = len(rows) * order + len(ladders.first) * order**2 / 2

    def _moments(self, x: Array, by_grade: Array) -> list[Array]:
        """The coefficients of the borrowers' transforms from s**1 up, by borrower and state."""
        moments: list[Array] = [self._by_pd[n, 0] @ by_grade for n in range(1, self._order + 1)]
        for (n, b), weights in self._by_pd.items():
            if b:
                moments[n - 1] += weights @ by_grade * (-x) ** b
        return moments

    def exponent(self, x: Array, by_grade: Array) -> Complex:
        """`by_grade` holds the PDs, a column for each state."""
        moments = self._moments(x, by_grade)
        slopes: list[Array] = []  # the logarithm's derivative, from: transform' = slope * transform
        for n, moment in enumerate(moments, 1):
            slope = n * moment
            for earlier, other in zip(reversed(slopes), moments, strict=False):
                slope -= earlier * other
            slopes.append(slope)
        count = self._count[self._ladders.first]
        return np.array([count @ slope / n for n, slope in enumerate(slopes, 1)]).T @ self._powers[1:]

    def parts(self, x: Array, by_grade: Array, weights: Complex) -> Array:
        """A row's part is its own logarithm's derivative, times the levels that hold it, over the
        transform."""
        ladders, order, moments = self._ladders, self._order, self._moments(x, by_grade)
        # By power of s: the weighted sum over frequencies of that power over the borrower's transform.
        of_powers = (weights @ self._powers[:-1].T).real
        over = [np.zeros(0)] * order
        for n in reversed(range(order)):
            over[n] = np.repeat(of_powers[:, None, :, n], len(ladders.first), axis=1)
            for moment, higher in zip(moments, over[n + 1 :], strict=False):
                over[n] -= moment * higher
        at_level = ladders.at_level(by_grade[self._grade].T).T
        waves = {(0, 0): np.ones(len(self.rows)), **self._waves}
        summed: dict[tuple[int, int], Array] = {}
        parts = np.zeros((len(weights), len(self.rows)))
        for (n, b), own in self._own.items():
            of_levels = np.zeros_like(parts)
            for (wave_n, wave_b), wave in waves.items():
                if (term := (n - 1 + wave_n, b + wave_b))[0] < order:
                    if term not in summed:
                        by_state = at_level * (-x) ** term[1] if term[1] else at_level
                        summed[term] = np.einsum("krs,rs->kr", over[term[0]][:, ladders.owner], by_state)
                    of_levels += wave * summed[term]
            parts += n * own * ladders.from_here(of_levels)
        return parts * self._count / self._scale


def _exp_less_one(series: PowerSeries, order: int) -> PowerSeries:
    result, power = dict(series), series
    for m in range(2, order + 1):
        power = {term: values / m for term, values in product_of(power, series, order).items()}
        result |= {term: result.get(term, 0.0) + values for term, values in power.items()}
    return result
