"""An invented bank's loan file with every kind of column, at two quarters' ends."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import xlcredit
from xlcredit.cells.grid import Cells
from xlcredit.functions.loan_book.parts import CHANGES, OF_A_REPORT, PARTS, Asked, in_words

_PDS = np.array([0.0005, 0.001, 0.003, 0.008, 0.02, 0.05, 0.12])
_TREES = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple")
_SECTORS = np.array(["Energy", "Property", "Manufacturing", "Retail trade", "Transport", "Farming"])
_LONG = " International Holding and Trading Company Limited"


def quarter(loans, seed=0, later=False, japanese=False):
    rng = np.random.default_rng(seed)
    who = rng.integers(0, max(loans * 2 // 3, 2), loans)
    grade = who * 7919 % 13 * 7 // 13
    balance = rng.lognormal(13, 1.4, loans).round(2) * (150 if japanese else 1)
    stage = rng.choice([1, 2, 3], loans, p=[0.87, 0.1, 0.03])
    kind = rng.choice(["Real estate", "Cash deposit", "Unsecured", "Machinery"], loans)
    terms = {
        "LGD": rng.choice([0.25, 0.45], loans),
        "Maturity (years)": rng.uniform(0.2, 9, loans).round(1),
        "Interest rate": rng.uniform(3, 7, loans).round(2),
        "Margin": rng.uniform(0.005, 0.035, loans).round(4),
        "Collateral type": kind,
        "Collateral value": (balance * rng.uniform(0.3, 2, loans) * (kind != "Unsecured")).round(),
        "Guarantee": (balance / 2 * (rng.random(loans) < 0.1)).round(),
    }
    kept = np.ones(loans, bool)
    if later:
        balance = (balance * rng.uniform(0.9, 1.12, loans)).round(2)
        grade = np.minimum(grade + (who % 11 == 0), len(_PDS) - 1)
        stage = np.where(rng.random(loans) < 0.06, rng.integers(1, 4, loans), stage)
        kept = rng.random(loans) > 0.04
    names = [
        f"株式会社青葉商事ホールディングス{n}"
        if japanese
        else f"{_TREES[n % 7]} Works {n}{_LONG * (n % 5 == 0)}"
        for n in who.tolist()
    ]
    return pd.DataFrame(
        {
            "Reporting date": "2026-12-31" if later else "2026-09-30",
            "Loan ID": [f"L{number}" for number in range(loans)],
            "Customer ID": who + 1000,
            "Customer name": names,
            "Group ID": [f"Group {n // 3}" if n % 9 < 3 else None for n in who.tolist()],
            "Sector": _SECTORS[who % 6],
            "Branch": np.array(["North", "South", "West"])[who % 3],
            "Rating": grade + 1,
            f"Balance ({'JPY' if japanese else 'EUR'})": balance,
            "PD": _PDS[grade],
            "Stage": stage,
            "DPD": np.select([stage == 3, (stage == 2) & (who % 2 == 0)], [120, 45], 0),
            **terms,
        }
    )[kept]


def every_part():
    """Of CR_LOAN_BOOK and LoanBook.table, under their headers, on a book that has them all."""
    with tempfile.TemporaryDirectory() as folder:
        previous = xlcredit.loan_book(quarter(9), tier1=1e6).save(Path(folder, "last.xlsx"))
        result = xlcredit.loan_book(quarter(9, later=True), previous=previous)._book.result
    details = {
        "by": "Sector",
        "months": 1,
        "what if": [None, 1.0, 0.01, 0.4],
        "deal": [["ead", 1.0], ["pd", 0.01]],
    }
    with np.errstate(all="ignore"):
        return {
            name: in_words(part, result, Asked(Cells.of(details[name]) if name in details else None))
            for name, part in {**PARTS, **OF_A_REPORT, **CHANGES}.items()
        }
