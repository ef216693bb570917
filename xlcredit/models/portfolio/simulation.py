"""VaR by importance sampling.

The factors are drawn around the likeliest ways to reach the tail, and each path's defaults are tilted toward
the quantile. Every path carries the likelihood ratio that undoes both.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import ndtr, ndtri, softmax

from xlcredit.models.arrays import log_of_mixture
from xlcredit.models.cache import remembered
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.sectors import SectorBook
from xlcredit.models.portfolio.tilting import TiltedBook

MOST_ROW_PATHS = 1e9
_BATCHES = 50
_PILOT_PATHS = 3_000
_PILOTS = 6
_MOST_TILT = 4.0  # per tail length
_MOST_STARTS = 50
_VALUES_AT_ONCE = 250_000


@dataclass(frozen=True)
class _Proposal:
    """The factors come from a mixture of unit normals."""

    target: float
    centres: Array
    shares: Array
    tail_length: float = 0.0  # the mean loss beyond the target

    def log_gains(self, factors: Array) -> Array:
        """A row for each component: its density over that of the true law."""
        return self.centres @ factors.T - np.vecdot(self.centres, self.centres)[:, None] / 2

    def log_gain(self, factors: Array) -> Array:
        return log_of_mixture(self.log_gains(factors), self.shares)

    def draw(self, strata: Array, rng: np.random.Generator) -> Array:
        """`strata` pick the component, and how far out along its direction a path lies."""
        ends = np.cumsum(self.shares)
        component = np.minimum(np.searchsorted(ends, strata, "right"), len(ends) - 1)
        along = ndtri(np.clip((ends[component] - strata) / self.shares[component], 1e-15, 1 - 1e-15))
        lengths = np.sqrt(np.vecdot(self.centres, self.centres))[:, None]
        centres, direction = self.centres[component], (self.centres / np.maximum(lengths, 1e-300))[component]
        noise = rng.standard_normal(centres.shape)
        return centres + noise + direction * (along - np.einsum("pf,pf->p", noise, direction))[:, None]

    def rounded(self) -> "_Proposal":
        """So that the last digits of an optimiser do not change the paths."""
        shares = np.round(self.shares, 3)
        kept = shares > 0
        target = float(f"{self.target:.5e}")
        tail_length = float(f"{self.tail_length:.0e}")
        return _Proposal(target, np.round(self.centres[kept], 2), shares[kept] / shares.sum(), tail_length)


def _simulate(
    book: TiltedBook, proposal: _Proposal, paths: int, rng: np.random.Generator
) -> tuple[Array, Array, Array]:
    """Losses, their likelihood ratios, and the factors."""
    strata = (np.arange(paths) + rng.random(paths)) / paths
    parts = []
    for some in np.array_split(strata, min(paths * max(len(book.size), 50) // _VALUES_AT_ONCE + 1, paths)):
        factors = proposal.draw(some, rng)
        losses, log_ratios = book.losses(
            factors, proposal.target, _MOST_TILT / (proposal.tail_length + 1e-300), rng
        )
        parts.append((losses, np.exp(log_ratios - proposal.log_gain(factors)), factors))
    losses, ratios, factors = map(np.concatenate, zip(*parts, strict=True))
    return losses, ratios, factors


def _likeliest_ways(book: TiltedBook, target: float, depth: float, by_sector: bool) -> _Proposal:
    """A bad year for all sectors and, with `by_sector`, for each alone: either may be the likelier."""
    exposure = np.bincount(book.sector, book.count * (book.size + book.spread), len(book.root))
    start = book.root @ exposure
    start *= -depth / (np.linalg.norm(start) or 1.0)
    found = minimize(book.rarity, start, (target,), "L-BFGS-B", jac=True, tol=1e-5)
    ways = [(found.fun, found.x)]
    for axis in book.root[np.argsort(-exposure, kind="stable")[: _MOST_STARTS if by_sector else 0]]:
        found = minimize_scalar(
            lambda length, axis=axis: book.rarity(-length * axis, target)[0],
            bounds=(0, 8),
            options={"xatol": 0.02},
        )
        if all(np.linalg.norm(found.x * axis + centre) > 0.5 for _, centre in ways):
            ways.append((found.fun, -found.x * axis))
    shares = softmax([-rarity / 2 for rarity, _ in ways])  # generous, since the pilot runs prune them
    return _Proposal(target, np.array([centre for _, centre in ways]), shares)


def _improved(proposal: _Proposal, factors: Array, ratios: Array) -> _Proposal:
    """Lowers the second moment that a pilot's tail paths predict, by the shares and the centres."""
    log_cost = 2 * np.log(ratios) + proposal.log_gain(factors)
    for _ in range(3):

        def moment(stretch: float, old: _Proposal = proposal) -> float:
            stretched = replace(old, centres=stretch * old.centres)
            return float(log_of_mixture(log_cost - stretched.log_gain(factors)))

        stretch = minimize_scalar(moment, bounds=(0.7, 1.3), options={"xatol": 0.01}).x
        proposal = replace(proposal, centres=stretch * proposal.centres)
        membership = softmax(proposal.log_gains(factors) + np.log(proposal.shares)[:, None], axis=0)
        shares = membership @ softmax(log_cost - proposal.log_gain(factors))
        proposal = replace(proposal, shares=(shares + proposal.shares) / 2)
    return proposal


