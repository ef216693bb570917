"""From one position to the next: the walk, the moves, the allowance and the back-test."""

import numpy as np

from tests.support.loans import NAN, listed, near, position
from xlcredit.models.loan_book import allowance, change, moves, pd_test, walk


def between(before, now, earlier=None, written_off=(), years=1.0):
    """`earlier` is each of today's loans' place at the earlier date, or -1. A borrower is a letter."""
    who = (np.array([ord(name) - ord("A") for name in book.borrower.texts]) for book in (before, now))
    earlier = np.arange(len(now.ead)) if earlier is None else np.array(earlier)
    is_lost = np.isin(np.arange(len(before.ead)), written_off)
    flows = change.Flow(before.ead * is_lost), change.Flow(0 * before.ead)
    return change.Change(before, now, *who, earlier, is_lost, *flows, years)


def book(names, settings=None, **columns):
    return position(settings, **{"ead": [100] * len(names), "borrower": list(names)} | columns)


def test_each_step_of_the_walk_changes_the_book_that_the_last_one_left():
    before = book("AB", ead=[100, 0.5], guaranteed=[20, 0])
    now = book("CA", ead=[0.25, 200], pd=[0.0001, 0.02], lgd=[0.5, 0.4], guaranteed=[0, 100])
    steps = listed(walk.walk(between(before, now, [-1, 0])))
    assert steps["step"] == [
        *("Defaults", "Borrowers gone", "New borrowers", "Exposure", "PD", "LGD"),
        *("Regrouping", "Change of class", "Settings"),
    ]
    assert steps["exposure"] == near([0, -0.5, 0.25, 100, 0, 0, 0, 0, 0])
    assert steps["expected_loss"] == near([0, -0.0025, 0.0000125, 0.4, 0.8, -0.8, 0, 0, 0])
    assert steps["capital"][3:] == near([39.6, -0.8, -39.2, 0, 0, 0], rel=1e-3)


def moved(before, now, *more):
    steps = listed(walk.walk(between(before, now, *more)))
    assert sum(steps["capital"]) == near(now.risk.capital - before.risk.capital)
    return {step: own for step, own in zip(steps["step"], steps["capital"], strict=True) if own}


def test_settings_defaults_groups_and_classes_each_have_their_step():
    assert moved(book("A"), book("BA", {"confidence": 0.5}), [-1, 0]) == near(
        {"New borrowers": -0.5, "Settings": -50}
    )
    assert moved(book("A"), book("A", pd=1)) == near({"Defaults": -49.5})
    assert moved(book("AB"), book("AB", group="G")) == near({"Regrouping": 50})
    assert moved(book("A", group="G"), book("AB", group="G"), [0, -1]) == near({"New borrowers": 49.5})
    many = "ABCDEFGHIJ"
    assert list(moved(book(many), book(many, class_="revolving"))) == ["Change of class"]


def test_a_guarantee_that_stays_moves_nothing_and_its_guarantors_pd_is_a_pd():
    terms = {"guaranteed": 60, "guarantor": "Fund", "pd": 0.05}
    before = book("AB", **terms, guarantor_pd=0.002)
    assert moved(before, book("BA", **terms, guarantor_pd=0.002), [1, 0]) == {}
    assert list(moved(before, book("AB", **terms, guarantor_pd=0.0001))) == ["PD"]


def test_the_borrowers_whose_capital_moved_furthest_come_first():
    before, now = book("ABC", ead=[100, 40, 7], group="G"), book("ACD", ead=[110, 7, 0.5], group="G")
    assert listed(walk.movers(between(before, now, [0, 2, -1]))) == {
        "borrower": ["B", "A", "D"],
        "change_in_exposure": [-40, 10, 0.5],
        "change_in_expected_loss": near([-0.2, 0.05, 0.0025]),
        "change_in_capital": near([-19.8, 4.95, 0.2475]),
        "capital_now": near([0, 54.45, 0.2475]),
        "new_or_gone": ["gone", "", "new"],
    }


def test_moves_without_ratings_need_a_quarter_more_or_less_of_pd():
    before = book("ABCDEFGHI", pd=[0.04, 0.04, 0.05, 0.05, 0.01, 1, 1, 0.01, 1], ead=[*[100] * 7, 70, 9])
    now = book("ABCDEFGJ", pd=[0.05, 0.049, 0.04, 0.041, 1, 0.2, 1, 0.3], ead=[0.5, 2, 30, 4, 50, 60, 7, 8])
    since = between(before, now, [*range(7), -1], written_off=[7])
    assert listed(moves.migrations(since)) == {
        "move": ["New defaults", "Cures", "Downgrades", "Upgrades"],
        "borrowers": [2, 1, 1, 1],
        "exposure": [120, 60, 0.5, 30],
    }
    assert listed(moves.migrants(since)) == {
        "borrower": ["H", "F", "E", "C", "A"],
        "exposure": [70, 60, 50, 30, 0.5],
        "pd_before": near([0.01, 1, 0.01, 0.05, 0.04]),
        "pd_now": near([1, 0.2, 1, 0.04, 0.05]),
        "move": ["New default", "Cure", "New default", "Upgrade", "Downgrade"],
    }


