"""Formulas on the embedded engine, and the case files."""

import csv
import json
import os
import re
from functools import cache
from pathlib import Path

import pytest

from xlcredit.cli.printing import as_json
from xlcredit.engine.formulas import Calculator
from xlcredit.tables.reading import read_table

TESTS = Path(__file__).resolve().parents[1]
BOOKS = Path(os.environ.get("XLCREDIT_BOOKS", TESTS.parent.parent / "shared" / "books"))


@cache
def _calculator():
    return Calculator([read_table(path) for path in sorted(BOOKS.glob("*.csv"))])


def evaluate(formula):
    """The result as `xlcredit eval --json` prints it."""
    if "[EAD]" in formula and not BOOKS.is_dir():
        pytest.skip("the real loan books are not here; XLCREDIT_BOOKS names their folder")
    return json.loads(as_json(_calculator().evaluate(formula)))


def reason(formula, code):
    result = evaluate(formula)
    assert isinstance(result, dict) and result["error"] == code, result
    return result["reason"]


def cases():
    for path in sorted((TESTS / "cases").glob("*.csv")):
        with path.open(encoding="utf-8") as stream:
            for line, case in enumerate(csv.DictReader(stream), 2):
                yield f"{path.stem}-{line}", case


def constant(text):
    """A spreadsheet constant as a value or a list of rows."""
    if not text.startswith("{"):
        return _item(text)
    return [[_item(item) for item in row.split(",")] for row in text[1:-1].split(";")]


def _item(text):
    if text.startswith('"'):
        return text[1:-1]
    return {"": None, "TRUE": True, "FALSE": False}[text] if text in ("", "TRUE", "FALSE") else float(text)


def plain_call(formula):
    """The name and argument values of a formula that is one call on constants; otherwise None."""
    match = re.fullmatch(r"=(CR_\w+)\(([^()\[\]]*)\)", formula)
    if not match:
        return None
    arguments = re.split(r",(?![^{]*\})", match[2]) if match[2] else []
    return match[1], [constant(argument) for argument in arguments]


def same_but_for_rounding(first, second):
    """Generated text, whose last digits may differ with the build of BLAS and libm."""
    first, second = (
        re.split(r"(-?\d+(?:\.\d+)?[eE][-+]?\d+|-?\d+\.\d+|(?<=>)\d+(?=<))", x) for x in (first, second)
    )
    numbers = [list(map(float, pieces[1::2])) for pieces in (first, second)]
    return first[::2] == second[::2] and numbers[0] == pytest.approx(numbers[1], rel=1e-5, abs=1e-8)
