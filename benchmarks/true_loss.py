"""The true figures of a loan book: small lumpy books, shares of ES, and sectors."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas
from scipy.special import ndtr, ndtri

import xlcredit as xl
from benchmarks import releases
from benchmarks.books import RHO, book
from benchmarks.timing import Row, Timed, costs, faster, memory, timed
from tools.releases import FIRST, PROJECT

_STEPS = 16_384
_STATES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(30)
_ROUND_BOOKS = 60
_RATING_SCALE = np.array([3e-4, 1e-3, 3e-3, 8e-3, 0.02, 0.05, 0.12, 0.3])
_MATRIX = 0.3 + 0.7 * 0.5 ** np.abs(np.subtract.outer(np.arange(10), np.arange(10)))
_TIME_3000_LOANS = """
import time, numpy as np, xlcredit as xl
rng = np.random.default_rng(3000)
ead, pd, lgd = rng.lognormal(0, 1, 3000), 10 ** rng.uniform(-3.5, -1, 3000), rng.uniform(0.2, 0.7, 3000)
times = []
for scale in range(1, 7):  # another scale, so that the cache does not answer
    start = time.perf_counter()
    xl.CR_PORTFOLIO_VAR(scale * ead, pd, lgd, 0.2)
    times.append(time.perf_counter() - start)
