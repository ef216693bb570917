"""What several sheets of central-clearing.xlsx use."""

from xlcredit.pages.charts import Axis
from xlcredit.pages.style import (
    DECIMAL_2,
)

MEMBERS = ("Alder", "Birch", "Cedar", "Elm", "Hazel")
LOSS_AXIS = Axis("Expected loss", DECIMAL_2, low=0)
WIDTHS = (13,) * 7
