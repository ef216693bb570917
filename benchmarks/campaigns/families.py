"""Families of books that are hard for the true figures. A seed always gives the same book."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from tests.support.lattice import Book

_PDS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1)
_LGDS = (0.1, 0.25, 0.45, 0.75, 0.9)


def _book(rng: Generator, ead: np.ndarray) -> Book:
    """One factor and a fixed LGD."""
    loans = len(ead)
    pd, lgd = rng.choice(_PDS, loans), rng.choice(_LGDS, loans)
    rho, confidence = rng.choice([0.12, 0.2, 0.3]), rng.choice([0.99, 0.999])
    return Book(
        ead, pd, lgd, rho, confidence, np.zeros(loans), "normal", np.zeros(loans, int), np.zeros((1, 0))
    )


def _round_amounts(rng: Generator, fewest: int, most: int) -> np.ndarray:
    return 5 * np.ceil(rng.lognormal(2, 1.2, rng.integers(fewest, most + 1)) / 5)


def _odd_amounts(rng: Generator, fewest: int, most: int) -> np.ndarray:
    return rng.lognormal(2, rng.uniform(0.5, 1.8), rng.integers(fewest, most + 1))


def _with_law(rng: Generator, book: Book, law: str) -> Book:
    if law == "fixed":
        return book
    return book._replace(lgd_sd=np.full(len(book.ead), rng.choice([0.1, 0.2, 0.25])), lgd_law=law)


def _with_any_law(rng: Generator, book: Book) -> Book:
    return _with_law(rng, book, str(rng.choice(["fixed", "normal", "beta"])))


def tiny(rng: Generator) -> Book:
    return _with_any_law(rng, _book(rng, _odd_amounts(rng, 1, 4)))


def lumpy(rng: Generator) -> Book:
    """One loan is as large as all the others, or up to ten times that."""
    ead = _odd_amounts(rng, 13, 30)
    ead[0] = ead.sum() * rng.uniform(1, 10)
    return _with_any_law(rng, _book(rng, ead))


def round_amounts(rng: Generator) -> Book:
    return _book(rng, _round_amounts(rng, 13, 60))


def fixed_lgd(rng: Generator) -> Book:
    return _book(rng, _odd_amounts(rng, 13, 40))


def normal_lgd(rng: Generator) -> Book:
    return _with_law(rng, _book(rng, _round_amounts(rng, 2, 13)), "normal")


def beta_lgd(rng: Generator) -> Book:
    return _with_law(rng, _book(rng, _round_amounts(rng, 2, 13)), "beta")


def piled_beta(rng: Generator) -> Book:
    """Laws that pile up at 0, at 1 or at both, beside narrow and fixed ones."""
    book = _book(rng, (_round_amounts if rng.random() < 0.5 else _odd_amounts)(rng, 1, 13))
    lgd = rng.choice([0.02, 0.1, 0.45, 0.75, 0.9, 0.98], len(book.ead))
    of_widest = rng.choice([0, 0.02, 0.5, 0.8, 0.9, 0.99], len(book.ead))
    return book._replace(lgd=lgd, lgd_sd=of_widest * np.sqrt(lgd * (1 - lgd)), lgd_law="beta")


def extremes(rng: Generator) -> Book:
    """PDs from one in a million to default, and correlations from 0 to 95%."""
    book = _book(rng, (_round_amounts if rng.random() < 0.5 else _odd_amounts)(rng, 2, 18))
    book = book._replace(
        pd=np.minimum(10 ** rng.uniform(-6, 0.3, len(book.ead)), 1),
        rho=rng.choice([0, 0.01, 0.6, 0.85, 0.95]),
        confidence=rng.choice([0.9, 0.999, 0.99999]),
    )
    return _with_any_law(rng, book)


def sectors(rng: Generator) -> Book:
    """Two to four sectors with one correlation."""
    book, count = _book(rng, _round_amounts(rng, 4, 18)), rng.integers(2, 5)
    loadings = np.full((count, 1), np.sqrt(rng.choice([0, 0.3, 0.6])))
    return _with_any_law(rng, book._replace(sector=np.arange(len(book.ead)) % count, loadings=loadings))


def sector_matrix(rng: Generator) -> Book:
    """Four sectors whose matrix comes from two common factors."""
    book = _book(rng, _round_amounts(rng, 4, 16))
    loadings = np.column_stack([rng.uniform(0.3, 0.7, 4), rng.uniform(-0.4, 0.4, 4)])
    return _with_any_law(rng, book._replace(sector=np.arange(len(book.ead)) % 4, loadings=loadings))


def _connected(rng: Generator, book: Book, obligor: np.ndarray) -> Book:
    """Each of an obligor's loans gets another PD, and all get one sector.

    No PD is the tail's own probability: beside a giant, no lattice has the digits to settle such a tie.
    """
    first = np.unique(obligor, return_index=True, return_inverse=True)
    is_first_default = (np.arange(len(obligor)) == first[1][first[2]]) & (book.pd == 1)
    pd = np.where(is_first_default, 1.0, book.pd * rng.uniform(0.7, 1, len(obligor)))
    return book._replace(pd=pd, sector=book.sector[first[1][first[2]]], obligor=obligor)


def groups(rng: Generator) -> Book:
    """Any family's book, with its loans in groups of about three."""
    book = rng.choice([tiny, lumpy, round_amounts, fixed_lgd, piled_beta, extremes])(rng)  # type: ignore[arg-type]
    return _connected(rng, book, rng.integers(0, len(book.ead) // 3 + 1, len(book.ead)))


def many_levels(rng: Generator) -> Book:
    """One group has up to 30 PDs."""
    book, levels = _book(rng, _odd_amounts(rng, 31, 44)), rng.integers(10, 31)
    book = book._replace(pd=10 ** rng.uniform(-4, -1, len(book.ead)))
    return _with_any_law(rng, _connected(rng, book, np.maximum(np.arange(len(book.ead)) - levels + 1, 0)))


def giant_group(rng: Generator) -> Book:
    """One group is up to 30 times all the others, and its largest member is often its safest."""
    ead, members = _odd_amounts(rng, 16, 30), rng.integers(2, 7)
    ead[:members] = ead.sum() * 30 ** rng.uniform(-0.7, 1, members)
    book = _book(rng, ead)
    book.pd[ead.argmax()] = rng.choice([0.0003, 0.001, 0.004])
    obligor = np.where(np.arange(len(ead)) < members, 0, rng.integers(1, 20, len(ead)))
    return _with_any_law(rng, _connected(rng, book, obligor))


def groups_in_sectors(rng: Generator) -> Book:
    book = (sectors if rng.random() < 0.7 else sector_matrix)(rng)
    loans = np.arange(len(book.ead))
    return _connected(rng, book, np.where(loans < 4, loans, rng.integers(0, 7, len(loans))))


FAMILIES: dict[str, Callable[[Generator], Book]] = {
    family.__name__: family
    for family in (
        tiny,
        lumpy,
        round_amounts,
        fixed_lgd,
        normal_lgd,
        beta_lgd,
        piled_beta,
        extremes,
        sectors,
        sector_matrix,
        groups,
        many_levels,
        giant_group,
        groups_in_sectors,
    )
}


def make(family: str, seed: int) -> Book:
    return FAMILIES[family](np.random.default_rng([seed, list(FAMILIES).index(family)]))
