"""Stages, arrears and the watch list."""

from tests.support.loans import NAN, near, position, table


def test_the_book_by_stage():
    stages = table(position(ead=[100, 200, 100], stage=[1, 3, 1], maturity=1), "stages")
    assert stages["stage"] == ["Stage 1", "Stage 2", "Stage 3"] and stages["loans"] == [2, 0, 1]
    assert stages["provision"] == near([1, 0, 100]) and stages["cover"] == near([0.005, 0, 0.5])


def test_a_band_of_arrears_holds_its_last_day():
    arrears = table(position(ead=[1] * 11, dpd=[NAN, 0, 1, 30, 31, 60, 61, 90, 91, 180, 181]), "arrears")
    assert arrears["loans"] == [2, 2, 2, 2, 2, 1]
    assert arrears["arrears"][::5] == ["Not past due", "Over 180 days"]


def test_a_borrower_is_watched_for_its_troubled_loans_alone():
    loans = {"ead": [9000, 10, 300, 100, 700], "pd": [0.01, 0.01, 0.1, 0.02, 0.099], "stage": [1, 2, 1, 2, 1]}
    assert table(position(borrower=["Ash", "Ash", "Oak", "Oak", "Elm"], **loans), "watch") == {
        "borrower": ["Oak", "Ash"],
        "exposure": [400, 10],
        "pd": near([0.08, 0.01]),
        "expected_loss": near([16, 0.05]),
        "why": ["High PD", "In stage 2 or 3"],
    }


def test_the_banks_own_flagged_names_come_first():
    loans = {
        "ead": [900, 0.5, 20, 50, 0],
        "watch": ["no", "yes", "yes", None, "yes"],
        "dpd": [45, 45, 0, 45, 0],
    }
    watched = table(position(borrower=list("ABCBD"), stage=1, **loans), "watch")
    assert watched["borrower"] == ["B", "C", "A"] and watched["exposure"] == [50.5, 20, 900]
    assert watched["why"] == [*["Forborne or on the watch list"] * 2, "More than 30 days past due"]


def test_a_defaulted_borrowers_other_loans_and_its_group_are_watched():
    loans = {"ead": [900, 70, 50, 30], "pd": [1, 0.01, 0.01, 0.01], "group": ["G", "G", "G", "H"]}
    watched = table(position(borrower=list("AABC"), class_="mortgage", **loans), "watch")
    assert watched["exposure"] == [70, 50] and watched["expected_loss"] == near([0.35, 0.25])
    assert watched["why"] == [
        "Another loan of the borrower is in default",
        "A member of its group is in default",
    ]
