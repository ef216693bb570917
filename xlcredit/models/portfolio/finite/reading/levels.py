"""The probability above given levels, and the expected excess over them, for one factor."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import ndtr

from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers
from xlcredit.models.portfolio.finite.factors.choice import first_states
from xlcredit.models.portfolio.finite.factors.states import States, error_of
from xlcredit.models.portfolio.finite.outcomes import listing
from xlcredit.models.portfolio.finite.outcomes.chances import chances_of
from xlcredit.models.portfolio.finite.refining import Errors, Pass, Resolution, refine
from xlcredit.models.portfolio.finite.transform.inversion import Inverter, Smoothed
from xlcredit.models.portfolio.finite.transform.kernels import NORMAL, SHARP, WIDE
from xlcredit.models.portfolio.finite.transform.periodicity import hidden_step

_OFFSETS = np.array([-5.0, -1.5, 0, 1.5, 5.0])  # in bandwidths, around each level
_AT_LEVEL = 2
_FIRST_BANDWIDTH = 0.012  # of the highest level
_IF_SMOOTH = 0.04  # of a level: the bandwidth at which a smooth curve can usually be read
_SETTLED_TOGETHER = 3  # the range of levels that share a kernel which is narrow enough for any book
_LEVELS_AT_ONCE = 40
_TYPICAL_STATES = (-1.5, 0.0)

Reader = Callable[[Borrowers, Smoothed, Resolution, Array], tuple[Array, Array, Array]]
"""Gives each level's value, and as shares of its tolerance its checks and its kernel's error."""


def chance_above(borrowers: Borrowers, levels: Array, within: float) -> Array:
    """Each is right for a level that is off by at most the share `within`."""
    least = 0.0 if borrowers.never_gains else -borrowers.most
    result = (levels < least).astype(float)
    inside = (levels >= least) & (levels < borrowers.most)
    if listing.can_list_all(borrowers):
        result[inside] = _from_all_outcomes(borrowers, levels[inside], lambda excess: np.heaviside(excess, 0))
    elif inside.any():
        step = borrowers.common_step(accuracy.FINEST_STEP_OF_A_LEVEL * levels[inside].max())
        at = step * (np.floor(levels[inside] / step) + accuracy.PAST_A_STEP) if step else levels[inside]
        states = _first_states(borrowers, accuracy.NEGLECTED_AT_A_LEVEL)
        result[inside] = _from_the_top(borrowers, states, at, partial(_chance_above, within), within)
    return result


def excess_over(borrowers: Borrowers, levels: Array, tolerance: float) -> Array:
    result = np.where(levels < borrowers.most, borrowers.mean - levels, 0.0)
    inside = (levels > (0.0 if borrowers.never_gains else -borrowers.most)) & (levels < borrowers.most)
    if listing.can_list_all(borrowers):
        result[inside] = _from_all_outcomes(borrowers, levels[inside], lambda excess: np.maximum(excess, 0))
    elif inside.any():
        neglected_share = np.clip(
            tolerance / borrowers.most / accuracy.SAFETY,
            accuracy.LEAST_NEGLECTED,
            accuracy.NEGLECTED_AT_A_LEVEL,
        )
        states, read = _first_states(borrowers, neglected_share), partial(_excess_over, tolerance)
        result[inside] = _from_the_top(borrowers, states, levels[inside], read, accuracy.VAR_AND_ES)
    return result


def _first_states(borrowers: Borrowers, neglected_share: float) -> States:
    states = first_states(borrowers, np.ones((1, 1)), 0.5)
    return replace(states, span=replace(states.span, neglected_share=neglected_share))


def _from_all_outcomes(borrowers: Borrowers, levels: Array, payoff: Callable[[Array], Array]) -> Array:
    every = listing.all_outcomes(borrowers)
    payoffs = payoff(every.losses[:, None] - levels)

    def calculate(resolution: Resolution) -> Pass[Array]:
        rows = chances_of(every, borrowers, resolution.states) @ payoffs
        error = error_of(rows[1:]).max(initial=0.0) / (accuracy.OF_A_FULL_LIST * max(borrowers.most, 1))
        return Pass(resolution, rows[0], Errors(error, 0.0, np.zeros(2), 0.0))

    first = Resolution(_first_states(borrowers, accuracy.LEAST_NEGLECTED), 0.0, 0.0)
    return refine(calculate(first), calculate).result


def _scales(borrowers: Borrowers, levels: Array) -> Array:
    smallest = borrowers.reach.min() if borrowers.is_discrete else 1e-3 * borrowers.scale.min()
    return np.maximum(np.abs(levels), smallest)


def _is_below_any_loss(borrowers: Borrowers, levels: Array) -> np.ndarray:
    return borrowers.never_gains & (levels < (borrowers.reach.min() if borrowers.is_discrete else 1e-300))


def _from_the_top(borrowers: Borrowers, states: States, levels: Array, read: Reader, within: float) -> Array:
    """Each pass settles the levels that it can. The next reaches only to the highest that is left."""
    scales, result, is_open = _scales(borrowers, levels), np.zeros(len(levels)), np.full(len(levels), True)
    scales[_is_below_any_loss(borrowers, levels)] = scales.max()  # any pass will do for these

    def calculate(resolution: Resolution) -> Pass[Array]:
        resolution = replace(resolution, bandwidth=min(resolution.bandwidth, _IF_SMOOTH * resolution.top))
        smoothed = Inverter(borrowers, resolution).smoothed()
        due = np.flatnonzero(is_open & (accuracy.WIDEST_FOR_A_LEVEL * scales >= resolution.bandwidth))
        batches = np.split(levels[due], range(_LEVELS_AT_ONCE, len(due), _LEVELS_AT_ONCE))
        parts = zip(*(read(borrowers, smoothed, resolution, batch) for batch in batches), strict=True)
        result[due], checks, of_kernel = (np.concatenate(part, axis=-1) for part in parts)
        is_open[due] = error_of(checks) + of_kernel > 1
        if not is_open.any():
            return Pass(resolution, result, Errors(0.0, 0.0, None, 0.0))
        top, of_states = scales[is_open].max(), error_of(checks)[is_open[due]].max(initial=0.0)
        sure = _sure_bandwidth(borrowers, scales[is_open & (scales >= top / _SETTLED_TOGETHER)], within).min()
        too_wide = resolution.bandwidth / (_IF_SMOOTH * scales[is_open].min())
        errors = Errors(of_states, too_wide if too_wide > 1 else np.inf, checks[:, 0], top, sure)
        return Pass(resolution, result, errors)

    first = calculate(Resolution(states, _FIRST_BANDWIDTH * scales.max(), scales.max()))
    return refine(first, calculate).result


def _sure_bandwidth(borrowers: Borrowers, scales: Array, within: float) -> Array:
    """The curve at the last offset then holds at the level itself, but for a shift within the tolerance."""
    step = borrowers.common_step(accuracy.FINEST_STEP_OF_A_LEVEL * scales.max()) or np.inf
    return np.minimum(within * scales, step) / (2 * _OFFSETS[-1])


def _around(smoothed: Smoothed, levels: Array, bandwidth: float) -> list[Array]:
    """Each curve by kernel, row, level and offset."""
    curves = smoothed.curves((levels[:, None] + bandwidth * _OFFSETS).ravel())
    return [curve.reshape(*curve.shape[:2], len(levels), len(_OFFSETS)) for curve in curves]


def _roughness(curves: Array) -> Array:
    return np.abs(curves[SHARP, 0] - curves[WIDE, 0]).max(axis=-1)


def _hidden_step(borrowers: Borrowers, resolution: Resolution, within: float) -> float:
    harmless = 0.6 * within * resolution.top
    return max(hidden_step(borrowers, x, resolution.bandwidth, harmless) for x in _TYPICAL_STATES)


def _chance_above(
    within: float, borrowers: Borrowers, smoothed: Smoothed, resolution: Resolution, levels: Array
) -> tuple[Array, Array, Array]:
    bandwidth, scales = resolution.bandwidth, _scales(borrowers, levels)
    above, _ = _around(smoothed, levels, bandwidth)
    nearby = np.maximum(above[NORMAL, 0, :, 0] - above[NORMAL, 0, :, -1], 0)
    # The lesser of two slopes, or an atom's own steepness would let it pass for a smooth curve.
    inner = (above[SHARP, 0, :, 1] - above[SHARP, 0, :, -2]) / (2 * _OFFSETS[-2])
    slope = np.clip(inner, 0, nearby / (2 * _OFFSETS[-1])) / bandwidth
    of_a_shift = within * scales * slope
    tolerance, unsure = (
        accuracy.PROBABILITY + of_a_shift / accuracy.SAFETY,
        accuracy.SAFETY * _roughness(above),
    )
    is_narrow = bandwidth <= 1.2 * _sure_bandwidth(borrowers, scales, within)
    is_smooth = (unsure <= accuracy.PROBABILITY + of_a_shift / 2) & (
        not _hidden_step(borrowers, resolution, within)
    )
    # What a kernel cannot place counts as not above, so that the distribution never counts too little.
    if_smooth = above[SHARP, 0, :, _AT_LEVEL] - unsure
    past_the_level = above[NORMAL, 0, :, -1] - ndtr(-_OFFSETS[-1]) * nearby
    # Under a narrow kernel even an atom passes for smooth, and at the level itself only half of it counts.
    values = np.where(is_smooth & ~is_narrow, if_smooth, past_the_level)
    is_good = is_smooth | (nearby <= accuracy.PROBABILITY) | is_narrow
    below_any_loss = _is_below_any_loss(borrowers, levels)
    values = np.where(below_any_loss, smoothed.some_default[0], values)
    values += (levels < 0) * (1 - smoothed.some_default[0])
    of_some_default = smoothed.some_default[1:, None] / accuracy.PROBABILITY
    checks = np.where(below_any_loss, of_some_default, above[SHARP, 1:, :, _AT_LEVEL] / tolerance)
    return values, checks, np.where(is_good | below_any_loss, 0.0, np.inf)


def _excess_over(
    tolerance: float, borrowers: Borrowers, smoothed: Smoothed, resolution: Resolution, levels: Array
) -> tuple[Array, Array, Array]:
    """The two bounds on the kernel's error are those of ES."""
    bandwidth, step = resolution.bandwidth, _hidden_step(borrowers, resolution, accuracy.VAR_AND_ES)
    above, excess = _around(smoothed, levels, bandwidth)
    nearby = np.abs(above[NORMAL, 0, :, 0] - above[NORMAL, 0, :, -1])
    always = 0.4 * bandwidth * nearby
    if_smooth = (
        accuracy.SAFETY * _roughness(excess) + step * nearby * step / (2 * _OFFSETS[-1] * bandwidth) / 8
    )
    values = np.where(if_smooth < always, excess[SHARP, 0, :, _AT_LEVEL], excess[NORMAL, 0, :, _AT_LEVEL])
    values += np.maximum(-levels, 0) * (1 - smoothed.some_default[0])
    return values, excess[SHARP, 1:, :, _AT_LEVEL] / tolerance, np.minimum(always, if_smooth) / tolerance
