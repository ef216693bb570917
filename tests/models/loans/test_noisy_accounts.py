"""The filter against Duffie and Lando's closed form, first passage, finite differences and particles."""

import mpmath as mp
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

import xlcredit as xl
from tests.support.sheet import reason

PROMISED = 1e-5


def one_report(t, report, assets, drift, vol, noise):
    """Hazard and mean assets for a barrier of 1: a killed normal density times the report's likelihood."""
    with mp.workdps(40):
        x0, shift, variance, seen = (
            mp.log(assets),
            (drift - vol**2 / 2) * t,
            mp.mpf(vol) ** 2 * t,
            mp.log(report),
        )
        joint = 1 / (1 / variance + 1 / mp.mpf(noise) ** 2)

        def mass(power):
            def term(sign):
                mean = joint * ((sign * x0 + shift) / variance + seen / noise**2 + power)
                return sign * mp.exp(mean**2 / (2 * joint)) * mp.ncdf(mean / mp.sqrt(joint))

            return (term(1) + term(-1)) * mp.sqrt(2 * mp.pi * joint)

        return float(vol**2 * x0 / variance / mass(0)), float(mass(1) / mass(0))


@pytest.mark.parametrize(
    "case",
    [
        (1, 1.106, 1.106, 0.01125, 0.05, 0.1),
        (1, 1.1, 1.000001, 0.01, 0.05, 0.1),
        (1, 3, 100, 0.01, 0.3, 0.5),
        (0.004, 1.01, 1.01, 0, 0.2, 1e-6),
        (1, 1.00002, 1.2, 0, 0.2, 1e-5),
        (2, 0.8, 1.2, -0.1, 0.2, 0.05),
        (2, 0.5, 1.2, 0.1, 0.2, 1e-4),
        (30, 2, 1.5, -0.3, 0.05, 3),
    ],
)
def test_one_report(case):
    t, report, assets, drift, vol, noise = case
    arguments = (t, report, assets, 1, drift, vol, noise)
    ours = [xl.CR_FILTER_HAZARD(*arguments)[0], xl.CR_FILTER_ASSETS(*arguments)[0]]
    assert ours == pytest.approx(one_report(*case), rel=1e-7, abs=1e-13)


@pytest.mark.parametrize("times", [[0, 0.001, 0.5, 0.51, 7], np.arange(1, 251) / 250])
@pytest.mark.parametrize("assets", [78.001, 86.3, 150])
def test_without_reports_it_is_first_passage(times, assets):
    firm, end = (assets, 78, 0.01, 0.1), times[-1]
    alive = 1 - xl.CR_FIRST_PASSAGE_PD([end - 1e-4, end, end + 1e-4, end + 2], *firm)
    hazard = (alive[0] - alive[2]) / 2e-4 / alive[1]
    assert xl.CR_FILTER_HAZARD(times, None, *firm, 0.1)[-1] == pytest.approx(hazard, rel=1e-6, abs=1e-11)
    assert xl.CR_FILTER_PD(2, times, None, *firm, 0.1) == pytest.approx(1 - alive[3] / alive[1], rel=1e-7)


def test_a_late_surprise_far_from_the_barrier_is_the_kalman_filter():
    times, reports = np.arange(1, 21) / 250, np.array([100.0] * 15 + [60] * 5)
    mean, variance, expected = np.log(100), 0.0, []
    for report in reports:
        variance += 0.01 / 250
        gain = variance / (variance + 0.02**2)
        mean, variance = mean + gain * (np.log(report) - mean), variance * (1 - gain)
        expected.append(np.exp(mean + variance / 2))
    assert xl.CR_FILTER_ASSETS(times, reports, 100, 1, 0.005, 0.1, 0.02) == pytest.approx(expected, rel=1e-9)


def test_daily_reports_for_ten_years_forget_their_start():
    times = np.arange(1, 2501) / 250
    hazards = xl.CR_FILTER_HAZARD(times, 80, 86.3, 78, 0.01, 0.05, 0.1)
    assert hazards[-1] == pytest.approx(
        xl.CR_FILTER_HAZARD(times[:1000], 80, 79, 78, 0.01, 0.05, 0.1)[-1], rel=1e-7
    )


TIMES, REPORTS, DRIFTS, PRIOR = (
    [0.5, 1, 1.25, 2],
    [86.3, 84, None, 81],
    np.array([0.06, -0.05]),
    np.array([0.7, 0.3]),
)


def switching(rates):
    return TIMES, REPORTS, 86.3, 78, DRIFTS, 0.08, 0.1, PRIOR, rates


