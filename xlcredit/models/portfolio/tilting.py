"""Defaults and LGDs given the factors, tilted toward a target loss (after Glasserman and Li 2005)."""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit, log_ndtr, ndtr, xlogy

from xlcredit.models.normal import Array
from xlcredit.models.portfolio import beta
from xlcredit.models.portfolio.sectors import SectorBook

_SINGLED_OUT = 32
_TILT_STEPS = 8
_SETTLED = 1e-7  # a relative step; the next would be about its square
_FINEST_SHARE = 0.003
_MOST_TILTED_PD = 0.6  # with beta LGD: few defaults with high LGDs reach the tail too, and must be drawn


class TiltedBook:
    """Independent standard normal factors in, losses out. Amounts are in `unit`."""

    def __init__(self, sectors: SectorBook) -> None:
        book = sectors.book
        self.unit = book.ead.max() or 1.0
        each = book.ead / self.unit / book.count
        own = np.sqrt(1 - book.rho)
        self.count, self.size, self.spread, self.level, self.slope = np.broadcast_arrays(
            book.count, each * book.lgd, each * book.lgd_sd, book.default_point / own, np.sqrt(book.rho) / own
        )
        self.sector = sectors.sector
        self._beta_exposure = each if book.beta_lgd and book.lgd_sd.any() else None
        # The symmetric root is unique, so a seed gives the same paths on every machine.
        variances, axes = np.linalg.eigh(sectors.correlation)
        self.root = axes * np.sqrt(np.where(variances > 1e-12, variances, 0.0)) @ axes.T
        # Any tilt is valid, so a path's is found cheaply, on the largest rows and classes of the rest.
        reach = self.size + self.spread + 1e-300
        classes = np.round(2 * np.log2(reach))
        classes[np.argsort(-reach, kind="stable")[:_SINGLED_OUT]] = 9 + np.arange(
            min(len(reach), _SINGLED_OUT)
        )
        group = np.unique(classes, return_inverse=True)[1]
        self._counts = np.bincount(group, self.count)
        self._average = csr_array((self.count / self._counts[group], (group, np.arange(len(group)))))
        self._sizes = self._average @ self.size, np.sqrt(self._average @ self.spread**2)

    def distance(self, factors: Array) -> Array:
        return np.clip(self.level - self.slope * (factors @ self.root)[..., self.sector], -38, 38)

    def rarity(self, factors: Array, target: float) -> tuple[float, Array]:
        """-log(density of the factors * Chernoff's bound on reaching `target`), and its gradient."""
        # A very fine book would give this a kink, so its borrowers are joined into larger ones.
        joined = np.maximum(_FINEST_SHARE * target / np.maximum(self.size + self.spread, 1e-300), 1.0)
        count = self.count / joined
        size = self.size * joined
        spread = self.spread * joined
        distance = self.distance(factors)
        log_p, log_q = log_ndtr(distance), log_ndtr(-distance)
        tilt = _tilts((log_p - log_q)[:, None], count, size, spread, target, 4 * _TILT_STEPS)[0]
        growth = tilt * (size + tilt * spread**2 / 2)
        each = np.logaddexp(log_q, log_p + growth)
        by_distance = np.exp(growth - each - distance**2 / 2) * -np.expm1(-growth) / np.sqrt(2 * np.pi)
        pull = np.bincount(self.sector, count * by_distance * self.slope, len(self.root))
        return factors @ factors / 2 + tilt * target - count @ each, factors + self.root @ pull

    def losses(
        self, factors: Array, target: float, most_tilt: float, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """One loss per row of `factors`, and the log of the likelihood ratio that undoes its tilt."""
        p = ndtr(self.distance(factors))
        typical = np.clip(self._average @ p.T, 1e-300, 1 - 1e-16)
        log_odds = np.log(typical / (1 - typical))
        tilt = _tilts(log_odds, self._counts, *self._sizes, target, _TILT_STEPS)[:, None]
        # A fine book could be tilted onto the target exactly, which would leave the losses below it unseen.
        tilt = np.minimum(tilt, most_tilt)
        rise = p * np.expm1(tilt * (self.size + tilt * self.spread**2 / 2))
        tilted = np.minimum((p + rise) / (1 + rise), 1.0)
        if self._beta_exposure is not None:
            return self._beta_losses(self._beta_exposure, p, tilted, rng)
        defaults = self._defaults(tilted, rng)
        losses = defaults @ self.size
        variance = defaults @ self.spread**2
        losses += tilt[:, 0] * variance + np.sqrt(variance) * rng.standard_normal(len(p))
        return losses, np.log1p(rise) @ self.count - tilt[:, 0] * losses

    def _defaults(self, p: Array, rng: np.random.Generator) -> Array:
        if (self.count == 1).all():
            return (rng.random(p.shape) < p).astype(float)
        return rng.binomial(self.count.astype(np.int64), p).astype(float)

    def _beta_losses(
        self, exposure: Array, p: Array, tilted: Array, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """Only the defaults are tilted, since a tilted beta law is no beta law."""
        tilted = np.minimum(tilted, np.maximum(p, _MOST_TILTED_PD))
        defaults = self._defaults(tilted, rng)
        changed = tilted > p
        default_ratio = np.divide(p, tilted, out=np.ones_like(p), where=changed)
        survival_ratio = np.divide(1 - p, 1 - tilted, out=np.ones_like(p), where=changed)
        log_ratios = xlogy(defaults, default_ratio) + (self.count - defaults) * np.log(survival_ratio)
        random = self.spread > beta.NARROWEST * self.size
        path, row = np.nonzero(defaults * random)
        mean, sd = self.size[row] / exposure[row], self.spread[row] / exposure[row]
        drawn = exposure[row] * beta.draw_sums(mean, sd, defaults[path, row].astype(np.int64), rng)
        losses = defaults @ np.where(random, 0.0, self.size) + np.bincount(path, drawn, len(p))
        return losses, log_ratios.sum(axis=1)


def _tilts(
    log_odds: Array, count: np.ndarray, size: Array, spread: Array, target: float, steps: int
) -> Array:
    """For each column of odds, the tilt under which the mean loss is the target, or 0 if it is above already.

    Newton's method on the logarithm of the mean, kept inside a bracket.
    """
    tilts = np.zeros(log_odds.shape[1])
    short = np.flatnonzero((count * size) @ expit(log_odds) < target)
    log_odds, size, square = log_odds.take(short, axis=1), size[:, None], spread[:, None] ** 2
    tilt, low = np.zeros((2, len(short)))
    high = low + 20 / max(np.max(size[:, 0] + spread), 1e-200)
    for _ in range(steps):
        loss = size + tilt * square
        p = 1.0 / (1.0 + np.exp(-0.5 * tilt * (size + loss) - log_odds))
        expected = p * loss
        mean = count.dot(expected) + 1e-300
        variance = count.dot(expected * (loss - expected) + p * square) + 1e-300
        is_short = mean < target
        low, high = np.where(is_short, tilt, low), np.where(is_short, high, tilt)
        newton = tilt + np.log(target / mean) * mean / variance
        tilt, before = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2), tilt
        if not np.count_nonzero(np.abs(tilt - before) > _SETTLED * tilt):
            break
    tilts[short] = tilt
    return tilts
