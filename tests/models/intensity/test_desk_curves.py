"""Rate curves, values on a credit curve and CS01, against QuantLib and their own inputs."""

import numpy as np
import pytest
import QuantLib as ql

import xlcredit as xl
from tests.support import quantlib_cds
from xlcredit.calls.calling import call_from_sheet
from xlcredit.functions import FUNCTIONS

MONTHS = np.array([1, 3, 6, 12, 18, 24, 36, 60, 120, 360])
LEGS = {
    "SOFR": (ql.Annual, ql.Actual360()),
    "SONIA": (ql.Annual, ql.Actual365Fixed()),
    "TONA": (ql.Annual, ql.Actual365Fixed()),
    "SARON": (ql.Annual, ql.Actual360()),
    "EURIBOR": (ql.Annual, ql.Thirty360(ql.Thirty360.BondBasis)),
    "LIBOR": (ql.Semiannual, ql.Thirty360(ql.Thirty360.BondBasis)),
}


@pytest.mark.parametrize("index", LEGS)
def test_every_quote_is_at_par_on_quantlibs_calendar_and_day_counts(index):
    rng, calendar = np.random.default_rng(0), ql.WeekendsOnly()
    frequency, day_count = LEGS[index]
    for trade in [*range(45344, 45352), *range(46258, 46265), *rng.integers(38000, 50000, 15).tolist()]:
        quotes = rng.uniform(-0.01, 0.08) + np.cumsum(rng.normal(0, 0.001, len(MONTHS)))
        order = rng.permutation(len(MONTHS))
        years, rates = xl.CR_RATE_CURVE(trade, [f"{m}M" for m in MONTHS[order]], quotes[order], index)[
            np.argsort(order)
        ].T
        discount = quantlib_cds.curve(trade, rates, years).discount
        spot = calendar.advance(ql.Date(trade), 2, ql.Days)
        for months, quote in zip(MONTHS.tolist(), quotes, strict=True):
            period = ql.Period(frequency) if months > 12 else ql.Period(months + 1, ql.Months)
            dates = list(
                ql.Schedule(
                    spot, spot + ql.Period(months, ql.Months), period, calendar, ql.ModifiedFollowing,
                    ql.ModifiedFollowing, ql.DateGeneration.Backward, False,
                )
            )  # fmt: skip
            fraction = (
                day_count if months > 12 or index in ("SONIA", "TONA") else ql.Actual360()
            ).yearFraction
            annuity = sum(fraction(a, b) * discount(b) for a, b in zip(dates, dates[1:], strict=False))
            assert (discount(spot) - discount(dates[-1])) / annuity == pytest.approx(quote, abs=1e-12)


def test_tenors_as_people_type_them():
    typed = xl.CR_RATE_CURVE(46330, ["1w", 0.0833, "1Y6M", 5], 0.03)
    assert typed[:, 0] * 365 == pytest.approx([9, 33, 551, 1828])


@pytest.mark.parametrize(
    ("tenors", "quotes", "words"),
    [
        (["1Y", "2Y"], [3.6, 3.4], "For 3.6% type 3.6% or 0.036"),
        (["1Y", "2Y"], [-0.55, -0.5], "For -0.55% type"),
        (["12M", 1], 0.03, "also in row 1"),
        ([1, 2.3], 0.03, "row 2: 2.3 years is not whole months"),
        (["1D", "3D"], 0.03, "same weekday"),
        ([1, 29, 30], [0.01, 0.01, 0.25], "row 3: no forward rate"),
        ([46700], 0.03, "looks like the date 2027-11-09. Give years"),
    ],
)
def test_bad_quotes_are_named(tenors, quotes, words):
    with pytest.raises(xl.InputError, match=words):
        xl.CR_RATE_CURVE(46330, tenors, quotes)


@pytest.mark.parametrize("times", [[46700, 47000], ["2027-11-04", "2028-11-04"]])
def test_dates_given_as_times_are_named_as_dates(times):
    with pytest.raises(xl.InputError, match=r"rate_times, row 1: .*date.* Give years instead"):
        xl.CR_CDS_UPFRONT(46330, 48202, 0.01, 0.02, 0.4, [0.03, 0.03], times)


