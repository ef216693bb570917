"""The add-in leaves other formulas alone, no placeholder in a cell, and Excel awake."""

import threading
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, VBAObject, member, method

from tests.support.vba import to_vba
from xlcredit import CR_VASICEK_VAR
from xlcredit.excel import jobs
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.values_copy import NOTICE

LOANS = [[float(i)] for i in range(1, 201)]
VERY_LONG = [LOANS, 0.01, 0.4, 0.2, 1.0, 1.0, 0.999, 0.2, None, None, 5e6]


@pytest.mark.parametrize(
    ("formula", "entered"),
    {
        "=IFERROR(_xludf.CR_PORTFOLIO_EL(1,2,3),0)": "=IFERROR(CR_PORTFOLIO_EL(1,2,3),0)",
        '=cr_version()&"_xludf.CR_HELP("&_xludf.OTHER(1)': '=cr_version()&"_xludf.CR_HELP("&_xludf.OTHER(1)',
        "=DSCR_VERSION(A1)+LCR_HELP(B1)+CR_OF_THEIRS(1)+CR_HELP": "",
        "=\"CR_HELP()\"&'CR_HELP(2)'!A1&other.xlam!CR_HELP()&ÜCR_HELP()": "",
        "CR_HELP()": "",
    }.items(),
)
def test_only_calls_of_our_functions_count(excel, formula, entered):
    assert excel.app.run("WithOurCallsBare", formula) == entered


def test_a_template_is_bound_even_where_iferror_hides_the_fault(excel):
    formulas = {
        "A1": "=IFERROR(_xludf.CR_VERSION(),1)",
        "A2": "=_xludf.DSCR_RATIO(1)",
        "C5": "=_xludf.CR_HELP()",
    }
    for cell, formula in formulas.items():
        excel.sheet.set_value(cell, formula)
    excel.app.add_module("Sub Adopt()\nAdoptWorkbook ActiveWorkbook\nEnd Sub")
    excel.app.run("Adopt")
    after = [excel.evaluate(f'Range("{cell}").Formula').upper() for cell in formulas]
    assert after == ["=IFERROR(CR_VERSION(),1)", "=_XLUDF.DSCR_RATIO(1)", "=CR_HELP()"]
    assert excel.evaluate("Application.Calculation = xlCalculationAutomatic And Application.EnableEvents")


@pytest.mark.parametrize("fault", ["blocked", "esc"])
def test_a_template_keeps_its_stored_figures_until_python_is_up(excel, fault):
    excel.sheet.set_value("A1", "=_xludf.CR_VERSION()")
    excel.app.add_module(f'Sub Opening()\nNames.Add "{NOTICE}", "=TRUE"\nWelcome ActiveWorkbook\nEnd Sub')
    excel.server.can_start, excel.server.fault_at_start = False, 18 if fault == "esc" else 1000
    excel.app.run("Opening")
    assert "_xludf" in excel.evaluate('Range("A1").Formula').lower() and excel.server.starts == 1
    assert "stored ones" in excel.evaluate("Application.StatusBar")
    if fault == "esc":
        assert excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)") == "#N/A" and excel.server.starts == 1
    excel.server.can_start = True
    excel.app.run("EndOfRecalculation")
    excel.app.run("OnCheck", excel.server)
    assert excel.evaluate('Range("A1").Formula') == "=CR_VERSION()"


def test_opening_a_csv_file_is_not_the_wizard(excel):
    assert excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)", opening_csv=True) == CR_VASICEK_VAR(1, 0.01, 0.4)


def intercept(monkeypatch, excel, answers):
    """Members of Range that the interpreter lacks, or cannot be brought to show."""
    kind = type(excel.app.application.vba_get("Range", ["A1"]))
    original = kind.vba_get

    def vba_get(self, name, *rest, **named):
        return answers[name]() if name in answers else original(self, name, *rest, **named)

    monkeypatch.setattr(kind, "vba_get", vba_get)


def test_a_cell_with_the_placeholder_is_calculated_again_once_the_dialog_is_closed(excel, monkeypatch):
    done = []
    intercept(
        monkeypatch, excel, {name: lambda name=name: done.append(name) for name in ("Dirty", "Calculate")}
    )
    excel.sheet.set_value("D4", "=1")
    assert excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)", cell="D4", wizard=True) == "#N/A"
    excel.app.run("ReplacePlaceholders")
    assert done == []
    excel.evaluate("1")
    for _ in range(2):
        excel.app.run("ReplacePlaceholders")
        assert done == ["Dirty", "Calculate"]


