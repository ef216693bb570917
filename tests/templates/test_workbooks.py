"""The committed templates are what the code builds, and are live."""

import io
import re
from pathlib import Path

import openpyxl
import pytest

from tests.support.audit import assert_valid_file
from tests.support.sheet import evaluate, same_but_for_rounding
from xlcredit.engine.workbook import Recalculation
from xlcredit.excel.setup.trial import sample_figures
from xlcredit.functions import FUNCTIONS
from xlcredit.templates.catalogue import TEMPLATES, build
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.addresses import Place, corner
from xlcredit.xlsx.archive import pack, unpack
from xlcredit.xlsx.package import Structure
from xlcredit.xlsx.sheet_xml import SheetXml, serialise
from xlcredit.xlsx.values_copy import values_copy

# An input, a new value for it, and an answer that must then rise.
CHANGES = {
    "loan-book.xlsx": ("confidence", 0.9997, "true_var"),
    "portfolio-approximations.xlsx": ("loan_pd", 0.03, "true_var"),
    "tranche-capital.xlsx": ("loan_pd", 0.03, "tranche_el"),
    "credit-derivatives.xlsx": ("recovery", 0.6, "default_chance"),
    "provisions.xlsx": ("correlation", 0.6, "provision"),
    "cds-desk.xlsx": ("quoted_spread", 250.0, "cash"),
    "bond-book.xlsx": ("confidence", 0.999, "migration_var"),
    "central-clearing.xlsx": ("recovery", 0.1, "bilateral"),
    "secured-loan.xlsx": ("collateral", 50.0, "expected_loss"),
    "top-up-loan.xlsx": ("assets", 60.0, "extra_loan"),
    "noisy-accounts.xlsx": ("horizon", 3.0, "default_chance"),
}


def parts_of(name):
    return unpack(Path(name), (built_folder() / name).read_bytes())


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_committed_workbook_is_fresh(name):
    """Building recalculates, and fails on an error cell."""
    committed, fresh = parts_of(name), unpack(Path(name), build(name))
    assert committed.keys() == fresh.keys()
    stale = [
        part for part in fresh if not same_but_for_rounding(fresh[part].decode(), committed[part].decode())
    ]
    assert not stale, "Run: python -m xlcredit.templates.catalogue workbooks"
    assert not any("vba" in part.lower() for part in fresh)


@pytest.mark.parametrize("name", CHANGES)
def test_changing_an_input_moves_the_answer(name):
    source, value, answer = CHANGES[name]
    book = openpyxl.load_workbook(io.BytesIO((built_folder() / name).read_bytes()), data_only=True)
    (sheet, cell), (answer_sheet, answer_cell) = (
        next(book.defined_names[n].destinations) for n in (source, answer)
    )
    parts = parts_of(name)
    part = Structure.of(parts).sheets[sheet]
    xml = SheetXml(parts[part])
    xml.set_value(xml.cell(*corner(cell)), value)
    changed = Recalculation(parts | {part: serialise(xml.root)})
    assert not changed.failures()
    before = book[answer_sheet].cell(*corner(answer_cell)).value
    assert changed.host.value(Place(answer_sheet, *corner(answer_cell))) > 1.01 * before > 0


def test_the_installer_finds_its_figures_in_the_sample():
    assert sample_figures()[0].split() == ["Exposure", "103,080"]


def test_every_function_is_at_work_in_a_template():
    text = b"".join(data for name in CHANGES for data in parts_of(name).values()).decode()
    assert set(FUNCTIONS) - set(re.findall(r"(CR_\w+)\(", text)) <= {"CR_HELP", "CR_VERSION"}
    assert (
        b"CR_HELP(" in (check := b"".join(parts_of("self-check.xlsx").values()))
        and b"Everything works" in check
    )


def test_the_self_check_is_stored_with_every_check_passed():
    book = openpyxl.load_workbook(built_folder() / "self-check.xlsx", data_only=True)
    texts = [cell.value for sheet in book for row in sheet for cell in row]
    assert "FAIL" not in texts and texts.count("pass") > len(FUNCTIONS)


@pytest.mark.parametrize("name", [name for name in TEMPLATES if hasattr(TEMPLATES[name], "CHECKS")])
def test_we_agree_with_the_paper_except_where_it_is_wrong(name):
    for check in TEMPLATES[name].CHECKS + getattr(TEMPLATES[name], "SLOW_CHECKS", ()):
        assert (abs(evaluate(check.formula) - check.value) > check.allowed) == check.paper_is_wrong, (
            check.label
        )
        assert check.remark or not check.paper_is_wrong


@pytest.mark.parametrize("name", CHANGES)
def test_opening_recalculates_nothing_but_the_notice(name):
    parts = parts_of(name)
    assert b'<calcPr calcId="191029"/>' in parts["xl/workbook.xml"]
    formulas = re.findall(r"<f( [^>]*)?>(.*?)</f>", b"".join(parts.values()).decode())
    assert [text for marks, text in formulas if "ca=" in marks and "too old" not in text] == []
    assert ['ca="1"' in marks for marks, text in formulas if "too old" in text] == [True]
    volatile = r"\b(?:NOW|TODAY|RAND\w*|OFFSET|INDIRECT|INFO|CELL)\("
    assert not [text for _, text in formulas if re.search(volatile, text)]


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_file_and_its_values_copy_pass_an_audit(name, tmp_path):
    parts = parts_of(name)
    assert_valid_file(pack(parts), tmp_path / name)
    assert_valid_file(pack(values_copy(parts, [name])), tmp_path / name)
