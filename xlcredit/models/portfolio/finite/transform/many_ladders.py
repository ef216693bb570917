"""The part of the transform that comes from many borrowers with several PDs and constant LGDs.

A block of them that can lose little has a transform that turns slowly with the frequency. So its borrowers
are multiplied at a few frequencies only, and the product is interpolated to the others.
"""

import numpy as np

from xlcredit.models.arrays import Indices, real_times
from xlcredit.models.interpolation import chebyshev_nodes, from_chebyshev_nodes
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.finite import accuracy
from xlcredit.models.portfolio.finite.borrowers.groups import Borrowers
from xlcredit.models.portfolio.finite.transform.one_loan import Complex, Contour
from xlcredit.models.portfolio.ladders import Ladders

_LARGEST_PART = 0.4  # of a block's loss, in one borrower. Larger ones would gain nothing
_FREQUENCIES_PER_NODE = 2  # on a shorter line the plain product is as quick


def _most_in_a_block(line: Contour) -> float:
    return accuracy.BLOCK_OF_LADDERS / line.s[-1].imag


def suit_a_block(borrowers: Borrowers, line: Contour) -> np.ndarray:
    ladders = borrowers.ladders
    if ladders.are_flat or line.length < _FREQUENCIES_PER_NODE * accuracy.FREQUENCIES_OF_A_BLOCK:
        return np.zeros(len(borrowers), bool)
    is_constant = ladders.whole(borrowers.sd + borrowers.loading) == 0
    fits = ladders.whole(borrowers.size) <= _LARGEST_PART * _most_in_a_block(line)
    return is_constant & fits & (ladders.height > 1) & (borrowers.count == 1)


class ManyLadders:
    def __init__(self, borrowers: Borrowers, rows: Indices, line: Contour) -> None:
        ladders, frequencies = Ladders(borrowers.rung[rows]), line.s.imag
        nodes = chebyshev_nodes(accuracy.FREQUENCIES_OF_A_BLOCK) * frequencies[-1]
        self._to_line = from_chebyshev_nodes(len(nodes), frequencies / frequencies[-1])
        # By borrower and level, from no default. Grades count from 1 here: 0 is certain, and -1 impossible.
        shape, place = (len(ladders.first), ladders.rung.max() + 2), (ladders.owner, ladders.rung + 1)
        losses, self._grades = np.zeros(shape), np.full((shape[0], shape[1] + 1), -1)
        losses[place], self._grades[place] = borrowers.reach[rows], borrowers.grade[rows] + 1
        self._grades[:, 0] = 0
        most = losses.max(axis=1)
        self._blocks = _blocks(most, _most_in_a_block(line))
        # Measured from the middle of its range, a loss turns half as fast.
        from_middle = (losses - most[:, None] / 2)[:, :, None]
        self._waves = np.exp(-line.damping * losses[:, :, None] + 1j * from_middle * nodes)
        self._shift = np.exp(1j * frequencies * most.sum() / 2)

    def __call__(self, p: Array) -> Complex:
        """By state and frequency. `p` holds the PDs by state and grade."""
        or_worse = np.vstack([np.ones(len(p)), p.T, np.zeros(len(p))])
        product = np.repeat(self._shift[:, None], len(p), axis=1)
        for block in self._blocks:
            chances = -np.diff(or_worse[self._grades[block]], axis=1)
            at_nodes = real_times(chances.transpose(0, 2, 1), self._waves[block]).prod(axis=0)
            product *= real_times(self._to_line, np.ascontiguousarray(at_nodes.T))
        return product.T


def _blocks(losses: Array, most: float) -> list[slice]:
    """Runs of borrowers, each as long as it may be."""
    totals, blocks, start = np.cumsum(losses), [], 0
    while start < len(losses):
        end = int(totals.searchsorted(totals[start] - losses[start] + most, "right"))
        blocks.append(slice(start, end))
        start = end
    return blocks
