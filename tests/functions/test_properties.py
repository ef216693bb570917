"""Seeded random inputs from the declarations, so that a new function is covered without a new test."""

import random
import warnings

import numpy as np
import pytest

import xlcredit as xl
from tests.support.inputs import assert_values_or_reasons, random_arguments
from xlcredit.calls.calling import call_from_sheet
from xlcredit.functions import FUNCTIONS

SHARES = """CONDITIONAL_PD VASICEK_CDF LOSS_CDF TRANCHE_EL TRANCHE_KPD TRANCHE_KGJ TRANCHE_KGJ_EXACT
    CIR_SURVIVAL CURVE_SURVIVAL JOINT_SURVIVAL DEFAULT_COUNT CDO_EL POOL_TAIL_DEPENDENCE TAIL_DEPENDENCE
    KIJIMA_SURVIVAL QG_SURVIVAL TOPUP_STATES FIRST_PASSAGE_PD FILTER_PD"""
FALLING, RISING = "CIR_SURVIVAL CURVE_SURVIVAL JOINT_SURVIVAL QG_SURVIVAL", "FIRST_PASSAGE_PD FILTER_PD"
AMOUNTS = "VASICEK_VAR VASICEK_ES GRANULARITY PORTFOLIO_EL PORTFOLIO_VAR PORTFOLIO_ES"


def calculate(function, values):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return call_from_sheet(function, values, lambda item: item)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_input_in_range_gives_finite_numbers_or_a_reason(name):
    function = FUNCTIONS[name]
    for seed in range(100 if function.instant else 20):
        values = random_arguments(function, random.Random(seed))
        grid = calculate(function, values)
        assert_values_or_reasons(grid)
        if name.removeprefix("CR_") in SHARES.split():
            assert all(0 <= cell <= 1 for cell in grid.flat if isinstance(cell, float)), values


@pytest.mark.parametrize("name", f"{FALLING} {RISING}".split())
def test_survival_falls_with_time(name):
    function, checked = FUNCTIONS[f"CR_{name}"], 0
    for seed in range(15):
        values = random_arguments(function, random.Random(seed))
        grid = calculate(function, [[[0.0], [0.01], [0.5], [3.0], [30.0]], *values[1:]])
        if grid.dtype != object:
            steps = np.diff(grid, axis=0) * (1 if name in RISING else -1)
            assert steps.min() >= -1e-12, values
            checked += 1
    assert checked >= 3


def random_book(seed):
    rng = np.random.default_rng(seed)
    rows = (3, 9, 60, 400)[seed % 4]
    columns = rng.lognormal(0, 1.2, rows), 10 ** rng.uniform(-3, -0.5, rows), rng.uniform(0.1, 0.9, rows)
    return np.array([*columns, rng.uniform(0, 0.5, rows)]), {"lgd_sd": 0.2 * (seed % 3 == 0)}


@pytest.mark.parametrize("seed", range(8))
def test_laws_of_a_book(seed):
    book, options = random_book(seed)
    shuffled = np.random.default_rng(seed).permutation(book, axis=1)
    results = {}
    for name in AMOUNTS.split():
        function = getattr(xl, f"CR_{name}")
        results[name] = function(*book, **options)
        assert function(*shuffled, **options) == pytest.approx(results[name], rel=1e-7)
        assert function(book[0] * 1e7, *book[1:], **options) == pytest.approx(results[name] * 1e7, rel=1e-7)
    assert results["PORTFOLIO_ES"] >= results["PORTFOLIO_VAR"]
    assert (
        results["PORTFOLIO_ES"] >= results["VASICEK_ES"] >= results["VASICEK_VAR"] >= results["PORTFOLIO_EL"]
    )
