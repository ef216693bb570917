"""The standard deviation of a book's loss, and each row's covariance with that loss.

The covariance of two defaults is the sum over k of a_k(i) a_k(j), by Mehler's formula. With c the default
point, a_k = density(c) He_(k-1)(c) sqrt(rho^k / k!). So all pairs take one pass over the rows for each k.
"""

from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import distinct_rows, ratio
from xlcredit.models.errors import refuse
from xlcredit.models.normal import FAR, Array, density, indicator_covariance
from xlcredit.models.portfolio.book import Book, ListedLoans

_LEFT_OUT = 1e-13  # of the variance, in the terms at which the series stops
_STEEP = 0.6  # above this correlation the series is slow, so such rows are paired with each other directly
_MOST_STEEP = 600  # different PDs and correlations
_MOST_WORK = 2e9  # terms times rows


class Covariances(NamedTuple):
    """Of each row with the book's loss. They add up to its variance."""

    of_default: Array
    of_lgd: Array

    @property
    def deviation(self) -> float:
        return float(np.sqrt(max(self.of_default.sum() + self.of_lgd.sum(), 0.0)))

    def contributions(self, loans: ListedLoans) -> Array:
        """Rows of one borrower and PD have one default and one draw of LGD, of which each takes its part."""
        rows, borrower = loans.rows, loans.joined_into
        if borrower is None:
            return ratio(self.of_default + self.of_lgd, self.deviation)
        shared = (
            total[borrower] * ratio(weights, np.bincount(borrower, weights)[borrower])
            for total, weights in zip(self, (rows.ead * rows.lgd, rows.ead * rows.lgd_sd), strict=True)
        )
        return ratio(sum(shared), self.deviation)


def _own(book: Book) -> Covariances:
    """As if all borrowers were independent."""
    squares = book.ead**2 * book.pd / book.count
    of_default = squares * book.lgd**2 * (1 - book.pd)
    if not book.ladders.are_flat:
        higher, lower = book.ladders.pairs
        of_default += _within_borrowers(book, book.pd[lower] * (1 - book.pd[higher]))
    return Covariances(of_default, squares * book.lgd_sd**2)


def _within_borrowers(book: Book, of_pairs: Array) -> Array:
    """Each row's covariance with its borrower's other rows, from that of the defaults of each pair."""
    higher, lower = book.ladders.pairs
    loss = book.ead * book.lgd
    amounts = (loss / book.count)[higher] * loss[lower] * of_pairs
    return np.bincount(np.append(higher, lower), np.tile(amounts, 2), len(loss)).astype(float)


def by_asset_correlation(book: Book) -> Covariances:
    own = _own(book)
    loss, point, rho, count = np.broadcast_arrays(
        book.ead * book.lgd, np.clip(book.default_point, -FAR, FAR), book.rho, book.count
    )
    steep = _steep_rows(point, rho)
    with_others = _by_series(loss, point, rho, count, steep, _terms_needed(book, own, rho, steep))
    with_others[steep] += _by_pairs(loss[steep], point[steep], rho[steep], count[steep])
    higher, lower = book.ladders.pairs
    as_strangers = _within_borrowers(book, indicator_covariance(point[higher], point[lower], rho[lower]))
    return own._replace(of_default=own.of_default + loss * with_others - as_strangers)


def by_default_correlation(book: Book, correlation: float | Array) -> Covariances:
    """The textbook's sum of c_ij UL_i UL_j. `correlation` is one number, or a matrix of the rows."""
    own = _own(book)
    alone = book.ladders.whole(own.of_default + own.of_lgd)
    unexpected = np.sqrt(alone * book.count)  # of all of a row's borrowers together
    if np.ndim(correlation):
        total = unexpected * (correlation @ unexpected)
    else:
        total = (1 - correlation) * alone + correlation * unexpected * unexpected[book.ladders.first].sum()
    return Covariances(*(total * ratio(part, alone) for part in own))


def _steep_rows(point: Array, rho: Array) -> np.ndarray:
    rows = np.flatnonzero(rho > _STEEP)
    kind, _ = distinct_rows(-rho[rows], point[rows])
    return rows[kind < _MOST_STEEP]


def _terms_needed(book: Book, own: Covariances, rho: Array, steep: np.ndarray) -> int:
    """After k terms, a pair's covariance errs by at most sqrt(rho_i rho_j)^k times the two deviations."""
    decay = np.sqrt(np.delete(rho, steep).max(initial=0.0) * rho.max())
    least = own.of_default.sum()
    if decay == 0 or least == 0:
        return 0
    most = np.sqrt(own.of_default * book.count).sum() ** 2
    terms = np.log(_LEFT_OUT * least / most) / np.log(decay)
    refuse(terms * len(rho) > _MOST_WORK, "rho: too many different rows have a correlation this close to 1.")
    return int(terms) + 1


def _by_series(loss: Array, point: Array, rho: Array, count: Array, steep: np.ndarray, terms: int) -> Array:
    """Each row's covariance of default with the other borrowers' loss, but for pairs of steep rows."""
    root = np.sqrt(rho)
    rise, of_itself = point * root, loss / count
    before, term, result = np.zeros(len(loss)), density(point) * root, np.zeros(len(loss))
    for k in range(1, terms + 1):
        others = loss @ term - of_itself * term
        others[steep] = loss @ term - loss[steep] @ term[steep]
        result += term * others
        before, term = term, rise * term / np.sqrt(k + 1) - rho * before * ((k - 1) / np.sqrt(k * (k + 1)))
    return result


def _by_pairs(loss: Array, point: Array, rho: Array, count: Array) -> Array:
    kind, first = distinct_rows(rho, point)
    pairs = indicator_covariance(point[first, None], point[first], np.sqrt(np.outer(rho[first], rho[first])))
    return (pairs @ np.bincount(kind, loss))[kind] - pairs[kind, kind] * loss / count