@pytest.mark.parametrize("seed", range(6))
def test_a_curve_returns_its_quotes_and_values_other_trades_as_quantlib_does(seed):
    rng = np.random.default_rng(seed)
    today, rates = 46330 + 7 * seed, ([0.04, rng.uniform(-0.01, 0.05)], [1, 5])
    dates = xl.CR_CDS_MATURITY(today, [5, 1, 10, 3])
    upfronts = xl.CR_CDS_UPFRONT(
        today, dates, 0.01, np.array([14, 10, 15, 12]) * 10 ** rng.uniform(-4, -2.2), 0.4, *rates
    )
    years, hazards = xl.CR_CDS_CURVE(today, dates, 0.01, upfronts, 0.4, *rates).T

    def value(maturity, coupon):
        return xl.CR_CDS_VALUE(today, maturity, coupon, 0.4, rates[0], years, hazards, rates[1])

    assert value(dates, 0.01) == pytest.approx(upfronts, abs=1e-12)
    maturities, coupons = xl.CR_CDS_MATURITY(today, rng.integers(3, 60, 30) / 4), rng.uniform(0, 0.05, 30)
    discount, credit = quantlib_cds.curve(today, *rates), quantlib_cds.credit_curve(today, years, hazards)
    expected = [
        quantlib_cds.upfront(quantlib_cds.swap(today, *trade), credit, 0.4, discount)
        for trade in zip(maturities, coupons, strict=True)
    ]
    assert value(maturities, coupons) == pytest.approx(expected, abs=2e-6)


def test_a_trade_at_a_par_quote_has_all_its_risk_at_that_quote():
    dates, spreads = [48202, None, 46741, 48933], [0.012, None, 0.005, 0.014]
    risk = xl.CR_CDS_CS01(46330, [48202, 46741], [0.012, 0.005], dates, spreads, 0.4, 0.035)
    assert risk.shape == (4, 2) and np.isnan(risk[1]).all()
    assert risk[[2, 3, 0, 3], [0, 0, 1, 1]] == pytest.approx(0, abs=1e-13)
    assert risk[0, 0] == pytest.approx(xl.CR_CDS_UPFRONT(46330, 48202, 0.012, 0.0121, 0.4, 0.035), rel=0.02)


def test_maturities_on_both_sides_of_the_change_of_roll():
    for trade in range(41600, 42700, 3):
        rule = ql.DateGeneration.CDS if trade < 42358 else ql.DateGeneration.CDS2015
        assert (
            xl.CR_CDS_MATURITY(trade, 5)
            == ql.cdsMaturity(ql.Date(trade), ql.Period("5Y"), rule).serialNumber()
        )


def test_a_positions_risk_is_that_of_bumping_in_quantlib():
    rng = np.random.default_rng(3)
    for trade in rng.integers(40_000, 50_000, 12).tolist():
        times, rates = [1, 2, 5, 10], (rng.uniform(-0.01, 0.07) + rng.normal(0, 0.003, 4)).tolist()
        maturity = xl.CR_CDS_MATURITY(trade, rng.integers(2, 41, 5) / 4)
        terms = rng.choice([0.01, 0.05], 5), 10 ** rng.uniform(-3, -0.2, 5), rng.uniform(0.05, 0.6, 5)
        curves = quantlib_cds.curves_for_risk(trade, rates, times)
        theirs = [quantlib_cds.risk(trade, *own, curves) for own in zip(maturity, *terms, strict=True)]
        ours = xl.CR_CDS_RISK(trade, maturity, *terms, rates, times)
        assert ours == pytest.approx(np.array(theirs), abs=2e-8)


def test_an_unknown_index_names_the_known_ones():
    with pytest.raises(xl.InputError, match="SONIA.*TONA.*SARON"):
        xl.CR_RATE_CURVE(46330, "1Y", 0.03, "TIBOR")


