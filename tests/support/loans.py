"""A few loans for a test: as a position, to try a rule, or as a file, to try a step."""

import math
import os
import tempfile
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest

from xlcredit import words
from xlcredit.book.choices import Choices
from xlcredit.book.reading import attempt
from xlcredit.book.setup import Setup
from xlcredit.cells.grid import Cells
from xlcredit.fields import ON_THE_SHEET
from xlcredit.functions.loan_book.parts import PARTS, Asked, in_words
from xlcredit.functions.loan_book.position import between_sectors
from xlcredit.models.loan_book.result import Result
from xlcredit.models.loan_book.settings import Settings

NAN = math.nan
_FOLDER = tempfile.TemporaryDirectory()


def near(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=1e-12, nan_ok=True)


def position(settings=None, blocks=None, **columns):
    """One value stands for all loans. PD and LGD are 1% and 50% unless they are given."""
    columns = {name.rstrip("_"): own for name, own in ({"pd": 0.01, "lgd": 0.5} | columns).items()}
    count = len(columns["ead"])
    arrays = {
        name: np.array(
            own if isinstance(own, list) else [own] * count,
            dtype=float if ON_THE_SHEET[name].holds.span else object,
        )
        for name, own in columns.items()
    }
    setup = Setup(Settings(**settings or {}), blocks=blocks or {})
    return setup.position(arrays | {"row": np.arange(count) + 2.0})


def _id(label):
    return label.lower().replace(" ", "_")


def listed(table):
    return {name: list(words.column(column)) for name, column in table.items()}


def table(position, part, detail=None, most=math.inf):
    """In words, as CR_LOAN_BOOK gives it."""
    result = Result(position, between_sectors(None, position.settings))
    shown = in_words(PARTS[part], result, Asked(None if detail is None else Cells.of(detail), most))
    return {_id(header): list(column) for header, column in shown.items()}


def figures(position, part="figures", detail=None):
    labels, values = table(position, part, detail).values()
    return dict(zip(map(_id, labels), values, strict=True))


class Read:
    """A file, whose rows are parted by |, after the steps. A flag's value with a | in it is a side file."""

    def __init__(self, rows, measures=False, **flags):
        pairs = [
            (flag.strip("_").replace("_", "-"), str(_file(flag, value)) if "|" in value else value)
            for flag, given in flags.items()
            for value in (given if isinstance(given, list) else [given])
        ]
        self.run = attempt(_file("loans", rows), Choices(tuple(pairs)), measures=measures)
        self.draft, self.findings = self.run.draft, self.run.findings
        self.kinds = [finding.kind for finding in self.findings]
        self.warnings = [own.kind for own in self.findings if own.level.name == "WARNING"]
        self.stop = " ".join(str(own) for own in self.findings if own.level.name == "STOP")
        self.stop = self.stop.replace(f"{_own_folder()}{os.sep}", "")

    def __getitem__(self, field):
        assert not self.stop, self.stop
        return self.draft.values[field][self.draft.kept].tolist()

    def has(self, field):
        return field in self.draft.values

    def found(self, kind):
        (finding,) = (own for own in self.findings if own.kind == kind)
        return finding

    def stake(self, kind):
        """The rows of a finding, and its amount."""
        return list(self.found(kind).rows), near(self.found(kind).amount)

    def said(self, kind):
        return str(self.found(kind))

    def answers(self, kind):
        """As the sheet Columns offers them, each with its flag."""
        return dict(zip((own.label for own in self.found(kind).remedies), self.remedies(kind), strict=True))

    def left_out(self, kind):
        """Its line of the reconciliation, and each row with its name and reason."""
        finding = self.found(kind)
        return [tuple(finding.change), *((row.line, row.name, row.reason) for row in finding.left_out)]

    def remedies(self, kind):
        """As flags. A ? stands where the user is asked for a value."""
        remedies = self.found(kind).remedies
        return [f"{own.flag} {own.value or '?' * bool(own.asks) + own.asks}".strip() for own in remedies]


def _own_folder():
    """The mutation command forks, and two processes on one file would fail tests that should pass."""
    folder = Path(_FOLDER.name, str(os.getpid()))
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _file(name, rows):
    path = _own_folder() / f"{name}.csv"
    path.write_text(rows.replace("|", "\n") + "\n", "utf-8")
    return path


def stressed(pd, rho, economy):
    """The PD in such a year, from the standard library alone."""
    normal = NormalDist()
    return normal.cdf((normal.inv_cdf(pd) - math.sqrt(rho) * economy) / math.sqrt(1 - rho))


def corporate_rho(pd):
    return 0.24 - 0.12 * (1 - math.exp(-50 * pd)) / (1 - math.exp(-50))
