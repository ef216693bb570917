"""The loss distribution around its quantile: listed outcomes exactly, and the rest smoothed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from xlcredit.models.interpolation import onto_grid
from xlcredit.models.normal import Array, Real
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers
from xlcredit.models.portfolio.finite.factors.choice import refitted, rough_quantile
from xlcredit.models.portfolio.finite.factors.sectors import Sampled
from xlcredit.models.portfolio.finite.factors.states import States, error_of
from xlcredit.models.portfolio.finite.outcomes import listing
from xlcredit.models.portfolio.finite.outcomes.chances import chances_of
from xlcredit.models.portfolio.finite.outcomes.listing import ListedOutcomes
from xlcredit.models.portfolio.finite.refining import FIRST_BANDWIDTH, Errors, Pass, Resolution, refine
from xlcredit.models.portfolio.finite.transform import kernels, periodicity
from xlcredit.models.portfolio.finite.transform.inversion import Curves, Inverter
from xlcredit.models.portfolio.vasicek import stress_state

_ROOM = 1.4  # over the rough quantile, and by which a range that proves too short grows at least
_WIDEST_FOR_A_LIST = 0.013  # of the range; a wider kernel serves to find the quantile and the states
_FINEST_STEP = 1e-3  # of the range, for a step of which every loss is a multiple
# In bandwidths from the window's centre.
_INVERTED = np.linspace(-accuracy.MARGIN, accuracy.MARGIN, 4 * accuracy.MARGIN + 1)
_OFFSETS = np.linspace(-14, 14, 28 * 16 + 1)
_SPREAD_OVER = np.linspace(-10, 10, 81)
_TO_OFFSETS = onto_grid(2 * (_OFFSETS + accuracy.MARGIN), len(_INVERTED)).toarray()
_STEPS, _RAMPS = (shape(_SPREAD_OVER[:, None] - _INVERTED) for shape in (kernels.steps, kernels.ramps))


@dataclass(frozen=True, eq=False)
class Window:
    borrowers: Borrowers
    resolution: Resolution
    noise: float  # the method's own error in a probability, which no finer states remove
    listed: ListedOutcomes | None
    losses: Array  # of the listed outcomes
    chances: Array  # of those, with their checks
    levels: Array
    rest: Curves  # of all other outcomes, at these levels

    @property
    def chance(self) -> float:
        return 1 - self.resolution.states.span.confidence

    @property
    def is_exact(self) -> bool:
        return len(self.levels) == 2

    @cached_property
    def _graph(self) -> tuple[Array, Array]:
        """Losses, twice where the distribution jumps, and rows of the listed probability above each."""
        readable = self.levels if self.is_exact else self.levels[np.abs(_OFFSETS) <= accuracy.READ_WITHIN]
        atoms = np.unique(self.losses)
        x = np.concatenate([np.maximum(readable, 0), atoms, atoms])
        sides = (x[: len(readable)], "right"), (atoms, "left"), (atoms, "right")
        first_above = np.concatenate([np.searchsorted(self.losses, at, side) for at, side in sides])  # type: ignore[call-overload]
        from_each = np.cumsum(np.pad(self.chances, ((0, 0), (0, 1)))[:, ::-1], axis=1)[:, ::-1]
        order = np.lexsort((first_above, x))
        return x[order], from_each[:, first_above[order]]

    def above(self, kernel: int, shift: float = 0.0, row: int = 0) -> Array:
        """P(loss > x) along the graph, with the smoothed part moved up by `shift`."""
        x, listed = self._graph
        return listed[row] + np.interp(x - shift, self.levels, self.rest.above[kernel, row])

    def chances_above(self, levels: Real) -> Real:
        return np.interp(levels, self._graph[0], self.above(kernels.NORMAL))

    @cached_property
    def checks(self) -> Array:
        """Of that probability. The sharp kernel asks most of the states."""
        return np.array([self.above(kernels.SHARP, row=row) for row in range(1, len(self.chances))])

    def checks_at(self, level: float) -> Array:
        """The worse of those on either side."""
        x = self._graph[0]
        sides = np.clip([x.searchsorted(level, "left"), x.searchsorted(level, "right") - 1], 0, len(x) - 1)
        return self.checks[:, sides[error_of(self.checks[:, sides]).argmax()]]

    def crossing(self, above: Array) -> float:
        """Where such a curve last falls through the tail's probability. Infinite if outside the window."""
        x, chance = self._graph[0], self.chance * (1 + accuracy.TIE) + accuracy.ROUNDING
        over = np.flatnonzero(above > chance)
        if not len(over):
            return 0.0 if x[0] == 0 else -np.inf
        if (last := over[-1]) == len(x) - 1:
            return np.inf
        share = (above[last] - chance) / (above[last] - above[last + 1])
        return float(x[last] + (x[last + 1] - x[last]) * share)

    @cached_property
    def _normal_crossing(self) -> float:
        return self.crossing(self.above(kernels.NORMAL))

    def quantile(self, kernel: int) -> float:
        """The crossing next to the normal kernel's: further up, a sharp one crosses again by overshooting."""
        x, above = self._graph[0], self.above(kernel)
        start = max(x.searchsorted(self._normal_crossing) - 1, 0)
        above[start:] = np.minimum.accumulate(above[start:])
        return float(np.clip(self.crossing(above), x[0], x[-1]))

    def excess(self, kernel: int, level: float) -> Array:
        """E[(loss - level)+], with its checks."""
        rest = [np.interp(level, self.levels, row) for row in self.rest.excess[kernel]]
        return self.chances @ np.maximum(self.losses - level, 0) + np.array(rest)

    def smoothed_chance_within(self, level: float, distance: float) -> float:
        above = self.rest.above[kernels.NORMAL, 0]
        above_low, above_high = np.interp([level - distance, level + distance], self.levels, above)
        return max(float(above_low - above_high), 0.0)

    @cached_property
    def _near_quantile(self) -> np.ndarray:
        return (
            np.abs(self.levels - self.quantile(kernels.SHARP))
            <= accuracy.KERNEL_REACH * self.resolution.bandwidth
        )

    def roughness(self, curves: Array) -> float:
        """How far the sharp kernels differ around the quantile, beyond what the states' error explains."""
        gap = (curves[kernels.SHARP] - curves[kernels.WIDE])[:, self._near_quantile]
        return float(np.max(np.abs(gap[0]) - error_of(gap[1:]), initial=0.0))

    @cached_property
    def shown_step(self) -> float:
        """A step of which every loss is a multiple, so wide that the kernel keeps them apart. Or 0."""
        return self.borrowers.common_step(0.99 * accuracy.BANDWIDTHS_PER_STEP * self.resolution.bandwidth)

    @cached_property
    def atom_at_quantile(self) -> float | None:
        """The listed loss or the step on which it lies, if any. Unlisted outcomes may tie with that loss."""
        level, step = self.quantile(kernels.SHARP), self.shown_step
        if not len(self.losses):
            return step * round(self.quantile(kernels.NORMAL) / step) if step else None
        nearest = self.losses[np.abs(self.losses - level).argmin()]
        below, at, above = (self._unlisted_above(side) for side in self.around(nearest))
        tied = kernels.atom(below - above, kernels.SHARP)
        between = (at - self._unlisted_above(level))[kernels.SHARP]
        return nearest if level == nearest or abs(between) < tied / 2 else None

    def around(self, atom: float) -> Array:
        """The levels below, at and above a loss, from which the kernels tell how much lies on it."""
        return atom + self.resolution.bandwidth * np.array([-1, 0, 1])

    def _unlisted_above(self, level: float) -> Array:
        """By kernel."""
        return np.array([np.interp(level, self.levels, curve) for curve in self.rest.above[:, 0]])

    def hidden_step(self, harmless: float) -> float:
        if self.shown_step:
            return 0.0
        x = stress_state(1 - self.chance) / 2
        return periodicity.hidden_step(self.borrowers, x, self.resolution.bandwidth, harmless)

    @cached_property
    def hidden_step_for_quantile(self) -> float:
        scale = self.borrowers.certain + max(self.levels.mean(), self.resolution.bandwidth)
        return self.hidden_step(0.6 * accuracy.tolerance_of_tail(self.resolution.states.is_sampled) * scale)


