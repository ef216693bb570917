"""Pools against (73) in high precision, plain quadrature and simulated paths."""

import itertools

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import xlcredit as xl
from tests.support.sheet import reason

CIR = {"model": "cir", "names": 10, "kappa": 0.6, "sigma": 0.141, "common_theta": 0.03, "common_start": 0.01}
CIR |= {"own_theta": 0.015, "own_start": 0.015}
SWITCHING = CIR | {"common_theta": [0.01, 0.06], "switch_rates": [0.2, 0.2]}
JUMPS = {"common_jump_rate": 0.2, "own_jump_rate": 0.1, "jump_mean": 0.1}


def transform(u, t, start, kappa, theta, sigma, jump_rate, jump_mean):
    """The textbook closed form, which is safe with enough digits."""
    if u == 0:
        return mp.mpf(1)
    u, kappa, sigma = mp.mpf(u), mp.mpf(kappa), mp.mpf(sigma or "1e-30")
    g = mp.sqrt(kappa**2 + 2 * sigma**2 * u)
    grown = mp.expm1(g * t)
    below = (g + kappa) * grown + 2 * g
    log_value = 2 * kappa * theta / sigma**2 * mp.log(2 * g * mp.exp((g + kappa) * t / 2) / below)
    if jump_rate:
        c, d = g + kappa + 2 * jump_mean * u, g - kappa - 2 * jump_mean * u
        log_value -= (
            jump_rate * 2 * jump_mean * u * (2 / (c * d) * mp.log((c * grown + 2 * g) / (2 * g)) - t / d)
        )
    return mp.exp(log_value - start * 2 * u * grown / below)


