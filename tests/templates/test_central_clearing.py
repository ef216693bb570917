from pathlib import Path

import pytest

from tests.support.workbooks import Edited
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import unpack


def test_the_swaps_run_off_and_their_shares_add_up():
    book = Edited(unpack(Path(), (built_folder() / "central-clearing.xlsx").read_bytes()))
    netted, shares = book.table("CVA", "Years", 0), book.table("CVA", "Years", 1)
    assert (netted[0]["No collateral"], netted[-1]["Years"], netted[-1]["No collateral"]) == (5, 5, 0)
    assert [row["Hedge"] != 0 for row in shares] == [row["Years"] < 3 for row in shares]
    assert book["cva_swap"] + book["cva_hedge"] + book["cva_extra"] == pytest.approx(book["capped_cva"])
