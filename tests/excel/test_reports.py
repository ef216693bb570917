"""The report's buttons, from the click to the open workbook."""

from pathlib import Path

import openpyxl
import pytest
from pyopenvba.interpreter import VBAObject, member, method

from tests.support.workbooks import Opened
from xlcredit.excel import reports
from xlcredit.templates.copies import built_folder

HOSTILE = '=HYPERLINK(1)&Shell(""calc"")'
LOANS = f'Name,Owed,PD,LGD,Currency\n"{HOSTILE}",100,0.01,0.5,EUR\nBirch,200,0.02,0.5,USD\n'
CLEAN = "Name,EAD,PD,LGD\nAsh,100,0.01,0.5\nBirch,250,0.02,0.5\n"


class Sheets(VBAObject):
    def __init__(self, book):
        self.book = book

    @member
    def Count(self):
        return len(self.book.sheetnames)


class Sheet(VBAObject):
    def __init__(self, sheet):
        self.sheet = sheet

    def vba_get(self, name, args=(), named=None):
        return {"Visible": -1 if self.sheet.sheet_state == "visible" else 0, "Name": self.sheet.title}.get(
            name
        )

    def vba_set(self, name, value, *rest, **named):
        self.sheet.sheet_state = "visible"


class OpenBook(VBAObject):
    """A workbook in Excel, whose edits are not on disk."""

    def __init__(self, path, full_name=""):
        self.path, self.full_name, self.is_open = Path(path), full_name or str(path), True
        self.cells = openpyxl.load_workbook(path, data_only=True)

    def vba_get(self, name, args=(), named=None):
        if name == "Worksheets":
            return Sheet(self.cells[args[0]]) if args else Sheets(self.cells)
        known = {
            "FullName": self.full_name,
            "Name": self.path.name,
            "Path": "there",
            "Saved": False,
            "IsAddin": True,
        }
        return known[name] if name in known else super().vba_get(name, args, named)

    @method
    def SaveCopyAs(self, path):
        self.cells.save(path)

    @method
    def Close(self, save):
        self.is_open = False

    def type(self, **cells):
        for name, value in cells.items():
            sheet, cell = next(self.cells.defined_names[name].destinations)
            self.cells[sheet][cell.replace("$", "")] = value

    def row(self, words):
        return next(row for row in self.cells["Columns"] if any(words in str(cell.value) for cell in row[:2]))


class Books(VBAObject):
    def __init__(self):
        self.books = []

    def vba_iterate(self):
        return iter([book for book in self.books if book.is_open])

    @method
    def Open(self, path):
        self.books.append(OpenBook(path))
        return self.books[-1]


@pytest.fixture
def desk(excel, tmp_path, monkeypatch):
    books, application = Books(), type(excel.app.application)
    get = application.vba_get

    def with_our_books(self, name, args=(), named=None):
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