def alternating_sum(t, pool):
    """(73) for equal names."""
    names = pool["names"]
    with mp.workdps(130 + names // 2):

        def part(u, kind):
            process = (pool[f"{kind}_start"], pool["kappa"], pool[f"{kind}_theta"], pool["sigma"])
            return transform(
                u, mp.mpf(t), *process, pool.get(f"{kind}_jump_rate", 0), pool.get("jump_mean", 0)
            )

        own = part(1, "own")
        differences, law = [part(u, "common") * own**u for u in range(names + 1)], []
        for defaults in range(names + 1):
            law.append(float(mp.binomial(names, defaults) * differences[-1]))
            differences = [a - b for a, b in itertools.pairwise(differences)]
        return law


@pytest.mark.parametrize(
    ("t", "changes"),
    [
        (0.25, {"names": 125}),
        (30, {"names": 125}),
        (5, {"names": 1000}),
        (0.25, {"names": 125} | JUMPS),
        (30, {"names": 125} | JUMPS),
        (5, {"names": 60, "sigma": 0}),
        (5, {"names": 60, "sigma": 0, "kappa": 0} | JUMPS),
        (10, {"names": 60, "sigma": 1.5}),
        (5, {"names": 60, "common_theta": 0, "common_start": 0}),
        (5, {"names": 1}),
    ],
)
def test_default_counts_against_the_alternating_sum(t, changes):
    law = xl.CR_DEFAULT_COUNT(t, CIR | changes)
    assert law.min() >= 0 and law.sum() == pytest.approx(1, abs=1e-13)
    assert law == pytest.approx(alternating_sum(t, CIR | changes), abs=1e-9)


@pytest.mark.parametrize(("t", "names", "speed"), [(0.25, 1000, 0.2), (30, 1000, 0.2), (5, 125, 1e4)])
def test_switching_pools_have_the_right_factorial_moments(t, names, speed):
    """The chance that j given names all survive is known directly."""
    pool = SWITCHING | JUMPS | {"names": names, "switch_rates": [speed, speed]}
    law, alive = xl.CR_DEFAULT_COUNT(t, pool), names - np.arange(names + 1)
    for j in (1, 2, 10, 50):
        chance = np.prod([np.maximum(alive - i, 0) / (names - i) for i in range(j)], axis=0)
        assert law @ chance == pytest.approx(xl.CR_JOINT_SURVIVAL(t, pool | {"names": j}), abs=1e-9)


def simulated_integrals(pool, starts, thetas, times, paths, rng):
    """Integrated intensities by exact square-root steps, with regimes and jumps between them."""
    step, regime = times[1], np.zeros(paths, dtype=int)
    x, total = (
        np.tile([pool["common_start"], *starts], (paths, 1)),
        np.zeros((len(times), paths, len(starts))),
    )
    scale = pool["sigma"] ** 2 * -np.expm1(-pool["kappa"] * step) / (4 * pool["kappa"])
    jump_rates = np.array([pool["common_jump_rate"], *[pool["own_jump_rate"]] * len(starts)])

    def shocks(length):
        regime[:] ^= rng.random(paths) < 0.2 * length
        return rng.gamma(rng.poisson(jump_rates * length, x.shape), pool["jump_mean"])

    for i in range(1, len(times)):
        x += shocks(step / 2)
        levels = np.column_stack([np.take(pool["common_theta"], regime), np.tile(thetas, (paths, 1))])
        after = scale * rng.noncentral_chisquare(
            4 * pool["kappa"] * levels / pool["sigma"] ** 2, x * np.exp(-pool["kappa"] * step) / scale
        )
        area = (x + after) * step / 2
        total[i], x = total[i - 1] + area[:, :1] + area[:, 1:], after + shocks(step / 2)
    return total


def test_different_names_against_simulated_paths():
    starts, thetas, paths, times = [0.004, 0.06, 0.02], [0.005, 0.04, 0.02], 40_000, np.linspace(0, 4, 81)
    pool = SWITCHING | JUMPS | {"names": 3, "own_start": starts, "own_theta": thetas}
    alive = np.exp(-simulated_integrals(pool, starts, thetas, times, paths, np.random.default_rng(3)))
    counts = np.zeros((4, paths))
    for outcome in itertools.product([0, 1], repeat=3):
        counts[sum(outcome)] += np.where(outcome, 1 - alive[-1], alive[-1]).prod(axis=1)
    assert np.all(
        np.abs(xl.CR_DEFAULT_COUNT(4, pool) - counts.mean(axis=1)) < 4 * counts.std(axis=1) / np.sqrt(paths)
    )
    # Each name's own 15% time, between the steps.
    steps = [np.interp(0.15, 1 - alive[:, :, name].mean(axis=1), np.arange(81)) for name in (0, 1)]
    gone = [
        1 - (alive[int(s), :, i] * (1 - s % 1) + alive[int(s) + 1, :, i] * (s % 1))
        for i, s in enumerate(steps)
    ]
    assert xl.CR_POOL_TAIL_DEPENDENCE(0.15, pool) == pytest.approx(
        np.mean(gone[0] * gone[1]) / 0.15, rel=0.02
    )


@pytest.mark.parametrize(
    ("t", "rho"), [(0.25, 0.3), (30, 0.3), (5, 0), (5, 1e-8), (5, 0.9), (5, 0.99999), (5, 1)]
)
def test_the_copula_against_plain_quadrature(t, rho):
    hazard = np.append(np.geomspace(0.001, 0.3, 24), 0)
    point = stats.norm.ppf(-np.expm1(-hazard * t))

    def given(x):
        law = [1.0]
        for p in stats.norm.cdf((point - np.sqrt(rho) * x) / np.sqrt(1 - rho + 1e-30)):
            law = np.convolve(law, [1 - p, p])
        return law * stats.norm.pdf(x)

    steps = np.add.outer(point[:-1] / np.sqrt(rho), [-0.02, 0, 0.02]).ravel() if rho > 0.99 else None
    expected = integrate.quad_vec(given, -9, 9, epsabs=1e-10, points=steps)[0]
    law = xl.CR_DEFAULT_COUNT(t, {"model": "copula", "names": 25, "hazard": hazard, "rho": rho})
    assert law.min() >= 0 and law == pytest.approx(expected, abs=1e-9)


def test_a_thousand_names_in_the_copula():
    hazard = np.geomspace(0.002, 0.05, 1000)
    law, k = (
        xl.CR_DEFAULT_COUNT(5, {"model": "copula", "names": 1000, "hazard": hazard, "rho": 0.3}),
        np.arange(1001),
    )
    pd = -np.expm1(-5 * hazard)
    covariance = xl.CR_DEFAULT_CORR(pd[:, None], pd, 0.3) * np.sqrt(np.outer(pd * (1 - pd), pd * (1 - pd)))
    np.fill_diagonal(covariance, pd * (1 - pd))
    assert law @ (k - pd.sum()) ** 2 == pytest.approx(covariance.sum(), rel=1e-7)


def test_one_pair_of_legs_serves_names_baskets_and_tranches():
    alone = xl.CR_CIR_CDS(4.6, 0.4, 0.03, 0.025, 0.6, 0.045, 0.141)
    assert xl.CR_BASKET_CDS(1, 4.6, 0.4, 0.03, CIR | {"names": 1}) == pytest.approx(alone, rel=1e-8)
    assert xl.CR_CDO_SPREAD(0.06, 0.12, 5, 0.4, 0.03, CIR) * 0.6 == pytest.approx(
        xl.CR_BASKET_CDS(2, 5, 0.4, 0.03, CIR)
    )
    whole = xl.CR_CDO_PROTECTION(
        0, 1, 10, 0.4, 0.05, {"model": "copula", "names": 50, "hazard": 0.02, "rho": 0.6}
    )
    assert whole == pytest.approx(0.6 * 0.02 / 0.07 * -np.expm1(-0.7), abs=1e-10)


@pytest.mark.parametrize(
    ("rows", "code", "words"),
    [
        ('"names",5,"";"hazzard",0.01,"";"rho",0.3,""', "#VALUE!", "The nearest is hazard"),
        ('"names",5,"";"hazard",0.01,0.02;"rho",0.3,""', "#VALUE!", "2 values. Give one, or 5"),
        ('"names",2,"";"hazard","",0.02;"rho",0.3,""', "#VALUE!", "hazard, value 1: the cell is empty"),
        ('"names",5,"";"hazard",0.01,""', "#VALUE!", "rho is missing"),
        ('"names",5,"";"hazard",0.01,"";"rho",0.3,"";"kappa",1,""', "#VALUE!", "no row kappa"),
        ('"names",5,"";"hazard",0.01,"";"rho",30,""', "#NUM!", "For 30% type"),
    ],
)
def test_a_bad_pool_names_the_cause(rows, code, words):
    assert words in reason(f'=CR_JOINT_SURVIVAL(5,{{"Model"," Copula","";{rows}}})', code)


@pytest.mark.parametrize(
    ("rho", "u", "dof"), [(0.15, 0.05, 3), (-0.6, 0.3, 1), (0.95, 1e-6, 20), (0.3, 0.9, 4)]
)
def test_the_t_copula_against_its_conditional_law(rho, u, dof):
    def conditional(share):
        x, level = stats.t.ppf([share * u, u], dof)
        return stats.t.cdf(
            (level - rho * x) * np.sqrt((dof + 1) / ((dof + x * x) * (1 - rho * rho))), dof + 1
        )

    assert xl.CR_TAIL_DEPENDENCE("t", rho, u, dof) == pytest.approx(
        integrate.quad(conditional, 0, 1)[0], abs=1e-7
    )


@pytest.mark.parametrize("kappa", [[0, 1e-9, 0.3], [40, 0.01, 2]])
def test_kijimas_survival_against_quadrature(kappa):
    times, start, theta, sigma = [5, 3, 4], [0.05, 0.06, 0.03], [0.02, 0.05, 0.04], [0.01, 0.02, 0.015]

    def weight(i, s):
        return s if kappa[i] == 0 else -np.expm1(-kappa[i] * s) / kappa[i]

    exponent = -sum(theta[i] * times[i] + (start[i] - theta[i]) * weight(i, times[i]) for i in range(3))
    for i, j in itertools.product(range(3), repeat=2):
        overlap = integrate.quad(
            lambda s, i=i, j=j: weight(i, times[i] - s) * weight(j, times[j] - s), 0, min(times[i], times[j])
        )
        exponent += (1 if i == j else 0.4) * sigma[i] * sigma[j] * overlap[0] / 2
    assert xl.CR_KIJIMA_SURVIVAL(times, start, kappa, theta, sigma, 0.4) == pytest.approx(
        np.exp(exponent), abs=1e-11
    )


def test_kijimas_basket_without_volatility_and_with_too_much():
    payments = np.arange(1, 21) / 4
    protection = 0.6 * 0.03 * np.exp(-0.1) * (0.4 * -np.expm1(-0.15) / 0.03 + 0.6 * np.exp(-0.15) * 5)
    premium = xl.CR_KIJIMA_BASKET(5, [0.02, 0.03], 0, 0, 0, 0, 0.6, 0.4)
    assert premium == pytest.approx(protection / np.sum(np.exp(-0.05 * payments) / 4), rel=1e-10)
    assert "would pass 1" in reason("=CR_KIJIMA_SURVIVAL(30,0.01,0.05,0.01,0.05,0)", "#NUM!")
    assert "would pass 1" in reason("=CR_KIJIMA_BASKET(30,{0.02;0.01},0.05,0.01,{0;0.05},0,0.6,0.4)", "#NUM!")
