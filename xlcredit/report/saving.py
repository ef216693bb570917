"""A book, or the questions about its file, as a workbook on disk."""

from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date, timedelta
from itertools import count, takewhile
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.account import account_of
from xlcredit.book.book import MeasuredBook
from xlcredit.book.findings import Finding, Level
from xlcredit.book.reading import Attempt
from xlcredit.cells.dates import DAY_ZERO
from xlcredit.files import write_beside, write_whole
from xlcredit.pages.printing import Printout
from xlcredit.pages.workbook import Workbook
from xlcredit.report import document, typed
from xlcredit.report.manifest import Manifest, add_manifest
from xlcredit.report.record import record_of
from xlcredit.report.sheets.columns import WIDTHS, Confirmation, add_columns
from xlcredit.report.stored import Stored
from xlcredit.tables.reading import file_stem
from xlcredit.xlsx.archive import pack
from xlcredit.xlsx.values_copy import values_copy


def _names(loans: Path, folder: Path, kind: str) -> Iterator[Path]:
    return (
        folder / f"{file_stem(loans)}-{kind}{f'-{number}' if number > 1 else ''}.xlsx" for number in count(1)
    )


def free_name(loans: Path, folder: Path, open_books: Collection[str] = (), kind: str = "report") -> Path:
    """Excel cannot open two workbooks of one name, even from different folders."""
    taken = {name.casefold() for name in open_books}
    return next(
        path
        for path in _names(loans, folder, kind)
        if not path.exists() and path.name.casefold() not in taken
    )


def last_run(loans: Path, folder: Path) -> list[Path]:
    """The latest report on these loans, or none."""
    return list(takewhile(Path.exists, _names(loans, folder, "report")))[-1:]


def _dated(as_of: float | None) -> str:
    day = date.today() if as_of is None else DAY_ZERO + timedelta(days=as_of)
    written = f"{day.day} {words.say('report.months').split()[day.month - 1]} {day.year}"
    return words.say("report.prepared_on" if as_of is None else "report.as_of", date=written)


def _warnings(findings: Sequence[Finding]) -> list[str]:
    return [finding.kind for finding in findings if finding.level is Level.WARNING]


def save(
    book: MeasuredBook,
    output: Path,
    loan_file: str = "",
    values_only: bool = False,
    commented: Collection[Path] = (),
    progress: Callable[[str], None] = lambda step: None,
    revised: Stored | None = None,
) -> Path | None:
    """Returns the name under which a file that stood at `output` is kept.

    `revised` is the report that this one is made from, and `commented` are other earlier runs.
    """
    progress("Working out the report's tables")
    origin, headers = book.origin, [line.header for line in book.origin.accounts]
    about = book.money, book.as_of, _dated(book.as_of), headers, _warnings(book.findings)
    manifest = Manifest(origin.choices.flags, *about, record_of(book))
    replaced = typed.same_report(output, manifest)
    if book.as_of is None or any(finding.kind == "correction" for finding in origin.findings):
        commented = [*commented, *map(Path, origin.choices.every("previous"))]
    others = (typed.same_report(path, manifest) for path in commented)
    run = revised or replaced or next(filter(None, others), None)
    written: dict[str, Any] = typed.comments_on(run, book, manifest) if run else {}
    written |= typed.questions_on(revised) if revised else {}
    with np.errstate(all="ignore"):
        workbook = document.build(book, manifest, loan_file, written, is_live=not values_only)
    progress("Saving")
    parts = workbook.parts()
    if values_only:
        parts = values_copy(parts, [words.say("source.copy_of", file=origin.name), *origin.taken])
    if replaced:
        write_whole(output, pack(parts))
        return None
    return write_beside(output, pack(parts))


def save_questions(run: Attempt, output: Path, loan_file: str, changed: Sequence[str], revised: str) -> None:
    """The sheet Columns alone. `revised` is the report whose file is being read again, if any."""
    workbook = Workbook(words.say("columns.title"))
    lines = account_of(run.draft, run.choices) if run.draft else []
    sheet = add_columns(
        workbook, Confirmation(lines, run.findings, loan_file, run.choices.get("previous") or "", changed)
    )
    workbook.printouts.append(Printout(sheet.sheet, list(WIDTHS), len(lines) + len(run.findings) + 8))
    add_manifest(
        workbook, Manifest(run.choices.flags, warnings=_warnings(run.findings), record={"revised": revised})
    )
    write_whole(output, pack(workbook.parts()))
