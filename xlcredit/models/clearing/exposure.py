"""Expected exposure of normal netting sets (Inao 2015, sections 2.4 and 2.5)."""

import numpy as np
from scipy.special import ndtr

from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real, density, positive_part, standardised
from xlcredit.models.rates import RateCurve

_HALF_NORMAL_MEAN = 1 / np.sqrt(2 * np.pi)


def expected_exposure(mean: Real, sd: Real, threshold: Real) -> Real:
    """Collateral covers what lies above `threshold`, which may be infinite (25)."""
    limited = np.isfinite(threshold)
    cap = np.where(limited, threshold, 0.0)
    from_below = positive_part(mean, sd) - limited * positive_part(mean - cap, sd)
    from_above = cap - positive_part(cap - mean, sd) + positive_part(-mean, sd)
    return np.clip(np.where(limited & (mean > cap), from_above, from_below), 0, threshold)


def share_above(part_mean: Real, covariance: Real, mean: Real, sd: Real, level: Real = 0.0) -> Real:
    """E[part; whole > level] for a part and a whole that are jointly normal."""
    z = standardised(level - mean, sd)
    return part_mean * ndtr(-z) + covariance / np.where(sd > 0, sd, 1.0) * density(z)


def trade_contributions(means: Array, covariances: Array, threshold: float) -> Array:
    """`covariances` are each trade's with the netting set. The shares add up to its expected exposure."""
    mean = means.sum()
    sd = np.sqrt(max(covariances.sum(), 0.0))
    shares = share_above(means, covariances, mean, sd)
    if np.isinf(threshold):
        return shares
    above = share_above(means, covariances, mean, sd, threshold)
    whole_above = share_above(mean, sd * sd, mean, sd, threshold)
    if not whole_above > 0:
        return shares
    return shares - above + threshold * ndtr(-standardised(threshold - mean, sd)) * above / whole_above


def cva(times: Array, exposure: Array, survival: Array, recovery: float, discount: RateCurve) -> float:
    """(22), each period taking the exposure and discount factor at its end."""
    return float((1 - recovery) * np.sum(exposure * discount.factor(times) * -np.diff(survival, prepend=1.0)))


def dealer_exposure(dealers: Array, classes: Array, sigma: Array, cleared: Array, corr: Array) -> Array:
    """Duffie and Zhu's market of equal dealers, with `cleared` classes at one house (31, 32)."""
    refuse(cleared > classes, "cleared: it is above classes. Allowed: 0 to the number of classes.")
    refuse(
        1 + (classes - 1) * corr < -1e-12, "corr: so many classes cannot all be this negatively correlated."
    )

    def netted_sd(count: Array) -> Array:
        return np.sqrt(count * np.maximum(1 + (count - 1) * corr, 0))

    return (
        sigma
        * _HALF_NORMAL_MEAN
        * ((dealers - 1) * netted_sd(classes - cleared) + np.sqrt(dealers - 1) * netted_sd(cleared))
    )


def least_cleared_size(dealers: Array) -> Array:
    """Proposition 1."""
    refuse(dealers < 3, "dealers: with two there is no one else to net with, so clearing never helps.")
    return 2 * np.sqrt(dealers - 1) / (dealers - 2)


def exposure_by_houses(dealers: Array, classes: Array, sigma: Array, q: Array) -> Array:
    """With no house (35), one (34) and two (33), for two equal groups of dealers."""
    near = dealers / 2 - 1
    far = q * dealers / 2
    none = (near + far) * np.sqrt(classes)
    one = (near + far) * np.sqrt(classes - 1) + np.sqrt(near + q * far)
    two = near * np.sqrt(classes - 1) + far * np.sqrt(classes) + np.sqrt(near)
    return (sigma * _HALF_NORMAL_MEAN * np.array([none, one, two])).T
