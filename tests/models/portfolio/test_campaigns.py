"""A slice of each campaign of benchmarks/campaigns."""

import itertools

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

import xlcredit as xl
from benchmarks.campaigns.families import FAMILIES, make
from benchmarks.campaigns.judging import arguments_of
from benchmarks.campaigns.table import Campaign
from tests.support.lattice import DOWN, UP, Book, Lattice


@pytest.mark.parametrize("family", FAMILIES)
def test_every_figure_lies_between_the_lattices_two_roundings(family):
    assert Campaign.of(family, range(2)).faults() == []


def test_where_the_lattice_is_too_coarse_for_a_pile_a_simulation_gives_our_shares():
    book, rng, paths = make("groups_in_sectors", 12), np.random.default_rng(0), 400_000
    arguments = arguments_of(book)
    factors = rng.multivariate_normal(np.zeros(4), arguments["sector_corr"], paths)[:, book.sector]
    pds = ndtr((ndtri(book.pd) - book.rho**0.5 * factors) / (1 - book.rho) ** 0.5)
    total = book.lgd * (1 - book.lgd) / book.lgd_sd**2 - 1
    losses = book.ead * rng.beta(book.lgd * total, (1 - book.lgd) * total, pds.shape)
    # Every set of defaults has its probability, and all draws of the LGDs. Each loan is an obligor here.
    sets = np.array(list(itertools.product((0, 1), repeat=5)))
    chances, sums = (
        np.array([np.where(own, pds, 1 - pds).prod(axis=1).mean() for own in sets]),
        sets @ losses.T,
    )
    var = brentq(lambda level: chances @ (sums > level).mean(axis=1) - 0.001, 5, 20, xtol=1e-7)
    shares = sum(
        chance * own * losses[lost > var].sum(axis=0)
        for chance, own, lost in zip(chances, sets, sums, strict=True)
    )
    assert np.ravel(xl.CR_SECTOR_CONTRIBUTIONS(**arguments)) == pytest.approx(
        shares / paths / 0.001, rel=0.01
    )


def test_a_figure_that_is_off_by_a_fifth_of_a_per_cent_is_found(monkeypatch):
    true = xl.CR_PORTFOLIO_ES
    monkeypatch.setattr(xl, "CR_PORTFOLIO_ES", lambda **book: 1.002 * true(**book))
    assert "seed 0, ES" in "".join(Campaign.of("beta_lgd", range(1)).faults())


@pytest.mark.parametrize(
    ("ead", "pd", "lgd", "rho", "var"),
    [([10] * 100, [0.01] * 100, 0.4, 0.2, 64), ([500, 300, 200], [0.005, 0.02, 0.05], 0.45, 0.16, 225)],
)
def test_the_examples_of_the_manual(ead, pd, lgd, rho, var):
    none = np.zeros(len(ead), int)
    book = Book(np.array(ead), np.array(pd), none + lgd, rho, 0.999, none, "normal", none, np.zeros((1, 0)))
    assert [Lattice(book, rounding, 2**11).var for rounding in (DOWN, UP)] == [var, var]
