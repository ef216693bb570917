"""The user's choices. They come from flags, from Python, from the sheet Columns or from an earlier report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args

from xlcredit.book.matching.headers import VOCABULARY
from xlcredit.cells.arguments import Span
from xlcredit.cells.errors import shown
from xlcredit.cells.text import read_number
from xlcredit.fields import FIELDS
from xlcredit.fields.settings import FLAG_OF, SETTINGS, in_a_cell
from xlcredit.files import UserError
from xlcredit.models.loan_book.settings import Settings, StagingPolicy
from xlcredit.tables.table import Reading

NONE = "none"  # as a column: the file has no such column, whatever its headers suggest
UNITS = {"ones": 1, "thousands": 10**3, "millions": 10**6, "billions": 10**9}


class Option(NamedTuple):
    """A flag of `report`, and a keyword of `loan_book`."""

    help: str
    value: str = ""  # what it takes, in a word. A switch takes nothing
    options: tuple[str, ...] = ()
    # The next quarter takes it over as a flag, or from the cell that it filled, or not at all.
    carried: Literal["flag", "cell", "no"] = "flag"
    repeats: bool = False

    @property
    def is_switch(self) -> bool:
        return not (self.value or self.options)

    @property
    def takes_a_file(self) -> bool:
        return self.value in ("FILE", "MATRIX")


def _of_setting(name: str) -> Option:
    setting, usual = SETTINGS[name], in_a_cell(getattr(Settings, name))
    about = [setting.title[0].lower() + setting.title[1:] if setting.title[1].islower() else setting.title]
    about += [setting.remark.replace("empty", NONE)] if setting.remark else []
    about += [] if usual is None else [f"default: {usual}"]
    if isinstance(setting.allowed, Span):
        return Option("; ".join(about), "SHARE" if setting.allowed.share else "NUMBER", carried="cell")
    return Option("; ".join(about), options=setting.allowed, carried="cell")


GROUPS: Mapping[str, Mapping[str, Option]] = {
    "the run": {
        "strict": Option("stop at every warning"),
        "previous": Option("the last report: take its choices, and show the change", "FILE", carried="no"),
    },
    "the document": {
        "title": Option("of the first page, and in the header of each", "TEXT", carried="cell"),
        "unit": Option("show amounts in this unit; cells keep the whole amount", options=tuple(UNITS)),
        "by": Option("a column to break the book down by; may be repeated", "COLUMN", repeats=True),
    },
    "the settings, which are cells of the sheet Assumptions too": {
        **{FLAG_OF[name]: _of_setting(name) for name in SETTINGS},
        "staging": Option(
            "confirm the file's stages, fill their gaps by the rules, or raise them by the rules",
            options=get_args(StagingPolicy),
        ),
        "separate": Option("each row is a borrower of its own", carried="cell"),
    },
    "further tables": {
        "join": Option(
            "a table of borrowers, ratings, risk figures or collateral; may be repeated; none joins no sheet",
            "FILE",
            carried="no",
            repeats=True,
        ),
        "key": Option(
            'where several fit: "Loans\' column=its column", and two joined by " & "', "TEXT", repeats=True
        ),
        "sector-corr": Option("a matrix with the sectors' names, or one number", "MATRIX", carried="cell"),
        "scenarios": Option("a row for each: name, weight, and the economy by year", "FILE", carried="cell"),
        "migration": Option("a one-year matrix of rating moves", "FILE", carried="cell"),
        "pd-curves": Option("your cumulative PDs by grade and year", "FILE", carried="cell"),
        "appetite": Option("the bank's own limits", "FILE", carried="cell"),
        "overrides": Option(
            "PDs, LGDs, stages, provisions and overlays that a committee has set", "FILE", carried="cell"
        ),
    },
    "columns, by header or by letter; none where there is none": {
        **{
            field.flag: Option(
                f"{field.help}, or one value for all loans"
                if field.one and "column" not in field.help
                else field.help,
                "COLUMN",
            )
            for field in FIELDS.values()
            if field.flag
        },
        "defaulted": Option(
            "stages, states, a flag, days past due (more than 90), or the date of default", "COLUMN"
        ),
        "default-value": Option(
            "one that means default in that column; may be repeated", "TEXT", repeats=True
        ),
        "closed": Option("states such as repaid or written off, or a flag", "COLUMN"),
        "ignore": Option("a column that is of no use; may be repeated", "COLUMN", repeats=True),
    },
    "what the book is": {
        "ratings": Option("your rating scale: ratings, their PDs, and any LGDs", "FILE", carried="cell"),
        "unrated": Option("the grade of loans whose rating is empty or NR", "GRADE"),
        "as-of": Option("the reporting date; default: the latest in the file", "DATE", carried="no"),
        "currency": Option("the report's currency; without --fx, that of all amounts", "CODE"),
        "fx": Option("currencies, and what one unit is worth in the report's", "FILE", carried="no"),
        "file-unit": Option("the unit that the file's exposures are in already", options=tuple(UNITS)),
        "repeats": Option("further rows with the same loan number", options=("keep", "drop")),
        "namesakes": Option("one name in several countries", options=("together", "apart")),
        "count-hidden": Option("rows that a filter hides belong to the book", carried="no"),
        "skip-bad": Option("leave out bad rows, and list them"),
    },
}
READING: Mapping[str, Option] = {
    "sheet": Option("the sheet that holds the table", "NAME"),
    "encoding": Option("of a text file, such as cp1252 or cp932", "NAME"),
    "decimal": Option("the decimal mark", options=("point", "comma")),
    "keep-totals": Option("no row is a total"),
    "drop-totals": Option("rows that may be totals are totals"),
    "percent": Option("there, 1.5 means 1.5%", "COLUMN", repeats=True),
    "fraction": Option("there, 0.015 means 1.5%", "COLUMN", repeats=True),
}
OPTIONS = {flag: option for group in (*GROUPS.values(), READING) for flag, option in group.items()}


def as_flags(pairs: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"--{flag} {value}".strip() for flag, value in pairs)


@dataclass(frozen=True)
class Choices:
    """Flags without their dashes, each with its value. That of a switch is empty."""

    flags: tuple[tuple[str, str], ...] = ()
    frames: Mapping[str, Any] = field(default_factory=dict)  # by name: a DataFrame in place of a file
    copies: Mapping[str, str] = field(default_factory=dict)  # by name: a file to read in its place
    carried: frozenset[str] = frozenset()  # the flags that an earlier report gave, and not the user
    undone: frozenset[str] = frozenset()  # the switches that the user turned off

    def __contains__(self, flag: str) -> bool:
        return self.get(flag) is not None

    def get(self, flag: str) -> str | None:
        return dict(self.flags).get(flag)

    def every(self, flag: str) -> list[str]:
        return [value for name, value in self.flags if name == flag]

    @property
    def files(self) -> list[str]:
        """The names of the files that the flags ask to be read."""
        return [value for flag, value in self.flags if OPTIONS[flag].takes_a_file and value != NONE]

    def path(self, name: str) -> Path:
        return Path(self.copies.get(name) or name)

    def of(self, name: str) -> str | None:
        """What was chosen for a field."""
        return self.get(FIELDS[name].flag) or None

    def number(self, flag: str, span: Span) -> float:
        text = self.get(flag) or ""
        if (number := read_number(text, ".") if read_number(text) is None else read_number(text)) is None:
            raise UserError(f"--{flag}: {shown(text)} is not a number. Give {span}.")
        if not span.holds(number):
            raise UserError(f"--{flag}: {span.complaint(number)}")
        return number

    def plus(self, flags: Iterable[tuple[str, str]]) -> "Choices":
        """A later choice replaces an earlier one."""
        added = tuple(flags)
        replaced = {flag for flag, _ in added if not OPTIONS[flag].repeats}
        kept = (pair for pair in self.flags if pair[0] not in replaced and pair not in added)
        return replace(self, flags=(*kept, *added), carried=self.carried - replaced)

    def without(self, *pairs: tuple[str, str]) -> "Choices":
        return replace(self, flags=tuple(pair for pair in self.flags if pair not in pairs))

    def reading(self, note: Callable[[str], None] = lambda message: None) -> Reading:
        return Reading(
            self.get("sheet"),
            self.get("encoding"),
            {"point": ".", "comma": ","}.get(self.get("decimal") or ""),
            self.every("percent"),
            self.every("fraction"),
            note,
            "keep" if "keep-totals" in self else "drop" if "drop-totals" in self else "find",
            VOCABULARY,
        )
