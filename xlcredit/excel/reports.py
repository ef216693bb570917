"""The ribbon's report: from a loan file to the sheet Columns, and from that sheet to the report.

The add-in takes one step at a time, and sends back what came of it. The words of a step are text to it.
"""

import os
import tempfile
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Literal, NamedTuple

from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import OPTIONS, Choices
from xlcredit.book.earlier import Earlier
from xlcredit.book.findings import Finding, Level
from xlcredit.book.origin import are_the_same, marks_of
from xlcredit.book.reading import Attempt
from xlcredit.book.steps.columns import rank_as_loans
from xlcredit.engine.memory import rare_garbage_collection
from xlcredit.excel import synced
from xlcredit.excel.synced import is_remote
from xlcredit.files import UserError
from xlcredit.report import remaking, saving
from xlcredit.report.answers import with_answers
from xlcredit.report.formats import fifth, read_earlier
from xlcredit.report.loan_book import run_on
from xlcredit.report.manifest import NAME, Manifest
from xlcredit.report.stored import TO_MAKE_AGAIN, Stored, text_of

LONGEST_MESSAGE = 1_000  # VBA's MsgBox shows about 1,024 characters
_AS_SAVED = "as saved"
_TEXT_FILES = (".csv", ".txt", ".tsv")
_KEEP_THEIR_FORMAT = (".xlsm", ".xlsb", ".xls", ".ods")


class Step(NamedTuple):
    kind: Literal["file", "copy", "open", "end"]
    text: str
    scratch: str = ""  # where a copy is to be saved


Steps = Generator[Step, str, None]
_current: list[Steps] = []  # one at most, since Excel waits for each
_questions = tempfile.TemporaryDirectory(prefix="xlcredit-", ignore_cleanup_errors=True)


class _Desk:
    """The workbooks that are open in Excel, and our copies of their values.

    The add-in of 0.4.0 saves them.
    """

    def __init__(self, open_books: str, folder: str) -> None:
        self._open, self._folder = open_books.splitlines(), folder
        self.names = [PureWindowsPath(name).name for name in self._open]
        self.copies: dict[str, str] = {}
        self._asked: set[str] = set()

    def as_seen(self, name: str) -> Generator[Step, str, str]:
        """The file that holds what the user sees under this name."""
        in_excel = name if is_remote(name) else synced.open_as(name, self._open)
        if in_excel and name not in self._asked:
            self._asked.add(name)
            suffix = Path(name).suffix.lower()
            scratch = Path(
                self._folder, f"copy-{len(self.copies)}{suffix if suffix in _KEEP_THEIR_FORMAT else '.xlsx'}"
            )
            if (copy := (yield Step("copy", in_excel, str(scratch)))) != _AS_SAVED:
                self.copies[name] = copy
        return self.copies.get(name, name)

    def stored(self, name: str) -> Generator[Step, str, Stored]:
        return Stored(Path((yield from self.as_seen(name))), PureWindowsPath(name).name, TO_MAKE_AGAIN)

    def run(
        self, loans: str, choices: Choices, revised: Earlier | None = None
    ) -> Generator[Step, str, Attempt]:
        for name in dict.fromkeys([loans, *choices.files]):
            yield from self.as_seen(name)
        return run_on(loans, choices, self.copies, revised=revised)


def start(loans: str, previous: str = "", sheet: str = "", open_books: str | None = None) -> Step:
    """`loans` may be several files, a line each.

    The add-in of 0.3.0 gives no `open_books`, and has no button for the sheet Columns.
    """
    sheet = "" if loans.lower().endswith(_TEXT_FILES) else sheet
    choices = Choices(tuple(pair for pair in (("previous", previous), ("sheet", sheet)) if pair[1]))
    return _begin(
        _at_once(loans, choices) if open_books is None else _from_a_file(loans, choices, open_books)
    )


def make(book: str, open_books: str) -> Step:
    return _begin(_from_columns(book, open_books))


def answer(text: str) -> Step:
    if not _current:
        raise UserError("Python was started again, and has lost its place. Please click again.")
    with rare_garbage_collection():
        return _current[0].send(text)


def _begin(steps: Steps) -> Step:
    _current[:] = [steps]
    with rare_garbage_collection():
        return next(steps)


def _at_once(loans: str, choices: Choices) -> Steps:
    run = run_on(loans, choices)
    if stops := run.at_least(Level.STOP):
        advice = "\n\nTo settle this in Excel, close Excel and run install.cmd again."
        yield Step("end", stops[0].says[: LONGEST_MESSAGE - len(advice)] + advice)
    yield _report(run.finished(), loans, [], [])


def _from_a_file(loans: str, choices: Choices, open_books: str) -> Steps:
    with tempfile.TemporaryDirectory(prefix="xlcredit-", ignore_cleanup_errors=True) as folder:
        desk = _Desk(open_books, folder)
        if len(picked := loans.splitlines()) > 1:
            ranks = {}
            for name in picked:
                ranks[name] = rank_as_loans(Path((yield from desk.as_seen(name))), choices)
            loans = max(picked, key=ranks.__getitem__)
            choices = choices.plus(("join", name) for name in picked if name != loans)
        if "sheet" in choices and (ours := (yield from _if_ours(desk, loans))):
            last = _from_its_sheets(ours, loans, desk)
        else:
            last = yield from _first_reading(desk, loans, choices)
    yield last


