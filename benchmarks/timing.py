"""Measuring, and the rows that report it."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xlcredit.models.cache import forget

GROWTH_ALLOWED = 1.3  # times proportion, which leaves room for a machine's noise and its caches
Row = tuple[str, str, str, str, str]


@dataclass
class Timed:
    seconds: float
    result: Any
    error: float | None = None

    def __str__(self) -> str:
        shown = f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{self.seconds * 1000:.3g} ms"
        return shown if self.error is None else f"{shown}, error {self.error:.0e}"


def timed(*works: Callable[[], Any], repeats: int = 5) -> list[Timed]:
    """The best of several runs, taken in turn so that all meet the same load, and with no cache."""
    best = [Timed(float("inf"), None) for _ in works]
    for _ in range(repeats):
        for side, work in zip(best, works, strict=True):
            forget()
            start = time.perf_counter()
            side.result = work()
            side.seconds = min(side.seconds, time.perf_counter() - start)
    return best


def _aim(text: str, met: bool) -> str:
    return text if met else f"{text}: **missed**"


def faster(case: str, ours: Timed, name: str, peer: Timed, at_least: float) -> Row:
    ratio = peer.seconds / ours.seconds
    return (
        case,
        str(ours),
        f"{name}: {peer}",
        f"{ratio:.3g}× faster" if ratio >= 1 else f"{1 / ratio:.3g}× slower",
        _aim(f"≥ {at_least}", ratio >= at_least),
    )


def costs(case: str, ours: Timed, name: str, peer: Timed, at_most: float) -> Row:
    ratio = ours.seconds / peer.seconds
    return (
        case,
        str(ours),
        f"{name}: {peer}",
        f"{ratio:.3g}× the time",
        _aim(f"≤ {at_most:g}", ratio <= at_most),
    )


def growth(case: str, large: Timed, name: str, small: Timed, times_the_size: float) -> Row:
    return costs(case, large, name, small, round(GROWTH_ALLOWED * times_the_size, 1))


def noise(case: str, ours: float, name: str, peer: float, at_least: float) -> Row:
    ratio = peer / ours
    return (
        case,
        f"{ours:.2%}",
        f"{name}: {peer:.2%}",
        f"{ratio:.3g}× less",
        _aim(f"≥ {at_least}", ratio >= at_least),
    )


def memory(case: str, work: Callable[[], Any]) -> Row:
    forget()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak_memory(case, peak)


def peak_memory(case: str, peak: float, at_most_mb: int = 1000) -> Row:
    return case, f"{peak:.0f} MB at the peak", "", "", _aim(f"≤ {at_most_mb} MB", peak <= at_most_mb)
