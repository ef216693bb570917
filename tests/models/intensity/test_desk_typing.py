"""What a desk types: tenors for dates, basis points, blank quotes, and distressed or inverted curves."""

import pytest

import xlcredit as xl
from tests.support.sheet import reason

TODAY, FIVE_YEARS = 46330, 48202


@pytest.mark.parametrize(
    "text", ["20-Dec-2031", "20 dec 2031", "20DEC2031", "December 20, 2031", "Dec 20 2031"]
)
def test_a_month_by_its_name(text):
    assert xl.CR_CDS_MATURITY(text, "1Y") == xl.CR_CDS_MATURITY(FIVE_YEARS, "1Y")


@pytest.mark.parametrize("text", ["20-Dec-31", "31-Feb-2031", "20-Dez-2031", "Dec-2031"])
def test_a_date_that_is_open_to_doubt_is_refused(text):
    assert "is not a date" in reason(f'=CR_CDS_MATURITY("{text}","1Y")', "#VALUE!")
