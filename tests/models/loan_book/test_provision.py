"""The provision of a book, and how an auditor follows it."""

import numpy as np

from tests.support.loans import NAN, near, position, stressed, table


def test_the_stage_sets_the_horizon_and_a_loan_without_a_term_gets_a_year():
    book = position(ead=[100] * 6, stage=[1, 1, 2, 2, 2, 3], maturity=[3, 0.5, 3, 0, NAN, 3])
    assert book.provision == near([0.5, 50 * (1 - 0.99**0.5), 50 * (1 - 0.99**3), 0.5, 0.5, 50])


def test_it_needs_stages_and_maturities():
    for lacking in ({"stage": 1}, {"maturity": 2}):
        book = position(ead=[100], **lacking)
        assert book.provision == near([NAN]) and table(book, "scenarios")["provision"] == near([NAN] * 2)


def test_months_are_discounted_and_follow_the_balance():
    terms = {"stage": 2, "maturity": [9, 2.5 / 12], "eir": 0.1, "guaranteed": 20}
    book = position({"repayment": "linear"}, ead=[7, 100], pd=[0.5, 1 - 0.99**12], **terms)
    chances = np.array([0.01, 0.99 * 0.01, 0.99**2 * (1 - 0.99**0.5)])
    discount = 1.1 ** -(np.array([1, 2, 2.5]) / 12)
    losses = np.array([100, 60, 20]) * 0.4 * chances * discount
    assert book.provision[1] == near(losses.sum()) and table(book, "months", 3) == {
        "month": [1, 2, 3],
        "balance": near([100, 60, 20]),
        "chance_of_default": near(chances),
        "lgd": near([0.4] * 3),
        "discount_factor": near(discount),
        "loss": near(losses),
        "so_far": near(losses.cumsum()),
    }


def test_a_loans_own_way_to_repay_wins_and_a_default_has_one_month():
    book = position(
        {"repayment": "linear"}, ead=[100, 100, 9], pd=[0.01, 1, 0], stage=1, maturity=1, repayment="bullet"
    )
    assert book.provision == near([0.5, 50, 0]) and table(book, "months", 3)["loss"] == [50]
    assert table(book, "months", 4)["balance"] == near([NAN] * 12)


def test_scenarios_alone_weighted_and_for_life():
    blocks = {"scenarios": [["Good", 0.75, 1.0], ["Bad", 0.25, -2.0]]}
    book = position({"correlation": 0.2}, blocks, ead=[100, 100], pd=[0.01, 1], stage=1, maturity=2)
    good, bad = stressed(0.01, 0.2, 1), stressed(0.01, 0.2, -2)
    mean = 0.75 * good + 0.25 * bad
    provisions = 50 + 50 * np.array([good, bad, mean, 1 - 0.99 * (1 - mean)])
    assert table(book, "scenarios") == {
        "scenario": ["Good", "Bad", "Weighted", "If all of stage 1 were in stage 2"],
        "weight": near([0.75, 0.25, 1, NAN]),
        "provision": near(provisions),
        "cover": near(provisions / 200),
    }
    assert table(position(ead=[1], stage=1, maturity=1), "scenarios")["scenario"][0] == "Plain years"


def test_the_largest_provisions_come_first():
    book = position(ead=[100, 0, 30], borrower=list("ABC"), stage=[1, 1, 3], maturity=4)
    assert table(book, "provisions") == {
        "borrower": ["C", "A"],
        "row": [4, 2],
        "stage": [3, 1],
        "exposure": [30, 100],
        "pd": [1, 0.01],
        "horizon": [0, 1],
        "provision": near([15, 0.5]),
    }