@pytest.mark.parametrize(("cell", "edit_boxes"), [("A1", 3), ("A1", 2), ("B7", 5)])
def test_goal_seek_replace_and_every_cell_but_the_active_one_calculate(excel, cell, edit_boxes):
    result = excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)", cell=cell, edit_boxes=edit_boxes)
    assert result == CR_VASICEK_VAR(1, 0.01, 0.4)


def test_functions_and_reasons_work_where_formulas_are_hidden(excel, monkeypatch):
    def hidden():
        raise VBARuntimeError(1004, "The sheet is protected")

    for cell, value in {"A1": 100, "A2": "=50", "A4": 7, "C1": "=SQRT(-1)", "C2": "=SQRT(-1)"}.items():
        excel.sheet.set_value(cell, value)
    intercept(monkeypatch, excel, {"Formula": hidden})
    assert excel.evaluate('CR_PORTFOLIO_EL(Range("A1:A4"), 0.5, 1)') == 78.5
    assert excel.evaluate("CR_CONDITIONAL_PD(1.5, 0.2)", cell="C1") == "#NUM!"
    assert excel.evaluate('CR_WHY(Range("C1"))').startswith("pd: 1.5")
    assert "Ctrl+Alt+F9" in excel.evaluate('CR_WHY(Range("C2"))')


def test_no_model_runs_on_a_formula_that_is_not_calculated_yet(excel, monkeypatch):
    for cell, value in {"A1": 100, "A2": "=50", "A4": 7}.items():
        excel.sheet.set_value(cell, value)
    call = 'CR_PORTFOLIO_EL(Range("A1:A4"), 0.5, 1)'
    assert excel.evaluate(call) == 78.5
    from_excel = to_vba([[100.0], [EMPTY], [EMPTY], [7.0]])
    intercept(monkeypatch, excel, {"Value2": lambda: from_excel})
    assert excel.evaluate(call) == "#N/A" and excel.server.calls == 1


def test_a_long_text_does_not_spoil_an_array(excel):
    rows = excel.call("CR_TOTALS_BY", [[[2.0], [1.0]], [["a" * 300], ["b"]]])
    assert rows == [["a" * 252 + "...", 2], ["b", 1]]


def test_a_long_call_shows_progress_and_comes_back(excel, monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(jobs, "answer", lambda function, values: [[7.0 * release.wait(60)]])
    watched = excel.server.status_bars = Watched(lambda: len(watched) > 2 and release.set())
    assert excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)") == 7
    assert "calculating CR_VASICEK_VAR" in watched[-1] and "Esc" in watched[-1]
    assert excel.evaluate("Application.StatusBar") is False


class Watched(list):
    def __init__(self, on_append):
        self.on_append = on_append

    def append(self, item):
        super().append(item)
        self.on_append()


@pytest.mark.parametrize("heard_as", ["escape_after", "interrupt_after"])
def test_esc_ends_the_recalculation_and_the_same_server_works_on(excel, heard_as):
    threads = set(threading.enumerate())
    setattr(excel.server, heard_as, 2)
    assert excel.call("CR_SIMULATED_VAR", VERY_LONG) == "#N/A"
    assert "Esc cancelled" in excel.evaluate("CR_WHY(CR_VASICEK_VAR(1, 0.01, 0.4))")
    assert excel.server.calls == 1
    for thread in set(threading.enumerate()) - threads:
        thread.join(20)
        assert not thread.is_alive()
    excel.app.run("EndOfRecalculation")
    assert excel.evaluate("CR_VASICEK_VAR(1, 0.01, 0.4)") == CR_VASICEK_VAR(1, 0.01, 0.4)
    assert excel.server.starts == 1


class OpenBook(VBAObject):
    @member
    def Name(self):
        return "book.xlsx"

    @method
    def SaveCopyAs(self, path):
        self.scratch = Path(path)
        self.scratch.write_bytes((built_folder() / "loan-book.xlsx").read_bytes())


def test_the_ribbons_copy_overwrites_nothing_and_leaves_no_scratch_file(excel, tmp_path):
    book, target = OpenBook(), tmp_path / "copy.xlsx"
    assert excel.app.run("SaveValuesCopy", book, str(target)).startswith("Saved")
    assert any(103_080 in row for row in openpyxl.load_workbook(target).worksheets[0].values)
    assert not book.scratch.parent.exists()
    target.write_text("mine")
    assert "exists already" in excel.app.run("SaveValuesCopy", book, str(target))
    assert target.read_text() == "mine" and not book.scratch.parent.exists()
