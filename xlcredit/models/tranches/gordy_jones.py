"""Tranche capital when the attachment point is itself uncertain (Ando 2005, 5-28 to 5-48)."""

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.special import betainc, betaincc, betainccinv, betaincinv, ndtr

from xlcredit.models.binomial import likely_counts
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real, density, positive_part
from xlcredit.models.quadrature import integrate

_ROUNDING = 1e-14
_THIN = 1e-6  # a difference across a thinner tranche loses more digits than the slope at its middle does
_NEGLIGIBLE_CHANCE = 1e-25
# Tight, because a thin tranche is the difference of two such integrals.
_ABSOLUTE_ERROR = 1e-15
_RELATIVE_ERROR = 1e-12


def _stressed_pd(kirb: Real, lgd: Real) -> Real:
    refuse(kirb > lgd, "kirb: it is above lgd, which would need a stressed PD above 1. Allowed: 0 to lgd.")
    return kirb / np.where(lgd > 0, lgd, 1.0)


def _beyond(a: Real, b: Real, level: Real) -> Real:
    """E[(Z - level)+] for Z of law Beta(a, b)."""
    return a / (a + b) * betaincc(a + 1, b, level) - level * betaincc(a, b, level)


def _up_to(a: Real, b: Real, level: Real) -> Real:
    """E[min(Z, level)] for Z of law Beta(a, b)."""
    return a / (a + b) * betainc(a + 1, b, level) + level * betaincc(a, b, level)


def fitted_capital(
    attach: Array, detach: Array, kirb: Array, lgd: Array, names: Array, lgd_sd: Array, tau: Array
) -> Array:
    """(5-45), or (5-46) where attach equals detach."""
    p = _stressed_pd(kirb, lgd)
    any_loss = np.where(p > 0, -np.expm1(names * np.log1p(-p)), 1.0)  # 1 less (5-29)
    variance = p * (lgd**2 * (1 - p) + lgd_sd**2) / names  # (5-31)
    mean = kirb / any_loss  # (5-39)
    spread = (variance + kirb**2 + (kirb * (1 - kirb) - variance) / tau) / any_loss - mean**2  # (5-40)
    degenerate = (kirb == 0) | ((mean >= 1 - _ROUNDING) & (lgd_sd**2 / names == 0))
    precision = mean * (1 - mean) / spread - 1  # (5-43)
    refuse(
        ~degenerate & ~((precision > 0) & (spread > 0)),
        "lgd_sd: it is too large for a loss between 0 and 1, so no beta law fits. Use CR_TRANCHE_KGJ_EXACT.",
    )
    a = precision * mean
    b = precision * (1 - mean)
    thickness = detach - attach
    junior = _up_to(a, b, detach) - _up_to(a, b, attach)
    senior = _beyond(a, b, attach) - _beyond(a, b, detach)
    thin = thickness <= _THIN * np.minimum(attach, 1 - detach)
    share = np.where(
        thin, betaincc(a, b, (attach + detach) / 2), np.where(attach < mean, junior, senior) / thickness
    )
    return np.where(degenerate, any_loss * (kirb > 0), any_loss * np.clip(share, 0, 1))


def exact_capital(
    attach: float, detach: float, kirb: float, lgd: float, names: float, lgd_sd: float, tau: float
) -> float:
    """The slope of (5-36) across the tranche."""
    p = _stressed_pd(kirb, lgd)
    weights = np.ones(1)
    mean = np.array([kirb])
    sd = np.zeros(1)
    if np.isfinite(names):
        (counts,), (weights,) = likely_counts(int(names), np.array([p]), np.array([1 - p]))
        counts = counts[weights > _NEGLIGIBLE_CHANCE]
        weights = weights[weights > _NEGLIGIBLE_CHANCE]
        mean = counts * lgd / names
        sd = np.sqrt(counts) * lgd_sd / names

    def uncovered(level: float) -> float:
        """E[(loss - Z)+], with Z the uncertain level: the pool's capital less (5-36)."""
        if not 0 < level < 1:
            return float(weights @ positive_part(mean - level, sd))
        a = tau * level
        b = tau * (1 - level)
        if not sd.any():
            return float(weights @ (mean * betainc(a, b, mean) - level * betainc(a + 1, b, mean)))

        def given(t: Array) -> Array:
            z = np.where(t < 0, betaincinv(a, b, ndtr(t)), betainccinv(a, b, ndtr(-t)))
            return positive_part(mean - z[:, None], sd) @ weights * density(t)

        return float(
            integrate(
                given, np.linspace(-8.5, 8.5, 7), _ABSOLUTE_ERROR * kirb, _RELATIVE_ERROR, size=6 * len(mean)
            )
        )

    middle = (attach + detach) / 2
    reach = 0.1 * max(np.sqrt(middle * (1 - middle) / (tau + 1)), 0.1 / tau)
    if detach - attach > reach / 10:
        return float(np.clip((uncovered(attach) - uncovered(detach)) / (detach - attach), 0, 1))
    # Too thin to subtract. The curve is smooth over the spread of Z, so take the slope of a local fit.
    window = [max(middle - reach, 0), min(middle + reach, 1)]
    slope = Chebyshev.interpolate(np.vectorize(uncovered), 8, domain=window).deriv()
    nodes = middle + np.array([-1, 1]) * (detach - attach) / np.sqrt(12)
    return float(np.clip(-slope(nodes).mean(), 0, 1))
