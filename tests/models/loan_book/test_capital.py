"""Capital, who uses it, and the limits. A lone obligor with a PD of 1% has a VaR of all that it can lose."""

from statistics import NormalDist

import numpy as np

import xlcredit as xl
from tests.support.loans import NAN, corporate_rho, figures, near, position, stressed, table
from xlcredit.models.errors import ModelError
from xlcredit.models.portfolio.finite import figures as true_figures


def test_var_is_at_the_confidence_level():
    assert [position({"confidence": level}, ead=[100]).risk.var for level in (0.989, 0.991)] == near([0, 50])


def test_a_borrower_defaults_at_the_pd_that_keeps_its_expected_loss_but_a_default_stands_apart():
    risk = position(ead=[300, 50, 40], pd=[0.01, 0.05, 1], lgd=[0.5, 1, 0.5], borrower="Ash").risk
    assert risk.borrower_pd == near([0.02, 0.02, 1]) and (risk.var, risk.capital) == near((220, 196))
    assert risk.capital_by_loan == near([147, 49, 0])


def test_a_book_with_nothing_at_risk_or_all_of_it_lost_needs_no_capital():
    for book in (position(ead=[5], guaranteed=5), position(ead=[5, 0.7], pd=1, lgd=0.3)):
        assert book.risk.capital == near(0) and not book.allocation[0].any()


def test_lgd_uncertainty_is_a_beta_law_with_as_much_as_fits():
    rows = position({"lgd_sd": 0.4}, ead=[1, 1], lgd=[0.5, 0.1]).risk.parts.loans.rows
    assert rows.lgd_sd == near([0.4, 0.99 * 0.3]) and rows.beta_lgd is True and rows.count == [1]


def test_capital_that_cannot_be_shared_out_spoils_no_other_figure(monkeypatch):
    def refusing(*arguments):
        raise ModelError("Too lumpy.")

    monkeypatch.setattr(true_figures, "shortfall_shares", refusing)
    book = position(ead=[100, 7], group="G")
    assert (figures(book)["why_no_capital_by_loan"], figures(book)["true_var"]) == ("Too lumpy.", 53.5)
    assert table(book, "by", "Borrower")["capital"] == near([NAN, NAN])
    assert figures(book, "what if", [["Oak"], [80], [0.05], [0.5]])["capital"] == near(NAN)


def test_the_main_figures():
    loans = {"ead": [150, 50, 40, 0], "pd": [0.01, 0.01, 1, 0.01], "stage": [1, 2, 3, 1], "maturity": 1}
    book = position({"tier1": 400}, borrower=list("ABCD"), group=["G", "G", None, None], **loans)
    found, fine = figures(book), 20 + 100 * stressed(0.01, corporate_rho(0.01), NormalDist().inv_cdf(0.001))
    adjustment = xl.CR_GRANULARITY([200, 40], [0.01, 1], 0.5)
    assert "true" in found.pop("verdict") and found.pop("rwa") == near(book.rwa.sum())
    assert found == near(
        {"exposure": 240, "borrowers": 3, "groups": 2, "effective_number": 36 / 26, "expected_loss": 21}
        | {"vasicek_var": fine, "granularity_adjustment": adjustment, "adjusted_var": fine + adjustment}
        | {"true_var": 120, "true_es": 120, "capital": 99, "standard_deviation": 100 * (0.01 * 0.99) ** 0.5}
        | {
            "in_default": 40,
            "performing_el": 1,
            "defaulted_el": 20,
            "stage_1": 150,
            "stage_2": 50,
            "stage_3": 40,
        }
        | {
            "provision": 21,
            "guaranteed": NAN,
            "large_exposures": 2,
            "over_the_limit": 1,
            "why_no_capital_by_loan": NAN,
        },
        rel=1e-6,
    )


def test_figures_that_do_not_apply_are_missing():
    found = figures(position(ead=[100], pd=0))
    assert [found[name] for name in ("groups", "provision", "large_exposures", "over_the_limit")] == near(
        [NAN] * 4
    )


def test_each_loans_figures():
    loans = table(position(ead=[100], borrower="Ash", stage=2, maturity=2, guaranteed=20), "loans")
    assert loans.pop("rwa")[0] > 0 and loans == {
        "row": [2],
        "borrower": ["Ash"],
        "exposure": [100],
        "pd": [0.01],
        "lgd": [0.4],
        "expected_loss": [0.4],
        "capital": near([39.6]),
        "stage": [2],
        "reason": ["As the bank lists it"],
        "horizon": [2],
        "provision": near([40 * (1 - 0.99**2)]),
    }


