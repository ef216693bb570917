"""Books in which a few giants dwarf the rest."""

import math
from functools import reduce

import numpy as np
from scipy.special import ndtr

from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers

_MOST_GIANT_OUTCOMES = 4096
_WORTH_ENLARGING = 4.0


def enlargement(borrowers: Borrowers) -> Array:
    """Factors for the groups' sizes that bring small loans into view and keep all outcomes in their order.

    Who defaults in the tail then stays as it was. That is possible where the giants lose amounts that lie
    further apart than all the rest can lose.
    """
    scale = np.ones(len(borrowers))
    if not borrowers.is_discrete:
        return scale
    order = np.argsort(-borrowers.size)
    count, size = borrowers.count[order], borrowers.size[order]
    p = ndtr(borrowers.level - borrowers.slope * accuracy.WORST_STATE)[borrowers.grade[order]]
    # A borrower's rows default together, so it counts as a loan of that many times the size.
    height, owner = borrowers.ladders.height[order], borrowers.ladders.owner[order]
    total, mean, squares = (
        np.cumsum((count * x)[::-1])[::-1] for x in (size, size * p, height * size**2 * p)
    )
    largest = np.maximum.accumulate((height * size)[::-1])[::-1]
    rest = np.minimum(total, mean + 8 * np.sqrt(squares) + 20 * largest)  # Bernstein's bound, at exp(-30)
    best = _WORTH_ENLARGING
    giants: dict[int, list[int]] = {}  # their rows. Where several are equal, each row counts as a giant's own
    for last in range(len(order) - 1):
        giants.setdefault(owner[last] if count[last] == 1 else -1 - last, []).append(order[last])
        if math.prod(1 + borrowers.count[rows].sum() for rows in giants.values()) > _MOST_GIANT_OUTCOMES:
            break
        losses = np.sort(
            reduce(np.add.outer, (_levels(borrowers, rows) for rows in giants.values())), axis=None
        )
        gaps = np.diff(losses)
        factor = 0.99 * gaps[gaps > accuracy.SAME_LOSS * losses[1:]].min() / rest[last + 1]
        if factor > best:
            best, scale = factor, np.ones(len(borrowers))
            scale[order[last + 1 :]] = factor
    return scale


def _levels(borrowers: Borrowers, rows: list[int]) -> Array:
    """What these rows of one group can lose."""
    rows = sorted(rows)
    return np.cumsum([0.0, *np.repeat(borrowers.size[rows], borrowers.count[rows].astype(int))])
