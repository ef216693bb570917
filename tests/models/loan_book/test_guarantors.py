"""Members of a group at their own PDs, and guarantees as loans to their guarantors."""

import numpy as np
import pytest

from tests.support.loans import NAN, Read, figures, near, position, table
from xlcredit.fields.settings import label_of
from xlcredit.models.loan_book import stress
from xlcredit.models.loan_book.settings import Shock

FAMILY = {"borrower": ["Parent", "Child"], "group": "G", "ead": [1000, 200], "pd": [0.0003, 0.004]}


def backed(settings=None, **columns):
    """Ash owes 400, of which Oak guarantees 300."""
    usual = {"borrower": ["Ash", "Oak"], "ead": [400, 200], "pd": [0.04, 0.005]}
    return position(settings, **usual | {"guaranteed": [300, 0], "guarantor": ["oak", None]} | columns)


def test_members_keep_their_pds_in_var_in_a_stress_and_in_a_price():
    book = position(**FAMILY)
    assert book.risk.var == near(100) and book.risk.capital_by_loan.sum() == near(100 - 0.55)
    assert stress.shocked(book, Shock(pd_factor=3)).var == near(100)
    assert stress.shocked(book, Shock(pd_factor=4)).var == near(600)
    assert figures(book, "what if", [["Child"], [10], [0.5], [0.5]])["pd_used"] == near(0.004)


@pytest.mark.parametrize(("pd", "loss"), [(0.0399, 50 * 0.04 + 150 * 0.0399), (0.04, 8), (0.05, 8), (1, 8)])
def test_a_guarantor_counts_only_if_it_is_better(pd, loss):
    book = backed(pd=[0.04, pd])
    assert book.risk.expected_loss[0] == near(loss) == book.ead[0] * 0.04 * book.lgd_of_exposure[0]
    assert figures(book)["guaranteed"] == (300 if pd < 0.04 else 0)


def test_the_covered_part_is_a_loan_to_the_guarantor_in_every_figure():
    terms = {"stage": 2, "maturity": 3, "eir": 0.05, "sector": "Trade"}
    book = backed({"tier1": 1000}, turnover=[5, 30], class_=["other retail", "corporate"], **terms)
    split = position(
        {"tier1": 1000},
        borrower=["Ash", "Oak", "Oak"],
        ead=[100, 200, 300],
        pd=[0.04, 0.005, 0.005],
        turnover=[5, 30, 30],
        class_=["other retail", "corporate", "corporate"],
        **terms,
    )
    ours, theirs = figures(book), figures(split)
    for name in ("exposure", "expected_loss", "true_var", "true_es", "rwa", "provision", "vasicek_var"):
        assert ours[name] == near(theirs[name]), name
    assert table(book, "limits")["share_of_tier_1"] == near([0.5, 0.1])
    assert table(book, "path")["loss"] == near(table(split, "path")["loss"])
    assert figures(book, "reverse") == figures(split, "reverse") | {
        "one_year_in": near(figures(split, "reverse")["one_year_in"])
    }
    assert table(book, "months", 2)["so_far"][-1] == near(book.provision[0])
    assert table(book, "guarantors") == {
        "guarantor": ["Oak"],
        "pd": near([0.005]),
        "borrows": [200],
        "guarantees": [300],
        "total": [500],
    }


def test_the_guarantor_of_a_loan_in_default_is_provided_for_over_its_life():
    book = backed(pd=[1, 0.005], stage=[3, 1], maturity=2, best_el=[0.7, NAN])
    assert book.provision[0] == near(70 + 150 * (1 - 0.995**2)) and book.risk.expected_loss[0] == near(70.75)
    assert table(book, "months", 2)["so_far"][-1] == near(book.provision[0])


def test_a_best_estimate_keeps_its_amount_where_the_guarantor_has_failed_too():
    assert backed(pd=[1, 1], best_el=[0.7, NAN]).risk.expected_loss[0] == near(70)


def test_collateral_serves_the_rest_and_the_guarantor_gets_the_unsecured_lgd():
    book = backed({"use_collateral": True}, collateral=[100, NAN], collateral_kind=["cash", None])
    assert book.risk.expected_loss[0] == near(300 * 0.5 * 0.005)


def test_an_outside_guarantor_has_its_highest_pd_or_that_of_its_rating_and_joins_its_group():
    outside = {"guarantor": "Fund", "guaranteed": [300, 100]}
    assert backed(**outside, guarantor_pd=[0.001, 0.002]).guarantors.pd == near([0.002, 0.002])
    assert backed(**outside, guarantor_rating="AA").guarantors.counts.all()
    unknown = backed(**outside)
    assert unknown.guarantors.has_no_pd.all() and unknown.risk.expected_loss == near([2, 0.25])
    of_a_group = backed({"tier1": 1000}, **outside, guarantor_pd=0.001, group=[None, "Fund"])
    assert table(of_a_group, "limits")["after_guarantees"] == [500, 100]


def test_a_guarantor_is_found_by_its_number_too_and_never_guarantees_itself():
    assert backed(borrower_id=["007", "008"], guarantor=["8", None]).guarantors.counts.tolist() == [
        True,
        False,
    ]
    assert not backed(borrower="Oak").guarantors.counts.any()


def test_a_stress_reaches_the_guarantor_through_its_own_sector():
    book = backed(sector=["Hotels", "Energy"])

    def loss(**shock):
        return stress.shocked(book, Shock(**shock)).expected_loss[0]

    assert loss(pd_factor=2, sector=label_of("Hotels")) == near(4 + 0.75)
    assert loss(pd_factor=2, sector=label_of("Energy")) == near(2 + 1.5)
    assert loss(guarantors_fail=True) == near(8) and loss(largest_defaults=True) == near(2 + 150)
    assert loss(lgd_rise=0.1) == near(2.4 + 0.9)
    assert np.isfinite(stress.shocked(book, Shock(guarantors_fail=True, rho_rise=0.1)).var)


def test_each_kind_of_guarantee_is_told_with_its_amount():
    rows = "Borrower,EAD,PD,LGD,Guaranteed,Guarantor|A,400,0.04,0.4,300,C"
    rows += "|B,150,0.02,0.4,150,A|C,200,0.005,0.4,20,|D,50,0.01,0.4,7,X"
    book = Read(rows, measures=True, guaranteed="Guaranteed")
    kinds = "guarantors", "guarantor_no_better", "guarantees", "guarantor_without_pd"
    assert [book.stake(kind) for kind in kinds] == [([2], 300), ([3], 150), ([4], 20), ([5], 7)]
    assert (
        not Read(rows).has("guarantor")
        and "--guaranteed" in Read(rows, guaranteed="none", guarantor="Guarantor").stop
    )
