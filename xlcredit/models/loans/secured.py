"""A secured loan whose default intensity is a squared Gaussian (Yamashita and Yoshiba 2010).

Among the surviving paths the root of the intensity stays normal, with a mean and variance in closed form.
The hazard is that mean squared plus that variance. This replaces (25) to (33), which overflow.
"""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.polynomial import legendre
from scipy.special import comb

from xlcredit.models.decay import decayed_time
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real

_POINTS, _WEIGHTS = legendre.leggauss(24)
_NODES = (1 + _POINTS[:, None]) / 2
_TO_SERIES = np.linalg.inv(legendre.legvander(_POINTS, len(_POINTS) - 1))
_RUNNING_INTEGRAL = legendre.legvander(_POINTS, len(_POINTS)) @ legendre.legint(_TO_SERIES, lbnd=-1) / 2
_SUMS = np.vstack([_WEIGHTS / 2, _TO_SERIES[-2:]])  # the integral, and the last terms of the series
_STRETCH = 0.5
_FIRST_STEP = 5.0
_SMOOTH = 1e-6  # of the last terms of a panel's series; the rule's own error is about their square
_MOST_STEPS = 400
_LOANS_AT_ONCE = 1024  # few enough to stay in the processor's cache
_LEAST_REMAINDER = 1e-7  # of the terms of an alternating sum; below it, their own errors show in the result


class _Columns:
    """Every field holds one value per loan."""

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class Intensity(_Columns):
    """(y + alpha + beta * t)**2, where y reverts to 0 (3, 4)."""

    y0: Array
    alpha: Array
    kappa: Array
    sigma: Array
    beta: Array

    @property
    def gamma(self) -> Array:
        return np.sqrt(self.kappa**2 + 2 * self.sigma**2) + 1e-100

    def hazards(self, t: Array, extra_drifts: Array) -> Array:
        """The survivors' hazard at times t (nodes x loans), for each extra drift of y (drifts x loans)."""
        kappa = self.kappa
        gamma = self.gamma
        fading = np.expm1(-gamma * t)
        sinh = fading * (-1 / gamma)
        fading += 1
        cosh = np.square(sinh)
        cosh *= 0.5  # (cosh - 1)/g**2 and sinh/g, both faded
        sinh -= gamma * cosh
        scale = (kappa - gamma) * sinh
        scale += 1
        np.reciprocal(scale, out=scale)
        pushed = kappa * cosh
        pushed += sinh
        mean = (self.y0 + self.alpha) * fading
        if self.beta.any():
            lag = kappa * cosh + (kappa / gamma) ** 2 * (sinh - t * fading)
            mean += self.beta * (kappa * t * pushed - lag)
        hazard = (extra_drifts + (kappa * self.alpha + self.beta))[:, None, :] * pushed
        hazard += mean
        hazard *= hazard
        hazard *= scale
        hazard += self.sigma**2 * sinh
        hazard *= scale
        return hazard


@dataclass(frozen=True, eq=False)
class Loan(_Columns):
    amount: Array
    recoverable: Array  # the share of the collateral's value today
    maturity: Array
    rate: Array
    drift: Array
    vol: Array
    rho: Array


def _integral(values: Array, so_far: Array) -> tuple[Array, Any]:
    """Over a panel of length 1, and the loans for which the panel is too long."""
    sums = _SUMS @ values
    error = np.abs(sums[:, 1]) + np.abs(sums[:, 2])
    return sums[:, 0], (error > _SMOOTH * (sums[:, 0] + so_far) + 1e-200).any(axis=0)


