"""The bond book, against the functions, hand work and a simulation."""

from pathlib import Path

import numpy as np
import pytest

import xlcredit as xl
from tests.support import migration
from tests.support.second_engine import differences
from tests.support.workbooks import Edited, with_cells
from xlcredit.templates.copies import built_folder
from xlcredit.xlsx.archive import unpack

PARTS = unpack(Path(), (built_folder() / "bond-book.xlsx").read_bytes())
TODAY, FIRST_END, BONDS = 46330, 48167, 10  # 4 Nov 2026 and 15 Nov 2031
FIGURES = ("mean_loss", "loss_deviation", "migration_var", "shortfall")


@pytest.fixture(scope="module")
def plain():
    return Edited(PARTS)


def first_price(book, spread, day=TODAY):
    rates, times = book.column("zero_rates", 19), book.column("rate_tenors", 19)
    return xl.CR_BOND_PRICE(day, FIRST_END, 0.0525, 0, rates, 1, spread / 1e4, 2, "30/360", times)


def values_of(book):
    return np.array([book.column(f"at_grade_{place}", BONDS) for place in range(1, 9)]).T


def test_the_z_spread_reprices_the_bond_and_each_hedge_offsets_its_loss(plain):
    z = plain["z_spreads"]
    assert first_price(plain, z) == pytest.approx(99.6)
    assert plain["bases"] == pytest.approx(185 - z)
    loss = 1e5 * (first_price(plain, z - 0.5) - first_price(plain, z + 0.5))
    curve = plain.column("zero_rates", 19), plain.column("rate_tenors", 19)
    before, after = xl.CR_CDS_UPFRONT(TODAY, FIRST_END, 0.01, [0.0185, 0.0186], 0.4, *curve)
    assert [-plain["spread_risks"], plain["spread_hedges"] * (after - before)] == pytest.approx([loss] * 2)
    assert plain["default_hedges"] * (0.6 - before) == pytest.approx(1e7 * (0.996 - 0.4))


def test_a_bond_without_a_cds_has_no_basis_and_is_counted(plain):
    assert plain["z_spreads", 5] > 0 and plain["bases", 5] is plain["spread_hedges", 5] is None
    assert plain["without_cds"] == pytest.approx(15e6 * 0.969)


def test_a_bond_dearer_than_the_swap_curve_implies_no_hazard(plain):
    riskless = first_price(plain, 0)
    dear, cheap = (Edited(PARTS, {"prices": riskless + step}) for step in (0.01, -0.01))
    assert dear["z_spreads"] < 0 < cheap["bond_hazards"] and dear["bond_hazards"] == "none"


def test_values_in_a_year_by_hand(plain):
    values = values_of(plain)
    assert (
        values[0, 3] == plain["unmoved"] == pytest.approx(1e5 * (first_price(plain, 165, TODAY + 365) + 5.25))
    )
    assert values[0, 7] == 4e6
    assert values[7] == pytest.approx([9e6 * (1 + 0.035 * 284 / 365)] * 7 + [3.6e6])  # it matures before then
    book = Edited(PARTS, {"ends": TODAY + 365, ("ends", 1): TODAY + 366, ("recoveries", 5): 0.9})
    assert book.column("at_grade_1", 2) == pytest.approx([1.0525e7, 4.16e6], rel=1e-4)
    assert book["at_grade_8", 5] == book["at_grade_7", 5] < 0.9 * 15e6


def test_migration_var_is_that_of_a_simulation_with_one_draw_an_issuer():
    matrix = {
        f"Matrix!{'CDEFGHIJ'[column]}{row + 4}": float(cell)
        for (row, column), cell in np.ndenumerate(migration.PER_CENT)
    }
    book = Edited(PARTS, matrix | {"correlation": 0.3, "ratings": "Baa2"})
    values = values_of(book)
    values[1] += values[0]
    grades = [migration.GRADES.index(rating) for rating in book.column("ratings", BONDS)[1:]]
    expected = migration.figures_of(*migration.simulated(values[1:], grades, 0.3, 2_000_000), 0.99)
    assert [book[name] for name in FIGURES] == pytest.approx(expected, rel=0.01)
    assert book["worth_unmoved"] == pytest.approx(values[1:][range(BONDS - 1), grades].sum())


def test_a_matured_bond_is_as_an_empty_row_and_empty_conventions_take_their_defaults(plain):
    changes = {("ends", 2): TODAY, ("prices", 2): None, "frequencies": None, "day_counts": None}
    matured = Edited(PARTS, changes | {"cds_coupons": None})
    empty = Edited(PARTS, {f"Bonds!{column}{14}": None for column in "BCDEFGHIJKL"})
    assert not matured.failures and not empty.failures
    assert (matured["matured"], matured["book_value"]) == (1, pytest.approx(plain["book_value"] - 2_917_500))
    for name in ("book_value", "book_hedge", "worth_unmoved", *FIGURES):
        assert matured[name] == pytest.approx(empty[name])
    assert differences(with_cells(PARTS, changes), ["win-365-en_US"]) == {}


@pytest.mark.parametrize(
    ("column", "wrong", "words"),
    [
        ("faces", -1, "negative"),
        ("coupons", 5.25, "with %"),
        ("prices", 0.996, "per 100"),
        ("recoveries", 40, "0% to 99%"),
        ("cds_spreads", 0.0185, "basis points"),
        ("cds_coupons", 1, "basis points"),
    ],
)
def test_a_slip_is_named_and_spoils_the_totals(column, wrong, words):
    book = Edited(PARTS, {column: wrong})
    assert words in book.verdict("Bonds") and "sheet Bonds" in book.verdict("Migration")
    assert book["book_value"] == book["mean_loss"] == "#N/A" and book["migration_var"] is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({("ratings", 2): "NR"}, "rating, row 3"),
        ({("ratings", 2): None}, "rating, row 3"),
        ({("ratings", 1): "BB"}, "One borrower has one rating"),
        ({("grade_spreads", 6): None}, "one spread for each grade"),
        ({("grade_spreads", 2): 0.009}, "basis points"),
        ({("grade_spreads", 2): 300}, "may not rise"),
    ],
)
def test_a_fault_in_the_grades_spoils_only_the_migration(plain, changes, words):
    book = Edited(PARTS, changes)
    assert words in book.verdict("Migration") and book["migration_var"] is None
    assert book["book_hedge"] == pytest.approx(plain["book_hedge"])
