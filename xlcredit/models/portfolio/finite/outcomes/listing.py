"""Which outcomes to list. Any choice is right, since the transform carries the rest; a good one is quick."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.sparse import csc_array
from scipy.special import expit, log_ndtr

from xlcredit.models.binomial import log_ways
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers, Indices
from xlcredit.models.portfolio.ladders import Ladders

MOST_FOR_A_FULL_LIST = 4096  # 12 different loans
_MOST_LISTED = 2048
_LEAST_CHANCE = 2e-6  # among the outcomes around the loss in question, so at most 500,000 are looked at
_MOST_GROUPS = 400
_MOST_STEPS = 40  # more or fewer defaults than a group's most likely number


@dataclass(frozen=True, eq=False)
class ListedOutcomes:
    """Each outcome is a base outcome with some changes.

    Of a group of equal borrowers, some default down to one row of their ladder, and the others survive.
    A change gives them another number or another row.
    """

    base: Array  # how many have each row as their last in default
    replaced: Indices  # by each change: the row of its borrowers in the base outcome
    group: Indices  # the row after each change
    defaults: Array  # after each change
    changes: csc_array  # a row per outcome, by rising loss, and a column per change
    losses: Array


def can_list_all(borrowers: Borrowers) -> bool:
    if not borrowers.is_discrete or (borrowers.count[borrowers.ladders.later] > 1).any():
        return False
    return np.log(borrowers.ladders.totals(borrowers.count) + 1).sum() < np.log(MOST_FOR_A_FULL_LIST + 0.5)


def all_outcomes(borrowers: Borrowers) -> ListedOutcomes:
    group = np.repeat(np.arange(len(borrowers)), borrowers.count.astype(np.intp))
    defaults = np.concatenate([np.arange(1, count + 1) for count in borrowers.count])
    first = group - borrowers.rung[group]
    tree = _Tree(borrowers, np.zeros(len(borrowers)), first, group, defaults, np.zeros(len(group)), np.inf)
    return tree.listing(np.arange(1, len(tree.losses)))


def likely_outcomes(borrowers: Borrowers, x: float, low: float, high: float) -> ListedOutcomes | None:
    """The likeliest that lose between `low` and `high` in the state x. None where all are too rare.

    The default odds are tilted (Esscher) until such a loss is the mean. Outcomes with one loss keep
    their order of likelihood, and those wanted are then the common ones.
    """
    constant = borrowers.ladders.up_to(borrowers.sd + borrowers.loading) == 0
    rows = np.flatnonzero(
        constant & (borrowers.reach <= high) & (borrowers.count <= accuracy.LARGEST_LISTED_GROUP)
    )
    count, size, ladders = borrowers.count[rows], borrowers.reach[rows], Ladders(borrowers.rung[rows])
    if not count @ borrowers.size[rows] >= low or not len(rows):
        return None
    distance = np.clip(borrowers.level - borrowers.slope * x, -8, 8)
    survival = log_ndtr(-distance)[borrowers.grade[rows - ladders.rung]]
    log_odds = borrowers.log_levels(distance[None], rows)[0] - survival
    if count @ _doubt(log_odds, ladders) > _MOST_STEPS:
        return None
    log_odds = log_odds + size * _tilt(count, size, log_odds, ladders, (max(low, 0) + high) / 2)
    mode = np.minimum(np.floor((count + 1) * expit(log_odds)), count)
    no_default = count * _log_survival(log_odds, ladders)

    def log_chance(own: Indices, defaults: Array) -> Array:
        return log_ways(count[own], defaults) + defaults * log_odds[own] + no_default[own]

    at_mode = log_chance(np.arange(len(rows)), mode)
    likeliest = np.lexsort((-log_odds, -at_mode, ladders.owner))[ladders.first]  # each borrower's row
    budget = at_mode[likeliest].sum() - np.log(_LEAST_CHANCE)
    if budget < 0:
        return None
    doubt = count * _doubt(log_odds, ladders)
    unsettled = np.argsort(-doubt)[:_MOST_GROUPS]
    unsettled = unsettled[np.lexsort((unsettled, -ladders.whole(doubt)[unsettled]))]
    tried = mode[unsettled, None] + np.arange(-_MOST_STEPS, _MOST_STEPS + 1)
    place, step = np.nonzero((tried >= 0) & (tried <= count[unsettled, None]))
    own, defaults = unsettled[place], tried[place, step]
    old = likeliest[ladders.owner[own]]
    cost = np.maximum(at_mode[old] - log_chance(own, defaults), 0)
    is_a_change = np.where(own == old, defaults != mode[own], defaults > 0)
    base, possible = np.zeros(len(borrowers)), is_a_change & (cost <= budget)
    base[rows[likeliest]] = mode[likeliest]
    changes = rows[old[possible]], rows[own[possible]], defaults[possible]
    tree = _Tree(borrowers, base, *changes, cost[possible], budget)
    # The outcome without a default is kept apart by the transform already.
    near = np.flatnonzero((tree.losses >= max(low, size.min() / 2)) & (tree.losses <= high))
    return tree.listing(near[np.argsort(tree.costs[near])[:_MOST_LISTED]]) if len(near) else None


def _log_survival(log_odds: Array, ladders: Ladders) -> Array:
    """`log_odds` are those of each row being its borrower's last in default, against no default at all."""
    return -np.logaddexp(0, ladders.whole(log_odds, np.logaddexp))


