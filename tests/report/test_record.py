"""A report is a record: it holds values, notices an edit, and is made again from its own sheets."""

import inspect
import re
import stat
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import xlcredit as xl
from tests.support.audit import assert_valid_file
from tests.support.bank import quarter
from tests.support.workbooks import Edited, Opened, parts_of, typed_on
from xlcredit.fields.settings import FLAG_OF, SETTINGS

PAGES = ("Summary", "Report", "Assumptions", "Source")
SCENARIOS = pd.DataFrame({"Name": ["Base", "Bad"], "Weight": [0.7, 0.3], "Year 1": [0, -2]})
SMALL = pd.DataFrame(
    {"Loan ID": ["L1", "L2"], "Borrower": ["Ash", "Oak"], "EAD": [100, 300], "PD": 0.01, "LGD": 0.5}
)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A second quarter's report with every part, whose files are all gone."""
    folder = tmp_path_factory.mktemp("record")
    flags = {"tier1": 3e7, "by": "Branch", "guaranteed": "Guarantee", "scenarios": SCENARIOS}
    previous = xl.loan_book(quarter(60), **flags).save(folder / "q3.xlsx")
    later = quarter(60, later=True).assign(Status="Active")
    later.loc[later.index[:2], "Status"] = ["Repaid", "Written off"]
    report = xl.loan_book(later, previous=previous).save(folder / "q4.xlsx")
    previous.unlink()
    return report


@pytest.fixture
def report(made, xlcredit):
    Path("q4.xlsx").write_bytes(made.read_bytes())
    return Path("q4.xlsx")


def test_it_has_one_call_of_the_add_in_and_nothing_that_excel_2016_lacks(made, tmp_path):
    whole = b"".join(parts_of(made).values())
    assert re.findall(rb"<f[^>]*>([^<,]*),[^<]*CR_", whole) == [b'IF(new_ead=""']
    assert not re.search(rb'_xlfn|_xlpm| cm="|fullCalcOnLoad| ca="', whole)
    assert_valid_file(made.read_bytes(), tmp_path / "audited.xlsx")
    hidden = [sheet.title for sheet in openpyxl.load_workbook(made) if sheet.sheet_state != "visible"]
    assert hidden == ["Last loans", "Chart data", "Checks", "Manifest"]


def test_made_again_without_an_edit_it_is_the_same(report, xlcredit):
    typed_on(report, comment_stress="Seen", approved_by="The board")
    assert xlcredit("calc", report, "-o", "again.xlsx")[0] == 0
    before, after = Opened(report), Opened("again.xlsx")
    for sheet in (*PAGES, "Loans", "By loan", "One loan", "Left out", "Columns", "Figures", "Last loans"):
        assert after.rows(sheet) == before.rows(sheet), sheet


@pytest.mark.parametrize(
    "changes",
    [
        {"confidence": 0.9991},
        {"bearable_loss": 5.0},
        {"Loans!D7": 1.0},
        {"Loans!E9": None},
        {"Loans!B2": "Xnergy"},
        {"Loans!A3": "Alder"},
        {"Loans!D99": 5.0},
        {"Ratings!B5": 0.0005},
        {"Scenarios!C3": -1.0},
        {"'Sector matrix'!B3": 0.2},
    ],
    ids=str,
)
def test_a_plain_formula_notices_an_edit(made, changes):
    edited = Edited(parts_of(made), changes)
    assert "out of date" in edited["Summary!A1"] and bool(edited["loans_edited"]) == ("Loans" in str(changes))


def test_a_comment_or_a_new_loan_puts_no_figure_out_of_date(report, xlcredit):
    assert "needs a PD" in Edited(parts_of(report), {"new_ead": 1e6})["deal_why_no_answer"]
    live = Edited(parts_of(typed_on(report, comment_summary="Seen", new_ead=1e6, new_pd=0.01)))
    assert not live["Summary!A1"] and not live.failures
    assert xlcredit("calc", report, "-o", "again.xlsx")[0] == 0
    again = Opened("again.xlsx")
    assert [again["capital_used"], again["hurdle_spread"]] == pytest.approx(
        [live["capital_used"], live["hurdle_spread"]]
    )


def test_after_an_edit_every_page_agrees_and_no_signature_stays(report, xlcredit):
    typed_on(
        report, {"Loans!D2": 9e7, "confidence": 0.99, "approved_by": "The board", "comment_stress": "Seen"}
    )
    assert "no longer matches" in xlcredit("calc", report, "-o", "again.xlsx")[1]
    again = Opened("again.xlsx")
    assert again["approved_by"] is None and again["comment_stress"] == "Seen" and again["confidence"] == 0.99
    closing = again.table("The movement of the allowance (IFRS 7, 35H)")["Closing"][-1]
    assert [again.table("The figures", "Summary")["Provision"][0], closing] == pytest.approx(
        [again["provision"]] * 2
    )
    difference = again.table("From the file to the book", "Source")["Difference"]
    assert difference == pytest.approx([0, again["exposure"] - Opened(report)["exposure"]])


