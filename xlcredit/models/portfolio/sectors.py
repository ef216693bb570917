"""Books with several correlated sectors (Ando 2005, section 4 and appendix 6)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import ndtr

from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, density, indicator_covariance, standardised, threshold
from xlcredit.models.portfolio.book import Book
from xlcredit.models.portfolio.granularity import StressedPd, second_order_term
from xlcredit.models.portfolio.vasicek import distance_to_default, stress_state
from xlcredit.models.quadrature import integrate

_SERIES_ACCURACY = 1e-11
_MOST_SERIES_WORK = 1e9
_ROUNDING = 1e-15
_CANCELLED = 1e-12  # the share of the sectors' variance that is left when they hedge each other
_SAME_LOSS = 1e-12
_TAIL_ACCURACY = 1e-10  # relative, so that the two-factor figure can serve as the exact one


@dataclass(frozen=True, eq=False)
class SectorBook:
    book: Book
    sector: NDArray[np.intp]  # one per row, from 0
    correlation: Array  # between the sectors' factors


def pykhtin_parts(sectors: SectorBook, confidence: float) -> Array:
    """One-factor VaR, the sector adjustment and the name adjustment (4-18, 4-32)."""
    book = sectors.book
    x = stress_state(confidence)
    unit = book.ead.max() or 1.0
    loss = book.ead / unit * book.lgd
    point = np.broadcast_to(book.default_point, book.ead.shape)
    tie = _tie_to_effective_factor(sectors, loss * ndtr(distance_to_default(point, book.rho, x)))
    loading = np.sqrt(book.rho) * tie[sectors.sector]
    p = StressedPd.at(point, loading, x)
    # Given the effective factor, rows i and j keep the correlation pull[i] * pull[j] * left[sectors] (4-26).
    pull = np.sqrt(book.rho / (1 - loading**2))
    left = sectors.correlation - np.outer(tie, tie)
    left[np.abs(left) < _ROUNDING] = 0.0
    sector_part = _sector_variance(loss, p, loading, pull, sectors.sector, left)

    twin = np.clip(pull**2 * np.diag(left)[sectors.sector], 0, 1)
    squares = loss**2 / book.count
    noise = (book.ead / unit * book.lgd_sd) ** 2 / book.count
    alone = p.pd * p.survival - indicator_covariance(p.distance, p.distance, twin)
    twin_defaults = ndtr(p.distance * np.sqrt((1 - twin) / (1 + twin)))
    between = _between_own_rows(book, loss, p, twin)
    name_part = (  # (4-30) and (4-31)
        np.sum(squares * alone + noise * p.pd) + between[0],
        np.sum(p.slope * (squares * (1 - 2 * twin_defaults) + noise)) + between[1],
    )
    terms = [
        second_order_term(float(loss @ p.slope), float(loss @ p.curvature), variance, slope, x)
        for variance, slope in (sector_part, name_part)
    ]
    return unit * np.array([loss @ p.pd, *terms])


def _between_own_rows(book: Book, loss: Array, p: StressedPd, twin: Array) -> tuple[float, float]:
    """The same two terms for pairs of one borrower's rows, which both default with the lower PD."""
    higher, lower = book.ladders.pairs
    high, low, twin = p.distance[higher], p.distance[lower], twin[lower]
    both_ways = 2 * (loss / book.count)[higher] * loss[lower]
    own = np.sqrt(1 - twin**2)
    variance = p.pd[lower] * p.survival[higher] - indicator_covariance(high, low, twin)
    slope = p.slope[lower] * ndtr(standardised(twin * low - high, own))
    slope -= p.slope[higher] * ndtr(standardised(low - twin * high, own))
    return float(both_ways @ variance), float(both_ways @ slope)


def _tie_to_effective_factor(sectors: SectorBook, stressed_loss: Array) -> Array:
    """Each sector's correlation with the one factor that best stands for all (4-12, 4-16, 4-17)."""
    if not stressed_loss.any():
        return np.ones(len(sectors.correlation))
    weights = np.bincount(sectors.sector, stressed_loss / stressed_loss.max(), len(sectors.correlation))
    pulled = sectors.correlation @ weights
    if not weights @ pulled > _CANCELLED * (weights @ weights):
        raise ModelError(
            "The sectors cancel each other, so no one factor stands for them. Use CR_SIMULATED_VAR."
        )
    return np.clip(pulled / np.sqrt(weights @ pulled), -1, 1)