print(min(times))
"""


def rows() -> Iterator[Row]:
    yield from _small_books()
    yield from _round_books()
    yield from _shares()
    yield from _sectors()
    yield from _connected()


def _connected() -> Iterator[Row]:
    for obligors in (3000, 30_000):
        rng = np.random.default_rng(obligors)
        obligor = np.repeat(np.arange(obligors), np.where(np.arange(obligors) % 3, 1, 3))
        ead, scale = rng.lognormal(0, 1.2, len(obligor)), np.geomspace(3e-4, 0.1, 15)
        pds = rng.choice(scale, len(obligor)), rng.choice(scale, obligors)[obligor]
        for figure in (xl.CR_PORTFOLIO_VAR, xl.CR_ES_CONTRIBUTIONS):
            several, one = timed(*(partial(figure, ead, pd, 0.45, obligor=obligor) for pd in pds))
            case = f"{figure.__name__}, {obligors:,} obligors, a third with three PDs"
            yield costs(case, several, "one PD each", one, 2)


def plain_lattice(ead: np.ndarray, pd: np.ndarray, lgd: np.ndarray) -> float:
    """VaR with no error control: losses rounded to a lattice, and 30 states of the factor."""
    size = ead * lgd
    stressed = ndtr((ndtri(pd) + np.sqrt(RHO) * ndtri(0.999)) / np.sqrt(1 - RHO))
    spread = np.sqrt(size**2 @ (stressed * (1 - stressed)))
    step = min(size @ stressed + 3 * spread + size.max(), size.sum()) / (_STEPS - len(size))
    law = np.zeros((len(_STATES), _STEPS))
    law[:, 0] = 1
    reach = 1
    for loan in np.argsort(size):
        chance = ndtr((ndtri(pd[loan]) - np.sqrt(RHO) * _STATES[:, None]) / np.sqrt(1 - RHO))
        shift = round(size[loan] / step)
        moved = law[:, : min(reach, _STEPS - shift)] * chance
        law[:, :reach] *= 1 - chance
        reach = min(reach + shift, _STEPS)
        law[:, shift:reach] += moved
    return step * np.searchsorted(np.cumsum(_WEIGHTS @ law) / _WEIGHTS.sum(), 0.999)


def _real_books() -> list[tuple[np.ndarray, ...]]:
    """The CSV files in the folder that XLCREDIT_BOOKS names, with the columns EAD, PD and LGD."""
    folder = os.environ.get("XLCREDIT_BOOKS")
    frames = [pandas.read_csv(path) for path in sorted(Path(folder).glob("*.csv"))] if folder else []
    return [tuple(frame[name].to_numpy(float) for name in ("EAD", "PD", "LGD")) for frame in frames]


def _small_books() -> Iterator[Row]:
    real = _real_books()
    books = [*real, *(book(size) for size in range(20, 81, 4))]
    pairs = [timed(partial(xl.CR_PORTFOLIO_VAR, *b, RHO), partial(plain_lattice, *b)) for b in books]
    ours, plain = (Timed(sum(pair[side].seconds for pair in pairs), None) for side in (0, 1))
    case = f"CR_PORTFOLIO_VAR, {len(real)} real books and {len(books) - len(real)} random of 20 to 80 loans"
    yield costs(case, ours, "a plain lattice", plain, 1)
    ours, plain = max(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)
    yield costs("The worst of those books", ours, "a plain lattice", plain, 4)

    ours, before = (
        Timed(float(releases.python(source, "-c", _TIME_3000_LOANS)), None)
        for source in (PROJECT, releases.folder(FIRST))
    )
    yield faster("CR_PORTFOLIO_VAR, 3,000 loans", ours, FIRST, before, 1)


def _round_book(seed: int) -> tuple[np.ndarray, ...]:
    """As banks lend: round amounts up to a house limit, a rating scale, and few LGDs."""
    rng = np.random.default_rng(seed)
    size = int(10 ** rng.uniform(1.3, 3.3))
    ead = np.minimum(5 * np.ceil(rng.lognormal(1, rng.uniform(0.6, 1.8), size)), 500)
    pd = _RATING_SCALE[rng.binomial(len(_RATING_SCALE) - 1, rng.uniform(0.2, 0.7), size)]
    return ead, pd, rng.choice([0.25, 0.45, 0.75], size)


def _round_books() -> Iterator[Row]:
    def matrix_shares(ead: np.ndarray, pd: np.ndarray, lgd: np.ndarray, rho: float) -> object:
        return xl.CR_SECTOR_CONTRIBUTIONS(ead, pd, lgd, rho, np.arange(len(ead)) % 10 + 1, _MATRIX)

    books = [_round_book(seed) for seed in range(_ROUND_BOOKS)]
    (lattice,) = timed(partial(plain_lattice, *book(200)))
    for name, figure, aim in (
        ("CR_PORTFOLIO_VAR", xl.CR_PORTFOLIO_VAR, 5),
        ("CR_SECTOR_CONTRIBUTIONS with a matrix", matrix_shares, 60),
    ):
        times = sorted(
            timed(*(partial(figure, *own, RHO) for own in books), repeats=1), key=lambda own: own.seconds
        )
        for which, ours in (("median", times[len(times) // 2]), ("worst", times[-1])):
            case = f"{name}, the {which} of {len(books)} books in round amounts"
            yield costs(case, ours, "a plain lattice on 200 loans", lattice, aim)


def _shares() -> Iterator[Row]:
    for size in (20, 40, 3_000, 100_000):  # we are slowest on the first
        shares, shortfall = timed(
            partial(xl.CR_ES_CONTRIBUTIONS, *book(size), RHO), partial(xl.CR_PORTFOLIO_ES, *book(size), RHO)
        )
        yield costs(f"CR_ES_CONTRIBUTIONS, {size:,} loans", shares, "CR_PORTFOLIO_ES", shortfall, 3)
    yield memory("CR_ES_CONTRIBUTIONS, a million loans", partial(xl.CR_ES_CONTRIBUTIONS, *book(10**6), RHO))


def _sectors() -> Iterator[Row]:
    for size, kind, correlation, aim in (
        (3_000, "one correlation", 0.5, 100),
        (3_000, "a matrix", _MATRIX, 30),
        (40, "a matrix", _MATRIX, 1),  # where we are slowest
    ):
        loans = (*book(size), RHO, np.arange(size) % 10 + 1, correlation)
        (ours,) = timed(partial(xl.CR_SECTOR_VAR, *loans), repeats=3)
        (simulated,) = timed(partial(xl.CR_SIMULATED_VAR, *loans), repeats=1)
        case = f"CR_SECTOR_VAR, {size:,} loans, 10 sectors, {kind}"
        yield faster(case, ours, "CR_SIMULATED_VAR", simulated, aim)
