"""Stages and default."""

import pytest

from tests.support.loans import NAN, figures, near, position, table


def stages(settings=None, **columns):
    count = max(len(own) for own in columns.values() if isinstance(own, list))
    return position({"staging": "rules"} | (settings or {}), ead=[1] * count, **columns).staged.stage.tolist()


def test_days_past_due():
    assert stages(dpd=[NAN, 30, 31, 90, 91]) == [1, 1, 2, 2, 3]
    assert stages({"stage_2_days": 10, "default_days": 180}, dpd=[10, 11, 180, 181]) == [1, 2, 2, 3]


def test_a_pd_that_has_trebled():
    assert stages(pd=[0.0089, 0.009], origination_pd=0.003) == [1, 2]
    assert stages({"pd_ratio": 2}, pd=[0.0059, 0.006], origination_pd=0.003) == [1, 2]


def test_a_low_pd_is_in_stage_1_however_it_rose():
    assert stages(pd=[0.003, 0.0031], origination_pd=0.0001) == [1, 2]
    assert stages({"low_risk": 0.01}, pd=[0.01, 0.011], origination_pd=0.0001) == [1, 2]


def test_a_high_pd_that_rose_by_points():
    assert stages(pd=[0.249, 0.25, 0.4, 0.4], origination_pd=[0.15, 0.15, 0.15, NAN]) == [1, 2, 2, 1]
    assert stages({"pd_rise": 0.3}, pd=[0.4, 0.5], origination_pd=0.2) == [1, 2]


def test_a_flag():
    assert stages(watch=["no", "yes", None]) == [1, 2, 1]


LISTED = {"stage": [1, 2, NAN, 1, 2], "dpd": [45, 0, 45, 120, 45]}


@pytest.mark.parametrize(
    ("staging", "expected"),
    {"listed": [1, 2, 1, 1, 2], "rules": [1, 2, 2, 1, 2], "higher": [2, 2, 2, 3, 2]}.items(),
)
def test_whose_stage_stands(staging, expected):
    book = position({"staging": staging}, ead=[1] * 5, **LISTED)
    assert book.staged.stage.tolist() == expected
    assert book.pd.tolist() == [1 if stage == 3 else 0.01 for stage in expected]


def test_each_stage_has_its_reason():
    signs = {
        "dpd": [0, 91, 0, 31, 0, 0, 0, 31],
        "watch": [*[None] * 4, "yes", *[None] * 3],
        "origination_pd": 0.01,
    }
    pds, names = [1, *[0.01] * 4, 0.03, 0.01, 0.01], list("ABACDEFG")
    book = position(
        {"staging": "higher"}, ead=[1] * 8, pd=pds, borrower=names, stage=[*[NAN] * 7, 2], **signs
    )
    assert table(book, "loans")["reason"] == [
        "In default",
        "More than 90 days past due",
        "Another loan of the borrower is in default",
        "More than 30 days past due",
        "Forborne or on the watch list",
        "The PD has risen far since origination",
        "No significant rise in risk",
        "As the bank lists it",
    ]
    unlisted = position({"staging": "listed"}, ead=[1, 1], stage=[1, NAN])
    assert table(unlisted, "loans")["reason"][1] == "No stage is listed"


def test_stage_3_is_default_and_default_is_stage_3():
    loans = {"ead": [100, 200, 400], "stage": [3, 1, 2], "pd": [0.2, 1, 0.2]}
    assert position(**loans).pd.tolist() == [1, 1, 0.2]
    kept = position({"stage_3_defaults": False}, **loans)
    assert kept.pd.tolist() == [0.2, 1, 0.2] and kept.staged.stage.tolist() == [3, 3, 2]


@pytest.mark.parametrize("sign", [{"dpd": 0}, {"origination_pd": 0.01}, {"watch": "no"}])
def test_a_book_has_stages_if_they_are_listed_or_the_rules_are_asked_for(sign):
    assert figures(position({"staging": "rules"}, ead=[5], **sign))["stage_1"] == 5
    assert not position({"staging": "listed"}, ead=[5], **sign).has_stages
    assert figures(position({"staging": "rules"}, ead=[5]))["stage_1"] == near(NAN)


def test_a_firm_defaults_on_all_its_loans_and_a_retail_borrower_loan_by_loan():
    loans = {"borrower": list("AABBCCD"), "dpd": [95, 0, 95, 0, 95, 0, 0]}
    classes = ["bank", "bank", "mortgage", "mortgage", "revolving", "corporate", "corporate"]
    assert stages(class_=classes, **loans) == [3, 3, 3, 1, 3, 1, 1]
    assert stages({"join_names": False}, **loans) == [3, 1, 3, 1, 3, 1, 1]
    assert stages(borrower=["A", "B"], group="G", dpd=[95, 0]) == [3, 1]


@pytest.mark.parametrize(("staging", "in_default"), {"listed": 100, "rules": 100, "higher": 970}.items())
def test_the_higher_stage_needs_no_column_of_stages(staging, in_default):
    book = position({"staging": staging}, ead=[100, 870, 500], pd=[1, 0.01, 0.01], borrower=list("AAB"))
    assert book.ead @ (book.pd == 1) == in_default
    assert book.performs_beside_a_default.tolist() == [False, staging != "higher", False]