def test_a_bad_input_is_named_and_a_users_own_sheet_is_not_dropped_in_silence(report, xlcredit):
    book = openpyxl.load_workbook(report)
    book.create_sheet("Mine")
    book.save(report)
    assert "stay in q4.xlsx: Mine" in xlcredit("calc", report)[2]
    code, _, message = xlcredit("calc", typed_on(report, {"Loans!E4": 7.0}), "-o", "again.xlsx")
    assert code == 2 and "PD, row 4" in message and not Path("again.xlsx").exists()


def test_the_pages_name_loans_by_their_numbers_show_no_flag_and_say_what_they_leave_out(made):
    opened = Opened(made)
    assert not re.search(r"--[a-z]|\brows? [0-9]", opened.words(*PAGES))
    assert all(row[0].startswith("L") for row in opened.table("The largest provisions").values())
    assert re.search(r"[0-9]+ more are not shown", opened.words("Report"))
    assert opened.rows("By loan")[0][:3] == ["Row", "Loan", "Borrower"]


def test_one_loan_is_chosen_by_its_number(report, xlcredit):
    xlcredit("calc", typed_on(report, chosen_loan="l7"), "-o", "again.xlsx")
    rows = Opened("again.xlsx").rows("One loan")
    about = {row[0]: row[1] for row in rows if len(row) == 2}
    assert about["Loan"] == "L7" and rows[-1][-1] == pytest.approx(about["Provision"])
    assert {"Borrower", "Stage", "PD", "Effective rate"} <= about.keys()


def test_a_breakdown_has_twenty_labels_by_exposure(tmp_path):
    sizes = [1000, *range(100, 124)]
    loans = pd.DataFrame(
        {"Sector": [f"S{size}" for size in sizes], "EAD": sizes, "PD": [1, *[0.01] * 24], "LGD": 0.5}
    )
    labels = list(Opened(xl.loan_book(loans).save(tmp_path / "a.xlsx")).table("By sector"))
    assert labels[:2] == ["S1000", "S123"] and labels[20:] == ["All 5 others"]


def test_a_file_that_is_replaced_is_kept_unless_it_is_a_report_of_the_same_date(xlcredit):
    SMALL.to_csv("a.csv", index=False)
    Path("out.xlsx").write_text("mine")
    for date in ("2026-09-30", "2026-09-30", "2026-12-31"):
        assert xlcredit("report", "a.csv", "--as-of", date, "-o", "out.xlsx")[0] == 0
    assert sorted(path.name for path in Path().glob("*.xlsx")) == [
        "out-replaced-2.xlsx",
        "out-replaced.xlsx",
        "out.xlsx",
    ]
    assert Path("out-replaced.xlsx").read_text() == "mine"
    assert "30 September" in Opened("out-replaced-2.xlsx").words("Summary")


def test_a_read_only_file_is_refused(xlcredit):
    SMALL.to_csv("a.csv", index=False)
    Path("out.xlsx").write_text("signed")
    Path("out.xlsx").chmod(stat.S_IRUSR)
    code, _, message = xlcredit("report", "a.csv", "-o", "out.xlsx")
    assert (
        code == 2
        and "read-only" in message
        and [path.read_text() for path in Path().glob("*.xlsx")] == ["signed"]
    )


def test_each_setting_has_a_keyword_that_reaches_its_cell_and_the_next_report(tmp_path):
    def another(setting):
        allowed = setting.allowed
        return allowed[-1] if isinstance(allowed, tuple) else 2.0 if allowed.holds(2.0) else 0.25

    values = {name: another(setting) for name, setting in SETTINGS.items()} | {"use_collateral": "yes"}
    keywords = {FLAG_OF[name].replace("-", "_"): value for name, value in values.items()}
    assert keywords.keys() <= inspect.signature(xl.loan_book).parameters.keys()
    first = xl.loan_book(SMALL.assign(Stage=1, Maturity=2), **keywords).save(tmp_path / "q3.xlsx")
    second = xl.loan_book(SMALL.assign(Stage=1, Maturity=2), previous=first).save(tmp_path / "q4.xlsx")
    for opened in map(Opened, (first, second)):
        assert {name: opened[name] for name in values} == values
    assert "Over the limit" not in xl.loan_book(SMALL, previous=first, tier1="none").summary


def test_the_help_leads_with_a_dozen_flags(xlcredit, capsys):
    with pytest.raises(SystemExit):
        xlcredit("report", "--help")
    first = capsys.readouterr().out.partition("what most runs need:")[2].partition("\n\n")[0]
    assert len(re.findall(r"^  -", first, re.MULTILINE)) == 12 and "--previous" in first
