"""xlcredit report"""

import argparse
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcredit.book.choices import GROUPS, OPTIONS
from xlcredit.cli import printing
from xlcredit.cli.file_options import add_flags, add_reading_flags, choices_of, protect_inputs
from xlcredit.cli.progress import note, progress_notes
from xlcredit.models.loan_book.settings import Settings

if TYPE_CHECKING:
    from xlcredit.book.book import MeasuredBook
    from xlcredit.book.reading import Attempt

HELP = "Make a report on a loan file, and print its summary."
_USUAL = ("previous", "as-of", "tier1", "ead", "pd", "lgd", "ratings", "join", "strict")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "xlcredit report LOANS [-o REPORT.xlsx] [--previous FILE] [flags]"
    usual = parser.add_argument_group("what most runs need")
    add = usual.add_argument
    parser.add_argument("loans", type=Path, metavar="LOANS", help="a CSV file or a workbook")
    add("-o", "--output", type=Path, metavar="REPORT.xlsx", help="default: LOANS-report.xlsx, here")
    add_flags(usual, {flag: OPTIONS[flag] for flag in _USUAL})
    add("--columns", action="store_true", help="print what each column is taken for and why, and stop")
    add("--values", action="store_true", help="write no formula at all")
    groups = {title: parser.add_argument_group(title) for title in GROUPS}
    as_json = "print the summary, the columns and the findings as JSON"
    next(iter(groups.values())).add_argument("--json", action="store_true", help=as_json)
    for title, options in GROUPS.items():
        rest = {flag: option for flag, option in options.items() if flag not in _USUAL}
        add_flags(groups[title], rest, {"confidence": str(Settings.confidence)})
    add_reading_flags(parser)


def run(options: argparse.Namespace) -> int:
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
        if not options.json:
            print_summary(book)
        commented = [] if options.output else saving.last_run(options.loans, Path())
        kept = saving.save(book, output, os.path.abspath(options.loans), options.values, commented, progress)
    note_saved(output, kept)
    if options.json:
        print(json.dumps({"summary": _plain(book.summary), **_as_json(attempt), "report": str(output)}))
    return 0


def print_summary(book: "MeasuredBook") -> None:
    print(*book.origin.taken, *book.findings, "", sep="\n")
    rows = [[label, "n/a" if value != value else value] for label, value in book.summary.items()]
    print(*printing.as_lines(np.array(rows, dtype=object)), sep="\n", flush=True)


def note_saved(output: Path, kept: Path | None) -> None:
    if kept:
        note(f"The file that was there is kept as {kept}")
    note(f"Saved {output}")


def _account(attempt: "Attempt") -> list[Any]:
    from xlcredit.book.account import account_of

    return list(account_of(attempt.draft, attempt.choices)) if attempt.draft else []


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
