"""A report against the last one: what it takes over, and the walk between the two."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.bank import quarter
from tests.support.releases import unpack_release
from tests.support.workbooks import Opened, parts_of, typed_on, words_on
from tools import releases
from xlcredit.models.loan_book.change import changes

HEADER = "Name,Sector,Grade,Owed,Stage,Months to maturity,EIR\n"
Q3 = (
    HEADER + "Ash,Oil,1,500,1,30,5\nBirch,Oil,2,300,2,48,6\nCedar,Farms,2,200,1,6,4\nash,Farms,1,100,1,18,5\n"
)
Q4 = HEADER + "ASH,Oil,1,450,1,27,5\nBirch,Oil,3,300,2,45,6\n=Dune,Farms,2,250,3,,4\nAsh,Farms,1,100,1,15,5\n"
FLAGS = (
    "--ead",
    "Owed",
    "--lgd",
    "40%",
    "--ratings",
    "scale.csv",
    "--unit",
    "thousands",
    "--title",
    "=R&D book",
)


def printed(output, label):
    return float(re.search(rf"^{label} +(\S+)$", output, re.MULTILINE)[1])


@pytest.fixture
def files(xlcredit):
    Path("q3.csv").write_text(Q3)
    Path("q4.csv").write_text(Q4)
    Path("scale.csv").write_text("Grade,PD\n1,0.01\n2,0.03\n3,0.1\n")
    Path("between.csv").write_text(";Farms;Oil\nFarms;1;\nOil;0,2;1\n")


def test_the_second_run_needs_no_flag_and_keeps_what_was_typed(xlcredit, files):
    assert (
        xlcredit("report", "q3.csv", *FLAGS, "--sector-corr", "between.csv", "--as-of", "2026-09-30")[0] == 0
    )
    stress = Opened("q3-report.xlsx").address("Assumptions", "PDs double", "B")
    typed_on("q3-report.xlsx", {"Ratings!B4": 0.12, stress: 5.0}, confidence=0.99, repayment="linear")
    assert xlcredit("calc", "q3-report.xlsx", "-o", "typed.xlsx")[0] == 0
    typed = Opened("typed.xlsx")
    for name in ("scale.csv", "between.csv"):
        Path(name).unlink()
    before = Path("typed.xlsx").read_bytes()
    code, output, _ = xlcredit("report", "q4.csv", "--previous", "typed.xlsx")
    assert (
        code == 0 and Path("typed.xlsx").read_bytes() == before and "of typed.xlsx is not carried" in output
    )

    ead, pds, names = [450, 300, 250, 100], [0.01, 0.12, 1, 0.01], ["a", "b", "d", "a"]
    now = Opened("q4-report.xlsx")
    assert now["report_title"] == "=R&D book" and now.table("Stresses", "Assumptions")["PDs double"][0] == 5
    var = xl.CR_PORTFOLIO_VAR(ead, pds, 0.4, None, 0.99, obligor=names)
    assert [now["true_var"], printed(output, "True VaR")] == pytest.approx([var] * 2)
    by_sector = xl.CR_SECTOR_VAR(
        ead, pds, 0.4, xl.CR_IRB_CORRELATION(pds), [1, 1, 2, 1], 0.2, 0.99, obligor=names
    )
    assert [now["sector_var"], printed(output, "Sector VaR")] == pytest.approx([by_sector] * 2)
    provision = xl.CR_ECL(
        ead, pds, 0.4, np.array([27, 45, 0, 15]) / 12, [1, 2, 3, 1], [0.05, 0.06, 0, 0.05], "linear"
    ).sum()
    assert [now["provision"], printed(output, "Provision")] == pytest.approx([provision] * 2)

    first, *steps, last = np.array(list(now.table("The walk, in this order").values()))
    for place, name in enumerate(("exposure", "expected_loss", "capital")):
        assert [first[place], last[place]] == pytest.approx([typed[name], now[name]])
    assert first + sum(steps) == pytest.approx(last)
    assert [step[0] for step in steps] == pytest.approx([-200, 250, -50, 0])
    assert [step[1] for step in steps] == pytest.approx([-2.4, 100, -0.2, 10.8])
    assert printed(output, "Change in capital") == pytest.approx(now["capital"] - typed["capital"])

    book = openpyxl.load_workbook("q4-report.xlsx")
    pages = book.worksheets[:4]
    assert len({(s.page_setup.orientation, s.oddHeader.left.text) for s in pages}) == 1
    assert all(sheet.print_area and sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in pages)
    assert "housands" in words_on("q4-report.xlsx", "Summary")


def test_a_flag_wins_and_rates_of_exchange_stay_behind(xlcredit, files):
    Path("a.csv").write_text("Name,Balance,PD,Currency\nAsh,100,0.02,EUR\nBirch,200,0.03,USD\n")
    Path("fx.csv").write_text("Currency,Rate\nEUR,1\nUSD,0.9\n")
    flags = ("--lgd", "40%", "--fx", "fx.csv", "--currency", "EUR", "--confidence", "0.99", "--values")
    assert xlcredit("report", "a.csv", *flags)[0] == 0
    book = xl.loan_book("a.csv", previous="a-report.xlsx", recovery="30%")
    assert {"not_carried", "several_currencies"} <= {finding.kind for finding in book.findings}
    assert book.loans["lgd"].tolist() == pytest.approx([0.7, 0.7])
    assert book.summary["True VaR"] == xl.loan_book("a.csv", lgd=0.7, confidence=0.99).summary["True VaR"]


@pytest.mark.parametrize("release", [releases.FIRST, releases.SECOND, releases.THIRD])
def test_a_report_of_an_earlier_release_serves(xlcredit, tmp_path, release):
    Path("old.xlsx").write_bytes(
        (unpack_release(release, tmp_path / "release") / "workbooks/loan-book.xlsx").read_bytes()
    )
    old = openpyxl.load_workbook("old.xlsx", data_only=True)
    rows = [(row[0], row[3], row[6], row[5] / 2) for row in list(old["Loans"].values)[1:] if row[3]]
    Path("a.csv").write_text(
        "Borrower,EAD,PD,LGD\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    )
    old.save("again.xlsx")  # as another program writes it, with values alone
    for name in ("old.xlsx", "again.xlsx"):
        book = xl.loan_book("a.csv", previous=name, defaulted="none")
        walk = book.table("walk").set_index("step")
        assert walk.index[walk.any(axis=1)].tolist() == ["LGD"]
        halved = book.summary[["Expected loss", "Capital"]].tolist()
        assert (-walk.loc["LGD"]).tolist()[1:] == pytest.approx(halved, rel=2e-3)


def test_a_report_of_format_4_serves_as_the_last_one_and_still_calculates(xlcredit, files, tmp_path):
    release = unpack_release(releases.FOURTH, tmp_path / "release")
    command = [sys.executable, "-m", "xlcredit", "report", "q3.csv", *FLAGS, "--confidence", "0.99"]
    subprocess.run(command, check=True, env=os.environ | {"PYTHONPATH": str(release)}, capture_output=True)
    assert b'CR_LOAN_BOOK("figures"' in b"".join(parts_of("q3-report.xlsx").values())
    assert xlcredit("calc", typed_on("q3-report.xlsx", confidence=0.995), "-o", "typed.xlsx")[0] == 0
    book = xl.loan_book("q3.csv", previous="typed.xlsx")
    assert book.summary["True VaR"] == pytest.approx(Opened("typed.xlsx")["true_var"])
    assert book.summary["Change in capital"] == 0 and "earlier_edited" not in kinds(book)


def test_rounding_is_no_change():
    assert changes(np.array([[0.1 + 0.2, 5.0], [0.3, 5.001]])).tolist() == [[0.0, pytest.approx(0.001)]]


def test_a_file_that_is_no_report_gets_a_plain_message(xlcredit, files):
    openpyxl.Workbook().save("other.xlsx")
    for name, words in (("other.xlsx", "is not an xlcredit report"), ("q3.csv", "is not a workbook")):
        code, _, message = xlcredit("report", "q4.csv", "--previous", name)
        assert code == 2 and words in message


def test_a_matrix_of_rating_moves_gives_the_provision(xlcredit, files):
    moves = [["From", "1", "2", "3", "D"], ["1", 90, 8, 1, 1], ["2", 5, 85, 7, 3], ["3", 0, 10, 80, 10]]
    Path("moves.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in moves))
    code, output, _ = xlcredit("report", "q3.csv", *FLAGS, "--migration", "moves.csv")
    terms = np.array([30, 48, 6, 18]) / 12, [1, 2, 1, 1], moves, [0.05, 0.06, 0.04, 0.05]
    expected = xl.CR_RATED_ECL([500, 300, 200, 100], [1, 2, 2, 1], 0.4, *terms).sum()
    assert code == 0 and [
        printed(output, "Provision"),
        Opened("q3-report.xlsx")["provision"],
    ] == pytest.approx([expected] * 2)


@pytest.mark.parametrize("seed", range(5))
def test_the_walk_and_the_allowance_add_up_in_both_directions(tmp_path, seed):
    before = xl.loan_book(quarter(60, seed).sample(50, random_state=seed))
    now = xl.loan_book(quarter(60, seed, later=True), previous=before.save(tmp_path / "q3.xlsx"))
    labels = ["Exposure", "Expected loss", "Capital"]
    walk = now.table("walk").set_index("step")
    assert walk.sum().tolist() == pytest.approx((now.summary[labels] - before.summary[labels]).tolist())
    assert now.table("movers")["change_in_capital"].sum() == pytest.approx(walk["capital"].sum())

    allowance = now.table("allowance").set_index("movement").to_numpy()
    assert allowance[:-1].sum(axis=0) == pytest.approx(allowance[-1])
    assert allowance[:, :-1].sum(axis=1) == pytest.approx(allowance[:, -1], abs=1e-6)
    for row, book in ((0, before), (-1, now)):
        by_stage = book.loans.groupby("stage")["provision"].sum().reindex([1, 2, 3], fill_value=0)
        assert allowance[row] == pytest.approx([*by_stage, book.summary["Provision"]])


def two_loans(header="EAD", amounts=(100, 300)):
    return pd.DataFrame({"Borrower": "Ash", header: amounts, "PD": [0.01, 0.03], "LGD": [0.2, 0.6]})


def test_a_change_in_one_loans_exposure_is_no_step_for_lgd_or_pd(tmp_path):
    previous = xl.loan_book(two_loans()).save(tmp_path / "q3.xlsx")
    walk = xl.loan_book(two_loans(amounts=(100, 500)), previous=previous).table("walk").set_index("step")
    assert walk.index[walk.any(axis=1)].tolist() == ["Exposure"]


def test_another_unit_is_converted_and_another_currency_is_not_compared(tmp_path):
    previous = xl.loan_book(two_loans("EAD (EUR thousands)"), currency="EUR").save(tmp_path / "q3.xlsx")
    in_millions = xl.loan_book(two_loans("EAD (EUR millions)", (0.1, 0.3)), previous=previous)
    assert in_millions.summary["Change in expected loss"] == 0
    in_dollars = xl.loan_book(two_loans("EAD (USD thousands)"), previous=previous)
    assert "Change in capital" not in in_dollars.summary
    assert "not_comparable" in [finding.kind for finding in in_dollars.findings]
    unmarked = xl.loan_book(two_loans("EAD"), previous=previous)
    assert "other_size" in [finding.kind for finding in unmarked.findings]


def test_comments_are_kept_as_text_for_the_same_date_only(xlcredit, files):
    flags = (*FLAGS, "-o", "out.xlsx", "--as-of")
    xlcredit("report", "q3.csv", *flags, "2026-09-30")
    typed_on("out.xlsx", comment_stress="=1+1 is text")
    for date, comment in (("2026-09-30", "=1+1 is text"), ("2026-12-31", None)):
        assert xlcredit("report", "q3.csv", *flags, date)[0] == 0
        assert Opened("out.xlsx")["comment_stress"] == comment


def test_a_stress_is_carried_by_its_name_when_the_list_changes(tmp_path):
    path = xl.loan_book(two_loans()).save(tmp_path / "q3.xlsx")
    typed_on(path, {Opened(path).address("Assumptions", "LGD rises", "B"): 3.0})
    later = two_loans().assign(Sector=["Oil", "Farms"], **{"Collateral value": 0.0})
    losses = xl.loan_book(later, previous=path).table("stress").set_index("scenario")["expected_loss"]
    assert losses["LGD rises"] == pytest.approx(3 * (100 * 0.01 * 0.3 + 300 * 0.03 * 0.7))
    assert losses["PDs double"] == pytest.approx(2 * losses["Base case"])


def kinds(book):
    return [finding.kind for finding in book.findings]


def test_typed_settings_are_carried_until_a_flag_speaks_of_them(tmp_path):
    loans = two_loans().assign(Borrower=["Ash", "Oak"], Stage=1, DPD=[0, 45], Collateral=[50, 0])
    loans["Collateral kind"] = "cash"
    first = typed_on(xl.loan_book(loans).save(tmp_path / "q2.xlsx"), staging="higher", use_collateral="yes")
    for previous in (first, xl.loan_book(loans, previous=first).save(tmp_path / "q3.xlsx")):
        book = xl.loan_book(loans, previous=previous)
        assert book.loans["stage"].tolist() == [1, 2] and book.loans["lgd"].tolist() == [0.1, 0.6]
    assert xl.loan_book(loans, previous=first, staging="listed").loans["stage"].tolist() == [1, 1]


def test_a_switch_that_was_carried_can_be_undone(xlcredit):
    xl.loan_book(two_loans(), strict=True, separate=True).save("q3.xlsx")
    doubtful = two_loans("Balance").assign(Undrawn=5)
    with pytest.raises(xl.InputError, match="--ccf"):
        xl.loan_book(doubtful, previous="q3.xlsx")
    assert xl.loan_book(doubtful, previous="q3.xlsx", strict=False).summary["Borrowers"] == 2
    assert xl.loan_book(two_loans(), previous="q3.xlsx", separate=False).summary["Borrowers"] == 1
    doubtful.to_csv("q4.csv", index=False)
    assert xlcredit("report", "q4.csv", "--previous", "q3.xlsx", "--no-strict")[0] == 0


def test_a_later_report_is_not_compared(tmp_path):
    previous = xl.loan_book(two_loans(), as_of="2026-12-31").save(tmp_path / "q4.xlsx")
    book = xl.loan_book(two_loans(), as_of="2026-12-30", previous=previous)
    assert "earlier_is_later" in kinds(book) and "Change in capital" not in book.summary
    assert "Change in capital" in xl.loan_book(two_loans(), as_of="2026-12-31", previous=previous).summary


def test_a_report_whose_loans_were_edited_warns(tmp_path):
    previous = xl.loan_book(two_loans()).save(tmp_path / "q3.xlsx")
    assert "earlier_edited" not in kinds(xl.loan_book(two_loans(), previous=previous))
    book = openpyxl.load_workbook(previous, data_only=True)
    book["Loans"]["E2"] = 0.02
    book.save(previous)
    assert "earlier_edited" in kinds(xl.loan_book(two_loans(), previous=previous))


@pytest.mark.parametrize(
    ("as_of", "amounts", "confidence", "kept"),
    [
        (None, (100, 300), 0.999, ["Sound", "The board"]),
        (None, (100, 300), 0.9, ["Sound", None]),
        (None, (100, 301), 0.999, [None, None]),
        ("2026-09-30", (100, 301), 0.999, ["Sound", None]),
    ],
)
def test_an_approval_never_survives_a_change_in_the_figures(tmp_path, as_of, amounts, confidence, kept):
    path = xl.loan_book(two_loans(), as_of=as_of).save(tmp_path / "report.xlsx")
    typed_on(path, comment_summary="Sound", approved_by="The board")
    again = Opened(xl.loan_book(two_loans(amounts=amounts), as_of=as_of, confidence=confidence).save(path))
    assert [again["comment_summary"], again["approved_by"]] == kept
