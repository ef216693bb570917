"""The fund ratios at which clearing costs every member what bilateral netting does (Inao 2015, table 5.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import ndtr

from xlcredit.models.clearing.houses import Houses, of_the_others
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, standardised

_ACCURACY = 1e-11
_WIDEST_LOG = 60.0
_MOST_STEPS = 60
_ROUNDING = 1e-12


def break_even_ratios(houses: Houses, pd: Array, bilateral: Array) -> Array:
    """NaN for a member that contributes nothing at any ratio."""
    contributes = houses.exposure.any(axis=0)
    solved = contributes & (bilateral > 0)  # one that risks nothing bilaterally breaks even at a ratio of 0
    ratios = np.where(contributes, 0.0, np.nan)
    if solved.any():
        ratios[solved] = _System(houses, pd, bilateral[solved], solved).solve()
    return ratios


@dataclass(frozen=True)
class _System:
    """One equation per solved member, in the logarithms of the ratios and of the losses."""

    houses: Houses
    pd: Array
    target: Array
    solved: NDArray[np.bool_]

    def _ratios(self, x: Array) -> Array:
        ratios = np.zeros(len(self.solved))
        ratios[self.solved] = np.exp(x)
        return ratios

    def _losses(self, x: Array) -> Array:
        return self.houses.expected_loss(self.pd, self._ratios(x))[self.solved]

    def _gaps(self, x: Array) -> Array:
        return np.log(np.maximum(self._losses(x) / self.target, 1e-300))

    def _jacobian(self, x: Array) -> Array:
        houses = self.houses
        funds = self._ratios(x) * houses.exposure
        others = of_the_others(funds)
        per_fund = np.where(others > 0, 1 / others, 0.0)
        dilution = self.pd * houses.excess(funds) * per_fund**2
        relief = self.pd * houses.discount * ndtr(standardised(houses.mean - funds, houses.sd)) * per_fund
        # Member m's fund lowers m's own excess, and dilutes the shares in every third member's.
        change = -(funds * of_the_others(dilution)).T @ funds
        slopes = change + funds.T @ (funds * (dilution - relief))
        np.fill_diagonal(slopes, np.diag(change))
        return slopes[np.ix_(self.solved, self.solved)] / self._losses(x)[:, None] + np.eye(len(x))

    def _rescaled(self, x: Array) -> Array:
        """Moves all ratios together until the members' losses add up right."""

        def surplus(shift: float) -> float:
            return self._losses(x + shift).sum() - self.target.sum()

        x = x - x.max()
        return x + brentq(surplus, -_WIDEST_LOG, _WIDEST_LOG, xtol=1e-3) if surplus(_WIDEST_LOG) < 0 else x

    def solve(self) -> Array:
        self._check_existence()
        x = self._rescaled(np.log(self.target / self.houses.exposure.sum(axis=0)[self.solved]))
        gaps = self._gaps(x)
        for _ in range(_MOST_STEPS):
            if np.abs(gaps).max() < _ACCURACY:
                return np.exp(x)
            try:
                step = np.linalg.solve(self._jacobian(x), -gaps)
            except np.linalg.LinAlgError:
                step = -gaps
            step *= min(1.0, 2 / np.abs(step).max())
            trials = (np.clip(x + step / 2**halvings, -_WIDEST_LOG, _WIDEST_LOG) for halvings in range(12))
            better = next((y for y in trials if np.linalg.norm(self._gaps(y)) < np.linalg.norm(gaps)), None)
            if better is None:
                break
            x = better
            gaps = self._gaps(better)
        worst = int(np.abs(gaps).argmax())
        raise ModelError(
            "No set of fund ratios was found at which every member breaks even. "
            "At the closest, clearing costs "
            f"{self._name(worst)} {np.exp(gaps[worst]):.4g} times what bilateral netting does."
        )

    def _check_existence(self) -> None:
        """Shared losses are largest when the funds are nearly 0."""
        most = (self.pd * self.houses.exposure).sum(axis=0)
        if most.sum() <= self.target.sum() * (1 + _ROUNDING):
            raise ModelError(
                "There is no break-even: at every fund ratio, clearing costs the members together less "
                f"(at most {most.sum():.6g}) than bilateral netting does ({self.target.sum():.6g})."
            )
        trades = self.houses.exposure > 0
        reachable = np.sum(trades * of_the_others(self.pd * self.houses.exposure), axis=0)[self.solved]
        for member in np.flatnonzero(reachable <= self.target)[:1]:
            raise ModelError(
                f"There is no break-even: even if {self._name(member)} bore every loss at its houses, "
                "clearing would cost it less than bilateral netting does."
            )

    def _name(self, index: int) -> str:
        return self.houses.members[np.flatnonzero(self.solved)[index]]
