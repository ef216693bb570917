"""An invented bank's year, tied to a ledger that is kept here by hand."""

import pandas as pd
import pytest

import xlcredit as xl
from tests.support.workbooks import Opened
from xlcredit.cli import main

COLUMNS = [
    "Loan ID",
    "Borrower",
    "Sector",
    "Balance",
    "PD",
    "Stage",
    "Status",
    "Write-off YTD",
    "Recoveries YTD",
    "Provision booked",
]
ASH, OAK, ELM, YEW = (
    ("L1", "Ash", "Energy"),
    ("L2", "Oak", "Hotels"),
    ("L3", "Elm", "Trade"),
    ("L4", "Yew", "Hotels"),
)
QUARTERS = {
    "2026-03-31": [
        (*ASH, 1000, 0.01, 1, "Active", 0, 0, 5),
        (*OAK, 800, 1, 3, "Active", 50, 0, 400),
        (*ELM, 600, 0.02, 1, "Active", 0, 0, 6),
        (*YEW, 400, 0.02, 1, "Active", 0, 0, 4),
    ],
    "2026-06-30": [
        (*ASH, 1000, 0.01, 1, "Active", 0, 0, 5),
        (*OAK, 500, 1, 3, "Active", 350, 0, 250),
        (*ELM, 0, 1, 3, "Written off", 600, 0, 0),
        (*YEW, 400, 0.02, 2, "Active", 0, 0, 20),
    ],
    "2026-09-30": [
        (*ASH, 900, 0.01, 1, "Active", 0, 0, 5),
        (*OAK, 500, 1, 3, "Active", 350, 0, 270),
        (*ELM, 0, 1, 3, "Written off", 600, 90, 0),
        (*YEW, 400, 1, 3, "Active", 0, 0, 200),
    ],
    "2026-12-31": [
        (*ASH, 900, 0.01, 1, "Active", 0, 0, 5),
        (*OAK, 0, 1, 3, "Written off", 800, 0, 0),
        (*ELM, 0, 1, 3, "Written off", 600, 100, 0),
        (*YEW, 400, 1, 3, "Active", 0, 0, 210),
    ],
}
LEDGER = {
    "booked_provision": [415, 275, 475, 215],
    "written_off": [0, 900, 0, 450],
    "recovered": [0, 0, 90, 10],
    "impairment_charge": [0, 760, 110, 180],
    "new_defaults": [0, 600, 400, 0],
}
OVERRIDE = pd.DataFrame(
    {
        "Applies to": ["Borrower"],
        "Name": "Ash",
        "Change": "PD",
        "Value": 0.05,
        "Reason": "Covenant",
        "Until": "2026-09-30",
    }
)


def loans(day):
    return pd.DataFrame(QUARTERS[day], columns=COLUMNS).assign(
        **{"Reporting date": day, "LGD": 0.5, "Maturity (years)": 1}
    )


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    folder, books, previous = tmp_path_factory.mktemp("year"), [], None
    for number, day in enumerate(QUARTERS):
        if number == 2:  # the third quarter is first made with a slip, and then corrected
            slip = loans(day).assign(**{"Provision booked": 1})
            previous = xl.loan_book(slip, previous=previous).save(folder / "slip.xlsx")
        books.append(xl.loan_book(loans(day), previous=previous, overrides=OVERRIDE if number == 1 else None))
        previous = books[-1].save(folder / f"q{number + 1}.xlsx")
    return books, folder


def test_the_history_is_the_ledger(year):
    history = year[0][-1].history
    assert history[list(LEDGER)].fillna(0).to_dict("list") == LEDGER
    assert history.index.strftime("%Y-%m-%d").tolist() == list(QUARTERS)
    assert history["sector: Hotels"].tolist() == [1200, 900, 900, 400]
    assert history["provision"].tolist() == pytest.approx([415, 279, 472.5, 204.5])


def test_one_file_with_all_dates_gives_the_same(year):
    history = xl.loan_book(pd.concat(map(loans, QUARTERS), ignore_index=True)).history
    assert history[list(LEDGER)].fillna(0).to_dict("list") == LEDGER


def test_the_override_and_its_lapse_are_no_change_of_grade(year):
    assert all("Ash" not in book.table("migrants")["borrower"].tolist() for book in year[0][1:])
    assert "override_lapsed" in [finding.kind for finding in year[0][3].findings]
    assert not [str(own) for book in year[0] for own in book.findings if own.level.name == "WARNING"]


def test_the_pages_tie_to_the_ledger(year):
    report = Opened(year[1] / "q2.xlsx")
    assert report.table("The figures", "Summary")["Booked provision"][0] == 275
    assert [row[-1] for row in report.table("The movement of the allowance (IFRS 7, 35H)").values()] == [
        415,
        0,
        0,
        0,
        0,
        0,
        -900,
        760,
        275,
    ]
    assert [row[0] for row in report.table("The flow of loans in default (Basel, CR2)").values()] == [
        800,
        600,
        0,
        -900,
        0,
        500,
    ]
    assert report.table("The booked provision beside ours")["Total"] == pytest.approx([1900, 275, 279, -4])
    assert report.table("By sector")["Hotels"][
        -1
    ] == 270 and "New defaults are 600: Elm (600)." in report.words("Summary")


def test_a_report_that_is_made_again_keeps_its_year(year, tmp_path):
    assert main(["calc", str(year[1] / "q4.xlsx"), "-o", str(tmp_path / "again.xlsx")]) == 0
    again = Opened(tmp_path / "again.xlsx")
    assert [again[name] for name in LEDGER] == [own[-1] for own in LEDGER.values()]
    assert again.words("Report") == Opened(year[1] / "q4.xlsx").words("Report")


def test_an_override_whose_loan_has_left_ends_with_a_warning_and_amounts_follow_the_unit(year):
    renamed = xl.loan_book(loans("2026-09-30").replace("Ash", "Asp"), previous=year[1] / "q2.xlsx")
    assert "override_finds_nobody" in [finding.kind for finding in renamed.findings]
    in_thousands = loans("2026-12-31").rename(columns={"Balance": "Balance (thousands)"})
    book = xl.loan_book(in_thousands, previous=year[1] / "q3.xlsx")
    assert book.history["booked_provision"].tolist() == pytest.approx([0.415, 0.275, 0.475, 215])
