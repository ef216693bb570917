import pytest

from xlcredit.models import cache
from xlcredit.models.portfolio.finite import enumeration, rounding


@pytest.fixture(params=["enumeration", "lattice", "transform"])
def method(request, monkeypatch):
    """Sends a small book down each route that a larger one would take."""
    if request.param != "enumeration":
        monkeypatch.setattr(enumeration, "_MOST_TERMS", 0)
    if request.param == "transform":
        monkeypatch.setattr(rounding, "is_feasible", lambda names: False)
    cache.forget()
    yield request.param
    cache.forget()
