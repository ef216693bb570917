"""One name: survival against high-precision solutions, and quotes against QuantLib."""

import mpmath as mp
import numpy as np
import pytest
import QuantLib as ql
from scipy.integrate import solve_ivp

import xlcredit as xl
from tests.support.sheet import evaluate, reason


def textbook(t, start, kappa, theta, sigma):
    with mp.workdps(120):
        t, kappa, sigma = mp.mpf(t), mp.mpf(kappa), mp.mpf(sigma or "1e-40")
        gamma = mp.sqrt(kappa**2 + 2 * sigma**2)
        below = (gamma + kappa) * mp.expm1(gamma * t) + 2 * gamma
        level = (2 * gamma * mp.exp((gamma + kappa) * t / 2) / below) ** (2 * kappa * theta / sigma**2)
        return float(level * mp.exp(-2 * mp.expm1(gamma * t) / below * start))


@pytest.mark.parametrize("sigma", [0, 1e-10, 1e-4, 0.141, 5])
@pytest.mark.parametrize("kappa", [0, 1e-12, 1e-5, 0.6, 500])
def test_survival_over_the_whole_range(kappa, sigma):
    times = [0, 1e-8, 0.25, 30, 200]
    expected = [textbook(t, 0.03, kappa, 0.05, sigma) for t in times]
    assert xl.CR_CIR_SURVIVAL(times, 0.03, kappa, 0.05, sigma) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize(
    ("regimes", "speed", "kappa", "sigma", "jump_rate"),
    [
        (1, 0, 0.6, 0.141, 0.3),
        (1, 0, 0, 0, 2),
        (2, 0.2, 0.6, 0, 0.2),
        (10, 1, 300, 1, 0),
        (3, 1e4, 0.5, 0.3, 0.5),
    ],
)
def test_regimes_and_jumps_against_the_differential_equations(regimes, speed, kappa, sigma, jump_rate):
    rng = np.random.default_rng(regimes)
    rates, theta = speed * rng.random((regimes, regimes)), rng.uniform(0, 0.15, regimes)
    generator = rates - np.diag(rates.sum(axis=1))

    def change(_, y):
        b, v = y[0], y[1:]
        drain = kappa * theta * b + jump_rate * (1 - 1 / (1 + 0.1 * b))
        return [1 - kappa * b - (sigma * b) ** 2 / 2, *(generator @ (v - v.mean()) - drain * v)]

    end = solve_ivp(change, (0, 10), [0, *np.ones(regimes)], "Radau", rtol=1e-11, atol=1e-13).y[:, -1]
    result = xl.CR_CIR_SURVIVAL(10, 0.02, kappa, theta, sigma, rates, regimes, jump_rate, 0.1)
    assert result == pytest.approx(end[-1] * np.exp(-0.02 * end[0]), abs=1e-10)


def test_theta_spills_unless_there_are_regimes():
    assert xl.CR_CIR_SURVIVAL(5, 0.02, 0.6, [0.01, 0.05], 0.1) == pytest.approx(
        [textbook(5, 0.02, 0.6, x, 0.1) for x in (0.01, 0.05)]
    )
    assert "lists 3" in reason("=CR_CIR_SURVIVAL(5,0.02,0.6,{0.01;0.02;0.03},0.1,{0.2;0.2})", "#VALUE!")
    assert "row 2, column 1" in reason("=CR_CIR_SURVIVAL(5,0.02,0.6,{0.01;0.02},0.1,{0.2;-0.2})", "#NUM!")


@pytest.mark.parametrize("convention", ["market", "end"])
@pytest.mark.parametrize(
    ("tenors", "spreads"),
    [([5, 0.5, 10, 2.6], [0.012, 0.004, 0.014, 0.009]), ([1, 3, 5], [0.6, 0.5, 0.47]), ([1, 2], [0, 0.01])],
)
def test_the_curve_reprices_its_quotes(tenors, spreads, convention):
    hazards = xl.CR_HAZARD_CURVE(tenors, spreads, 0.3, 0.03, 4, convention)
    for tenor, spread in zip(tenors, spreads, strict=True):
        times = np.arange(tenor, 1e-9, -0.25)[::-1]
        alive = xl.CR_CURVE_SURVIVAL(times, tenors, hazards)
        assert xl.CR_CDS_SPREAD(times, alive, 0.3, 0.03, convention) == pytest.approx(spread, abs=1e-12)


def test_the_curve_against_quantlibs_midpoint_engine():
    # Periods of 90 days on Actual/360 are exact quarters, with a whole day in their middle.
    today, count = ql.Date(1, 1, 2020), ql.Actual360()
    ql.Settings.instance().evaluationDate = today
    tenors, spreads = [1, 3, 5, 10], [0.006, 0.009, 0.012, 0.014]
    hazards = xl.CR_HAZARD_CURVE(tenors, spreads, 0.4, 0.03)
    curve = ql.HazardRateCurve([today + 360 * years for years in (0, *tenors)], [hazards[0], *hazards], count)
    discount = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.03, count))
    for years, spread in zip(tenors, spreads, strict=True):
        schedule = ql.Schedule([today + 90 * i for i in range(4 * years + 1)])
        terms = (ql.Unadjusted, count, True, True, today, ql.FaceValueClaim(), count, False)
        swap = ql.CreditDefaultSwap(ql.Protection.Buyer, 1.0, spread, schedule, *terms)
        swap.setPricingEngine(
            ql.MidPointCdsEngine(ql.DefaultProbabilityTermStructureHandle(curve), 0.4, discount)
        )
        assert swap.fairSpread() == pytest.approx(spread, abs=1e-10)


def test_tenors_as_text_and_impossible_curves():
    in_years = evaluate("=CR_HAZARD_CURVE({0.5;1.5;5},0.01,0.4,0.03)")
    assert evaluate('=CR_HAZARD_CURVE({"Tenor";"6M";"1y6m";" 5 years"},0.01,0.4,0.03)') == [[""], *in_years]
    assert "tenor 5" in reason("=CR_HAZARD_CURVE({1;5},{0.05;0.002},0.4,0.03)", "#NUM!")
    assert "tenor 2" in reason("=CR_HAZARD_CURVE({1;2},{0.01;3},0.4,0.03)", "#NUM!")
    assert "row 2" in reason('=CR_HAZARD_CURVE({1;"12M"},0.01,0.4,0.03)', "#NUM!")
    assert '"6Q"' in reason('=CR_HAZARD_CURVE({"6Q";"1Y"},0.01,0.4,0.03)', "#VALUE!")


@pytest.mark.parametrize(
    "truth", [(0.01, 0.6, 0.04, 0.141), (0.2, 0.1, 0.02, 0.5), (0.001, 3, 0.02, 0.05), (0.03, 0.02, 0.3, 0)]
)
def test_the_fit_recovers_the_spreads_of_known_parameters(truth):
    tenors = [0.5, 1, 2, 3, 5, 7, 10]
    spreads = xl.CR_CIR_CDS(tenors, 0.4, 0.02, *truth)
    *fitted, worst = xl.CR_CIR_FIT(tenors, spreads, 0.4, 0.02)
    assert np.abs(xl.CR_CIR_CDS(tenors, 0.4, 0.02, *fitted) - spreads).max() == pytest.approx(
        worst, abs=1e-14
    )
    assert worst < 1e-8
    assert xl.CR_CIR_FIT(tenors, spreads, 0.4, 0.02, truth[1], truth[3])[:4] == pytest.approx(truth, rel=1e-7)
