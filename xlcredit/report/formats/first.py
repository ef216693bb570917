"""Format 1: loans, ratings, a few named settings and a table of stresses, all found by their headers."""

from contextlib import suppress
from itertools import takewhile

from xlcredit.book.earlier import Earlier
from xlcredit.book.setup import Setup
from xlcredit.cells.errors import InputError
from xlcredit.cells.grid import Cells
from xlcredit.cells.text import label_key
from xlcredit.fields.settings import SETTINGS, SHOCKS
from xlcredit.functions.loan_book import blocks
from xlcredit.models.loan_book.settings import Settings, Shock
from xlcredit.report.formats.common import columns_in, figures_of, scale_in
from xlcredit.report.stored import Stored, text_of


def read(book: Stored) -> Earlier:
    settings = Settings(stage_3_defaults=False)
    for name in SETTINGS:
        with suppress(InputError):  # a cell of the wrong kind has its usual value
            if (typed := book.value(name)) is not None:
                settings = blocks.settings_in(Cells.of([[name, typed]]), settings)
    ratings = book.under("Ratings", "Rating", "PD")
    rated = [*ratings[:1], *(row for row in ratings[1:] if isinstance(row[1], float))]
    setup = Setup(settings, scale_in(rated), {}, _shocks(book))
    return Earlier(book.name, columns_in(book.under("Loans", "Borrower", "EAD")), setup, figures_of(book))


def _shocks(book: Stored) -> list[Shock]:
    """Their results stand beside them, and other tables below."""
    stresses = book.under("Stress", "Scenario", "PDs times")
    if not stresses:
        return []
    titles = {label_key(shock.title) for shock in SHOCKS.values()}
    places = [place for place, header in enumerate(stresses[0]) if label_key(text_of(header)) in titles]
    rows = ([row[place] for place in places] for row in stresses)
    return blocks.shocks_in(
        Cells.of(list(takewhile(lambda row: any(cell is not None for cell in row[1:]), rows)))
    )
