"""The desk's sheets, against the functions and the signs that a desk expects."""

from pathlib import Path

import numpy as np
import pytest

import xlcredit as xl
from tests.support.second_engine import differences
from tests.support.workbooks import Edited, with_cells
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import unpack

PARTS = unpack(Path(), (built_folder() / "cds-desk.xlsx").read_bytes())
TODAY, EARLIER, FIVE_YEARS = 46330, 46283, 48202  # 4 Nov and 18 Sep 2026, and 20 Dec 2031
CAUSES = ("carry", "spread_profit", "rate_profit", "other_profit")
LISTS = {"Book": ("", "book_value"), "Positions": ("position_", "total_value")}


@pytest.fixture(scope="module")
def plain():
    return Edited(PARTS)


def rates(book, prefix=""):
    return [book.column(f"{prefix}{name}", 19) for name in ("zero_rates", "rate_tenors")]


def trade(prefix, row, **terms):
    return {(prefix + column, row): value for column, value in terms.items()}


def test_a_quoted_trade_is_worth_its_upfront_on_every_sheet(plain):
    assert [plain["values"], plain["position_values"]] == pytest.approx([plain["principal"]] * 2)
    assert [plain["accruals"], plain["position_accruals"]] == pytest.approx([plain["accrued"]] * 2)
    assert [plain["jumps"], plain["default_risks"]] == pytest.approx([plain["on_default"]] * 2)
    assert plain["spread_risks"] == pytest.approx(plain["spread_01"])
    assert plain["cs01s"] == pytest.approx(plain["spread_01"], rel=0.03)
    assert plain["book_cs01"] == pytest.approx(sum(plain[f"Risk!{column}4"] for column in "CDEFGHIJ"))
    assert plain["values", 1] < 0 < plain["values", 2]  # sold at 100 and at 500, where the market is near 120


def test_a_trade_below_a_gap_counts(plain):
    hedge = trade("", 7, sides=" Sell", notionals=1e7, coupons=100, ends="20-Dec-2031")
    assert Edited(PARTS, hedge)["book_value"] == pytest.approx(plain["book_value"] - plain["principal"])


def test_buy_is_bought_and_a_matured_trade_is_worth_nothing(plain):
    changes = {}
    for prefix, _ in LISTS.values():
        changes |= (
            trade(prefix, 0, sides="Buy") | trade(prefix, 1, ends=TODAY) | trade(prefix, 2, ends=TODAY + 1)
        )
    changes |= {("position_spreads", 1): None}
    book = Edited(PARTS, changes)
    assert not book.failures
    assert (book["trade_matured"], book["position_matured"]) == (1, 1)
    for column in ("values", "accruals", "cs01s", "jumps", "position_values", "default_risks"):
        assert book.column(column, 2) == [pytest.approx(plain[column]), 0]
    assert book["default_risks", 2] == pytest.approx(-6e6, rel=1e-3)
    assert differences(with_cells(PARTS, changes), ["win-365-en_US"]) == {}


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"sides": "long"}, "Say bought or sold"),
        ({"notionals": -5e6}, "The notional is negative"),
        ({"notionals": "5m"}, "Notional: give a number"),
        ({"coupons": 5}, "Coupon: give basis points"),
        ({"coupons": None}, "Coupon: give basis points"),
        ({"ends": "5Y"}, "Maturity: give a date"),
        ({"ends": 5}, "Maturity: give a date"),
    ],
)
def test_a_faulty_trade_is_named_and_not_left_out(plain, terms, words):
    book = Edited(PARTS, trade("", 1, **terms) | trade("position_", 1, **terms))
    for sheet, (prefix, total) in LISTS.items():
        row = int(book.verdict(sheet).split()[1])
        assert words in book.verdict(sheet) and words in [cell.value for cell in book.book[sheet][row]]
        assert book[total] == "#N/A" and book[f"{prefix}values"] == pytest.approx(plain["principal"])
    assert book["profit"] == book["By name!B4"] == "#N/A"


def test_a_fraction_is_no_number_of_basis_points():
    book = Edited(
        PARTS, dict.fromkeys(("position_spreads", "quotes", "quoted_spread", "index_spread"), 0.0185)
    )
    assert all("basis points" in book.verdict(sheet) for sheet in ("Positions", "Curve", "Trade", "Tranches"))
    assert [book[name] for name in ("total_value", "book_value", "cash", "top_upfront")] == ["#N/A"] * 4
    lowest = Edited(PARTS, {"position_spreads": 1, "position_coupons": 6, ("earlier_spreads", 1): 0.99})
    assert lowest.column("position_checks", 2) == [None, "Earlier: give basis points"]


def test_cash_and_sensitivities_follow_the_side(plain):
    sold = Edited(PARTS, {"side": "Sell"})
    upfront = 1e7 * xl.CR_CDS_UPFRONT(TODAY, FIVE_YEARS, 0.01, 0.0185, 0.4, *rates(plain))
    assert plain["cash"] == pytest.approx(upfront - 1e5 * 45 / 360)
    assert plain["on_default"] == pytest.approx(6e6 - upfront) and 4000 < plain["spread_01"] < 5000
    assert plain["Coupons!D4"] == pytest.approx(1e5 * 91 / 360)
    for name in ("cash", "spread_01", "on_default", "Coupons!D4"):
        assert sold[name] == -plain[name]


