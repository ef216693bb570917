"""What a desk types: tenors for dates, basis points, blank quotes, and distressed or inverted curves."""

import re

import numpy as np
import pytest

import xlcredit as xl
from tests.support.sheet import evaluate, reason

TODAY, FIVE_YEARS = 46330, 48202


@pytest.mark.parametrize(
    "text", ["20-Dec-2031", "20 dec 2031", "20DEC2031", "December 20, 2031", "Dec 20 2031"]
)
def test_a_month_by_its_name(text):
    assert xl.CR_CDS_MATURITY(text, "1Y") == xl.CR_CDS_MATURITY(FIVE_YEARS, "1Y")


@pytest.mark.parametrize("text", ["20-Dec-31", "31-Feb-2031", "20-Dez-2031", "Dec-2031"])
def test_a_date_that_is_open_to_doubt_is_refused(text):
    assert "is not a date" in reason(f'=CR_CDS_MATURITY("{text}","1Y")', "#VALUE!")


@pytest.mark.parametrize(
    "formula",
    [
        '=CR_RATE_CURVE(46330,{"1Y";<"3Y";>"5Y"},{0.03;<"";>0.035})',
        '=CR_CDS_CURVE(46330,{46741;<47472;>48202},{0.01;<0.01;>0.05},{0.001;<"";>-0.1},0.4,0.03)',
        '=CR_CDS_CURVE(46330,{46741;<47472;>48202},{0.01;<"";>0.02},0,0.4,0.03)',
        '=CR_CDS_CS01(46330,48202,0.01,{46741;<47472;>48202},{0.01;<"";>0.02},0.4,0.03)',
        '=CR_HAZARD_CURVE({1;<3;>5},{0.01;<"";>0.02},0.4,0.03)',
    ],
)
def test_a_blank_quote_leaves_its_tenor_out(formula):
    """The row of the blank quote stands between < and >."""
    first, blank, last = evaluate(re.sub("[<>]", "", formula))
    assert [first, last] == evaluate(re.sub("<.*?>", "", formula)) and set(blank) == {""}


def test_the_hazards_of_such_a_curve_serve_beside_its_tenors():
    hazards = 'CR_HAZARD_CURVE({1;3;5},{0.01;"";0.02},0.4,0.03)'
    whole = xl.CR_CURVE_SURVIVAL(4, [1, 5], xl.CR_HAZARD_CURVE([1, 5], [0.01, 0.02], 0.4, 0.03))
    assert evaluate(f"=CR_CURVE_SURVIVAL(4,{{1;3;5}},{hazards})") == whole


def test_a_quote_without_its_tenor_or_coupon_is_still_an_error():
    assert "tenors, row 2" in reason('=CR_RATE_CURVE(46330,{"1Y";"";"5Y"},{0.03;0.03;0.03})', "#VALUE!")
    assert "coupon, row 2" in reason(
        '=CR_CDS_CURVE(46330,{46741;48202},{0.01;""},{0;0.1},0.4,0.03)', "#VALUE!"
    )
    assert "quotes: the selection is empty" in reason('=CR_RATE_CURVE(46330,{1;5},{"";""})', "#VALUE!")


@pytest.mark.parametrize("text", ["185bp", "185 bps", " 185BP", "185.0 basis points", "185,0bp"])
def test_basis_points(text):
    typed = xl.CR_CDS_UPFRONT(TODAY, FIVE_YEARS, "100bp", text, 0.4, 0.03)
    assert typed == xl.CR_CDS_UPFRONT(TODAY, FIVE_YEARS, 0.01, 0.0185, 0.4, 0.03)
    assert xl.CR_HAZARD_CURVE([1, 5], [text, 0.02], 0.4, 0.03)[0] == xl.CR_HAZARD_CURVE(1, 0.0185, 0.4, 0.03)


@pytest.mark.parametrize("text", ["-5bp", "1,200bp", "bp", "185b"])
def test_basis_points_that_are_open_to_doubt_are_refused(text):
    assert "is text" in reason(f'=CR_CDS_UPFRONT(46330,48202,0.01,"{text}",0.4,0.03)', "#VALUE!")


@pytest.mark.parametrize("spread", [1.0, 1.4, 5.0, 9.5, 12.3456789, "120000bp"])
def test_a_distressed_par_spread_serves_in_every_function(spread):
    (years, hazard), terms = xl.CR_CDS_CURVE(TODAY, FIVE_YEARS, spread, 0, 0.4, 0.03)[0], (TODAY, FIVE_YEARS)
    upfront = xl.CR_CDS_UPFRONT(*terms, 0.05, spread, 0.4, 0.03)
    assert xl.CR_CDS_VALUE(*terms, 0.05, 0.4, 0.03, years, hazard) == pytest.approx(upfront, abs=1e-9)
    assert xl.CR_CDS_RISK(*terms, 0.05, spread, 0.4, 0.03)[3] == pytest.approx(0.6 - upfront)
    assert xl.CR_CDS_CS01(*terms, 0.05, FIVE_YEARS, spread, 0.4, 0.03) > 0


@pytest.mark.parametrize("days, upfront", [(7, 0.3), (7, 0.59), (1872, 0.598), (1872, 0.5999)])
def test_a_quoted_spread_serves_however_high_it_is(days, upfront):
    terms = TODAY, TODAY + days, 0.05
    spread = xl.CR_CDS_QUOTED_SPREAD(*terms, upfront, 0.4, 0.03)
    assert spread > 10
    assert xl.CR_CDS_RISK(*terms, spread, 0.4, 0.03)[3] == pytest.approx(0.6 - upfront, abs=1e-9)


