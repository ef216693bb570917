"""The trade sheet, against the functions and the signs that a desk expects."""

from pathlib import Path

import pytest

import xlcredit as xl
from tests.support.workbooks import Edited
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import unpack

PARTS = unpack(Path(), (built_folder() / "cds-desk.xlsx").read_bytes())


def test_cash_and_sensitivities_follow_the_side():
    flat = {f"Rates!C{row}": 0.035 for row in range(4, 14)}
    bought, sold = Edited(PARTS, flat), Edited(PARTS, flat | {"side": "sold"})
    upfront = 1e7 * xl.CR_CDS_UPFRONT("2026-11-04", "2031-12-20", 0.01, 0.0185, 0.4, 0.035)
    assert bought["cash"] == pytest.approx(upfront - 1e5 * 45 / 360)
    assert bought["on_default"] == pytest.approx(6e6 - upfront) and 4000 < bought["spread_01"] < 5000
    for name in ("cash", "spread_01", "on_default"):
        assert sold[name] == -bought[name]
    assert bought["repriced"] == pytest.approx(0.44)


def test_a_maturity_before_the_trade_is_named_in_the_verdict():
    assert "maturity_date" in Edited(PARTS, {"own_maturity": 40_000})["Trade!B19"]
