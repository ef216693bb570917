"""The secured loan whose loss cannot fall below 0, since the borrower gets any surplus.

Among survivors, the intensity's root z and the log collateral x stay jointly normal. With m z's mean
and c its covariance with x, survival lowers the mean of x at the rate 2mc and its variance at the rate
2c**2. The loss from defaults at a date is then one normal integral of z**2 times the shortfall.
"""

from typing import Any

import numpy as np

from xlcredit.models.cache import remembered
from xlcredit.models.loans.panels import RUNNING_INTEGRAL, Panel, integral, march
from xlcredit.models.loans.secured import Intensity, Loan
from xlcredit.models.normal import FAR, Array, density, standardised

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_REACH = 7.5  # standard deviations; the normal tail beyond is 3e-14
_DEPTH = 30.0  # the integrand is followed until it has fallen by exp(-30)
_LAYER = 20.0  # this far below the loan in logarithms, the collateral is worth nothing to 2e-9
_STRICTER = 0.05  # the shortfall can have a kink in time, where a panel's error is not squared


def _mean_shortfall(order: int, gap: Array, sd: Array, mean: Array, slope: Array, own: Array) -> Array:
    """E[z**2 * (1 - exp(sd * u - gap))**order; sd * u < gap] for a standard normal u.

    Given u, z has the mean `mean + slope * u` and the variance `own`.
    """
    covered_above = standardised(gap, sd)
    peak = (np.sqrt(covered_above**2 + 4 * order) - covered_above) / 2
    low = -np.sqrt(peak**2 + 2 * (_DEPTH + 2 * order))
    high = np.minimum(covered_above, _REACH)
    # With a volatile collateral the shortfall rises from 0 within a thin layer, which gets half of the nodes.
    middle = np.maximum((low + high) / 2, high - _LAYER / np.maximum(sd, 1 / FAR))
    total = np.zeros(gap.shape)
    for left, right in ((low, middle), (middle, high)):
        half = (right - left) / 2
        for point, weight in zip(_POINTS, _WEIGHTS, strict=True):
            u = left + half * (1 + point)
            shortfall = -np.expm1(np.minimum(sd * u - gap, 0.0))
            total += weight * half * density(u) * shortfall**order * ((mean + slope * u) ** 2 + own)
    return total


@remembered
def loss_moment(loan: Loan, intensity: Intensity, order: int) -> Array:
    """(49) for the loss (loan - recoverable collateral)+."""
    headroom = loan.fades_after(-order * loan.rate)
    log_drift = loan.drift - loan.vol**2 / 2
    first_gap = np.clip(np.nan_to_num(np.log(loan.amount / loan.recoverable)), -1e4, 1e4)

    def integrate(estimate: Array) -> Array:
        def panel(rows: Any, clock: Array, length: Array, before: Array) -> Panel:
            # The clock is squared, since a loan that is just covered loses like the root of time.
            own, unit = loan[rows], intensity.unit[rows]
            t = np.expm1(clock**2) * unit
            dt = (t + unit) * 2 * clock * length
            mean, variance, pushed = intensity[rows].among_survivors(t)
            covariance = own.rho * own.vol * intensity.sigma[rows] * pushed
            rates = np.array([mean**2 + variance, 2 * mean * covariance, 2 * covariance**2]) * dt
            gained, rough = integral(rates, np.abs(before[:3]))
            hazard, lost_mean, lost_variance = before[:3, None] + RUNNING_INTEGRAL @ rates

            sd = np.sqrt(np.maximum(own.vol**2 * t - lost_variance, 0.0))
            slope = np.divide(covariance, sd, out=np.zeros(t.shape), where=sd > 0)
            gap = first_gap[rows] - log_drift[rows] * t + lost_mean
            losses = _mean_shortfall(order, gap, sd, mean, slope, np.maximum(variance - slope**2, 0.0))
            losses *= np.exp(-hazard - order * own.rate * t) * dt
            part, kinked = integral(losses[None], _STRICTER * np.maximum(before[3:], estimate[rows]))
            swing = gained[0] + order * np.abs(own.rate) * (t[-1] - t[0])
            return Panel(np.vstack([gained, part]), rough | kinked, swing)

        so_far = np.zeros((4, len(estimate)))
        for start, end in zip(stops, stops[1:], strict=False):
            so_far = march(panel, so_far, start, end, lambda so_far: so_far[0] < headroom)
        return so_far[3]

    # A steady collateral passes the loan at one date. A panel ends there, so no loss hides between nodes.
    crossing = np.clip(np.nan_to_num(first_gap / log_drift), 0, loan.maturity)
    stops = [np.sqrt(np.log1p(t / intensity.unit)) for t in (0 * crossing, crossing, loan.maturity)]
    # A rough first pass tells the second which early losses are too small to resolve.
    estimate = integrate(np.full(len(crossing), np.inf))
    return loan.amount**order * integrate(estimate)
