"""Basel's risk weights for a book (Basel Framework, CRE31 and CRE32)."""

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import Indices, distinct_rows
from xlcredit.models.loan_book.loans import CodedLabels
from xlcredit.models.normal import Array

_LOWEST_BASEL_PD = 1e-5  # a sovereign has no floor, but a little below this the maturity adjustment fails
_LARGE_FIRM = 50  # millions of euros of sales, from which there is no relief


def group_sales(turnover: Array, borrower: CodedLabels, group: CodedLabels) -> Array:
    """Those of the whole group decide whether a firm is small. Sales of 0 are not known.

    Members that state one figure state the group's. Figures that differ are each member's own.
    """
    of_borrower = np.zeros(len(borrower.names))
    np.fmax.at(of_borrower, borrower.codes, turnover)
    stated = of_borrower[borrower.codes]
    once = distinct_rows(group.codes, stated)[1]
    of_group = np.bincount(group.codes[once], stated[once])
    return np.where(stated > 0, of_group[group.codes], np.nan)


def weights(
    pd: Array, lgd: Array, best_el: Array, asset_class: Indices, maturity: Array, sales: Array
) -> Array:
    """With Basel's floors on PD, and its limits on maturity."""
    found = np.zeros(len(pd))
    maturity, sales = np.clip(maturity, 1, 5), np.minimum(sales, _LARGE_FIRM)
    for place in np.unique(asset_class):
        name, rows = basel.CLASSES[place], asset_class == place
        floored = basel.floored_pd(np.maximum(pd[rows], _LOWEST_BASEL_PD), name)
        found[rows] = basel.risk_weight(floored, lgd[rows], maturity[rows], name, sales[rows], best_el[rows])
    return found
