"""The market's one-factor Gaussian copula."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from xlcredit.models.binomial import binomial_law
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.intensity.counts import as_probabilities, count_law, count_transform
from xlcredit.models.intensity.tails import elliptical_dependence
from xlcredit.models.normal import Array, density, threshold

_REACH = 7.0
_MOST_WORK = 2e9
_VALUES_AT_ONCE = 200_000
_AGREEMENT = 2e-5  # halving the step squares the error, so the finer law is right to 1e-9
_CERTAIN = 7.5  # standard deviations, beyond which a name's fate is certain to 1e-13


@dataclass(frozen=True, eq=False)
class CopulaPool:
    hazard: Array  # one per name
    rho: float

    @property
    def names(self) -> int:
        return len(self.hazard)

    def default_counts(self, times: Array) -> Array:
        """One row per time, one column per number of defaults."""
        return as_probabilities(np.array([self._law(t, _MOST_WORK / len(times)) for t in times]))

    def joint_survival(self, times: Array) -> Array:
        return self.default_counts(times)[:, 0]

    def tail_dependence(self, u: float) -> float:
        refuse(self.hazard[:2] == 0, "pool: a name with a hazard of 0 never defaults, so it has no tail.")
        return elliptical_dependence(self.rho, u, np.inf)

    def _law(self, t: float, most_work: float) -> Array:
        pd = np.sort(-np.expm1(-self.hazard * t))
        names = self.names
        if self.rho == 1 or pd[-1] == 0:
            return np.diff(pd, prepend=0.0, append=1.0)[::-1]
        if self.rho == 0:
            return count_law(count_transform(pd[:, None])[0], names)
        point = np.clip(
            np.where(pd < 0.5, threshold(pd), -threshold(np.exp(-np.sort(self.hazard) * t))), -40, 40
        )
        loading = np.sqrt(self.rho)
        own = np.sqrt(1 - self.rho)
        # Outside this range none or all of the names default, so the counts between vanish at both ends
        # and the trapezoid rule converges geometrically.
        low = max((point[0] - _CERTAIN * own) / loading, -_REACH)
        high = max(min((point[-1] + _CERTAIN * own) / loading, _REACH), low + 1e-9)
        crowd = np.max(np.searchsorted(point, point + 3 * own) - np.arange(names))
        steps = 2 * int((high - low) * np.sqrt(1 + (0.64 * crowd + 2) * self.rho / (1 - self.rho)) / 1.3 + 2)
        coarse = (
            self._weighted_sum(point, np.linspace(low, high, steps // 2 + 1), most_work)
            * 2
            * (high - low)
            / steps
        )
        while True:
            step = (high - low) / steps
            law = coarse / 2 + step * self._weighted_sum(
                point, low + step * np.arange(1, steps, 2), most_work
            )
            if np.abs(law - coarse)[1:-1].sum() < _AGREEMENT:
                break
            coarse = law
            steps = 2 * steps
        # The two end counts follow from the known mean and the total of 1.
        law[-1] = (pd.sum() - np.arange(names) @ law[:-1]) / names
        law[0] = 1 - law[1:].sum()
        return law

    def _weighted_sum(self, point: Array, states: Array, most_work: float) -> Array:
        names = self.names
        uniform = point[0] == point[-1]
        if len(states) * names * (1 if uniform else 3 + names / 200) > most_work / 10:
            raise ModelError(
                "pool: this many names and dates cannot be priced in reasonable time at this rho."
            )
        total = np.zeros(names + 1)
        for x in np.array_split(states, len(states) * names // _VALUES_AT_ONCE + 1):
            distance = (point[: 1 if uniform else None, None] - np.sqrt(self.rho) * x) / np.sqrt(1 - self.rho)
            if uniform:
                total += density(x) @ binomial_law(names, ndtr(distance[0]), ndtr(-distance[0]))
            else:
                total += count_law(density(x) @ count_transform(ndtr(distance)), names)
        return total
