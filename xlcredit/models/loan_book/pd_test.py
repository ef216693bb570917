"""Were the last report's PDs right? A borrower that has repaid is a survivor."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.fitting import back_test
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import CodedLabels, Line, Listing
from xlcredit.models.loan_book.moves import mean_pds, ratings_of
from xlcredit.models.normal import Array

_TOO_LOW = 0.05  # a chance below this says that the PD was too low
_PRUDENT_CONFIDENCE = 0.9
_MOST_GRADES = 25


class PdBand(Enum):
    TO_10_BP = 0.001
    TO_30_BP = 0.003
    TO_1 = 0.01
    TO_3 = 0.03
    TO_10 = 0.1
    MORE = np.inf


class Verdict(Enum):
    TOO_LOW = auto()
    NOT_REJECTED = auto()


class PdRanking(NamedTuple):
    area: float = np.nan  # under the ROC curve
    accuracy_ratio: float = np.nan
    standard_error: float = np.nan


def _tested(change: Change) -> tuple[np.ndarray, Array, np.ndarray]:
    """The borrowers that performed then, their PDs then, and whether they have defaulted since."""
    tested = (change.lent[0] > 0) & ~change.in_default[0]
    return tested, mean_pds(change)[0, tested], change.in_default[1, tested]


def by_grade(change: Change) -> Listing:
    """By the earlier rating or, without ratings, by band of PD."""
    before, (tested, pd, defaulted) = change.before, _tested(change)
    ratings = ratings_of(before, change.who_before, change.count)[tested]
    grade = CodedLabels.of_bands(pd, PdBand)
    if ratings.astype(bool).all() and len(set(ratings)) <= _MOST_GRADES:
        names, codes = np.unique(ratings, return_inverse=True)
        grade = CodedLabels(codes, names)
    rho = ratio(np.bincount(change.who_before, before.ead * before.risk.rho, change.count), change.lent[0])
    pd_over_the_time = -np.expm1(change.years * np.log1p(-pd))
    borrowers, defaults, pds, expected, rhos = (
        np.bincount(grade.codes, amounts, len(grade.names)).astype(float)
        for amounts in (None, defaulted, pd, pd_over_the_time, rho[tested])
    )
    order = np.argsort(ratio(pds, borrowers), kind="stable")
    order = order[borrowers[order] > 0]
    mean_rho = float(ratio(rhos.sum(), len(pd)))
    prudent = back_test.prudent_pds(defaults[order], borrowers[order], _PRUDENT_CONFIDENCE, mean_rho)
    # Each grade can pass while all of them together fail.
    borrowers, defaults, pds, expected, rhos = (
        np.append(sums[order], sums.sum()) for sums in (borrowers, defaults, pds, expected, rhos)
    )
    tests = zip(defaults, borrowers, ratio(expected, borrowers), ratio(rhos, borrowers), strict=True)
    chances = np.array([back_test.chance_of_at_least(*test) for test in tests])
    prudent = np.append(prudent, prudent[0] if len(prudent) else np.nan)  # the best grade's pools them all
    return {
        "grade": [*grade.names[order], Line.TOTAL],
        "borrowers": borrowers,
        "pd": ratio(pds, borrowers),
        "defaults_expected": expected,
        "defaults": defaults,
        "chance_of_so_many": chances,
        "verdict": [Verdict.TOO_LOW if chance < _TOO_LOW else Verdict.NOT_REJECTED for chance in chances],
        "prudent_pd": -np.expm1(np.log1p(-prudent) / (change.years or np.nan)),
    }


def ranking(change: Change) -> PdRanking:
    _, pd, defaulted = _tested(change)
    if defaulted.all() or not defaulted.any():
        return PdRanking()
    return PdRanking(*back_test.ranking(pd, defaulted.astype(float), np.ones(len(pd))))
