"""The invented loans that loan-book.xlsx comes with."""

import numpy as np

from xlcredit.functions.loan_book.blocks import Columns

_TRADES = (
    ("Energy", "Power"),
    ("Property", "Estates"),
    ("Manufacturing", "Works"),
    ("Retail", "Stores"),
    ("Transport", "Freight"),
)
_PLACES = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Rowan")
_GRADES = ("BBB", "BB+", "BB", "BBB-", "BB-", "A-", "B+", "BB", "B")


def invented_loans() -> Columns:
    rows = np.arange(40)
    ead = np.round(24_000 / (rows + 1.7) ** 0.9, -1)
    has_own_pd, is_secured = rows % 13 == 2, rows % 5 == 1

    def words(*options: str | None) -> np.ndarray:
        return np.resize(np.array(options, dtype=object), len(rows))

    return {
        "borrower": words(*(f"{_PLACES[row % 8]} {_TRADES[row % 5][1]}" for row in rows)),
        "sector": words(*(sector for sector, _ in _TRADES)),
        "rating": np.where(has_own_pd, None, words(*_GRADES)),  # type: ignore[call-overload]
        "ead": ead,
        "pd": np.where(has_own_pd, 0.011, np.nan),
        "lgd": np.resize([0.45, 0.35, 0.4], len(rows)),
        "maturity": 1.0 + rows * 3 % 7,
        "group": words("Alder Holdings", *[None] * 7),
        "dpd": np.select([rows == 17, rows == 22, rows == 31], [45.0, 10.0, 120.0], 0.0),
        "eir": np.full(len(rows), 0.05),
        "collateral": np.where(is_secured, np.round(ead * (0.8 + rows / 30), -2), np.nan),
        "collateral_kind": words(None, "property", None, None, None),
        "guaranteed": np.where(rows % 10 == 4, ead / 2, np.nan),
        "margin": np.resize([0.012, 0.018, 0.025, 0.009], len(rows)),
        "By Branch": words("North", "South", "West"),
    }
