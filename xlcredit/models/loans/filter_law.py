"""What the filter carries: a law on weighted points, its moves, and the grid that it is laid on."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from xlcredit.models.errors import ModelError
from xlcredit.models.loans.passage import passage_probability
from xlcredit.models.normal import Array

NOTHING = -1e300  # the logarithm of no weight; finite, so that differences of it are not NaN
TOO_HARD = (
    "The filter cannot reach its accuracy in reasonable time. Look for a report that is wildly out of line "
    "with vol and noise, times that almost coincide, or very fast switching."
)
_LOG_STEP = 0.4  # near the barrier each point is exp(0.4) times as far from it as the one before
_MOST_POINTS = 1e6
# The density vanishes at the barrier, so a first point this near misses about its square.
_FIRST_POINT = 1e-5
_NEGLIGIBLE_MOVE = 1e-15  # the rounding of a matrix exponential


@dataclass(frozen=True, eq=False)
class Law:
    points: Array
    log_weight: Array  # regimes x points
    doubt: Array  # the share of each weight that came through the fringe of some grid

    def total(self) -> float:
        peak = self.log_weight.max()
        return float(peak + np.log(np.exp(self.log_weight - peak).sum()))


@dataclass(frozen=True)
class Move:
    """Going from one regime to another within a step: its chance, and the log return's mean and sd."""

    source: int
    target: int
    log_chance: float
    shift: float
    sd: float


def moves_over(length: float, log_drift: Array, vol: float, generator: Array) -> list[Move]:
    """Exact where the drift never switches. Otherwise exact in each move's chance, mean and variance."""
    size = len(log_drift)
    zero = np.zeros_like(generator)
    centred = np.diag(log_drift - log_drift.mean())
    if not generator.any():
        return [Move(i, i, 0.0, drift * length, vol * np.sqrt(length)) for i, drift in enumerate(log_drift)]
    blocks = expm(
        length * np.block([[generator, centred, zero], [zero, generator, centred], [zero, zero, generator]])
    )
    chance = blocks[:size, :size]
    first = blocks[:size, size:-size]
    second = 2 * blocks[:size, -size:]
    moves = []
    for i, j in np.argwhere(chance > _NEGLIGIBLE_MOVE).tolist():
        mean = first[i, j] / chance[i, j]
        variance = vol**2 * length + max(second[i, j] / chance[i, j] - mean**2, 0.0)
        moves.append(Move(i, j, np.log(chance[i, j]), mean + log_drift.mean() * length, np.sqrt(variance)))
    return moves


def default_chances(points: Array, moves: list[Move], regimes: int) -> Array:
    """Of touching the barrier within the step, from each regime (rows) and point."""
    chances = np.zeros((regimes, len(points)))
    for move in moves:
        chances[move.source] += np.exp(move.log_chance) * passage_probability(points, move.shift, move.sd)
    return chances


def grid(low: float, high: float, spacing: float, depth: float) -> tuple[Array, Array]:
    """Points and the logarithms of their widths: even far from the barrier, and crowding in toward it."""
    if not (high - low) / spacing < _MOST_POINTS:
        raise ModelError(TOO_HARD)
    scale = spacing / _LOG_STEP  # the distance within which the points crowd
    if low > 2 * scale:
        points = low + spacing * np.arange(int((high - low) / spacing) + 2)
        return points, np.full(len(points), np.log(spacing))
    # Even steps in u, where the point is scale * log(1 + exp(u)).
    ends = np.array([max(low, _FIRST_POINT * min(spacing, high / depth)), high]) / scale
    first, last = ends + np.log(-np.expm1(-ends))
    u = first + _LOG_STEP * np.arange(int((last - first) / _LOG_STEP) + 2)
    return scale * np.logaddexp(0, u), np.log(spacing) - np.logaddexp(0, -u)
