"""A loan book from Python. The command and the button in Excel call the same."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import Choices
from xlcredit.book.earlier import Earlier
from xlcredit.book.findings import Finding
from xlcredit.book.reading import Attempt, attempt
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.engine.memory import rare_garbage_collection
from xlcredit.files import UserError, same_file
from xlcredit.functions.loan_book import deal
from xlcredit.functions.loan_book.parts import CHANGES, OF_A_REPORT, PARTS, Asked, in_words
from xlcredit.models.errors import ModelError
from xlcredit.report import keywords, saving
from xlcredit.report.formats import read_earlier
from xlcredit.report.stored import Stored

if TYPE_CHECKING:
    import pandas


def run_on(
    source: Any,
    choices: Choices,
    copies: Mapping[str, str] | None = None,
    progress: Callable[[str], None] = lambda step: None,
    measures: bool = True,
    revised: Earlier | None = None,
) -> Attempt:
    """`source` is a file's name or a DataFrame. `copies` are files to read in place of the named ones."""

    choices, previous = replace(choices, copies=copies or {}), choices.get("previous")
    local = choices.path
    earlier = read_earlier(Stored(local(previous), Path(previous).name)) if previous else None
    if isinstance(source, str):
        return attempt(local(source), choices, earlier, Path(source).name, progress, measures, revised)
    return attempt(source, choices, earlier, progress=progress)


class LoanBook:
    """A book with all its figures, as `loan_book` returns it. Amounts are in the unit of its exposures."""

    def __init__(self, run: Attempt, source: Any) -> None:
        self._book = run.finished()
        self._file = os.path.abspath(source) if isinstance(source, str) else ""
        self._index = None if isinstance(source, str) else source.index.copy()

    @property
    def findings(self) -> list[Finding]:
        """Each has a `kind`, a `level`, the `rows` and the `amount` at stake, and reads as a sentence."""
        return list(self._book.findings)

    @cached_property
    def summary(self) -> "pandas.Series":
        """Under the labels that the terminal prints."""
        import pandas

        return pandas.Series(self._book.summary, dtype=object)

    @cached_property
    def loans(self) -> "pandas.DataFrame":
        """A row for each loan of the book, on a DataFrame's own index or else by the row of the file."""
        loans = self.table("loans").rename(columns={"exposure": "ead"})
        rows = loans.pop("row").to_numpy(int)
        position = self._book.position
        if position.loans.has("group"):
            loans.insert(1, "group", position.group.texts)
        return loans.set_axis(rows if self._index is None else self._index[rows - 1])

    @cached_property
    def borrowers(self) -> "pandas.DataFrame":
        """Those that use the most capital come first."""
        return self.table("by", "Borrower").rename(columns={"exposure": "ead"})

    @cached_property
    def columns(self) -> "pandas.DataFrame":
        """What each column of the source was taken for, and why."""
        import pandas

        return pandas.DataFrame(list(self._book.origin.accounts)).drop(columns="name")

    @cached_property
    def history(self) -> "pandas.DataFrame":
        """A row for each date: its main figures, each sector's exposure, and the use of each limit."""
        import pandas

        rows = [
            {
                words.say(f"figure.{name}").lower().replace(" ", "_"): value
                for name, value in own.figures.items()
            }
            | {f"sector: {name}": value for name, value in own.sectors.items()}
            | {f"limit: {name}": value for name, value in own.limits.items()}
            for own in self._book.history
        ]
        days = pandas.DatetimeIndex(
            [own.as_of and as_text(own.as_of) for own in self._book.history], name="date"
        )
        return pandas.DataFrame(rows, index=days)

    def table(self, part: str, detail: Any = None) -> "pandas.DataFrame":
        """Any table of the report, such as "limits" or "allowance". "by" takes a column's header."""
        import pandas

        known = {**PARTS, **OF_A_REPORT, **(CHANGES if self._book.earlier else {})}
        if part not in known:
            why = (
                "needs an earlier report, as previous"
                if part in CHANGES
                else f"is none of {', '.join(known)}"
            )
            raise InputError(f"part: {shown(part)} {why}.")
        with _as_input_errors():
            columns = in_words(
                known[part],
                self._book.result,
                Asked(None if detail is None else Cells.of(detail), scale=self._book.setup.scale),
            )
        return pandas.DataFrame(
            {header.lower().replace(" ", "_"): cells for header, cells in columns.items()}, copy=True
        )

    def what_if(
        self,
        borrower: str | None,
        ead: float,
        pd: float | None = None,
        lgd: float | None = None,
        *,
        rating: str | None = None,
        collateral: float | None = None,
        collateral_kind: str | None = None,
        guarantor: str | None = None,
        guaranteed: float | None = None,
        guarantor_pd: float | None = None,
        maturity: float | None = None,
        margin: float | None = None,
        cost: float | None = None,
        sector: str | None = None,
        country: str | None = None,
        new: bool = False,
    ) -> "pandas.Series":
        """What a loan to a borrower, a group or a new name changes. An `ead` below 0 is a sale or a hedge.

        What is left out comes from the borrower's other loans. `guaranteed` is a share, and `margin` and
        `cost` are shares a year. `new` confirms a name that is nearly a borrower's.
        """
        given = locals()
        import pandas

        with _as_input_errors():
            found = deal.answer(
                self._book.result, self._book.setup.scale, {name: given[name] for name in deal.TERMS}
            )
        return pandas.Series(words.figures(found), dtype=object).drop(words.say("figure.why_no_answer"))

    def save(self, path: str | os.PathLike[str], values: bool = False) -> Path:
        """Writes the report. With `values` it holds no formula at all.

        A file of that name is kept beside it under another, unless it is a report of the same date.
        """
        read = [self._file, *self._book.origin.choices.files]
        if any(same_file(Path(name), Path(path)) for name in read if name):
            raise InputError("The report would replace a file that it was made from. Give another name.")
        with _as_input_errors():
            saving.save(self._book, Path(path), self._file, values)
        return Path(path)

    def __repr__(self) -> str:
        return f"LoanBook of {len(self._book.position.ead):,} loans\n{self.summary.to_string()}"


def loan_book(source: Any, **choices: Any) -> LoanBook:
    """The book in a loan file or a DataFrame, which is left as it is.

    The choices are the flags of `xlcredit report` with underscores, such as `lgd=0.45`, `tier1=900` or
    `by=["Branch"]`. One that names a table's file takes a DataFrame too. A stop raises `InputError`.
    """
    if isinstance(source, str | os.PathLike):
        source = os.fspath(source)
    elif not hasattr(source, "columns") or not hasattr(source, "iloc"):
        raise InputError(f"source: give a path or a pandas DataFrame, not a {type(source).__name__}.")
    with _as_input_errors():
        return LoanBook(run_on(source, keywords.choices_of(choices)), source)


loan_book.__signature__ = keywords.signature()  # type: ignore[attr-defined]


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        with rare_garbage_collection(), np.errstate(all="ignore"):
            yield
    except (UserError, ModelError) as error:
        raise InputError(str(error)) from None
