import numpy as np
import pytest
from scipy.special import ndtr

from xlcredit.models.portfolio.book import Book, ListedLoans
from xlcredit.models.portfolio.finite.borrowers.groups import borrowers_of
from xlcredit.models.portfolio.finite.transform.many_ladders import ManyLadders, suit_a_block
from xlcredit.models.portfolio.finite.transform.one_loan import Contour


@pytest.mark.parametrize(("period", "length"), [(400, 100), (300, 230), (3000, 2500)])
def test_blocks_give_the_product_of_their_borrowers_to_rounding(period, length):
    rng, one, none = np.random.default_rng(length), np.ones(1), np.zeros(1)
    owner = np.unique(rng.integers(0, 150, 600), return_inverse=True)[1]
    loans = Book(
        rng.uniform(0.1, 1, 600),
        rng.choice([1e-4, 0.01, 0.1, 0.5, 0.98], 600),
        one,
        0.3 * one,
        none,
        none,
        one,
    )
    borrowers = borrowers_of(ListedLoans(loans, owner).by_borrower, np.zeros(1, int))[0]
    line = Contour(11 / period, period, length)
    rows = np.flatnonzero(suit_a_block(borrowers, line))
    assert len(rows) > 300
    p = ndtr(borrowers.distances(np.linspace(-6, 6, 7)))
    expected = np.ones((len(p), length), complex)
    for own in np.split(rows, np.flatnonzero(borrowers.rung[rows] == 0))[1:]:
        chances = -np.diff(p[:, borrowers.grade[own]], prepend=1, append=0)
        expected *= chances @ np.exp(np.outer(np.cumsum([0, *borrowers.size[own]]), line.s))
    error = np.abs(ManyLadders(borrowers, rows, line)(p) - expected) / np.abs(expected[:, :1])
    assert error.max() < 1e-13
