"""Central clearing, against one numpy pass over the positions."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import xlcredit as xl
from benchmarks.timing import Row, costs, growth, memory, timed

CLASSES = 20


def positions_of(members: int) -> np.ndarray:
    draws = np.random.default_rng(members).standard_normal((CLASSES, members, members))
    return draws - draws.swapaxes(1, 2)


def on_market(
    function: Callable[..., np.ndarray], positions: np.ndarray, last: float
) -> Callable[[], np.ndarray]:
    pd = np.linspace(0.01, 0.05, positions.shape[1])
    return partial(function, positions, np.zeros(CLASSES), np.linspace(0.5, 2, CLASSES), 0.2, pd, last)


def rows() -> Iterator[Row]:
    positions = positions_of(200)
    larger = on_market(xl.CR_CCP_EL, positions_of(600), 0.3)
    ours, one_pass, break_even, nine_times = timed(
        on_market(xl.CR_CCP_EL, positions, 0.3),
        lambda: (positions.sum(axis=2), np.array_equal(positions, -positions.swapaxes(1, 2))),
        on_market(xl.CR_CCP_BREAK_EVEN, positions, 0.95),
        larger,
        repeats=10,
    )
    yield costs("CR_CCP_EL, 200 members, 20 classes", ours, "numpy sums and checks them", one_pass, 5)
    yield costs("CR_CCP_BREAK_EVEN, the same", break_even, "CR_CCP_EL", ours, 200)
    yield growth("CR_CCP_EL, 600 members: 9 times the positions", nine_times, "200 members", ours, 9)
    yield memory("CR_CCP_EL, 600 members: 58 MB of positions", larger)
