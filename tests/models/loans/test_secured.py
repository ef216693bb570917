"""The secured loan against the paper's closed form in high precision, and against simulated paths."""

from functools import cache

import mpmath as mp
import numpy as np
import pytest

import xlcredit as xl


@cache
def papers_survival(t, y, alpha, kappa, sigma, beta):
    """(14) with (22) and (25) to (33), seen from time 0."""
    g = mp.sqrt(kappa**2 + 2 * sigma**2)
    up, down, x = mp.exp(g * t), mp.exp(-g * t), g * t
    below = (g + kappa) * up + (g - kappa) * down
    c2 = (up - down) / below
    c1 = 2 * (
        alpha * g * ((g + kappa) * up - (g - kappa) * down - 2 * kappa)
        + beta * (below - 2 * g * (kappa * t + 1))
    )
    first = (
        -up + 4 - down * (3 + 2 * x),
        up * (1 - x) - 2 * (1 - x) + down * (1 - x - x * x),
        -up * (1 - x) ** 2 + down * (1 - x * x - 2 * x**3 / 3),
    )
    second = (
        down - 4 + up * (3 - 2 * x),
        down * (1 + x) - 2 * (1 + x) + up * (1 + x - x * x),
        down * (1 + x) ** 2 - up * (1 - x * x + 2 * x**3 / 3),
    )
    weights = (alpha**2 * g * g, 2 * alpha * beta * g, beta**2)
    big_g = (g - kappa) * mp.fdot(weights, first) + (g + kappa) * mp.fdot(weights, second)
    c0 = (
        -(alpha**2) * t
        - alpha * beta * t**2
        - beta**2 * t**3 / 3
        + (g + kappa) * t / 2
        - mp.log(below * up / (2 * g)) / 2
    )
    return mp.exp(c0 - sigma**2 * big_g / (g**5 * below) - c1 / (g * g * below) * y - c2 * y * y)


def papers_moment(
    order, loan, collateral, share, maturity, rate, drift, vol, y0, alpha, kappa, sigma, rho, beta
):
    """(49), integrated by parts as in (48)."""
    kappa, sigma, total = mp.mpf(kappa or "1e-12"), mp.mpf(sigma), 0
    for n in range(order + 1):
        shift, growth = n * rho * vol * sigma / kappa, n * drift + n * (n - 1) / 2 * vol**2 - order * rate

        def weighted(s, shift=shift, growth=growth):
            return mp.exp(growth * s) * papers_survival(
                s, y0 - shift, alpha + shift, kappa, sigma, mp.mpf(beta)
            )

        area = mp.quad(
            weighted, [0, *np.geomspace(maturity / 3000, maturity, 9)], method="gauss-legendre", maxdegree=3
        )
        total += (
            mp.binomial(order, n)
            * loan ** (order - n)
            * (-share * collateral) ** n
            * (1 - weighted(mp.mpf(maturity)) + growth * area)
        )
    return float(total)


@pytest.mark.parametrize("maturity", [0.01, 1, 50])
@pytest.mark.parametrize(
    ("kappa", "alpha", "sigma", "beta"),
    [(0, 0.17, 0.1, 0.01), (0.1, 0.2, 0.5, 0), (5, 2, 0.1, -0.02), (100, 0.1, 1, 0.005)],
)
def test_against_the_closed_form(maturity, kappa, alpha, sigma, beta):
    loan = (100, 90, 0.7, maturity, 0.02, 0.01, 0.15, -0.3, alpha, kappa, sigma, -0.6, beta)
    with mp.workdps(60):
        alive = papers_survival(*map(mp.mpf, (maturity, -0.3, alpha, kappa, sigma, beta)))
        moments = [papers_moment(order, *loan) for order in (1, 2, 3)]
    assert xl.CR_QG_SURVIVAL(maturity, -0.3, alpha, kappa, sigma, beta) == pytest.approx(
        float(alive), rel=1e-9
    )
    assert xl.CR_SECURED_MOMENT([1, 2, 3], *loan) == pytest.approx(moments, rel=1e-9)
    assert xl.CR_SECURED_SD(*loan) == pytest.approx(np.sqrt(moments[1] - moments[0] ** 2), rel=1e-8)


def test_against_simulated_paths():
    rng, paths, steps, kappa, sigma, rho, vol = np.random.default_rng(1), 100_000, 100, 0.5, 0.3, -0.7, 0.3
    step, y, log_value = 2 / steps, np.full(paths, 0.05), np.full(paths, np.log(100))
    alive, loss = np.ones(paths), np.zeros(paths)
    for i in range(steps):
        shock, own = np.sqrt(step) * rng.standard_normal((2, paths))
        next_y = y * np.exp(-kappa * step) + sigma * shock * np.exp(-kappa * step / 2)
        next_value = log_value + (0.01 - vol**2 / 2) * step + vol * (rho * shock + np.sqrt(1 - rho**2) * own)
        dying = alive * -np.expm1(-((y + 0.2) ** 2 + (next_y + 0.2) ** 2) * step / 2)
        loss += (
            dying * np.exp(-0.02 * (i + 0.5) * step) * (100 - 0.35 * (np.exp(log_value) + np.exp(next_value)))
        )
        y, log_value, alive = next_y, next_value, alive - dying
    result = xl.CR_SECURED_EL(100, 100, 0.7, 2, 0.02, 0.01, vol, 0.05, 0.2, kappa, sigma, rho)
    assert result == pytest.approx(loss.mean(), abs=4 * loss.std() / np.sqrt(paths))
    correlation = np.corrcoef((y + 0.2) ** 2, log_value)[0, 1]
    assert xl.CR_SECURED_CORR(2, 0.05, 0.2, kappa, sigma, rho) == pytest.approx(correlation, abs=0.01)


def test_a_column_of_different_loans_equals_them_one_by_one():
    rng = np.random.default_rng(2)
    maturity, kappa = rng.uniform(0, 50, 3000), 10 ** rng.uniform(-3, 2, 3000)
    together = xl.CR_SECURED_EL(100, 100, 0.7, maturity, 0.01, 0.01, 0.1, 0.03, 0.17, kappa, 0.1, -0.5)
    for row in (0, 1500, 2999):
        alone = xl.CR_SECURED_EL(
            100, 100, 0.7, maturity[row], 0.01, 0.01, 0.1, 0.03, 0.17, kappa[row], 0.1, -0.5
        )
        assert together[row] == pytest.approx(alone, rel=1e-13)


def test_limits():
    assert xl.CR_QG_SURVIVAL([0, 2], 0.1, 0.2, 0, 0) == pytest.approx([1, np.exp(-0.18)])
    assert xl.CR_SECURED_SD(100, 100, 0.7, 0, 0.01, 0.01, 0.1, 0, 0.2, 1, 0.1, 0) == 0
    assert xl.CR_SECURED_CORR(0, 0, 0.2, 1, 0.1, -0.5) == pytest.approx(-0.5)
