"""The calls on which every host must agree with the embedded engine."""

from functools import cache

import pytest

from tests.support.sheet import cases, evaluate, plain_call
from xlcredit.functions import FUNCTIONS

_by_the_engine = cache(evaluate)


def calls():
    """Every example and plain case, and for each function one call that must fail."""
    formulas = [f.example for f in FUNCTIONS.values()] + [case["formula"] for _, case in cases()]
    takes_numbers = [f for f in FUNCTIONS.values() if f.arguments and f.arguments[0].required]
    for function in takes_numbers:
        if call := plain_call(function.example):
            wrong = ['"?"'] * len(call[1])
            formulas.append(f"={function.name}({','.join(wrong)})")
    formulas += [
        '=CR_CONDITIONAL_PD({0.01;2;"日本"},{0.1,0.2})',
        "=CR_CONDITIONAL_PD({0.01,2},0.2)",
        "=CR_HELP()",
    ]
    return [(formula, *call) for formula in formulas if (call := plain_call(formula))]


def assert_same(result, formula, with_reasons=True):
    _compare(result, _by_the_engine(formula), with_reasons, formula)


def _compare(result, expected, with_reasons, formula):
    if isinstance(expected, list):
        assert isinstance(result, list) and len(result) == len(expected), formula
        for got, wanted in zip(result, expected, strict=True):
            _compare(got, wanted, with_reasons, formula)
    elif isinstance(expected, dict):
        assert result == (expected if with_reasons else expected["error"]), formula
    elif isinstance(expected, float):
        assert result == pytest.approx(expected, rel=1e-7, abs=1e-10), (
            formula
        )  # another build of BLAS and libm
    else:
        assert result == expected, formula
