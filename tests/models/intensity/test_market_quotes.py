"""Rate curves, tranche upfronts and base correlation."""

import numpy as np
import pytest

import xlcredit as xl
from tests.support.sheet import evaluate, plain_call, reason
from xlcredit.functions import FUNCTIONS

POOL = {"model": "copula", "names": 50, "hazard": np.geomspace(0.003, 0.05, 50)}
WITH_CURVES = [f for f in FUNCTIONS.values() if f.arguments and f.arguments[-1].name == "rate_times"]


@pytest.mark.parametrize("function", WITH_CURVES, ids=lambda f: f.name)
def test_a_level_curve_is_the_flat_rate_and_order_does_not_matter(function):
    given = dict(zip((a.name for a in function.arguments), plain_call(function.example)[1], strict=False))

    def at(**rates):
        return np.ravel(getattr(xl, function.name)(**given | rates))

    assert at(rate=[0.03, 0.03], rate_times=["18M", 0.7]) == pytest.approx(at(rate=0.03), rel=1e-6)
    sloped = at(rate=[0.01, 0.04], rate_times=[1, 2])
    assert at(rate=[0.04, 0.5, 0.01], rate_times=[2, 0, 1]).tolist() == sloped.tolist()
    assert sloped.tolist() != at(rate=0.04).tolist()


def test_log_discount_is_linear_and_the_last_forward_carries_on():
    for t, exponent in [(0.5, 0.01), (2, 0.07), (5, 0.22)]:
        assert xl.CR_CVA(t, 1, 0, 0, [0.02, 0.04], [1, 3]) == pytest.approx(np.exp(-exponent), rel=1e-14)


def test_protection_on_a_curve_is_the_sum_of_discounted_losses():
    pool = POOL | {"rho": 0.3}
    t = np.linspace(0, 5, 1001)
    middle = (t[1:] + t[:-1]) / 2
    discount = np.exp(-np.interp(middle, [0, 1, 2, 6], [0, 0.08, 0.04, 0.3]))
    expected = np.diff(xl.CR_CDO_EL(0.03, 0.07, t, 0.4, pool)) @ discount
    assert xl.CR_CDO_PROTECTION(0.03, 0.07, 5, 0.4, [0.08, 0.02, 0.05], pool, [1, 2, 6]) == pytest.approx(
        expected, abs=1e-7
    )


@pytest.mark.parametrize(
    ("curve", "code", "words"),
    [
        ("{0.01;0.02},{1;1}", "#NUM!", "rate_times, row 2: 1 is also in row 1"),
        ("{0.01;0.02},{1;2;3}", "#VALUE!", "has 3 cells but rate has 2"),
        ('{0.01;""},{1;2}', "#VALUE!", "rate, row 2: the cell is empty"),
        ('{0.01;0.02},{1;""}', "#VALUE!", "rate_times, row 2: the cell is empty"),
        ("{0.01;0.5},{10;10.01}", "#NUM!", "forward rate"),
    ],
)
def test_a_bad_curve_names_its_row(curve, code, words):
    assert words in reason(f"=CR_CVA(1,1,0.9,0.4,{curve})", code)


def test_without_rate_times_a_column_of_rates_spills():
    assert evaluate("=CR_CVA(1,1,0,0,{0;0.1})") == [[1], [pytest.approx(np.exp(-0.1))]]


def test_the_par_spread_needs_no_upfront_and_coupons_pair_up():
    pool = POOL | {"rho": 0.3}
    spreads = xl.CR_CDO_SPREAD([0, 0.03], [0.03, 0.07], 5, 0.4, 0.02, pool)
    upfronts = xl.CR_CDO_UPFRONT([[0], [0.03]], [[0.03, 0.07]], 5, [spreads.tolist()], 0.4, 0.02, pool)
    assert upfronts.ravel() == pytest.approx([0, 0], abs=1e-14)


@pytest.mark.parametrize("rhos", [[0.2, 0.35, 0.6], [0.0, 0.0, 0.0], [0.9, 0.97, 0.999]])
def test_base_correlations_come_back_with_a_coupon_per_tranche(rhos):
    points, coupons = [0, 0.03, 0.07, 0.15], [0.05, 0.01, 0.0025]

    def base(i, coupon):
        return points[i] * xl.CR_CDO_UPFRONT(0, points[i], 5, coupon, 0.4, 0.03, POOL | {"rho": rhos[i - 1]})

    quotes = [(base(i + 1, c) - base(i, c)) / (points[i + 1] - points[i]) for i, c in enumerate(coupons)]
    assert xl.CR_BASE_CORRELATION(points[1:], quotes, 5, coupons, 0.4, 0.03, POOL) == pytest.approx(
        rhos, abs=1e-7
    )


@pytest.mark.parametrize(
    ("detach", "upfront", "words"),
    [
        ([0.03, 0.07], [0.4, 0.95], "upfront, row 2: no correlation reprices 0.95"),
        ([0.03, 1], [0.4, 0.0], "row 2: correlation does not move"),
        ([0.07, 0.03], [0.4, 0.1], "detach, row 2"),
    ],
)
def test_a_tranche_without_a_base_correlation_is_named(detach, upfront, words):
    with pytest.raises(xl.InputError, match=words):
        xl.CR_BASE_CORRELATION(detach, upfront, 5, 0.01, 0.4, 0.03, POOL)
