"""Columns of single loans against a loop over scipy's quad, and the filter's growth."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import xlcredit as xl
from benchmarks import quad_loops
from benchmarks.timing import Row, faster, growth, timed

LOANS = 10_000
Ranges = list[tuple[float, float]]
SECURED: Ranges = [(80, 120), (80, 120), (0.5, 0.8), (1, 10), (0.01, 0.04), (0, 0.03), (0.05, 0.3)]
SECURED += [(-0.05, 0.05), (0.05, 0.25), (0.1, 5), (0.05, 0.2), (-0.8, 0.8)]
TOP_UP: Ranges = [(80, 130), (90, 110), (2, 3), (0.5, 1.2), (0.03, 0.05), (0.1, 0.2)]
TOP_UP += [(0.01, 0.012), (0.004, 0.006), (0.1, 0.3)]


def against_quad(function: Callable[..., np.ndarray], loop: Callable[..., float], ranges: Ranges) -> Row:
    rng = np.random.default_rng(1)
    columns = [rng.uniform(low, high, LOANS) for low, high in ranges]
    loans = np.transpose(columns).tolist()

    def looped(tolerance: float) -> np.ndarray:
        return np.array([loop(*loan, tolerance=tolerance) for loan in loans])

    reference = looped(1e-11)
    (ours,), (peer,) = timed(partial(function, *columns), repeats=15), timed(partial(looped, 1e-8), repeats=3)
    for side in (ours, peer):
        side.error = np.abs(side.result - reference).max() / np.abs(reference).mean()
    return faster(f"{function.__name__}, {LOANS:,} loans", ours, "quad in a loop", peer, 50)


def daily_filter(days: int) -> Callable[[], np.ndarray]:
    reports = 100 * np.exp(0.05 * np.random.default_rng(1).standard_normal(days))
    return partial(xl.CR_FILTER_HAZARD, np.arange(1, days + 1) / 250, reports, 100, 78, 0.01, 0.1, 0.05)


def rows() -> Iterator[Row]:
    yield against_quad(xl.CR_SECURED_EL, quad_loops.secured_el, SECURED)
    yield against_quad(xl.CR_TOPUP_UL, quad_loops.topup_ul, TOP_UP)
    long, short = timed(daily_filter(2500), daily_filter(625), repeats=3)
    yield growth("CR_FILTER_HAZARD, 2,500 daily reports", long, "625 reports", short, 4)
