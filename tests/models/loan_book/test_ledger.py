"""Write-offs, recoveries, the charge and the flow of defaults, between two small files."""

import numpy as np
import pytest

from tests.support.loans import NAN, Read, listed, near
from xlcredit.models.loan_book import allowance, ledger, moves, pd_test

HEADERS = "Reporting date,Loan ID,Borrower,Balance,PD,LGD,Stage,Maturity (years),Status,{},Provision booked"
SOUND = "L9,Zelkova,1000,0.01,0.5,1,1,Active,0,10"


def two_dates(before, now, column="Write-off", dates=("2026-03-31", "2026-06-30"), **flags):
    rows = [f"{day},{row}" for day, own in zip(dates, (before, now), strict=True) for row in (*own, SOUND)]
    read = Read(
        "|".join([HEADERS.format(column), *rows]), measures=True, date_column="Reporting date", **flags
    )
    assert not read.stop, read.stop
    read.result = read.run.book.result
    read.ledger = read.result.ledger
    return read


def bad(amount=0, balance=500, booked=300, status="Active", number="L1"):
    return f"{number},Ash,{balance},1,0.5,3,1,{status},{amount},{booked}"


def flow(read):
    return dict(zip(*listed(ledger.flow_of_defaults(read.result.change)).values(), strict=True))


def movement(read):
    table = listed(allowance.movement(read.result.change))
    rows = np.transpose(list(table.values())[1:])
    assert rows[:-1].sum(axis=0) == near(rows[-1].tolist())
    return dict(zip(table["movement"], table["total"], strict=True))


def test_the_charge_is_the_change_in_the_allowance_with_what_was_written_off():
    read = two_dates([bad()], [bad(200, 300, 150)])
    assert (read.ledger.written_off, read.ledger.impairment_charge) == near((200, 50))
    assert read.ledger.cost_of_risk == near(50 / 1400 * 365 / 91) and not read.warnings
    assert (read.ledger.default_ratio, read.ledger.default_cover) == near((300 / 1300, 0.5))
    assert movement(read)["Remeasured"] == near(50) and flow(read)["Other, such as repayments"] == 0


@pytest.mark.parametrize(
    ("column", "then", "now", "amount", "warns"),
    [
        ("Write-off", 100, 40, 40, False),
        ("Write-off", 100, 100, 0, True),
        ("Write-off", 100, 130, 130, True),
        ("Write-off this quarter", 100, 100, 100, False),
        ("Write-offs YTD", 100, 130, 30, False),
        ("Written off (year to date)", 100, 130, 30, False),
        ("Cumulative write-off", 100, 130, 30, False),
        ("Write-off", 0, -130, 130, False),
    ],
)
def test_a_running_total_is_known_by_its_header_and_asked_about_otherwise(column, then, now, amount, warns):
    read = two_dates([bad(then)], [bad(now)], column)
    assert (read.ledger.written_off, read.warnings) == (amount, ["may_be_running"] * warns)


@pytest.mark.parametrize(
    ("dates", "first_month", "amount", "warns"),
    [
        (("2025-12-31", "2026-03-31"), "1", 130, False),
        (("2025-12-31", "2026-03-31"), "4", 30, False),
        (("2025-09-30", "2026-03-31"), "1", 130, True),
    ],
)
def test_the_year_to_date_starts_again_with_the_banks_year(dates, first_month, amount, warns):
    read = two_dates(
        [bad(100)], [bad(130)], "Write-off", dates, written_off_runs="year", first_month=first_month
    )
    assert (read.ledger.written_off, read.warnings) == (amount, ["part_of_a_year"] * warns)


def test_a_closed_loans_running_total_is_not_counted_again_and_its_recovery_is():
    closed = [bad(500, 0, 0, "Written off")]
    assert two_dates(closed, closed, "Write-off YTD").ledger.written_off == 0
    recovered = two_dates([bad(0, 0, 0, "Written off")], [bad(70, 0, 0, "Written off")], "Recoveries").ledger
    assert (recovered.written_off, recovered.recovered, recovered.impairment_charge) == (0, 70, -70)


@pytest.mark.parametrize(("stated", "lost"), [("", 800), (650, 650)])
def test_a_loan_that_defaults_and_is_written_off_at_once_is_new_at_its_last_balance(stated, lost):
    read = two_dates(["L1,Ash,800,0.02,0.5,1,1,Active,0,8"], [bad(stated, 0, 0, "Written off")])
    assert (read.ledger.written_off, read.ledger.new_defaults, read.ledger.impairment_charge) == (
        lost,
        800,
        lost - 8,
    )
    assert (
        movement(read)["Written off"] == -lost and pd_test.by_grade(read.result.change)["defaults"][-1] == 1
    )
    assert flow(read)["Other, such as repayments"] == lost - 800


