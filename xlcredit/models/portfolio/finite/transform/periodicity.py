"""How fine a staircase can hide in a loss distribution that looks smooth.

Equal or round exposures make steps that no coarser resolution shows, so agreement between resolutions would
not reveal them. They show in a bound on the transform's modulus, exp(-sum of p(1 - p)(1 - cos(w * size))).
"""

import numpy as np
from scipy import fft
from scipy.special import ndtr

from xlcredit.models.arrays import pieces
from xlcredit.models.interpolation import onto_grid
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import beta
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers

_SHORTEST, _LONGEST = 256, 2**17
_NORMAL_SHAPE = 2.0**20  # a gamma law of this shape is normal


def hidden_step(borrowers: Borrowers, x: float, bandwidth: float, harmless: float) -> float:
    """The widest step in the state x that the kernels cannot see, or 0 if none is wider than `harmless`."""
    pd = ndtr(borrowers.level - borrowers.slope * x)[borrowers.grade]
    p = np.maximum(borrowers.ladders.at_level(pd), 0)
    size, weight = _leaps(borrowers, x, pd, p)
    step = harmless / accuracy.POINTS_PER_STEP
    tiny, is_gentle = size < step / 4, borrowers.slope.max() <= accuracy.GENTLE_SLOPE
    if tiny.all() and is_gentle:
        return 0.0
    length = int(np.clip(8 * np.sqrt(weight @ size**2) / step, _SHORTEST, _LONGEST))
    length = fft.next_fast_len(length, real=True)
    frequencies = 2 * np.pi / (length * step) * np.arange(length // accuracy.POINTS_PER_STEP)
    seen = np.flatnonzero(~tiny)
    masses = np.zeros(length)
    for some in pieces(len(seen), 4):
        masses += onto_grid(size[seen[some]] / step, length) @ weight[seen[some]]
    decay = masses.sum() - fft.rfft(masses).real[: len(frequencies)]
    decay += frequencies**2 * (weight[tiny] @ size[tiny] ** 2) / 2
    if not borrowers.is_discrete:
        decay += _decay_by_random_lgd(borrowers, p, frequencies)
    lined_up = decay <= min(accuracy.STAIRCASE_FADED, weight.sum() / 4)
    if is_gentle and _is_one_bump(decay, lined_up):
        return 0.0
    hidden = lined_up & (frequencies * bandwidth > accuracy.STAIRCASE_SEEN)
    # A worn staircase counts for less. Better states wear it less, so only half the decay is trusted.
    steps = 2 * np.pi / frequencies[hidden]
    return float(np.max(steps * np.exp(-np.maximum(decay[hidden], 0) / 2), initial=0.0))


def _leaps(borrowers: Borrowers, x: float, pd: Array, at_level: Array) -> tuple[Array, Array]:
    """From each borrower's likeliest level of loss to each other one: how far, and the two chances'
    product."""
    ladders = borrowers.ladders
    lost = ladders.up_to(borrowers.size - borrowers.loading * x)
    survival = 1 - ladders.whole(pd, np.maximum)
    likeliest = np.maximum(ladders.whole(at_level, np.maximum), survival)
    is_likeliest = (at_level == likeliest) & (at_level > survival)
    start = np.where(is_likeliest, 0.0, ladders.whole(lost * is_likeliest, np.maximum))
    size, weight = (
        np.abs(lost - start),
        borrowers.count * at_level * np.where(is_likeliest, survival, likeliest),
    )
    if borrowers.ceiling.any():  # a wide beta law lies near its ceiling or near 0
        widened = 1 + ladders.up_to(borrowers.sd**2) / borrowers.reach**2
        return size * widened, weight / widened
    return size, weight


def _is_one_bump(decay: Array, lined_up: np.ndarray) -> bool:
    """Whether the transform just fades and never returns. The factor only slides such a law along."""
    faded_at = np.count_nonzero(lined_up)
    steadily = lined_up[:faded_at].all() and (np.diff(decay[: faded_at + 1]) > 0).all()
    return bool(faded_at < len(decay) and steadily)


def _decay_by_random_lgd(borrowers: Borrowers, p: Array, frequencies: Array) -> Array:
    """Rows are grouped by octaves of their deviation, and of the power at which their transform fades."""
    spread = np.hypot(
        borrowers.sd, accuracy.SMEARED * borrowers.loading / (1 + borrowers.slope[borrowers.grade])
    )
    random = np.flatnonzero(spread > 0)
    shape = np.full(len(random), _NORMAL_SHAPE)
    if borrowers.ceiling.any():
        top = borrowers.ceiling[random]
        shape = np.minimum(*beta.shapes(borrowers.size[random] / top, borrowers.sd[random] / top))
    octaves = np.floor(np.log2(spread[random])) + 1j * np.floor(np.log2(shape))
    kinds, kind = np.unique(octaves, return_inverse=True)
    counts = np.bincount(kind, borrowers.count[random])
    mean_p = np.bincount(kind, (borrowers.count * p)[random]) / counts
    decay = np.zeros(len(frequencies))
    for octave, count, chance in zip(kinds, counts, mean_p, strict=True):
        sd, power = 2.0**octave.real, 2.0**octave.imag
        faded = -np.expm1(-power / 2 * np.log1p((frequencies * sd) ** 2 / power))
        decay -= count * np.log1p(-np.minimum(chance * faded, 1 - 1e-16))
    return decay
