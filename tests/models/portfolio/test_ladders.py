"""Obligors with several PDs, by routes that share nothing with the product's."""

import itertools

import numpy as np
import pytest
from scipy.special import ndtr, ndtri

import xlcredit as xl
from xlcredit.models import cache
from xlcredit.models.portfolio.finite import accuracy

GROUP = {"ead": [1000, 200], "pd": [0.0003, 0.004], "lgd": 0.45, "obligor": ["G", "G"]}


def connected(obligors, seed=0, **more):
    rng = np.random.default_rng(seed)
    obligor = np.repeat(np.arange(obligors), rng.choice([1, 1, 3], obligors))
    rng.shuffle(obligor)
    ead, pd = rng.lognormal(0, 1, len(obligor)), rng.choice([0.001, 0.004, 0.02, 0.08], len(obligor))
    return {"ead": ead, "pd": pd, "lgd": 0.4, "rho": 0.2, "obligor": obligor, **more}


@pytest.mark.parametrize(("confidence", "var"), [(0.9959, 0), (0.9961, 90), (0.9996, 90), (0.9998, 540)])
def test_a_subsidiary_defaults_alone_or_with_its_parent(confidence, var):
    assert xl.CR_PORTFOLIO_VAR(**GROUP, confidence=confidence) == pytest.approx(var)


def test_a_parent_whose_pd_is_the_tails_stays_out_of_var():
    book = {"ead": [1000, 200, 10], "pd": [0.001, 0.004, 0.01], "lgd": 0.5, "obligor": [1, 1, 2]}
    assert xl.CR_PORTFOLIO_VAR(**book) == pytest.approx(105)


def test_the_summary_counts_a_group_once():
    summary = xl.CR_PORTFOLIO_SUMMARY(**GROUP)
    assert summary["Borrowers"] == summary["Effective number"] == 1


def test_the_deviation_of_one_group_and_its_parts():
    variance = 0.0003 * 540**2 + 0.0037 * 90**2 - 0.495**2
    assert xl.CR_PORTFOLIO_SD(**GROUP) == pytest.approx(variance**0.5)
    assert xl.CR_PORTFOLIO_SD(**GROUP, default_corr=0.3) == pytest.approx(variance**0.5)
    of_parent = 450 * 0.0003 * (540 - 0.495)
    parts = np.array([of_parent, variance - of_parent]) / variance**0.5
    assert np.ravel(xl.CR_SD_CONTRIBUTIONS(**GROUP)) == pytest.approx(parts)


def test_the_adjustment_is_the_derivative_of_the_variance_by_differences():
    ead, pd, x, h = np.array([30.0, 10, 20]), np.array([0.002, 0.05, 0.01]), -ndtri(0.999), 1e-3

    def moments(x):
        p, loss = ndtr((ndtri(pd) - 0.2**0.5 * x) / 0.8**0.5), ead * (0.4 - 0.1 * 0.3**0.5 * x)
        both = np.minimum.outer(p, p) - np.outer(p, p)
        return loss @ p, loss @ both @ loss + (0.01 * 0.7 * ead**2) @ p

    def flow(x):
        return np.exp(-x * x / 2) * moments(x)[1] * 2 * h / (moments(x + h)[0] - moments(x - h)[0])

    by_differences = -(flow(x + h) - flow(x - h)) / (2 * h) / (2 * np.exp(-x * x / 2))
    book = {"ead": ead, "pd": pd, "lgd": 0.4, "rho": 0.2, "lgd_sd": 0.1, "lgd_corr": 0.3, "obligor": [1] * 3}
    assert xl.CR_GRANULARITY(**book) == pytest.approx(by_differences, rel=1e-5)


def test_each_contribution_is_the_exposure_times_the_derivative():
    book = connected(5, lgd_sd=0.2, lgd_corr=0.4)

    def adjusted(row, factor):
        moved = book | {"ead": book["ead"] * np.where(np.arange(len(book["ead"])) == row, factor, 1)}
        return xl.CR_VASICEK_VAR(**moved) + xl.CR_GRANULARITY(**moved)

    slopes = [(adjusted(row, 1 + 1e-6) - adjusted(row, 1 - 1e-6)) / 2e-6 for row in range(len(book["ead"]))]
    assert np.ravel(xl.CR_CONTRIBUTIONS(**book)) == pytest.approx(slopes, rel=1e-6)


def test_pykhtins_figure_is_the_adjusted_var_on_one_factor_and_near_the_truth_on_two():
    book = connected(400)
    sector, adjusted = book["obligor"] % 2, xl.CR_VASICEK_VAR(**book) + xl.CR_GRANULARITY(**book)
    assert xl.CR_MULTIFACTOR_VAR(**book, sector=sector, sector_corr=1) == pytest.approx(adjusted)
    two = book | {"sector": sector, "sector_corr": 0.6}
    assert xl.CR_MULTIFACTOR_VAR(**two) == pytest.approx(xl.CR_SECTOR_VAR(**two), rel=0.01)


