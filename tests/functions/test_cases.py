"""Formulas with the value that must come out."""

import numpy as np
import pytest

from tests.support.sheet import cases, constant, evaluate, reason
from xlcredit.functions import FUNCTIONS


@pytest.mark.parametrize("case", [pytest.param(case, id=name) for name, case in cases()])
def test_case(case):
    if case["expected"].startswith("#"):
        assert len(reason(case["formula"], case["expected"])) > 20
        return
    result, expected = evaluate(case["formula"]), constant(case["expected"])
    assert not isinstance(result, dict), result
    assert np.shape(result) == np.shape(expected)
    np.testing.assert_allclose(result, expected, rtol=0, atol=float(case["tolerance"]))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_example_calculates(name):
    assert "'error'" not in str(evaluate(FUNCTIONS[name].example))
