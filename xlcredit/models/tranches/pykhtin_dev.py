"""Tranches of a uniform one-factor pool (Ando 2005, 5-4 to 5-26). Results are per unit of tranche."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from xlcredit.models.binomial import likely_counts
from xlcredit.models.normal import FAR, Array, Real, density, positive_part, standardised, threshold
from xlcredit.models.portfolio.vasicek import distance_to_default, stress_state
from xlcredit.models.quadrature import edges_around, integrate

_ACCURACY = 1e-10
_ROUNDING = 1e-14
_THIN = 1e-5  # a difference across a thinner tranche loses more digits than the slope at its middle does
_NEGLIGIBLE_LOSS = 1e-25  # so that the relative accuracy holds for the most senior tranche too


@dataclass(frozen=True)
class UniformPool:
    default_point: float
    lgd: float
    rho: float
    names: float  # may be infinite
    lgd_sd: float

    def stressed(self, rho_x: float, confidence: float) -> "UniformPool":
        """The pool as it looks once the investor's own factor is in its stress state (5-12)."""
        shared = self.rho * rho_x
        point = distance_to_default(self.default_point, shared, stress_state(confidence))
        return replace(self, default_point=point, rho=(self.rho - shared) / (1 - shared))


def tranche_share(mean: Real, sd: Real, attach: float, detach: float) -> Real:
    """The expected share of a tranche that a normal pool loss takes. Of a point, P(loss > attach)."""
    thickness = detach - attach
    middle = (attach + detach) / 2
    # A loss that equals the attachment point but for rounding does not exceed it.
    marginal = np.where(sd > 0, ndtr(standardised(mean - middle, sd)), mean > middle * (1 + _ROUNDING))
    if thickness == 0:
        return marginal
    # Work from the nearer end, so that two large numbers are never subtracted.
    side = np.where(mean > middle, -1.0, 1.0)
    ends = positive_part(side * (mean - attach), sd) - positive_part(side * (mean - detach), sd)
    share = np.clip((mean > middle) + ends / thickness, 0, 1)
    return np.where(thickness < _THIN * sd, marginal, share)


def expected_loss(pool: UniformPool, attach: float, detach: float) -> float:
    certain = pool.rho == 0 or abs(pool.default_point) > 1e9
    if np.isfinite(pool.names):
        return _finite(pool, attach, detach, certain)
    if certain or pool.lgd == 0:
        return float(tranche_share(pool.lgd * ndtr(pool.default_point), np.zeros(()), attach, detach))
    return _infinite(pool, attach, detach)


def _infinite(pool: UniformPool, attach: float, detach: float) -> float:
    """The mean of (5-4) over the tranche. The closed form (5-9) loses its digits when the tranche is thin."""
    if attach >= pool.lgd:
        return 0.0
    top = min(detach, pool.lgd)
    own = np.sqrt(1 - pool.rho)
    loading = np.sqrt(pool.rho)

    def exceeded(y: Real) -> Real:
        """P(default rate > N(y))."""
        return ndtr((pool.default_point - own * y) / loading)

    low, high = threshold(attach / pool.lgd), threshold(top / pool.lgd)
    mean = exceeded(low)
    if max(low, -FAR) < min(high, FAR):
        centres = [pool.default_point / own, pool.default_point * own, high]
        widths = [loading / own, loading, 1]
        edges = edges_around(max(low, -FAR), min(high, FAR), [*centres, 0], np.array([*widths, 1]))
        # The weights are integrated too, so that the error of the two ends cancels.
        loss, weight = integrate(
            lambda y: (density(y) * [exceeded(y), y * 0 + 1]).T, edges, 1e-300, _ACCURACY
        )
        mean = loss / weight if weight else mean
    return float(mean * ((top - attach) / (detach - attach) if detach > attach else 1.0))


def _finite(pool: UniformPool, attach: float, detach: float, certain: bool) -> float:
    """(5-21): given the factor the number of defaults is binomial, and given that the loss is normal."""
    names = int(pool.names)
    defaults = np.arange(names + 1)
    mean, sd = defaults * pool.lgd / names, np.sqrt(defaults) * pool.lgd_sd / names
    share = (mean > detach).astype(float)
    margin = FAR * sd + 1 / names  # further from the tranche, a loss takes none of it or all
    near = (mean > attach - margin) & (mean < detach + margin)
    share[near] = tranche_share(mean[near], sd[near], attach, detach)

    def given(x: Array) -> Array:
        distance = distance_to_default(pool.default_point, pool.rho, x)
        counts, weights = likely_counts(names, ndtr(distance), ndtr(-distance))
        return np.sum(weights * share[counts], axis=1)

    if certain:
        return float(given(np.zeros(1))[0])
    rates = np.clip(np.array([attach, detach]) / (pool.lgd or 1.0), 0.5 / names, 1 - 0.5 / names)
    own = np.sqrt(1 - pool.rho)
    loading = np.sqrt(pool.rho)
    widths = np.sqrt(rates * (1 - rates) / names) / density(threshold(rates)) * own / loading
    edges = edges_around(-12, 9, (pool.default_point - own * threshold(rates)) / loading, widths)
    size = 8 * min(names, int(12 * np.sqrt(names)) + 100)
    return min(
        float(
            integrate(
                lambda x: given(x) * density(x), [*edges, -6, -3, 0, 3], _NEGLIGIBLE_LOSS, _ACCURACY, size
            )
        ),
        1.0,
    )
