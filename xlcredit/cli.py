"""The xlcredit command. It exits with 1 when a formula or check fails, and 2 when it cannot run.

Commands import formualizer only when they need it, so that install and doctor work where it is blocked.
"""

import argparse
import io
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from xlcredit.cells.errors import CellError
from xlcredit.cells.text import column_key
from xlcredit.engine import display
from xlcredit.excel.setup import doctor, installer
from xlcredit.files import UserError, same_file, write_whole
from xlcredit.report.columns import USUAL_NAMES
from xlcredit.tables.reading import Reading, Suits, read_table, table_name
from xlcredit.templates import copies
from xlcredit.version import VERSION
from xlcredit.xlsx.addresses import Place
from xlcredit.xlsx.archive import pack

_ROWS_PRINTED = 12
_PROGRESS_SECONDS = 4.0


def build_parser() -> argparse.ArgumentParser:
    # No abbreviated flags: a flag added later would break a command that relied on one.
    parser = argparse.ArgumentParser(
        "xlcredit", description="Credit risk functions for Excel.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"xlcredit {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, run: Callable[[argparse.Namespace], int], help: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=help, description=help, allow_abbrev=False)
        subparser.set_defaults(run=run)
        return subparser

    evaluate = command("eval", _evaluate, "Calculate formulas, without Excel.")
    evaluate.add_argument(
        "formulas", nargs="+", metavar="FORMULA", help="such as =CR_CONDITIONAL_PD(0.01,0.2)"
    )
    evaluate.add_argument(
        "--table",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a CSV or xlsx file; loans.csv gives loans[EAD] and so on",
    )
    evaluate.add_argument("--json", action="store_true", help="print one line of JSON per formula")
    _add_reading_flags(evaluate)

    calculate = command(
        "calc", _calculate, "Recalculate a workbook without Excel, and print its CR_ results."
    )
    calculate.add_argument("book", type=Path, metavar="BOOK.xlsx")
    calculate.add_argument(
        "-o", "--output", type=Path, metavar="OUT.xlsx", help="save a copy with fresh values"
    )

    report = command("report", _report, "Fill loan-book.xlsx from a loan file, and print its summary.")
    report.add_argument("loans", type=Path, metavar="LOANS.csv|xlsx")
    report.add_argument(
        "-o", "--output", type=Path, metavar="REPORT.xlsx", help="default: LOANS-report.xlsx, here"
    )
    for role in USUAL_NAMES:
        one_for_all = ", or one number for all loans" * (role == "lgd")
        report.add_argument(f"--{role}", metavar="COLUMN", help=f"the column of the {role}{one_for_all}")
    report.add_argument(
        "--ratings", type=Path, metavar="FILE", help="your rating scale: two columns, rating and PD"
    )
    report.add_argument("--confidence", default="0.999", metavar="LEVEL", help="default: 0.999")
    report.add_argument(
        "--separate", action="store_true", help="rows with one name are still separate borrowers"
    )
    _add_reading_flags(report)

    templates = command("templates", _templates, "Copy the template workbooks. No file is overwritten.")
    templates.add_argument("folder", type=Path, metavar="DIR")

    command("install", _install, "Build the add-in and register it with Excel for Windows.")
    command("uninstall", _uninstall, "Remove what install added.")
    command("doctor", _doctor, "Check each link from Excel to Python, and name the remedy.")
    return parser


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group("where a file is ambiguous")
    flags.add_argument("--sheet", metavar="NAME", help="the sheet that holds the table")
    flags.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252 or cp932")
    flags.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    for name, meaning in (("percent", "1.5 means 1.5%%"), ("fraction", "0.015 means 1.5%%")):
        flags.add_argument(
            f"--{name}", action="append", default=[], metavar="COLUMN", help=f"there, {meaning}"
        )


def _reading(options: argparse.Namespace) -> Reading:
    decimal = {"point": ".", "comma": ","}.get(options.decimal)
    return Reading(options.sheet, options.encoding, decimal, options.percent, options.fraction, _note)


def _note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def _progress(first_step: str) -> Iterator[Callable[[str], None]]:
    """Every few seconds, names the step that is under way. Quick work stays silent."""
    start, steps, done = time.monotonic(), [first_step], threading.Event()

    def watch() -> None:
        while not done.wait(_PROGRESS_SECONDS):
            _note(f"{steps[-1]} ... {time.monotonic() - start:.0f} s")

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield steps.append
    finally:
        done.set()


def _has_columns_of(formulas: Sequence[str], path: Path) -> Suits:
    named = re.findall(rf"\b{re.escape(table_name(path))}\[([^\[\]#]+)\]", " ".join(formulas), re.IGNORECASE)
    return lambda headers: set(map(column_key, named)) <= set(map(column_key, headers))


def _evaluate(options: argparse.Namespace) -> int:
    from xlcredit.engine.formulas import Calculator

    reading = _reading(options)
    tables = [read_table(path, reading, _has_columns_of(options.formulas, path)) for path in options.table]
    reading.check_columns(tables)
    calculator = Calculator(tables)
    any_failed = False
    for formula in options.formulas:
        grid = calculator.evaluate(formula)
        any_failed |= display.failed(grid)
        print(display.as_json(grid) if options.json else display.as_text(grid), flush=True)
    return int(any_failed)


def _protect_inputs(output: Path | None, *inputs: Path | None) -> None:
    if output and any(same_file(source, output) for source in inputs if source):
        raise UserError("The output would replace the input. Give -o another name.")


def _calculate(options: argparse.Namespace) -> int:
    from xlcredit.engine.workbook import Recalculation

    _protect_inputs(options.output, options.book)
    with _progress(f"Reading {options.book.name}") as progress:
        recalculation = Recalculation.of_file(options.book, progress)
        if options.output:
            progress("Saving")
            write_whole(options.output, pack(recalculation.stored_parts()))
    for result in recalculation.results:
        if result.formula.ours:
            lines = display.as_lines(result.values[:_ROWS_PRINTED])
            if len(result.values) > _ROWS_PRINTED:
                lines.append(f"... {len(result.values):,} rows in all")
            if result.cut_short:
                lines.append("(the first of several values: this formula was not saved as one that spills)")
            print(f"{result.formula.place}:", *lines, sep=" " if len(lines) == 1 else "\n    ")
    return _list_failures(recalculation.failures())


def _list_failures(failures: Sequence[tuple[Place, CellError]]) -> int:
    if failures:
        print(f"\nFailing cells: {len(failures):,}")
        for place, error in failures:
            print(f"{place}: {error.code} {error.reason or 'Not from a CR_ function in this cell.'}")
    return int(bool(failures))


def _report(options: argparse.Namespace) -> int:
    from xlcredit.report import prepare as report
    from xlcredit.templates import loan_book

    names = (f"{options.loans.stem}-report{f'-{number}' * (number > 1)}.xlsx" for number in count(1))
    output = options.output or next(Path(name) for name in names if not Path(name).exists())
    _protect_inputs(output, options.loans, options.ratings)
    columns = {role: getattr(options, role) for role in USUAL_NAMES}
    request = report.Request(
        options.loans, _reading(options), columns, options.ratings, options.confidence, options.separate
    )
    with _progress(f"Reading {options.loans.name}") as progress:
        prepared = report.prepare(request)
        print(*prepared.choices, "", *display.as_lines(prepared.summary), sep="\n", flush=True)
        progress(f"Laying out {len(prepared.file.loans):,} loans")
        recalculation = loan_book.build(prepared.file).calculated(progress)
        progress("Saving")
        write_whole(output, pack(recalculation.stored_parts()))
    _note(f"Saved {output}")
    return _list_failures(recalculation.failures())


def _templates(options: argparse.Namespace) -> int:
    for line in copies.copy_templates(options.folder):
        print(line)
    return 0


def _install(options: argparse.Namespace) -> int:
    print(installer.install())
    return 0


def _uninstall(options: argparse.Namespace) -> int:
    print(installer.uninstall())
    return 0


def _doctor(options: argparse.Namespace) -> int:
    healthy = True
    for finding in doctor.examine():
        print(finding, flush=True)
        healthy &= not finding.failed
    return int(not healthy)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the console cannot show is no failure
    options = build_parser().parse_args(arguments)
    try:
        return options.run(options)
    except UserError as error:
        _note(f"xlcredit: {error}")
    except MemoryError:
        _note("xlcredit: there is not enough memory for this file.")
    except BrokenPipeError:
        sys.stdout = None  # the reader has gone, and flushing at exit would complain again
    except KeyboardInterrupt:
        return 130
    return 2
