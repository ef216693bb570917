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


@pytest.mark.parametrize(
    ("header", "cells", "years"),
    [
        ("Months to maturity", (6, 1200), [0.5, 100]),
        ("Days to maturity", (73, 36500), [0.2, 100]),
        ("Remaining term", ("6M", "2 years", 3, -1), [0.5, 2, 3, 0]),
        ("Maturity", (2, "9999-12-31", ""), [2, NAN, NAN]),
    ],
)
def test_a_term_comes_to_years(header, cells, years):
    book = read(header, *cells)
    assert book["maturity"] == near(years) and "unreadable_cells" not in book.kinds


def test_dates_of_maturity_need_one_reading_and_a_reporting_date():
    undated = read("Maturity date", "2027-09-30", "2028-01-15")
    assert undated.said("unreadable_column") == (
        'For the years, "Maturity date" counts for nothing: it holds dates, and the report has '
        "none. Give it with --as-of DATE."
    )
    assert undated.answers("unreadable_column") == {"Give the reporting date": "as-of ?text"}
    unclear = read("Maturity date", "01/02/2028", "03/04/2029", as_of="2026-09-30")
    assert unclear.said("unreadable_column").endswith(
        ": its dates can be read with the day or the month first. Write them as 2026-09-30."
    )
    assert not unclear.remedies("unreadable_column") and "maturity" not in unclear.draft.found


def test_a_whole_term_is_told():
    assert '"Term" is taken as the time left' in read("Term", 2, 3).said("whole_term")
    assert not read("Maturity", 2, 3).findings


@pytest.mark.parametrize(
    ("header", "cells", "rates", "unit"),
    [
        ("EIR", (0.3, 0), [0.3, 0], ""),
        ("EIR", (0.31, 0), [0.0031, 0], "per cent"),
        ("EIR", (35, -5), [0.35, -0.05], "per cent"),
        ("EIR", ("35%", "40%"), [0.35, 0.4], ""),
        ("Margin", (30, 30), [0.3, 0.3], "per cent"),
        ("Margin", (31, 31), [0.0031, 0.0031], "basis points"),
        ("Margin bp", (5, 0), [0.0005, 0], "basis points"),
        ("Margin bps", (5, 0), [0.0005, 0], "basis points"),
        ("Margin", (0, 0), [0, 0], ""),
    ],
)
def test_a_rate_is_a_decimal_per_cent_or_basis_points(header, cells, rates, unit):
    book = read(header, *cells)
    assert book[header.split()[0].lower()] == near(rates)
    assert list(map(str, book.findings)) == ([f'"{header}" is read as {unit}.'] if unit else [])


def test_a_flag_settles_a_rate_or_gives_one_for_all():
    assert read("EIR", 0.4, 0.5, fraction="EIR")["eir"] == [0.4, 0.5]
    assert read("Code", "u", margin="2%")["margin"] == [0.02]


def test_stages_and_days_in_words():
    assert read("Stage", "Stage 2", "Default", 1, "")["stage"] == near([2, 3, 1, NAN])
    assert read("DPD", -3, "91-120", "Current", 7, "")["dpd"] == near([0, 91, 0, 7, NAN])
    assert read("DPD", -3, 0.5)["dpd"] == [0, 0.5]


@pytest.mark.parametrize(
    ("header", "good", "flag", "instead", "stops"),
    [
        ("Asset class", "retail", "class", "takes the usual class", False),
        ("Repayment", "bullet", "repayment_column", "takes the usual way", False),
        ("EIR", 0.05, "eir", "is not discounted", False),
        ("Stage", 1, "stage", "counts as empty", False),
        ("Margin", 0.01, "margin", "is left out of the return", True),
        ("PD at origination", 0.01, "origination_pd", "counts as empty", True),
        ("DPD", 5, "dpd", "counts as empty", True),
        ("Watch list", "no", "watch", "counts as empty", True),
    ],
)
def test_an_unreadable_cell_is_told_and_stops_only_what_was_asked_for(header, good, flag, instead, stops):
    book = read(header, good, good, "zork")
    assert f", and {instead}: 1 loan (row 4)" in book.said("unreadable_cells")
    assert ("row 4" in read(header, good, good, "zork", **{flag: header}).stop) == stops


def test_a_column_with_no_word_that_we_know_counts_for_nothing():
    book = read("Asset class,EIR", "Zork,0.05", "Blip,0.05")
    assert book["eir"] == [0.05] * 2 and not book.remedies("unreadable_column")
    assert 'class, "Asset class" counts for nothing: it holds none of corporate, financial' in book.said(
        "unreadable_column"
    )


def test_a_retail_product_gives_the_class_where_there_is_none():
    book = read("Asset class,Product", ",Credit card", "bank,Mortgage", ",Term loan", ",Business loan")
    assert book["class"] == ["revolving", "bank", None, None] and book.stake("class_by_product") == ([2], 100)
    assert book.answers("class_by_product") == {
        "They are corporate": "product none"
    } and '"Product"' in book.said("class_by_product")
    assert (
        read("Product", "Mortgage")["class"] == ["mortgage"]
        and "product" not in read("Product", "Swap").draft.found
    )
