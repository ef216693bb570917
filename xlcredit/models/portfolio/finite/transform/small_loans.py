"""The part of the transform that comes from small loans, as a power series."""

from collections.abc import Iterator
from math import factorial

import numpy as np
from scipy.special import stirling2

from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour, PowerSeries, log_series

_DEGREES = np.arange(1, accuracy.SERIES_ORDER + 1)
# Row m holds the m-th cumulant of a default indicator, over m!, as a polynomial in p from p**1 up.
_INDICATOR = np.array(
    [
        [(-1) ** (j + 1) * factorial(j - 1) * stirling2(m, j, exact=True) / factorial(m) for j in _DEGREES]
        for m in range(accuracy.SERIES_ORDER + 1)
    ]
)


class SmallLoans:
    """log(1 - p + p * exp(w)) is the sum over m of the indicator's m-th cumulant times w**m / m!.

    Here w is the log transform of the loss given default, itself a series in s and the factor.
    """

    def __init__(self, borrowers: Borrowers, rows: Indices, line: Contour) -> None:
        self.rows, self._borrowers = rows, borrowers
        self._scale = abs(line.s[-1])
        self._powers = (line.s / self._scale) ** np.arange(accuracy.SERIES_ORDER + 1)[:, None]
        sums = {term: borrowers.by_grade(values, rows) for term, values in self._terms()}
        self._m, self._n, self._b = np.array(list(sums)).T
        self._sums = np.array(list(sums.values())).T

    def _terms(self) -> Iterator[tuple[tuple[int, int, int], Array]]:
        """(m, n, b), and each row's coefficient of s**n * (-x)**b in w**m."""
        series = log_series(self._borrowers, self.rows, self._scale, accuracy.SERIES_ORDER)
        power = series
        for m in range(1, accuracy.SERIES_ORDER + 1):
            yield from (((m, n, b), values) for (n, b), values in power.items())
            power = product_of(power, series)

    def exponent(self, x: Array, pds: Array) -> Complex:
        """`pds` has a row for each grade and a column for each state."""
        p = pds.T
        totals, power = np.zeros((len(x), len(self._m))), np.ones_like(p)
        for weights in _INDICATOR[self._m].T:
            power *= p
            totals += power @ self._sums * weights
        totals *= (-x[:, None]) ** self._b
        return totals @ (self._n[:, None] == _DEGREES) @ self._powers[1:]

    def parts(self, x: Array, pds: Array, weights: Complex) -> Array:
        p = pds.T
        derivatives = (weights @ self._powers[:-1].T).real * _DEGREES / self._scale
        by_state = derivatives[:, :, self._n - 1] * (-x[:, None]) ** self._b
        by_grade, power = np.zeros((len(weights), len(self._m), p.shape[1])), np.ones_like(p)
        for coefficients in _INDICATOR[self._m].T:
            power *= p
            by_grade += (by_state * coefficients).swapaxes(1, 2) @ power
        grade = self._borrowers.grade[self.rows]
        parts = np.zeros((len(weights), len(self.rows)))
        for term, (_, values) in enumerate(self._terms()):
            parts += by_grade[:, term].take(grade, axis=1) * values
        return parts * self._borrowers.count[self.rows]


def product_of(first: PowerSeries, second: PowerSeries, order: int = accuracy.SERIES_ORDER) -> PowerSeries:
    product: PowerSeries = {}
    for (n, b), values in first.items():
        for (other_n, other_b), others in second.items():
            if n + other_n <= order:
                key = n + other_n, b + other_b
                product[key] = product[key] + values * others if key in product else values * others
    return product
