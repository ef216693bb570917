"""A new loan, a sale and a hedge, against the book that holds them."""

import pandas as pd
import pytest

import xlcredit as xl
from tests.support.loans import near

LOANS = pd.DataFrame(
    {
        "Borrower": ["Alder", "Alder", "Birch", "Cedar", "Treasury"],
        "Group": ["Trees", "Trees", "Trees", None, None],
        "Sector": ["Oil", "Oil", "Oil", "Inns", "State"],
        "Rating": ["B", "B", "C", "A", "S"],
        "EAD": [30.0, 90, 80, 150, 650],
        "PD": [0.02, 0.02, 0.05, 0.004, 0.0002],
        "LGD": [0.2, 0.6, 0.4, 0.4, 0.4],
        "Maturity (years)": [1, 5, 2, 2, 2],
        "Stage": 1,
        "Margin": 0.03,
    }
)


def limits(*rows):
    return pd.DataFrame(rows, columns=["Applies to", "Name", "Measure", "Limit"])


@pytest.fixture(scope="module")
def book():
    return xl.loan_book(LOANS, tier1=1000)


def changes(answer, book, after):
    expected = [
        after.summary[name] - book.summary[name] for name in ("Expected loss", "Capital", "RWA", "Provision")
    ]
    assert answer[
        ["Change in expected loss", "Change in capital", "Change in RWA", "Provision"]
    ].tolist() == near(expected)


def test_what_is_left_out_comes_from_the_borrowers_other_loans(book):
    answer = book.what_if("alder", 120, cost=0.005)
    after = xl.loan_book(
        pd.concat(
            [LOANS, LOANS[:1].assign(**{"EAD": 120, "LGD": 0.5, "Maturity (years)": 4})], ignore_index=True
        )
    )
    changes(answer, book, after)
    capital = after.loans["capital"].iloc[-1]
    assert answer[["Capital", "Return on capital", "Spread needed"]].tolist() == near(
        [capital, (3 - 1.2) / capital, 0.005 + (1.2 + 0.1 * capital) / 120]
    )
    assert answer[["Share of Tier 1", "Limits broken", "Most that can be lent"]].tolist() == near(
        [0.32, 1, 50], 1e-8
    )
    assert (
        answer["Which limits"] == "Trees (large exposures)"
        and book.what_if("Alder", 50)["Limits broken"] == 0
    )


def test_a_group_gets_a_new_member_and_a_rating_has_the_books_pd(book):
    answer = book.what_if("Trees", 10, rating="C", lgd=0.3)
    assert answer[["Borrower", "PD used", "Share of Tier 1"]].tolist() == ["new", 0.05, near(0.21)]
    assert book.what_if("Zelkova", 10, rating="BBB")["LGD used"] == 0.4


def test_collateral_and_a_guarantor_lower_the_loss_and_make_room(book):
    secured = book.what_if("Alder", 100, lgd=0.5, collateral=60, collateral_kind="cash")
    assert secured[["Change in expected loss", "Share of Tier 1", "Most that can be lent"]].tolist() == near(
        [0.4, 0.24, 110], 1e-8
    )
    backed = book.what_if("Alder", 150, lgd=0.5, guarantor="Cedar", guaranteed=0.8)
    assert backed[["Change in expected loss", "Most that can be lent"]].tolist() == near(
        [0.3 + 0.24, 125], 1e-8
    )
    assert backed["Which limits"] == "Cedar (large exposures)"


def test_a_sale_takes_a_share_of_each_loan_and_a_hedge_moves_it_to_its_guarantor(book):
    changes(book.what_if("Alder", -60), book, xl.loan_book(LOANS.assign(EAD=[15, 45, 80, 150, 650])))
    changes(book.what_if("Trees", -200), book, xl.loan_book(LOANS[3:]))
    hedged = LOANS.assign(Guaranteed=[0, 0, 40, 0, 0], Guarantor=[None, None, "Fund", None, None])
    answer = book.what_if("Birch", -40, guarantor="Fund", guarantor_pd=0.001)
    changes(answer, book, xl.loan_book(hedged, guaranteed="Guaranteed", guarantor_pd=0.001))
    assert answer["Share of Tier 1"] == near(0.16)


