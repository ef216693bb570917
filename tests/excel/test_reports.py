"""The report's buttons, from the click to the open workbook."""

from pathlib import Path

import openpyxl
import pytest

import xlcredit as xl
from tests.support.open_books import LABELLED, Books, OpenBook, Sheet
from tests.support.workbooks import Opened
from xlcredit.excel import reports, synced
from xlcredit.report.stored import Stored
from xlcredit.templates.copies import built_folder

HOSTILE = '=HYPERLINK(1)&Shell(""calc"")'
LOANS = f'Name,Owed,PD,LGD,Currency\n"{HOSTILE}",100,0.01,0.5,EUR\nBirch,200,0.02,0.5,USD\n'
CLEAN = "Name,EAD,PD,LGD\nAsh,100,0.01,0.5\nBirch,250,0.02,0.5\n"


@pytest.fixture
def desk(excel, tmp_path, monkeypatch):
    books, application = Books(), type(excel.app.application)
    get, put = application.vba_get, application.vba_set

    def with_our_security(self, name, value, *rest, **named):
        if name == "AutomationSecurity":
            books.security = value
        else:
            put(self, name, value, *rest, **named)

    def with_our_books(self, name, args=(), named=None):
        if name == "AutomationSecurity":
            return books.security
        if name == "ActiveSheet":
            return Sheet(books.books[-1].cells.active)
        if name in ("Workbooks", "ActiveWorkbook"):
            return books if name == "Workbooks" else books.books[-1]
        return get(self, name, args, named)

    def click(button, *picked):
        excel.server.files = list(picked)
        excel.app.run(button, excel.server)
        assert not excel.server.files
        return books.books[-1] if books.books else None

    monkeypatch.setattr(application, "vba_get", with_our_books)
    monkeypatch.setattr(application, "vba_set", with_our_security)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.chdir(tmp_path)
    books.click = click
    return books


def written(path, text):
    Path(path).write_text(text, "utf-8")
    return Path(path).resolve()


def test_columns_are_confirmed_on_a_sheet_and_the_report_opens(desk, excel):
    asked = desk.click("OnReport", written("Q3 & more.csv", LOANS.replace("Owed", "いくら")))
    assert asked.cells.sheetnames == ["Columns", "Manifest"] and "--" not in str(
        list(asked.cells["Columns"].values)
    )
    assert asked.row("Name")[2].data_type == "s" and HOSTILE[:9] in asked.row("Name")[2].value
    asked.row("いくら")[4].value = "EAD"
    warned = desk.click("OnMakeReport")
    question = warned.row("Warning")
    assert not asked.is_open and "EUR" in question[0].value
    question[4].value = next(row[9].value for row in warned.cells["Columns"] if row[11].value == "fx")
    report = desk.click("OnMakeReport", written("rates.csv", "Currency,Rate\nEUR,1\nUSD,0.9\n"))
    assert report.path.name == "Q3 & more-report.xlsx" and not excel.app.dialogs
    loans = openpyxl.load_workbook(report.path)["Loans"]
    assert [loans["D2"].value, loans["D3"].value] == [100, 180]
    assert (loans["A2"].value, loans["A2"].data_type) == (HOSTILE.replace('""', '"'), "s")


def test_a_wrong_guess_is_mended_in_the_report_and_its_comments_stay(desk):
    desk.click(
        "OnReport", written("a.csv", "Name,EAD,Owed,PD,LGD\nAsh,100,70,0.01,0.5\nBirch,250,30,0.02,0.5\n")
    )
    report = desk.click("OnMakeReport")
    report.row("Owed")[4].value = "EAD"
    report.type(comment_summary="Seen.", tier1=90)
    again = desk.click("OnMakeReport")
    assert again.path.name == "a-report-2.xlsx" and again.cells["Loans"]["D2"].value == 70
    assert [Opened(again.path)[name] for name in ("comment_summary", "over_the_limit")] == ["Seen.", 2]


def test_a_report_is_made_again_from_its_sheets_without_its_file(desk, excel):
    desk.click("OnReport", written("a.csv", CLEAN))
    desk.click("OnMakeReport").type(tier1=900, confidence=0.99)
    Path("a.csv").unlink()
    again = desk.click("OnMakeReport")
    assert again.path.name == "a-report-2.xlsx" and not excel.app.dialogs
    assert [Opened(again.path)[name] for name in ("confidence", "over_the_limit")] == [0.99, 1]


def test_the_template_gives_the_whole_document_at_once(desk):
    Path("mine.xlsx").write_bytes((built_folder() / "loan-book.xlsx").read_bytes())
    desk.Open(Path("mine.xlsx").resolve())
    report = desk.click("OnSheetReport")
    assert report.path.name == "mine-report.xlsx"
    assert Opened(report.path)["capital"] == pytest.approx(Opened("mine.xlsx")["capital"])


