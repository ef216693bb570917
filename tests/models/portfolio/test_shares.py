"""Shares of ES and the true sector figures, against enumeration, recursion and plain simulation."""

import os
from dataclasses import replace

import numpy as np
import pytest

import xlcredit as xl
from tests.support import exact_books
from tests.support.lifelike import round_book
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.finite.reading.window import window_at
from xlcredit.models.portfolio.finite.transform.kernels import SHARP

SEEDS = int(os.environ.get("XLCREDIT_SEEDS", "4"))  # raise it for a long run
MATRICES = {
    "one correlation": [[1, 0.4, 0.4], [0.4, 1, 0.4], [0.4, 0.4, 1]],
    "independent": np.eye(3),
    "matrix": [[1, 0.7, 0.2], [0.7, 1, -0.1], [0.2, -0.1, 1]],
    "singular": [[1, 1, 0.3], [1, 1, 0.3], [0.3, 0.3, 1]],
    "opposed": [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]],
}


def assert_shares(shares, expected, ead, times=1):
    allowed = times * np.maximum(5e-3 * np.abs(expected), 5e-4 * ead)
    assert (np.abs(shares - expected) / allowed).max() <= 1


def small_book(seed, loans):
    """By turns: ties, a certain and a riskless loan, and a loan a millionth the size of another."""
    rng = np.random.default_rng(seed)
    ead, pd = rng.lognormal(0, 1.2, loans), 10 ** rng.uniform(-3.2, -0.7, loans)
    if seed % 4 == 1:
        ead = np.ceil(ead)
    if seed % 4 == 2:
        pd[:2] = 0, 1
    if seed % 4 == 3:
        ead[0] = 1e-6 * ead.max()
    return ead, pd, rng.choice([0.05, 0.2, 0.45]), rng.choice([0.99, 0.999])


@pytest.mark.parametrize("seed", range(SEEDS))
def test_shares_of_small_books(seed, method):
    ead, pd, rho, confidence = small_book(seed, 11)
    _, expected = exact_books.shares_by_outcomes(0.5 * ead, pd, rho, confidence)
    shares = xl.CR_ES_CONTRIBUTIONS(ead, pd, 0.5, rho, confidence)
    assert_shares(shares, expected, ead)
    assert shares.sum() == pytest.approx(xl.CR_PORTFOLIO_ES(ead, pd, 0.5, rho, confidence), rel=1e-10)
    assert (shares >= 0).all() and (shares <= 0.5 * ead * (1 + 1e-12)).all()


