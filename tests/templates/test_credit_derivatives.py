from pathlib import Path

import pytest

import xlcredit as xl
from tests.support.workbooks import Edited
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import unpack

PARTS = unpack(Path(), (built_folder() / "credit-derivatives.xlsx").read_bytes())
NO_NAMES = {f"Basket!{column}{row}": None for column in "BCD" for row in range(12, 17)}


def test_a_basket_of_one_name_pays_that_names_spread():
    book = Edited(PARTS, NO_NAMES | {"Basket!B20": "Oak", "Basket!C20": 240.0, "Basket!D20": 0.2})
    assert book["basket_spread_1"] == pytest.approx(240, rel=1e-6) and not book["basket_spread_2"]


def test_a_name_below_a_gap_joins_the_basket_with_the_common_recovery():
    book = Edited(PARTS, {"Basket!B30": "Oak", "Basket!C30": 400.0})
    spreads, recoveries = [60, 180, 180, 110, 150, 400], [0.4, 0.1, 0.4, 0.25, 0.7, 0.4]
    hazards = [
        xl.CR_HAZARD_CURVE(5, s / 1e4, r, 0.03).item() for s, r in zip(spreads, recoveries, strict=True)
    ]
    pool = {"model": "copula", "names": 6, "hazard": hazards, "rho": 0.3, "recovery": recoveries}
    assert book["basket_spread_2"] == pytest.approx(1e4 * xl.CR_BASKET_CDS(2, 5, 0.4, 0.03, pool))


@pytest.mark.parametrize(("spread", "words"), [(None, "needs a spread"), (0.018, "Give basis points")])
def test_a_name_without_a_proper_spread_is_not_left_out(spread, words):
    book = Edited(PARTS, {"Basket!C13": spread})
    assert words in book["Basket!B10"] and not isinstance(book["basket_spread_1"], float)