def finite_differences(rates, cells):
    """The forward equation on an even grid, with the start on a node."""
    step = np.log(86.3 / 78) / cells
    x = step * np.arange(1, 9 * cells)
    up, same, down = (sparse.eye(len(x), k=k) for k in (1, 0, -1))
    diffusion, slope = 0.0032 * (up + down - 2 * same) / step**2, (up - down) / (2 * step)
    generator = np.array([[-rates[0], rates[0]], [rates[1], -rates[1]]])
    forward = (
        sparse.kron(np.eye(2), diffusion)
        - sparse.kron(np.diag(DRIFTS - 0.0032), slope)
        + sparse.kron(generator.T, same)
    )
    # The (1, 2) Pade approximant of the exponential, which damps the start's spike. Its poles are a pair.
    pole, per_year = 2 + np.sqrt(2) * 1j, 400
    solver = splu((forward / per_year - pole * sparse.eye(2 * len(x))).tocsc())

    def after(years, law):
        for _ in range(round(years * per_year)):
            law = ((6 + 2 * pole) / (np.sqrt(2) * 1j) * solver.solve(law + 0j)).real
        return law

    law = np.kron(PRIOR, np.arange(1, 9 * cells) == cells)
    for years, report in zip(np.diff([0, *TIMES]), REPORTS, strict=True):
        law = after(years, law)
        law *= np.tile(np.exp(-((x - np.log(report / 78)) ** 2) / 0.02), 2) if report else 1
        law /= law.sum()
    near = law.reshape(2, -1).sum(axis=0) / step
    hazard = 0.0032 * np.dot([5, -5, 10 / 3, -5 / 4, 1 / 5], near[:5]) / step
    return np.array([hazard, 78 * np.exp(x) @ near * step, 1 - np.sum(after(0.5, law))])


@pytest.mark.parametrize("rates", [(0.5, 1.0), (1.5, 0.0), (20.0, 30.0)])
def test_a_switching_drift_against_finite_differences(rates):
    coarse, fine = finite_differences(rates, 32), finite_differences(rates, 64)
    accounts = switching(rates)
    ours = [
        xl.CR_FILTER_HAZARD(*accounts)[-1],
        xl.CR_FILTER_ASSETS(*accounts)[-1],
        xl.CR_FILTER_PD(0.5, *accounts),
    ]
    assert ours == pytest.approx((4 * fine - coarse) / 3, rel=PROMISED)


def test_a_switching_drift_against_a_particle_filter():
    rng, paths, step = np.random.default_rng(1), 200_000, 1 / 48
    x, bad, weight = np.full(paths, np.log(86.3 / 78)), rng.random(paths) < 0.3, np.ones(paths)
    for i in range(1, 121):
        bad ^= rng.random(paths) < np.where(bad, 1.0, 0.5) * step / 2
        moved = x + (DRIFTS[1 * bad] - 0.0032) * step + 0.08 * np.sqrt(step) * rng.standard_normal(paths)
        bad ^= rng.random(paths) < np.where(bad, 1.0, 0.5) * step / 2
        weight *= -np.expm1(-2 * np.maximum(x, 0) * np.maximum(moved, 0) / (0.0064 * step))
        x = moved
        if report := dict(zip(np.multiply(TIMES, 48), REPORTS, strict=True)).get(i):
            weight *= np.exp(-((x - np.log(report / 78)) ** 2) / 0.02)
        if i == 96:
            seen, assets = weight.sum(), 78 * np.average(np.exp(x), weights=weight)
    assert xl.CR_FILTER_ASSETS(*switching((0.5, 1)))[-1] == pytest.approx(assets, rel=1e-3)
    assert xl.CR_FILTER_PD(0.5, *switching((0.5, 1))) == pytest.approx(1 - weight.sum() / seen, rel=0.02)


@pytest.mark.parametrize("rates", [None, (0.5, 1)])
def test_the_hazard_is_the_limit_of_pd_over_the_horizon(rates):
    horizons = np.array([1e-2, 1e-4, 1e-6, 1e-10])
    gaps = np.abs(
        xl.CR_FILTER_PD(horizons, *switching(rates)) / horizons / xl.CR_FILTER_HAZARD(*switching(rates))[-1]
        - 1
    )
    assert np.all(np.diff(gaps) < 0) and gaps[-1] < PROMISED


def test_exact_reports_are_full_information():
    accounts = ([1, 2], [90, 81], 86.3, 78, 0.01, 0.05, 0)
    assert xl.CR_FILTER_HAZARD(*accounts).tolist() == [0, 0]
    assert xl.CR_FILTER_PD(1, *accounts) == pytest.approx(xl.CR_FIRST_PASSAGE_PD(1, 81, 78, 0.01, 0.05))
    assert xl.CR_FILTER_PD(1, 0, None, 81, 78, 0.01, 0.05, 0.1) == pytest.approx(
        xl.CR_FILTER_PD(1, *accounts)
    )


def test_bad_accounts_name_the_row():
    assert "times, row 4" in reason(
        '=CR_FILTER_HAZARD({"Year";1;3;2},{"";80;80;80},86,78,0,0.05,0.1)', "#NUM!"
    )
    assert "reports, row 2" in reason("=CR_FILTER_HAZARD({1;2},{80;70},86,78,0,0.05,0)", "#NUM!")
    assert "add up to 0.9" in reason("=CR_FILTER_HAZARD(1,80,86,78,{0;0.1},0.05,0.1,{0.6;0.3})", "#NUM!")
