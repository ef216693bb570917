"""Base correlations: one copula correlation for each tranche from 0, found from the lowest tranche up."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import brentq

from xlcredit.models.errors import ModelError
from xlcredit.models.intensity.copula_pool import CopulaPool
from xlcredit.models.intensity.legs import Swap
from xlcredit.models.intensity.pools import Credits, Tranches, tranche_upfront
from xlcredit.models.normal import Array

_RHO_ACCURACY = 1e-9
_SAME_UPFRONT = 1e-9  # the accuracy of the default counts
_LEAST_EFFECT = 1e-6  # of rho on an upfront. Below it that accuracy leaves rho open by more than 0.001


@dataclass(frozen=True, eq=False)
class Index:
    hazard: Array  # one per name
    own_recovery: Array  # likewise; NaN where a name has none
    recovery: float
    swap: Swap
    amortise: bool

    def base_value(self, detach: float, coupon: float, rho: float) -> float:
        """The upfront of the tranche from 0 to `detach`, per unit of the pool."""
        credits = Credits(CopulaPool(self.hazard, rho), self.own_recovery, np.array([self.recovery]))
        tranche = Tranches(credits, np.zeros(1), np.array([detach]), self.amortise)
        return detach * tranche_upfront(tranche, self.swap, coupon)[0]


def base_correlations(index: Index, detach: Array, upfront: Array, coupon: Array) -> Iterator[float]:
    """A quoted tranche is the base tranche above it less the one below, both at its own coupon."""
    attach = 0.0
    rho = 0.0
    for top, quote, running in zip(detach, upfront, coupon, strict=True):
        below = index.base_value(attach, running, rho) if attach else 0.0
        rho = _next_correlation(index, attach, top, quote, running, below)
        attach = top
        yield rho


def _next_correlation(
    index: Index, attach: float, detach: float, quote: float, coupon: float, below: float
) -> float:
    @cache
    def upfront(rho: float) -> float:
        return (index.base_value(detach, coupon, rho) - below) / (detach - attach)

    least, most = sorted((upfront(0.0), upfront(1.0)))
    tranche = f"the tranche from {attach:.6g} to {detach:.6g}"
    if most - least < _LEAST_EFFECT:
        raise ModelError(f"correlation does not move {tranche}, so it has no base correlation. Leave it out.")
    for end in (0.0, 1.0):
        if abs(upfront(end) - quote) <= _SAME_UPFRONT:
            return end
    if not least < quote < most:
        raise ModelError(
            f"no correlation reprices {quote:.6g} for {tranche}. "
            f"Correlations of 0 to 1 give upfronts from {least:.6g} to {most:.6g}."
        )
    return brentq(lambda rho: upfront(rho) - quote, 0.0, 1.0, xtol=_RHO_ACCURACY)
