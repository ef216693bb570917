"""The ISDA standard model against Markit's figures, QuantLib, and its own definition."""

import itertools
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import xlcredit as xl
from tests.support import quantlib_cds
from tests.support.sheet import evaluate, reason
from xlcredit.cells.dates import serial

CURVE = ([0.04, 0.035, 0.03, 0.033], [1, 2, 5, 10])
# Around coupon dates on a Friday, a Saturday and a Sunday, the rolls, and a leap day.
TRADES = [
    serial(day) + shift
    for day in (
        date(2026, 3, 20),
        date(2026, 6, 20),
        date(2026, 9, 20),
        date(2027, 12, 20),
        date(2028, 2, 29),
    )
    for shift in range(-3, 4)
]


def test_markits_upfronts_to_the_cent():
    """Trades of 21 May 2009 on 10 million. Markit's figures, as QuantLib's test suite lists them."""
    days = [35, 67, 96, 188, 280, 369, 734, 1100, 1467, 1831, 2195, 2561, 2926, 3291, 3658, 4387]
    rates = [
        0.0031233774, 0.0054512296, 0.0070836608, 0.0123451735, 0.0139617307, 0.01544605, 0.0118062992,
        0.0169219361, 0.0212238726, 0.0245822188, 0.0272015731, 0.0293478817, 0.0309970076, 0.0323120267,
        0.03348841, 0.0354356638,
    ]  # fmt: skip
    published = [
        -97798.29, -97776.12, 914971.60, 894985.63, -186921.36, -186839.81, 1646623.67, 1579803.63,
        -274298.92, -274122.47, 2279730.93, 2147972.53, -592420.23, -591571.23, 3993550.21, 3545843.42,
        -797501.14, -795915.98, 4702034.69, 4042341.00,
    ]  # fmt: skip
    maturities = [date(year, 6, 20) for year in (2010, 2011, 2012, 2016, 2019)]
    maturity, spread, recovery = zip(*itertools.product(maturities, (0.001, 0.1), (0.2, 0.4)), strict=True)
    ours = xl.CR_CDS_UPFRONT("2009-05-21", maturity, 0.01, spread, recovery, rates, np.array(days) / 365)
    assert 1e7 * ours == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize("months", [3, 6, 12, 60, 360])
def test_maturities_are_quantlibs(months):
    trades = np.arange(46000, 46800)
    peer = [
        ql.cdsMaturity(ql.Date(int(d)), ql.Period(months, ql.Months), ql.DateGeneration.CDS2015)
        for d in trades
    ]
    assert xl.CR_CDS_MATURITY(trades, f"{months}M").tolist() == [day.serialNumber() for day in peer]


@pytest.mark.parametrize(
    ("coupon", "spread", "recovery", "rates"),
    [
        (0.01, 0.0185, 0.4, CURVE),
        (0.05, 0.6, 0.2, CURVE),
        (0.05, 0.001, 0.4, ([-0.01, -0.004], [1, 10])),
        (0.01, 0.03, 0.25, ([0.3, 0.2, 0.12], [73 / 365, 3, 7])),
    ],
)
def test_upfronts_and_accrued_are_quantlibs(coupon, spread, recovery, rates):
    for trade, tenor in itertools.product(TRADES, (1, 5.25, 12)):
        maturity = xl.CR_CDS_MATURITY(trade, tenor)
        upfront, accrued = quantlib_cds.price(
            trade, maturity, coupon, spread, recovery, quantlib_cds.curve(trade, *rates)
        )
        # QuantLib looks at survival on the day before the last payment, the standard on the maturity date.
        assert xl.CR_CDS_UPFRONT(trade, maturity, coupon, spread, recovery, *rates) == pytest.approx(
            upfront, abs=1e-6
        )
        assert xl.CR_CDS_ACCRUED(trade, maturity, coupon) == pytest.approx(accrued, abs=1e-14)


def test_the_largest_known_gap_to_quantlib():
    trade, maturity = serial(date(2020, 1, 20)), serial(date(2020, 6, 20))
    rates = quantlib_cds.curve(trade, [-0.01, -0.01], [1, 10])
    theirs, _ = quantlib_cds.price(trade, maturity, 0.0025, 1.065, 0.25, rates)
    ours = xl.CR_CDS_UPFRONT(trade, maturity, 0.0025, 1.065, 0.25, -0.01)
    assert theirs - ours == pytest.approx(4.7e-6, abs=5e-8)


@pytest.mark.parametrize("days_left", [1, 2, 45])
def test_the_last_period_accrues_the_maturity_date(days_left):
    maturity = serial(date(2027, 12, 20))
    assert xl.CR_CDS_UPFRONT(maturity - days_left, maturity, 0.05, 0, 0.4, 0) == pytest.approx(
        -0.05 * days_left / 360
    )
    assert xl.CR_CDS_ACCRUED(maturity - days_left, maturity, 0.05) == pytest.approx(
        0.05 * (92 - days_left) / 360
    )


