"""Names with constant hazards, joined by a Gaussian, Student or Clayton copula."""

from dataclasses import dataclass

import numpy as np

from xlcredit.models.arrays import real_times
from xlcredit.models.binomial import binomial_law
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.intensity import copula_states, tails
from xlcredit.models.intensity.copula_states import Grid
from xlcredit.models.intensity.counts import States, as_probabilities, at_least, count_law, count_transform
from xlcredit.models.normal import Array

_MOST_WORK = 1e9
_VALUES_AT_ONCE = 24_000  # few enough to stay in the processor's cache
_COUNT_ACCURACY = 1e-8
_STATE_ACCURACY = 1e-5  # for names with their own recoveries, which are priced to 1e-4
_ERROR_PER_CHANCE = 4  # that some names default but not all; only that chance comes from the grid
_INDEPENDENT = 1e-12  # below this parameter, Clayton's copula is independence to the last digit shown
_NUDGE = 1e-3  # of the time, for a central difference: its error is 1e-7, and the law's own adds 1e-6 at most


@dataclass(frozen=True, eq=False)
class CopulaPool:
    hazard: Array  # one per name
    rho: float
    dof: float = np.inf  # a finite one makes it Student's copula
    clayton: bool = False

    @property
    def names(self) -> int:
        return len(self.hazard)

    @property
    def is_gaussian(self) -> bool:
        return np.isinf(self.dof) and not self.clayton

    @property
    def kinds(self) -> Array:
        return self.hazard[:, None]

    def default_counts(self, times: Array) -> Array:
        """One row per time, one column per number of defaults."""
        return as_probabilities(np.array([self._settled(self.hazard * t, len(times))[0] for t in times]))

    def joint_survival(self, times: Array) -> Array:
        return self.default_counts(times)[:, 0]

    def tail_dependence(self, u: float) -> float:
        refuse(self.hazard[:2] == 0, "pool: a name with a hazard of 0 never defaults, so it has no tail.")
        if self.clayton:
            return tails.clayton_dependence(self.rho, u)
        return tails.elliptical_dependence(self.rho, u, self.dof)

    def states(self, times: Array) -> list[States]:
        states = []
        for t in times:
            grid = self._settled(self.hazard * t, len(times), _STATE_ACCURACY)[1]
            weights = np.append(grid.weights[0], _none_and_all(grid, self.hazard * t)[0])
            pd = np.hstack([grid.pd, np.broadcast_to([0.0, 1.0], (len(grid.pd), 2))])
            states.append(States(weights, np.broadcast_to(pd, (self.names, len(weights)))))
        return states

    def payout_rates(self, times: Array, payout: Array) -> Array:
        """A name's default is the k-th at the rate at which its own clock alone raises P(k or more)."""
        rates = []
        for t in times:
            later, sooner = (
                self._settled(self.hazard * t * (1 + side * _NUDGE * payout), len(times))[0]
                for side in (1, -1)
            )
            rates.append(at_least(later - sooner) / (2 * _NUDGE * t))
        return np.array(rates)

    def _settled(self, hazard: Array, dates: int, accuracy: float = _COUNT_ACCURACY) -> tuple[Array, Grid]:
        """The law of the count, given hazards integrated up to a date, and the grid that was fine enough."""
        hazard = hazard[:1] if np.ptp(hazard) == 0 else hazard
        fineness = np.full(2, -np.log(accuracy) / 24)  # the digits grow with the number of points
        while True:
            grid = self._grid(hazard, fineness)
            cost = 1 if len(hazard) == 1 else 1 + self.names / 600
            if grid.weights.shape[1] * self.names * cost * dates > _MOST_WORK:
                raise ModelError(copula_states.TOO_LONG)
            laws = _count_laws(grid, self.names)
            laws[:, [0, -1]] += _none_and_all(grid, hazard)
            law, coarser = laws[0], laws[1:]
            # Halving the step squares the error or better, as a share of the most that it could be.
            most = np.clip(_ERROR_PER_CHANCE * law[1:-1].sum(), accuracy, 1)
            unsettled = np.abs(coarser - law).sum(axis=1) ** 2 / most > accuracy
            if not unsettled.any():
                return law, grid
            fineness[np.flatnonzero(unsettled)] *= 1.5

    def _grid(self, hazard: Array, fineness: Array) -> Grid:
        pd = -np.expm1(-hazard)
        if self.rho == 1 or not pd.any():  # the names default in the order of their hazards
            levels = np.unique(pd)
            defaults = (pd[:, None] >= levels).astype(float)
            return Grid(np.tile(np.diff(levels, prepend=0.0), (2, 1)), defaults, 1 - defaults[0])
        if np.isfinite(self.dof):
            return copula_states.student_states(hazard, self.names, self.rho, self.dof, fineness)
        if self.clayton and (alpha := tails.clayton_alpha(self.rho)) > _INDEPENDENT:
            return copula_states.clayton_states(hazard, self.names, alpha, fineness)
        return copula_states.gaussian_states(hazard, self.names, self.rho, fineness)


def _none_and_all(grid: Grid, hazard: Array) -> Array:
    """By rule, the weights of the two states that a grid leaves out. The known mean and total give them."""
    everyone = -np.expm1(-hazard).mean() - grid.weights @ grid.pd.mean(axis=0)
    return np.column_stack([1 - grid.weights.sum(axis=1) - everyone, everyone])


def _count_laws(grid: Grid, names: int) -> Array:
    """One row per rule."""
    laws = np.zeros((len(grid.weights), names + 1))
    at_once = max(_VALUES_AT_ONCE // names, 100)
    for first in range(0, grid.weights.shape[1], at_once):
        part = slice(first, first + at_once)
        if len(grid.pd) == 1:
            laws += grid.weights[:, part] @ binomial_law(names, grid.pd[0, part], grid.survival[part])
        else:
            laws += count_law(real_times(grid.weights[:, part], count_transform(grid.pd[:, part])), names)
    return laws