@pytest.mark.parametrize("seed", range(SEEDS))
def test_books_too_large_to_enumerate(seed):
    rng = np.random.default_rng(seed)
    loans = (24, 45, 70, 220)[seed % 4]
    losses = np.ceil(rng.lognormal(0, rng.choice([0.5, 1, 1.6]), loans))
    losses = rng.integers(1, np.maximum(losses / losses.sum() * 120_000, 2))
    pd, rho = 10 ** rng.uniform(-3.5, -1, loans), rng.choice([0.03, 0.2, 0.4])
    rows = np.argsort(losses)[[0, loans // 2, -1]]
    var, shortfall, shares = exact_books.shares_on_whole_numbers(losses, pd, rho, 0.999, rows)
    book = (2.0 * losses, pd, 0.5, rho)
    assert [xl.CR_PORTFOLIO_VAR(*book), xl.CR_PORTFOLIO_ES(*book)] == pytest.approx([var, shortfall], 5e-4)
    assert_shares(xl.CR_ES_CONTRIBUTIONS(*book)[rows], shares, book[0][rows])


@pytest.mark.parametrize("seed", range(max(SEEDS, len(MATRICES))))
def test_sectors_of_small_books(seed, method):
    ead, pd, rho, confidence = small_book(seed, 8)
    kind, matrix = list(MATRICES.items())[seed % len(MATRICES)]
    sector, sampled = np.arange(8) % 3, kind not in ("one correlation", "independent")

    def exact(confidence):
        return exact_books.shares_by_outcomes(0.5 * ead, pd, rho, confidence, sector, matrix)

    book = (ead, pd, 0.5, rho, sector + 1, matrix, confidence)
    var, shares = exact(confidence)
    low, high = (exact(1 - k * (1 - confidence))[0] for k in (1.01, 0.99)) if sampled else (var, var)
    accuracy = 2e-3 if sampled else 5e-4
    assert low * (1 - accuracy) <= xl.CR_SECTOR_VAR(*book) <= high * (1 + accuracy)
    assert xl.CR_SECTOR_ES(*book) == pytest.approx(shares.sum(), rel=accuracy)
    assert_shares(xl.CR_SECTOR_CONTRIBUTIONS(*book), shares, ead, 2 if sampled else 1)


@pytest.mark.parametrize("kind", ["one correlation", "matrix"])
def test_a_beta_lgd_with_sectors_against_plain_simulation(kind):
    rng = np.random.default_rng(2)
    ead, pd, sector = rng.lognormal(0, 1, 30), rng.uniform(0.005, 0.08, 30), np.arange(30) % 3
    batches = exact_books.simulated_shares(ead, pd, 0.45, 0.3, 0.97, 0.3, sector, MATRICES[kind], 60_000, 20)
    shares = xl.CR_SECTOR_CONTRIBUTIONS(
        ead, pd, 0.45, 0.3, sector + 1, MATRICES[kind], 0.97, 0.3, lgd_law="beta"
    )
    for ours, theirs in ((shares, batches), (shares.sum(), batches.sum(axis=1))):
        assert np.all(np.abs(ours - theirs.mean(axis=0)) <= 4.5 * theirs.std(axis=0, ddof=1) / np.sqrt(20))


def test_a_large_book_with_sectors_against_importance_sampling():
    rng = np.random.default_rng(3)
    book = (rng.lognormal(0, 1, 600), 10 ** rng.uniform(-3, -1, 600), 0.45, 0.25, np.arange(600) % 3 + 1)
    var, error, shortfall = xl.CR_SIMULATED_VAR(*book, MATRICES["matrix"], paths=60_000)
    assert xl.CR_SECTOR_VAR(*book, MATRICES["matrix"]) == pytest.approx(var, abs=4 * error)
    assert xl.CR_SECTOR_ES(*book, MATRICES["matrix"]) == pytest.approx(shortfall, rel=0.005)


def test_a_large_fine_book_shares_as_the_limit_does():
    rng = np.random.default_rng(4)
    ead, pd = rng.lognormal(0, 0.5, 50_000), 10 ** rng.uniform(-3, -1, 50_000)
    limit = [xl.CR_VASICEK_ES(ead[row], pd[row], 0.45, 0.2) for row in range(20)]
    assert_shares(xl.CR_ES_CONTRIBUTIONS(ead, pd, 0.45, 0.2)[:20], np.array(limit), ead[:20])


def test_one_sector_or_a_correlation_of_one_is_the_one_factor_book():
    ead, pd, rho, _ = small_book(0, 30)
    for sector, correlation in ((1, 0.3), (np.arange(30) % 4 + 1, 1)):
        assert xl.CR_SECTOR_VAR(ead, pd, 0.5, rho, sector, correlation) == xl.CR_PORTFOLIO_VAR(
            ead, pd, 0.5, rho
        )


def test_rows_of_an_obligor_split_its_share_by_what_they_can_lose():
    rows = xl.CR_ES_CONTRIBUTIONS([10, 30, 25], [0.02, 0.02, 0.01], [0.6, 0.2, 0.4], 0.2, obligor=list("aab"))
    whole = xl.CR_ES_CONTRIBUTIONS([40, 25], [0.02, 0.01], [0.3, 0.4], 0.2)
    assert rows == pytest.approx([whole[0] / 2, whole[0] / 2, whole[1]])


def test_a_count_is_so_many_rows():
    pooled = xl.CR_ES_CONTRIBUTIONS([60, 25], [0.03, 0.01], 0.4, 0.2, count=[6, 1])
    _, each = exact_books.shares_by_outcomes(0.4 * np.array([10] * 6 + [25]), [0.03] * 6 + [0.01], 0.2, 0.999)
    assert pooled == pytest.approx([each[:6].sum(), each[6]], rel=1e-6)


def test_too_many_sectors_point_to_the_simulation():
    with pytest.raises(xl.InputError, match=r"limit of 100.*CR_SIMULATED_VAR"):
        xl.CR_SECTOR_VAR(np.ones(101), 0.01, 0.4, 0.2, np.arange(1, 102), 0.5)


@pytest.mark.parametrize("giant", [3e3, 1e6, 1e9])
def test_a_dominant_name_among_independent_borrowers(giant):
    """The giant defaults in all of the tail, and the others as in the worst tenth of their own outcomes."""
    rng = np.random.default_rng(6)
    losses, pd, rows = rng.integers(1, 60, 300), rng.uniform(0.002, 0.05, 300), np.arange(3)
    expected = exact_books.shares_on_whole_numbers(losses, pd, 0.0, 0.9, rows)[2]
    shares = xl.CR_ES_CONTRIBUTIONS(np.append(losses, giant), np.append(pd, 0.01), 1, 0)
    assert_shares(shares[[*rows, -1]], np.append(expected, giant), np.append(losses[rows], giant))


@pytest.mark.parametrize(("seed", "loans"), [(0, 25), (1, 45), (2, 90), (3, 400)])
def test_books_in_round_amounts(seed, loans):
    ead, pd = round_book(seed, loans)
    rows = np.array([ead.argmin(), ead.argmax(), (ead * pd).argmax()])
    var, shortfall, shares = exact_books.shares_on_whole_numbers(
        (ead / 2).astype(int), pd, 0.15, 0.9997, rows
    )
    book = (ead, pd, 0.5, 0.15, 0.9997)
    assert [xl.CR_PORTFOLIO_VAR(*book), xl.CR_PORTFOLIO_ES(*book)] == pytest.approx([var, shortfall], 5e-4)
    assert_shares(xl.CR_ES_CONTRIBUTIONS(*book)[rows], shares, ead[rows])


@pytest.mark.parametrize("risky_pd", [0.01, 0.1, 0.5])
@pytest.mark.parametrize("confidence", [0.999, 0.9999])
def test_one_risky_loan_among_safe_ones_in_round_amounts(risky_pd, confidence):
    """The quantile is on a step of the distribution that holds many times the tail's probability."""
    losses = np.array([90.0, 90, 60, 55, 30, 20, 15, 15, 12, 10, 9, 7, 5, 4])
    pd = np.append(risky_pd, (1 - confidence) * np.linspace(0.01, 0.1, 13))
    var, expected = exact_books.shares_by_outcomes(losses, pd, 0.12, confidence)
    assert var == 90
    assert_shares(xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0.12, confidence), expected, losses)


@pytest.mark.parametrize("seed", [1, 11, 52])
def test_unlisted_outcomes_that_tie_with_a_listed_one(seed):
    """Most amounts are round and some are odd, so many outcomes lose exactly the quantile."""
    rng = np.random.default_rng(seed)
    size = rng.lognormal(2, 0.8, 35)
    losses = np.where(rng.random(35) < 0.9, 200 * np.ceil(size / 10), np.ceil(20 * size)).astype(int)
    pd, rows = rng.choice([0.001, 0.004, 0.011, 0.035, 0.1], 35), np.arange(6)
    expected = exact_books.shares_on_whole_numbers(losses, pd, 0.2, 0.999, rows, points=61)[2]
    assert_shares(xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0.2)[rows], expected, losses[rows])


