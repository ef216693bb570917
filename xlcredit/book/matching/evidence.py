"""The claims of columns to fields, while they are being weighed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xlcredit.book.matching import headers
from xlcredit.book.matching.content import Content
from xlcredit.cells.errors import shown
from xlcredit.fields import FIELDS, Field
from xlcredit.tables.table import Table

RELATED = 7  # points, where the other columns show it
ENOUGH = 4.5
CLOSE = 2  # a rival within so many points is a doubt
CHOSEN = np.inf


@dataclass(frozen=True)
class Claim:
    field: str
    column: int
    points: float
    reasons: tuple[str, ...]
    is_plain: bool = True  # its header has no word that we do not know, or more speaks for it

    @property
    def is_hinted(self) -> bool:
        """Its header has only a loose word for the field."""
        return self.points < headers.PLAIN + CLOSE

    def plus(self, points: float, reason: str) -> "Claim":
        return replace(self, points=self.points + points, reasons=(*self.reasons, reason), is_plain=True)


@dataclass
class Evidence:
    table: Table
    contents: Sequence[Content]
    own_columns: int  # the others come from joined tables
    shared: Collection[int]  # of those, the ones in which several loans have one row
    claims: dict[tuple[str, int], Claim] = field(default_factory=dict)
    ruled_out: dict[tuple[str, int], str] = field(default_factory=dict)

    def said(self, declared: Field, index: int) -> headers.Said:
        """Of a header of two rows, the whole or the part that says most."""
        found = [headers.said(spelling[index], declared) for spelling in self.table.spellings()]
        return found[0] if found[0].against else max(found, key=lambda said: (not said.against, said.points))

    def add(self, name: str, index: int, points: float, reason: str) -> None:
        if not self.said(FIELDS[name], index).against:
            claim = self.claims.get((name, index), Claim(name, index, 0, ()))
            self.claims[name, index] = claim.plus(points, reason)

    def rule_out(self, claim: Claim, reason: str) -> None:
        if claim.points < CHOSEN:
            del self.claims[claim.field, claim.column]
            self.ruled_out[claim.field, claim.column] = reason

    def of(self, *names: str) -> list[Claim]:
        """The strongest first."""
        claims = (claim for claim in self.claims.values() if claim.field in names and claim.points >= ENOUGH)
        return sorted(claims, key=lambda claim: (-claim.points, claim.column))

    def header(self, index: int) -> str:
        return shown(self.table.headers[index])
