"""Who is one borrower, and who is one group."""

from tests.support.loans import position


def borrowers(settings=None, **columns):
    return position(settings, ead=[1] * len(next(iter(columns.values()))), **columns).borrower.texts.tolist()


def groups(settings=None, **columns):
    return position(settings, ead=[1] * len(columns["group"]), **columns).group.texts.tolist()


def test_the_number_decides_and_the_name_is_shown():
    assert borrowers(borrower_id=["1", "1", "2"], borrower=[None, "Ash", "Oak"]) == ["Ash", "Ash", "Oak"]
    assert borrowers(borrower_id=["1", "1"], borrower=["Ash", "Ash Ltd"]) == ["Ash", "Ash"]


def test_namesakes_show_their_numbers():
    shown = borrowers(borrower_id=["1", "2", "3", None], borrower=["Ash", "Ash", "Oak", "Ash"])
    assert shown == ["Ash (1)", "Ash (2)", "Oak", "Ash"]
    assert borrowers(borrower_id=["1", "2"], borrower=["Ash", "Ash"]) == ["Ash (1)", "Ash (2)"]


def test_without_a_number_the_name_decides_whatever_its_case():
    book = position(ead=[1, 1, 1], borrower=["Ash", " ASH", "7"], borrower_id=[None, None, "9"])
    assert book.borrower.codes[0] == book.borrower.codes[1] != book.borrower.codes[2]


def test_a_loan_without_a_name_goes_by_a_number_or_else_by_its_row():
    shown = borrowers(borrower_id=["7", "8", None, None], loan_id=["L1", "L2", "L3", None])
    assert shown == ["7", "8", "L3", "Row 5"]
    assert borrowers(borrower=["Ash", "Ash", None, None]) == ["Ash", "Ash", "Row 4", "Row 5"]


def test_names_can_be_kept_apart():
    assert position({"join_names": False}, ead=[1, 1], borrower="Ash").borrower.codes.tolist() == [0, 1]


def test_a_borrower_in_no_group_is_its_own():
    assert groups(borrower=["Ash", "Oak", "Elm", "Ash"], group=["G", "G", None, None]) == [
        "G",
        "G",
        "Elm",
        "G",
    ]


def test_a_borrower_in_two_groups_joins_them():
    assert groups(borrower=["Ash", "Ash", "Oak", "Elm"], group=["G", "H", "H", "K"]) == ["G", "G", "G", "K"]


def test_a_parent_joins_those_who_name_it_at_any_depth_and_the_top_one_names_the_group():
    names = ["Leasing", "Trading", "Top", "Birch"]
    assert groups(borrower=names, group=["trading", "Top", None, None]) == ["Top", "Top", "Top", "Birch"]
    assert groups(borrower=names, group=["trading", "Top", "Top", None]) == ["Top", "Top", "Top", "Birch"]


def test_parents_that_name_each_other_are_one_group():
    assert groups(borrower=["Ash", "Oak"], group=["Oak", "Ash"]) == ["Oak", "Oak"]


def test_a_code_names_a_parent_but_a_plain_number_only_where_the_setting_says_so():
    assert groups(borrower_id=["C1", "C2"], group=[None, "C1"]) == ["C1", "C1"]
    numbered = {"borrower_id": ["1", "2"], "borrower": ["Ash", "Oak"], "group": [None, "1"]}
    assert groups(**numbered) == ["Ash", "1"]
    assert groups({"parents_by_number": True}, **numbered) == ["1", "1"]
