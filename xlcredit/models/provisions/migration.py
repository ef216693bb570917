"""A one-year matrix of rating moves, over other times and in good and bad years.

Grades run from best to worst. The last is default, which nobody leaves.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
from scipy.linalg import expm, logm
from scipy.special import ndtr

from xlcredit.models.basel import corporate_correlation
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real, threshold
from xlcredit.models.portfolio.vasicek import distance_to_default

AT_ONCE = 1e300  # the hazard of a certain default; finite, so that no time at all loses nothing
_WHOLE_YEAR = 1e-9  # 36 months over 12 is three years
_ZERO_EIGENVALUE = 1e-12
_LOGARITHM_ERROR = 1e-9


@dataclass(frozen=True, eq=False)
class Migration:
    matrix: Array
    rho: Real  # NaN for the Basel correlation of each grade's PD

    @property
    def one_year_pds(self) -> Array:
        return self.matrix[:, -1]

    def with_rho(self, by_grade: Array) -> "Migration":
        return replace(self, rho=by_grade)

    def in_year(self, economy: Array, year: int) -> Array:
        """The chance of each grade or worse is its conditional PD (Ando 2005, 3-2). NaN is a plain year."""
        if year >= len(economy) or np.isnan(economy[year]):
            return self.matrix
        stated = np.broadcast_to(self.rho, self.one_year_pds.shape)
        rho = np.where(np.isnan(stated), corporate_correlation(self.one_year_pds), stated)[:, None]
        or_worse = np.cumsum(self.matrix[:, ::-1], axis=1)[:, -2::-1]
        better = np.cumsum(self.matrix, axis=1)[:, :-1]
        points = np.where(
            or_worse < 0.5, threshold(or_worse), -threshold(better)
        )  # the smaller has the digits
        or_worse = ndtr(distance_to_default(points, rho, economy[year]))
        return np.maximum(-np.diff(or_worse, axis=1, prepend=1.0, append=0.0), 0.0)

    def over(self, t: float, economy: Array) -> Array:
        years = round(t)
        if abs(t - years) > _WHOLE_YEAR:
            refuse(not np.isnan(economy).all(), "t: with an economy it must be whole years.")
            return from_rates(t * generator_of(self.matrix))
        matrix = np.eye(len(self.matrix))
        for year in range(years):
            matrix = matrix @ self.in_year(economy, year)
        return np.minimum(matrix, 1.0)

    def hazards(self, economy: Array) -> Iterator[Array]:
        """Year after year: the hazard of the survivors from each of today's grades."""
        survivors = np.eye(len(self.matrix))
        for year in count():
            survivors = survivors @ self.in_year(economy, year)
            alive = survivors[:, :-1].sum(axis=1)
            hazard = np.where(alive < 0.5, -np.log(alive), -np.log1p(-survivors[:, -1]))
            yield np.minimum(hazard, AT_ONCE)
            survivors[:, -1] = 0.0
            survivors /= np.where(alive > 0, alive, 1.0)[:, None]

    def lifetime_pd(self, t: Array, grade: np.ndarray, economy: Array) -> Array:
        """Inside a year the hazard is constant."""
        year = t.astype(int)
        hazards = np.array(
            [hazard for _, hazard in zip(range(year.max() + 1), self.hazards(economy), strict=False)]
        )
        before = np.vstack([0 * hazards[0], np.cumsum(hazards, axis=0)])
        return -np.expm1(-before[year, grade] - (t - year) * hazards[year, grade])


def generator_of(matrix: Array) -> Array:
    """The logarithm, with its negative rates set to 0 (Israel, Rosenthal and Wei 2001)."""
    no_logarithm = (
        "migration: the matrix has no real logarithm, so it says nothing of a part of a year. "
        "That happens where a grade is left more often than it is kept. Use whole years."
    )
    values = np.linalg.eigvals(matrix)
    refuse(((np.abs(values.imag) < _ZERO_EIGENVALUE) & (values.real < _ZERO_EIGENVALUE)).any(), no_logarithm)
    with warnings.catch_warnings(action="ignore"):  # its accuracy is checked below
        logarithm = logm(matrix).real
    refuse(not np.abs(expm(logarithm) - matrix).max() < _LOGARITHM_ERROR, no_logarithm)
    logarithm[-1] = 0.0
    return np.maximum(logarithm, 0.0)


def from_rates(rates: Array) -> Array:
    """The matrix of a year with these rates of moving. Their diagonal is ignored."""
    rates = rates - np.diag(np.diag(rates))
    return np.clip(expm(rates - np.diag(rates.sum(axis=1))), 0.0, 1.0)


def hazards_of_pd(pd: Array, rho: Real, economy: Array) -> Iterator[Array]:
    """The same for borrowers whose PD is the same in every plain year."""
    plain = np.minimum(-np.log1p(-pd), AT_ONCE)
    point = threshold(pd) if len(economy) else pd
    for factor in economy:
        stressed = plain if np.isnan(factor) else -np.log1p(-ndtr(distance_to_default(point, rho, factor)))
        yield np.minimum(stressed, AT_ONCE)
    while True:
        yield plain
