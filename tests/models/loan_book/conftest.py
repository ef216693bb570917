import numpy as np
import pytest


@pytest.fixture(autouse=True)
def as_the_product_calls_the_rules():
    """A certain default has an infinite hazard, and a figure that does not apply is NaN."""
    with np.errstate(all="ignore"):
        yield