@pytest.mark.parametrize("rates", [CURVE, (0.0,), (-0.005,), (0.2,)])
def test_spread_to_upfront_and_back(rates):
    rng = np.random.default_rng(1)
    trade = rng.integers(46000, 47000, 900)
    maturity = trade + np.ceil(10 ** rng.uniform(0, 4, 900))
    spread = np.append(0, 10 ** rng.uniform(-6, 0, 899))
    upfront = xl.CR_CDS_UPFRONT(trade, maturity, 0.05, spread, 0.35, *rates)
    assert xl.CR_CDS_QUOTED_SPREAD(trade, maturity, 0.05, upfront, 0.35, *rates) == pytest.approx(
        spread, abs=1e-10
    )
    alone = [xl.CR_CDS_UPFRONT(trade[i], maturity[i], 0.05, spread[i], 0.35, *rates) for i in range(20)]
    assert alone == pytest.approx(upfront[:20], abs=1e-13)


@pytest.mark.parametrize("upfronts", [[0.025, -0.004, 0.09, 0.002], [0.46, 0.3, 0.5, 0.42]])
def test_a_curve_reprices_its_quotes_in_quantlib(upfronts):
    maturities = [48202, 46741, 50029, 47472]
    years, hazards = xl.CR_CDS_CURVE(46330, maturities, 0.01, upfronts, 0.4, *CURVE).T
    assert years.tolist() == [(day - 46330) / 365 for day in maturities]
    order = np.argsort(years)
    dates = [ql.Date(day) for day in [46330, *sorted(maturities)]]
    discount = quantlib_cds.curve(46330, *CURVE)
    credit = ql.HazardRateCurve(dates, [0.0, *hazards[order]], ql.Actual365Fixed())
    credit.enableExtrapolation()
    peer = [
        quantlib_cds.upfront(quantlib_cds.swap(46330, day, 0.01), credit, 0.4, discount) for day in maturities
    ]
    assert peer == pytest.approx(upfronts, abs=1e-7)


@pytest.mark.parametrize(
    "trade",
    [
        "2026-11-04",
        46330.75,
        date(2026, 11, 4),
        datetime(2026, 11, 4, 17),
        pd.Timestamp("2026-11-04 23:00+09:00"),
        np.datetime64("2026-11-04T00:00", "ns"),
        pd.to_datetime(["2026-11-04"]),
        pd.Series([pd.Timestamp("2026-11-04")]),
    ],
)
def test_dates_in_every_form(trade):
    assert np.ravel(xl.CR_CDS_ACCRUED(trade, "2031-12-20", 0.01)) == pytest.approx([0.00125])


def test_a_curve_keeps_pandas_labels_and_lines_up_with_headers():
    quotes = pd.Series([0.0, 0.02], index=["1Y", "5Y"])
    curve = xl.CR_CDS_CURVE(46330, [46741, 48202], 0.01, quotes, 0.4, 0.03)
    assert (list(curve.index), list(curve.columns)) == (["1Y", "5Y"], ["years", "hazard"])
    with_header = evaluate('=CR_CDS_CURVE(46330,{"To";46741;48202},0.01,{"Upfront";0;0.02},0.4,0.03)')
    assert with_header == [["", ""], *curve.to_numpy().tolist()]


@pytest.mark.parametrize(
    ("formula", "code", "words"),
    [
        ('=CR_CDS_MATURITY("04/11/2026",5)', "#VALUE!", "ambiguous"),
        ('=CR_CDS_MATURITY("2026-02-30",5)', "#VALUE!", "is not a date"),
        ("=CR_CDS_MATURITY(46330,0.3)", "#NUM!", "whole number of quarters"),
        ("=CR_CDS_UPFRONT(46330,5,0.01,0.02,0.4,0.03)", "#NUM!", "maturity_date: 5 is not a date"),
        ("=CR_CDS_UPFRONT(46330,46193,0.01,0.02,0.4,0.03)", "#NUM!", "2026-06-20 is not after"),
        ("=CR_CDS_UPFRONT(46330,48202,0.01,185,0.4,0.03)", "#NUM!", "185 basis points type 0.0185"),
        ("=CR_CDS_UPFRONT(46330,48202,100,0.02,0.4,0.03)", "#NUM!", "100 basis points type 0.01"),
        ("=CR_CDS_QUOTED_SPREAD(46330,48202,0.01,0.7,0.4,0.03)", "#NUM!", "no hazard reaches 0.7"),
        ("=CR_CDS_QUOTED_SPREAD(46330,48202,0.01,-0.2,0.4,0.03)", "#NUM!", "-0.2 needs a negative hazard"),
        (
            "=CR_CDS_CURVE(46330,{48202;46741},0.01,{0.01;0.2},0.4,0.03)",
            "#NUM!",
            "row 1 (to 2031-12-20): 0.01 needs",
        ),
        (
            "=CR_CDS_CURVE(46330,{48202;48202},0.01,0.01,0.4,0.03)",
            "#NUM!",
            "row 2: 2031-12-20 is also in row 1",
        ),
        (
            "=CR_CDS_CURVE(46330,{48202;46000},0.01,0.01,0.4,0.03)",
            "#NUM!",
            "maturity_dates, row 2: 2025-12-09",
        ),
    ],
)
def test_bad_input_names_its_cause(formula, code, words):
    assert words in reason(formula, code)


def test_each_bad_quote_has_its_own_reason():
    first, good, last = (
        row[0] for row in evaluate("=CR_CDS_QUOTED_SPREAD(46330,48202,0.01,{0.7;0;0.8},0.4,0.03)")
    )
    assert "0.7" in first["reason"] and "0.8" in last["reason"] and good == pytest.approx(0.01)
