"""A loan has one correlation, in every figure."""

import math

import pytest

from tests.support.loans import corporate_rho, near, position, stressed, table

SLUMP = {"scenarios": [["Slump", 1.0, -2.0]]}
MATRIX = {"migration": [[None, "A", "B", "D"], ["A", 0.9, 0.08, 0.02], ["B", 0.1, 0.8, 0.1]]}
CURVES = {"pd_curves": [[None, 2.0], ["A", 1 - 0.98**2], ["B", 1 - 0.9**2]]}
OTHER_RETAIL = 0.16 - 0.13 * (1 - math.exp(-0.7)) / (1 - math.exp(-35))


def test_retail_classes_have_their_own_and_all_others_a_corporates():
    classes = ["corporate", "financial", "bank", "mortgage", "revolving", "transactor", "retail", None]
    corporate = corporate_rho(0.02)
    expected = [*[corporate] * 3, 0.15, 0.04, 0.04, OTHER_RETAIL]
    assert position(ead=[1] * 8, pd=0.02, class_=classes).risk.rho == near([*expected, corporate])
    assert position({"asset_class": "mortgage"}, ead=[1]).risk.rho == near([0.15])


def test_a_borrower_takes_that_of_its_largest_class_at_its_common_pd():
    for ead, rho in (([2, 1], 0.15), ([1, 2], 0.04)):
        assert position(ead=ead, borrower="Ash", class_=["mortgage", "revolving"]).risk.rho == near([rho] * 2)
    assert position(ead=[3, 1], pd=[0.01, 0.05], borrower="Ash").risk.rho == near([corporate_rho(0.02)] * 2)


@pytest.mark.parametrize("source", [{}, MATRIX, CURVES])
@pytest.mark.parametrize("typed", [None, 0.3])
def test_scenarios_and_the_path_take_the_same(source, typed):
    loans = {"pd": [0.02, 0.1, 0.1, 0.02], "rating": list("ABBA"), "stage": 1, "maturity": 3}
    classes = ["revolving", "mortgage", "corporate", "corporate"]
    settings = {"correlation": typed, "economy_1": -2.0}
    book = position(settings, SLUMP | source, ead=[100] * 4, class_=classes, **loans)
    rhos = [typed] * 4 if typed else [0.04, 0.15, corporate_rho(0.1), corporate_rho(0.02)]
    losses = [50 * stressed(pd, rho, -2) for pd, rho in zip(loans["pd"], rhos, strict=True)]
    assert book.risk.rho == near(rhos) and book.provision == near(losses)
    assert table(book, "path")["loss"][0] == near(sum(losses))
