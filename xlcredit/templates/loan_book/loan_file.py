"""The loans that fill loan-book.xlsx, and the invented ones that it comes with."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlcredit.cells.grid import SHEET_ROWS

COLUMNS = ("Borrower", "Sector", "Rating", "EAD", "PD", "LGD")
MOST_LOANS = SHEET_ROWS - 1
# Made up for the example. A bank has its own master scale.
EXAMPLE_RATINGS = (
    *(("AAA", 0.0001), ("AA+", 0.0002), ("AA", 0.0003), ("AA-", 0.0004), ("A+", 0.0005), ("A", 0.0007)),
    *(("A-", 0.001), ("BBB+", 0.0015), ("BBB", 0.002), ("BBB-", 0.003), ("BB+", 0.005), ("BB", 0.008)),
    *(("BB-", 0.013), ("B+", 0.02), ("B", 0.04), ("B-", 0.07), ("CCC+", 0.12), ("CCC", 0.2)),
    *(("CCC-", 0.3), ("CC", 0.4), ("C", 0.5), ("D", 1.0)),
)


@dataclass(frozen=True)
class LoanFile:
    loans: Sequence[Sequence[Any]]  # rows of COLUMNS
    origin: str
    ratings: Sequence[tuple[str, float]] = EXAMPLE_RATINGS
    confidence: float = 0.999
    join_names: bool = True


def invented_book() -> LoanFile:
    trades = (
        ("Energy", "Power"),
        ("Property", "Estates"),
        ("Manufacturing", "Works"),
        ("Retail", "Stores"),
        ("Transport", "Freight"),
    )
    places = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Rowan")
    grades = ("BBB", "BB+", "BB", "BBB-", "BB-", "A-", "B+", "BB", "B")
    loans = []
    for i in range(40):
        (sector, trade) = trades[i % 5]
        exposure = round(24_000 / (i + 1.7) ** 0.9, -1)
        own_pd = 0.011 if i % 13 == 2 else None
        loans.append(
            (
                f"{places[i % 8]} {trade}",
                sector,
                None if own_pd else grades[i % 9],
                exposure,
                own_pd,
                (0.45, 0.35, 0.4)[i % 3],
            )
        )
    return LoanFile(loans, "The loans are invented: paste yours on the Loans sheet.")