def _aim(book: TiltedBook, confidence: float, rng: np.random.Generator) -> _Proposal:
    """Short pilot runs move the target onto the quantile, and then tune the mixture."""
    depth = ndtri(confidence)
    chance = np.array(1 - confidence)
    # Where the quantile is 0 the tail is any loss at all, so aim at a typical one.
    typical = np.average(book.size + book.spread, weights=book.count * ndtr(book.level) + 1e-300) / 2 + 1e-300
    target = max(book.count @ (book.size * ndtr(book.level + book.slope * depth / 2)), typical)
    tail_length = target / 5
    for pilot in range(_PILOTS):
        if pilot < _PILOTS - 2:
            proposal = _likeliest_ways(book, target, depth, by_sector=pilot >= 2 and len(book.root) > 1)
        proposal = replace(proposal, target=target, tail_length=tail_length).rounded()
        losses, ratios, factors = _simulate(book, proposal, _PILOT_PATHS, rng)
        target = float(_quantile(losses, ratios, chance))
        tail = (losses >= target) & (losses > 0) & (ratios > 0)
        tail_length = np.average(losses[tail] - target, weights=ratios[tail]) if tail.any() else tail_length
        target = target if target > 0 else typical
        if pilot >= _PILOTS - 3 and tail.any():
            proposal = _improved(proposal, factors[tail], ratios[tail])
    return replace(proposal, target=target, tail_length=tail_length).rounded()


def _quantile(losses: Array, ratios: Array, chances: Array) -> Array:
    """The least loss that is exceeded with at most each chance."""
    order = np.argsort(-losses)
    beyond = np.cumsum(ratios[order]) / len(losses)
    return losses[order][np.minimum(np.searchsorted(beyond, chances, "right"), len(losses) - 1)]


@remembered
def simulated_tail(sectors: SectorBook, confidence: float, paths: int, seed: int) -> Array:
    """VaR, its standard error and expected shortfall."""
    rows = max(len(sectors.sector), len(sectors.correlation))
    counted = max(paths, _PILOTS * _PILOT_PATHS)
    refuse(
        rows * counted > MOST_ROW_PATHS,
        f"paths: {rows:,} rows times {counted:,} paths is above the limit of {MOST_ROW_PATHS:,.0f}. "
        "Use fewer paths, pool small loans with count, or use CR_MULTIFACTOR_VAR.",
    )
    refuse(confidence < 0.5, "confidence: the simulation aims at the upper tail. Give 50% or more.")
    book = TiltedBook(sectors)
    rng = np.random.default_rng(seed)
    chance = 1 - confidence
    proposal = _aim(book, confidence, rng)
    batches = [_simulate(book, proposal, (paths + i) // _BATCHES, rng)[:2] for i in range(_BATCHES)]
    losses, ratios = map(np.concatenate, zip(*batches, strict=True))
    var = _quantile(losses, ratios, np.array(chance))
    reached = var <= 0 or np.mean(ratios * (losses >= var)) > chance / 2
    refuse(not reached, "The simulation did not reach this confidence. Give more paths.")
    # The batches are independent, so their spread measures the error of the tail probability.
    error = np.std([np.mean(r * (batch > var)) for batch, r in batches], ddof=1) / np.sqrt(_BATCHES)
    scores = ndtri((np.arange(200) + 0.5) / 200)
    var_error = np.std(_quantile(losses, ratios, chance + error * scores) - var)
    shortfall = var + np.mean(ratios * np.maximum(losses - var, 0)) / chance
    return book.unit * np.array([var, var_error, shortfall])
