"""Format 5 holds values. It has the names of format 4, and a record by which it can be made again."""

from dataclasses import replace

from xlcredit.book.earlier import Earlier
from xlcredit.book.setup import IMPLIED
from xlcredit.report import manifest
from xlcredit.report.formats import fourth
from xlcredit.report.stored import Stored


def is_one(book: Stored) -> bool:
    return book.has(manifest.NAME) and book.has("settings") and manifest.Manifest.of(book).format >= 5


def read(book: Stored) -> Earlier:
    listed = manifest.Manifest.of(book)
    earlier = fourth.by_names(book, listed)
    if "origin" not in listed.record:
        raise manifest.damaged(book)
    implied, settings = listed.record["origin"]["implied"], earlier.setup.settings
    return replace(earlier, typed=[name for name in IMPLIED if implied.get(name) != getattr(settings, name)])
