"""A loan book."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from xlcredit.models.arrays import Indices
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio.ladders import Ladders

SAME_BUT_FOR_ROUNDING = 1e-12  # relative
_TRACE = 1e-12  # a row with an LGD of 0 takes a part only when the other rows are full


@dataclass(frozen=True, eq=False)
class Book:
    """`ead` has one value per row. Every other array has as many, or one for all rows."""

    ead: Array
    pd: Array
    lgd: Array
    rho: Array
    lgd_sd: Array
    lgd_corr: Array
    count: Array
    beta_lgd: bool = False  # otherwise a random LGD is normal
    rung: Indices | None = None  # where a borrower has several rows: see Ladders

    @cached_property
    def ladders(self) -> Ladders:
        return Ladders(np.zeros(len(self.ead), np.intp) if self.rung is None else self.rung)

    @cached_property
    def default_point(self) -> Array:
        """The asset return below which a borrower defaults. Finite, so that 0 times it is 0."""
        point = ndtri(self.pd)
        return np.clip(point, -1e10, 1e10, out=point)

    @property
    def most_loss(self) -> Array:
        """What each row can lose. A normal LGD has no bound."""
        unbounded = (self.lgd_sd > 0) & (self.ead > 0) & (not self.beta_lgd)
        return np.where(unbounded, np.inf, self.ead * np.where(self.lgd_sd == 0, self.lgd, 1.0))

    @property
    def lgd_loading(self) -> Array:
        """How far LGD rises when the economy falls by one standard deviation (Ando 2005, 3-17)."""
        return self.lgd_sd * np.sqrt(self.lgd_corr)

    def total(self, per_unit: Real, times: Real = 1.0) -> float:
        """The sum over rows of exposure * per_unit * times."""
        factors = (np.broadcast_to(x, self.ead.shape) for x in (per_unit, times))
        return float(np.einsum("i,i,i->", self.ead, *factors))

    @property
    def borrowers(self) -> tuple[Array, Array]:
        """The exposure and the count of each."""
        count = np.broadcast_to(self.count, self.ead.shape)
        return self.ladders.totals(self.ead), self.ladders.totals(count, np.maximum)


@dataclass(frozen=True, eq=False)
class ListedLoans:
    """A book as the user listed it. Rows of one borrower agree in rho and count."""

    rows: Book
    borrower: Indices | None  # of each row, from 0; None where no two rows share one

    @cached_property
    def joined_into(self) -> Indices | None:
        """Each row's place in `by_borrower`, where a borrower's rows of one PD are one."""
        if self.borrower is None or len(self.rows.pd) == 1:
            return self.borrower
        pd, any_pd = self.rows.pd, np.zeros(self.borrower.max() + 1)
        any_pd[self.borrower] = pd
        if (any_pd[self.borrower] == pd).all():  # saves the sorting
            return self.borrower
        order = np.argsort(-pd)
        order = order[np.argsort(self.borrower[order], kind="stable")]
        falls = pd[order[1:]] < pd[order[:-1]] * (1 - SAME_BUT_FOR_ROUNDING)
        place = np.zeros(len(pd), np.intp)
        place[order[1:]] = np.cumsum(falls | (np.diff(self.borrower[order]) > 0))
        return place

    @cached_property
    def _first_rows(self) -> Indices:
        assert self.joined_into is not None
        first = np.zeros(self.joined_into.max() + 1, np.intp)
        first[self.joined_into[::-1]] = np.arange(len(self.joined_into))[::-1]
        return first

    def common(self, values: np.ndarray) -> np.ndarray:
        """For each row of `by_borrower`, the value that its loans have in common."""
        return values if self.borrower is None or len(values) == 1 else values[self._first_rows]

    @cached_property
    def by_borrower(self) -> Book:
        rows, place = self.rows, self.joined_into
        if place is None or self.borrower is None:
            return rows
        ead = np.asarray(np.bincount(place, rows.ead), float)

        def weighted(values: Array) -> Array:
            return np.bincount(place, rows.ead * values) / np.where(ead > 0, ead, 1.0)

        lgd_sd = weighted(rows.lgd_sd)
        # This lgd_corr leaves the borrower's expected loss in every state of the economy as it was.
        lgd_corr = np.minimum((weighted(rows.lgd_loading) / np.where(lgd_sd > 0, lgd_sd, 1.0)) ** 2, 1.0)
        owner = self.common(self.borrower)
        rung = np.arange(len(owner)) - np.flatnonzero(np.diff(owner, prepend=-1))[owner]
        pd, rho, count = map(self.common, (rows.pd, rows.rho, rows.count))
        return Book(ead, pd, weighted(rows.lgd), rho, lgd_sd, lgd_corr, count, rows.beta_lgd, rung)

    def without(self, rows: np.ndarray) -> Book:
        """`by_borrower`, where these rows have no exposure."""
        book, place = self.by_borrower, self.joined_into
        if (
            place is not None and np.isin(place[~rows], place[rows]).any()
        ):  # some are joined with rows that stay
            return replace(self, rows=replace(self.rows, ead=self.rows.ead * ~rows)).by_borrower
        ead = book.ead.copy()
        ead[rows if place is None else place[rows]] = 0.0
        return replace(book, ead=ead)

    def split(self, by_borrower: Array) -> Array:
        """The amount of each row of `by_borrower`, shared among its loans by exposure times LGD."""
        rows, borrower = self.rows, self.joined_into
        if borrower is None:
            return by_borrower

        def shared(amounts: Array, weights: Array) -> Array:
            totals = np.bincount(borrower, weights)
            return weights * (amounts / np.where(totals > 0, totals, 1.0))[borrower]

        weights = rows.ead * rows.lgd
        weights = np.where(np.bincount(borrower, weights)[borrower] > 0, weights, rows.ead)
        parts = shared(by_borrower, weights)
        # A beta LGD far above its mean could give a row more than its exposure. The others take the rest.
        while rows.beta_lgd and (parts > rows.ead).any():
            surplus = np.asarray(np.bincount(borrower, np.maximum(parts - rows.ead, 0)), float)
            parts = np.minimum(parts, rows.ead)
            has_room = parts < rows.ead
            parts += shared(surplus, np.where(has_room, np.maximum(weights, _TRACE * rows.ead), 0.0))
        return parts


def effective_number(ead: Array, count: Array) -> float:
    """One over the Herfindahl index."""
    if not ead.any():
        raise ModelError("ead: every exposure is 0, so there is no concentration to measure.")
    share = ead / ead.max()
    return float(share.sum() ** 2 / (share * share / count).sum())
