"""Bonds against QuantLib, quadrature and a scan of hazards."""

import numpy as np
import pytest
import QuantLib as ql
from scipy.integrate import quad

import xlcredit as xl
from tests.support import quantlib_bonds, quantlib_cds
from tests.support.sheet import evaluate, reason
from xlcredit.models.bonds.cash_flows import Bonds

TODAY, RATES, TIMES = 46330, [0.039, -0.004, 0.037, 0.041], [1, 2, 5, 12]


def random_bonds(seed, count):
    rng = np.random.default_rng(seed)
    settlement, maturity = np.sort([quantlib_bonds.awkward_dates(rng, count) for _ in range(2)], axis=0)
    coupon, frequency = rng.uniform(0, 0.12, count).round(4), rng.choice([1, 2, 2, 3, 4, 6, 12], count)
    return settlement - 1.0 * (settlement == maturity), maturity * 1.0, coupon, frequency * 1.0


@pytest.mark.parametrize("day_count", ["30/360", "act/act"])
def test_dates_and_accrued_interest_are_quantlibs(day_count):
    terms = random_bonds(0, 400)
    bonds = Bonds(*terms, np.full(400, day_count == "30/360"))
    for number, (settlement, *others) in enumerate(zip(*terms, strict=True)):
        theirs = quantlib_bonds.bond(settlement, *others, day_count)
        dates = {flow.date().serialNumber() for flow in theirs.cashflows()}
        ours = settlement + 365 * bonds.flows.years[bonds.flows.bond == number]
        assert ours.round().tolist() == sorted((day for day in dates if day > settlement), reverse=True)
        assert bonds.accrued[number] == pytest.approx(
            theirs.accruedAmount(ql.Date(int(settlement))), abs=1e-12
        )


def test_z_spreads_are_quantlibs():
    """With ICMA's days, where its coupons are equal as ours always are."""
    rng = np.random.default_rng(1)
    for settlement, maturity, coupon, frequency in zip(*random_bonds(1, 60), strict=True):
        price, discount = rng.uniform(60, 120), quantlib_cds.curve(settlement, RATES, TIMES)
        contract = quantlib_bonds.bond(settlement, maturity, coupon, frequency, "act/act")
        ours = xl.CR_BOND_ZSPREAD(settlement, maturity, coupon, price, RATES, frequency, "act/act", TIMES)
        assert ours == pytest.approx(quantlib_bonds.z_spread(contract, price, discount, settlement), abs=1e-9)


def test_a_price_by_quadrature():
    """Settled on a coupon date, which goes to the seller. Three yearly coupons follow."""
    tenors, hazards, years = [0.7, 2.5], [0.02, 0.3], np.array([365, 731, 1096]) / 365

    def worth(t):
        return xl.CR_CURVE_SURVIVAL(t, tenors, hazards) * np.exp(
            -np.interp(t, [0, 1, 2, 5], [0, 0.039, -0.008, 0.185])
        )

    recovered = quad(lambda t: hazards[t > 0.7] * worth(t), 0, years[-1], points=[0.7, 1, 2])[0]
    ours = xl.CR_BOND_PRICE(TODAY, "2029-11-04", 0.06, 0.35, RATES, tenors, hazards, 1, None, TIMES)
    assert ours == pytest.approx(worth(years) @ [6, 6, 106] + 35 * recovered, rel=1e-11)


def test_the_ends_of_the_range():
    def price(hazard, rate):
        return xl.CR_BOND_PRICE(TODAY, "2027-11-04", 0, 0.4, rate, 1, hazard)

    assert [price(0, 0), price(1000, 0), price(0.03, -0.03)] == pytest.approx([100, 40, 100 + 40 * 0.03])
    assert xl.CR_BOND_HAZARD(TODAY, "2027-11-04", 0, price(0, 0.03), 0.4, 0.03) == 0


