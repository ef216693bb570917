"""xlcredit report"""

import argparse
from itertools import count
from pathlib import Path

from xlcredit.cli import printing
from xlcredit.cli.failures import list_failures
from xlcredit.cli.file_options import add_reading_flags, protect_inputs, reading_of
from xlcredit.cli.progress import note, progress_notes
from xlcredit.files import write_whole
from xlcredit.report.columns import MEANINGS, USUAL_NAMES, flag
from xlcredit.tables.reading import file_stem
from xlcredit.xlsx.archive import pack

HELP = "Fill loan-book.xlsx from a loan file, and print its summary."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("loans", type=Path, metavar="LOANS")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="REPORT.xlsx", help="default: LOANS-report.xlsx, here"
    )
    parser.add_argument(
        "--values", action="store_true", help="write values only, for readers without the add-in"
    )
    columns = parser.add_argument_group("columns, by header or by letter")
    for role in USUAL_NAMES:
        one_for_all = ", or one number for all loans" if role in ("pd", "lgd", "recovery") else ""
        columns.add_argument(
            flag(role), metavar="COLUMN", help=f"the {MEANINGS.get(role, role)}{one_for_all}"
        )
    parser.add_argument(
        "--ratings", type=Path, metavar="FILE", help="your rating scale: ratings and their PDs"
    )
    parser.add_argument("--unrated", metavar="GRADE", help="the grade of loans whose rating is empty or NR")
    parser.add_argument("--skip-bad", action="store_true", help="leave out bad rows, and list them")
    parser.add_argument("--confidence", default="0.999", metavar="LEVEL", help="default: 0.999")
    parser.add_argument(
        "--separate", action="store_true", help="rows with one name are still separate borrowers"
    )
    add_reading_flags(parser)


def run(options: argparse.Namespace) -> int:
    from xlcredit.report.prepare import Request, prepare
    from xlcredit.templates import loan_book
    from xlcredit.xlsx.values_copy import values_copy

    names = (
        f"{file_stem(options.loans)}-report{f'-{number}' if number > 1 else ''}.xlsx" for number in count(1)
    )
    output = options.output or next(Path(name) for name in names if not Path(name).exists())
    protect_inputs(output, options.loans, options.ratings)
    columns = {role: getattr(options, role) for role in USUAL_NAMES}
    request = Request(
        options.loans,
        reading_of(options),
        columns,
        options.ratings,
        options.confidence,
        options.separate,
        options.skip_bad,
        options.unrated,
    )
    with progress_notes(f"Reading {options.loans.name}") as progress:
        prepared = prepare(request)
        print(*prepared.choices, "", *printing.as_lines(prepared.summary), sep="\n", flush=True)
        progress(f"Laying out {len(prepared.file.pds):,} loans")
        recalculation = loan_book.build(prepared.file).calculated(progress)
        progress("Saving")
        parts = recalculation.stored_parts()
        if options.values:
            parts = values_copy(parts, [options.loans.name, *prepared.choices])
        write_whole(output, pack(parts))
    note(f"Saved {output}")
    return list_failures(recalculation.failures())