@pytest.mark.parametrize(
    "formula, words",
    [
        ("=CR_CDS_RISK(46330,48202,0.01,AVERAGE(184.1,186.3),0.4,0.03)", "185.2 basis points type 0.01852"),
        ("=CR_CDS_CURVE(46330,{46741;47472;48202},{0.5;25;25.123456},0,0.4,0.03)", "row 2: 25 is above 10"),
        ("=CR_CDS_UPFRONT(46330,48202,5,0.02,0.4,0.03)", "For 5% type 5% or 0.05."),
        ("=CR_CDS_ACCRUED(46330,48202,1)", "For 1% type 1% or 0.01."),
        ("=CR_CDS_CURVE(46330,{46741;48202},1,{0.01;0.02},0.4,0.03)", "For 1% type 1% or 0.01."),
    ],
)
def test_a_round_figure_in_the_wrong_unit_is_still_a_slip(formula, words):
    assert words in reason(formula, "#NUM!")


def test_a_tenor_for_a_date_rolls_with_each_trade_date():
    days = np.array([[46284], [46285]])  # 19 and 20 September 2026
    typed = xl.CR_CDS_UPFRONT(days, ["5Y", "2031-12-20", "6M"], 0.01, 0.02, 0.4, 0.03)
    dates = [[48019, FIVE_YEARS, 46376], [FIVE_YEARS, FIVE_YEARS, 46558]]
    assert typed.tolist() == xl.CR_CDS_UPFRONT(days, dates, 0.01, 0.02, 0.4, 0.03).tolist()


def test_tenors_for_the_dates_of_quotes():
    typed, dated = (
        xl.CR_CDS_CS01(TODAY, ends[1], 0.01, ends, [0.01, 0.02], 0.4, 0.03)
        for ends in (["1Y", "5Y"], [46741, FIVE_YEARS])
    )
    assert typed.tolist() == dated.tolist()


@pytest.mark.parametrize(
    "formula, code, words",
    [
        ('=CR_CDS_ACCRUED(46330,"5",0.01)', "#NUM!", "5 is not a date"),
        ('=CR_CDS_ACCRUED(46330,"1M",0.01)', "#NUM!", "maturity_date: 0.0833333333333 years is not a whole"),
        ('=CR_CDS_ACCRUED(46330,"48202Y",0.01)', "#VALUE!", "is not a date"),
        ('=CR_CDS_ACCRUED("5Y",48202,0.01)', "#VALUE!", "trade_date"),
        ('=CR_CDS_CURVE(46330,{"5Y";48202},0.01,0,0.4,0.03)', "#NUM!", "row 2: 2031-12-20 is also in row 1"),
        ('=CR_CDS_CURVE(46330,{"5Y";"1W"},0.01,0,0.4,0.03)', "#NUM!", "maturity_dates, row 2: 0.019"),
    ],
)
def test_what_is_no_standard_tenor_is_refused(formula, code, words):
    assert words in reason(formula, code)


@pytest.mark.parametrize("recovery, spread", [(0.99, 0.001), (0.995, 0.001), (0.9899, 0.5)])
def test_a_recovery_without_room_fails_that_figure_alone(recovery, spread):
    usual, high = evaluate(f"=CR_CDS_RISK(46330,48202,0.01,{spread},{{0.4;{recovery}}},0.03)")
    plain, wider = xl.CR_CDS_UPFRONT(TODAY, FIVE_YEARS, 0.01, [spread, spread + 1e-4], recovery, 0.03)
    assert high[2]["error"] == "#NUM!" and high[2]["reason"].startswith("recovery")
    assert [high[0], high[3]] == pytest.approx([wider - plain, 1 - recovery - plain])
    assert all(isinstance(figure, float) for figure in [*usual, high[1]])


@pytest.mark.parametrize(
    "formula, words",
    [
        (
            '=CR_CDS_CURVE(46330,{"5Y";"1Y"},{?;0.3},0,0.4,0.03)',
            "coupon, row 1 (to 2031-12-20): the spread 0.01",
        ),
        ('=CR_CDS_CS01(46330,"5Y",0.01,{"1Y";"5Y"},{0.3;?},0.4,0.03)', "spreads, row 2 (to 2031-12-20)"),
        ('=CR_CDS_CURVE(46330,{"1Y";"5Y"},0.05,{0.25;?},0.4,0.03)', "upfronts, row 2 (to 2031-12-20): 0.01"),
        ("=CR_HAZARD_CURVE({1;5},{0.3;?},0.4,0.03)", "at tenor 5, since the spread 0.01"),
    ],
)
def test_an_inverted_curve_names_the_quote_and_the_lowest_that_works(formula, words):
    why = reason(formula.replace("?", "0.01"), "#NUM!")
    lowest = float(re.search(r"The lowest that works is ([0-9.]+)\.", why)[1])
    assert words in why and "negative hazard" in reason(formula.replace("?", str(lowest - 0.00011)), "#NUM!")
    assert isinstance(evaluate(formula.replace("?", str(lowest))), list)


def test_the_lowest_upfront_is_given_as_a_quoted_spread_too():
    terms = '46330,{"1Y";"5Y"},0.05'
    curve = f'=CR_CDS_CURVE({terms},CR_CDS_UPFRONT({terms},{{"3000bp";"?bp"}},0.4,0.03),0.4,0.03)'
    lowest = re.search(r"quoted spread of ([0-9.]+) basis", reason(curve.replace("?", "100"), "#NUM!"))[1]
    assert 0 <= evaluate(curve.replace("?", f"{float(lowest):.4f}"))[1][1] < 1e-6
