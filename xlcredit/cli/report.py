"""xlcredit report"""

import argparse
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcredit.book.choices import GROUPS
from xlcredit.cli import printing
from xlcredit.cli.failures import list_failures
from xlcredit.cli.file_options import add_flags, add_reading_flags, choices_of, protect_inputs
from xlcredit.cli.progress import note, progress_notes
from xlcredit.models.loan_book.settings import Settings

if TYPE_CHECKING:
    from xlcredit.book.reading import Attempt

HELP = "Make a report on a loan file, and print its summary."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("loans", type=Path, metavar="LOANS")
    add("-o", "--output", type=Path, metavar="REPORT.xlsx", help="default: LOANS-report.xlsx, here")
    add("--values", action="store_true", help="write values only, for readers without the add-in")
    add("--json", action="store_true", help="print the summary, the columns and the findings as JSON")
    add("--columns", action="store_true", help="print what each column is taken for and why, and stop")
    for title, options in GROUPS.items():
        add_flags(parser.add_argument_group(title), options, {"confidence": str(Settings.confidence)})
    add_reading_flags(parser)


def run(options: argparse.Namespace) -> int:
    from xlcredit.book.account import columns_in_words
    from xlcredit.report import saving
    from xlcredit.report.loan_book import run_on

    choices = choices_of(options, but=("loans", "output", "values", "json", "columns"))
    output = options.output or saving.free_name(options.loans, Path())
    protect_inputs(output, options.loans, *map(Path, choices.files))
    with progress_notes(f"Reading {options.loans.name}") as progress:
        attempt = run_on(str(options.loans), choices, progress=progress, measures=not options.columns)
        if options.columns and attempt.draft:
            print(json.dumps(_as_json(attempt)) if options.json else _columns(attempt))
            return 0
        book = attempt.finished()
        if not options.json and attempt.draft:
            print(*columns_in_words(attempt.draft), *book.findings, "", sep="\n")
            rows = [[label, "n/a" if value != value else value] for label, value in book.summary.items()]
            print(*printing.as_lines(np.array(rows, dtype=object)), sep="\n", flush=True)
        commented = [] if options.output else saving.last_run(options.loans, Path())
        failures = saving.save(
            attempt, output, os.path.abspath(options.loans), options.values, commented, progress
        )
    note(f"Saved {output}")
    if options.json:
        print(json.dumps({"summary": _plain(book.summary), **_as_json(attempt), "report": str(output)}))
        return int(bool(failures))
    return list_failures(failures)


def _account(attempt: "Attempt") -> list[Any]:
    from xlcredit.book.account import account_of

    return account_of(attempt.draft, attempt.choices) if attempt.draft else []


def _columns(attempt: "Attempt") -> str:
    rows = [["" if cell != cell else cell for cell in line[:-1]] for line in _account(attempt)]
    table = np.array([["Column", "Header", "Some values", "Total", "Taken as", "Why"], *rows], dtype=object)
    return "\n".join([*printing.as_lines(table), "", *map(str, attempt.findings)]).rstrip()


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {key: None if value != value else value for key, value in values.items()}


def _as_json(attempt: "Attempt") -> dict[str, Any]:
    findings = [
        _plain({"kind": own.kind, "level": own.level.name.lower(), "amount": own.amount, "text": str(own)})
        for own in attempt.findings
    ]
    return {"columns": [_plain(line._asdict()) for line in _account(attempt)], "findings": findings}