@pytest.mark.parametrize(
    ("limit", "most"),
    [
        (("Sector", None, "Share of exposure", 0.36), 250),
        (("Borrower", "Birch", "Expected loss", 2), 20),
        (("Group", None, "Exposure", 150), 0),
    ],
)
def test_the_most_that_can_be_lent_keeps_within_the_limits_on_this_loan(limit, most):
    book = xl.loan_book(LOANS, appetite=limits(limit, ("Sector", "Inns", "Exposure", 1)))
    answer = book.what_if("Birch", most + 1)
    assert answer[["Limits broken", "Most that can be lent"]].tolist() == near([1, most], 1e-7)


SECURED = LOANS.assign(
    **{
        "Customer ID": [1, 1, 2, 3, 4],
        "Loan ID": list("VWXYZ"),
        "Turnover": 10,
        "Interest rate": 0.06,
        "Collateral": [20, 20, 50, 0, 0],
        "Collateral kind": "cash",
        "Collateral ID": ["P", "P", None, None, None],
        "Guaranteed": [0, 45, 10, 0, 0],
        "Guarantor": [None, "Cedar", "Cedar", None, None],
    }
)
FLAGS = {"collateral": "Collateral", "guaranteed": "Guaranteed", "tier1": 1000}


def test_a_new_loan_has_its_borrowers_terms_but_not_another_loans_pledge_or_guarantor():
    book = xl.loan_book(SECURED, **FLAGS)
    terms = {"EAD": 100, "LGD": 0.5, "Maturity (years)": 3, "Loan ID": "N", "Collateral": 30, "Guaranteed": 0}
    added = SECURED[1:2].assign(**terms, **{"Collateral ID": None, "Guarantor": None})
    given = {"lgd": 0.5, "maturity": 3, "collateral": 30, "collateral_kind": "cash"}
    changes(
        book.what_if("1", 100, **given),
        book,
        xl.loan_book(pd.concat([SECURED, added], ignore_index=True), **FLAGS),
    )


def test_a_sale_takes_its_share_of_collateral_and_guarantees_and_leaves_a_shared_pledge():
    book = xl.loan_book(SECURED, **FLAGS)
    halved = SECURED.assign(
        EAD=[15, 45, 40, 150, 650], Collateral=[20, 20, 25, 0, 0], Guaranteed=[0, 22.5, 5, 0, 0]
    )
    changes(book.what_if("Trees", -100), book, xl.loan_book(halved, **FLAGS))
    with pytest.raises(xl.InputError, match="At most 30"):
        book.what_if("Alder", -31, guarantor="Treasury")


def test_a_provision_that_is_set_goes_with_the_part_that_is_sold():
    override = pd.DataFrame(
        {
            "Applies to": ["Borrower"],
            "Name": "Birch",
            "Change": "Provision",
            "Value": 60,
            "Reason": "Assessed",
        }
    )
    answer = xl.loan_book(LOANS.assign(Stage=[1, 1, 3, 1, 1]), overrides=override).what_if("Birch", -20)
    assert answer[["Change in expected loss", "Provision"]].tolist() == near([-15, -15])


def test_a_limit_on_capital_is_met_by_search():
    book = xl.loan_book(LOANS, appetite=limits(("Borrower", "Birch", "Capital", 60)))
    most = book.what_if("Birch", 1)["Most that can be lent"]
    assert [book.what_if("Birch", most * share)["Limits broken"] for share in (0.99, 1.01)] == [0, 1]


@pytest.mark.parametrize(
    ("borrower", "ead", "terms", "said"),
    [
        ("Aldre", 10, {"pd": 0.01}, 'Is it "Alder"'),
        ("Cedar Ltd", 10, {"pd": 0.01}, 'Is it "Cedar"'),
        ("Zelkova", 10, {}, "needs a PD"),
        ("Zelkova", -10, {}, "no loans to sell"),
        ("Birch", -81, {}, "At most 80"),
        ("Birch", 10, {"collateral": 5}, "collateral kind"),
        ("Birch", 10, {"guarantor": "Fund"}, "give its PD"),
        ("Birch", 10, {"pd": 2}, "pd: 2"),
    ],
)
def test_terms_that_cannot_be_priced_say_why(book, borrower, ead, terms, said):
    with pytest.raises(xl.InputError, match=said):
        book.what_if(borrower, ead, **terms)


def test_a_near_name_is_priced_once_it_is_confirmed(book):
    assert book.what_if("Aldre", 10, 0.01, new=True)["Borrower"] == "new"
