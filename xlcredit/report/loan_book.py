"""A loan book from Python. The command and the button in Excel call the same."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcredit.book.account import account_of
from xlcredit.book.choices import OPTIONS, Choices
from xlcredit.book.findings import Finding
from xlcredit.book.reading import Attempt, attempt
from xlcredit.cells.errors import InputError, nearest, shown
from xlcredit.engine.memory import rare_garbage_collection
from xlcredit.files import UserError, same_file
from xlcredit.functions.loan_book.parts import CHANGES, PARTS
from xlcredit.models.errors import ModelError
from xlcredit.report import saving
from xlcredit.report.earlier import read_earlier
from xlcredit.report.stored import Stored

if TYPE_CHECKING:
    import pandas

_DATAFRAME = "a DataFrame"


def run_on(
    source: Any,
    choices: Choices,
    copies: Mapping[str, str] | None = None,
    progress: Callable[[str], None] = lambda step: None,
    measures: bool = True,
) -> Attempt:
    """`source` is a file's name or a DataFrame. `copies` are files to read in place of the named ones."""

    def local(name: str) -> Path:
        return Path((copies or {}).get(name) or name)

    previous = choices.get("previous")
    earlier = read_earlier(Stored(local(previous), Path(previous).name)) if previous else None
    if isinstance(source, str):
        return attempt(local(source), choices, earlier, Path(source).name, progress, measures)
    return attempt(source, choices, earlier, progress=progress)


class LoanBook:
    """A book with all its figures, as `loan_book` returns it. Amounts are in the unit of its exposures."""

    def __init__(self, run: Attempt, source: Any) -> None:
        self._run, self._book = run, run.finished()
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

        assert self._book.draft is not None
        return pandas.DataFrame(account_of(self._book.draft, self._book.choices)).drop(columns="name")

    def table(self, part: str, detail: Any = None) -> "pandas.DataFrame":
        """Any table of the report, such as "limits" or "allowance". "by" takes a column's header."""
        import pandas

        known = [*PARTS, *(CHANGES if self._book.since else ())]
        if part not in known:
            why = (
                "needs an earlier report, as previous"
                if part in CHANGES
                else f"is none of {', '.join(known)}"
            )
            raise InputError(f"part: {shown(part)} {why}.")
        with _as_input_errors():
            columns = self._book.table(part, detail)
        return pandas.DataFrame(
            {header.lower().replace(" ", "_"): cells for header, cells in columns.items()}, copy=True
        )

    def save(self, path: str | os.PathLike[str], values: bool = False) -> Path:
        """Writes the report. With `values` it holds no formula, for readers without the add-in."""
        read = [self._file, *self._book.choices.files]
        if any(same_file(Path(name), Path(path)) for name in read if name):
            raise InputError("The report would replace a file that it was made from. Give another name.")
        with _as_input_errors():
            saving.save(self._run, Path(path), self._file, values)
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
        return LoanBook(run_on(source, _choices_of(choices)), source)


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        with rare_garbage_collection():
            yield
    except (UserError, ModelError) as error:
        raise InputError(str(error)) from None


def _choices_of(keywords: Mapping[str, Any]) -> Choices:
    flags, frames, undone = [], {}, set()
    for keyword, given in keywords.items():
        flag = keyword.strip("_").replace("_", "-")  # class_ stands for class
        if flag not in OPTIONS:
            raise InputError(
                f"{keyword} is no choice. The nearest is {nearest(flag, OPTIONS).replace('-', '_')}."
            )
        option = OPTIONS[flag]
        if hasattr(given, "columns") and option.takes_a_file and flag != "previous":
            frames[flag], given = given, _DATAFRAME
        is_switch = option.is_switch
        if is_switch and given is not None and not given:
            undone.add(flag)
        for value in given if option.repeats and isinstance(given, list | tuple) else [given]:
            if value is None or (is_switch and not value):
                continue
            text = (
                "" if is_switch else os.fspath(value) if isinstance(value, os.PathLike) else _as_text(value)
            )
            if option.options and text not in option.options:
                raise InputError(f"{keyword}: {shown(text)} is none of {', '.join(option.options)}.")
            flags.append((flag, text))
    return Choices(tuple(flags), frames, undone=frozenset(undone))


def _as_text(value: object) -> str:
    """A float such as 1.125 must not read as 1,125."""
    return (
        f"{value:.15e}"
        if isinstance(value, float) and len(str(value).partition(".")[2]) == 3 and value >= 1
        else str(value)
    )
