"""xlcredit eval"""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from xlcredit.cells.text import column_key
from xlcredit.cli import printing
from xlcredit.cli.file_options import add_reading_flags, reading_of
from xlcredit.tables.reading import Suits, read_table, table_name

HELP = "Calculate formulas, without Excel."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formulas", nargs="+", metavar="FORMULA", help="such as =CR_CONDITIONAL_PD(0.01,0.2)")
    parser.add_argument(
        "--table",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a CSV file or a workbook; loans.csv gives loans[EAD] and so on",
    )
    parser.add_argument("--json", action="store_true", help="print one line of JSON per formula")
    add_reading_flags(parser)


def _has_columns_of(formulas: Sequence[str], path: Path) -> Suits:
    named = re.findall(rf"\b{re.escape(table_name(path))}\[([^\[\]#]+)\]", " ".join(formulas), re.IGNORECASE)
    return lambda headers: set(map(column_key, named)) <= set(map(column_key, headers))


def run(options: argparse.Namespace) -> int:
    from xlcredit.engine.formulas import Calculator

    reading = reading_of(options)
    tables = [read_table(path, reading, _has_columns_of(options.formulas, path)) for path in options.table]
    reading.check_columns(tables)
    calculator = Calculator(tables)
    any_failed = False
    for formula in options.formulas:
        grid = calculator.evaluate(formula)
        any_failed |= printing.failed(grid)
        print(printing.as_json(grid) if options.json else printing.as_text(grid), flush=True)
    return int(any_failed)
