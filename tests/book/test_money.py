"""Currencies and units."""

import pytest

from tests.support.loans import NAN, Read, near

RATES = "Currency,Rate|EUR,1|USD,0.8|JPY,0.01"
TWO = "Balance,Currency|100,EUR|250,USD|40,USD"


def read(rows, **flags):
    return Read(rows, pd="1%", lgd="40%", keep_totals="", **flags)


def test_several_currencies_warn_until_they_are_converted_or_confirmed():
    book = read(TWO)
    assert "in 2 currencies are added up as they stand: USD 290, EUR 100." in book.said("several_currencies")
    assert book.answers("several_currencies") == {
        "Convert with a file of exchange rates": "fx ?file",
        "They are all in this currency already": "currency ?text",
    }
    stated = read(TWO, currency="eur")
    assert stated.said("currency") == "The amounts are in EUR, as you say." and stated.draft.money == (
        "EUR",
        1,
    )


def test_the_files_one_currency_comes_from_a_column_a_header_or_a_sign():
    for rows in ("Balance,Currency|100,EUR|50,", "Balance (EUR),Currency|100,USD", "Balance|€100|50"):
        book = read(rows)
        assert book.said("currency") == "The amounts are in EUR, as the file says." and book.draft.money == (
            "EUR",
            1,
        )
    assert read("Balance,Currency|$100,CAD").draft.money.currency == "CAD"
    assert read("Balance|$100").draft.money.currency == "$" and not read("Balance|100").findings


def test_rates_convert_to_the_currency_at_par_or_to_the_one_asked_for():
    book = read(TWO, fx=RATES)
    assert book["ead"] == near([100, 200, 32]) and book.draft.money.currency == "EUR"
    assert book.said("converted").startswith("The amounts are converted to EUR by fx.csv: USD 0.8.")
    assert book.left_out("converted") == [("Conversion of currencies and units", 0, -58)]
    in_yen = read(TWO, fx=RATES, currency="JPY")
    assert in_yen["ead"] == near([10_000, 20_000, 3200]) and "EUR 100, USD 80." in in_yen.said("converted")
    unnamed = read(TWO, fx="Currency,Rate|EUR,2|USD,3")
    assert unnamed["ead"] == near([200, 750, 120]) and "converted by fx.csv" in unnamed.said("converted")
    assert read(TWO, fx="Currency,Rate|USD,0.5", currency="EUR")["ead"] == near([100, 125, 20])
    assert ": all at 1. " in read("Balance|100", fx=RATES, currency="EUR").said("converted")


def test_a_sign_has_the_rate_of_the_one_currency_that_it_can_mean():
    assert read("Balance|$100|€5", fx=RATES)["ead"] == near([80, 5])
    assert "no rate for $" in read("Balance|$100|€5", fx=RATES + "|CAD,0.6").stop


def test_a_missing_rate_or_currency_stops():
    book = read(TWO + "|7,GBP|9,CHF", fx=RATES)
    assert book.remedies("stop") == ["fx ?file"] and book.stop == (
        "--fx: there is no rate for CHF, GBP: rows 5 and 6, with an exposure of 16. Add it to the "
        "file. For the report's own currency, add a rate of 1 or give --currency."
    )
    assert "currency, row 5: the cell is empty, so there is no rate.\n" in read(TWO + "|7,", fx=RATES).stop
    assert (
        read("Balance|100", fx=RATES).stop
        == "--fx: no column gives each loan's currency. Name it with --currency-column."
    )


def test_a_column_in_another_currency_is_converted_or_warns():
    rows = "Balance (EUR),Collateral (USD)|100,50|250,20"
    assert read(rows, fx=RATES)["collateral"] == near([40, 16])
    book = read(rows)
    assert '"Collateral (USD)", which adds up to 70, is in USD and the book in EUR' in book.said(
        "foreign_column"
    )
    assert book["collateral"] == [50, 20] and book.remedies("foreign_column") == ["fx ?file"]
    assert not read("Balance,Collateral (USD)|100,50").warnings
    assert "the book in several." in read("Balance,Currency,Collateral (USD)|1,EUR,5|2,JPY,5").said(
        "foreign_column"
    )


def test_each_column_comes_to_the_exposures_unit():
    book = read("Balance (thousands),Collateral (millions),Limit|100,0.05,120")
    assert (book["ead"], book["collateral"], book["limit"], book.draft.money.unit) == (
        [100],
        [50],
        [120],
        1000,
    )
    assert (
        book.said("other_unit")
        == '"Collateral (millions)" is in another unit than the exposure, and is multiplied by 1000.'
    )
    assert read("Balance (thousands),Collateral (millions)|100,5", file_unit="millions")["collateral"] == [5]


def test_a_unit_that_the_report_cannot_show_is_multiplied_out():
    book = read("Balance (lakhs)|2")
    assert book["ead"] == [200_000] and book.left_out("other_unit") == [("Conversion of units", 0, 199_998)]
    assert '"Balance (lakhs)" is in another unit than the exposure, and is multiplied by 100000' in book.said(
        "other_unit"
    )


@pytest.mark.parametrize(
    ("rows", "flags", "millions"),
    [
        ("Balance,Turnover (thousands)|100,7000", {}, [7]),
        ("Balance,Turnover (EUR)|100,7000000", {}, [7]),
        ("Balance,Currency,Turnover|1,USD,1e7|2,EUR,1e7", {"fx": RATES, "currency": "JPY"}, [8, 10]),
        ("Balance,Turnover|1,1e8", {"fx": RATES, "currency": "JPY"}, [1]),
        ("Balance,Currency,Turnover|1,USD,1e7|2,EUR,1e7", {}, [NAN, 10]),
    ],
)
def test_sales_come_to_millions_of_euros(rows, flags, millions):
    assert read(rows, **flags)["turnover"] == near(millions)


def test_sales_that_cannot_come_to_euros_count_for_nothing():
    book = read("Balance (USD),Turnover|100,7000000")
    assert "turnover" not in book.draft.found and book.said("unreadable_column") == (
        'For a firm\'s sales, "Turnover" counts for nothing: Basel counts them in euros. Give a '
        "rate for EUR with --fx."
    )