def test_overnight_is_one_day_even_from_a_months_last_weekday():
    overnight, one_day = (xl.CR_RATE_CURVE(46330, [first, "1Y"], [0.039, 0.036]) for first in ("ON", "1D"))
    assert overnight.tolist() == one_day.tolist()
    # Traded on Wednesday 27 May 2026, it runs from Friday the 29th to Monday 1 June.
    years, rate = xl.CR_RATE_CURVE("2026-05-27", "O/N", 0.04)[0]
    assert years == 5 / 365 and rate == pytest.approx(np.log1p(0.04 * 3 / 360) * 365 / 3, rel=1e-10)


def test_the_euros_index_with_its_sign():
    assert (
        xl.CR_RATE_CURVE(46330, "5Y", 0.02, "€STR").tolist()
        == xl.CR_RATE_CURVE(46330, "5Y", 0.02, "ESTR").tolist()
    )


@pytest.mark.parametrize("seed", range(3))
def test_par_spreads_give_back_the_quotes_and_value_any_coupon(seed):
    rng = np.random.default_rng(seed)
    trade, ends = int(rng.integers(44000, 48000)), ["1Y", "3Y", "5Y", "10Y"]
    spreads = 10 ** rng.uniform(-3, -1) * np.array([1, 1.2, 1.5, 1.6])
    curve = xl.CR_CDS_CURVE(trade, ends, spreads, 0, 0.4, 0.03).T
    assert xl.CR_CDS_PAR(trade, ends, 0.4, 0.03, *curve)[:, 0] == pytest.approx(spreads, rel=1e-9)
    days = trade + rng.integers(100, 5000, 30)
    par, annuity = xl.CR_CDS_PAR(trade, days, 0.4, 0.03, *curve).T
    assert xl.CR_CDS_VALUE(trade, days, 0.05, 0.4, 0.03, *curve) == pytest.approx((par - 0.05) * annuity)


def test_schedules_are_quantlibs_around_every_coupon_date():
    for trade in (day + shift for day in (46285, 46376, 46466, 46558, 46832) for shift in range(-3, 4)):
        maturity = xl.CR_CDS_MATURITY(trade, "2Y")
        coupons = map(ql.as_coupon, quantlib_cds.swap(trade, maturity, 0.05).coupons())
        theirs = [[own.date().serialNumber(), own.accrualDays(), own.amount()] for own in coupons]
        later = np.array([row for row in theirs if row[0] > trade + 1])
        assert xl.CR_CDS_SCHEDULE(trade, maturity, 0.05) == pytest.approx(later, rel=1e-12)


def test_only_the_dates_of_a_schedule_move_in_a_1904_workbook():
    grid = call_from_sheet(FUNCTIONS["CR_CDS_SCHEDULE"], [46330.0 - 1462, "0M", 0.01], lambda x: x, True)
    assert grid.tolist() == [[46377 - 1462, 91, 0.01 * 91 / 360]]


def test_a_rate_between_two_days_gives_an_annuity_between_quantlibs():
    """QuantLib's curves lie on dates, and half a year is 182.5 days."""
    rates, hazards = [0.039, 0.036, 0.037, 0.041], ([1, 3, 5], [0.01, 0.022, 0.035])

    def in_quantlib(day):
        discount = quantlib_cds.curve(46330, rates, [day / 365, 2, 5, 12])
        curves = quantlib_cds.credit_curve(46330, *hazards), 0.4, discount
        low, high = (quantlib_cds.upfront(quantlib_cds.swap(46330, 48202, c), *curves) for c in (0.01, 0.02))
        return (low - high) / 0.01

    assert in_quantlib(182) - in_quantlib(183) > 7e-6
    for day, expected in ((182, in_quantlib(182)), (182.5, (in_quantlib(182) + in_quantlib(183)) / 2)):
        annuity = xl.CR_CDS_PAR(46330, 48202, 0.4, rates, *hazards, [day / 365, 2, 5, 12])[1]
        assert annuity == pytest.approx(expected, abs=5e-7)
