"""What a book's provision takes for each loan's terms, and for its PDs over the years."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import Loans
from xlcredit.models.loan_book.risk import Risk, correlation
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array, Real
from xlcredit.models.provisions.credit_loss import (
    REPAYMENTS,
    ByGrade,
    Hazards,
    Scenarios,
    Terms,
    hazards_by_grade,
    loss_rates,
)
from xlcredit.models.provisions.migration import hazards_of_pd


@dataclass(frozen=True, eq=False)
class Outlook:
    """What the provision expects of the coming years."""

    names: Sequence[str] = ()
    scenarios: Scenarios = field(default_factory=lambda: Scenarios(np.zeros((1, 0)), np.ones(1)))
    by_grade: ByGrade | None = None  # without it, each loan keeps its own PD in every plain year
    grade: Indices = field(default_factory=lambda: np.zeros(0, np.intp))  # of each loan, there


def terms(loans: Loans, stage: Array, settings: Settings) -> Terms:
    """A loan that has no maturity, or is past it and still owed, gets a year."""
    maturity = np.where(loans["maturity"] > 0, loans["maturity"], 1.0)
    repayment = loans.or_else("repayment", REPAYMENTS.index(settings.repayment))
    return Terms(maturity, stage, loans.or_else("eir", 0.0), repayment)


class Obligation(NamedTuple):
    """What each loan can lose through its borrower, or through its guarantor."""

    risk: Risk
    terms: Terms
    hazards: Hazards

    def from_stage(self, least: Real) -> "Obligation":
        return self._replace(terms=replace(self.terms, stage=np.maximum(self.terms.stage, least)))

    def provision(self, scenarios: Scenarios) -> Array:
        return self.risk.loss_in_default * loss_rates(self.terms, self.hazards, scenarios)


def on_guarantors(risk: Risk, terms: Terms) -> Obligation:
    """The guarantor of a loan in default still performs, and is provided for over the loan's life."""
    rho = risk.of_guarantees(risk.parts.rho)
    own_terms = replace(terms, stage=np.minimum(terms.stage, 2))
    return Obligation(risk.of_guarantors, own_terms, _of_pds(risk.of_guarantors.pd, rho))


def _of_pds(pd: Array, rho: Array) -> Hazards:
    return lambda loans, economy: hazards_of_pd(pd[loans], rho[loans], economy)


def hazards(risk: Risk, outlook: Outlook, keeps_own_pd: np.ndarray) -> Hazards:
    """From each loan's own PD, or from its grade. Either way at the correlation of its class."""
    source = outlook.by_grade
    if source is None:
        return _of_pds(risk.pd, risk.rho)
    pds = source.one_year_pds
    classes, place = np.unique(risk.parts.leading_class[: len(risk.pd)], return_inverse=True)
    sources = [source.with_rho(correlation(pds, np.full(len(pds), each), risk.settings)) for each in classes]
    by_grade, own = hazards_by_grade(sources, place * len(pds) + outlook.grade), _of_pds(risk.pd, risk.rho)

    def of_either(loans: Any, economy: Array) -> Iterator[Array]:
        for years in zip(own(loans, economy), by_grade(loans, economy), strict=False):
            yield np.where(keeps_own_pd[loans], *years)

    return of_either if keeps_own_pd.any() else by_grade
