"""What people wrote on an earlier run of a report, and whether it still holds."""

import hashlib
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from xlcredit.book.book import MeasuredBook
from xlcredit.book.earlier import AMOUNTS
from xlcredit.files import UserError
from xlcredit.report.manifest import Manifest
from xlcredit.report.stored import Stored, text_of

_SIGNATURES = ("prepared_by", "approved_by")


def digests_of(book: MeasuredBook) -> dict[str, str]:
    """The figures follow from the loans, all that they are measured under, and the last report."""
    digest = hashlib.sha256()
    for name, values in book.columns.items():
        digest.update(name.encode())
        digest.update(repr(values.tolist()).encode() if values.dtype == object else values.tobytes())
    of_loans = digest.hexdigest()
    digest.update(repr((book.setup, book.summary)).encode())
    return {"loans": of_loans, "figures": digest.hexdigest()}


def kept_words(book: MeasuredBook, today: Manifest, runs: Collection[Path]) -> dict[str, str]:
    """From the first of these runs that has the same date or, where there is none, the same loans."""
    for path in filter(Path.is_file, runs):
        with suppress(UserError):  # any other file may stand in the output's place
            stored = Stored(path, with_loans=False)
            then = Manifest.of(stored)
            if then.as_of == today.as_of and (
                today.as_of or then.digests.get("loans") == today.digests["loans"]
            ):
                is_signed = then.digests == today.digests and _shows_the_same(stored, then, book)
                names = (*stored.names("comment_"), *(_SIGNATURES if is_signed else ()))
                return {name: text for name in names if (text := text_of(stored.value(name)))}
    return {}


def _shows_the_same(stored: Stored, manifest: Manifest, book: MeasuredBook) -> bool:
    """It may have been edited before it was signed."""
    shown = ((stored.value(name), getattr(book.result.figures, name)) for name in AMOUNTS)
    return all(isinstance(then, float) and f"{then:.9g}" == f"{now:.9g}" for then, now in shown if now == now)
