"""The commands on large files and on the templates, each in a process of its own."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import releases
from benchmarks.timing import Row, Timed, costs, peak_memory, timed
from tests.support.bank import quarter
from tools.releases import PROJECT, SECOND

_WITH_PANDAS = """
import sys, pandas, xlcredit
loans = pandas.read_csv(sys.argv[1])
print(xlcredit.CR_PORTFOLIO_VAR(loans.EAD, loans.PD, loans.LGD))
"""
_BALANCE = "Balance (EUR)"
_REPORT_WITH_PANDAS = """
import sys, pandas, xlcredit
loans = pandas.read_csv(sys.argv[1])
book = loans["Balance (EUR)"], loans.PD, loans.LGD
print(xlcredit.CR_PORTFOLIO_SUMMARY(*book, obligor=loans["Customer name"]))
shares = xlcredit.CR_ES_CONTRIBUTIONS(*book, obligor=loans["Customer name"])
loans.assign(Share=shares).to_excel(sys.argv[2], index=False)
"""
# Not getrusage, whose peak a process inherits from the one that started it.
_WITH_PEAK = """
import sys
from xlcredit.cli import main
main(sys.argv[1:])
print(int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]) / 1000)
"""


def _loan_file(folder: Path, rows: int) -> Path:
    rng = np.random.default_rng(rows)
    loans = {
        "Borrower": [f"Firm {i}" for i in range(rows)],
        "Sector": [f"Sector {i % 10}" for i in range(rows)],
        "EAD": rng.lognormal(10, 1, rows).round(2),
        "PD": (10 ** rng.uniform(-3.5, -1, rows)).round(5),
        "LGD": rng.uniform(0.2, 0.7, rows).round(2),
    }
    path = folder / f"loans{rows}.csv"
    pd.DataFrame(loans).to_csv(path, index=False)
    return path


def _command(source: Path, *arguments: object) -> partial[str]:
    return partial(releases.python, source, "-m", "xlcredit", *arguments)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield from _eval(Path(folder))
        yield from _report(Path(folder))
        yield from _all_columns(Path(folder))
        yield from _wide_file(Path(folder))
        yield from _joined(Path(folder))
    yield from _calc("loan-book.xlsx", 1.8)  # which keeps it under a second
    yield from _calc("portfolio-approximations.xlsx", 1)


def _eval(folder: Path) -> Iterator[Row]:
    loans = _loan_file(folder, 1_000_000)
    table = loans.stem
    command = ("eval", f"=CR_PORTFOLIO_VAR({table}[EAD],{table}[PD],{table}[LGD])", "--table", loans)
    with_pandas = partial(releases.python, PROJECT, "-c", _WITH_PANDAS, loans)
    ours, peer = timed(_command(PROJECT, *command), with_pandas, repeats=3)
    case = "`eval` of true VaR, a CSV file of a million loans"
    yield costs(case, ours, "`pandas.read_csv` and the Python call", peer, 3)
    if sys.platform == "linux":
        yield peak_memory(case, float(releases.python(PROJECT, "-c", _WITH_PEAK, *command).split()[-1]))


def _report(folder: Path) -> Iterator[Row]:
    columns = [
        "Loan ID",
        "Customer name",
        "Sector",
        "Rating",
        _BALANCE,
        "PD",
        "LGD",
        "Stage",
        "Maturity (years)",
    ]
    quarter(200_000)[[*columns, "Interest rate"]].to_csv(loans := folder / "ten.csv", index=False)
    command = ("report", loans, "-o", folder / "out.xlsx")
    by_pandas = partial(releases.python, PROJECT, "-c", _REPORT_WITH_PANDAS, loans, folder / "pandas.xlsx")
    ours, peer = timed(_command(PROJECT, *command), by_pandas, repeats=1)
    case = "`report`, 200,000 loans in ten columns"
    yield costs(case, ours, "pandas: read, summary, shares and `to_excel`", peer, 0.33)
    if sys.platform == "linux":
        yield peak_memory(case, float(releases.python(PROJECT, "-c", _WITH_PEAK, *command).split()[-1]))
    quarter(200_000, later=True)[[*columns, "Interest rate"]].to_csv(
        later := folder / "later.csv", index=False
    )
    next_quarter = _command(
        PROJECT, "report", later, "--previous", folder / "out.xlsx", "-o", folder / "next.xlsx"
    )
    yield costs("The same with `--previous`", timed(next_quarter, repeats=1)[0], "the same", peer, 0.67)


def _all_columns(folder: Path) -> Iterator[Row]:
    whole = quarter(20_000)
    whole.to_csv(folder / "all.csv", index=False)
    further = ["Group ID", "Branch", "Margin", "Collateral type", "Collateral value", "Guarantee"]
    whole.drop(columns=further).to_csv(folder / "few.csv", index=False)
    flags = (
        "--by",
        "Branch",
        "--guaranteed",
        "Guarantee",
        "--collateral",
        "Collateral value",
        "--tier1",
        "2e9",
    )
    runs = (
        _command(PROJECT, "report", folder / name, *own, "-o", folder / "out.xlsx")
        for name, own in (("all.csv", flags), ("few.csv", ()))
    )
    everything, few = timed(*runs, repeats=2)
    case = "`report`, 20,000 loans with collateral, guarantees, groups, limits, margins and a breakdown"
    yield costs(case, everything, "without them", few, 2)


def _joined(folder: Path) -> Iterator[Row]:
    whole = quarter(200_000)
    tables = {
        "loans": whole[["Loan ID", "Customer ID", _BALANCE, "Maturity (years)", "Interest rate"]],
        "customers": whole[["Customer ID", "Customer name", "Sector", "Rating", "PD"]].drop_duplicates(),
        "risk": whole[["Loan ID", "LGD", "Stage"]].sample(frac=1, random_state=0),
    }
    tables["one"] = whole[list(dict.fromkeys(name for table in tables.values() for name in table))]
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    joins = "--join", folder / "customers.csv", "--join", folder / "risk.csv"
    runs = (
        _command(PROJECT, "report", *files, "-o", folder / "joined.xlsx")
        for files in ((folder / "loans.csv", *joins), (folder / "one.csv",))
    )
    several, one = timed(*runs, repeats=1)
    yield costs("`report`, 200,000 loans with two joined tables", several, "the same in one", one, 1.5)


def _wide_file(folder: Path) -> Iterator[Row]:
    """Small whole numbers add up by chance everywhere, and must not be searched for totals."""
    rng, rows = np.random.default_rng(55), 200_000
    used = quarter(rows)[["Loan ID", "Customer name", "Sector", _BALANCE, "PD", "LGD"]]
    further = pd.DataFrame({f"Field {i}": rng.integers(0, 3 + i**2, rows) for i in range(49)})
    pd.concat([used, further], axis=1).to_csv(folder / "wide.csv", index=False)
    used.to_csv(folder / "narrow.csv", index=False)
    for command, flags in (("report", ("-o", folder / "out.xlsx")), ("report --columns", ("--columns",))):
        runs = (_command(PROJECT, "report", folder / name, *flags) for name in ("wide.csv", "narrow.csv"))
        wide, narrow = timed(*runs, repeats=2)
        yield costs(f"`{command}`, 200,000 loans in 55 columns", wide, "the six that are used", narrow, 1.6)


def _calc(name: str, aim: float) -> Iterator[Row]:
    """Each version calculates its own workbook."""

    def net_of_start_up(source: Path) -> Timed:
        whole, start = timed(
            _command(source, "calc", source / "workbooks" / name), _command(source, "eval", "=1"), repeats=3
        )
        return Timed(whole.seconds - start.seconds, None)

    ours, earlier = net_of_start_up(PROJECT), net_of_start_up(releases.folder(SECOND))
    yield costs(f"`calc` of {name}, net of start-up", ours, f"commit {SECOND}", earlier, aim)
