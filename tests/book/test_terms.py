"""Classes, maturities, rates, stages and arrears."""

import pytest

from tests.support.loans import NAN, Read, near


def read(header, *cells, **flags):
    rows = (f"{100 + 7 * place**2},0.01,0.4,{cell}" for place, cell in enumerate(cells))
    return Read("|".join([f"EAD,PD,LGD,{header}", *rows]), **flags)


def test_one_long_loan_costs_no_column():
    book = read("Maturity (years)", 3, 50, 150)
    assert book["maturity"] == [3, 50, 100] and book.stake("long_terms") == ([4], 128)
    assert '"Maturity (years)", "150" is more' in book.said("long_terms")
    assert read("Remaining term", 2, 3, 99, 99)["maturity"] == [2, 3, 99, 99]
    assert read("Remaining term", *[3] * 38, 60, 99).has("maturity")


@pytest.mark.parametrize(
    "terms", [(12, 24), (7, 8, 55, 58), (99, 99, 3), (12, 24, 60, 7), (*[3] * 37, 60, 99)]
)
def test_months_are_not_taken_for_years(terms):
    book = read("Remaining term", *terms)
    assert not book.has("maturity") and 'not look like years. For months, put "(months)"' in book.said(
        "unreadable_column"
    )


@pytest.mark.parametrize("terms", [(6, 6), (12, 24, 7), (12, 7, 8, 60)])
def test_years_are_not_taken_for_months(terms):
    assert read("Remaining term", *terms)["maturity"] == list(terms)


def test_a_header_or_a_flag_settles_years():
    assert (
        read("Remaining years", 12, 24)["maturity"]
        == read("Term", 12, 24, maturity="Term")["maturity"]
        == [12, 24]
    )
    assert read("Term", 55, 58, maturity="Term").stop.startswith(
        "--maturity: it does not look like years. For"
    )


@pytest.mark.parametrize("odd", ["0", "soon", "7"])
def test_one_odd_date_costs_no_column(odd):
    book = read("Maturity date", "2027-09-30", "2025-01-15", odd, as_of="2026-09-30")
    assert book["maturity"] == near([1, 0, NAN], rel=1e-3) and book.stake("unreadable_cells") == ([4], 128)


def test_one_odd_share_or_number_costs_no_column():
    assert read("PD at origination", 0.01, 0.02, 35)["origination_pd"] == near([0.01, 0.02, NAN])
    assert "--percent" in read("PD at origination", 1.5, 0.5, 35).said("unreadable_column")
    assert read("Rating", 1, 2, 2, 3, 2.5)["rating"] == ["1", "2", "2", "3", "2.5"]
    assert read("Turnover", 20, 9999, 45_000)["turnover"] == [20, 9999, 45_000]
    assert read("Turnover", 10_000, 7e6, 45, 3, 0)["turnover"] == near([0.01, 7, 45e-6, 3e-6, 0])


@pytest.mark.parametrize("header", ["Class", "Type", "Asset class"])
def test_a_column_of_one_value_is_still_a_column(header):
    assert read(header, "mortgage", "mortgage")["class"] == ["mortgage"] * 2
    assert not read("Owner", "Alder Bank", "Alder Bank").has("class")
