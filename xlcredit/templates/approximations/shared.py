"""What several sheets of portfolio-approximations.xlsx use."""

from xlcredit.pages.charts import Axis
from xlcredit.pages.style import (
    PERCENT_0,
)

VAR_AXIS = Axis("VaR as a share of exposure", PERCENT_0, low=0)
WIDTHS = (13,) * 6
