"""Format 2 added each loan's terms for Basel, which the headers show, and the correlation between sectors."""

from dataclasses import replace

from xlcredit.book.earlier import Earlier
from xlcredit.report.formats import first
from xlcredit.report.stored import Stored


def read(book: Stored) -> Earlier:
    earlier = first.read(book)
    return replace(
        earlier, setup=replace(earlier.setup, blocks={"sector_matrix": book.block("sector_matrix")})
    )
