"""Tranches against the paper's closed forms, simulation and creditriskengine."""

import itertools

import numpy as np
import pytest
from creditriskengine.rwa import securitisation
from creditriskengine.rwa.irb import formulas
from scipy import stats

import xlcredit as xl
from tests.support import exact_books
from xlcredit.models.normal import bivariate_cdf

EDGES = np.array([0, 1e-9, 0.01, 0.03, 0.030001, 0.1, 0.39, 1])


@pytest.mark.parametrize("names", [None, 1, 7, 1000, 10**6])
@pytest.mark.parametrize("rho", [0, 0.2, 0.9])
def test_the_tranches_add_up_to_the_pool(names, rho):
    def total(function, *pool, **more):
        return np.diff(EDGES) @ function(EDGES[:-1], EDGES[1:], *pool, names=names, **more)

    assert total(xl.CR_TRANCHE_EL, 0.02, 0.4, rho) == pytest.approx(0.008, rel=1e-9)
    stressed = xl.CR_VASICEK_VAR(1, 0.02, 0.4, rho * 0.9)  # (5-27)
    assert total(xl.CR_TRANCHE_KPD, 0.02, 0.4, rho, 0.9) == pytest.approx(stressed, rel=1e-9)
    for function in (xl.CR_TRANCHE_KGJ, xl.CR_TRANCHE_KGJ_EXACT):
        assert total(function, stressed, 0.4) == pytest.approx(stressed, rel=1e-9)


@pytest.mark.parametrize(("attach", "detach"), [(0, 0.01), (0.03, 0.06), (0.1, 0.39)])
def test_the_infinite_pool_follows_5_9(attach, detach):
    ends = 0.4 * bivariate_cdf(
        stats.norm.ppf(np.array([attach, detach]) / 0.4), stats.norm.ppf(0.01), np.sqrt(0.8)
    )
    assert xl.CR_TRANCHE_EL(attach, detach, 0.01, 0.4, 0.2) == pytest.approx(
        np.diff(ends)[0] / (detach - attach), rel=1e-9
    )


@pytest.mark.parametrize("level", [0.001, 0.05, 0.2])
def test_a_thin_tranche_is_the_marginal_figure(level):
    thin = (level, np.array([level, level * (1 + 1e-13), level + 1e-10]))
    assert xl.CR_TRANCHE_EL(*thin, 0.01, 0.4, 0.2) == pytest.approx(
        1 - xl.CR_VASICEK_CDF(level, 0.01, 0.2, 0.4), rel=1e-6
    )
    exceeded = exact_books.enumerated(1, 0.01, 0.4, 0.2, 0.25, count=50).above(level)
    assert xl.CR_TRANCHE_EL(*thin, 0.01, 0.4, 0.2, 50, 0.25) == pytest.approx(exceeded, rel=1e-6)
    for function in (xl.CR_TRANCHE_KGJ, xl.CR_TRANCHE_KGJ_EXACT):
        wider = [function(level - h, level + h, 0.06, 0.4, 50, 0.25) for h in (2e-4, 1e-4)]
        assert function(*thin, 0.06, 0.4, 50, 0.25) == pytest.approx((4 * wider[1] - wider[0]) / 3, rel=1e-6)


@pytest.mark.parametrize(("names", "lgd_sd", "tau"), [(1, 0.25, 1000), (16, 0, 100), (100, 0.25, 1000)])
def test_gordy_jones_without_the_fit_against_simulation(names, lgd_sd, tau):
    rng, paths = np.random.default_rng(1), 1_000_000
    defaults = rng.binomial(names, 0.06 / 0.4, paths)
    loss = np.maximum(defaults * 0.4 + np.sqrt(defaults) * lgd_sd * rng.standard_normal(paths), 0) / names
    low, high = (np.minimum(rng.beta(tau * level, tau * (1 - level), paths), loss) for level in (0.05, 0.09))
    share = (high - low) / 0.04
    result = xl.CR_TRANCHE_KGJ_EXACT(0.05, 0.09, 0.06, 0.4, names, lgd_sd, tau)
    assert result == pytest.approx(share.mean(), abs=4 * share.std() / np.sqrt(paths))


PEER_CLASSES = {
    "corporate": "corporate",
    "mortgage": "residential_mortgage",
    "revolving": "qrre",
    "retail": "other_retail",
}


@pytest.mark.parametrize("asset_class", PEER_CLASSES)
def test_risk_weights_against_creditriskengine(asset_class):
    for pd, maturity, sales in itertools.product([0.001, 0.01, 0.2], [1, 2.5, 5], [None, 3, 20, 80]):
        peer = formulas.irb_risk_weight(
            pd, 0.45, PEER_CLASSES[asset_class], maturity, turnover_eur_millions=sales
        )
        assert 100 * xl.CR_IRB_RW(pd, 0.45, maturity, asset_class, sales) == pytest.approx(peer, rel=1e-10)


@pytest.mark.parametrize(("senior", "retail"), list(itertools.product([False, True], repeat=2)))
def test_sec_irba_against_creditriskengine(senior, retail):
    for ends, names, maturity in itertools.product(
        [(0, 0.05), (0.05, 0.2), (0.1, 1)], [5, 24.9, 25, 900], [1, 4]
    ):
        tranche = securitisation.SecuritisationTranche(
            "x", *ends, 1.0, is_senior=senior, maturity_years=maturity
        )
        pool = securitisation.SecuritisationPool(0.08, 0.08, 1.0, names, lgd_pool=0.6, is_retail=retail)
        ours = xl.CR_SEC_IRBA(*ends, 0.08, 0.6, names, maturity, senior, retail)
        assert ours == pytest.approx(securitisation.sec_irba_risk_weight(tranche, pool), rel=1e-10)


def test_sec_irba_limits():
    assert xl.CR_SEC_IRBA([0, 0.05, 0.1], [0.1, 0.05, 0.1], 0.1, 0.45, 100, 3).tolist() == [12.5] * 3
    assert xl.CR_SEC_IRBA(0, 0.1, 0, 0.45, None, 3) == 0.15
    assert xl.CR_SEC_IRBA(0.1, 0.2, 0.08, 0.45, 30, [0.2, 9]) == pytest.approx(
        xl.CR_SEC_IRBA(0.1, 0.2, 0.08, 0.45, 30, [1, 5])
    )
    assert xl.CR_IRB_RW([0, 1], 0.45).tolist() == [0, 0]


def test_basel_floors_defaults_and_classes():
    floored = xl.CR_IRB_RW(1e-4, 0.45, asset_class=["bank", "revolving", "sovereign"], sales=5, pd_floor=True)
    plain = [
        xl.CR_IRB_RW(5e-4, 0.45),
        xl.CR_IRB_RW(1e-3, 0.45, asset_class="revolving"),
        xl.CR_IRB_RW(1e-4, 0.45),
    ]
    assert floored.tolist() == plain
    weights = xl.CR_IRB_RW([1, 1, 1, 0.01], 0.45, best_el=[0.35, 0.6, None, 0.1])
    assert weights == pytest.approx([1.25, 0, 0, xl.CR_IRB_RW(0.01, 0.45)])
