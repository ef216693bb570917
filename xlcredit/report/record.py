"""What a report needs beside its input sheets to be made again, as plain values for its manifest."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from xlcredit.book.account import ColumnAccount
from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import Choices
from xlcredit.book.draft import FileColumn, Money
from xlcredit.book.earlier import Earlier
from xlcredit.book.findings import Adjustment, Finding, LeftOut, Wording
from xlcredit.book.origin import Origin, Suspects
from xlcredit.book.rating_scale import RatingScale
from xlcredit.book.setup import Setup
from xlcredit.files import Remedy
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.models.loan_book.history import Snapshot
from xlcredit.models.loan_book.settings import Settings
from xlcredit.report.parts.assumptions import cells_of

Record = Mapping[str, Any]


def record_of(book: MeasuredBook) -> Record:
    origin, last = book.origin, book.earlier
    return {
        "origin": {
            "name": origin.name,
            "marks": origin.marks,
            "steps": origin.steps,
            "findings": [
                [found.kind, found.amount, found.wording, found.remedies] for found in origin.findings
            ],
            "accounts": list(origin.accounts),
            "taken": origin.taken,
            "columns": origin.columns,
            "suspects": origin.suspects,
            "implied": origin.implied,
        },
        "last": last
        and {
            "name": last.name,
            "dated": last.dated,
            "as_of": last.as_of,
            "figures": last.figures,
            "setup": _plain(last.setup),
        },
        "history": book.history,
        "marks": book.marks,
        "setup": _digest([_plain(book.setup), cells_of(book.setup), last and sorted(last.figures.items())]),
    }


def _plain(setup: Setup) -> Record:
    blocks = {name: cells for name, cells in setup.blocks.items() if cells}
    return {"settings": asdict(setup.settings), "scale": setup.scale.entries, "blocks": blocks}


def _digest(values: Any) -> str:
    def rounded(value: Any) -> Any:
        """A program that saves a workbook may change a number's last digit."""
        if isinstance(value, dict):
            return rounded(sorted(value.items()))
        if isinstance(value, list | tuple):
            return list(map(rounded, value))
        return f"{value:.12g}" if isinstance(value, float | int) else value

    return hashlib.sha256(repr(rounded(values)).encode(errors="replace")).hexdigest()


def origin_in(record: Record, choices: Choices, left_out: Sequence[LeftOut]) -> Origin:
    kept = record["origin"]
    findings = [
        Finding(
            kind, amount=amount, remedies=[Remedy(*remedy) for remedy in remedies], recorded=Wording(*wording)
        )
        for kind, amount, wording, remedies in kept["findings"]
    ]
    if findings:
        findings[0] = replace(findings[0], left_out=left_out)  # their own sheet keeps them all
    return Origin(
        kept["name"],
        kept["marks"],
        [Adjustment(*step) for step in kept["steps"]],
        choices,
        findings,
        [ColumnAccount(*line) for line in kept["accounts"]],
        kept["taken"],
        {name: FileColumn(*column) for name, column in kept["columns"].items()},
        [Suspects(FileColumn(*column), what, rows) for column, what, rows in kept["suspects"]],
        kept["implied"],
    )


def history_in(record: Record) -> list[Snapshot]:
    return [Snapshot(*own) for own in record["history"]]


def last_in(record: Record, columns: Columns, closed: Columns | None, money: Money) -> Earlier:
    last, setup = record["last"], record["last"]["setup"]
    scale = RatingScale(tuple(map(tuple, setup["scale"])))
    return Earlier(
        last["name"],
        columns,
        Setup(Settings(**setup["settings"]), scale, setup["blocks"]),
        last["figures"],
        money=money,
        as_of=last["as_of"],
        dated=last["dated"],
        closed=closed,
    )
