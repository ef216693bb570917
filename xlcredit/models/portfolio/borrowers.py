"""One PD and one sector for a borrower whose loans differ. Borrowers are numbered from 0, a number a loan."""

import numpy as np
from numpy.typing import NDArray

from xlcredit.models.arrays import ratio
from xlcredit.models.normal import Array

Numbering = NDArray[np.intp]
_SAME_PD = 1e-9  # a borrower's mean PD may miss its grade's by rounding


def apart_in_default(borrower: Numbering, pd: Array) -> Numbering:
    """A loss that is certain must not be spread over the loans that still perform."""
    return np.unique(2 * borrower + (pd == 1), return_inverse=True)[1]


def common_pd(borrower: Numbering, pd: Array, loss: Array) -> Array:
    """The mean PD weighted by loss given default, which keeps the borrower's expected loss."""
    weight = np.where(np.bincount(borrower, loss)[borrower] > 0, loss, 1.0)
    lowest = np.ones(borrower.max() + 1)
    np.minimum.at(lowest, borrower, pd)
    # As a rise over the lowest, so that a borrower with one PD keeps it to the last digit.
    rise = ratio(np.bincount(borrower, weight * (pd - lowest[borrower])), np.bincount(borrower, weight))
    return (lowest + rise)[borrower]


def leading_pd(borrower: Numbering, pd: Array, loss: Array) -> Array:
    """The PD that sets a borrower's correlation: that mean over its loans that still perform, or else 1."""
    performs = pd < 1
    leading = np.ones(borrower.max() + 1)
    if performs.any():
        own = borrower[performs]
        leading[own] = common_pd(own, pd[performs], loss[performs])
    return leading[borrower]


def largest_sector(borrower: Numbering, sector: Numbering, ead: Array) -> Numbering:
    """By exposure. Of equal ones, the sector with the lowest number."""
    pairs, pair = np.unique(borrower * (sector.max() + 1) + sector, return_inverse=True)
    owners, sectors = np.divmod(pairs, sector.max() + 1)
    order = np.lexsort((-np.bincount(pair, ead), owners))
    first_of_each = order[np.unique(owners[order], return_index=True)[1]]
    return sectors[first_of_each][borrower]


def downgraded(pd: Array, scale: Array, notches: Array) -> Array:
    """Each PD rises as that of its grade does. `scale` rises, and lies strictly between 0 and 1.

    A PD between two grades has the better. Neither the worst grade nor any PD moves on to default.
    """
    grade = np.maximum(np.searchsorted(scale, pd * (1 + _SAME_PD), "right") - 1, 0)
    lower = np.minimum(grade + notches.astype(int), len(scale) - 1)
    return np.maximum(np.minimum(pd * (scale[lower] / scale[grade]), scale[-1]), pd)
