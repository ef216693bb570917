"""The borrowers that defaulted, were cured or changed their grade since the last report."""

from enum import Enum, auto

import numpy as np

from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import NONE, Listing, members, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

_PD_MOVE = 1.25  # without ratings, a PD that moves by this factor has changed its grade


class GradeMove(Enum):
    NEW_DEFAULT = auto()
    CURE = auto()
    DOWNGRADE = auto()
    UPGRADE = auto()


class Fate(Enum):
    """Of a borrower that has no rating today."""

    DEFAULT = 0
    UNRATED = 1
    GONE = 2


Moves = Enum("Moves", [move.name for move in GradeMove])  # type: ignore[misc]
"""All the borrowers that made a move."""


def mean_pds(change: Change, as_modelled: bool = False) -> Array:
    """By borrower, then and now. One in default has a PD of 1."""
    before, now = (own.as_modelled if as_modelled else own for own in (change.before, change.now))
    weighted = change.then_and_now(before.ead * before.pd, now.ead * now.pd)
    return np.where(change.in_default, 1.0, ratio(weighted, change.lent))


def ratings_of(position: Position, who: Indices, count: int) -> np.ndarray:
    """By borrower: that of its largest loan."""
    ratings, order = np.full(count, None), np.argsort(position.ead, kind="stable")
    ratings[who[order]] = position.loans.label("rating").texts[order]
    return ratings


def _moves(change: Change) -> Indices:
    """By borrower: the place of its Move, or NONE. An override, and its lapse, is no change of grade."""
    (was, is_now), (pd_then, pd_now) = change.in_default, mean_pds(change, as_modelled=True)
    then = ratings_of(change.before, change.who_before, change.count)
    now = ratings_of(change.now, change.who_now, change.count)
    is_far = np.maximum(pd_now, pd_then) >= _PD_MOVE * np.minimum(pd_now, pd_then)
    stays = (change.lent > 0).all(axis=0)
    regraded = stays & np.where(then.astype(bool) & now.astype(bool), then != now, is_far)
    made = {
        GradeMove.NEW_DEFAULT: is_now & ~was,
        GradeMove.CURE: stays & was & ~is_now,
        GradeMove.DOWNGRADE: regraded & (pd_now > pd_then),
        GradeMove.UPGRADE: regraded & (pd_now < pd_then),
    }
    return np.select(list(made.values()), range(len(made)), NONE)


def _at_stake(change: Change) -> Array:
    """Today's exposure or, for a borrower that was written off, its last."""
    return np.where(change.lent[1] > 0, change.lent[1], change.lent[0])


def migrations(change: Change) -> Listing:
    moves = _moves(change)
    moved = moves != NONE
    return {
        "move": members(Moves),
        "borrowers": np.bincount(moves[moved], minlength=len(GradeMove)).astype(float),
        "exposure": np.bincount(moves[moved], _at_stake(change)[moved], len(GradeMove)).astype(float),
    }


def migrants(change: Change) -> Listing:
    """The largest first."""
    moves, ead, pds = _moves(change), _at_stake(change), mean_pds(change, as_modelled=True)
    table = {"borrower": change.names, "exposure": ead, "pd_before": pds[0], "pd_now": pds[1]}
    order = np.argsort(-ead, kind="stable")
    return rows_of(table | {"move": members(GradeMove)[moves]}, order[moves[order] != NONE])


def matrix(change: Change) -> tuple[np.ndarray, Array]:
    """The ratings, the best first. And how many borrowers went from each to each, or to each Fate."""
    then = ratings_of(change.before, change.who_before, change.count)
    ratings = np.array([then, ratings_of(change.now, change.who_now, change.count)])
    is_rated = (change.lent > 0) & ~change.in_default & ratings.astype(bool)
    names, codes = np.unique(ratings[is_rated], return_inverse=True)
    pds = mean_pds(change, as_modelled=True)[is_rated]
    order = np.argsort(np.bincount(codes, pds) / np.bincount(codes), kind="stable")
    place = np.full(is_rated.shape, len(names) + Fate.UNRATED.value)
    place[is_rated] = np.argsort(order)[codes]
    place[1, change.lent[1] == 0] = len(names) + Fate.GONE.value
    place[1, change.in_default[1]] = len(names) + Fate.DEFAULT.value
    counts = np.zeros((len(names), len(names) + len(Fate)))
    np.add.at(counts, tuple(place[:, is_rated[0]]), 1)
    return names[order], counts


def between_ratings(change: Change) -> Listing:
    grades, counts = matrix(change)
    then, now = np.nonzero(counts)
    return {
        "rating_before": grades[then],
        "rating_now": np.append(grades, members(Fate))[now],
        "borrowers": counts[then, now],
    }
