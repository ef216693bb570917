"""A book reduced to what its loss distribution depends on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtr

from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio import beta
from xlcredit.models.portfolio.book import Book
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.ladders import Ladders, log_between

_MOST_EXACT_GRADES = 1000


@dataclass(frozen=True, eq=False)
class Borrowers:
    """Rows of `count` equal borrowers. Given its sector's factor x, one of them defaults with probability
    N(level - slope * x) of its grade. It then loses an amount with mean size - loading * x and deviation sd.
    That amount is beta between 0 and `ceiling` where there is one, and otherwise normal. A borrower with
    several PDs has a row for each, which stand together as its ladder.
    """

    unit: float  # amounts are in this unit
    certain: float  # lost whatever happens, and not among the rows
    count: Array
    size: Array
    loading: Array
    sd: Array
    ceiling: Array
    rung: Indices
    sector: Indices
    grade: Indices
    level: Array
    slope: Array

    def __len__(self) -> int:
        return len(self.count)

    @cached_property
    def ladders(self) -> Ladders:
        return Ladders(self.rung)

    @cached_property
    def reach(self) -> Array:
        """What a borrower loses when a row is its last in default."""
        return self.ladders.up_to(self.size)

    @cached_property
    def is_discrete(self) -> bool:
        return not (self.sd.any() or self.loading.any())

    @cached_property
    def are_few(self) -> bool:
        """So few that a list can hold all outcomes that matter near a loss."""
        return bool(self.count[self.ladders.first].sum() <= accuracy.FEW_LOANS)

    @cached_property
    def never_gains(self) -> bool:
        """A normal LGD can be negative."""
        return self.is_discrete or bool(self.ceiling.any())

    @cached_property
    def scale(self) -> Array:
        """The scale of one borrower's loss in a row, for a series in it to converge."""
        return np.where(self.ceiling > 0, self.ceiling, self.size + 5 * self.loading + 1.5 * self.sd)

    @cached_property
    def most(self) -> float:
        """A loss that the rows together do not pass."""
        normal = self.size + accuracy.BEYOND_ANY_LOSS * (self.loading + self.sd)
        return float(self.count @ np.where(self.ceiling > 0, self.ceiling, normal))

    @cached_property
    def pd(self) -> Array:
        return ndtr(self.level / np.sqrt(1 + self.slope**2))[self.grade]

    @cached_property
    def mean(self) -> float:
        """The expected loss, unless LGD is tied to the factor."""
        return float(self.count @ (self.pd * self.size))

    @cached_property
    def sectors(self) -> list[tuple[Indices, "Borrowers"]]:
        """The rows of each sector, and those rows as a book of their own."""
        if not self.sector.any():
            return [(np.arange(len(self)), self)]
        rows = np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.sector)) + 1)
        return [(own, self.part(own)) for own in rows]

    def common_step(self, least: float) -> float:
        """A step of which every loss is a multiple (Euclid), or 0 if it would be below `least`."""
        step = float(self.size.max())
        while self.is_discrete and step >= max(least, accuracy.WHOLE_STEP * self.size.max()):
            rests = np.abs(self.size - step * np.round(self.size / step))
            if rests.max() <= accuracy.WHOLE_STEP * step:
                return float(self.size.max() / np.round(self.size.max() / step))  # without Euclid's rounding
            step = rests[rests > accuracy.WHOLE_STEP * step].min()
        return 0.0

    def part(self, rows: Indices) -> "Borrowers":
        grades = np.bincount(self.grade[rows], minlength=len(self.level)) > 0
        grade = (np.cumsum(grades) - 1)[self.grade[rows]]
        by_row = {
            name: getattr(self, name)[rows] for name in ("count", "size", "loading", "sd", "ceiling", "rung")
        }
        by_grade = {name: getattr(self, name)[grades] for name in ("level", "slope")}
        return replace(self, **by_row, **by_grade, sector=np.zeros_like(grade), grade=grade)

    def distances(self, x: Array) -> Array:
        """One row per state of the factor, one column per grade."""
        return self.level - x[:, None] * self.slope

    def log_levels(self, distances: Array, rows: Indices) -> Array:
        """For each state, the logarithm of the probability that each of `rows` is its borrower's last in
        default."""
        grades, grade = np.unique(self.grade[rows], return_inverse=True)
        result = log_ndtr(distances[:, grades])[:, grade]
        has_next = self.rung[rows] + 1 < self.ladders.height[rows]
        own, following = self.grade[rows[has_next]], self.grade[rows[has_next] + 1]
        result[:, has_next] = log_between(distances[:, own], distances[:, following])
        return result

    def by_grade(self, values: Real, rows: Real = slice(None)) -> Array:
        """Totals over the borrowers of `rows`, whose values are given."""
        return np.asarray(np.bincount(self.grade[rows], self.count[rows] * values, len(self.level)), float)

    def mean_losses(self, x: Array, p: Array, mass: Array) -> Array:
        """Each row's, over states of this `mass`. `p` holds the PDs by state and grade."""
        each = self.size * (mass @ p)[self.grade] - self.loading * ((mass * x) @ p)[self.grade]
        return self.count * each

    def moments(self, x: Array) -> tuple[Array, Array]:
        """Mean and variance of the loss, for each state of the factor.

        A ladder's variance is a little high.
        """
        p = ndtr(self.distances(x))
        even = p * (1 - p)
        mean = p @ self.by_grade(self.size)
        variance = even @ self.by_grade(self.size * (2 * self.reach - self.size)) + p @ self.by_grade(
            self.sd**2
        )
        if self.loading.any():
            mean -= x * (p @ self.by_grade(self.loading))
            variance += x * x * (even @ self.by_grade(self.loading**2))
            variance -= 2 * x * (even @ self.by_grade(self.size * self.loading))
        return mean, np.maximum(variance, 0)


