"""Loans as the true figures see them: what is at risk, and who defaults together."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import borrowers
from xlcredit.models.portfolio.book import Book, ListedLoans
from xlcredit.models.portfolio.finite import figures

_ROOM_FOR_SPREAD = 0.99  # a beta law near 0 or 1 has little room, so there it gets nearly all that fits
_ROUNDING = 1e-12  # relative: a certain loss needs no capital, to the last digit
_COLUMNS = ("ead", "at_risk", "pd", "lgd", "asset_class")


def correlation(pd: Array, asset_class: Indices, settings: Settings) -> Array:
    """For VaR, scenarios and the path alike: the user's, or Basel's for retail or for corporates."""
    if settings.correlation is not None:
        return np.full(len(pd), settings.correlation)
    rho = basel.corporate_correlation(pd)
    for name in basel.RETAIL_CLASSES:
        rows = asset_class == basel.CLASSES.index(name)
        rho[rows] = basel.correlation(pd[rows], name, np.array([np.nan]))
    return rho


@dataclass(frozen=True, eq=False)
class Risk:
    ead: Array
    at_risk: Array  # what is not guaranteed
    pd: Array
    lgd: Array  # of that, after collateral
    asset_class: Indices  # its place in basel.CLASSES
    group: Indices
    settings: Settings
    fixed_rho: Array | None = None  # a shock to the PDs leaves the correlations as they were

    def only(self, rows: np.ndarray) -> "Risk":
        return replace(self, **{name: getattr(self, name)[rows] for name in (*_COLUMNS, "group")})

    def plus(self, other: "Risk", group: Indices) -> "Risk":
        """`group` is that of each added loan, among the groups of this book or beyond them."""
        columns = {name: np.append(getattr(self, name), getattr(other, name)) for name in _COLUMNS}
        return replace(self, **columns, group=np.append(self.group, group))  # type: ignore[arg-type]

    def scaled(self, factor: Array) -> "Risk":
        return replace(self, ead=self.ead * factor, at_risk=self.at_risk * factor)

    @cached_property
    def loss_in_default(self) -> Array:
        return self.at_risk * self.lgd

    @cached_property
    def expected_loss(self) -> Array:
        return self.loss_in_default * self.pd

    @cached_property
    def obligor(self) -> Indices:
        return borrowers.apart_in_default(self.group, self.pd)

    @cached_property
    def common_pd(self) -> Array:
        return borrowers.common_pd(self.obligor, self.pd, self.loss_in_default)

    @cached_property
    def leading_class(self) -> Indices:
        """An obligor has one correlation: that of the class in which most of its exposure lies."""
        if (self.asset_class == self.asset_class[0]).all():
            return self.asset_class
        return borrowers.largest_sector(self.obligor, self.asset_class, self.ead)

    @cached_property
    def rho(self) -> Array:
        if self.fixed_rho is not None:
            return self.fixed_rho
        return correlation(self.common_pd, self.leading_class, self.settings)

    @cached_property
    def loans(self) -> ListedLoans:
        lgd_sd = np.minimum(self.settings.lgd_sd, _ROOM_FOR_SPREAD * np.sqrt(self.lgd * (1 - self.lgd)))
        rows = Book(self.at_risk, self.common_pd, self.lgd, self.rho, lgd_sd, np.zeros(1), np.ones(1), True)
        return ListedLoans(rows, None if self.obligor.max() + 1 == len(self.pd) else self.obligor)

    @cached_property
    def book(self) -> Book:
        return self.loans.by_borrower

    @cached_property
    def var(self) -> float:
        return figures.value_at_risk(self.book, self.settings.confidence) if self.at_risk.any() else 0.0

    @cached_property
    def capital(self) -> float:
        return self.var - float(self.expected_loss.sum())

    @cached_property
    def capital_by_loan(self) -> Array:
        """Its share of the true expected shortfall, less its expected loss, scaled to the book's capital."""
        if not self.at_risk.any():
            return np.zeros(len(self.pd))
        shares = self.loans.split(figures.shortfall_shares(self.book, self.settings.confidence))
        unexpected = shares - self.loss_in_default * self.common_pd
        unexpected[np.abs(unexpected) <= _ROUNDING * shares] = 0.0
        return unexpected * ratio(self.capital, max(unexpected.sum(), 0.0))
