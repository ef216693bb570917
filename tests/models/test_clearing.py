"""Every closed form against a simulation of the market itself, and the identities between them."""

import numpy as np
import pytest
from scipy.integrate import quad

import xlcredit as xl
from tests.support.sheet import evaluate, reason

PATHS = 400_000
MEAN, SIGMA = np.array([0.5, -0.2, 0.3]), np.array([1.0, 2.0, 0.0])
CORR = np.array([[1, -0.6, 0.1], [-0.6, 1, 0], [0.1, 0, 1]])
PD, RATIO = np.array([0.01, 0.02, 0.05, 0.03, 0.04]), np.array([0.2, 0.5, 1.0, 0.3, 0.8])


def random_positions(seed, classes=3, members=5):
    upper = np.triu(np.random.default_rng(seed).normal(size=(classes, members, members)), 1)
    return upper - upper.swapaxes(1, 2)


POSITIONS = random_positions(0)
MARKET = (POSITIONS, MEAN, SIGMA, CORR)
PRICES = MEAN + SIGMA * np.random.default_rng(1).multivariate_normal(np.zeros(3), CORR, PATHS)


def assert_mean(result, samples):
    assert np.all(
        np.abs(result - samples.mean(axis=0)) <= 4 * samples.std(axis=0) / np.sqrt(len(samples)) + 1e-12
    )


@pytest.mark.parametrize("positions", [POSITIONS, POSITIONS[:1]])
def test_bilateral_losses(positions):
    market = (positions, *MARKET[1:])
    values = np.einsum("pk,kij->pij", PRICES, np.broadcast_to(positions, POSITIONS.shape))
    total = xl.CR_BILATERAL_EL(*market, PD, 0.4, 0.05, 2)
    assert_mean(total, 0.6 * np.exp(-0.1) * np.maximum(values, 0) @ PD)
    shares = xl.CR_BILATERAL_EL(*market, PD, 0.4, 0.05, 2, [1, 2, 3])
    assert_mean(
        shares[:, 0], 0.6 * np.exp(-0.1) * (PRICES[:, 0, None, None] * positions[0] * (values > 0)) @ PD
    )
    assert shares.sum(axis=1) == pytest.approx(total)


@pytest.mark.parametrize("netted", [False, True])
def test_funds_and_losses_under_clearing(netted):
    books = PRICES[:, :, None] * POSITIONS.sum(axis=2)
    books = books.sum(axis=1, keepdims=True) if netted else books
    assert_mean(xl.CR_DEFAULT_FUND(*MARKET, RATIO, netted=netted), RATIO * np.maximum(books, 0).sum(axis=1))
    funds, losses = RATIO * np.maximum(books, 0).mean(axis=0), np.zeros((PATHS, 5))
    for gone in range(5):
        others = np.where(np.arange(5) == gone, 0, funds)
        losses += (
            PD[gone]
            * np.maximum(books[:, :, gone] - funds[:, gone], 0)
            @ (others / others.sum(axis=1, keepdims=True))
        )
    assert xl.CR_CCP_EL(*MARKET, PD, RATIO, netted=netted) == pytest.approx(losses.mean(axis=0), rel=0.01)
    ratio = xl.CR_CCP_COVER_ONE(*MARKET, netted=netted)
    funds = ratio * np.maximum(books, 0).mean(axis=0)
    slack = funds.sum(axis=1, keepdims=True) - funds - np.maximum(books - funds, 0).mean(axis=0)
    assert slack.min() == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_netting_lowers_the_fund_and_the_break_even_breaks_even(seed):
    rng = np.random.default_rng(seed)
    members = int(rng.integers(6, 40))
    market = (random_positions(seed, 4, members), rng.normal(0, 0.3, 4), rng.uniform(0.5, 2, 4), 0.2)
    assert np.all(
        xl.CR_DEFAULT_FUND(*market, 0.3, netted=True) <= xl.CR_DEFAULT_FUND(*market, 0.3) + 1e-12
    )  # (119)
    pd = rng.uniform(0.01, 0.05, members)
    ratios = xl.CR_CCP_BREAK_EVEN(*market, pd, 0.9)
    assert xl.CR_CCP_EL(*market, pd, ratios) == pytest.approx(xl.CR_BILATERAL_EL(*market, pd, 0.9), rel=1e-9)


def test_a_flat_member_has_no_break_even_and_a_class_nobody_trades_changes_nothing():
    ladder = '{0,0.3,1,1;"",0,0.1,0.2;"","",0,1;"","","",0}'
    first, flat, *_ = (row[0] for row in evaluate(f"=CR_CCP_BREAK_EVEN({ladder},0,1,0,0.05,0.7)"))
    assert first > 0 and flat["error"] == "#N/A" and "member 2" in flat["reason"]
    wider = (np.vstack([POSITIONS, np.zeros((1, 5, 5))]), [*MEAN, 1], [*SIGMA, 1], 0.1)
    assert xl.CR_CCP_EL(*wider, PD, RATIO) == pytest.approx(xl.CR_CCP_EL(*MARKET, PD, RATIO))


def test_the_papers_netted_column_is_no_break_even():
    ladder = np.sign(np.subtract.outer(range(10), range(10))).T
    with pytest.raises(xl.InputError, match="at every fund ratio"):
        xl.CR_CCP_BREAK_EVEN(ladder, [0] * 4, 1, 0.2, 0.05, 0.4, 0.05, netted=True)