def test_the_quantile_does_not_leap_to_where_a_sharp_kernel_overshoots(monkeypatch):
    """A heavy outcome lies about 500 above the quantile: too far to be listed, and near enough to be seen."""
    losses = [4836, 72184, 16638, 2400, 2112, 8388, 106608, 530632, 7408, 55252, 1672, 23760, 16809, 22976]
    pd = np.array([20, 6.5, 20, 1, 60, 60, 6.5, 20, 100, 60, 2.5, 60, 4, 11]) / 1000
    var = exact_books.shares_by_outcomes(np.array(losses), pd, 0.2, 0.99)[0]
    windows, shares_of = [], figures.shares_of
    monkeypatch.setattr(figures, "shares_of", lambda *args: windows.append(args[0]) or shares_of(*args))
    xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0.2, 0.99)
    borrowers, resolution = windows[0].borrowers, windows[0].resolution
    for bandwidth in range(45, 65, 2):
        window = window_at(borrowers, replace(resolution, bandwidth=bandwidth / borrowers.unit))
        assert window.quantile(SHARP) * borrowers.unit == pytest.approx(var, abs=bandwidth)


def test_few_loans_whose_tail_comes_from_deep_states():
    losses = np.array(
        [9.0375, 2.5, 15.7635, 22.5, 4.5, 2.5, 22.59, 7.5, 11.1525, 9, 4.5, 22.5, 48.9, 2.5, 1.735]
    )
    pd = np.array([1.6, 6.5, 11, 4, 300, 20, 60, 1.6, 11, 6.5, 300, 20, 2.5, 1, 1.6]) / 1000
    expected = exact_books.shares_by_outcomes(losses, pd, 0.3, 0.9997)[1]
    assert_shares(xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0.3, 0.9997), expected, losses)


def test_few_loans_under_a_matrix_need_more_points_than_a_wide_kernel_shows():
    losses = np.array([36.0, 78, 28, 18, 121, 16, 59, 82, 20, 142, 17, 15, 19, 45])
    pd = [120.5, 12.5, 65.5, 4.5, 5000, 308.4, 98.9, 7.3, 6.8, 185.7, 33.7, 500.4, 80.8, 415.6]
    pd, sector, matrix = np.array(pd) / 1e4, np.arange(14) % 3, MATRICES["matrix"]
    expected = exact_books.shares_by_outcomes(losses, pd, 0.05, 0.99, sector, matrix)[1]
    shares = xl.CR_SECTOR_CONTRIBUTIONS(losses, pd, 1, 0.05, sector + 1, matrix, 0.99)
    assert_shares(shares, expected, losses, times=2)


