"""What a step saw in the file, as values. findings.toml has the sentences, which are made last."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from importlib.resources import files
from typing import Any, NamedTuple

from xlcredit.cells.errors import shown
from xlcredit.files import Remedy, UserError
from xlcredit.tables.table import name_rows

_WORDING = tomllib.loads((files("xlcredit.book") / "findings.toml").read_text("utf-8"))
_LISTED = 6
LOANS_NAMED = 10
_AMOUNT = "{amount}"
_SENTENCE_WITH_A_FLAG = re.compile(r"(?:^|(?<=\.) )(?:[^.]|\.(?! ))*?(?<!\S)--[a-z](?:[^.]|\.(?! ))*\.?")


class Level(IntEnum):
    NOTE = 0
    NOTICE = 1  # the file was plain, but a reader of the report must know what was done
    WARNING = 2  # the file can be read two ways
    STOP = 3


class Adjustment(NamedTuple):
    """A line of the reconciliation from the file to the book."""

    label: str
    rows: int
    amount: float


class LeftOut(NamedTuple):
    line: int  # of the user's file
    name: str | None
    exposure: float  # NaN where it cannot be read
    reason: str


class Wording(NamedTuple):
    """A report keeps this of a finding, so that it outlasts any change to findings.toml."""

    level: str
    says: str
    advice: str  # the flags that settle it
    brief: str  # for page one, which fills in the amount in its own unit
    printed: str  # for a reader who has neither the file nor a command line


@dataclass(frozen=True)
class Finding:
    kind: str
    facts: Mapping[str, Any] = field(default_factory=dict)
    rows: Sequence[int] = ()  # of the user's file
    amount: float = 0.0  # at stake, in the unit of the exposure
    remedies: Sequence[Remedy] = ()  # the choices that would settle it
    change: Adjustment | None = None
    left_out: Sequence[LeftOut] = ()
    numbers: Sequence[str | None] = ()  # of the loans in the first of its rows
    recorded: Wording | None = None

    @cached_property
    def wording(self) -> Wording:
        if self.recorded:
            return self.recorded
        rows, amount = name_rows(self.rows) if len(self.rows) else "", amount_text(self.amount)
        printed = self._worded("says", amount, self._by_number() or rows)
        return Wording(
            _WORDING[self.kind]["level"],
            self._worded("says", amount, rows),
            self._worded("advice", amount, rows),
            self._worded("brief", _AMOUNT, rows),
            _SENTENCE_WITH_A_FLAG.sub("", printed).strip() if "--" in printed else printed,
        )

    def _worded(self, part: str, amount: str, rows: str) -> str:
        loans, count = counted(len(self.rows), "loan"), f"{len(self.rows):,}"
        stake = f"{loans} ({rows}), with an exposure of {amount}"
        common = {"amount": amount, "loans": loans, "rows": rows, "count": count, "stake": stake}
        return _WORDING[self.kind].get(part, "").format_map(common | dict(self.facts))

    def _by_number(self) -> str:
        if not (len(self.numbers) and all(self.numbers)):
            return ""
        listed, more = ", ".join(map(str, self.numbers)), len(self.rows) - len(self.numbers)
        return f"{listed} and {more:,} more" if more else listed

    @property
    def level(self) -> Level:
        return Level[self.wording.level.upper()]

    @property
    def says(self) -> str:
        return self.wording.says

    @property
    def advice(self) -> str:
        return self.wording.advice

    @property
    def names_its_amount(self) -> bool:
        return _AMOUNT in self.wording.brief

    def brief(self, amount: str) -> str:
        """Most notes have none."""
        return self.wording.brief.replace(_AMOUNT, amount)

    def __str__(self) -> str:
        text = f"{self.says} {self.advice}".strip()
        return f"Warning: {text}" if self.level is Level.WARNING else text


class Stopped(UserError):
    def __init__(self, stops: Sequence[Finding]) -> None:
        super().__init__("\n".join(f"{stop.says} {stop.advice}".strip() for stop in stops))


def stop(message: str, remedies: Sequence[Remedy] = ()) -> Finding:
    return Finding("stop", {"text": message}, remedies=remedies)


def note(message: str) -> Finding:
    return Finding("note", {"text": message})


def amount_text(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 1e6 else f"{amount:,.2f}".removesuffix(".00")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some_of(values: Sequence[Any]) -> str:
    """The first few that differ, in quotation marks."""
    return first_few([shown(value) for value in list(dict.fromkeys(values))[: _LISTED + 1]])


def first_few(texts: Sequence[str]) -> str:
    listed = ", ".join(texts[:_LISTED])
    return f"{listed} and others" if len(texts) > _LISTED else listed
