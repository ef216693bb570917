"""Defaults and LGDs given the factors, tilted toward a target loss (after Glasserman and Li 2005)."""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit, log_ndtr, ndtr, xlogy

from xlcredit.models.arrays import ratio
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
        self.sector, self._ladders = sectors.sector, book.ladders
        # What a borrower loses when a row is its last in default.
        self._lost, self._variance = self._ladders.up_to(self.size), self._ladders.up_to(self.spread**2)
        self._beta_exposure = each if book.beta_lgd and book.lgd_sd.any() else None
        # The symmetric root is unique, so a seed gives the same paths on every machine.
        variances, axes = np.linalg.eigh(sectors.correlation)
        self.root = axes * np.sqrt(np.where(variances > 1e-12, variances, 0.0)) @ axes.T
        # Any tilt is valid, so a path's is found cheaply, on the largest rows and classes of the rest.
        reach = self._lost + np.sqrt(self._variance) + 1e-300
        classes = np.round(2 * np.log2(reach))
        classes[np.argsort(-reach, kind="stable")[:_SINGLED_OUT]] = 9 + np.arange(
            min(len(reach), _SINGLED_OUT)
        )
        group = np.unique(classes, return_inverse=True)[1]
        self._counts = np.bincount(group, self.count)
        self._average = csr_array((self.count / self._counts[group], (group, np.arange(len(group)))))
        self._sizes = self._average @ self._lost, np.sqrt(self._average @ self._variance)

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
        ladders, p = self._ladders, ndtr(self.distance(factors))
        at_level = ladders.at_level(p)
        typical = np.clip(self._average @ at_level.T, 1e-300, 1 - 1e-16)
        log_odds = np.log(typical / (1 - typical))
        tilt = _tilts(log_odds, self._counts, *self._sizes, target, _TILT_STEPS)[:, None]
        # A fine book could be tilted onto the target exactly, which would leave the losses below it unseen.
        tilt = np.minimum(tilt, most_tilt)
        rise = at_level * np.expm1(tilt * (self._lost + tilt * self._variance / 2))
        tilted = self._given_earlier((p + ladders.from_here(rise)) / (1 + ladders.whole(rise)))
        if self._beta_exposure is not None:
            return self._beta_losses(self._beta_exposure, self._given_earlier(p), tilted, rng)
        defaults = self._defaults(tilted, rng)
        losses = defaults @ self.size
        variance = defaults @ self.spread**2
        losses += tilt[:, 0] * variance + np.sqrt(variance) * rng.standard_normal(len(p))
        return losses, np.log1p(ladders.totals(rise)) @ self.count[ladders.first] - tilt[:, 0] * losses

    def _given_earlier(self, p: Array) -> Array:
        """A row's PD, once the row before it is in default."""
        later, given = self._ladders.later, np.minimum(p, 1.0)
        given[:, later] = np.minimum(ratio(p[:, later], p[:, later - 1]), 1.0)
        return given

    def _defaults(self, given_earlier: Array, rng: np.random.Generator) -> Array:
        if (self.count == 1).all():
            return self._ladders.up_to(
                rng.random(given_earlier.shape) < given_earlier, np.logical_and
            ).astype(float)
        defaults = rng.binomial(self.count.astype(np.int64), given_earlier)
        for rows in self._ladders.by_rung:
            defaults[:, rows] = rng.binomial(defaults[:, rows - 1], given_earlier[:, rows])
        return defaults.astype(float)

    def _beta_losses(
        self, exposure: Array, p: Array, tilted: Array, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """Only the defaults are tilted, since a tilted beta law is no beta law."""
        tilted = np.minimum(tilted, np.maximum(p, _MOST_TILTED_PD))
        defaults = self._defaults(tilted, rng)
        changed = tilted > p
        default_ratio = np.divide(p, tilted, out=np.ones_like(p), where=changed)
        survival_ratio = np.divide(1 - p, 1 - tilted, out=np.ones_like(p), where=changed)
        survivors, later = self.count - defaults, self._ladders.later
        survivors[:, later] = defaults[:, later - 1] - defaults[:, later]
        log_ratios = xlogy(defaults, default_ratio) + survivors * np.log(survival_ratio)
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