def _chances(log_odds: Array, ladders: Ladders) -> Array:
    return np.exp(log_odds + _log_survival(log_odds, ladders))


def _doubt(log_odds: Array, ladders: Ladders) -> Array:
    chances = _chances(log_odds, ladders)
    return np.minimum(chances, 1 - chances)


def _tilt(count: Array, size: Array, log_odds: Array, ladders: Ladders, mean: float) -> float:
    def surplus(tilt: float) -> float:
        return float((count * size) @ _chances(log_odds + size * tilt, ladders)) - mean

    steepest = 200 / mean
    if surplus(-steepest) >= 0 or surplus(steepest) <= 0:
        return steepest * -np.sign(surplus(0.0))
    return brentq(surplus, -steepest, steepest, xtol=0.01 / mean)


class _Tree:
    """Every combination of changes whose costs, the logarithms of likelihood lost, stay within a budget."""

    def __init__(
        self,
        borrowers: Borrowers,
        base: Array,
        replaced: Indices,
        group: Indices,
        defaults: Array,
        cost: Array,
        budget: float,
    ) -> None:
        self._base, self._replaced, self._group, self._defaults = base, replaced, group, defaults
        added_loss = defaults * borrowers.reach[group] - (base * borrowers.reach)[replaced]
        costs, losses = np.zeros(1), np.array([base @ borrowers.reach])
        parents, changes = [np.zeros(1, np.intp)], [np.zeros(1, np.intp)]
        # The likeliest changes come last, so that the list stays short for as long as it can.
        for own in np.split(np.arange(len(group)), np.flatnonzero(np.diff(replaced)) + 1)[::-1]:
            parent, which = np.nonzero(costs[:, None] <= budget - cost[own])
            parents.append(parent)
            changes.append(own[which])
            costs = np.append(costs, costs[parent] + cost[own[which]])
            losses = np.append(losses, losses[parent] + added_loss[own[which]])
        self.costs, self.losses = costs, losses
        self._parent, self._change = np.concatenate(parents), np.concatenate(changes)

    def listing(self, chosen: Indices) -> ListedOutcomes:
        nodes = chosen[np.argsort(self.losses[chosen])]
        losses = self.losses[nodes]
        is_new = np.diff(losses, prepend=-np.inf) > accuracy.SAME_LOSS * losses
        outcome, outcomes, changes = np.arange(len(nodes)), [], []
        while len(nodes):
            outcome, nodes = outcome[nodes > 0], nodes[nodes > 0]
            outcomes.append(outcome)
            changes.append(self._change[nodes])
            nodes = self._parent[nodes]
        places = np.concatenate(outcomes), np.concatenate(changes)
        matrix = csc_array((np.ones(len(places[0])), places), shape=(len(losses), len(self._group)))
        return ListedOutcomes(
            self._base,
            self._replaced,
            self._group,
            self._defaults,
            matrix,
            losses[is_new][np.cumsum(is_new) - 1],
        )
