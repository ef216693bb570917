"""The granularity adjustment that supervisors use: Gordy and Lütkebohmert's (2013) full formula."""

import numpy as np
from scipy.special import gammaincinv

from xlcredit.models import basel
from xlcredit.models.arrays import ratio
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio.book import ListedLoans
from xlcredit.models.portfolio.vasicek import conditional_pd

USUAL_GAMMA, USUAL_XI = 0.25, 0.25


def adjustment(
    loans: ListedLoans,
    confidence: float,
    maturity: Real = 1.0,
    gamma: float = USUAL_GAMMA,
    xi: float = USUAL_XI,
) -> float:
    """`gamma` sets the variance of LGD, and 1 / `xi` is that of the factor's gamma law."""
    rows = loans.rows
    unit = rows.ead.max() or 1.0
    ead, owner = rows.ead / unit, np.arange(len(rows.ead)) if loans.borrower is None else loans.borrower
    exposure = np.bincount(owner, ead)

    def weighted(values: Array) -> Array:
        return ratio(np.bincount(owner, ead * values), exposure)

    unexpected = rows.lgd * (conditional_pd(rows.pd, rows.rho, confidence) - rows.pd)
    capital = weighted(unexpected * basel.maturity_adjustment(rows.pd, maturity))
    stressed, lgd = capital + weighted(rows.pd * rows.lgd), weighted(rows.lgd)
    lgd_variance = gamma * ratio(1 - lgd, lgd)  # over the square of its mean
    severity = lgd * (1 + lgd_variance)
    quantile = gammaincinv(xi, confidence) / xi
    refuse(not quantile > 0, "xi: it is so small that the factor's quantile is 0.")
    delta = (quantile - 1) * (xi + (1 - xi) / quantile)
    terms = delta * stressed * (severity + stressed * lgd_variance) - capital * (
        severity + 2 * stressed * lgd_variance
    )
    if not terms.any():
        return 0.0
    refuse(
        not exposure @ capital > 0, "The adjustment does not exist here, because the book needs no capital."
    )
    return float(unit * (exposure**2 @ terms) / (2 * exposure @ capital))
