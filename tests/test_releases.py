"""The workbooks and the add-in of earlier releases work with this package."""

import subprocess
import sys

import openpyxl
import pytest

from tests.support import hosts, vba
from tests.support.releases import unpack_release
from tools.releases import FIRST, FOURTH, SECOND, THIRD
from xlcredit.engine.workbook import Recalculation
from xlcredit.excel.addin.inspection import FIRST_VERSION, Addin

_BUILD = """
import sys
from xlcredit.excel.addin import build
from xlcredit.excel.link import Link
open(sys.argv[1], "wb").write(build(Link("C:/env/pythonw.exe", "C:/env", "0.37.8", "C:/templates")))
"""
_WHAT_IT_CALLS = """
Public Function StartPython() As Object
    standIn.Start "", "", ""
    Set StartPython = standIn
End Function
Public Function InFunctionWizard() As Boolean
End Function
"""


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return unpack_release(FIRST, tmp_path_factory.mktemp("first"))


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    return unpack_release(SECOND, tmp_path_factory.mktemp("second"))


@pytest.fixture(scope="module")
def third(tmp_path_factory):
    return unpack_release(THIRD, tmp_path_factory.mktemp("third"))


@pytest.fixture(scope="module")
def fourth(tmp_path_factory):
    return unpack_release(FOURTH, tmp_path_factory.mktemp("fourth"))


@pytest.mark.parametrize("release", ["first", "second", "third", "fourth"])
@pytest.mark.parametrize("name", ["loan-book", "credit-derivatives", "tranche-capital", "central-clearing"])
def test_its_workbooks_calculate_as_they_did(request, release, name):
    path = request.getfixturevalue(release) / "workbooks" / f"{name}.xlsx"
    recalculation, stored = Recalculation.of_file(path), openpyxl.load_workbook(path, data_only=True)
    assert not recalculation.failures()
    for result in recalculation.results:
        sheet, row, column = result.formula.place
        then = stored[sheet].cell(row, column).value
        if result.formula.ours and isinstance(then, float):
            assert result.values[0, 0] == pytest.approx(then, rel=1e-3, abs=1e-9), result.formula.place


def test_the_first_add_in_gets_todays_answers(first, monkeypatch):
    addin = first / "xlcredit.xlam"
    subprocess.run([sys.executable, "-c", _BUILD, addin], cwd=first, check=True)
    assert Addin.read(addin).version == FIRST_VERSION
    native = vba.STAND_IN.replace("StartPython", "UnusedStart") + _WHAT_IT_CALLS
    monkeypatch.setattr(vba, "STAND_IN", native)
    assert_todays_answers(addin, monkeypatch)


@pytest.mark.parametrize(
    ("release", "version"), [("second", "0.2.0"), ("third", "0.3.0"), ("fourth", "0.4.0")]
)
def test_a_later_add_in_gets_todays_answers(request, release, version, monkeypatch):
    folder = request.getfixturevalue(release)
    addin = folder / "xlcredit.xlam"
    subprocess.run([sys.executable, "-m", "xlcredit", "addin", "-o", addin], cwd=folder, check=True)
    assert Addin.read(addin).version == version
    assert_todays_answers(addin, monkeypatch)


def assert_todays_answers(addin, monkeypatch):
    excel = vba.Excel(addin)
    vba.accept_what_the_interpreter_lacks(monkeypatch, excel.app)
    wrappers = Addin.read(addin).sources["Functions"]
    one_each = {name: (formula, values) for formula, name, values in reversed(hosts.calls())}
    known = {name: call for name, call in one_each.items() if f"Function {name}(" in wrappers}
    assert len(known) > 60
    for name, (formula, values) in known.items():
        hosts.assert_same(excel.call(name, values), formula, with_reasons=False)
