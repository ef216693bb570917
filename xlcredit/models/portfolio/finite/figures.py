"""The true figures of a finite book (Ando 2005, 3-34 to 3-38, for any rows).

One rule chooses the method. A book with few outcomes has them all listed. In any other, the likeliest
outcomes near the quantile are listed, and the rest come smoothed from the transform of the loss.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from xlcredit.models.cache import remembered
from xlcredit.models.errors import refuse
from xlcredit.models.normal import Array, density
from xlcredit.models.portfolio.book import Book
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.giants import enlargement
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices, borrowers_of
from xlcredit.models.portfolio.finite.factors.choice import first_states
from xlcredit.models.portfolio.finite.reading import levels, tail
from xlcredit.models.portfolio.finite.reading.shares import shares_of
from xlcredit.models.portfolio.finite.reading.window import (
    Window,
    around_a_tie,
    first_window,
    least_quantile,
    refined,
)
from xlcredit.models.portfolio.sectors import SectorBook
from xlcredit.models.portfolio.vasicek import distance_to_default, stress_state

MOST_SECTORS = 100
_ONE_SECTOR = np.zeros(1, dtype=np.intp)


class _Solution(NamedTuple):
    """What VaR, ES and the shares have in common."""

    borrowers: Borrowers
    group_of_row: Indices
    correlation: Array
    window: Window | None  # None where the loss is certain


@remembered
def value_at_risk(book: Book | SectorBook, confidence: float) -> float:
    borrowers, _, _, window = _first_pass(_with_sectors(book), confidence)
    if window is None:
        return borrowers.unit * borrowers.certain
    quantile, window = _quantile(window)
    var = float(borrowers.unit * (borrowers.certain + quantile))
    gap = borrowers.unit * (tail.shortfall(window).value - quantile)
    could_pass_shortfall = gap < 3 * accuracy.tolerance_of_tail(window.resolution.states.is_sampled) * var
    return min(var, expected_shortfall(book, confidence)) if could_pass_shortfall else var


@remembered
def var_and_shortfall(book: Book, confidence: float) -> tuple[float, float]:
    """Quicker than each alone: ES starts where VaR ended, and need not suit any shares."""
    borrowers, _, _, window = _first_pass(_with_sectors(book), confidence)
    quantile = shortfall = 0.0
    if window:
        quantile, window = _quantile(window)
        shortfall = np.clip(tail.shortfall(_good_for_shortfall(window)).value, quantile, borrowers.most)
    return borrowers.unit * (borrowers.certain + quantile), borrowers.unit * (borrowers.certain + shortfall)


def _quantile(window: Window) -> tuple[float, Window]:
    """Of the uncertain loss, and the window that was fine enough to show it."""
    with_it, without_it = around_a_tie(window.borrowers, window.chance)
    if (without_it < with_it).any():
        # A loan whose PD is the tail's probability outweighs all others, whose sum is then VaR.
        return least_quantile(window.borrowers, window.resolution.states), window
    window = refined(window, lambda own: tail.quantile(own).errors)
    return _onto_whole_step(window.borrowers, tail.quantile(window).value, window), window


def expected_shortfall(book: Book | SectorBook, confidence: float) -> float:
    sectors = _with_sectors(book)
    borrowers, _, _, window = _solved(sectors, confidence)
    uncertain = min(tail.shortfall(window).value, borrowers.most) if window else 0.0
    if (
        window
        and borrowers.is_discrete
        and not window.is_exact
        and uncertain > accuracy.NO_ROOM_FOR_SHARES * borrowers.most
    ):
        return float(_shares(sectors, confidence).sum())
    return float(borrowers.unit * (borrowers.certain + uncertain))


def shortfall_shares(book: Book | SectorBook, confidence: float) -> Array:
    """Each row's mean loss over the worst outcomes. They add up to the expected shortfall."""
    sectors = _with_sectors(book)
    solution, most = _solved(sectors, confidence), sectors.book.most_loss
    shares = _shares(sectors, confidence)
    if solution.window is None:
        return shares
    # ES and the shares each have a small error. The shares take up the gap, each by its tolerance.
    gap = expected_shortfall(sectors, confidence) - shares.sum()
    tolerance = accuracy.tolerance_of_shares(
        shares, sectors.book.ead, solution.window.resolution.states.is_sampled
    )
    room = np.minimum(tolerance, most - shares if gap > 0 else np.abs(shares)) * (solution.group_of_row >= 0)
    return np.minimum(shares + gap * room / (room.sum() or 1.0), most)


@remembered
def loss_cdf(book: Book, losses: Array, within: float = accuracy.VAR_AND_ES) -> Array:
    borrowers = borrowers_of(book, _ONE_SECTOR)[0]
    at = losses / borrowers.unit + accuracy.SAME_LOSS * np.abs(losses / borrowers.unit) - borrowers.certain
    if not len(borrowers):
        return (at >= 0).astype(float)
    order, result = np.argsort(at), np.zeros(len(at))
    above = levels.chance_above(borrowers, at[order], within)
    result[order] = np.maximum.accumulate(np.clip(1 - above, 0, 1))
    return result


