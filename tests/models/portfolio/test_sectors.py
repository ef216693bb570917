"""Sectors: the series against the plain double sum, and the simulation against exact answers."""

import numpy as np
import pytest
from scipy.stats import norm

import xlcredit as xl
from tests.support.sheet import evaluate, reason
from xlcredit.models.normal import bivariate_cdf


def double_sum(ead, pd, lgd, rho, sector, corr, confidence, lgd_sd):
    """(4-16) to (4-31) as printed, with the derivatives taken numerically."""
    z, loss, between = -norm.ppf(confidence), ead * lgd, corr[np.ix_(sector, sector)]
    weights = loss * norm.cdf((norm.ppf(pd) - np.sqrt(rho) * z) / np.sqrt(1 - rho))
    loading = np.sqrt(rho) * (between @ weights) / np.sqrt(weights @ between @ weights)
    own = np.sqrt(1 - loading**2)
    left = (np.sqrt(np.outer(rho, rho)) * between - np.outer(loading, loading)) / np.outer(own, own)

    def moments(y):
        d = (norm.ppf(pd) - loading * y) / own
        p, joint = norm.cdf(d), bivariate_cdf(d[:, None], d, left)
        names = np.sum(loss**2 * (p - np.diag(joint)) + (ead * lgd_sd) ** 2 * p)
        return np.array([loss @ p, loss @ (joint - np.outer(p, p)) @ loss, names])

    h = 5e-3
    at = [moments(z + k * h) for k in (-2, -1, 0, 1, 2)]
    first, second = np.dot([1, -8, 0, 8, -1], at) / (12 * h), np.dot([-1, 16, -30, 16, -1], at) / (12 * h * h)
    return [at[2][0], *(-(first[1:] - at[2][1:] * (second[0] / first[0] + z)) / (2 * first[0]))]


@pytest.mark.parametrize(("seed", "highest_rho"), [(0, 0.3), (1, 0.6), (2, 0.9), (3, 0.99)])
def test_the_series_equals_the_double_sum(seed, highest_rho):
    rng = np.random.default_rng(seed)
    factors = rng.normal(0.3, 1, (5, 7))
    corr = factors @ factors.T / np.outer(*[np.linalg.norm(factors, axis=1)] * 2)
    ead, pd, rho = rng.lognormal(0, 1, 60), 10 ** rng.uniform(-4, -0.5, 60), rng.uniform(0, highest_rho, 60)
    sector = rng.integers(0, 5, 60)
    parts = xl.CR_MULTIFACTOR_PARTS(ead, pd, 0.4, rho, sector + 1, corr, 0.999, 0.2)
    assert parts == pytest.approx(double_sum(ead, pd, 0.4, rho, sector, corr, 0.999, 0.2), rel=1e-6)


def test_one_sector_is_the_one_factor_model():
    book = ([50, 30, 20], [0.005, 0.02, 0.05], 0.45, 0.2)
    expected = [xl.CR_VASICEK_VAR(*book), 0, xl.CR_GRANULARITY(*book)]
    assert xl.CR_MULTIFACTOR_PARTS(*book, [1, 2, 3], 1) == pytest.approx(expected, abs=1e-10)


BOOK = "=CR_MULTIFACTOR_VAR({40;35;25},0.01,0.45,0.2,"


@pytest.mark.parametrize(
    "sectors",
    [
        '{1;2;3},{1,0.6,0.2;"",1,0.4;"","",1}',
        '{1;2;3},{"","","";0.6,"","";0.2,0.4,""}',
        '{"oil";" Banks";"Retail"},{"","Retail","Oil","Banks";"Banks",0.4,0.6,1;"Oil",0.2,1,"";"Retail",'
        '1,"",""}',
        '{10;20;30},{"",10,20,30;10,1,0.6,0.2;20,0.6,1,0.4;30,0.2,0.4,1}',
    ],
)
def test_the_matrix_as_people_write_it(sectors):
    assert evaluate(f"{BOOK}{sectors})") == pytest.approx(
        evaluate(BOOK + "{1;2;3},{1,0.6,0.2;0.6,1,0.4;0.2,0.4,1})")
    )


@pytest.mark.parametrize(
    ("sectors", "code", "words"),
    [
        ("{1;2;3},{1,0.9,-0.9;0.9,1,0.9;-0.9,0.9,1}", "#NUM!", "positive semi-definite"),
        ("{1;2;3},-0.6", "#NUM!", "lowest possible is -0.5"),
        ("{1;2;2},{1,0.5;0.4,1}", "#NUM!", "row 1, column 2"),
        ("{1;2;3},{1,0.5;0.5,1}", "#NUM!", "sector, row 3"),
        ('{"oil";"banks";"bank"},{"","Oil","Banks";"Oil",1,0;"Banks",0,1}', "#VALUE!", 'nearest is "banks"'),
        ('{1;2;2},0.5,,,,"a"', "#NUM!", "One borrower has one sector"),
    ],
)
def test_bad_sectors(sectors, code, words):
    assert words in reason(f"{BOOK}{sectors})", code)


@pytest.mark.parametrize("corr", [-0.9, 0.0, 0.5])
def test_two_factor_var_against_simulation(corr):
    book = ([0.6, 0.4], [0.01, 0.03], 0.4, [0.4, 0.2])
    var, error, _ = xl.CR_SIMULATED_VAR(*book, [1, 2], corr, count=1e12)
    assert xl.CR_TWO_FACTOR_VAR(*book, corr) == pytest.approx(var, abs=4 * error)
    assert xl.CR_TWO_FACTOR_VAR(*book, 1) == pytest.approx(xl.CR_VASICEK_VAR(*book), rel=1e-9)


@pytest.mark.parametrize(
    ("book", "sectors"),
    [
        ({"ead": 1, "pd": 0.01, "count": 200, "lgd_sd": 0.25}, (1, 1)),
        ({"ead": [100, 99], "pd": 0.01, "count": [1, 99], "lgd_sd": 0.25}, (1, 1)),
        ({"ead": [1, 1], "pd": 0.01, "count": 1e12}, ([1, 2], 0.0)),
    ],
)
def test_the_reported_error_is_honest_over_many_seeds(book, sectors):
    book = book | {"lgd": 0.4, "rho": 0.3}
    exact = xl.CR_PORTFOLIO_VAR(**book) if sectors[1] else xl.CR_TWO_FACTOR_VAR([1, 1], 0.01, 0.4, 0.3, 0.0)
    runs = xl.CR_SIMULATED_VAR(
        **book, sector=sectors[0], sector_corr=sectors[1], paths=10_000, seed=np.arange(60)
    )
    scores = (runs[:, 0] - exact) / runs[:, 1]
    assert abs(scores.mean()) < 0.5 and 0.7 < scores.std() < 1.4
