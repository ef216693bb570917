"""Loans as the true figures see them: what is at risk, and who defaults together."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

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
_COLUMNS = ("ead", "at_risk", "pd", "lgd", "asset_class", "borrower", "group")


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
    """A row for each loan. Beside it stands the part that has become a loan to its guarantor."""

    ead: Array
    at_risk: Array  # what is not guaranteed
    pd: Array
    lgd: Array  # of that, after collateral
    asset_class: Indices  # its place in basel.CLASSES
    borrower: Indices
    group: Indices
    settings: Settings
    guarantees: "Risk | None" = None  # a row for each loan too, with no exposure and its own amount at risk
    fixed_rho: Array | None = None  # of the parts. A shock to the PDs leaves the correlations as they were

    @property
    def of_guarantors(self) -> "Risk":
        nothing = np.zeros(len(self.pd))
        return self.guarantees or replace(self, ead=nothing, at_risk=nothing)

    def only(self, rows: np.ndarray) -> "Risk":
        columns = {name: getattr(self, name)[rows] for name in _COLUMNS}
        return replace(self, **columns, guarantees=self.guarantees and self.guarantees.only(rows))

    def plus(self, other: "Risk") -> "Risk":
        """Both number their borrowers and groups in the same way."""
        columns: Any = {name: np.append(getattr(self, name), getattr(other, name)) for name in _COLUMNS}
        has_any = self.guarantees or other.guarantees
        return replace(self, **columns, guarantees=has_any and self.of_guarantors.plus(other.of_guarantors))

    def scaled(self, factor: Array, of_guarantees: Array | None = None) -> "Risk":
        covered = self.guarantees and self.guarantees.scaled(
            factor if of_guarantees is None else of_guarantees
        )
        return replace(self, ead=self.ead * factor, at_risk=self.at_risk * factor, guarantees=covered)

    @cached_property
    def loss_in_default(self) -> Array:
        """Of the borrower."""
        return self.at_risk * self.lgd

    @cached_property
    def expected_loss(self) -> Array:
        return self.loss_in_default * self.pd + (self.guarantees.expected_loss if self.guarantees else 0.0)

    @cached_property
    def borrower_pd(self) -> Array:
        """A borrower's performing loans share the PD that keeps its expected loss."""
        owner = borrowers.apart_in_default(self.borrower, self.pd)
        return borrowers.common_pd(owner, self.pd, self.loss_in_default)

    @cached_property
    def loan_of_part(self) -> Indices:
        covered = np.flatnonzero(self.of_guarantors.at_risk > 0)
        return np.append(np.arange(len(self.pd)), covered)

    def in_parts(self, own: np.ndarray, of_guarantors: np.ndarray) -> np.ndarray:
        """From a value for each loan, and one for its guaranteed part."""
        return np.append(own, of_guarantors[self.loan_of_part[len(own) :]])

    def of_guarantees(self, of_parts: Array) -> Array:
        """Back beside each loan: the value of its guaranteed part, or 0."""
        values = np.zeros(len(self.pd))
        values[self.loan_of_part[len(values) :]] = of_parts[len(values) :]
        return values

    @cached_property
    def parts(self) -> "Parts":
        sides = replace(self, pd=self.borrower_pd), self.of_guarantors
        names = "ead", "at_risk", "pd", "lgd", "asset_class", "group"
        columns = {name: self.in_parts(*(getattr(side, name) for side in sides)) for name in names}
        return Parts(**columns, settings=self.settings, fixed_rho=self.fixed_rho)

    @property
    def rho(self) -> Array:
        return self.parts.rho[: len(self.pd)]

    @property
    def book(self) -> Book:
        return self.parts.loans.by_borrower

    @cached_property
    def var(self) -> float:
        return figures.value_at_risk(self.book, self.settings.confidence) if self.parts.at_risk.any() else 0.0

    @cached_property
    def capital(self) -> float:
        capital = self.var - float(self.expected_loss.sum())
        return capital if abs(capital) > _ROUNDING * self.var else 0.0

    @cached_property
    def capital_by_loan(self) -> Array:
        """Its share of the true expected shortfall, less its expected loss, scaled to the book's capital."""
        parts = self.parts
        if not parts.at_risk.any():
            return np.zeros(len(self.pd))
        shares = parts.loans.split(figures.shortfall_shares(self.book, self.settings.confidence))
        unexpected = shares - parts.loss_in_default * parts.pd
        unexpected[np.abs(unexpected) <= _ROUNDING * shares] = 0.0
        return np.bincount(self.loan_of_part, unexpected) * ratio(self.capital, max(unexpected.sum(), 0.0))


@dataclass(frozen=True, eq=False)
class Parts:
    """The loans, and then their guaranteed parts. A group has one asset value, and each member its own PD."""

    ead: Array
    at_risk: Array
    pd: Array
    lgd: Array
    asset_class: Indices
    group: Indices
    settings: Settings
    fixed_rho: Array | None

    def only(self, rows: np.ndarray) -> "Parts":
        """With the correlations that they have in the whole book."""
        columns = (self.ead, self.at_risk, self.pd, self.lgd, self.asset_class, self.group)
        ead, at_risk, pd, lgd, asset_class, group = (column[rows] for column in columns)
        return Parts(ead, at_risk, pd, lgd, asset_class, group, self.settings, self.rho[rows])

    @cached_property
    def loss_in_default(self) -> Array:
        return self.at_risk * self.lgd

    @cached_property
    def obligor(self) -> Indices:
        return borrowers.apart_in_default(self.group, self.pd)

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
        mean_pd = borrowers.common_pd(self.obligor, self.pd, self.loss_in_default)
        return correlation(mean_pd, self.leading_class, self.settings)

    @cached_property
    def loans(self) -> ListedLoans:
        lgd_sd = np.minimum(self.settings.lgd_sd, _ROOM_FOR_SPREAD * np.sqrt(self.lgd * (1 - self.lgd)))
        rows = Book(self.at_risk, self.pd, self.lgd, self.rho, lgd_sd, np.zeros(1), np.ones(1), True)
        return ListedLoans(rows, None if self.obligor.max() + 1 == len(self.pd) else self.obligor)