def tranche_loss(book: Book, attach: float, detach: float) -> float:
    """The expected loss per unit of a tranche: the excess over one end less that over the other."""
    pool = book.ead.sum()
    refuse(pool == 0, "ead: every exposure is 0, so there is no pool to tranche.")
    if detach - attach < accuracy.THINNEST_TRANCHE:
        return float(1 - loss_cdf(book, np.array([attach * pool]))[0])
    return float(tranche_losses(book, np.array([attach, detach]))[0])


def tranche_losses(book: Book, shares: Array) -> Array:
    """The same for the tranches between these rising shares of the pool."""
    borrowers = borrowers_of(book, _ONE_SECTOR)[0]
    ends = shares * book.ead.sum() / borrowers.unit - borrowers.certain
    excess = np.maximum(-ends, 0)
    if len(borrowers):
        excess = levels.excess_over(borrowers, ends, accuracy.TRANCHE * np.diff(ends).min() / 2)
    return np.clip(-np.diff(excess) / np.diff(ends), 0, 1)


def _with_sectors(book: Book | SectorBook) -> SectorBook:
    if isinstance(book, SectorBook) and book.correlation.min() < accuracy.SAME_FACTOR:
        count = len(book.correlation)
        refuse(
            count > MOST_SECTORS,
            f"sector: {count:,} sectors are above the limit of {MOST_SECTORS} for the true figures. "
            "Join some, or use CR_SIMULATED_VAR.",
        )
        return book
    return SectorBook(book.book if isinstance(book, SectorBook) else book, _ONE_SECTOR, np.ones((1, 1)))


@remembered
def _first_pass(sectors: SectorBook, confidence: float) -> _Solution:
    borrowers, group_of_row, left = borrowers_of(sectors.book, sectors.sector)
    correlation = sectors.correlation[np.ix_(left, left)]
    if not len(borrowers):
        return _Solution(borrowers, group_of_row, correlation, None)
    could_be_a_gain = confidence <= 0.5 and not borrowers.never_gains
    refuse(could_be_a_gain, "confidence: with a normal LGD it must be above 50%.")
    window = first_window(borrowers, first_states(borrowers, correlation, confidence))
    return _Solution(borrowers, group_of_row, correlation, window)


@remembered
def _solved(sectors: SectorBook, confidence: float) -> _Solution:
    first = _first_pass(sectors, confidence)
    return first._replace(window=first.window and _good_for_shortfall(first.window))


def _good_for_shortfall(window: Window) -> Window:
    return refined(window, lambda own: tail.shortfall(own).errors)


@remembered
def _shares(sectors: SectorBook, confidence: float) -> Array:
    book, (borrowers, group_of_row, correlation, window) = sectors.book, _solved(sectors, confidence)
    shares = book.ead * book.lgd * (book.pd == 1)
    if window is None:
        return shares
    scale = np.ones(1) if window.is_exact else enlargement(borrowers)
    if scale.max() > 1:
        enlarged = replace(borrowers, size=borrowers.size * scale)
        window = _good_for_shortfall(first_window(enlarged, first_states(enlarged, correlation, confidence)))
    live = group_of_row >= 0
    group, count = group_of_row[live], np.broadcast_to(book.count, live.shape)[live]
    least_exposure = np.full(len(borrowers), np.inf)
    np.minimum.at(least_exposure, group, book.ead[live] / count / borrowers.unit)
    by_group = shares_of(window, least_exposure * borrowers.count * scale) / scale
    own_pd = _own_over_grade(book, borrowers, group_of_row, confidence)
    shares[live] = borrowers.unit * (by_group / borrowers.count)[group] * count * own_pd
    return np.clip(shares, 0 if borrowers.never_gains else -np.inf, book.most_loss)


def _onto_whole_step(borrowers: Borrowers, quantile: float, window: Window) -> float:
    """Where every loss is a multiple of one step, so is VaR."""
    tolerance = accuracy.tolerance_of_tail(window.resolution.states.is_sampled) * (
        borrowers.certain + quantile
    )
    step = borrowers.common_step(2 * tolerance) if quantile and not window.is_exact else 0.0
    nearest = step * round(quantile / step) if step else quantile
    return nearest if abs(nearest - quantile) <= tolerance else quantile


def _own_over_grade(book: Book, borrowers: Borrowers, group_of_row: Indices, confidence: float) -> Array:
    """In a large book a row has its grade's PD. This gives it back its own, in the tail's mean state."""
    x, live = -density(stress_state(confidence)) / (1 - confidence), group_of_row >= 0
    own = np.broadcast_to(ndtr(distance_to_default(book.default_point, book.rho, x)), live.shape)[live]
    of_grade = ndtr(borrowers.level - borrowers.slope * x)[borrowers.grade[group_of_row[live]]]
    return np.divide(own, of_grade, out=np.ones(len(own)), where=of_grade > 0)