@pytest.mark.parametrize("spread", [-0.3, 0, 1e-7, 0.02, 3, 400])
def test_without_recovery_the_hazard_is_the_z_spread(spread):
    settlement, maturity, coupon, frequency = random_bonds(2, 200)
    terms = maturity - 1, maturity, coupon
    if spread < 1:
        terms = np.maximum(settlement, maturity - 3000), maturity, coupon
    price = xl.CR_BOND_PRICE(*terms, 0, min(spread, 0), 1, max(spread, 0), frequency)
    assert xl.CR_BOND_ZSPREAD(*terms, price, 0, frequency) == pytest.approx(spread, rel=1e-11, abs=1e-11)
    if spread >= 0:
        assert xl.CR_BOND_HAZARD(*terms, price, 0, 0, frequency) == pytest.approx(spread, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_hazard_is_the_lowest_that_a_scan_finds(seed):
    """Long bonds with low coupons, whose price can fall and rise again, or rise from the start."""
    rng, scan = np.random.default_rng(seed), np.append(0, np.geomspace(1e-4, 999, 250))
    maturity, coupon = TODAY + rng.integers(30, 20_000, 80), rng.choice([0, 0.01, 0.02, 0.08], 80)
    recovery = rng.choice([0.2, 0.4, 0.7, 1], 80)

    def prices(hazard, bond=slice(None)):
        terms = maturity[bond], coupon[bond], recovery[bond], RATES
        return xl.CR_BOND_PRICE(TODAY, *terms, 1, hazard, rate_times=TIMES)

    table, used = np.array([prices(hazard) for hazard in scan]), rng.integers(0, len(scan), 80)
    price = table[used, range(80)]
    found = xl.CR_BOND_HAZARD(TODAY, maturity, coupon, price, recovery, RATES, rate_times=TIMES)
    assert [prices(hazard, bond) for bond, hazard in enumerate(found)] == pytest.approx(price, rel=1e-11)
    sides = np.where(scan[:, None] < found * (1 - 1e-6), np.sign(table - price), 0)
    assert not ((sides > 0).any(axis=0) & (sides < 0).any(axis=0)).any()
    assert (found <= scan[used] * (1 + 1e-6)).all() and (found < scan[used] / 2).sum() > 5


def test_a_price_just_above_the_lowest_has_a_hazard_and_one_just_below_has_none():
    hazards = np.linspace(0.05, 0.6, 300)
    lowest = min(xl.CR_BOND_PRICE(TODAY, "2046-11-04", 0.01, 0.4, 0.05, 1, hazard) for hazard in hazards)
    above, below = evaluate(f'=CR_BOND_HAZARD(46330,"2046-11-04",0.01,{lowest}+{{0,-0.001}},0.4,0.05)')[0]
    assert 0.05 < above < 0.6 and "no hazard gives as little as" in below["reason"]


def test_a_bond_a_row_with_its_own_conventions_and_its_own_error():
    first, second, matured = evaluate(
        '=CR_BOND_ZSPREAD(46330,{48000;48100;46000},{0.05,"400bp",0.03},{95;96;97},0.03,{1;2;2},{"Act/Act";"";""})'
    )
    assert first == [pytest.approx(xl.CR_BOND_ZSPREAD(TODAY, 48000, 0.05, 95, 0.03, 1, "act/act"))]
    assert second == [pytest.approx(xl.CR_BOND_ZSPREAD(TODAY, 48100, 0.04, 96, 0.03))]
    assert "is not after the settlement" in matured[0]["reason"]


@pytest.mark.parametrize(
    "formula, code, words",
    [
        ("=CR_BOND_ZSPREAD(46330,48000,4.5,95,0.03)", "#NUM!", "For 4.5% type 4.5% or 0.045"),
        ("=CR_BOND_ZSPREAD(46330,48000,0.05,0,0.03)", "#NUM!", "price: 0 is not above 0"),
        ("=CR_BOND_ZSPREAD(46330,48000,0.05,95,0.03,5)", "#NUM!", "frequency: 5 coupons"),
        ('=CR_BOND_ZSPREAD(46330,48000,0.05,95,0.03,2,"act/360")', "#VALUE!", "day_count"),
        ('=CR_BOND_ZSPREAD(46330,"5Y",0.05,95,0.03)', "#VALUE!", "is not a date"),
        ("=CR_BOND_HAZARD(46330,46695,0,101,0.4,0)", "#NUM!", "With no risk of default it would be 100."),
    ],
)
def test_bad_input_names_its_cause(formula, code, words):
    assert words in reason(formula, code)
