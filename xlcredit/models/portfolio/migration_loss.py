"""The loss from a year's changes of grade (Gupton, Finger and Bhatia 1997), without simulation.

An issuer's asset return decides its grade. Each step from one grade down to the next loses an amount, and is
taken whenever the return is below that step's threshold. So an issuer is a borrower with a loan for each
step, whose PD is the chance of that grade or worse. That book loses what the bonds do from their best grade.
"""

from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.book import Book, ListedLoans
from xlcredit.models.portfolio.deviation import by_asset_correlation
from xlcredit.models.portfolio.finite import figures


class Issuers(NamedTuple):
    steps: Array  # issuers x steps: what is lost from each grade to the next. None is negative
    grade: Indices  # today's
    rho: Array


class MigrationLoss(NamedTuple):
    """From today's grades. A gain is negative."""

    mean: float
    deviation: float
    value_at_risk: float
    expected_shortfall: float


def migration_loss(issuers: Issuers, matrix: Array, confidence: float) -> MigrationLoss:
    steps, pd = issuers.steps, _chance_of_each_step(matrix)[issuers.grade]
    taken_already = np.arange(steps.shape[1]) < issuers.grade[:, None]
    mean = float(np.sum(steps * (pd - taken_already)))
    best_outcome = float(np.sum(steps * ((pd == 1).astype(float) - taken_already)))
    is_open = (steps > 0) & (pd > 0) & (pd < 1)
    if not is_open.any():
        return MigrationLoss(mean, 0.0, mean, mean)
    owner = np.nonzero(is_open)[0]
    one, none = np.ones(1), np.zeros(1)
    loans = Book(steps[is_open], pd[is_open], one, issuers.rho[owner], lgd_sd=none, lgd_corr=none, count=one)
    book = ListedLoans(loans, np.unique(owner, return_inverse=True)[1]).by_borrower
    var, shortfall = figures.var_and_shortfall(book, confidence)
    return MigrationLoss(
        mean, by_asset_correlation(book).deviation, best_outcome + var, best_outcome + shortfall
    )


def _chance_of_each_step(matrix: Array) -> Array:
    """From each grade: of the second grade or worse, of the third or worse, and so on."""
    or_worse = np.cumsum(matrix[:, ::-1], axis=1)[:, -2::-1]
    better = np.cumsum(matrix, axis=1)[:, :-1]
    return or_worse / (or_worse + better)  # exactly 1 where no better grade can be reached