def _march(intensity: Intensity, maturity: Array, drifts: Array, growth: Array | None) -> Array:
    """For each row of `drifts`: the integral of exp(growth * s) against the law of the default time.

    Without `growth`, the integrated hazard. The hazard changes fastest at first, so panels are laid out
    in log(1 + s / unit), and every loan advances by panels of its own length.
    """
    hazard_so_far = np.zeros(drifts.shape)
    total = np.zeros(drifts.shape)
    unit = _STRETCH / intensity.gamma
    end = np.log1p(maturity / unit)
    now = np.zeros(len(maturity))
    step = np.full(len(maturity), _FIRST_STEP)
    headroom = 750.0 if growth is None else 45 + np.maximum(growth, 0) * maturity
    for _ in range(_MOST_STEPS):
        active = np.flatnonzero((now < end) & (hazard_so_far < headroom).any(axis=0))
        if not len(active):
            return hazard_so_far if growth is None else total
        for start in range(0, len(active), _LOANS_AT_ONCE):
            rows = active[start : start + _LOANS_AT_ONCE]
            left = end[rows] - now[rows]
            before = hazard_so_far[:, rows]
            length = np.minimum(step[rows], left)
            t = np.expm1(now[rows] + length * _NODES)
            t *= unit[rows]
            hazard = intensity[rows].hazards(t, drifts[:, rows])
            hazard *= (t + unit[rows]) * length
            gained, rough = _integral(hazard, before)
            shrink = np.full(len(rows), 0.5)
            if growth is not None:
                values = growth[:, None, rows] * t
                values -= _RUNNING_INTEGRAL @ hazard
                values -= before[:, None]
                np.exp(values, out=values)
                values *= hazard
                part, values_are_rough = _integral(values, total[:, rows])
                swing = (gained + np.abs(growth[:, rows]) * (t[-1] - t[0])).max(axis=0)
                rough |= values_are_rough | (swing > 20)  # a steep fall could hide before the first node
                shrink = np.minimum(shrink, 6 / np.maximum(swing, 1))
                total[:, rows] += np.where(rough, 0.0, part)
            hazard_so_far[:, rows] = np.where(rough, before, before + gained)
            now[rows] = np.where(rough, now[rows], np.where(length == left, end[rows], now[rows] + length))
            step[rows] = length * np.where(rough, shrink, 2.0)
    refuse(
        np.isin(np.arange(len(now)), active),
        "The inputs are too extreme: an integral does not reach its accuracy.",
    )
    return total


def survival(intensity: Intensity, t: Array) -> Array:
    """(14)."""
    return np.exp(-_march(intensity, t, np.zeros((1, len(t))), None)[0])


def loss_moment(loan: Loan, intensity: Intensity, order: int) -> Array:
    """(49). Weighting by the n-th power of the collateral gives y the extra drift n * rho * vol * sigma."""
    n = np.arange(order + 1)[:, None]
    growth = n * loan.drift + n * (n - 1) / 2 * loan.vol**2 - order * loan.rate  # (51), discounted
    refuse((growth * loan.maturity).max(axis=0) > 600, "The moment is too large to fit in a number.")
    integrals = _march(intensity, loan.maturity, n * loan.rho * loan.vol * intensity.sigma, growth)
    terms = comb(order, n) * loan.amount ** (order - n) * (-loan.recoverable) ** n * integrals
    moment = terms.sum(axis=0)
    if order > 2:
        refuse(
            np.abs(moment) < _LEAST_REMAINDER * np.abs(terms).sum(axis=0),
            "order: the loan and its collateral are so close that a moment this high is lost in rounding.",
        )
    return moment if order % 2 else np.maximum(moment, 0.0)


def loss_sd(loan: Loan, intensity: Intensity) -> Array:
    """(61)."""
    return np.sqrt(np.maximum(loss_moment(loan, intensity, 2) - loss_moment(loan, intensity, 1) ** 2, 0))


def collateral_correlation(intensity: Intensity, t: Array, rho: Array) -> Real:
    """Of the intensity and log collateral: (67) with the term that (65) drops."""
    kappa = intensity.kappa
    t = np.maximum(t, 1e-100)
    mean = intensity.alpha + intensity.beta * t + intensity.y0 * np.exp(-kappa * t)
    memory = decayed_time(2 * kappa, t)
    root = np.hypot(mean, intensity.sigma * np.sqrt(memory / 2))
    return np.clip(
        rho * decayed_time(kappa, t) / np.sqrt(t * memory) * mean / np.where(root > 0, root, 1.0), -1, 1
    )