def _sector_variance(
    loss: Array, p: StressedPd, loading: Array, pull: Array, sector: NDArray[np.intp], left: Array
) -> tuple[float, float]:
    """(4-28) and (4-29). Mehler's expansion turns the sums over pairs into sums over rows."""
    left_sd = np.sqrt(np.maximum(np.diag(left), 0))
    ratio = pull * left_sd[sector]
    live = loss * density(p.distance) * ratio > 0
    if not live.any():
        return 0.0, 0.0
    left = np.clip(left / np.maximum(np.outer(left_sd, left_sd), 1e-300), -1, 1)
    loss = loss[live]
    distance = p.distance[live]
    ratio = ratio[live]
    sector = sector[live]
    steepness = loading[live] / np.sqrt(1 - loading[live] ** 2)
    # Cramer's bound: no term of a row exceeds loss * ratio**n * exp(-distance**2 / 4).
    envelope = np.sum(loss * np.exp(-(distance**2) / 4))
    largest = ratio.max()
    before = np.zeros_like(loss)
    term = loss * density(distance) * ratio
    step = distance * ratio
    square = ratio**2
    links = np.ones_like(left)
    slope_weight = steepness / ratio
    variance = slope = 0.0
    for n in range(1, int(_MOST_SERIES_WORK / (len(loss) + left.size + 3000))):
        before, term = term, (step * term - np.sqrt(n - 1) * square * before) / np.sqrt(n)
        links *= left
        totals = np.bincount(sector, before, len(left))
        linked = links @ totals
        variance += totals @ linked / n
        slope += 2 * np.bincount(sector, term * slope_weight, len(left)) @ linked / np.sqrt(n)
        if (envelope * largest ** (n + 1)) ** 2 / (1 - largest**2) <= _SERIES_ACCURACY * variance:
            return variance, slope
    raise ModelError("rho: it is too close to 1 for the sector adjustment to converge. Use CR_SIMULATED_VAR.")


def two_factor_var(loss: Array, pd: Array, rho: Array, correlation: float, confidence: float) -> float:
    """The quantile of two infinitely fine buckets, each losing at most `loss` (appendix 6)."""
    point = threshold(pd)
    # The factors are a*U + b*V and a*U - b*V. Given V the loss falls with U, even at a correlation of 1.
    a = np.sqrt((1 + correlation) / 2)
    b = np.sqrt((1 - correlation) / 2) * np.array([1, -1])

    by_u = a * np.sqrt(rho / (1 - rho)) * np.ones(2)

    def beyond(level: float) -> float:
        def given(v: Array) -> Array:
            at_zero = distance_to_default(point, rho, b * v[:, None]).T.copy()
            u = np.zeros_like(v)
            for halving in range(1, 46):
                u += np.copysign(10 / 2**halving, loss @ ndtr(at_zero - by_u[:, None] * u) - level)
            return ndtr(u) * density(v)

        chance = 1 - confidence
        allowed = _TAIL_ACCURACY * min(chance, confidence) + np.finfo(float).eps / 2
        return integrate(given, np.linspace(-9, 9, 19), allowed, _TAIL_ACCURACY) - chance

    # No quantile lies outside the sums of the buckets' own, taken at half the probability each.
    low, high = (
        ndtr(distance_to_default(point, rho, stress_state(level))) @ loss
        for level in (confidence / 2, (1 + confidence) / 2)
    )
    if high - low <= _SAME_LOSS * high:
        return float(high)
    log_low = np.log(max(low, 1e-300 * loss.max()))
    if beyond(np.exp(log_low)) <= 0:
        return float(low)
    return float(np.exp(brentq(lambda y: beyond(np.exp(y)), log_low, np.log(high) + 1e-9, xtol=1e-11)))