def test_the_next_quarter_asks_only_about_columns_that_changed(desk, tmp_path):
    desk.click("OnReport", written("loans.csv", CLEAN))
    last = desk.click("OnMakeReport")
    (tmp_path / "Q4").mkdir()
    report = desk.click("OnNextReport", written("Q4/loans.csv", CLEAN.replace("100", "150")), last.path)
    assert report.path == tmp_path / "Q4" / "loans-report-2.xlsx"  # the last one is open under the first name
    asked = desk.click("OnNextReport", written("b.csv", CLEAN.replace("Name", "Client")), last.path)
    hidden = [
        asked.cells["Columns"].row_dimensions[asked.row(own)[0].row].hidden for own in ("Client", "LGD")
    ]
    assert hidden == [False, True]


def test_the_sheet_is_read_as_the_user_sees_it_also_on_sharepoint(desk, tmp_path):
    book = openpyxl.Workbook()
    for row in (["EAD", "PD", "LGD"], [100, 0.01, 0.5], [250, 0.02, 0.5]):
        book.active.append(row)
    book.save("tape.xlsx")
    desk.books.append(OpenBook("tape.xlsx", "https://bank.example/sites/risk/tape.xlsx"))
    desk.books[0].cells.active["A2"] = 130
    desk.click("OnSheetReport")
    report = desk.click("OnMakeReport")
    assert report.path == tmp_path / "tape-report.xlsx" and report.cells["Loans"]["D2"].value == 130


def tape(path, *rows):
    book = openpyxl.Workbook()
    for row in (["EAD", "PD", "LGD"], [100, 0.01, 0.5], [250, 0.02, 0.5], *rows):
        book.active.append(row)
    Path(path).parent.mkdir(exist_ok=True, parents=True)
    book.save(path)
    return Path(path).resolve()


def test_a_remote_text_file_reaches_our_reader_as_text(desk, excel):
    german = "Stichtag;Name;Saldo;PD;LGD\n2026-04-03;Müller;1.200,50;1,5%;45%\n"
    desk.remote["https://bank.example/q1.csv"] = german.encode()
    desk.click("OnReport", "https://bank.example/q1.csv")
    row = next(desk.click("OnMakeReport").cells["Loans"].iter_rows(min_row=2, values_only=True))
    assert (row[0], *row[3:5]) == ("Müller", 1200.5, 0.015) and not excel.app.dialogs
    desk.click("OnReport", "https://bank.example/gone.csv")
    assert "could not be fetched" in excel.app.dialogs[0][1] and not desk.books[-1].is_open


def test_a_remote_workbook_opens_without_its_macros_and_the_setting_is_restored(desk, excel):
    desk.remote["https://bank.example/a.xlsm"] = tape("there/a.xlsx")
    assert desk.click("OnReport", "https://bank.example/a.xlsm").row("EAD") and not desk.books[0].is_open
    desk.click("OnReport", "https://bank.example/gone.xlsm")
    assert desk.opened_under == [3, 3, 3] and desk.security == 1 and len(excel.app.dialogs) == 1


@pytest.mark.parametrize(("folder", "ead"), [("Risk/Q4", 130), ("Risk/Q3", 100)])
def test_a_synced_file_is_the_open_workbook_at_its_address_and_no_other(
    desk, monkeypatch, tmp_path, folder, ead
):
    monkeypatch.setattr(
        synced,
        "mounts",
        lambda: [synced.Mount(str(tmp_path / "OneDrive"), "https://bank.example/My%20files/")],
    )
    picked = tape("OneDrive/Risk/Q4/tape.xlsx")
    desk.books.append(OpenBook(picked, f"https://bank.example/My files/{folder}/tape.xlsx"))
    desk.books[0].cells.active["A2"] = 130
    desk.click("OnReport", picked)
    assert desk.click("OnMakeReport").cells["Loans"]["D2"].value == ead


@pytest.mark.parametrize(
    ("address", "mount", "is_open"),
    [
        ("https://d.docs.live.net/0a1b/a.xlsx", "https://d.docs.live.net", True),
        ("https://d.docs.live.net/0a1b/Q3/a.xlsx", "https://d.docs.live.net", False),
        ("https://x.example/Documents/General/a.xlsx", "https://x.example/Documents/", True),
        ("https://x.example/Documents/Q3/a.xlsx", "https://x.example/Documents/", False),
    ],
)
def test_the_addresses_of_personal_folders_and_of_parts_of_a_library(monkeypatch, address, mount, is_open):
    monkeypatch.setattr(synced, "mounts", lambda: [synced.Mount("C:\\Bank\\Risk - General", mount)])
    assert bool(synced.open_as("C:\\Bank\\Risk - General\\a.xlsx", [address])) == is_open


