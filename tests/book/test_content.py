"""Content outweighs a header, labels stay as typed, and side files are read with the same care."""

import pytest

import xlcredit as xl
from tests.support.loans import Read, near

FOR_ALL = {"pd": "1%", "lgd": "40%", "keep_totals": ""}


def read(header, *rows, **flags):
    return Read("|".join([header, *rows]), **FOR_ALL | flags)


@pytest.mark.parametrize(
    ("field", "header", "cells", "is_taken"),
    [
        ("dpd", "90 days late", ("0", "2", "1"), False),
        ("dpd", "90 days late", ("0", "120", "1"), True),
        ("limit", "Limit", ("0.5", "0.93", "1.1"), False),
        ("limit", "Limit", ("9000", "9100", "9500"), True),
        ("borrower", "Facility name", ("Term A", "Bridge", "Term B"), False),
        ("borrower", "Name", ("Ash", "Oak", "Elm"), True),
        ("date", "Balance sheet date", ("2025-12-31",) * 3, False),
        ("date", "Balance date", ("2025-12-31",) * 3, True),
    ],
)
def test_a_header_alone_does_not_make_a_field(field, header, cells, is_taken):
    book = read(f"Balance,{header}", *(f"{7000 + 111 * row**2},{cell}" for row, cell in enumerate(cells)))
    assert (field in book.draft.found) == is_taken


def test_a_few_round_amounts_are_no_ledger_codes():
    def exposures(first, second):
        return read("Balance,Zork", *(f"{second if row % 2 else first},{row + 1.5}" for row in range(9)))

    assert "a few codes" in exposures(31105, 31107).stop and exposures(5000, 7500)["ead"][:2] == [5000, 7500]


def test_a_market_value_beside_a_kind_of_collateral_is_that_of_the_collateral():
    book = read("Amount,Collateral type,Market value", "100,Cash,70", "250,Land,900")
    assert (book["ead"], book["collateral"]) == ([100, 250], [70, 900]) and not book.warnings


@pytest.mark.parametrize(
    "rows",
    [
        ("100,USD,0.9,90", "250,EUR,1,250", "700,GBP,1.2,840"),
        ("160000,JPY,160,1000", "250,EUR,1,250", "480000,JPY,160,3000"),
    ],
)
def test_the_amount_at_the_files_own_rate_is_the_exposure(rows):
    book = read("Balance,Currency,Zork,Blip", *rows)
    assert book["ead"] == [float(row.split(",")[-1]) for row in rows] and book.draft.money.currency == "EUR"


def test_labels_stay_as_typed():
    book = read("EAD,Customer ID,Sector,Loan ID", "1,12E3,10.1,00123", "5,12000,10.10,7.0", "9,N/A,01.11,8")
    assert book["borrower_id"] == ["12E3", "12000", None] and book["sector"] == ["10.1", "10.10", "01.11"]
    assert book["loan_id"] == ["00123", "7", "8"]


def rated(scale):
    return Read("EAD,Rating|100,R1|250,R2", lgd="40%", ratings=scale)


def test_a_scale_gives_the_middle_of_its_bands_and_reads_its_unit():
    assert rated(
        "Grade,PD min,PD average,PD max|R1,0,0.001,0.002|R2,0.002,0.01,0.02"
    ).draft.scale.entries == [("R1", 0.001), ("R2", 0.01)]
    assert (
        rated("Grade,PD a,PD b,PD c|R1,0,0.001,0.002|R2,0.002,0.01,0.02").draft.scale.entry("R2")[1] == 0.01
    )
    assert "ratings.csv must have" in rated("Grade,PD from,PD to|R1,0,0.002|R2,0.002,0.02").stop
    assert '"Grade", "PD (bps)"' in rated("Master scale||Grade,PD (bps)|R1,0.5|R2,20").said("scale_read")


@pytest.mark.parametrize(
    "rates",
    [
        "Currency,Units per EUR|JPY,160",
        "Currency,1 EUR =|JPY,160",
        "Currency,EUR per unit|JPY,0.00625",
        "Currency,Average,Closing|EUR,1,1|JPY,0.007,0.00625",
    ],
)
def test_a_header_gives_the_direction_of_the_rates(rates):
    assert read("Balance,Currency", "1600,JPY", "7,EUR", fx=rates)["ead"] == near([10, 7])


def test_rates_that_cannot_be_true_stop():
    assert (
        "other way round"
        in read("Balance,Currency", "1600,JPY", "7,EUR", fx="Currency,Rate|EUR,1|JPY,160").stop
    )


@pytest.mark.parametrize(
    ("scenarios", "words"),
    [
        ("Name,Weight,GDP 2027|Slump,1,-5", "holds a rate"),
        ("Name,Weight,2027|Slump,1,-5%", "holds a rate"),
        ("Name,Weight,2027|Slump,0.5,-2", "add up"),
    ],
)
def test_a_fault_in_the_scenarios_carries_the_name_of_their_file(scenarios, words):
    stop = read("EAD,Stage,Maturity", "100,1,3", scenarios=scenarios).stop
    assert "scenarios.csv: " in stop and words in stop


def test_a_side_file_may_have_a_title_and_a_note():
    book = read(
        "EAD,Stage,Maturity",
        "100,1,3",
        measures=True,
        scenarios="Our outlook|Name,Weight,2027|Slump,1,-2|Source: treasury",
    )
    assert "2 rows of 3 columns" in book.said("block_read")


def test_a_few_small_accounts_in_credit_have_no_exposure_and_large_ones_are_bad_rows():
    rows = "400", "300", "200", "100"
    assert read("Balance", *rows, "-20").left_out("in_credit")[0] == ("Accounts in credit", -1, 20)
    assert (
        "bad row" in read("Balance", *rows, "-21").stop and "bad row" in read("Balance", *rows[:3], "-1").stop
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7\n\x80", "is a PDF"),
        (b"\x89PNG\r\n", "is a picture"),
        (b"Loan,A,B\nEAD,100,250\nPD,0.01,0.02\n", "each loan is a column"),
    ],
)
def test_what_holds_no_rows_of_loans_stops_with_its_cause(tmp_path, data, cause):
    (tmp_path / "loans.csv").write_bytes(data)
    with pytest.raises(xl.InputError, match=cause):
        xl.loan_book(tmp_path / "loans.csv")