def log_survival(pd: Array) -> Array:
    """Finite, so that 0 times it is 0."""
    return np.log1p(-np.minimum(pd, 1 - accuracy.HALF_A_DIGIT))


def borrowers_of(book: Book, sector: Indices) -> tuple[Borrowers, Indices, Indices]:
    """The borrowers, the group of each row of the book, and the sectors that are left.

    A row whose loss is certain has the group -1.
    """
    unit = float(book.ead.max()) or 1.0
    each = book.ead / unit / book.count
    lgd_sd = book.lgd_sd
    if book.beta_lgd:
        lgd_sd = np.where(lgd_sd > beta.NARROWEST * np.sqrt(book.lgd * (1 - book.lgd)), lgd_sd, 0.0)
    own = np.sqrt(1 - book.rho)
    columns = np.broadcast_arrays(
        book.count,
        each * book.lgd,
        each * book.lgd_loading,
        each * lgd_sd * np.sqrt(1 - book.lgd_corr),
        np.where((lgd_sd > 0) & book.beta_lgd, each, 0.0),
        book.default_point / own,
        np.sqrt(book.rho) / own,
    )
    fixed = (book.pd == 1) & (lgd_sd == 0)
    live = (book.pd > 0) & ~fixed & (each * (book.lgd + lgd_sd) > 0)
    count, size, loading, sd, ceiling, level, slope = (column[live] for column in columns)
    sector = np.broadcast_to(sector, live.shape)[live]
    is_left = np.bincount(sector) > 0
    sector = (np.cumsum(is_left) - 1)[sector]
    ladders = _ladders_left(book, live)
    grade, level, slope = _grades(level, slope, count, size + loading + sd)
    # Borrowers of one row are grouped with their equals. The others keep their rows together and in order.
    place = (
        np.zeros(len(count)) if ladders.are_flat else np.where(ladders.height > 1, np.arange(len(count)), -1)
    )
    group, first = distinct_rows(sector, place, size, loading, sd, ceiling, grade)
    group_of_row = np.full(len(live), -1)
    group_of_row[live] = group
    certain, count = book.total(fixed * book.lgd) / unit, np.bincount(group, count).astype(float)
    size, loading, sd, ceiling = (column[first] for column in (size, loading, sd, ceiling))
    rung, sector, grade = ladders.rung[first], sector[first], grade[first]
    borrowers = Borrowers(unit, certain, count, size, loading, sd, ceiling, rung, sector, grade, level, slope)
    return borrowers, group_of_row, np.flatnonzero(is_left)


def _ladders_left(book: Book, live: np.ndarray) -> Ladders:
    """A row that is in default already depends on no other, so it stands alone."""
    if book.ladders.are_flat:
        return Ladders(book.ladders.rung[live])
    is_open = live & (book.pd < 1)
    return Ladders(np.where(is_open, book.ladders.up_to(is_open.astype(np.intp)) - 1, 0)[live])


def _grades(level: Array, slope: Array, count: Array, loss: Array) -> tuple[Indices, Array, Array]:
    """Each row's grade, and each grade's level and slope."""
    many = len(np.unique(level[: 4 * _MOST_EXACT_GRADES])) > _MOST_EXACT_GRADES  # saves sorting them all
    if not many:
        grade, first = distinct_rows(level, slope)
        if len(first) <= _MOST_EXACT_GRADES:
            return grade, level[first], slope[first]
    level_key = np.round(level / accuracy.GRADE_WIDTH)
    slope_key = np.round(accuracy.DEEP_STATE * slope / accuracy.GRADE_WIDTH)
    slope_key[np.argpartition(loss, -accuracy.KEPT_APART)[-accuracy.KEPT_APART :]] = -1.0 - np.arange(
        accuracy.KEPT_APART
    )
    grade, _ = distinct_rows(level_key, slope_key)
    weight = count * loss
    total = np.bincount(grade, weight)
    return grade, np.bincount(grade, weight * level) / total, np.bincount(grade, weight * slope) / total