def test_the_loss_curve_runs_from_the_expected_loss_past_the_shortfall():
    curve = table(position(ead=[100]), "distribution")
    assert curve["loss"] == near(np.linspace(0.5, 55, 21))
    assert curve["chance_of_more"] == near([0.01] * 19 + [1e-5] * 2, rel=1e-6)


def test_for_the_sector_var_a_borrower_goes_to_its_largest_sector():
    loans = {"ead": [10, 50, 60, 70], "pd": 0.02, "sector": ["Farms", "Oil", "Oil", "Farms"]}
    book = position({"correlation": 0.3, "sector_correlation": 0.0}, borrower=list("AABC"), **loans)
    assert figures(book, "sectors")["sector_var"] == near(
        xl.CR_SECTOR_VAR([60, 60, 70], 0.02, 0.5, 0.3, [1, 1, 2], 0)
    )


def by_sector(most):
    loans = {"ead": [100, 300, 0.5, 59.5, 40, 0], "lgd": [0.5, 0.1, 0.5, 0.5, 0.5, 0.5], "group": "G"}
    return table(
        position(sector=["Oil", "Farms", "Ships", None, "Oil", "Air"], **loans), "by", "Sector", most
    )


def test_a_breakdown():
    capital = np.array([70, 30, 29.75, 0.25]) * 0.99
    assert by_sector(3) == {
        "sector": ["Oil", "Farms", "(none)", "Ships"],
        "loans": [2, 1, 1, 1],
        "exposure": [140, 300, 59.5, 0.5],
        "share_of_exposure": near([0.28, 0.6, 0.119, 0.001]),
        "expected_loss": near(capital / 99),
        "capital": near(capital),
        "share_of_capital": near(capital / 128.7),
        "capital_over_exposure": near([0.495, 0.099, 0.495, 0.495]),
        "provision": near([NAN] * 4),
        "cover": near([NAN] * 4),
    }
    assert (by_sector(2)["sector"][2:], by_sector(2)["exposure"][2:]) == (["All others"], [60])


def test_ratings_stand_in_the_order_of_their_performing_pds():
    loans = {"ead": [900, 0.5, 30, 20, 7, 500], "pd": [0.05, 0.01, 1, 1, 0.001, 0.02]}
    book = position(rating=["B", "A", "A", "D", None, "C"], **loans)
    assert table(book, "by", "Rating")["rating"] == ["A", "C", "B", "D", "(none)"]


def test_large_exposures_count_by_group_and_after_guarantees():
    loans = {"ead": [0.099, 0.1, 0.25, 0.2, 0.1, 0.3], "guaranteed": [0, 0, 0, 0, 0.04, 0.21]}
    book = position(
        {"tier1": 1 / 3 * 3}, borrower=list("ABCDEF"), group=[*[None] * 3, "G", "G", None], **loans
    )
    limits = table(book, "limits")
    assert limits.pop("capital_a_cut_frees")[1:] == near([NAN] * 2) and limits == {
        "group_or_borrower": ["G", "C", "B"],
        "after_guarantees": near([0.26, 0.25, 0.1]),
        "share_of_tier_1": near([0.26, 0.25, 0.1]),
        "status": ["Over limit", "Large", "Large"],
        "excess": near([0.01, NAN, NAN]),
    }


def test_a_cut_to_the_limit_frees_capital_and_a_line_is_not_missed_by_rounding():
    limits = table(position({"tier1": 200, "limit": 0.4}, ead=[81, 1e-9]), "limits")
    assert limits["capital_a_cut_frees"] + limits["excess"] + limits["share_of_tier_1"] == near(
        [0.495, 1, 0.405], 1e-6
    )
    on_the_line = position(
        {"tier1": 3, "limit": 0.1, "large_from": 0.1}, ead=[0.1, 0.2, 0.3], group=["G", "G", None]
    )
    assert table(on_the_line, "limits")["status"] == ["Large", "Large"]
    assert table(position({"tier1": 100, "large_from": 0.5}, ead=[30]), "limits")["status"] == ["Over limit"]
