"""Shocks, three bad years, and the reverse test."""

from statistics import NormalDist

import numpy as np

from tests.support.loans import NAN, corporate_rho, figures, near, position, stressed, table
from xlcredit.book.setup import Setup
from xlcredit.fields.settings import label_of
from xlcredit.models.loan_book.settings import Shock
from xlcredit.models.loan_book.stress import shocked


def under(book, **shock):
    return shocked(book, Shock("A shock", **shock))


def test_pds_rise_up_to_default_and_leave_the_correlations():
    book = position(ead=[1] * 3, pd=[0.01, 0.6, 1])
    risk = under(book, pd_factor=2)
    assert risk.pd == near([0.02, 1, 1]) and risk.rho == near(book.risk.rho)
    assert under(book, pd_factor=0.5).pd == near([0.005, 0.3, 1])


def test_lgd_and_correlation_rise_up_to_their_ends():
    book = position({"correlation": 0.2}, ead=[1] * 3, lgd=[0.5, 0.95, 0.5], pd=[0.01, 0.01, 1], best_el=0.7)
    assert under(book, lgd_rise=0.1).lgd == near([0.6, 1, 0.8])
    assert [under(book, rho_rise=rise).rho[0] for rise in (0.1, 0.9)] == near([0.3, 0.99])
    assert under(position({"correlation": 0.995}, ead=[1]), rho_rise=0.1).rho == near([0.995])


def test_a_notch_follows_the_scale_and_never_leads_to_default():
    book = position(ead=[1] * 3, pd=[0.02, 0.4, 0.5])
    assert under(book, notches=1).pd == near([0.04, 0.5, 0.5]) and under(book, notches=2).pd[0] == near(0.07)


def test_a_shock_to_a_sector_falls_on_the_loans_of_that_sector():
    sectors = ["Oil", "Farms", "Oil", None]
    cover = {"guaranteed": 10, "collateral": 40, "collateral_kind": "cash"}
    settings = {"correlation": 0.2, "use_collateral": True}
    book = position(
        settings, ead=[900, 100, 50, 50], pd=0.02, sector=sectors, group=["G", "G", None, None], **cover
    )
    risk = under(
        book,
        sector=label_of("FARMS"),
        pd_factor=3,
        notches=1,
        rho_rise=0.1,
        guarantors_fail=True,
        collateral_fall=0.5,
        lgd_rise=0.1,
    )
    assert risk.pd == near([0.02, 0.12, 0.02, 0.02]) and risk.rho == near([0.3, 0.3, 0.2, 0.2])
    assert risk.at_risk == near([890, 100, 40, 40]) and risk.lgd == near([0.5 * 850 / 890, 0.5, 0, 0])


def test_the_usual_shock_takes_the_largest_sector_that_performs():
    book = position(ead=[900, 100, 50], pd=[1, 0.01, 0.01], sector=["Oil", "Farms", "Oil"])
    assert Setup().with_usual_shocks(book).shocks[-1].sector.text == "Farms"


def test_collateral_falls():
    book = position({"use_collateral": True}, ead=[100], collateral=50, collateral_kind="cash")
    assert under(book, collateral_fall=0.3).lgd == near([0.65 * 0.5])


def test_the_largest_by_loss_that_still_performs_defaults_with_its_group():
    loans = {"ead": [900, 300, 100, 100], "pd": [1, 0.01, 0.01, 0.01], "lgd": [1, 0.3, 0.5, 0.5]}
    book = position(group=[None, None, "G", "G"], **loans)
    assert under(book, largest_defaults=True).pd == near([1, 0.01, 1, 1])


def test_each_shock_stands_beside_the_base_case_and_one_that_fails_spoils_no_other():
    shocks = [["name", "lgd_rise", "sector"], ["Up", 0.1, None], ["Lost", 0.1, "Ships"]]
    assert table(position(ead=[100], sector="Oil"), "stress", shocks) == {
        "scenario": ["Base case", "Up", "Lost: no such sector"],
        "expected_loss": near([0.5, 0.6, NAN]),
        "var": near([50, 60, NAN]),
        "capital": near([49.5, 59.4, NAN]),
        "var_above_base_case": near([0, 0.2, NAN]),
    }
    assert table(position(ead=[100], lgd=0), "stress", shocks[:2])["var_above_base_case"] == near([NAN] * 2)


def test_the_path_follows_the_loans_that_perform():
    settings = {"correlation": 0.2, "economy_1": -2.0, "economy_2": -1.0, "economy_3": 0.5, "low_risk": 1}
    path = table(position(settings, ead=[100, 70], pd=[0.02, 1], stage=1, maturity=9), "path")
    rates = np.array([stressed(0.02, 0.2, economy) for economy in (-2, -1, 0.5)])
    alive = 100 * np.cumprod(1 - rates)
    defaults = -np.diff([100, *alive])
    assert path == {
        "year": ["Year 1", "Year 2", "Year 3"],
        "economy": [-2, -1, 0.5],
        "exposure_that_defaults": near(defaults),
        "default_rate": near(rates),
        "loss": near(defaults / 2),
        "provision_on_the_rest": near(alive / 2 * [*rates[1:], 0.02]),
    }


def reverse(loss, **loans):
    loans = {"ead": [100, 60, 40, 900], "pd": [0.01, 0.01, 0.01, 1], "borrower": list("ABCD")} | loans
    return figures(position({"bearable_loss": loss}, **loans), "reverse")


def test_the_reverse_test_finds_the_year_that_loses_so_much():
    loss = 100 * stressed(0.01, corporate_rho(0.01), NormalDist().inv_cdf(1 / 250))
    assert reverse(loss) == {
        "loss_to_use_up": loss,
        "one_year_in": near(250, 1e-7),
        "largest_groups": 1,
        "largest_by_loss": "A",
    }
    assert reverse(0.5)["one_year_in"] > 2 and reverse(1e-9)["one_year_in"] == 1
    rarest = 100 * stressed(0.01, corporate_rho(0.01), NormalDist().inv_cdf(1e-6))
    assert reverse(rarest * 0.999)["one_year_in"] > 9e5 and reverse(rarest * 1.001)["one_year_in"] == near(
        NAN
    )


def test_the_reverse_test_counts_the_largest_groups():
    assert [reverse(loss)["largest_groups"] for loss in (0.5, 50, 51, 80, 100, 101)] == near(
        [1, 1, 2, 2, 3, NAN]
    )


def test_without_a_typed_loss_it_takes_the_var_of_the_performing_loans():
    assert reverse(None, ead=[100, 0, 0, 900])["loss_to_use_up"] == near(50)
    assert list(reverse(None, pd=1).values()) == near([0, NAN, NAN, NAN])
