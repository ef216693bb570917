"""The PD and asset correlation that make a history of defaults most likely (Gordy and Heitfield 2002).

A year's default rate is N(centre + spread * z), with z standard normal and independent of other years.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize, root
from scipy.special import log_ndtr, ndtr, ndtri

from xlcredit.models.cache import remembered
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.normal import Array
from xlcredit.models.quadrature import integrate

_SPREADS = (1e-4, 10.0)  # a rho of 1e-8, which is as good as 0, to 0.99
_FIRST_SPREADS = (0.03, 0.1, 0.3, 1.0, 3.0)  # the search starts from the best of these
_CENTRES = (-80.0, 80.0)  # enough for any PD at the largest spread
_NEGLIGIBLE_LOG = 36.0  # a density this far below its peak adds nothing to a float
_REACH = 9.0  # the log density bends at least as fast as the normal's, so it has fallen that far by here
_MOST_STEPS = 200
_NEAR_THE_MODE = 1e-3  # of the peak's width. The mode only places the integral
_STEPS_TO_AN_END = 3
_UNSETTLED = "The inputs are too extreme: the fit does not settle."
_ACCURACY = 1e-10
_ROUNDING = 1e-14  # of a log likelihood, relative to its size
_SETTLED = 1e-6  # the last correction of pd and rho
_NUDGE = 1e-4  # a step whose change of gradient stands well above its rounding
_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2


def _pd_and_rho(centre: float, spread: float) -> Array:
    return np.array([ndtr(centre / np.hypot(1, spread)), spread**2 / (1 + spread**2)])


def fit_rates(rates: Array) -> Array:
    """In a fine book the probits of the rates are normal, so their mean and deviation are the answer."""
    probits = ndtri(rates)
    return _pd_and_rho(probits.mean(), probits.std())


@dataclass(frozen=True, eq=False)
class _History:
    defaults: Array
    survivors: Array

    def log_likelihood(self, probit: Array) -> Array:
        """Of each year at a known default rate, without the binomial coefficient."""
        return self.defaults * log_ndtr(probit) + self.survivors * log_ndtr(-probit)

    def slope_and_bend(self, probit: Array) -> tuple[Array, Array]:
        """Its first derivative, and minus its second."""
        log_density = -(probit**2) / 2 - _LOG_ROOT_TWO_PI
        up = np.exp(log_density - log_ndtr(probit))
        down = np.exp(log_density - log_ndtr(-probit))
        bend = self.defaults * up * (up + probit) + self.survivors * down * (down - probit)
        return self.defaults * up - self.survivors * down, bend

    def mode_and_width(self, centre: float, spread: float) -> tuple[Array, Array]:
        """Of each year's density of z, by Newton's method from the year's own default rate."""
        mode = (ndtri((self.defaults + 0.5) / (self.defaults + self.survivors + 1)) - centre) / spread
        for _ in range(_MOST_STEPS):
            slope, bend = self.slope_and_bend(centre + spread * mode)
            width = (1 + spread**2 * bend) ** -0.5
            step = (spread * slope - mode) * width**2
            mode = mode + step
            if (np.abs(step) < _NEAR_THE_MODE * width).all():
                return mode, width
        raise ModelError(_UNSETTLED)

    def cost(self, parameters: Array) -> tuple[float, Array]:
        """Minus the log likelihood over all values of z, and its gradient in centre and log spread."""
        centre, spread = parameters[0], np.exp(parameters[1])

        def log_density(z: Array) -> Array:
            return self.log_likelihood(centre + spread * z) - z**2 / 2 - _LOG_ROOT_TWO_PI

        # With many borrowers a year's density is a narrow peak, so each is integrated around its own.
        mode, width = self.mode_and_width(centre, spread)
        peak = log_density(mode)
        ends = mode + np.array([[-_REACH], [_REACH]]) * width
        for _ in range(_STEPS_TO_AN_END):  # the log density is concave, so no such step stops short
            fall = spread * self.slope_and_bend(centre + spread * ends)[0] - ends
            ends = ends + (peak - _NEGLIGIBLE_LOG - log_density(ends)) / fall
            ends = np.clip(ends, mode - _REACH, mode + _REACH)
        left, right = ends

        def moments(u: Array) -> Array:
            reach = np.where(u[:, None] < 0, mode - left, right - mode)
            offset = u[:, None] * reach
            weight = reach / (right - left) * np.exp(log_density(mode + offset) - peak)
            return np.stack([weight, weight * offset, weight * offset**2], axis=1)

        accuracy = np.tile(_ACCURACY + _ROUNDING * np.abs(peak), (3, 1))
        mass, first, second = integrate(moments, [-1, -0.5, 0, 0.5, 1], accuracy, size=3 * len(peak))
        mean = mode + first / mass
        mean_square = mode**2 + (2 * mode * first + second) / mass
        gradient = np.array([mean.sum() / spread, (mean_square - 1).sum()])
        return -np.sum(peak + np.log(mass * (right - left))), -gradient


@remembered
def fit_counts(defaults: Array, borrowers: Array) -> Array:
    """Given z, a year's count is binomial."""
    history = _History(defaults, borrowers - defaults)
    refuse(
        not np.any((defaults > 0) & (defaults < borrowers)),
        "defaults: in every year none or all of the borrowers default, so no rho below 1 fits.",
    )
    pooled = defaults.sum() / borrowers.sum()
    starts = [np.array([ndtri(pooled) * np.hypot(1, spread), np.log(spread)]) for spread in _FIRST_SPREADS]
    start = min(starts, key=lambda parameters: history.cost(parameters)[0])
    bounds = [_CENTRES, tuple(np.log(_SPREADS))]
    best = minimize(
        history.cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-15, "gtol": 1e-9}
    )

    independent = -history.log_likelihood(np.full_like(defaults, ndtri(pooled))).sum()
    if independent <= best.fun + len(defaults) * _ACCURACY + _ROUNDING * abs(best.fun):
        return np.array([pooled, 0.0])  # the years differ by no more than chance
    refuse(best.x[1] >= bounds[1][1], "defaults: the years differ so much that rho would be above 0.99.")

    # The likelihood is flat at its top, so the last digits come from its gradient.
    def gradient(parameters: Array) -> Array:
        return history.cost(np.clip(parameters, *np.transpose(bounds)))[1]

    top = root(gradient, best.x, tol=_SETTLED**2).x
    _check_top(gradient, top)
    return _pd_and_rho(top[0], np.exp(top[1]))


def _check_top(gradient: Callable[[Array], Array], top: Array) -> None:
    """One more step of Newton's method must move neither pd nor rho."""
    here = gradient(top)
    curvature = np.array([gradient(top + step) - here for step in _NUDGE * np.eye(2)]) / _NUDGE
    better = top - np.linalg.lstsq(curvature, here)[0]
    change = _pd_and_rho(better[0], np.exp(better[1])) - _pd_and_rho(top[0], np.exp(top[1]))
    refuse(not np.abs(change).max() < _SETTLED, _UNSETTLED)
