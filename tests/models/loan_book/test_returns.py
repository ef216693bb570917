"""Return on capital, and the price of one more loan.

At a PD of 1%, one loan alone has a VaR of all that it can lose.
"""

from tests.support.loans import NAN, figures, near, position, table


def test_a_margin_is_earned_on_what_is_drawn():
    book = position(ead=[460], drawn=100, margin=0.03, borrower="Ash")
    cost = 2.3 + 0.1 * 227.7
    assert table(book, "clients") == {
        "borrower": ["Ash"],
        "exposure": [460],
        "margin": near([0.03]),
        "margin_less_expected_loss": near([0.7]),
        "capital": near([227.7]),
        "return_on_capital": near([0.7 / 227.7]),
        "spread_needed": near([cost / 100]),
        "shortfall": near([cost - 3]),
    }


def test_no_more_is_drawn_than_the_exposure_and_nothing_drawn_has_no_spread():
    for drawn in (NAN, 5):
        clients = table(position(ead=[0.5], drawn=drawn, margin=0.03), "clients")
        assert [clients[name][0] for name in ("margin", "spread_needed")] == near([0.03, 0.005 + 0.0495])
        assert clients["margin_less_expected_loss"] + clients["return_on_capital"] == near(
            [0.0125, 0.025 / 0.495]
        )
    undrawn = table(position(ead=[100], drawn=0, margin=0.03), "clients")
    assert undrawn["margin"] + undrawn["spread_needed"] + undrawn["shortfall"] == near([NAN, NAN, 5.45])


def test_only_performing_loans_with_a_margin_count_and_the_shortest_come_first():
    margins, names = [0.06, 0.05, 0.01, NAN, 0.5, 0.5], ["Ash", "Birch", "Cedar", "Cedar", "Cedar", "Dune"]
    loans = {"ead": [100, 1, 100, 100, 100, 100], "pd": [*[0.01] * 4, 1, 1], "group": "G"}
    book = position(margin=margins, borrower=names, **loans)
    assert table(book, "clients")["shortfall"] == near([4.45, 0.0045, -0.55])
    assert table(book, "short")["borrower"] == ["Cedar", "Birch"]
    assert figures(book, "return") == {
        "return_on_capital": near((7.05 - 1.005) / (201 * 0.495)),
        "clients_with_a_margin": 3,
        "clients_that_fall_short": 2,
        "their_shortfall_a_year": near(4.4545),
    }


def test_a_book_without_risk_has_no_return_and_no_shortfall():
    book = position(ead=[100], pd=0, margin=0)
    assert table(book, "clients")["return_on_capital"] == near([NAN]) and not table(book, "short")["borrower"]
    assert list(figures(book, "return").values()) == near([NAN, 1, 0, 0])
    assert figures(position(ead=[1], margin=0.005), "return")["return_on_capital"] == near(0)


def test_more_to_a_known_borrower_takes_the_pd_of_its_performing_loans():
    book = position({"cost_of_capital": 0.2}, ead=[50, 100], pd=[1, 0.02], borrower="Ash")
    assert figures(book, "what if", [["ash"], [200], [0.3], [0.4]]) == {
        "pd_used": 0.02,
        "expected_loss": near(1.6),
        "capital": near(78.4),
        "capital_over_exposure": near(0.392),
        "spread_needed": near((1.6 + 0.2 * 78.4) / 200),
        "borrower": "known",
    }


def test_a_new_borrower_stands_alone_in_the_usual_class():
    settings = {"asset_class": "mortgage"}
    book, both = (
        position(settings, ead=[100, 70]),
        position(settings, ead=[100, 70, 80], pd=[0.01, 0.01, 0.05]),
    )
    priced = figures(book, "what if", [["Oak"], [80], [0.05], [0.5]])
    assert (priced["borrower"], priced["pd_used"], priced["capital"]) == (
        "new",
        0.05,
        near(both.allocation[0][2]),
    )
