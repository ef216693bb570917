"""Totals are left out wherever they stand, and loans that look like one stay."""

import random
from pathlib import Path

import pytest

from xlcredit.files import UserError
from xlcredit.tables.reading import read_table
from xlcredit.tables.table import Reading, Used


def kept_amounts(tmp_path, rows, **reading):
    path = tmp_path / "loans.csv"
    path.write_text("Name,EAD,PD,LGD\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    return list(read_table(path, Reading(**reading), used=lambda table: Used([1], 0, [2, 3])).columns[1])


def grouped_book(rng, label, above, depth):
    """Rows, and the loans' own amounts."""
    if depth == 0:
        amount = round(rng.lognormvariate(8, 1), 2)
        return [[f"Firm {rng.randrange(10**6)}", amount, rng.choice([0.01, 0.02, 0.005]), 0.45]], [amount]
    groups = [grouped_book(rng, label, above, depth - 1) for _ in range(rng.randint(2, 4))]
    rows, amounts = (sum(parts, []) for parts in zip(*groups, strict=True))
    total = [label.format(rng.randrange(10**6)), round(sum(amounts), 2), "", ""]
    return ([total, *rows] if above else [*rows, total]), amounts


@pytest.mark.parametrize("label", ["", "Subtotal", "Region {} total", "Region {}"])
@pytest.mark.parametrize("above", [False, True])
@pytest.mark.parametrize("depth", [1, 2, 3])
def test_nested_totals_are_left_out(tmp_path, label, above, depth):
    rng = random.Random(depth)
    for _ in range(8):
        rows, amounts = grouped_book(rng, label, above, depth)
        assert kept_amounts(tmp_path, rows) == amounts
    assert len(kept_amounts(tmp_path, rows, totals="keep")) == len(rows)


def test_round_amounts_that_add_up_by_chance_stay(tmp_path):
    rng = random.Random(1)
    books = [[100, 200, 300], [300, 100, 200], [100, 100, 100, 100]]
    books += [[50 * rng.randint(1, 8) for _ in range(rng.randint(3, 60))] for _ in range(150)]
    for amounts in books:
        rows = [[f"Firm {i}", x, rng.choice([0.01, 0.02, 0.05]), 0.45] for i, x in enumerate(amounts)]
        assert kept_amounts(tmp_path, rows) == amounts


def test_a_doubtful_total_asks_for_a_flag(tmp_path):
    rows = [["A", 100, 0.01, 0.4], ["B", 250, 0.02, 0.4], ["C", 70, 0.02, 0.4], ["Total", 900, "", ""]]
    with pytest.raises(UserError, match=r"row 5 \(Total\).*--drop-totals.*--keep-totals"):
        kept_amounts(tmp_path, rows)
    assert kept_amounts(tmp_path, rows, totals="drop") == [100, 250, 70]


def test_eval_says_which_rows_it_left_out(xlcredit):
    Path("loans.csv").write_text("Name,EAD\nA,120\nB,310\n,430\nC,55\nD,70\n,125\nTotal,555\n")
    _, output, note = xlcredit("eval", "=SUM(loans[EAD])", "--table", "loans.csv")
    assert output == "555\n" and "rows 4, 7 and 8 (Total)" in note


@pytest.mark.parametrize("count", range(2, 12))
def test_equal_loans_are_not_each_others_totals(tmp_path, count):
    for amounts in ([12345.67] * count, [own + 0.67 for own in range(12345, 12345 + count) for _ in "ab"]):
        rows = [[f"Firm {i}", amount, 0.01, 0.4] for i, amount in enumerate(amounts)]
        assert kept_amounts(tmp_path, rows) == amounts
        assert kept_amounts(tmp_path, [*rows, ["Total", round(sum(amounts), 2), "", ""]]) == amounts
