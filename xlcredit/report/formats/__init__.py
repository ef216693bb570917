"""A report of any format, as far as the next one needs it. Each released format has its reader."""

from xlcredit.book.earlier import Earlier
from xlcredit.cells.errors import InputError
from xlcredit.files import UserError
from xlcredit.report import manifest
from xlcredit.report.formats import fifth, first, fourth, second, third
from xlcredit.report.stored import Stored


def read_earlier(book: Stored) -> Earlier:
    has_loans = book.under("Loans", "Borrower", "EAD", "PD", "LGD") or book.has(manifest.NAME)
    if not (has_loans and book.has("capital")):
        raise UserError(
            f"{book.name} is not an xlcredit report: it lacks the loans or the figures of one. Give the "
            "workbook that the last report wrote, or a copy of it with values."
        )
    signs = (
        (fifth, fifth.is_one(book)),
        (fourth, book.has("settings")),
        (third, book.has("report_date")),
        (second, book.has("sector_correlation")),
    )
    try:
        earlier = next((reader for reader, is_so in signs if is_so), first).read(book)
        _ = earlier.position  # so that a fault in its sheets is told as this workbook's
    except InputError as error:
        raise UserError(f"The sheets of {book.name} cannot be used. {error}") from None
    return earlier