@pytest.mark.parametrize(("law", "count"), list(itertools.product(["normal", "beta"], [1, 3])))
def test_the_simulation_agrees_with_the_true_figure(law, count):
    book = connected(12, lgd_sd=0.2, lgd_law=law, count=count)
    book |= {"sector": book["obligor"] % 2, "sector_corr": 0.5}
    var, error, shortfall = np.ravel(xl.CR_SIMULATED_VAR(**book))
    assert abs(var - xl.CR_SECTOR_VAR(**book)) < 4 * error < 0.04 * var
    assert shortfall == pytest.approx(xl.CR_SECTOR_ES(**book), rel=0.01)


@pytest.mark.parametrize(("count", "lgd_sd"), [(2, 0), (3, 0.2), (70, 0)])
def test_a_count_is_that_many_equal_groups(count, lgd_sd):
    ead, pd, obligor = np.array([7.3, 2.1, 3.7]), [0.003, 0.04, 0.02], np.array([0, 0, 1])
    counted = {"ead": ead * count, "pd": pd, "obligor": obligor, "count": count}
    copies = (obligor + 2 * np.arange(count)[:, None]).ravel()
    listed = {"ead": np.tile(ead, count), "pd": pd * count, "obligor": copies}
    for figure in (xl.CR_PORTFOLIO_VAR, xl.CR_PORTFOLIO_SD, xl.CR_GRANULARITY):
        ours, theirs = (figure(**book, lgd=0.4, lgd_sd=lgd_sd) for book in (counted, listed))
        assert ours == pytest.approx(theirs, rel=5e-4)
    ours, theirs = (
        np.ravel(xl.CR_ES_CONTRIBUTIONS(**book, lgd=0.4, lgd_sd=lgd_sd)) for book in (counted, listed)
    )
    assert ours == pytest.approx(theirs.reshape(count, 3).sum(axis=0), rel=5e-3)


@pytest.mark.parametrize(
    "more", [{}, {"lgd_sd": 0.2, "lgd_law": "beta"}, {"lgd_sd": 0.2, "lgd_corr": 0.3}, {"count": 100}]
)
def test_the_series_for_small_groups_gives_what_the_plain_product_does(more, monkeypatch):
    book = connected(60 if "count" in more else 900, **more)
    by_series = np.ravel(xl.CR_ES_CONTRIBUTIONS(**book))
    cache.forget()
    monkeypatch.setattr(accuracy, "SMALL_LOAN", 0.0)
    plain = np.ravel(xl.CR_ES_CONTRIBUTIONS(**book))
    cache.forget()
    assert by_series == pytest.approx(plain, rel=1e-4) and (by_series != plain).any()


@pytest.mark.parametrize(
    "more", [{}, {"confidence": 0.999999}, {"rho": 0.7}, {"rho": 0.0, "lgd_sd": 0.2, "lgd_corr": 0.9}]
)
def test_interpolating_between_states_moves_no_figure(more, monkeypatch):
    book = connected(1500, count=1000, **more)

    def figures():
        cache.forget()
        return [xl.CR_PORTFOLIO_VAR(**book), xl.CR_PORTFOLIO_ES(**book)], xl.CR_ES_CONTRIBUTIONS(**book)

    tail, shares = figures()
    monkeypatch.setattr(accuracy, "NODE_DISTANCE", 1e-9)
    monkeypatch.setattr(accuracy, "NODE_DISTANCE_FOR_SHARES", 1e-9)
    direct_tail, direct_shares = figures()
    cache.forget()
    assert tail == pytest.approx(direct_tail, rel=accuracy.VAR_AND_ES / 500)
    assert 0 < np.max(np.abs(shares - direct_shares) / book["ead"]) < accuracy.SHARE_OF_EXPOSURE / 500


def test_a_safe_giant_with_a_normal_lgd_leaves_the_quantile_to_the_rest():
    book = connected(30, lgd_sd=0.2)
    giant = {name: np.append(book[name], own) for name, own in (("ead", 1e7), ("pd", 1e-9), ("obligor", 0))}
    assert xl.CR_PORTFOLIO_VAR(**book | giant) == pytest.approx(xl.CR_PORTFOLIO_VAR(**book), rel=5e-4)
    assert np.ravel(xl.CR_ES_CONTRIBUTIONS(**book | giant))[-1] == pytest.approx(4e6 * 1e-9 / 1e-3, rel=0.03)
