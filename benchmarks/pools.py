"""Intensities and pools, against FinancePy and QuantLib."""

import contextlib
import io
from collections.abc import Iterator
from functools import partial

import numpy as np
import QuantLib
from scipy import stats

import xlcredit as xl
from benchmarks.timing import Row, costs, faster, memory, timed

with contextlib.redirect_stdout(io.StringIO()):  # it prints a banner
    from financepy.models.gauss_copula_onefactor import tranche_surv_prob_recursion

POINTS = np.array([0, 0.03, 0.07, 0.1, 0.15, 0.3])
DATES = np.arange(1, 21) / 4
HAZARDS = np.geomspace(0.002, 0.05, 125)
RHO, RECOVERY = 0.3, 0.4


def switching_pool(names: int) -> dict[str, object]:
    own = np.geomspace(0.002, 0.05, names)
    common = {"common_theta": [0.005, 0.035], "common_start": 0.005, "switch_rates": [[0, 0.1], [0.3, 0]]}
    return {
        "model": "cir",
        "names": names,
        "kappa": 0.6,
        "sigma": 0.141,
        "own_theta": own,
        "own_start": own,
    } | common


def our_losses(pool: dict[str, object]) -> np.ndarray:
    """Tranches down, dates across."""
    return xl.CR_CDO_EL(POINTS[:-1, None], POINTS[1:, None], DATES[None], RECOVERY, pool)


def peer_losses(steps: int) -> np.ndarray:
    recoveries, loadings = np.full(125, RECOVERY), np.full(125, np.sqrt(RHO))
    return 1 - np.array(
        [
            [
                tranche_surv_prob_recursion(a, d, 125, np.exp(-HAZARDS * t), recoveries, loadings, steps)
                for t in DATES
            ]
            for a, d in zip(POINTS[:-1], POINTS[1:], strict=True)
        ]
    )


def reference_losses() -> np.ndarray:
    """The textbook recursion over names, on a very fine grid of the factor."""
    factor = np.linspace(-9, 9, 2001)
    weights = stats.norm.pdf(factor) * (factor[1] - factor[0])
    laws = np.zeros((126, len(DATES), len(factor)))
    laws[0] = 1
    for hazard in HAZARDS:
        points = stats.norm.ppf(-np.expm1(-hazard * DATES))[:, None]
        moved = laws[:-1] * stats.norm.cdf((points - np.sqrt(RHO) * factor) / np.sqrt(1 - RHO))
        laws[:-1] -= moved
        laws[1:] += moved
    losses = np.arange(126) * (1 - RECOVERY) / 125
    return np.clip((losses - POINTS[:-1, None]) / np.diff(POINTS)[:, None], 0, 1) @ (laws @ weights)


def rows() -> Iterator[Row]:
    copula = {"model": "copula", "names": 125, "hazard": HAZARDS, "rho": RHO}
    reference = reference_losses()
    errors = {steps: np.abs(peer_losses(steps) - reference).max() for steps in (20, 30, 40, 50, 70, 100, 200)}
    # Its normal functions limit it, so it gets the fewest steps that come near its best.
    steps = min(steps for steps, error in errors.items() if error <= 2 * min(errors.values()))
    ours, peer, switching = timed(
        lambda: our_losses(copula), lambda: peer_losses(steps), lambda: our_losses(switching_pool(125))
    )
    ours.error, peer.error = np.abs(ours.result - reference).max(), errors[steps]
    yield faster(
        "CR_CDO_EL, 5 tranches, 20 dates, 125 names, copula", ours, f"FinancePy, {steps} steps", peer, 2
    )
    yield costs("The same on the switching CIR pool", switching, "FinancePy's copula", peer, 5)
    yield memory("The same with 1,000 names", lambda: our_losses(switching_pool(1000)))

    for hazard, names in ((0.01, "equal"), (HAZARDS, "unequal")):
        plain = copula | {"hazard": hazard}
        gaussian, clayton, student = timed(
            *(partial(our_losses, plain | change) for change in ({}, {"model": "clayton"}, {"dof": 4}))
        )
        yield costs(f"The same, Clayton, {names} hazards", clayton, "Gaussian", gaussian, 3)
        yield costs(f"The same, t with 4 degrees, {names} hazards", student, "Gaussian", gaussian, 10)

    hard = copula | {"hazard": np.geomspace(3e-4, 0.2, 125), "rho": 0.9}
    gaussian, student = timed(lambda: our_losses(hard), lambda: our_losses(hard | {"dof": 2}))
    case = "The same, t with 2 degrees, rho 0.9 and hazards of 0.03% to 20%, where we are slowest"
    yield costs(case, student, "Gaussian", gaussian, 10)

    times, model = np.linspace(0.01, 30, 100_000), QuantLib.CoxIngersollRoss(0.02, 0.02, 0.6, 0.141)
    listed = times.tolist()
    ours, peer = timed(
        lambda: xl.CR_CIR_SURVIVAL(times, 0.02, 0.6, 0.02, 0.141),
        lambda: [model.discountBond(0.0, t, 0.02) for t in listed],
    )
    case = f"CR_CIR_SURVIVAL, 100,000 times (they differ by {np.abs(ours.result - peer.result).max():.0e})"
    yield faster(case, ours, "QuantLib in a loop", peer, 20)
