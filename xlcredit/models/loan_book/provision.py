"""What a book's provision takes for each loan's terms, and for its PDs over the years."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.loans import Loans
from xlcredit.models.loan_book.risk import Risk, correlation
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.normal import Array
from xlcredit.models.provisions.credit_loss import (
    REPAYMENTS,
    ByGrade,
    Hazards,
    Scenarios,
    Terms,
    hazards_by_grade,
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


def hazards(risk: Risk, outlook: Outlook) -> Hazards:
    """From each loan's own PD, or from its grade. Either way at the correlation of its class."""
    source = outlook.by_grade
    if source is None:
        return lambda loans, economy: hazards_of_pd(risk.pd[loans], risk.rho[loans], economy)
    pds = source.one_year_pds
    classes, place = np.unique(risk.leading_class, return_inverse=True)
    sources = [source.with_rho(correlation(pds, np.full(len(pds), each), risk.settings)) for each in classes]
    return hazards_by_grade(sources, place * len(pds) + outlook.grade)
