"""Loan books, against creditriskengine and against bare numpy."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from creditriskengine.models.concentration.concentration import granularity_adjustment
from creditriskengine.portfolio.copula import simulate_single_factor
from scipy.special import ndtr, ndtri

import xlcredit as xl
from benchmarks.timing import Row, costs, faster, growth, memory, noise, timed

RHO = 0.2


def book(rows: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    rng = np.random.default_rng(rows)
    return rng.lognormal(0, 1, rows), 10 ** rng.uniform(-3.5, -1, rows), rng.uniform(0.2, 0.7, rows)


def rows() -> Iterator[Row]:
    yield from _closed_forms()
    yield from _true_var()
    yield from _sectors()


def _closed_forms() -> Iterator[Row]:
    ead, pd, lgd = book(1_000_000)
    ours, peer = timed(
        lambda: xl.CR_GRANULARITY(ead, pd, lgd, RHO), lambda: granularity_adjustment(ead, pd, lgd, RHO, 0.999)
    )
    yield faster("CR_GRANULARITY, a million loans", ours, "creditriskengine", peer, 1)
    ours, bare = timed(lambda: xl.CR_VASICEK_VAR(ead, pd, lgd, RHO), lambda: ndtr(ndtri(pd)), repeats=15)
    yield costs("CR_VASICEK_VAR, a million loans", ours, "`ndtr(ndtri(pd))`", bare, 1.5)


def _true_var() -> Iterator[Row]:
    ead, pd, lgd = book(3_000)
    reference = xl.CR_SIMULATED_VAR(ead, pd, lgd, RHO, 1, 1, paths=300_000)[0]
    (ours,) = timed(lambda: xl.CR_PORTFOLIO_VAR(ead, pd, lgd, RHO))
    quantiles: list[float] = []

    def simulate() -> None:
        losses = simulate_single_factor(pd, lgd, ead, RHO, n_simulations=100_000, seed=len(quantiles))
        quantiles.append(np.quantile(losses, 0.999))

    (peer,) = timed(simulate)
    ours.error = abs(ours.result / reference - 1)
    peer.error = np.sqrt(np.mean((np.array(quantiles) / reference - 1) ** 2))
    yield faster("CR_PORTFOLIO_VAR, 3,000 loans", ours, "creditriskengine, 100,000 paths", peer, 500)

    works = [partial(xl.CR_PORTFOLIO_VAR, *book(size), RHO) for size in (10_000, 100_000, 1_000_000)]
    small, middle, large = timed(*works, repeats=3)
    yield growth("CR_PORTFOLIO_VAR, 100,000 loans", middle, "10,000 loans", small, 10)
    yield growth("CR_PORTFOLIO_VAR, a million loans", large, "100,000 loans", middle, 10)
    yield memory("CR_PORTFOLIO_VAR, a million loans", works[-1])


def _sectors() -> Iterator[Row]:
    loans, sector = book(100_000), np.arange(100_000) % 50 + 1
    ours, plain = timed(
        lambda: xl.CR_MULTIFACTOR_VAR(*loans, RHO, sector, 0.5), lambda: xl.CR_GRANULARITY(*loans, RHO)
    )
    yield costs("CR_MULTIFACTOR_VAR, 100,000 loans, 50 sectors", ours, "CR_GRANULARITY", plain, 30)

    (ead, pd, lgd), sector, paths = book(200), np.arange(200) % 5, 20_000

    def plain_var(seed: int) -> float:
        rng = np.random.default_rng(seed)
        factors = np.sqrt(0.5) * (rng.standard_normal((paths, 1)) + rng.standard_normal((paths, 5)))
        assets = np.sqrt(RHO) * factors[:, sector] + np.sqrt(1 - RHO) * rng.standard_normal((paths, 200))
        return np.quantile((assets < ndtri(pd)) @ (ead * lgd), 0.999)

    def our_var(seed: int) -> float:
        return xl.CR_SIMULATED_VAR(ead, pd, lgd, RHO, sector + 1, 0.5, paths=paths, seed=seed)[0]

    def scatter(estimates: list[float]) -> float:
        return float(np.std(estimates, ddof=1) / np.mean(estimates))

    our_noise, plain_noise = (scatter([var(seed) for seed in range(1, 61)]) for var in (our_var, plain_var))
    case = "CR_SIMULATED_VAR's scatter over 60 seeds, 200 loans, 5 sectors, 20,000 paths"
    yield noise(case, our_noise, "plain simulation", plain_noise, 10)