def test_small_loans_do_not_absorb_the_error_of_a_large_loans_shortfall():
    losses, pd = np.array([440, *[5] * 43, *[10] * 5]), np.array([0.5, *np.resize([0.001, 0.003, 0.008], 48)])
    rows = np.array([0, 1, 2, 3, -1])
    expected = exact_books.shares_on_whole_numbers(losses, pd, 0.0, 0.999, rows)[2]
    assert_shares(xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0)[rows], expected, losses[rows])


def test_many_loans_at_even_odds():
    """The series for many loans is slow at such odds, and undoing the damping magnifies its error."""
    rng = np.random.default_rng(7)
    losses, pd = rng.integers(5, 130, 185), rng.choice([0.004, 0.02, 0.06, 0.1, 0.18, 0.3], 185)
    rows = np.argsort(-losses * pd)[[0, 5, 20, 60]]
    expected = exact_books.shares_on_whole_numbers(losses, pd, 0.3, 0.999, rows, points=161)[2]
    assert_shares(xl.CR_ES_CONTRIBUTIONS(losses, pd, 1, 0.3)[rows], expected, losses[rows], times=0.1)


@pytest.mark.parametrize("rho", [0.12, 0.3])
def test_a_giant_whose_pd_is_the_tail_probability_among_many_small_loans(rho):
    """The quantile is at the edge of a gap, which no kernel resolves."""
    rng = np.random.default_rng(3)
    losses = np.append(np.ceil(rng.lognormal(2, 1.5, 150)).astype(int), 2_500)
    pd, rows = np.append(10 ** rng.uniform(-3, -1, 150), 0.001), np.argsort(losses)[[0, 40, 75, 120, -2, -1]]
    _, _, expected = exact_books.shares_on_whole_numbers(losses, pd, rho, 0.999, rows)
    ead = 2.0 * losses + 1e-5 * rng.random(len(losses))  # so that no common step helps
    assert_shares(xl.CR_ES_CONTRIBUTIONS(ead, pd, 0.5, rho)[rows], expected, ead[rows])


def test_a_giant_whose_pd_is_the_tail_probability_under_a_matrix():
    """Each set of points puts the quantile on its own side of the gap."""
    losses = np.array([300.0, 3.1, 7.7, 12.9, 5.3, 21.4, 2.2, 9.6, 16.5, 4.4, 30.8, 6.1, 1.3, 11.2])
    pd = np.append(0.001, np.resize([0.004, 0.02, 0.06, 0.011], 13))
    sector, matrix = np.arange(14) % 3, MATRICES["matrix"]
    lost, chance = exact_books.outcomes(losses, pd, 0.2, sector, matrix)
    with_giant = chance * (lost[:, 0] > 0)
    shares = xl.CR_SECTOR_CONTRIBUTIONS(losses, pd, 1, 0.2, sector + 1, matrix)
    assert_shares(shares, with_giant @ lost / with_giant.sum(), losses, times=2)


def assert_extreme_book(seed):
    """A confidence and a correlation so high that most loans default in the tail."""
    rng = np.random.default_rng(seed)
    rng.integers([8, 7])  # skips two draws; the seeds below give their hard books only after them
    confidence, rho = rng.choice([0.999, 0.9999, 0.99999, 1 - 1e-7]), rng.choice([0.3, 0.6, 0.85, 0.95])
    loans = rng.integers(13, 60)
    losses = np.ceil(rng.lognormal(3, rng.uniform(0.3, 1.6), loans)).astype(int).clip(1, 3000)
    pd = np.exp(rng.uniform(np.log(1e-4), np.log(0.3), loans))
    rows = np.argsort(pd)[:3]
    var, shortfall, shares = exact_books.shares_on_whole_numbers(losses, pd, rho, confidence, rows, 301)
    book = (losses, pd, 1, rho, confidence)
    assert [xl.CR_PORTFOLIO_VAR(*book), xl.CR_PORTFOLIO_ES(*book)] == pytest.approx([var, shortfall], 5e-4)
    assert_shares(xl.CR_ES_CONTRIBUTIONS(*book)[rows], shares, losses[rows])


@pytest.mark.parametrize("seed", [7227, 7258])
def test_the_loss_of_every_loan_fills_nearly_all_of_the_tail(seed):
    assert_extreme_book(seed)


@pytest.mark.parametrize("seed", [7202, 7303, 7475])
def test_safe_small_loans_in_a_tail_where_most_default(seed):
    assert_extreme_book(seed)