def test_a_loan_in_default_is_repaid_gone_renumbered_or_cured():
    repaid, gone = two_dates([bad()], [bad(0, 0, 0, "Repaid")]), two_dates([bad()], [])
    assert movement(repaid)["Repaid"] == -300 and not repaid.warnings
    assert movement(gone)["Gone while in default"] == -300 and flow(gone)["Gone while in default"] == -500
    assert gone.found("default_vanished").amount == 500 and gone.ledger.written_off == 0
    renumbered = two_dates([bad()], [bad(balance=480, number="R1")])
    assert renumbered.ledger.new_defaults == 0 and not renumbered.warnings
    assert flow(two_dates([bad()], ["L1,Ash,450,0.1,0.5,2,1,Active,0,30"]))["Cured"] == -500
    another = two_dates([bad()], [bad(0, 0, 0, "Repaid"), bad(number="L2")])
    assert another.ledger.new_defaults == 500


def test_the_widest_gaps_to_the_booked_provision_come_first():
    assert listed(ledger.gaps_by_loan(two_dates([bad()], [bad(booked=230)]).result.position)) == {
        "borrower": ["Ash", "Zelkova"],
        "row": [4, 5],
        "stage": [3, 1],
        "exposure": [500, 1000],
        "booked_provision": [230, 10],
        "provision": near([250, 5]),
        "gap": near([-20, 5]),
    }


def test_the_flow_of_defaults_with_every_kind_of_loan_at_once():
    sound = "{},Oak,{},0.02,0.5,1,1,Active,{},1"
    before = [bad(), bad(balance=70, number="L2"), sound.format("L3", 200, 0), sound.format("L4", 90, 0)]
    now = [bad(100, 380), sound.format("L2", 60, 4), bad(30, 170, number="L3"), sound.format("L4", 88, 2)]
    read = two_dates(before, [*now, bad(9, 0, 0, "Written off", "L5"), bad(balance=40, number="L6")])
    assert list(flow(read).values()) == [570, 240, -66, -143, -11, 590]
    assert read.ledger.written_off == 145 == -movement(read)["Written off"]


def test_a_file_that_tells_of_no_write_off_says_so():
    assert "no_write_offs" in two_dates([bad()], [bad()], "Note").kinds
    assert "no_write_offs" not in two_dates([bad()], [bad()]).kinds


def test_the_default_ratio_is_on_drawn_balances_and_forborne_loans_have_their_line():
    rows = "EAD,Balance,PD,LGD,Forborne,Provision|300,100,1,0.5,N,-60|1000,700,0.01,0.5,Y,-5"
    figures = Read(rows, measures=True).run.book.result.ledger
    assert figures[:6] == near((65, NAN, 0.125, 0.6, 700, NAN))


def test_a_provision_on_a_closed_loan_is_told_and_a_flag_is_no_amount():
    read = Read("EAD,PD,LGD,Status,Charged off,Provision|300,0.01,0.5,Active,0,2|0,1,0.5,Repaid,1,9")
    assert read.stake("booked_on_rows_left_out") == ([3], 9) and not read.has("written_off")


def test_a_write_off_on_a_closed_loan_is_converted_or_stops():
    rows = "Balance,Currency,PD,LGD,Status,Write-off|300,EUR,0.01,0.5,Active,0|0,USD,1,0.5,Written off,80"
    assert "no rate for USD" in Read(rows, fx="Currency,Rate|EUR,1").stop
    assert Read(rows, measures=True, fx="Currency,Rate|EUR,1|USD,0.5").run.book.closed["written_off"] == [40]


def test_the_matrix_counts_borrowers_by_their_ratings_then_and_now():
    rows = [
        "03-31,A,2,0.02",
        "03-31,B,1,0.01",
        "03-31,C,1,0.01",
        "03-31,D,2,0.02",
        "06-30,A,1,0.01",
        "06-30,B,1,0.01",
        "06-30,C,D,1",
    ]
    read = Read(
        "|".join(["Reporting date,Borrower,Rating,PD,EAD,LGD", *(f"2026-{row},9,0.4" for row in rows)]),
        measures=True,
    )
    assert listed(moves.between_ratings(read.run.book.result.change)) == {
        "rating_before": ["1", "1", "2", "2"],
        "rating_now": ["1", "In default", "1", "Gone"],
        "borrowers": [1, 1, 1, 1],
    }