def test_a_maturity_before_the_trade_is_named_in_the_verdict():
    assert "maturity_date" in Edited(PARTS, {"own_maturity": 40_000}).verdict("Trade")


def test_positions_add_up_by_name(plain):
    unit = xl.CR_CDS_RISK(TODAY, [FIVE_YEARS, 47472], 0.01, [0.0185, 0.014], 0.4, *rates(plain))
    assert plain["By name!B6"] == "Alder Power"
    assert [plain[f"By name!{column}6"] for column in "CDEF"] == pytest.approx([1e7, -5e6] @ unit)
    assert plain["By name!G6"] == pytest.approx(sum(plain.column("position_values", 2)))


def test_at_a_recovery_of_99_per_cent_only_that_names_recovery_figure_fails():
    book = Edited(PARTS, {"position_recoveries": 0.99})
    failed = [
        (row["Name"], header)
        for row in book.table("By name", "Name")
        for header, cell in row.items()
        if cell == "#N/A"
    ]
    assert failed == [("Alder Power", "Recovery up a point")]
    assert book["all_recovery_risks"] == "#NUM!" and book["all_default_risks"] < 0 < book["profit"]


def test_profit_is_the_change_in_worth_less_the_coupon_paid(plain):
    """The coupon of 21 September 2026 is for 91 days. On the 18th, 89 had accrued, and today 45 have."""
    then = xl.CR_CDS_UPFRONT(EARLIER, FIVE_YEARS, 0.01, 0.016, 0.4, *rates(plain, "earlier_"))
    paid, worth_then = 1e5 * 91 / 360, 1e7 * then - 1e5 * 89 / 360
    assert plain["each_coupons_paid"] == pytest.approx(-paid)
    assert plain["each_profit"] == pytest.approx(plain["cash"] - worth_then - paid)
    assert sum(plain[cause] for cause in CAUSES) == pytest.approx(plain["profit"])
    assert plain["each_spread_profit"] == pytest.approx(25 * plain["spread_01"], rel=0.02)
    assert plain["each_rate_profit"] == pytest.approx(-15 * plain["rate_risks"], rel=0.3)


def test_each_cause_is_nothing_unless_it_moved():
    still = {("earlier_swap_quotes", row): None for row in range(19)} | {"earlier_date": TODAY - 1}
    book = Edited(PARTS, still | {"earlier_spreads": 100, "position_spreads": 100})
    assert [book[f"each_{cause}"] for cause in CAUSES] == pytest.approx([-1e5 / 360, 0, 0, 0], abs=1e-3)
    assert book["rate_profit"] == book["coupons_paid"] == 0


def test_a_trade_that_matured_since_pays_its_last_coupon_and_a_new_one_is_left_out(plain):
    september = EARLIER + 2
    changes = trade("position_", 0, ends=september, spreads=None) | trade("position_", 1, ends=EARLIER)
    book = Edited(PARTS, changes | {("earlier_spreads", 2): None})
    then = xl.CR_CDS_UPFRONT(EARLIER, september, 0.01, 0.016, 0.4, *rates(plain, "earlier_"))
    last_coupon = 1e7 * xl.CR_CDS_SCHEDULE(EARLIER, september, 0.01)[-1, -1]
    assert book["each_coupons_paid"] == pytest.approx(-last_coupon)
    profit = pytest.approx(-1e7 * then - 1e5 * 2 / 360)
    assert book.column("each_profit", 4) == [profit, None, None, pytest.approx(plain["each_profit", 3])]
    assert (book["left_out"], book["left_notional"]) == (1, 8e6)
    assert "without 1 of the trades" in book.verdict("Profit")


def test_an_earlier_date_after_today_spoils_only_the_profit(plain):
    book = Edited(PARTS, {"earlier_date": TODAY + 1})
    assert book["profit"] == "#N/A" and "not after today" in book.verdict("Profit")
    assert book["total_worth"] == pytest.approx(plain["total_worth"])


def test_without_a_rate_curve_no_total_is_zero():
    book = Edited(PARTS, {"swap_quotes": 3.91})
    totals = ("total_value", "all_spread_risks", "all_default_risks", "profit", "book_cs01", "book_jump")
    assert not any(isinstance(book[total], float | int) for total in totals)


def test_the_tranches_add_up_to_the_index_on_its_own_recovery(plain):
    assert plain["repriced"] == pytest.approx(0.44)
    assert plain["index_years"] == pytest.approx((FIVE_YEARS - TODAY) / 365)
    assert plain["whole_spread"] == pytest.approx(66, abs=0.1)
    upfronts = [*plain.column("tranche_upfronts", 3), plain["top_upfront"]]
    index = xl.CR_CDS_UPFRONT(TODAY, FIVE_YEARS, 0.01, 0.0066, 0.4, *rates(plain))
    assert np.diff([0, 0.03, 0.07, 0.15, 1]) @ upfronts == pytest.approx(index, abs=5e-5)
    assert Edited(PARTS, {"recovery": 0.2})["top_upfront"] == pytest.approx(plain["top_upfront"])
    wide = Edited(PARTS, {"index_spread": 362, "index_recovery": 0.3})
    assert wide["whole_spread"] == pytest.approx(362, abs=0.5)
