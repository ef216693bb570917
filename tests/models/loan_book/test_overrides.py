"""What a committee sets, and what each row then does to the provision."""

import pytest

from tests.support.loans import NAN, Read, listed, near
from xlcredit.models.loan_book import trace

LOANS = (
    "Loan ID,Borrower,Group,Region,EAD,PD,LGD,Stage,Maturity (years),DPD"
    "|L1,Ash,Trees,North,100,0.01,0.5,1,2,0|L2,Ash,Trees,South,300,0.01,0.5,1,2,40"
    "|L3,Oak,Trees,North,200,1,0.5,3,2,0|L4,Yew,,South,400,0.02,0.5,1,2,0"
)


def overridden(*rows, loans=LOANS, **flags):
    table = "|".join(
        [
            "Applies to,Name,Change,Value,Reason,Approved by,Until",
            *(f"{row},Why,Board,2026-06-30" for row in rows),
        ]
    )
    read = Read(loans, measures=True, overrides=table, **{"as_of": "2026-06-30"} | flags)
    read.book = read.run.book and read.run.book.position
    return read


@pytest.mark.parametrize(
    ("row", "provisions"),
    [
        ("Borrower,ash,PD,5%", [2.5, 7.5, 100, 4]),
        ("Group,Trees,PD,5%", [2.5, 7.5, 100, 4]),
        ("Region,North,LGD,0.8", [0.8, 1.5, 160, 4]),
        ("Loan,L4,Stage,2", [0.5, 1.5, 100, 200 * (1 - 0.98**2)]),
        ("Loan,L4,Stage,3", [0.5, 1.5, 100, 200]),
        ("Loan,L3,Stage,2", [0.5, 1.5, 100, 4]),
        ("Borrower,Ash,Provision,40", [10, 30, 100, 4]),
        ("Region,South,Overlay,11", [0.5, 4.5, 100, 12]),
        ("Book,,Overlay,-53", [0.25, 0.75, 50, 2]),
    ],
)
def test_each_kind_of_row(row, provisions):
    assert overridden(row).book.provision == near(provisions)


def test_only_a_pd_and_a_stage_together_end_a_default():
    assert overridden("Loan,L3,PD,0.1", "Loan,L3,Stage,1").book.provision[2] == near(10)
    assert overridden("Group,Trees,PD,5%").stake("override_leaves_default") == ([4], 200)


def test_a_provision_on_a_loan_in_default_is_its_best_estimate_and_an_overlay_is_not():
    book = overridden("Loan,L3,Provision,150", "Loan,L3,Overlay,7", "Loan,L1,Provision,9").book
    assert book.risk.expected_loss == near([0.5, 1.5, 150, 4]) and book.provision == near([9, 1.5, 157, 4])


def test_a_stage_that_is_set_wins_over_the_rules():
    assert overridden("Loan,L1,PD,1%", staging="higher").book.staged.stage[1] == 2
    assert overridden("Loan,L2,Stage,1", staging="higher").book.staged.stage[1] == 1


def test_a_pd_that_is_set_wins_over_the_matrix():
    loans = "Borrower,Rating,EAD,PD,LGD,Stage,Maturity (years)|Ash,A,100,0.01,0.5,1,1|Oak,A,100,0.01,0.5,1,1"
    book = overridden("Borrower,Ash,PD,5%", loans=loans, migration=",A,D|A,0.99,0.01|D,0,1").book
    assert book.provision == near([2.5, 0.5])


def test_the_effects_follow_each_other_and_add_up():
    read = overridden("Book,,Overlay,20", "Borrower,Ash,PD,5%", "Borrower,Yew,PD,1%", "Loan,L1,LGD,1")
    assert listed(trace.by_override(read.book))["change_in_provision"][0] == near(20)
    read = overridden("Borrower,Ash,PD,5%", "Borrower,Yew,PD,1%", "Loan,L1,LGD,1", "Book,,Overlay,20")
    assert listed(trace.by_override(read.book))["change_in_provision"] == near([8, -2, 2.5, 20])
    assert read.found("overrides").amount == near(28.5) and read.run.book.result.ledger.overlays == 20


def test_an_override_counts_on_its_last_day_and_not_after():
    assert "override_lapsed" not in overridden("Borrower,Ash,PD,5%").kinds
    lapsed = overridden("Borrower,Ash,PD,5%", as_of="2026-07-01")
    assert "Borrower Ash" in lapsed.said("override_lapsed") and lapsed.book.pd[0] == 0.01
    assert lapsed.run.book.result.ledger.overlays == near(NAN)
    assert "overrides_undated" in overridden("Borrower,Ash,PD,5%", as_of=[]).warnings


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Borrower,Asch,PD,5%", 'The nearest is "Ash"'),
        ("Branch,North,PD,5%", 'no column "Branch"'),
        ("Borrower,,PD,5%", "name the borrower"),
        ("Borrower,Ash,PD,5", "row 2: give its PD"),
        ("Borrower,Ash,Rating,5", "is none of PD, LGD"),
        ("Loan,L1,Provision,101", "above its exposure"),
        ("Loan,L1,Overlay,-1", "more than the provision"),
        ("Loan,L1,PD,5%,,Board,|Loan,L1,PD,5%", "needs a reason"),
        ("Loan,L1,PD,5%,Why,Board,03/04/2026|Loan,L1,PD,5%", "not one date"),
    ],
)
def test_a_row_that_cannot_be_used_stops_with_its_cause(row, said):
    assert said in overridden(row).stop