def test_where_onedrive_does_not_tell_its_folders_a_namesake_stops(desk, excel):
    picked = tape("OneDrive - Bank/tape.xlsx")
    desk.books.append(OpenBook(picked, "https://bank.example/tape.xlsx"))
    desk.click("OnReport", picked)
    assert "may be the workbook that is open" in excel.app.dialogs[0][1]


def test_a_labelled_report_serves_while_it_is_open(desk, excel):
    desk.click("OnReport", written("a.csv", CLEAN))
    report = desk.click("OnMakeReport")
    report.path.write_bytes(LABELLED)
    report.type(confidence=0.99)
    assert Opened(desk.click("OnMakeReport").path)["confidence"] == 0.99
    later = desk.click("OnNextReport", written("b.csv", CLEAN.replace("100", "150")), report.path)
    assert Opened(later.path)["change_in_expected_loss"] == pytest.approx(0.25) and not excel.app.dialogs
    report.is_open = False
    desk.click("OnNextReport", Path("b.csv").resolve(), report.path)
    assert "a-report.xlsx is encrypted by a sensitivity label. Open it" in excel.app.dialogs[0][1]


def test_dates_percentages_and_filtered_rows_come_over_as_they_are_shown(desk):
    book = desk.Open(tape("a.xlsx", [70, 0.5, 0.5]))
    sheet = book.cells.active
    for cell, value in {"D1": "Reporting date", "D2": 46112, "D3": 46112, "D4": 46112}.items():
        sheet[cell], sheet[cell].number_format = value, "dd.mm.yyyy" if cell != "D1" else "General"
    sheet["B4"].number_format, sheet.row_dimensions[3].hidden = "0%", True
    assert "1 loan (row 3), with an exposure of 250" in desk.click("OnSheetReport").row("filtered")[0].value
    report = Opened(desk.click("OnMakeReport").path)
    assert report["exposure"] == 420 and "31 March 2026" in report.words("Summary")


@pytest.mark.parametrize("is_sent", [True, False])
def test_a_total_row_on_loans_is_no_loan(desk, is_sent):
    desk.click("OnReport", written("a.csv", CLEAN))
    report = desk.click("OnMakeReport")
    loans = report.cells["Loans"]
    loans.append(["Summe aller", None, None, 350, 0.015, 0.5])
    loans.tables["Loans"].ref, loans.tables["Loans"].totalsRowCount = loans.dimensions, 1
    if is_sent:
        assert Opened(desk.click("OnMakeReport").path)["exposure"] == 350
    else:
        report.cells.save("saved.xlsx")
        assert len(Stored(Path("saved.xlsx")).block("Loans")) == 3


def test_a_formula_on_the_whole_table_leaves_its_total_row_out():
    loans = [["Borrower", "EAD", "PD", "LGD"], ["Ash", 100, 0.01, 0.5], ["Oak", 70, 0.01, 0.5]]
    for last, exposure in ((["Total", 100, None, None], 170), (["Total", 90, 0.01, 0.5], 260)):
        assert xl.CR_LOAN_BOOK("figures", [*loans, last]).iloc[0] == exposure


def test_a_copy_with_values_is_saved_to_sharepoint_by_excel(desk, excel):
    book = desk.Open(built_folder() / "loan-book.xlsx")
    assert excel.app.run("SaveValuesCopy", book, "https://bank.example/copy").startswith("Saved https")
    assert desk.books[-1].saved_as == "https://bank.example/copy.xlsx" and not desk.books[-1].is_open


def test_the_picker_takes_several_files_in_any_order(desk):
    files = (
        written("who.csv", "Client,PD\nBirch,0.02\nAsh,0.01\n"),
        written("b.csv", CLEAN.replace("PD", "Note")),
    )
    asked = desk.click("OnReport", "\n".join(map(str, files)))
    assert 'who.csv, by "Name=Client"' in asked.row("Joined")[0].value
    assert Opened(desk.click("OnMakeReport").path)["expected_loss"] == pytest.approx(3)


def test_a_fault_without_a_remedy_is_told(desk, excel):
    assert desk.click("OnReport", written("a.csv", "EAD,PD,LGD\n")) is None
    assert "has no rows of data" in excel.app.dialogs[0][1]


def test_the_add_in_of_the_last_release_still_gets_its_report(tmp_path):
    clean = written(tmp_path / "a.csv", CLEAN)
    assert reports.start(str(clean))[:2] == ("open", str(tmp_path / "a-report.xlsx"))
    stopped = reports.start(str(written(tmp_path / "b.csv", CLEAN.replace("LGD", "x"))))
    assert stopped.kind == "end" and "install.cmd" in stopped.text
