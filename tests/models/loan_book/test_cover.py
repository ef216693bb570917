"""Guarantees and collateral."""

from tests.support.loans import NAN, figures, near, position, table

BEFORE, AFTER = {"use_collateral": True}, {"use_collateral": False}


def test_a_guarantee_counts_up_to_the_exposure_which_stays_gross():
    book = position(ead=[100, 100, 100, 0], guaranteed=[30, 130, NAN, 0])
    assert book.risk.expected_loss == near([0.35, 0, 0.5, 0])
    assert table(book, "loans")["lgd"] == near([0.35, 0, 0.5, 0.5])
    assert (figures(book)["exposure"], figures(book)["guaranteed"]) == (300, 130)


def test_collateral_counts_after_its_haircut_and_after_a_guarantee():
    kinds = ["cash", "property", "property", None, "cash"]
    cover = {"collateral": [50, 50, 500, NAN, 25], "collateral_kind": kinds, "guaranteed": [0, 0, 0, 0, 50]}
    assert position(BEFORE, ead=[100] * 5, **cover).risk.lgd == near(
        [0.25, 0.3 * 0.2 + 0.7 * 0.5, 0.2, 0.5, 0.25]
    )
    assert position(AFTER, ead=[100] * 5, **cover).risk.lgd == near([0.5] * 5)


def test_a_pledge_counts_once():
    book = position(
        BEFORE, ead=[100, 300, 100], collateral=100, collateral_kind="cash", pledge=["P", "P", None]
    )
    assert book.risk.lgd == near([0.375, 0.375, 0])


def test_the_unsecured_lgd_of_a_bank_or_a_sovereign_is_higher():
    classes = ["corporate", "bank", "sovereign", "financial", "hvcre"]
    book = position(
        BEFORE, ead=[100] * 5, lgd=NAN, class_=classes, collateral=[0, 50, 0, 0, 0], collateral_kind="cash"
    )
    assert book.risk.lgd == near([0.4, 0.225, 0.45, 0.45, 0.4])


def test_an_lgd_that_counts_its_collateral_reaches_the_unsecured_one_as_that_goes():
    lgds, values = [0.1, 0.1, 0.3, 0.9, 0.1], [100, 500, 100, 100, 0]
    book = position(AFTER, ead=[100] * 5, lgd=lgds, collateral=values, collateral_kind="property")
    assert book.cover.lgd_of(book.cover.at_risk, 1.0) == near([0.4, 0.4, 0.3 + 0.6 * 0.2, 1, 0.1])
    assert book.cover.lgd_of(book.cover.at_risk, 0.5) == near([0.25, 0.1, 0.36, 0.95, 0.1])
    bank = position(AFTER, ead=[100], lgd=0.1, class_="bank", collateral=100, collateral_kind="property")
    assert bank.cover.lgd_of(bank.cover.at_risk, 1.0) == near([0.45])


def test_the_book_by_cover():
    kinds = ["cash", "physical", None]
    book = position(
        ead=[100, 200, 100], guaranteed=[40, 0, 0], collateral=[90, 100, 0], collateral_kind=kinds
    )
    assert table(book, "cover") == {
        "cover": ["Guaranteed", "Secured: cash", "Secured: physical", "Not covered"],
        "exposure": near([40, 60, 60, 240]),
        "share_of_exposure": near([0.1, 0.15, 0.15, 0.6]),
        "value_of_collateral": near([NAN, 90, 100, NAN]),
    }
    assert table(position(ead=[0.5]), "cover")["cover"] == ["Not covered"]


def test_a_band_of_loan_to_value_holds_its_upper_end():
    eads = [0.05, 0.051, 0.07, 0.071, 0.08, 0.081, 0.1, 0.101, 0.2]
    bands = table(position(ead=eads, collateral=[*[0.1] * 8, 0], collateral_kind="property"), "ltv")
    assert bands["loans"] == [1, 2, 2, 2, 1, 1]
    assert bands["loan_to_value"][::2] == ["Up to 50%", "70% to 80%", "Above 100%"]
    assert bands["loan_to_value"][-1] == "No collateral"