def test_with_ratings_a_move_needs_another_rating_of_the_largest_loan():
    before = book("AABCD", ead=[9, 1, 5, 6, 7], rating=["1", "9", "1", "1", None])
    now = book(
        "AABCD", ead=[9, 1, 5, 6, 7], rating=["1", "8", "2", "2", "3"], pd=[0.05, 0.05, 0.011, 0.01, 0.011]
    )
    moved = listed(moves.migrants(between(before, now)))
    assert (moved["borrower"], moved["move"]) == (["B"], ["Downgrade"])


def test_the_allowance_carries_the_opening_amount_and_remeasures_the_rest():
    before = book("ABCDE", stage=[1, 2, 1, 3, 2], maturity=1, ead=[100, 200, 400, 10, 800])
    now = book("FEAB", stage=[2, 1, 2, 3], maturity=1, ead=[600, 800, 300, 200])
    movement = listed(allowance.movement(between(before, now, [-1, 4, 0, 1], written_off=[3])))
    assert dict(
        zip(movement["movement"], np.transpose(list(movement.values())[1:]).tolist(), strict=True)
    ) == {
        "Opening": near([2.5, 5, 5, 12.5]),
        "Transfers to stage 1": near([4, -4, 0, 0]),
        "Transfers to stage 2": near([-0.5, 0.5, 0, 0]),
        "Transfers to stage 3": near([0, -1, 1, 0]),
        "New loans": near([0, 3, 0, 3]),
        "Repaid": near([-2, 0, 0, -2]),
        "Written off": near([0, 0, -10, -10]),
        "Remeasured": near([0, 1, 104, 105]),
        "Closing": near([4, 4.5, 100, 108.5]),
    }
    assert list(movement)[1:] == ["stage_1", "stage_2", "stage_3", "total"]


def test_the_back_test_never_says_that_a_pd_holds_and_tests_all_grades_together():
    before = book("ABCDE", {"correlation": 0.0}, pd=[0.19, 0.0396, 0.0396, 0.19, 1], rating=list("21123"))
    since = between(before, book("ABCE", pd=[1, 1, 0.01, 1]), [0, 1, 2, 4], years=0.5)
    tested = listed(pd_test.by_grade(since))
    prudent = tested.pop("prudent_pd")
    assert tested == {
        "grade": ["1", "2", "Total"],
        "borrowers": [2, 2, 4],
        "pd": near([0.0396, 0.19, 0.1148]),
        "defaults_expected": near([0.04, 0.2, 0.24]),
        "defaults": [1, 1, 2],
        "chance_of_so_many": near([0.0396, 0.19, 1 - 0.94**4 - 4 * 0.06 * 0.94**3]),
        "verdict": ["PD too low", "Not rejected", "PD too low"],
    }
    assert prudent[1] == near(1 - (1 - 0.9**0.5) ** 2) and prudent[0] == prudent[2] < prudent[1]


def test_without_ratings_the_grades_are_bands_of_pd_and_correlation_excuses_defaults():
    before = book("ABCD", pd=[0.001, 0.1, 0.101, 0.1], rating=["1", "2", "3", None])
    tested = listed(pd_test.by_grade(between(before, book("ABCD", pd=[0.01, 1, 0.01, 1]))))
    assert tested["grade"] == ["PD up to 0.1%", "3% to 10%", "Above 10%", "Total"]
    assert 0.0139 < tested["chance_of_so_many"][1] < 0.0143  # 0.01 if they were independent


def test_no_time_and_no_borrower_give_no_prudent_pd():
    assert pd_test.by_grade(between(book("A"), book("A"), years=0))["prudent_pd"] == near([NAN] * 2)
    assert pd_test.by_grade(between(book("A", pd=1), book("A")))["prudent_pd"] == near([NAN])


def test_the_ranking_needs_a_default_and_a_survivor():
    before = book("ABC", pd=[0.01, 0.02, 0.03])
    assert pd_test.ranking(between(before, book("ABC", pd=[0.01, 1, 1]))) == near((1, 1, NAN))
    for pd in (0.01, 1):
        assert pd_test.ranking(between(before, book("ABC", pd=pd))) == near((NAN,) * 3)
