"""What people wrote on an earlier run of a report, and whether it still holds."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from xlcredit.book.book import MeasuredBook
from xlcredit.book.earlier import AMOUNTS
from xlcredit.book.origin import are_the_same
from xlcredit.files import UserError
from xlcredit.report.manifest import Manifest
from xlcredit.report.sheets import one_loan, what_if
from xlcredit.report.stored import PAGES_ONLY, Stored

_SIGNATURES = ("prepared_by", "approved_by")


def same_report(path: Path, today: Manifest) -> Stored | None:
    """The file, if it is a report of the same date or, where there is none, of the same loans."""
    if path.is_file():
        with suppress(UserError):  # any other file may stand in the output's place
            stored = Stored(path, without=PAGES_ONLY)
            then = Manifest.of(stored)
            if then.as_of == today.as_of and (today.as_of or _have_the_same_loans(then, today)):
                return stored
    return None


def comments_on(stored: Stored, book: MeasuredBook, today: Manifest) -> dict[str, Any]:
    """With its signatures, unless anything has changed."""
    then = Manifest.of(stored)
    has_the_same_inputs = _have_the_same_loans(then, today) and then.record["setup"] == today.record["setup"]
    is_signed = has_the_same_inputs and _shows_the_same(stored, book)
    names = (*stored.names("comment_"), *(_SIGNATURES if is_signed else ()))
    return {name: value for name in names if (value := stored.value(name)) is not None}


def questions_on(stored: Stored) -> dict[str, Any]:
    """The new loan, and the loan to trace."""
    return {name: stored.value(name) for name in (*what_if.INPUTS, one_loan.CHOSEN) if stored.has(name)}


def _have_the_same_loans(then: Manifest, today: Manifest) -> bool:
    return "marks" in then.record and are_the_same(then.record["marks"], today.record["marks"])


def _shows_the_same(stored: Stored, book: MeasuredBook) -> bool:
    """A later release may have corrected a rule."""
    shown = ((stored.value(name), getattr(book.result.figures, name)) for name in AMOUNTS)
    return all(isinstance(then, float) and f"{then:.9g}" == f"{now:.9g}" for then, now in shown if now == now)
