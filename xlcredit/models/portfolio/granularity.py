"""The granularity adjustment and its Euler allocation (Ando 2005, 3-10 and 3-22 to 3-26)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from xlcredit.models.arrays import Indices
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real, density
from xlcredit.models.portfolio.book import Book, ListedLoans
from xlcredit.models.portfolio.ladders import Ladders
from xlcredit.models.portfolio.vasicek import stress_state

_TOLERABLE_GAP = 0.05


@dataclass(frozen=True)
class StressedPd:
    """Each row's PD at one value of the factor, and its derivatives there (3-2, 3-13, 3-14)."""

    distance: Array
    pd: Array
    survival: Array
    slope: Array
    curvature: Array

    @classmethod
    def at(cls, default_point: Array, loading: Array, factor: float) -> "StressedPd":
        own = np.sqrt(1 - loading * loading)
        distance = (default_point - loading * factor) / own
        steepness = loading / own
        slope = -steepness * density(distance)
        pd = ndtr(distance)
        survival = 1 - pd
        near_one = distance > 3  # where 1 - pd loses its digits
        survival[near_one] = ndtr(-distance[near_one])
        return cls(distance, pd, survival, slope, steepness * distance * slope)


def second_order_term(slope: float, curvature: float, variance: Real, variance_slope: Real, x: float) -> Real:
    """The shift of the quantile caused by loss that the factor leaves open (3-10)."""
    if not (np.any(variance) or np.any(variance_slope)):
        return 0.0 * variance
    if not slope < 0:
        raise ModelError(
            "The adjustment does not exist here, because loss does not rise as the economy worsens: "
            "rho is 0, or every pd is 0 or 1. CR_PORTFOLIO_VAR gives the true figure for a one-factor book."
        )
    return (variance * (curvature / slope + x) - variance_slope) / (2 * slope)


@dataclass(frozen=True)
class _Terms:
    """Each row's part in the conditional mean l and variance v of loss, and in their derivatives."""

    mean: Array
    slope: Array
    curvature: Array
    variance: Array
    variance_slope: Array


def _terms(book: Book, joined_into: Indices | None, ladders: Ladders, x: float, unit: float) -> _Terms:
    """`ladders` are those of the book once its rows are joined."""
    p = StressedPd.at(book.default_point, np.sqrt(book.rho), x)
    ead = book.ead / unit

    def whole(part: Array, over: Callable[[Array], Array] = lambda own: own) -> Array:
        """The same amount for all loans of the row's borrower and PD. There are `count` such borrowers."""
        if joined_into is None:
            return over(part) / book.count
        return over(np.bincount(joined_into, part).astype(float))[joined_into] / book.count

    def riskier(part: Array) -> Array:
        return whole(part, lambda own: ladders.up_to(own) - own)

    def safer(part: Array) -> Array:
        return whole(part, lambda own: ladders.from_here(own) - own)

    loss = ead * (book.lgd - book.lgd_loading * x)
    square = loss * whole(loss)
    slope = loss * p.slope
    curvature = loss * p.curvature
    variance = square * p.pd * p.survival
    variance_slope = square * p.slope * (p.survival - p.pd)
    if book.lgd_sd.any():
        spread = ead * book.lgd_sd
        tied = ead * book.lgd_loading
        free = spread * whole(spread) - tied * whole(tied)
        slope -= tied * p.pd
        curvature -= 2 * tied * p.slope
        variance += free * p.pd
        variance_slope += free * p.slope - (tied * whole(loss) + loss * whole(tied)) * p.pd * p.survival
    if not ladders.are_flat:
        # Two defaults of one borrower have the covariance: the lower PD times the other's survival.
        tied = ead * book.lgd_loading
        standing, fallen = riskier(loss * p.survival), safer(loss * p.pd)
        standing_slope = -riskier(tied * p.survival + loss * p.slope)
        fallen_slope = safer(loss * p.slope - tied * p.pd)
        with_others = p.pd * standing + p.survival * fallen
        variance += loss * with_others
        variance_slope += loss * (
            p.slope * (standing - fallen) + p.pd * standing_slope + p.survival * fallen_slope
        )
        variance_slope -= tied * with_others
    return _Terms(loss * p.pd, slope, curvature, variance, variance_slope)


def adjustment(book: Book, confidence: float) -> float:
    x = stress_state(confidence)
    unit = book.ead.max() or 1.0
    t = _terms(book, None, book.ladders, x, unit)
    return unit * second_order_term(
        t.slope.sum(), t.curvature.sum(), t.variance.sum(), t.variance_slope.sum(), x
    )


def contributions(loans: ListedLoans, confidence: float) -> Array:
    """Each row's exposure times the derivative of Vasicek VaR plus adjustment in that exposure."""
    x = stress_state(confidence)
    unit = loans.rows.ead.max() or 1.0
    t = _terms(loans.rows, loans.joined_into, loans.by_borrower.ladders, x, unit)
    slope = t.slope.sum()
    curvature = t.curvature.sum()
    variance = t.variance.sum()
    own = second_order_term(slope, curvature, t.variance, t.variance_slope, x)
    if not own.any():
        return unit * t.mean
    # Variance is quadratic in the exposures; the rest is the row's pull on l' and l''.
    slope_share = t.slope / slope
    through_shape = variance / slope * (t.curvature - curvature * slope_share) / (2 * slope)
    return unit * (t.mean + 2 * own - own.sum() * slope_share + through_shape)


def verdict(adjusted: float, true: float) -> str:
    """`adjusted` is NaN where there is no adjustment."""
    if np.isnan(adjusted):
        return "The granularity adjustment does not exist for this book: use the true VaR."
    if true == 0 and adjusted != 0:
        return "The true VaR is 0 but the adjusted VaR is not, so it is more than 5% off: use the true VaR."
    gap = adjusted / true - 1 if true else 0.0
    distance = f"The adjusted VaR is {abs(gap):.1%} {'above' if gap > 0 else 'below'} the true VaR"
    if abs(gap) > _TOLERABLE_GAP:
        return f"{distance}, more than 5% off: use the true VaR."
    return f"{distance}, so the approximation holds for this book."
