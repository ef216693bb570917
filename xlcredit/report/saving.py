"""A book, or the questions about its file, as a workbook on disk."""

from collections.abc import Callable, Collection, Iterator
from datetime import date, timedelta
from itertools import count, takewhile
from pathlib import Path

from xlcredit.book.account import account_of, columns_in_words
from xlcredit.book.findings import Level
from xlcredit.book.reading import Attempt
from xlcredit.cells.dates import DAY_ZERO
from xlcredit.cells.errors import CellError
from xlcredit.files import write_whole
from xlcredit.pages.template import Template
from xlcredit.report.manifest import Manifest
from xlcredit.report.signatures import digests_of, kept_words
from xlcredit.tables.reading import file_stem
from xlcredit.templates import loan_book
from xlcredit.templates.loan_book.columns import Confirmation, add_columns, add_manifest
from xlcredit.xlsx.addresses import Place
from xlcredit.xlsx.archive import pack

_MONTHS = "January February March April May June July August September October November December"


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
    return (
        f"{'Prepared on' if as_of is None else 'As of'} {day.day} {_MONTHS.split()[day.month - 1]} {day.year}"
    )


def _warnings(run: Attempt) -> list[str]:
    return [finding.kind for finding in run.findings if finding.level is Level.WARNING]


def _confirmation(run: Attempt, loan_file: str, changed: Collection[str] = ()) -> Confirmation:
    lines = account_of(run.draft, run.choices) if run.draft else []
    return Confirmation(lines, run.findings, loan_file, run.choices.get("previous") or "", list(changed))


def save(
    run: Attempt,
    output: Path,
    loan_file: str = "",
    values_only: bool = False,
    commented: Collection[Path] = (),
    progress: Callable[[str], None] = lambda step: None,
) -> list[tuple[Place, CellError]]:
    """Returns the cells that show an error. `commented` are earlier runs, beside any at `output`."""
    book, draft = run.finished(), run.draft
    assert draft is not None
    progress("Working out the report's tables")
    manifest = Manifest(
        book.choices.flags,
        book.money,
        book.as_of,
        _dated(book.as_of),
        draft.table.headers,
        _warnings(run),
        digests=digests_of(book),
    )
    runs = [output, *commented, *map(Path, book.choices.every("previous"))]
    record = loan_book.Record(
        manifest.dated, kept_words(book, manifest, runs), _confirmation(run, loan_file), manifest.rows()
    )
    sources = [f"The loans are those of {draft.source.name}.", *columns_in_words(draft)]
    parts, failures = loan_book.build(book, record).finished(progress, sources if values_only else None)
    progress("Saving")
    write_whole(output, pack(parts))
    return failures


def save_questions(run: Attempt, output: Path, loan_file: str, changed: Collection[str]) -> None:
    """The sheet Columns alone."""
    template = Template("Columns")
    add_columns(template, _confirmation(run, loan_file, changed), is_hidden=False)
    add_manifest(template, Manifest(run.choices.flags, warnings=_warnings(run)).rows())
    template.notice_cell = 4, 0
    write_whole(output, pack(template.finished()[0]))
