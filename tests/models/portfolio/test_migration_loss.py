import numpy as np
import pytest

import xlcredit as xl
from tests.support.migration import (
    BBB_BOND,
    GRADES,
    MATRIX,
    every_outcome,
    figures_of,
    random_book,
    simulated,
)

SMALL = [["From", "A", "B", "D"], ["A", 0.9, 0.08, 0.02], ["B", 0.1, 0.7, 0.2]]


def ratings(grade):
    return [GRADES[place] for place in grade]


def test_the_published_example_of_gupton_finger_and_bhatia():
    mean, deviation, var, _ = xl.CR_MIGRATION_VAR([BBB_BOND], "BBB", MATRIX, 0.3, 0.99)
    assert [107.55 - mean, deviation, 107.55 - var] == pytest.approx([107.09, 2.99, 98.10], abs=0.005)


@pytest.mark.parametrize(
    ("confidence", "var", "es"),
    [(0.09, -5, (12 - 5 * 0.01) / 0.91), (0.79, 0, 12 / 0.21), (0.81, 60, 60)],
)
def test_one_bond_by_hand_on_both_sides_of_each_step(confidence, var, es):
    # It gains 5 with a chance of 10%, and loses 60 with one of 20%.
    figures = xl.CR_MIGRATION_VAR([[105, 100, 40]], "B", SMALL, 0.2, confidence)
    assert figures == pytest.approx([11.5, np.sqrt(2.5 + 720 - 11.5**2), var, es])


@pytest.mark.parametrize("seed", range(8))
def test_a_few_issuers_against_every_outcome(seed):
    rng = np.random.default_rng(seed)
    values, grade = random_book(2 + seed % 4, seed)
    rho, confidence = rng.uniform(0, 0.8, len(grade)), rng.choice([0.6, 0.95, 0.99, 0.9997])
    losses, chances = every_outcome(values, grade, rho)
    expected = figures_of(losses, chances, confidence)
    figures = xl.CR_MIGRATION_VAR(values, ratings(grade), MATRIX, rho, confidence)
    best = losses[chances > 0].min()
    assert figures[:2] == pytest.approx(expected[:2], rel=1e-9)
    assert figures[2:] - best == pytest.approx(expected[2:] - best, rel=5e-4)


def test_many_issuers_against_simulation():
    values, grade = random_book(60, 1)
    runs = np.array([figures_of(*simulated(values, grade, 0.25, 20_000, seed), 0.98) for seed in range(16)])
    figures = xl.CR_MIGRATION_VAR(values, ratings(grade), MATRIX, 0.25, 0.98)
    assert (np.abs(figures - runs.mean(axis=0)) < 4 * runs.std(axis=0) / np.sqrt(len(runs))).all()


def test_with_two_grades_it_is_a_loan_book():
    ead = np.random.default_rng(0).lognormal(0, 1, 80)
    figures = xl.CR_MIGRATION_VAR(np.outer(ead, [1, 0.55]), "A", [["", "A", "D"], ["A", 98, 2]])
    assert figures[0] == pytest.approx(xl.CR_PORTFOLIO_EL(ead, 0.02, 0.45))
    loans = [xl.CR_PORTFOLIO_VAR(ead, 0.02, 0.45), xl.CR_PORTFOLIO_ES(ead, 0.02, 0.45)]
    assert figures[2:] == pytest.approx(loans, rel=1e-3)


def test_an_obligors_rows_add_up_so_that_a_hedge_counts():
    bond, hedge, other = [105, 100, 40], [-1, 0, 30], [50, 48, 20]
    net = xl.CR_MIGRATION_VAR([[104, 100, 70], other], ["B", "A"], SMALL, 0.3, 0.9)
    rows = xl.CR_MIGRATION_VAR([bond, other, hedge], ["B", "A", "b"], SMALL, 0.3, 0.9, ["x", None, "X "])
    assert rows == pytest.approx(net)
    with pytest.raises(xl.InputError, match=r"row 3: it is worth -1 at \"A\" but 0 at \"B\""):
        xl.CR_MIGRATION_VAR([bond, other, hedge], ["B", "A", "B"], SMALL)
    with pytest.raises(xl.InputError, match=r"row 1: its obligor's rows together are worth 100 .* but 101"):
        xl.CR_MIGRATION_VAR([bond, [0, 0, 61]], "B", SMALL, obligor="x")


def test_a_perfect_hedge_and_a_defaulted_bond_risk_nothing():
    hedged = [[0.1, 0.2, 0.3], [0.2, 0.1, 0.0], [90, 80, 30]]
    assert xl.CR_MIGRATION_VAR(hedged, ["A", "A", "D"], SMALL, obligor=[1, 1, 2]).tolist() == [0, 0, 0, 0]


def test_a_title_headings_and_empty_rows_are_left_out():
    values = [["Values", None, None], ["A", "B", "D"], [105, 100, 40], [None] * 3, [50, 48, 20], [None] * 3]
    figures = xl.CR_MIGRATION_VAR(values, [None, "Rating", "B", None, "A", None], SMALL)
    assert figures.tolist() == xl.CR_MIGRATION_VAR([values[2], values[4]], ["B", "A"], SMALL).tolist()


@pytest.mark.parametrize(
    ("values", "rating", "more", "reason"),
    [
        ([[105, 100]], "A", {}, "a column for each of the 3 grades"),
        ([[3, 2, 1], [3, None, 1]], "A", {}, "values, column 2, row 2: the cell is empty"),
        ([[3, 2, 1], [None] * 3], ["A", "B"], {}, "values, column 1, row 2: the cell is empty"),
        ([[3, 2, 1]] * 2, ["A", None], {}, "rating, row 2: the cell is empty"),
        ([[3, 2, 1]] * 2, ["A", "NR"], {}, 'rating, row 2: "NR" is not one of the grades'),
        ([[3, 2, 1]] * 2, ["A", "B"], {"obligor": 7}, "One borrower has one rating"),
        ([[3, 2, 1]] * 2, "A", {"obligor": 7, "rho": [0.1, 0.2]}, "One borrower has one rho"),
    ],
)
def test_bad_input_is_named(values, rating, more, reason):
    with pytest.raises(xl.InputError, match=reason):
        xl.CR_MIGRATION_VAR(values, rating, SMALL, **more)
