"""loan-book.xlsx: live, short, and in agreement with the report on its own sheets."""

import pytest

from tests.support.workbooks import Edited, parts_of
from xlcredit.report import remaking
from xlcredit.report.stored import Stored
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import pack

PARTS = parts_of(built_folder() / "loan-book.xlsx")


def test_it_passes_its_loans_to_python_four_times():
    assert b"".join(PARTS.values()).count(b"CR_LOAN_BOOK(") == 4


def test_an_emptied_row_is_no_loan_and_the_report_on_its_sheets_agrees(tmp_path):
    before = Edited(PARTS)
    emptied = {f"Loans!{column}3": None for column in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}
    after = Edited(PARTS, emptied | {"confidence": 0.99})
    assert not after.failures and after["exposure"] == before["exposure"] - before["Loans!D3"]
    (tmp_path / "mine.xlsx").write_bytes(pack(after.parts))
    figures = remaking.book_in(Stored(tmp_path / "mine.xlsx")).result.figures
    for name in ("exposure", "expected_loss", "true_var", "capital", "weighted_assets"):
        assert getattr(figures, name) == pytest.approx(after[name])
