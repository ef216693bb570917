"""The infinitely fine book and its adjustment, against mpmath and numerical derivatives."""

from functools import cache

import mpmath as mp
import numpy as np
import pytest

import xlcredit as xl
from xlcredit.models.normal import bivariate_cdf


@pytest.fixture(autouse=True)
def precise():
    with mp.workdps(30):
        yield


@cache
def quantile(p):
    return mp.sqrt(2) * mp.erfinv(2 * mp.mpf(p) - 1)


def stressed(pd, rho, x):
    return mp.ncdf((quantile(pd) - mp.sqrt(rho) * x) / mp.sqrt(1 - mp.mpf(rho)))


@pytest.mark.parametrize("r", [-0.999, -0.5, 1e-9, 0.3, 0.89, 0.91, 0.9999])
@pytest.mark.parametrize(("h", "k"), [(-6, -5), (-3, 2), (0, 0), (0, -1), (1.5, 1.5), (4, -4)])
def test_bivariate_normal(h, k, r):
    points = sorted({-40, h, *(x for x in (k / r - 0.5, k / r, k / r + 0.5, h - 1, h - 4) if -40 < x < h)})
    own = mp.sqrt(2 * (1 - mp.mpf(r) ** 2))
    exact = mp.quad(lambda x: mp.exp(-x * x / 2) * mp.erfc((r * x - k) / own), points) / mp.sqrt(8 * mp.pi)
    assert bivariate_cdf(h, k, r) == pytest.approx(float(exact), rel=1e-10, abs=1e-16 if r < 0 else 0)


@pytest.mark.parametrize(
    ("pd", "rho", "confidence", "lgd_corr"),
    [(1e-6, 0.9, 0.9999, 0.0), (0.999, 0.01, 0.9, 0.3), (0.02, 0.5, 0.999999, 1.0), (1e-4, 0.05, 0.9, 0.2)],
)
def test_one_pool_against_the_definitions(pd, rho, confidence, lgd_corr):
    x = -quantile(confidence)

    def lgd(y):
        return mp.mpf(0.4) - 0.25 * mp.sqrt(lgd_corr) * y

    def mean(y):
        return lgd(y) * stressed(pd, rho, y)

    def variance(y):
        p = stressed(pd, rho, y)
        return p * (lgd(y) ** 2 * (1 - p) + 0.0625 * (1 - lgd_corr)) / 50

    book = (1, pd, 0.4, rho, confidence, 0.25, lgd_corr, 50)
    shortfall = mp.quad(lambda y: mean(y) * mp.npdf(y), [x - 12, x - 3, x - 1, x]) / (1 - mp.mpf(confidence))
    adjustment = -mp.diff(lambda y: variance(y) * mp.npdf(y) / mp.diff(mean, y), x) / (
        2 * mp.npdf(x)
    )  # (3-9)
    expected = mp.quad(lambda y: mean(y) * mp.npdf(y), mp.linspace(-12, 12, 25))
    assert xl.CR_VASICEK_VAR(*book) == pytest.approx(float(mean(x)), rel=1e-11)
    assert xl.CR_VASICEK_ES(*book) == pytest.approx(float(shortfall), rel=1e-9)
    assert xl.CR_GRANULARITY(*book) == pytest.approx(float(adjustment), rel=1e-9)
    assert xl.CR_PORTFOLIO_EL(1, pd, 0.4, rho, 0.25, lgd_corr) == pytest.approx(float(expected), rel=1e-10)
    assert xl.CR_EXPECTED_LGD(pd, rho, 0.4, 0.25, lgd_corr) == pytest.approx(float(expected / pd), rel=1e-10)


@pytest.mark.parametrize("obligor", [None, ["a", "b", "a", "c"]])
def test_contributions_are_derivatives(obligor):
    ead = np.array([50.0, 30, 20, 70])
    rest = (
        [0.01, 0.05, 0.01, 0.002],
        [0.2, 0.4, 0.7, 0.5],
        0.2,
        0.999,
        [0.1, 0, 0.3, 0.2],
        [0.5, 0, 0.1, 0.2],
        2,
        obligor,
    )

    def total(exposures):
        return xl.CR_VASICEK_VAR(exposures, *rest) + xl.CR_GRANULARITY(exposures, *rest)

    slopes = [(total(ead * (1 + 1e-5 * unit)) - total(ead * (1 - 1e-5 * unit))) / 2e-5 for unit in np.eye(4)]
    assert xl.CR_CONTRIBUTIONS(ead, *rest) == pytest.approx(slopes, rel=1e-7)


def test_the_ends_of_ranges_give_their_limits():
    assert xl.CR_CONDITIONAL_PD([0, 1, 0.3], [0.2, 0.2, 0]) == pytest.approx([0, 1, 0.3])
    assert xl.CR_VASICEK_ES([5, 7], [0, 1], 0.5, 0.2) == pytest.approx(3.5)
    assert xl.CR_GRANULARITY([5, 7], [0, 1], 0.5) == xl.CR_GRANULARITY(0, 0.01, 0.5) == 0
    assert xl.CR_VASICEK_CDF([0.0039, 0.004], 0.01, 0, 0.4).tolist() == [0, 1]
    assert xl.CR_VASICEK_CDF([0, 0.4], 0.01, 0.2, 0.4).tolist() == [0, 1]
    assert xl.CR_DEFAULT_CORR([0, 0.1, 0.1], 0.1, [0.2, 0, 1]) == pytest.approx([0, 0, 1])
    with pytest.raises(xl.InputError, match="does not exist"):
        xl.CR_GRANULARITY(1, 0.01, 0.4, 0)


def test_effective_number():
    assert xl.CR_EFFECTIVE_NUMBER([60, 40, 100], obligor=["a", "a", "b"]) == pytest.approx(2)
    assert xl.CR_EFFECTIVE_NUMBER([100, 100], [1, 100]) == pytest.approx(1 / (0.25 + 0.0025))
