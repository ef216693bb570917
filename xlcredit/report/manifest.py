"""The manifest: a report's format, its choices, and the names under which its data stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlcredit.book.draft import Money
from xlcredit.book.setup import BLOCKS
from xlcredit.files import UserError
from xlcredit.report.stored import Stored
from xlcredit.version import VERSION

FORMAT = 4
NAME = "xlcredit_manifest"
PLACES = {
    "loans": "Loans",
    "ratings": "Ratings",
    "settings": "settings",
    "stresses": "stresses",
    "title": "report_title",
    **{name: name for name in BLOCKS.values()},
}


@dataclass(frozen=True)
class Manifest:
    flags: Sequence[tuple[str, str]] = ()
    money: Money = Money()
    as_of: float | None = None
    dated: str = ""
    headers: Sequence[str] = ()
    warnings: Sequence[str] = ()
    places: Mapping[str, str] = field(default_factory=lambda: PLACES)
    digests: Mapping[str, str] = field(default_factory=dict)  # of its "loans" and its "figures"

    def rows(self) -> list[Sequence[Any]]:
        return [
            ("format", str(FORMAT)),
            ("made by", f"xlcredit {VERSION}"),
            ("dated", self.dated, "" if self.as_of is None else f"{self.as_of:.0f}"),
            ("money", self.money.currency, f"{self.money.unit:.0f}"),
            *(("choice", flag, value) for flag, value in self.flags),
            *(("place", *pair) for pair in self.places.items()),
            *(("digest", *pair) for pair in self.digests.items()),
            *(("header", header) for header in self.headers),
            *(("warning", kind) for kind in self.warnings),
        ]

    @classmethod
    def of(cls, book: Stored) -> "Manifest":
        rows = book.rows(NAME, 3)

        def every(key: str) -> list[tuple[str, str]]:
            return [(first, second) for own, first, second in rows if own == key]

        try:
            written, (dated, as_of), (currency, unit) = (
                int(every("format")[0][0]),
                every("dated")[0],
                every("money")[0],
            )
            money, day = Money(currency, float(unit)), float(as_of) if as_of else None
        except (IndexError, ValueError):
            raise UserError(
                f"{book.name}: its sheet Manifest has been changed, and cannot be read."
            ) from None
        if written > FORMAT:
            raise UserError(
                f"{book.name} is of a later format than this xlcredit knows. Install the newer release."
            )
        headers, warnings = ([first for first, _ in every(key)] for key in ("header", "warning"))
        places, digests = PLACES | dict(every("place")), dict(every("digest"))
        return cls(every("choice"), money, day, dated, headers, warnings, places, digests)
