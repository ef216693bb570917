"""Whatever a file holds, the Source sheet accounts for every row and every unit of exposure."""

import csv
import random
from pathlib import Path

import numpy as np
import pytest

from tests.support.workbooks import Opened, words_on
from xlcredit.book.choices import Choices
from xlcredit.book.reading import attempt

HEADERS = [
    "Reporting date",
    "Loan ID",
    "Borrower",
    "Currency",
    "Drawn balance",
    "Undrawn",
    "PD",
    "LGD",
    "Status",
]
RATES = {"EUR": 1, "USD": 0.9, "GBP": 1.2}


def messy_file(folder, seed):
    """Returns the file, its flags, and the exposure by row of the loans that make the book."""
    rng = random.Random(seed)
    rows, book = [], {}
    for date in ("2026-06-30", "2026-09-30"):
        for number in range(rng.randint(20, 30)):
            drawn, undrawn = round(rng.lognormvariate(8, 1), 2), rng.choice([0, 500])
            fault = rng.choice(["no exposure", "bad PD", "repaid", "repeat", *[""] * 8]) if number > 2 else ""
            currency = rng.choice(list(RATES))
            status = "Repaid" if fault == "repaid" else rng.choice(["Performing"] * 9 + ["Default"])
            status = "Performing" if fault == "bad PD" else status
            rows.append(
                [date, f"L{0 if fault == 'repeat' else number}", f"Firm {rng.randrange(9)}", currency]
                + ["" if fault == "no exposure" else drawn, undrawn]
                + ["high" if fault == "bad PD" else rng.choice([0.01, 0.02]), 0.4, status]
            )
            if date == "2026-09-30" and not fault:
                book[len(rows) + 1] = (drawn + 0.4 * undrawn) * RATES[currency]
    rows.append(["", "Total", "", "", round(sum(row[4] or 0 for row in rows), 2), "", "", "", ""])
    with (folder / "loans.csv").open("w", newline="") as file:
        csv.writer(file).writerows([HEADERS, *rows])
    (folder / "fx.csv").write_text("Currency,Rate\n" + "".join(f"{c},{r}\n" for c, r in RATES.items()))
    flags = {"fx": str(folder / "fx.csv"), "ccf": "40%", "repeats": "drop", "skip-bad": ""}
    return folder / "loans.csv", Choices(tuple(flags.items())), len(rows), book


@pytest.mark.parametrize("seed", range(25))
def test_the_reconciliation_always_adds_up(tmp_path, seed):
    path, choices, rows_in_file, book = messy_file(tmp_path, seed)
    read = attempt(path, choices).finished()
    assert dict(zip(read.columns["row"], read.columns["ead"], strict=True)) == pytest.approx(book)
    _, rows, amounts = zip(*read.origin.steps, strict=True)
    assert (rows[0], sum(rows)) == (rows_in_file, len(book))
    assert sum(amounts) == pytest.approx(sum(book.values()))


def test_the_sheet_shows_it(xlcredit, tmp_path):
    path, choices, _, book = messy_file(tmp_path, 1)
    flags = [f"--{flag}={value}".rstrip("=") for flag, value in choices.flags]
    assert xlcredit("report", path, *flags, "-o", "out.xlsx")[0] == 0
    steps = Opened("out.xlsx").table("From the file to the book", "Source")
    assert steps["In the book"] == pytest.approx([len(book), sum(book.values())])
    assert steps["Difference"] == [0, 0] and "--ccf 40%" in words_on("out.xlsx", "Figures")


@pytest.mark.parametrize(
    ("extra", "cells", "flags"),
    [
        ("Currency", ("EUR", "USD"), ["--currency", "EUR"]),
        ("Undrawn", ("50", "0"), ["--ccf", "0"]),
        ("DPD", ("0", "120"), ["--defaulted", "none"]),
        ("Loan ID", ("L1", "L1"), ["--repeats", "keep"]),
    ],
)
def test_a_warning_stands_on_the_first_sheet_and_strict_stops_until_it_is_settled(
    xlcredit, extra, cells, flags
):
    Path("a.csv").write_text(f"Balance,PD,LGD,{extra}\n100,0.01,0.4,{cells[0]}\n250,0.02,0.4,{cells[1]}\n")
    code, _, message = xlcredit("report", "a.csv", "--strict")
    assert code == 2 and flags[0] in message and not list(Path().glob("*.xlsx"))
    assert xlcredit("report", "a.csv", "-o", "out.xlsx")[0] == 0
    assert "Warning" in words_on("out.xlsx", "Summary")
    settled = Choices(((flags[0][2:], flags[1]), ("strict", "")))
    assert np.sum(attempt(Path("a.csv"), settled).finished().columns["ead"]) == 350
