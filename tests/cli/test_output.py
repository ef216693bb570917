"""What people read on a terminal, and what programs read from a pipe."""

import sys

import openpyxl


def test_a_terminal_gets_aligned_figures_and_a_pipe_twelve_digits(xlcredit, monkeypatch):
    formula = '={"a",1234567.891234;"b",0.01234567891;"c",-12.5;"d",1e-9}'
    assert "1234567.89123" in xlcredit("eval", formula)[1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lines = xlcredit("eval", formula)[1].splitlines()
    assert lines == ["a  1,234,568", "b          0.0123457", "c        -12.5", "d      1e-09"]
    assert "1234567.891234" in xlcredit("eval", formula, "--json")[1]


def test_failing_cells_are_grouped_by_reason_and_range(xlcredit):
    book = openpyxl.Workbook()
    for row in range(1, 301):
        book.active.append(["=1/0", "=1/0", "=NA()" if row % 2 else 1, f"=CR_CONDITIONAL_PD({row + 1},0.2)"])
    book.save("book.xlsx")
    code, output, _ = xlcredit("calc", "book.xlsx")
    listing = output.partition("Failing cells: 1,050")[2]
    assert code == 1 and len(listing.splitlines()) == 5 and len(output.splitlines()) < 20
    assert "Sheet!A1:B300 (600 cells): #DIV/0!" in listing and "and 145 more ranges" in listing
    assert "Sheet!D1:D300 (300 cells, the first shown): #NUM! pd: 2 is above 1" in listing
    assert xlcredit("calc", "book.xlsx", "--all-failures")[1].count("#DIV/0!") == 600
