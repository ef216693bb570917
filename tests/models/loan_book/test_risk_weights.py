"""Basel's risk weights, by CRE31 and CRE32."""

import math
from statistics import NormalDist

from tests.support.loans import NAN, corporate_rho, near, position, stressed


def weight(pd=0.01, years=2.5, relief=0.0, rho=None, lgd=0.5):
    slope = (0.11852 - 0.05478 * math.log(pd)) ** 2
    capital = lgd * (stressed(pd, rho or corporate_rho(pd) - relief, NormalDist().inv_cdf(0.001)) - pd)
    return 12.5 * capital * (1 if rho else (1 + (years - 2.5) * slope) / (1 - 1.5 * slope))


def test_the_published_weight():
    assert position(ead=[100], lgd=0.45).rwa == near([92.32], rel=1e-4)


def test_pds_have_floors():
    assert position(ead=[1] * 3, pd=[0, 0.0004, 0.0006]).rwa == near([weight(0.0005)] * 2 + [weight(0.0006)])
    assert position(ead=[1], pd=0.0006, class_="revolving").rwa == near([weight(0.001, rho=0.04)])
    assert position(ead=[1, 1], pd=[0, 0.0001], class_="sovereign").rwa == near(
        [weight(1e-5), weight(0.0001)]
    )


def test_maturity_counts_from_one_year_to_five():
    book = position({"maturity": 4}, ead=[1] * 5, maturity=[0.5, 1.5, 4.5, 9, NAN])
    assert book.rwa == near([weight(years=years) for years in (1, 1.5, 4.5, 5, 4)])


def test_each_class_has_its_own_and_a_guaranteed_part_none():
    book = position(ead=[100, 100], class_=["mortgage", "corporate"], guaranteed=[0, 30])
    assert book.rwa == near([100 * weight(rho=0.15), 70 * weight()])


def reliefs(turnover, **columns):
    return position(ead=[1] * len(turnover), turnover=turnover, **columns).rwa


def weights(*reliefs):
    return near([weight(relief=relief) for relief in reliefs])


def test_a_small_firm_gets_relief_but_not_for_sales_of_0():
    assert reliefs([0, NAN, 0.5, 5, 27.5, 50, 2e6]) == weights(0, 0, 0.04, 0.04, 0.02, 0, 0)


def test_the_sales_of_the_group_count():
    assert reliefs([900, 2, 2], group=["G", "G", None]) == weights(0, 0, 0.04)
    assert reliefs([20, 7.5, NAN], group="G") == weights(0.02, 0.02, 0)
    assert reliefs([27.5, 27.5], group="G") == weights(0.02, 0.02)
    assert reliefs([27.5, NAN, 20], borrower="Ash") == weights(0.02, 0.02, 0.02)


def test_a_best_estimate_is_a_defaulted_loans_loss_in_every_figure():
    loans = {"pd": [1, 1, 1, 0.01], "stage": [3, 3, 3, 1], "maturity": 2.5, "guaranteed": [0, 0, 0, 0]}
    book = position(ead=[1000, 400, 10, 100], best_el=[0.8, 0.2, NAN, 0.9], **loans)
    assert book.risk.expected_loss == near([800, 80, 5, 0.5]) and book.provision == near([800, 80, 5, 0.5])
    assert book.rwa == near([0, 12.5 * 400 * 0.3, 0, 100 * weight()])
    assert (book.risk.var, book.risk.capital) == near((935, 49.5))