def _if_ours(desk: _Desk, name: str) -> Generator[Step, str, Stored | None]:
    """loan-book.xlsx, or a report. Their sheets need no confirming."""
    yield from desk.as_seen(name)
    with suppress(UserError):
        stored = yield from desk.stored(name)
        if stored.has("settings") and stored.has("capital") and "Loans" in stored.sheet_names:
            return stored
    return None


def _first_reading(desk: _Desk, loans: str, choices: Choices) -> Generator[Step, str, Step]:
    """Against an earlier report, only a new column or a new kind of warning needs confirming."""
    run = yield from desk.run(loans, choices)
    known = run.earlier.headers if run.earlier else ()
    changed = (
        [header for header in run.draft.table.headers if header not in known] if run.draft and known else []
    )
    if run.earlier and known and not changed and _is_settled(run, run.earlier.warnings):
        return _report(run.finished(), loans, desk.names, saving.last_run(*_home(loans)))
    return _columns(run, loans, desk.names, changed)


def _from_columns(book: str, open_books: str) -> Steps:
    with tempfile.TemporaryDirectory(prefix="xlcredit-", ignore_cleanup_errors=True) as folder:
        desk = _Desk(open_books, folder)
        stored = yield from desk.stored(book)
        if not stored.has(NAME):
            raise UserError("This sheet Columns is not ours. Begin with Report on a loan file.")
        if fifth.is_one(stored) and not remaking.has_new_answers(stored):
            last = _from_its_sheets(stored, book, desk)
        else:
            last = yield from _with_answers(desk, stored, book)
    yield last


def _from_its_sheets(stored: Stored, name: str, desk: _Desk) -> Step:
    """The new report stands beside it. One that was made from a file is named after that."""
    book, loans = remaking.book_in(stored), text_of(stored.value("loan_file")).strip()
    output = saving.free_name(Path(book.origin.name), _home(name)[1], desk.names)
    saving.save(book, output, loans, revised=stored if stored.has(NAME) else None)
    return Step("open", str(output))


def _with_answers(desk: _Desk, stored: Stored, name: str) -> Generator[Step, str, Step]:
    """The file is read again. What was typed on the report, if there is one already, stands."""
    manifest = Manifest.of(stored)
    report_name = name if stored.has("settings") else manifest.record.get("revised", "")
    report = (
        (stored if report_name == name else (yield from desk.stored(report_name))) if report_name else None
    )
    loans, previous = (text_of(stored.value(cell)).strip() for cell in ("loan_file", "previous_report"))
    flags = [pair for pair in manifest.flags if pair[0] not in ("previous", "strict")]
    if report is stored:
        flags = [pair for pair in flags if OPTIONS[pair[0]].carried != "cell"]  # its cells say it now
    choices, wanted = with_answers(Choices((*flags, *([("previous", previous)] if previous else []))), stored)
    for remedy in wanted:
        choices = choices.plus([(remedy.flag, (yield Step("file", remedy.label)))])
    loans = loans or (yield Step("file", "Choose the loan file"))
    revised = read_earlier(report) if report else None
    run = yield from desk.run(loans, choices, revised)
    if not _is_settled(run, manifest.warnings):
        return _columns(run, loans, desk.names, [], report_name)
    book = run.finished()
    if report and revised and fifth.is_one(report):
        as_read = Manifest.of(report).record["origin"]["marks"]
        if not are_the_same(as_read, marks_of(revised.columns)):
            found = [*book.origin.findings, Finding("edits_not_taken", {"report": report.name})]
            book = replace(book, origin=replace(book.origin, findings=found))
    return _report(book, loans, desk.names, saving.last_run(*_home(loans)), report)


def _is_settled(run: Attempt, accepted: Sequence[str]) -> bool:
    return all(own.level < Level.STOP and own.kind in accepted for own in run.at_least(Level.WARNING))


def _home(loans: str) -> tuple[Path, Path]:
    """The loan file's name, and the report's folder: its own, or the user's where that is read-only."""
    name, folder = Path(PureWindowsPath(loans).name), Path(loans).parent
    if not is_remote(loans) and folder.is_absolute():
        trial = folder / f"xlcredit-{os.getpid()}.tmp"  # tempfile would try thousands of names on Windows
        with suppress(OSError):
            trial.touch(exist_ok=False)
            trial.unlink()
            return name, folder
    return name, Path.home()


def _columns(
    run: Attempt, loans: str, open_names: Sequence[str], changed: Sequence[str], revised: str = ""
) -> Step:
    if not run.draft and not any(finding.remedies for finding in run.findings):
        return Step("end", run.findings[-1].says[:LONGEST_MESSAGE])
    output = saving.free_name(_home(loans)[0], Path(_questions.name), open_names, "columns")
    saving.save_questions(run, output, loans, changed, revised)
    return Step("open", str(output))


def _report(
    book: MeasuredBook,
    loans: str,
    open_names: Sequence[str],
    commented: Sequence[Path],
    revised: Stored | None = None,
) -> Step:
    output = saving.free_name(*_home(loans), open_names)
    saving.save(book, output, loans, commented=commented, revised=revised)
    return Step("open", str(output))
