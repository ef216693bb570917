"""What a desk types: tenors for dates, basis points, blank quotes, and distressed or inverted curves."""

import re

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