def first_window(borrowers: Borrowers, states: States) -> Window:
    if listing.can_list_all(borrowers):
        # Here many digits cost next to nothing.
        finer = states.wider().finer(np.zeros(2), 1.0) if len(borrowers.sectors) == 1 else states
        return window_at(borrowers, Resolution(finer, 0.0, borrowers.most))
    least = max(1e-3 * borrowers.scale.min(), 1e-12 * borrowers.scale.max())
    rough = max(rough_quantile(borrowers, states), least, least_quantile(borrowers, states))
    first = Resolution(states, FIRST_BANDWIDTH * rough, _ROOM * rough)
    is_lumpy = (
        borrowers.ladders.totals(borrowers.scale).max() > borrowers.mean
    )  # and so far from the lognormal that aimed the points
    if isinstance(states, Sampled) and is_lumpy:
        pilot = window_at(borrowers, replace(first, states=states.pilot()))
        excess = pilot.excess(kernels.NORMAL, pilot.quantile(kernels.NORMAL))
        first = replace(pilot.resolution, states=refitted(states, excess))
    return window_at(borrowers, first)


def refined(first: Window, errors_of: Callable[[Window], Errors]) -> Window:
    def judged(window: Window) -> Pass[Window]:
        return Pass(window.resolution, window, errors_of(window))

    return refine(judged(first), lambda finer: judged(window_at(first.borrowers, finer))).result


