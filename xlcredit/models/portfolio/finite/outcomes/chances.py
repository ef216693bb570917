"""The probabilities of listed outcomes: products of binomial terms, averaged over the states."""

import numpy as np
from scipy.special import log_ndtr

from xlcredit.models.binomial import log_ways
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices
from xlcredit.models.portfolio.finite.factors.states import ByState, States, afford
from xlcredit.models.portfolio.finite.outcomes.listing import ListedOutcomes


def chances_of(listing: ListedOutcomes, borrowers: Borrowers, states: States) -> Array:
    """The estimate and its checks, with a column per outcome."""
    width = len(listing.losses)
    afford(states.work(10 * width * len(borrowers.sectors), width / 2))
    return states.average([_table(listing, rows, own) for rows, own in borrowers.sectors], width)


def losses_in(listing: ListedOutcomes | None, borrowers: Borrowers, chances: Array) -> Array:
    """Each group's expected loss over the outcomes with these chances, and last their probability."""
    if listing is None:
        return np.zeros(len(borrowers) + 1)
    changed = chances @ listing.changes
    at_level = listing.base * (chances.sum() - np.bincount(listing.replaced, changed, len(borrowers)))
    at_level += np.bincount(listing.group, changed * listing.defaults, len(borrowers))
    return np.append(borrowers.size * borrowers.ladders.from_here(at_level), chances.sum())


def _table(listing: ListedOutcomes, rows: Indices, sector: Borrowers) -> ByState:
    own = np.flatnonzero((listing.group >= rows[0]) & (listing.group <= rows[-1]))
    changes, group = listing.changes[:, own], listing.group[own] - rows[0]
    base, defaults, replaced = listing.base[rows], listing.defaults[own], listing.replaced[own] - rows[0]
    base_ways = np.where(base > 0, log_ways(sector.count, base), 0.0)
    more_ways = log_ways(sector.count[group], defaults) - base_ways[replaced]
    first = sector.ladders.first
    survivors = sector.by_grade(1 - sector.ladders.totals(base) / sector.count[first], first)
    used = np.unique(np.concatenate([np.flatnonzero(base), group, replaced]))
    new, old = np.searchsorted(used, group), np.searchsorted(used, replaced)
    first_grade = sector.grade[group - sector.rung[group]]

    def table(x: Array) -> Array:
        distances = np.clip(sector.distances(x), -accuracy.CERTAIN_DISTANCE, accuracy.CERTAIN_DISTANCE)
        at_level, survive = sector.log_levels(distances, used), log_ndtr(-distances)
        of_base = base_ways.sum() + at_level @ base[used] + survive @ survivors
        of_changes = more_ways + defaults * at_level[:, new] - base[replaced] * at_level[:, old]
        of_changes -= (defaults - base[replaced]) * survive[:, first_grade]
        return np.exp(np.ascontiguousarray((changes @ of_changes.T).T) + of_base[:, None])

    return table
