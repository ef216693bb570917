"""Writes the reference pages and the validation page: python -m tools.write_docs"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

import numpy as np

import xlcredit as xl
from tests.support.bank import every_part
from tests.support.sheet import cases
from xlcredit.calls.declaration import Function
from xlcredit.cells.arguments import Column, Labels
from xlcredit.cli.printing import failed
from xlcredit.engine.formulas import Calculator
from xlcredit.functions import FUNCTIONS
from xlcredit.functions.loan_book.parts import PARTS
from xlcredit.pages.checks import Check
from xlcredit.templates.catalogue import TEMPLATES

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
_GENERATED = "<!-- Generated: python -m tools.write_docs -->"
_SHOWN = 5
_ABOUT_CAMPAIGNS = """\
The errors of the true figures are estimated, not bounded. So `tests/support/lattice.py`, which shares no
code with them, works each out twice: with every loss rounded down, and rounded up. The truth lies between
the two. For the shares of ES they are only estimates, and where ours differ the lattice is made finer.

`python -m benchmarks.campaigns` prints this table, in some ten minutes. `--first` and `--books` choose
other seeds, and `benchmarks/campaigns/families.py` describes the books. The figures are VaR, ES, the shares
and, without sectors, the distribution and two tranches. The last two columns are in tolerances: a figure is
wrong where it lies more than 1 outside the two roundings, and a narrow gap between those makes the check
sharp. What is refused are shares [where piles meet](models/loan-books.md#method-of-the-true-figures).
The one figure that counts as wrong, and ends the command with an error, is a share in seed 12 of
`groups_in_sectors`. Its quantile lies on the pile at a beta law's ceiling, for which the lattice is too
coarse. A simulation in `tests/models/portfolio/test_campaigns.py` agrees with ours.
"""
_ABOUT_CASES = """\
`tests/cases` holds formulas with the value that must come out, and `pytest tests/functions/test_cases.py`
runs them. "Computed" is a value from a separate, slow implementation, which is not in this project. The
examples in the function reference only show what xlcredit gives today.
"""


def _row(cells: Iterable[object]) -> str:
    return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"


def _header(*titles: str) -> list[str]:
    return [_row(titles), "|" + "---|" * len(titles)]


def _result(formula: str) -> str:
    grid = Calculator().evaluate(formula)
    if failed(grid):
        raise RuntimeError(f"{formula} fails: {grid}")
    if grid.dtype == object and grid.size > 1 and isinstance(grid[0, 0], str):
        return f"a table of {len(grid)} rows"
    rows = [", ".join(x if isinstance(x, str) else f"{x:.6g}" for x in row) for row in grid[:_SHOWN].tolist()]
    return f"`{'; '.join(rows)}{'; …' if len(grid) > _SHOWN else ''}`"


def _entry(function: Function) -> Iterator[str]:
    source = f" Source: {function.source}." if function.source else ""
    yield from (f"### {function.name}", "", f"`{function.signature}`", "", function.summary + source, "")
    if function.arguments:
        yield from _header("Argument", "Meaning", "Allowed", "Default")
        for a in function.arguments:
            name = f"`{a.name}` (list)" if isinstance(a, Column | Labels) else f"`{a.name}`"
            yield _row([name, a.help, a.allowed, a.default_text])
        yield ""
    yield from (f"`{function.example}` gives {_result(function.example)}.", "")


def reference() -> Iterator[str]:
    yield from (
        "# Function reference",
        "",
        "[Writing formulas](formulas.md) has the rules that all share.",
        "",
    )
    ordered = sorted(FUNCTIONS.values(), key=lambda f: [g.family for g in FUNCTIONS.values()].index(f.family))
    families = {family: list(members) for family, members in groupby(ordered, lambda f: f.family)}
    yield from _header("Family", "Functions")
    for family, members in families.items():
        yield _row([family, ", ".join(f"[{f.name}](#{f.name.lower()})" for f in members)])
    yield ""
    for family, members in families.items():
        yield from (f"## {family}", "")
        for function in members:
            yield from _entry(function)


def loan_book_parts() -> Iterator[str]:
    yield from ("# The tables of a loan book", "")
    yield "`CR_LOAN_BOOK` and `LoanBook.table` give these parts. Their headers and labels are released:"
    yield "a later version may add one at the end, but changes none. Those marked * need more than a"
    yield from ("formula is given, so only Python has them.", "")
    yield from _header("Part", "Headers, or the labels of its figures")
    for name, table in every_part().items():
        yield _row([f"`{name}`" if name in PARTS else f"`{name}` *", ", ".join(table.get("Figure", table))])
    yield ""


def _comparison(check: Check) -> list[str]:
    ours = Calculator().evaluate(check.formula).item()
    percent = check.printed.endswith("%")
    digits = len(check.printed.rstrip("%").partition(".")[2]) + 1
    verdict = "agrees" if abs(ours - check.value) <= check.allowed else "**differs**"
    shown = f"{ours:.{digits}{'%' if percent else 'f'}}"
    return [check.label, check.printed, shown, f"{check.allowed:.0e}", verdict, check.remark]


def validation() -> Iterator[str]:
    yield from ("# Validation", "")
    yield "Each printed figure stands beside what xlcredit calculates today. The tolerance is absolute:"
    yield "half of the last printed digit, or wider where the paper's method is less exact than that."
    yield "The Paper sheet of each workbook holds the same comparison, but for the simulated columns."
    yield "The model pages list the independent checks, and"
    yield from ("[Limits](limits.md#what-has-not-run-in-real-excel) says what has not run in real Excel.", "")
    for name, template in TEMPLATES.items():
        if checks := getattr(template, "CHECKS", ()) + getattr(template, "SLOW_CHECKS", ()):
            yield from (f"## {name}: {template.PAPER}", "")
            yield from _header("Figure", "Printed", "Ours", "Tolerance", "Check", "Remark")
            yield from (*(_row(_comparison(check)) for check in checks), "")
    yield from _campaigns()
    yield from _approximations()
    yield from _worked_cases()


def _campaigns() -> Iterator[str]:
    yield from ("## The true figures against a plain lattice", "", _ABOUT_CAMPAIGNS)
    yield (ROOT / "benchmarks" / "campaigns" / "printed.txt").read_text(encoding="utf-8")


def _worked_cases() -> Iterator[str]:
    yield from ("## What the worked cases were checked against", "", _ABOUT_CASES)
    yield from _header("Function", "Cases, by source")
    sources: dict[str, Counter[str]] = defaultdict(Counter)
    for _, case in cases():
        for name in set(re.findall(r"CR_\w+", case["formula"])) if case["expected"][0] != "#" else ():
            sources[name][case["source"].partition(";")[0]] += 1
    for name in FUNCTIONS:
        listed = "; ".join(f"{source} ({count})" for source, count in sources[name].items())
        yield _row([f"`{name}`", listed or "none: see its model page"])
    yield ""


def _approximations() -> Iterator[str]:
    yield from ("## The approximations against the truth", "")
    yield "Loan k has an exposure of 1/k, scaled to a total of 1,000. PDs run through 0.3%, 1% and 5%, and"
    yield "sectors through 1 to 4, correlated 0.3. LGD is 45%, `rho` 0.2 and confidence 99.9%. In brackets is"
    yield "the distance from the true figure. The last two columns give the largest share of capital as a"
    yield from ("multiple of what that loan can lose, which cannot truly pass 1.", "")
    yield from _header(
        "Loans", "CR_PORTFOLIO_VAR", "CR_VASICEK_VAR", "With CR_GRANULARITY", "CR_SECTOR_VAR",
        "CR_MULTIFACTOR_VAR", "CR_ES_CONTRIBUTIONS", "CR_CONTRIBUTIONS",
    )  # fmt: skip
    for loans in (10, 30, 100, 1000):
        yield _row([f"{loans:,}", *_against_truth(loans)])
    yield ""


def _against_truth(loans: int) -> list[str]:
    weight = 1 / np.arange(1, loans + 1)
    ead = 1000 * weight / weight.sum()
    book = (ead, np.resize([0.003, 0.01, 0.05], loans), 0.45, 0.2)
    sectors = (*book, np.arange(loans) % 4 + 1, 0.3)
    true, true_by_sector = xl.CR_PORTFOLIO_VAR(*book), xl.CR_SECTOR_VAR(*sectors)
    fine = xl.CR_VASICEK_VAR(*book)

    def beside(figure: float, truth: float) -> str:
        return f"{figure:.0f} ({figure / truth - 1:+.0%})"

    return [
        f"{true:.0f}",
        beside(fine, true),
        beside(fine + xl.CR_GRANULARITY(*book), true),
        f"{true_by_sector:.0f}",
        beside(xl.CR_MULTIFACTOR_VAR(*sectors), true_by_sector),
        f"{np.max(xl.CR_ES_CONTRIBUTIONS(*book) / (0.45 * ead)):.2f}",
        f"{np.max(xl.CR_CONTRIBUTIONS(*book) / (0.45 * ead)):.2f}",
    ]


def pages() -> dict[Path, str]:
    lines = {"functions.md": reference(), "validation.md": validation(), "tables.md": loan_book_parts()}
    return {DOCS / name: "\n".join([_GENERATED, *page]) for name, page in lines.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
