"""Who stands behind each loan's guaranteed part: another borrower of the book, or somebody outside it."""

from dataclasses import dataclass

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Loans, in_common
from xlcredit.models.normal import Array

_BETTER = 1 - 1e-12  # a mean PD may miss an equal one by rounding


@dataclass(frozen=True, eq=False)
class Guarantors:
    """Beside each loan. The numbers of borrowers and of groups go on for those outside the book."""

    who: CodedLabels
    group: CodedLabels
    own_loan: Indices  # the guarantor's largest, or NONE
    pd: Array  # NaN where nobody is named, or nothing tells its PD
    counts: np.ndarray  # it is better than the borrower

    @property
    def is_no_better(self) -> np.ndarray:
        return ~np.isnan(self.pd) & ~self.counts

    @property
    def has_no_pd(self) -> np.ndarray:
        return np.isnan(self.pd) & (self.who.codes != NONE)

    def own(self, values: np.ndarray, outside: float | np.ndarray) -> np.ndarray:
        """The guarantor's value, from those of the loans."""
        return np.where(self.own_loan == NONE, outside, values[self.own_loan])


def guarantors_of(loans: Loans, borrower: CodedLabels, group: CodedLabels, pd: Array) -> Guarantors:
    """One who borrows has the mean PD of its loans, or 1 once any is in default. Another has the highest
    that is stated for it.
    """
    named, ead = loans.label("guarantor"), loans["ead"]
    codes = np.where(loans["guaranteed"] > 0, named.codes, NONE)
    named = CodedLabels(codes, named.names, named.keys)
    own_loan = _largest_with(named, loans.label("borrower_id"), ead)
    own_loan = np.where(own_loan == NONE, _largest_with(named, loans.label("borrower"), ead), own_loan)
    is_outside = (own_loan == NONE) & (codes != NONE)
    in_group = np.where(is_outside, _largest_with(named, loans.label("group"), ead), own_loan)

    def numbered(among: CodedLabels, loan: Indices) -> CodedLabels:
        beyond = np.where(codes == NONE, NONE, len(among.names) + codes)
        return CodedLabels(
            np.where(loan == NONE, beyond, among.codes[loan]), np.append(among.names, named.names)
        )

    weight = np.where(np.bincount(borrower.codes, ead)[borrower.codes] > 0, ead, 1.0)
    mean = ratio(np.bincount(borrower.codes, weight * pd), np.bincount(borrower.codes, weight))
    of_borrowers = np.where(np.bincount(borrower.codes, pd == 1) > 0, 1.0, mean)[borrower.codes]
    stated = np.full(len(named.names) + 1, np.nan)
    np.fmax.at(stated, codes[is_outside], loans["guarantor_pd"][is_outside])
    their_pd = np.where(own_loan == NONE, stated[codes], of_borrowers[own_loan])
    who = numbered(borrower, own_loan)
    counts = (their_pd < _BETTER * pd) & (who.codes != borrower.codes)
    return Guarantors(who, numbered(group, in_group), own_loan, their_pd, counts)


def _largest_with(named: CodedLabels, label: CodedLabels, ead: Array) -> Indices:
    """For each loan: the largest one whose label is its guarantor's name, or NONE."""
    if not len(named.names):
        return named.codes
    of_loans, of_guarantors = in_common(label, named)
    largest, order = np.full(len(label.names) + len(named.names) + 1, NONE), np.argsort(ead, kind="stable")
    largest[of_loans[order]] = order
    return np.where(of_guarantors == NONE, NONE, largest[of_guarantors])
