"""The hidden sheet Manifest: a report's format, its choices, and its record of where the loans came from."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlcredit.book.draft import Money
from xlcredit.files import UserError
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.workbook import Workbook
from xlcredit.report.stored import Stored
from xlcredit.version import VERSION

FORMAT = 5
NAME = "xlcredit_manifest"
_LETTERS_IN_A_CELL = 30_000


@dataclass(frozen=True)
class Manifest:
    flags: Sequence[tuple[str, str]] = ()
    money: Money = Money()
    as_of: float | None = None
    dated: str = ""
    headers: Sequence[str] = ()
    warnings: Sequence[str] = ()
    record: Mapping[str, Any] = field(default_factory=dict)  # as record.py writes it
    format: int = FORMAT

    def rows(self) -> list[Sequence[Any]]:
        # A reader may take _x0041_ for an escape, and may trim a cell's ends.
        record = json.dumps(self.record, separators=(",", ":")).replace("_x", "\\u005fx")
        pieces = (
            record[start : start + _LETTERS_IN_A_CELL] for start in range(0, len(record), _LETTERS_IN_A_CELL)
        )
        return [
            ("format", str(self.format)),
            ("made by", f"xlcredit {VERSION}"),
            ("dated", self.dated, "" if self.as_of is None else f"{self.as_of:.0f}"),
            ("money", self.money.currency, f"{self.money.unit:.0f}"),
            *(("choice", flag, value) for flag, value in self.flags),
            *(("header", header) for header in self.headers),
            *(("warning", kind) for kind in self.warnings),
            *(("record", f"|{piece}|") for piece in pieces),
        ]

    @classmethod
    def of(cls, book: Stored) -> "Manifest":
        rows = book.rows(NAME, 3)

        def every(key: str) -> list[tuple[str, str]]:
            return [(first, second) for kind, first, second in rows if kind == key]

        try:
            written = int(every("format")[0][0])
            (dated, as_of), (currency, unit) = every("dated")[0], every("money")[0]
            money, day = Money(currency, float(unit)), float(as_of) if as_of else None
            record = json.loads("".join(piece[1:-1] for piece, _ in every("record")) or "{}")
        except (IndexError, ValueError):
            raise damaged(book) from None
        if written > FORMAT:
            raise UserError(
                f"{book.name} is of a later format than this xlcredit knows. Install the newer release."
            )
        headers, warnings = ([first for first, _ in every(key)] for key in ("header", "warning"))
        return cls(every("choice"), money, day, dated, headers, warnings, record, written)


def damaged(book: Stored) -> UserError:
    return UserError(f"{book.name}: its sheet Manifest has been changed, and cannot be read.")


def add_manifest(workbook: Workbook, manifest: Manifest) -> None:
    sheet, rows = Sheet(workbook, "Manifest"), manifest.rows()
    sheet.sheet.set_column(0, 2, 30)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.put_value(row, column, cell, "plain")
    sheet.define(NAME, 0, 0, len(rows) - 1, 2)
    sheet.sheet.hide()
