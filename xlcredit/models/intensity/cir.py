"""A square-root intensity with exponential jumps, and a level that may switch (Inao 2015, 2, 38)."""

import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from xlcredit.models.decay import decayed_time, log1p_over
from xlcredit.models.errors import ModelError
from xlcredit.models.normal import Array, Real

_NEGLIGIBLE_LOG = -37.0
_MOST_ODE_WORK = 4e8
_ode_lock = threading.Lock()  # LSODA is not re-entrant in every scipy that we support


@dataclass(frozen=True, eq=False)
class Regimes:
    generator: Array
    today: int


@dataclass(frozen=True, eq=False)
class Cir:
    """With regimes, `theta` has one level each and the rest are numbers. Without, everything broadcasts."""

    start: Real
    kappa: Real
    theta: Real
    sigma: Real
    jump_rate: Real = 0.0
    jump_mean: Real = 0.0
    regimes: Regimes | None = None


class _Riccati:
    """B' = u - kappa B - sigma**2 B**2 / 2 from B = 0, in a form with no division by sigma or kappa."""

    def __init__(self, cir: Cir, u: Real) -> None:
        self.u = u
        self.gamma = np.sqrt(cir.kappa**2 + 2 * cir.sigma**2 * u)
        self.mean_rate = (self.gamma + cir.kappa) / 2 + 1e-150
        self.bend = -(cir.sigma**2) * u / (2 * self.mean_rate)  # (kappa - gamma) / 2

    def loading(self, decayed: Real) -> Real:
        return self.u * decayed / (1 + self.bend * decayed)


def log_transform(cir: Cir, u: Real, t: Real, theta: Real) -> Real:
    """log E[exp(-u * integral of the intensity to t)] at the one level `theta` (3). `u` may be complex."""
    riccati = _Riccati(cir, u)
    decayed = decayed_time(riccati.gamma, t)
    result = (log1p_over(riccati.bend, decayed) - t) * (theta * u * cir.kappa / riccati.mean_rate)
    result = result - cir.start * riccati.loading(decayed)
    if np.any(cir.jump_rate * cir.jump_mean):
        jump = cir.jump_mean * u
        result = result + (log1p_over(riccati.bend + jump, decayed) - t) * (
            cir.jump_rate * jump / (riccati.mean_rate + jump)
        )
    return result


def survival(cir: Cir, t: Array, u: Real = 1.0) -> Array:
    """E[exp(-u * integral of the intensity to t)] for a real u: (3), or (47) with regimes."""
    if cir.regimes is None:
        return np.exp(np.minimum(log_transform(cir, u, t, cir.theta), 0))
    times, position = np.unique(t, return_inverse=True)
    return np.minimum.accumulate(np.clip(transform(cir, np.array([u]), times)[:, 0], 0, 1))[position]


def transform(cir: Cir, u: Any, times: Array) -> Any:
    """One row per time, in rising order, and one column per u (44, 45)."""
    lowest = np.min(cir.theta)
    result = np.exp(log_transform(cir, u, times[:, None], lowest))
    if cir.regimes is None or cir.kappa == 0 or np.ptp(cir.theta) == 0 or times[-1] == 0:
        return result
    # The regimes' factor is at most 1 in modulus, so where the rest is negligible it need not be solved.
    start = 0
    while start < len(times):
        live = np.abs(result[start]) > np.exp(_NEGLIGIBLE_LOG)
        counts = np.count_nonzero(np.abs(result[start:]) > np.exp(_NEGLIGIBLE_LOG), axis=1)
        stop = len(times) if counts[0] < 300 else start + int(np.sum(counts > counts[0] / 4))
        if live.any():
            result[start:stop, live] *= _regime_factor(cir, cir.regimes, u[live], times[start:stop], lowest)
        start = stop
    return result


def _regime_factor(cir: Cir, regimes: Regimes, u: Any, times: Array, lowest: float) -> Any:
    riccati = _Riccati(cir, u)
    extra = cir.kappa * (cir.theta - lowest)
    generator = regimes.generator
    shape = (len(u), len(extra))
    kind = u.dtype

    def change(state: Array, s: float) -> Array:
        v = state.view(kind).reshape(shape)
        loading = riccati.loading(decayed_time(riccati.gamma, s))
        # Rows of the generator add up to 0. Using that keeps fast switching from amplifying rounding.
        return ((v - v[:, :1]) @ generator.T - loading[:, None] * extra * v).ravel().view(float)

    band = len(extra) * kind.itemsize // 8 - 1
    states = solve(change, np.ones(shape, dtype=kind).ravel().view(float), times, band)
    return np.ascontiguousarray(states).view(kind).reshape(len(times), *shape)[:, :, regimes.today]


def solve(change: Callable[[Array, float], Array], start: Array, times: Array, band: int) -> Array:
    """The state at each of `times`, from time 0. LSODA turns to a stiff method when switching is fast."""
    calls_left = int(_MOST_ODE_WORK / (len(start) + 2000))
    too_hard = ModelError("The regimes' equation cannot be solved to its accuracy in reasonable time.")

    def counted(state: Array, s: float) -> Array:
        nonlocal calls_left
        calls_left -= 1
        if calls_left < 0:
            raise too_hard
        return change(state, s)

    times = np.where(times < 1e-100, 0.0, times)
    with _ode_lock, warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            return odeint(
                counted, start, [0.0, *times], ml=band, mu=band, rtol=2e-13, atol=1e-14, mxstep=10**6
            )[1:]
        except ODEintWarning:
            raise too_hard from None


def two_name_transform(cir: Cir, first: float, second: float) -> float:
    """E[exp(-integral to `first` - integral to `second`)], solved backward from the later time."""
    regimes = cir.regimes or Regimes(np.zeros((1, 1)), 0)
    state = np.append(np.ones(len(regimes.generator)), 0.0)
    for u, length in ((1, abs(second - first)), (2, min(first, second))):

        def change(y: Array, s: float, u: int = u) -> Array:
            v = y[:-1]
            b = y[-1]
            drain = cir.kappa * cir.theta * b + cir.jump_rate * cir.jump_mean * b / (1 + cir.jump_mean * b)
            return np.append(
                regimes.generator @ (v - v[0]) - drain * v, u - cir.kappa * b - (cir.sigma * b) ** 2 / 2
            )

        state = solve(change, state, np.array([length]), len(state) - 1)[0]
    return float(state[regimes.today] * np.exp(-cir.start * state[-1]))
