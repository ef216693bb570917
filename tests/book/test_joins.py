"""Other tables: their keys, their one row for each loan, and items of collateral."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.loans import NAN, Read, near
from tests.support.workbooks import Opened

LOANS = "Loan ID,Customer ID,Balance|L1,C1,100|L2,C1,300|L3,C2,70"


def joined(other, loans=LOANS, **flags):
    return Read(loans, join=other, **{"lgd": "40%"} | flags)


def test_the_key_is_found_from_the_values_and_may_have_lost_its_zeros():
    book = joined(
        "Zork,PD|12,0.02|7,0.01|99,0.5", "Loan ID,Customer ID,Balance|L1,007,100|L2,012,300|L3,007,70"
    )
    assert book["pd"] == [0.01, 0.02, 0.01] and book["borrower_id"] == ["007", "012", "007"]
    assert book.said("joined").endswith(
        '"Customer ID=Zork". Loans without a row in it: 0, with an exposure of 0. Its rows without a loan: 1.'
    )


def test_a_key_may_be_two_columns():
    loans = "Branch,Customer ID,Balance|N,1,100|N,2,300|S,1,70|S,2,55|S,2,9"
    assert joined("Office,No,PD|S,2,0.04|S,1,0.03|N,2,0.02|N,1,0.01", loans)["pd"] == [
        0.01,
        0.02,
        0.03,
        0.04,
        0.04,
    ]


def test_where_two_keys_fit_it_asks():
    loans, other = "Loan ID,Customer ID,Balance|1,3,100|2,1,300|3,2,70", "Zork,PD|1,0.01|2,0.02|3,0.03"
    assert joined(other, loans).remedies("stop") == ["key Loan ID=Zork", "key Customer ID=Zork"]
    assert joined(other, loans, key="Customer ID=Zork")["pd"] == [0.03, 0.01, 0.02]
    assert joined(other.replace("Zork", "Client no"), loans)["pd"] == [0.03, 0.01, 0.02]
    assert "several keys" in joined(other.replace("Zork", "id"), loans.replace("Loan ID", "id")).stop
    assert "none of its columns" in joined("Zork,PD|x,0.01|y,0.02|z,0.03").stop


DATED = "Customer ID,Rated on,PD|C1,2026-03-31,0.01|C1,2026-09-30,0.02|C1,2026-10-01,0.03|C2,2025-01-15,0.04"


@pytest.mark.parametrize(("as_of", "pd"), [("2026-09-29", 0.01), ("2026-09-30", 0.02), ([], 0.03)])
def test_of_several_dates_the_latest_up_to_the_reporting_date(as_of, pd):
    book = joined(DATED, as_of=as_of)
    assert book["pd"] == [pd, pd, 0.04] and book["ead"] == [100, 300, 70]


def test_rows_that_agree_are_one_and_rows_that_disagree_stop():
    assert joined("Customer ID,PD|C1,0.01|C2,0.04|C1,0.01")["ead"] == [100, 300, 70]
    assert (
        '"C1" stands in rows 2 and 4, which differ in "PD"'
        in joined("Customer ID,PD|C1,0.01|C2,0.04|C1,0.02").stop
    )


def test_a_join_never_multiplies_an_exposure():
    loans, other = "Loan ID,Customer ID|L1,C1|L2,C1|L3,C2", "Customer ID,Balance,PD|C1,400,0.01|C2,70,0.01"
    assert "several loans share its row" in joined(other, loans).stop
    assert "each would count its whole amount" in joined(other, loans, ead="Balance").stop
    assert joined("Loan ID,Balance|L3,5|L1,400|L2,70", loans, pd="1%")["ead"] == [400, 70, 5]


def test_loans_without_a_row_warn_with_their_amount_until_the_key_is_confirmed():
    other = "Customer ID,Sector|C1,Oil|C7,Farms"
    assert joined(other, pd="1%").stake("unmatched") == ([4], 70)
    assert not joined(other, pd="1%", key="Customer ID").warnings


def secured(items, loans=LOANS, **flags):
    return Read(loans, True, join=items, pd="1%", **flags)


def lgds(book):
    assert not book.stop, book.stop
    return book.run.book.position.risk.lgd.tolist()


def test_each_item_has_its_kind_and_the_best_counts_first():
    book = secured("Loan ID,Type,Value|L1,Machinery,100|L1,Cash,50|L3,Land,50|L9,Cash,8")
    assert lgds(book) == near([0.5 * 0.25, 0.4, (30 * 0.2 + 40 * 0.4) / 70])
    assert book.stake("stray_items") == ([5], 8)


def test_an_item_may_have_its_own_haircut_or_no_known_kind():
    book = secured("Loan ID,Type,Value,Haircut|L1,Land,50,0.2|L1,Land,50,|L2,Land,100,0|L3,Zork,50,")
    assert lgds(book) == near([0.7 * 0.2 + 0.3 * 0.4, (20 + 80) / 300, (30 * 0.25 + 40 * 0.4) / 70])
    assert book.stake("unknown_item_kind") == ([4], 50)


@pytest.mark.parametrize(
    "items",
    [
        "Collateral ID,Loan ID,Type,Value|P1,L1,Cash,200|P1,L2,Cash,200|P1,L2,Cash,200|P2,L3,Cash,0",
        "Collateral ID,Loan ID,Type,Value|P1,L1,Cash,50|P1,L2,Cash,150|P2,L3,Cash,0",
        "Customer ID,Type,Value|C1,Cash,120|C1,Cash,80|C2,Cash,0",
        "Collateral ID,Customer ID,Type,Value,Valued "
        "on|P1,C1,Cash,9,2025-01-31|P1,C1,Cash,200,2026-01-31|P1,C1,Cash,1,2027-01-31|P2,C2,Cash,0,2026-01-31",
    ],
)
def test_an_item_that_serves_several_loans_is_divided_by_exposure(items):
    assert lgds(secured(items, as_of="2026-09-30")) == near([0.2, 0.2, 0.4])


def test_items_come_to_the_books_money_and_lower_only_an_unsecured_lgd():
    loans = "Loan ID,Balance,Currency|L1,100,EUR|L2,100,USD|L3,70,EUR"
    items, rates = (
        "Loan ID,Type,Value,Currency|L1,Cash,100,USD|L2,Cash,50,|L3,Cash,7,EUR",
        "Currency,Rate|EUR,1|USD,0.5",
    )
    assert lgds(secured(items, loans, fx=rates)) == near([0.2, 0.2, 0.36])
    assert "has amounts in USD" in secured(items, loans.replace("USD", "EUR")).stop
    assert lgds(secured(items, loans, fx=rates, lgd="30%")) == near([0.3] * 3)
    assert lgds(secured(items, loans, fx=rates, lgd="30%", use_collateral="yes")) == near([0.15, 0.15, 0.27])


def test_a_file_that_was_joined_already_keeps_each_item_once():
    rows = "Loan ID,EAD,Collateral,Collateral kind|A,100,20,Cash|A,100,50,Land|A,100,20,Cash|B,50,10,Cash"
    book = Read(rows, True, pd="1%", repeats="drop")
    assert book["cash_collateral"] == [20, 10] and book["property_collateral"] == near([50, NAN])
    assert Read(rows.replace("50,Land", "20,Cash"), pd="1%", repeats="drop")["collateral"] == [20, 10]


FRAME = pd.DataFrame({"Loan ID": ["1", "2", "3"], "Customer ID": ["3", "1", "2"], "Balance": [100, 300, 70]})
RISK = pd.DataFrame({"Zork": [1, 2, 3], "PD": [0.01, 0.02, 0.03]})
ITEMS = pd.DataFrame({"Loan ID": [1, 1, 2], "Type": ["Cash", "Land", "Cash"], "Value": [10.0, 50, 30]})


def test_keys_are_carried_on_and_the_report_is_made_again_without_its_tables(xlcredit):
    first = xl.loan_book(FRAME, join=[RISK, ITEMS], key="Customer ID=Zork")
    assert xlcredit("calc", first.save("q3.xlsx"), "-o", "again.xlsx")[0] == 0
    assert Opened("again.xlsx")["expected_loss"] == pytest.approx(first.summary["Expected loss"])
    assert "Customer ID=Zork" in Opened("again.xlsx").words("Source")
    assert xl.loan_book(FRAME, join=[RISK, ITEMS], previous="q3.xlsx").summary["Change in capital"] == 0
    alone = xl.loan_book(FRAME, pd=0.01, lgd=0.4, previous="q3.xlsx")
    assert "joins_not_given" in [finding.kind for finding in alone.findings]


def test_a_workbook_joins_its_borrowers_but_not_its_payments_or_another_quarter(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Q4": [("Loan ID", "Client", "Balance"), ("L1", "Ash", 100), ("L2", "Oak", 300)],
        "Q3": [("Loan ID", "Client", "Balance"), ("L1", "Ash", 150), ("L2", "Oak", 350)],
        "Payments": [("Loan ID", "Paid"), *((f"L{1 + month % 2}", month) for month in range(8))],
        "Clients": [("Name", "PD"), ("Oak", 0.02), ("Ash", 0.01)],
    }
    for name, rows in sheets.items():
        list(map(book.create_sheet(name).append, rows))
    book.save(path := tmp_path / "book.xlsx")
    read = xl.loan_book(path, sheet="Q4", lgd=0.5)
    assert (
        read.summary["Expected loss"] == 3.5
        and [found.kind for found in read.findings].count("not_joined") == 2
    )
    with pytest.raises(xl.InputError, match="--pd"):
        xl.loan_book(path, sheet="Q4", lgd=0.5, join="none")


def test_long_tables_in_any_order_join_as_pandas_does():
    rng = np.random.default_rng(0)
    loans = pd.DataFrame(
        {"Account": np.arange(5000), "Zork": rng.integers(10**6, 10**6 + 4000, 5000), "EAD": rng.random(5000)}
    )
    risk = pd.DataFrame({"Who": 10**6 + rng.permutation(4000), "PD": rng.choice([0.01, 0.02], 4000)})
    expected = loans.merge(risk, how="left", left_on="Zork", right_on="Who").PD
    assert xl.loan_book(loans, join=risk, lgd=0.5).loans.pd.tolist() == expected.tolist()
