"""Format 5 holds values. It has the names of format 4, and a record by which it can be made again."""

from dataclasses import replace

from xlcredit.book.earlier import Earlier
from xlcredit.book.setup import IMPLIED
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.report import manifest, record
from xlcredit.report.formats import fourth
from xlcredit.report.formats.common import columns_in
from xlcredit.report.stored import Stored


def is_one(book: Stored) -> bool:
    return book.has(manifest.NAME) and book.has("settings") and manifest.Manifest.of(book).format >= 5


def read(book: Stored) -> Earlier:
    listed = manifest.Manifest.of(book)
    earlier = fourth.by_names(book, listed)
    if "origin" not in listed.record:
        raise manifest.damaged(book)
    implied, settings = listed.record["origin"]["implied"], earlier.setup.settings
    typed = [name for name in IMPLIED if implied.get(name) != getattr(settings, name)]

    def before() -> Earlier | None:
        try:
            loans = listed.record["last"] and (
                columns_in(book.block("Last_loans")),
                _listed(book, "Last_closed"),
            )
            return loans and record.last_in(listed.record, loans[0], loans[1], listed.money)
        except (LookupError, TypeError):
            raise manifest.damaged(book) from None

    try:
        history = record.history_in(listed.record)
    except (LookupError, TypeError):
        raise manifest.damaged(book) from None
    return replace(earlier, typed=typed, closed=_listed(book, "Closed_loans"), carried=history, before=before)


def _listed(book: Stored, name: str) -> Columns | None:
    return columns_in(rows) if (rows := book.block(name)) else None
