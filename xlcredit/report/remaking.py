"""A book from a workbook's own sheets. No file that the workbook names is opened."""

from collections.abc import Iterator

import numpy as np

from xlcredit import words
from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import OPTIONS, Choices
from xlcredit.book.findings import Adjustment, LeftOut
from xlcredit.book.origin import Origin, marks_of
from xlcredit.cells.errors import InputError
from xlcredit.files import UserError
from xlcredit.models.errors import ModelError
from xlcredit.report import manifest, record
from xlcredit.report.answers import with_answers
from xlcredit.report.formats import fifth, read_earlier
from xlcredit.report.stored import Stored, text_of


def book_in(stored: Stored) -> MeasuredBook:
    """Of a report, or of the loans that were pasted into loan-book.xlsx."""
    try:
        with np.errstate(all="ignore"):
            book = _of_a_report(stored) if fifth.is_one(stored) else _of_the_template(stored)
            _ = book.findings  # so that a figure that fails is told as this workbook's
    except (InputError, ModelError) as error:
        raise UserError(f"{stored.name}: {error}") from None
    return book


def has_new_answers(stored: Stored) -> bool:
    """Whether its sheet Columns asks for the file to be read in another way."""
    listed = manifest.Manifest.of(stored)
    before = Choices(tuple(listed.flags))
    after, files = with_answers(before, stored)
    named = {name: text_of(stored.value(name)).strip() for name in ("loan_file", "previous_report")}
    as_made = {"loan_file": listed.record.get("file"), "previous_report": before.get("previous") or ""}
    return bool(files) or after.flags != before.flags or named != as_made


def not_carried(stored: Stored) -> Iterator[str]:
    """What making a report again from its sheets leaves behind."""
    ours = manifest.Manifest.of(stored).record["sheets"]
    if added := [name for name in stored.sheet_names if name not in ours]:
        yield words.say("columns.sheets_stay", report=stored.name, sheets=", ".join(added))
    if has_new_answers(stored):
        yield words.say("columns.answers_stay")


def _of_a_report(stored: Stored) -> MeasuredBook:
    inputs, listed = read_earlier(stored), manifest.Manifest.of(stored)
    choices = Choices(tuple(pair for pair in listed.flags if pair[0] in OPTIONS))
    left_out = [
        LeftOut(int(line), text_of(name) or None, np.nan if ead is None else ead, text_of(reason))
        for line, name, ead, reason in stored.block("Left_out")[1:]
        if isinstance(line, float)
    ]
    try:
        origin = record.origin_in(listed.record, choices, left_out)
    except (LookupError, TypeError):
        raise manifest.damaged(stored) from None
    title = inputs.title or words.say("summary.title")
    return MeasuredBook(
        inputs.columns,
        inputs.setup,
        inputs.position,
        marks_of(inputs.columns),
        origin,
        title,
        listed.money,
        listed.as_of,
        inputs.before(),
        inputs.closed,
        inputs.carried[:-1],
    )


def _of_the_template(stored: Stored) -> MeasuredBook:
    inputs = read_earlier(stored)
    columns = {name: cells for name, cells in inputs.columns.items() if name in marks_of({name: cells})}
    position = inputs.position
    in_the_file = Adjustment(words.say("source.in_the_file"), len(position.ead), float(position.ead.sum()))
    origin = Origin(stored.name, marks_of(columns), [in_the_file])
    title = inputs.title or words.say("summary.title")
    return MeasuredBook(
        columns, inputs.setup.with_usual_shocks(position), position, origin.marks, origin, title
    )
