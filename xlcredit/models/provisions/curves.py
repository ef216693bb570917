"""A bank's own cumulative PDs, by grade and year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
from scipy.special import ndtr

from xlcredit.models.basel import corporate_correlation
from xlcredit.models.normal import Array, Real, threshold
from xlcredit.models.portfolio.vasicek import distance_to_default
from xlcredit.models.provisions.migration import AT_ONCE


@dataclass(frozen=True, eq=False)
class PdCurves:
    years: Array  # whole, and rising
    cumulative: Array  # grades x years
    rho: Real  # NaN for the Basel correlation of each grade's first year

    @property
    def one_year_pds(self) -> Array:
        return -np.expm1(np.log1p(-self.cumulative[:, 0]) / self.years[0])

    def with_rho(self, by_grade: Array) -> "PdCurves":
        return replace(self, rho=by_grade)

    def hazards(self, economy: Array) -> Iterator[Array]:
        """Year after year, for each grade. It is constant between the given years. The last carries on."""
        so_far = -np.log1p(-self.cumulative)
        steps = np.diff(so_far, prepend=0.0) / np.diff(self.years, prepend=0.0)
        steps = np.where(self.cumulative < 1, steps, AT_ONCE)
        rho = np.where(np.isnan(self.rho), corporate_correlation(self.one_year_pds), self.rho)
        for year in count():
            plain = steps[:, min(int(np.searchsorted(self.years, year, "right")), len(self.years) - 1)]
            if year >= len(economy) or np.isnan(economy[year]):
                yield plain
            else:
                pd = ndtr(distance_to_default(threshold(-np.expm1(-plain)), rho, economy[year]))
                yield np.minimum(-np.log1p(-pd), AT_ONCE)
