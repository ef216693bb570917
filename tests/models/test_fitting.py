"""Fitted inputs, against plain searches and round trips."""

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import ndtr

import xlcredit as xl


def plain_fit(defaults, borrowers):
    z = np.linspace(-9, 9, 6001)
    defaults, survivors = np.c_[defaults], np.c_[np.subtract(borrowers, defaults)]

    def cost(x):
        rate = ndtr((x[0] + np.sqrt(x[1]) * z) / np.sqrt(1 - x[1])).clip(1e-300, 1 - 1e-16)
        logs = defaults * np.log(rate) + survivors * np.log1p(-rate) - z**2 / 2
        peak = logs.max(axis=1)
        return -np.sum(peak + np.log(np.exp(logs - peak[:, None]).sum(axis=1)))

    found = optimize.minimize(cost, [-2, 0.1], method="Nelder-Mead", bounds=[(-6, 3), (0, 0.98)], tol=1e-8)
    return stats.norm.cdf(found.x[0]), found.x[1]


@pytest.mark.parametrize(
    ("defaults", "borrowers"),
    [
        ([0, 0, 0, 0, 4, 0], 200),
        ([1, 0, 2, 7], [5, 9, 30, 12]),
        ([900, 2100, 450], 20_000),
        ([0, 0, 60, 0, 1], 100),
    ],
)
def test_counts_give_what_a_plain_search_finds(defaults, borrowers):
    assert xl.CR_VASICEK_FIT(defaults, borrowers) == pytest.approx(plain_fit(defaults, borrowers), abs=2e-6)


@pytest.mark.parametrize("borrowers", [1e7, 1e8])
def test_very_many_borrowers_give_the_fit_of_the_rates(borrowers):
    rates = np.array([0.004, 0.011, 0.002, 0.031, 0.008])
    assert xl.CR_VASICEK_FIT(np.round(rates * borrowers), borrowers) == pytest.approx(
        xl.CR_VASICEK_FIT(rates), rel=1e-4
    )


def test_years_that_differ_by_chance_alone_have_no_correlation():
    assert xl.CR_VASICEK_FIT([10, 11, 9, 10], 1000).tolist() == [0.01, 0]


def test_every_simulated_history_has_a_fit():
    rng = np.random.default_rng(3)
    for _ in range(25):
        borrowers = int(10 ** rng.uniform(1.5, 6))
        rates = stats.norm.cdf(-2 + 10 ** rng.uniform(-2.5, 0) * rng.normal(size=rng.integers(8, 30)))
        defaults = rng.binomial(borrowers, rates)
        pd, rho = xl.CR_VASICEK_FIT(defaults, borrowers)
        assert pd == pytest.approx(defaults.mean() / borrowers, rel=0.5) and 0 <= rho < 0.9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 0, 0], 100), "no default in it"),
        (([3, 5],), "give borrowers"),
        (([0.01, 0.02], 100), "row 1: 0.01 is not a whole number"),
        (([3, 500], 100), "row 2: 500 is more than"),
        (([0, 100], 100), "none or all"),
        (([3, 5], [100, None]), "borrowers, row 2"),
        ((0.01,), "2 to"),
    ],
)
def test_a_bad_history_names_its_cause(arguments, words):
    with pytest.raises(xl.InputError, match=words):
        xl.CR_VASICEK_FIT(*arguments)


def test_merton_gives_back_the_assets_that_priced_the_equity():
    rng = np.random.default_rng(2)
    assets, vol, maturity = (
        10 ** rng.uniform(-0.3, 3, 2000),
        10 ** rng.uniform(-2, 0.2, 2000),
        rng.uniform(0.1, 30, 2000),
    )
    d2 = (np.log(assets) + (0.03 - vol**2 / 2) * maturity) / (vol * np.sqrt(maturity))
    delta = stats.norm.cdf(d2 + vol * np.sqrt(maturity))
    equity = assets * delta - np.exp(-0.03 * maturity) * stats.norm.cdf(d2)
    usable = (equity > 1e-5) & (vol * assets * delta < 5 * equity)
    equity_vol = (vol * assets * delta)[usable] / equity[usable]
    found = xl.CR_MERTON_ASSETS(equity[usable], equity_vol, 1, maturity[usable], 0.03)
    assert found == pytest.approx(
        np.column_stack([assets, vol, d2, stats.norm.cdf(-d2)])[usable], rel=1e-7, abs=1e-12
    )
