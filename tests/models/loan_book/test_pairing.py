"""Which loans of the last report are today's."""

from tests.support.loans import position
from xlcredit.models.loan_book import pairing
from xlcredit.models.loan_book.flows import Dated


def between(before, now):
    return pairing.between(Dated(position(**before)), Dated(position(**now)), 0.25)


def same_borrower(change):
    """For each of today's loans: the first earlier loan of its borrower, or None."""
    before = change.who_before.tolist()
    return [before.index(who) if who in before else None for who in change.who_now]


def test_loans_pair_by_their_numbers_however_they_are_spelt():
    change = between(
        {"ead": [1, 2, 3], "loan_id": ["a", "b", "c"]}, {"ead": [7, 8, 9], "loan_id": ["C", "d", "a"]}
    )
    assert change.earlier_loan.tolist() == [2, -1, 0] and change.is_gone.tolist() == [False, True, False]
    assert same_borrower(change) == [2, None, 0] and change.years == 0.25


def test_a_borrowers_number_decides_and_its_name_serves_where_it_has_none():
    before = {"ead": [1] * 3, "borrower_id": ["1", "2", None], "borrower": ["Ash", "Oak", "Elm"]}
    now = {"ead": [1] * 4, "borrower_id": [None, "1", "3", None], "borrower": ["Elm", "Yew", "Oak", None]}
    assert same_borrower(between(before, now)) == [2, 0, None, None]


def test_an_old_report_has_numbers_in_place_of_names():
    now = {"ead": [1, 1], "borrower_id": ["8", "7"], "borrower": ["Ash", "Oak"]}
    assert same_borrower(between({"ead": [1, 1], "borrower": ["7", "8"]}, now)) == [1, 0]


def test_names_that_have_nothing_in_common_are_strangers_and_nameless_loans_are_one_borrower():
    before, now = (
        {"ead": [1, 2, 3], "borrower": ["A", "B", None]},
        {"ead": [1, 2, 3], "borrower": ["C", "D", None]},
    )
    change = between(before, now)
    assert same_borrower(change) == [None, None, 2] and change.count == 5


def test_without_numbers_a_borrowers_loans_pair_by_ever_fewer_terms():
    before = {"ead": [9, 10, 20, 30, 40], "pd": [0.01, 0.02, 0.03, 0.04, 0.05], "lgd": [0.1, *[0.5] * 4]}
    now = {"ead": [1, 2, 3, 40, 4], "pd": [0.09, 0.09, 0.04, 0.02, 0.09], "lgd": [0.9, 0.5, 0.5, 0.5, 0.8]}
    change = between(before | {"borrower": "Ash"}, now | {"borrower": "Ash"})
    assert change.earlier_loan.tolist() == [0, 1, 3, 4, 2]


def test_equal_loans_pair_in_their_order_and_only_within_a_borrower():
    change = between({"ead": [5] * 3, "borrower": list("ABA")}, {"ead": [5] * 4, "borrower": list("ACAA")})
    assert change.earlier_loan.tolist() == [0, -1, 2, -1]


def test_numbers_that_have_nothing_in_common_count_for_nothing():
    before = {"ead": [5, 6], "borrower": "Ash", "loan_id": ["1", "2"]}
    assert between(before, before | {"ead": [7, 8], "loan_id": ["x", "y"]}).earlier_loan.tolist() == [0, 1]
