"""xlcredit calc"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from xlcredit.cli import printing
from xlcredit.cli.failures import list_failures
from xlcredit.cli.file_options import protect_inputs
from xlcredit.cli.progress import note, progress_notes
from xlcredit.cli.report import note_saved, print_summary
from xlcredit.files import UserError, write_beside
from xlcredit.xlsx.archive import pack

if TYPE_CHECKING:
    from xlcredit.report.stored import Stored

HELP = "Recalculate a workbook without Excel, and print its CR_ results. A report is made again."
_ROWS_PRINTED = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK.xlsx")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT.xlsx", help="save a copy with fresh values")
    parser.add_argument(
        "--values", action="store_true", help="that copy holds values only, and needs no add-in"
    )
    parser.add_argument("--all-failures", action="store_true", help="list each failing cell, ungrouped")


def run(options: argparse.Namespace) -> int:
    from xlcredit.report.formats import fifth
    from xlcredit.report.stored import TO_MAKE_AGAIN, Stored

    if options.values and not options.output:
        raise UserError("--values needs a name for the copy: give -o FILE.")
    protect_inputs(options.output, options.book)
    stored = Stored(options.book, without=TO_MAKE_AGAIN)
    return _make_again(stored, options) if fifth.is_one(stored) else _recalculate(options)


def _make_again(stored: "Stored", options: argparse.Namespace) -> int:
    from xlcredit.report import remaking, saving
    from xlcredit.report.stored import text_of

    with progress_notes(f"Reading {stored.name}") as progress:
        book = remaking.book_in(stored)
        print_summary(book)
        for doubt in remaking.not_carried(stored):
            note(doubt)
        if options.output:
            loan_file = text_of(stored.value("loan_file"))
            kept = saving.save(book, options.output, loan_file, options.values, (), progress, stored)
            note_saved(options.output, kept)
    return 0


def _recalculate(options: argparse.Namespace) -> int:
    from xlcredit.engine.workbook import Recalculation
    from xlcredit.xlsx.values_copy import values_copy

    with progress_notes(f"Reading {options.book.name}") as progress:
        recalculation = Recalculation.of_file(options.book, progress)
        if options.output:
            progress("Saving")
            parts = recalculation.stored_parts()
            parts = values_copy(parts, [options.book.name]) if options.values else parts
            if kept := write_beside(options.output, pack(parts)):
                note_saved(options.output, kept)
    ours = [result for result in recalculation.results if result.formula.ours]
    wholly_failed = [result for result in ours if result.values.size == 1 and printing.failed(result.values)]
    # Many of these would bury the results, and the list of failures has them all.
    passed_over = set() if options.all_failures else {r.formula.place for r in wholly_failed[_ROWS_PRINTED:]}
    for result in ours:
        if result.formula.place not in passed_over:
            lines = printing.as_lines(result.values[:_ROWS_PRINTED])
            if len(result.values) > _ROWS_PRINTED:
                lines.append(f"... {len(result.values):,} rows in all")
            if result.cut_short:
                lines.append("(the first of several values: this formula was not saved as one that spills)")
            print(f"{result.formula.place}:", *lines, sep=" " if len(lines) == 1 else "\n    ")
    return list_failures(recalculation.failures(), options.all_failures)