def window_at(borrowers: Borrowers, resolution: Resolution) -> Window:
    states, bandwidth, top = resolution.states, resolution.bandwidth, resolution.top
    chance = 1 - states.span.confidence
    if listing.can_list_all(borrowers):
        every = listing.all_outcomes(borrowers)
        return _exact(borrowers, resolution, every, every.losses, chances_of(every, borrowers, states))
    is_narrow = bandwidth < _WIDEST_FOR_A_LIST * top
    if step := is_narrow and borrowers.common_step(_FINEST_STEP * top):
        # The transform then repeats itself, so a kernel that shows every step costs no more than a wide one.
        bandwidth = min(bandwidth, step / accuracy.BANDWIDTHS_PER_STEP)
        resolution = replace(resolution, bandwidth=bandwidth)
    inverter = Inverter(borrowers, resolution)
    smoothed = inverter.smoothed()
    if borrowers.never_gains and smoothed.some_default[0] <= chance * (1 + accuracy.TIE):
        # The quantile is 0, so all outcomes with a loss may stand as one.
        loss = borrowers.mean / max(smoothed.some_default[0], borrowers.pd.max())
        joint = smoothed.some_default[:, None].copy()
        joint[0] = borrowers.mean / loss
        return _exact(borrowers, resolution, None, np.array([loss]), joint)

    def surplus(level: float) -> float:
        return smoothed.chance_above(level) - chance - inverter.noise

    if surplus(top) > 0:
        wider = max(bandwidth * _ROOM**2, top * FIRST_BANDWIDTH / 100)
        return window_at(borrowers, replace(resolution, bandwidth=wider, top=top + 40 * wider))
    centre = least_quantile(borrowers, states)
    if centre < top and surplus(centre) > 0:
        centre = brentq(surplus, centre, top, xtol=bandwidth / 10)
    above, excess = smoothed.curves(centre + bandwidth * _INVERTED)

    x, reach = (
        stress_state(1 - chance) * (0.75 if borrowers.are_few else 0.5),
        accuracy.LISTED_WITHIN * bandwidth,
    )
    wants_list = is_narrow and not step
    near = listing.likely_outcomes(borrowers, x, centre - reach, centre + reach) if wants_list else None
    losses, chances = np.zeros(0), np.zeros((above.shape[1], 0))
    if near is not None:
        losses, chances = near.losses, chances_of(near, borrowers, states)
        places = ((losses - centre) / bandwidth - _SPREAD_OVER[0]) / (_SPREAD_OVER[1] - _SPREAD_OVER[0])
        masses = (onto_grid(places, len(_SPREAD_OVER)) @ chances.T).T
        above, excess = above - masses @ _STEPS, excess - bandwidth * masses @ _RAMPS
    levels, rest = centre + bandwidth * _OFFSETS, Curves(above @ _TO_OFFSETS, excess @ _TO_OFFSETS)
    return Window(borrowers, resolution, inverter.noise, near, losses, chances, levels, rest)


def _exact(
    borrowers: Borrowers, resolution: Resolution, listed: ListedOutcomes | None, losses: Array, chances: Array
) -> Window:
    nothing, noise = (
        np.zeros((3, len(chances), 2)),
        accuracy.TIE * (1 - resolution.states.span.confidence) + accuracy.ROUNDING,
    )
    levels = np.array([0.0, losses[-1]])
    return Window(borrowers, resolution, noise, listed, losses, chances, levels, Curves(nothing, nothing))


def least_quantile(borrowers: Borrowers, states: States) -> float:
    """Settles what no probability in floating point can: a borrower whose PD is the tail's own probability.

    The loss then passes any level below both that borrower's loss and the most that the others can lose
    more often than the tail allows, however slightly.
    """
    with_it, without_it = around_a_tie(borrowers, 1 - states.span.confidence)
    return float(np.minimum(with_it, without_it).max(initial=0.0))


def around_a_tie(borrowers: Borrowers, chance: float) -> tuple[Array, Array]:
    """For each row whose PD is `chance`: the least that is lost with its default, and the most without."""
    tied = borrowers.is_discrete & (np.abs(borrowers.pd - chance) <= accuracy.TIE * chance)
    return borrowers.reach[tied], borrowers.most - borrowers.ladders.from_here(borrowers.size)[tied]