@pytest.mark.parametrize(
    "positions",
    [
        '{"",2;"","";"",-1;"",""}',
        '{0,2;-2,0;"","";0,-1;1,0}',
        '{"","A","B";"A",0,2;"B",-2,0;"B",1,0;"A",0,-1}',
        '{"Rates","A","B";"A",0,2;"B","",0;"","","";"FX","A","B";"A",0,-1;"B","",0}',
    ],
)
def test_positions_as_people_lay_them_out(positions):
    formula = "=CR_CCP_EL({},{{0.5;-0.2}},1,0.3,{{0.01;0.02}},0.5)"
    assert evaluate(formula.format(positions)) == evaluate(formula.format("{0,2;-2,0;0,-1;1,0}"))


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ('{"","A","B";"A",0,2;"B",3,0},0,1,0,0.01,0.3', "#NUM!", '"A" against "B": 2 does not mirror'),
        ("{1,2;-2,0},0,1,0,0.01,0.3", "#NUM!", "against itself"),
        ("{0,2;-2,0},0,1,0,0.01,0", "#NUM!", "no survivor has any default fund"),
        ("{0,2;-2,0},1,0,0,0.01,0.3", "#NUM!", "no survivor has any default fund"),
        ("{0,2;-2,0},{0;0;0},1,-0.9,0.01,0.3", "#NUM!", "positive semi-definite"),
        ("{0,2;-2,0},0,1,0,{0.01;0.02;0.03},0.3", "#VALUE!", "there are 2 members"),
        ("{0,2;-2,0;0,1;-1,0},{0;0;0},1,0,0.01,0.3", "#VALUE!", "there are 3 classes"),
    ],
)
def test_a_bad_market_names_the_cause(arguments, code, words):
    assert words in reason(f"=CR_CCP_EL({arguments})", code)


@pytest.mark.parametrize("threshold", [None, 0, 1.5])
def test_trade_contributions(threshold):
    value, cap = PRICES.sum(axis=1, keepdims=True), np.inf if threshold is None else threshold
    shares = xl.CR_EE_CONTRIBUTIONS(MEAN, SIGMA, CORR, threshold)
    assert shares.sum() == pytest.approx(
        xl.CR_EXPECTED_EXPOSURE(MEAN.sum(), np.sqrt(SIGMA @ CORR @ SIGMA), threshold)
    )
    assert_mean(shares.sum(), np.clip(value[:, 0], 0, cap))
    above = value > cap
    split = PRICES[above[:, 0]].sum(axis=0) / value[above].sum() * cap if above.any() else 0
    assert shares == pytest.approx((PRICES * ((value > 0) & ~above) + above * split).mean(axis=0), abs=0.01)


def test_duffie_and_zhus_dealer():
    trades = np.random.default_rng(2).multivariate_normal(np.zeros(4), 0.2 + 0.8 * np.eye(4), (100_000, 5))
    exposure = np.maximum(trades[:, :, 2:].sum(axis=2), 0).sum(axis=1) + np.maximum(
        trades[:, :, :2].sum(axis=(1, 2)), 0
    )
    assert_mean(xl.CR_NETTING_EXPOSURE(6, 4, 1, 2, 0.2), exposure)
    size = xl.CR_CCP_MIN_RATIO(11)  # at this size, clearing a class beside one of size 1 changes nothing
    assert 10 * np.hypot(1, size) == pytest.approx(10 + np.sqrt(10) * size)


def test_one_house_or_two():
    trades = np.random.default_rng(3).normal(size=(100_000, 7, 3)) * np.array([1] * 3 + [0.5] * 4)[:, None]

    def exposure(cleared):
        bilateral = trades.sum(axis=2) - trades[:, :, 0] * cleared
        return np.maximum(bilateral, 0).sum(axis=1) + np.maximum(trades[:, :, 0] @ cleared, 0)

    houses = [np.zeros(7), np.ones(7), 1.0 * (np.arange(7) < 3)]
    assert_mean(
        xl.CR_TWO_CCP_EXPOSURE(8, 3, 1, 0.5), np.column_stack([exposure(cleared) for cleared in houses])
    )


@pytest.mark.parametrize(("dates_a_year", "short_by"), [(1, 0.08), (4, 0.008), (12, 0.001)])
def test_how_far_a_swaps_cva_falls_short_on_a_coarse_grid(dates_a_year, short_by):
    def exposure(t):
        return np.sqrt(t) * (5 - t)

    exact, _ = quad(lambda t: 0.6 * exposure(t) * 0.02 * np.exp(-0.05 * t), 0, 5)
    times = np.linspace(0, 5, 5 * dates_a_year + 1)
    on_grid = xl.CR_CVA(times, exposure(times), np.exp(-0.02 * times), 0.4, 0.03)
    assert float(f"{1 - on_grid / exact:.1g}") == short_by


def test_arnsdorfs_charge_and_cva():
    rng = np.random.default_rng(4)
    margin, fund, hazard = np.array([100, 60, 40]), np.array([10, 6, 5]), np.array([0.01, 0.02, 0.05])
    loss = 1.7 * margin * (1 + rng.pareto(3.3, (PATHS, 3))) * (rng.random((PATHS, 3)) < 0.14)
    cost = (
        np.maximum(loss - 1.7 * (margin + fund), 0)
        * hazard
        * 2
        * np.exp(-0.02 * rng.uniform(0, 2, (PATHS, 1)))
    )
    shares = (1 - np.eye(3)) * fund / (fund.sum() - fund)[:, None]
    assert_mean(xl.CR_CCP_CHARGE(margin, fund, hazard, 2, 0.02, 0.14, 3.3, 1.7), cost @ shares)
    year = np.ceil(rng.exponential(10, PATHS))
    losses = 0.6 * np.exp(-0.03 * year) * np.select([year == 1, year == 2], [10, 14])
    assert_mean(xl.CR_CVA([0, 1, 2], [99, 10, 14], np.exp([0, -0.1, -0.2]), 0.4, 0.03), losses)
    assert "row 2" in reason("=CR_CVA({1;2},10,{0.9;0.95},0.4)", "#NUM!")
