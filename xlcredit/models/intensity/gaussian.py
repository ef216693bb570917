"""Kijima's correlated Gaussian intensities (Inao 2015, theorems 1 and 2)."""

from dataclasses import dataclass

import numpy as np

from xlcredit.models.decay import decayed_area, decayed_time
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, Real
from xlcredit.models.quadrature import integrate

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_ABOVE_ONE = (
    "The survival probability would pass 1. Gaussian intensities can go negative, and here they do so too "
    "often: lower sigma, or raise start, theta or kappa."
)
_ROUNDING = 1e-14
_NEGLIGIBLE_VALUE = 1e-16
_ACCURACY = 1e-10  # relative, far inside the digits that a premium is quoted to


@dataclass(frozen=True, eq=False)
class GaussianRates:
    start: Array
    kappa: Array
    theta: Array
    covariance: Array  # of the Brownian parts, per year

    def without_first(self) -> "GaussianRates":
        return GaussianRates(self.start[1:], self.kappa[1:], self.theta[1:], self.covariance[1:, 1:])

    def integrated_mean(self, t: Real) -> Array:
        return self.theta * t + (self.start - self.theta) * decayed_time(self.kappa, t)


def _overlap(a: Real, b: Real, t: Real) -> Array:
    """The integral to t of decayed_time(a, s) * decayed_time(b, s)."""
    closed = (decayed_area(a, t) + decayed_area(b, t) - decayed_time(a, t) * decayed_time(b, t)) / (
        a + b + 1e-150
    )
    # That cancels where both rates are slow. There the integrand is nearly s**2, and a short rule is exact.
    s = np.multiply.outer((1 + _NODES) / 2, np.broadcast_to(t, closed.shape))
    by_rule = np.einsum("n,n...->...", _WEIGHTS, decayed_time(a, s) * decayed_time(b, s)) * t / 2
    return np.where((a + b) * t < 0.5, by_rule, closed)


def _log_survival(rates: GaussianRates, times: Array) -> float:
    a = rates.kappa[:, None]
    b = rates.kappa
    shared = np.minimum.outer(times, times)
    # Of any pair, the one that runs on longer carries the shared shocks further.
    further = times[:, None] - shared
    one_sided = decayed_time(a, further) * decayed_area(b, shared)
    both = np.exp(-a * further) * np.exp(-a * further).T * _overlap(a, b, shared)
    return np.sum(rates.covariance * (2 * one_sided + both)) / 2 - rates.integrated_mean(times).sum()


def joint_survival(rates: GaussianRates, times: Array) -> float:
    """Theorem 1."""
    log_survival = _log_survival(rates, times)
    refuse(log_survival > _ROUNDING, _ABOVE_ONE)
    return float(np.exp(min(log_survival, 0.0)))


def first_to_default_premium(
    rates: GaussianRates, payments: Array, loss: Array, recovery: Array, bond_maturity: Array
) -> float:
    """Theorem 2. The first of `rates` is the short rate; the other arrays have one value per name."""
    count = len(rates.start)
    kappa = rates.kappa
    theta = rates.theta
    covariance = rates.covariance
    for t in payments:
        joint_survival(rates.without_first(), np.full(count - 1, t))
    annuity = np.diff(payments, prepend=0.0) @ np.exp(
        [_log_survival(rates, np.full(count, t)) for t in payments]
    )

    def payout(s: float) -> float:
        # Weighted by discounted survival to s, the rates at s are still normal, with these moments.
        overlap = _overlap(kappa[:, None], kappa, s)
        weight = np.exp(np.sum(covariance * overlap) / 2 - rates.integrated_mean(s).sum())
        drag = np.sum(covariance * (decayed_area(kappa, s) - kappa[:, None] * overlap), axis=1)
        mean = theta + (rates.start - theta) * np.exp(-kappa * s) - drag
        left = bond_maturity - s
        short = np.zeros(count - 1, dtype=int)
        own = np.arange(1, count)

        def drift(i: Real) -> Array:
            return theta[i] * left + (mean[i] - theta[i]) * decayed_time(kappa[i], left)

        def with_rate(i: Real, j: Real) -> Array:
            """Covariance of rate i at s with the integral of rate j from s to the bond's maturity."""
            return covariance[i, j] * decayed_time(kappa[i] + kappa[j], s) * decayed_time(kappa[j], left)

        def between(i: Real, j: Real) -> Array:
            return with_rate(i, j) * decayed_time(kappa[i], left) + covariance[i, j] * _overlap(
                kappa[i], kappa[j], left
            )

        riskless = np.exp(between(short, short) / 2 - drift(short))
        risky = riskless * np.exp(between(own, own) / 2 + between(own, short) - drift(own))
        hazard = mean[own] - with_rate(own, short)
        return (
            weight
            * loss
            @ (recovery * riskless * hazard + (1 - recovery) * risky * (hazard - with_rate(own, own)))
        )

    fastest = max(kappa.max(), np.abs(rates.start).sum(), 1 / payments[-1])
    edges = [0.0, *np.geomspace(1 / fastest, payments[-1], int(np.log(fastest * payments[-1]) / 2) + 2)]
    protection = integrate(np.vectorize(payout), edges, _NEGLIGIBLE_VALUE, _ACCURACY)
    refuse(protection < -1e-14, _ABOVE_ONE)
    return float(max(protection, 0.0) / annuity)
