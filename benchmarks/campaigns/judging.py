"""How far each true figure of a book lies outside the lattice's two roundings."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

import xlcredit as xl
from tests.support.lattice import DOWN, UP, Book, Lattice

# The promises, stated again so that a change to the product's own does not move them.
VAR_AND_ES, UNDER_A_MATRIX, TAIL_UNDER_A_MATRIX = 5e-4, 2e-3, 0.01
SHARE_OF_ITSELF, SHARE_OF_EXPOSURE = 5e-3, 5e-4
PROBABILITY, TRANCHE = 1e-6, 1e-4
_ROUNDING = 1e-9  # of the exposure, for a figure of 0
_POINTS = {0: 2**15, 1: 2**14, 2: 2**11}  # by the number of common factors, so that a book takes a second
_FINER = 16


class Verdict(NamedTuple):
    """Both are in tolerances. A figure is wrong if `outside` passes 1, and refused if it is infinite."""

    figure: str
    outside: float
    bracket: float  # the gap between the roundings: a narrow one makes a sharp check


def _verdict(figure: str, ours: Callable[[], Any], ends: list[Any], tolerance: Any) -> Verdict:
    low, high = np.minimum(*ends), np.maximum(*ends)
    bracket = float(np.max((high - low) / tolerance))
    try:
        value = ours()
    except xl.InputError:
        return Verdict(figure, np.inf, bracket)
    return Verdict(
        figure, float(np.max(np.maximum(low - value, value - high) / tolerance, initial=0)), bracket
    )


def _of_shares(book: Book, ours: Callable[[], Any], down: Lattice, up: Lattice) -> Verdict:
    ends = [down.shares(), up.shares()]
    allowed = np.maximum(SHARE_OF_ITSELF * np.abs(ends[UP]), SHARE_OF_EXPOSURE * book.ead)
    return _verdict("shares", ours, ends, allowed * (2 if book.loadings.shape[1] > 1 else 1))


def arguments_of(book: Book) -> dict[str, Any]:
    """For the functions of the tail."""
    arguments = {
        name: getattr(book, name) for name in ("ead", "pd", "lgd", "rho", "confidence", "lgd_sd", "lgd_law")
    }
    if book.obligor is not None:
        arguments["obligor"] = book.obligor
    if book.loadings.size:
        matrix = book.loadings @ book.loadings.T
        np.fill_diagonal(matrix, 1)
        arguments |= {"sector": book.sector + 1, "sector_corr": matrix}
    return arguments


def verdicts(book: Book) -> Iterator[Verdict]:
    factors, tail = book.loadings.shape[1], arguments_of(book)
    down, up = (Lattice(book, rounding, _POINTS[factors]) for rounding in (DOWN, UP))
    var, es, shares = xl.CR_PORTFOLIO_VAR, xl.CR_PORTFOLIO_ES, xl.CR_ES_CONTRIBUTIONS
    if factors:
        var, es, shares = xl.CR_SECTOR_VAR, xl.CR_SECTOR_ES, xl.CR_SECTOR_CONTRIBUTIONS

    is_matrix, nothing = factors > 1, _ROUNDING * book.ead.sum()
    promised, slack = (UNDER_A_MATRIX, TAIL_UNDER_A_MATRIX) if is_matrix else (VAR_AND_ES, 0)
    chance = 1 - book.confidence
    quantiles = [down.quantile(chance * (1 + slack)), up.quantile(chance * (1 - slack))]
    yield _verdict("VaR", lambda: var(**tail), quantiles, promised * abs(up.var) + nothing)
    yield _verdict("ES", lambda: es(**tail), [down.es, up.es], promised * abs(up.es) + nothing)
    verdict = _of_shares(book, lambda: shares(**tail), down, up)
    if 1 < verdict.outside < np.inf:  # the roundings do not enclose a share, so the lattice may be at fault
        finer = (Lattice(book, rounding, _FINER * _POINTS[factors]) for rounding in (DOWN, UP))
        verdict = _of_shares(book, lambda: shares(**tail), *finer)
    yield verdict
    if factors:
        return

    loans = {name: value for name, value in tail.items() if name != "confidence"}
    # Around the quantile, and on the amounts where a law can pile up.
    levels = np.array([up.var, down.var / 3, book.ead.max(), book.ead[:2].sum()])
    least = [up.cdf(level) for level in levels]
    most = [down.cdf(level + VAR_AND_ES * abs(level)) for level in levels]
    yield _verdict("distribution", lambda: xl.CR_LOSS_CDF(levels, **loans), [least, most], PROBABILITY)
    attach = np.array([0, np.clip(down.var / book.ead.sum() - 0.02, 0, 0.9)])
    detach = attach + 0.04
    ends = [list(map(lattice.tranche, attach, detach)) for lattice in (down, up)]
    yield _verdict("tranche", lambda: xl.CR_BOOK_TRANCHE(attach, detach, **loans), ends, TRANCHE)
