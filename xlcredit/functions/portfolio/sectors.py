"""Sectors."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlcredit.calls.binding import from_arguments
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Block, Labels, Number, Span
from xlcredit.cells.errors import NUM, InputError, nearest, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows, Texts
from xlcredit.cells.matrices import read_correlation
from xlcredit.cells.text import label_text, read_number
from xlcredit.functions.catalogue import family_called
from xlcredit.functions.common import CONFIDENCE, LGD_SD, RHO
from xlcredit.functions.portfolio.inputs import COUNT, LGD_LAW, LOANS, MOST_BOOK_CALLS, OBLIGOR
from xlcredit.models.normal import Array
from xlcredit.models.portfolio.book import ListedLoans
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.sectors import SectorBook, pykhtin_parts, two_factor_var
from xlcredit.models.portfolio.simulation import simulated_tail

sectors = family_called("Sectors")
MOST_SECTORS = 1000

INNER_RHO = RHO.called("rho", "Asset correlation inside the row's sector.").listed()
SECTOR_CORR = Block(
    "sector_corr",
    "Correlation between sectors: one number, or a matrix. With named sectors, include the names along "
    "its top and left. One triangle is enough.",
)
SECTORS = (
    *LOANS,
    INNER_RHO,
    Labels("sector", "Each row's sector: a number from 1, or a name."),
    SECTOR_CORR,
    CONFIDENCE,
    LGD_SD.listed(),
    COUNT,
    OBLIGOR,
)
EXAMPLE = "{700;300},{0.001;0.05},0.4,{0.25;0.04},{1;2},0.5,0.999,0.25,{100;400}"
_TRUE_SOURCE = "Ando (2005), 4-4, without approximation"


@from_arguments
def _sector_book(loans: ListedLoans, sector: Texts, sector_corr: Cells, rows: Rows) -> SectorBook:
    labels = rows.full(sector).tolist()
    used = {label: number for number, label in enumerate(sorted(set(labels)))}
    numbers = np.fromiter(map(used.__getitem__, labels), np.intp, len(labels))
    correlation = correlation_between(list(used), sector_corr, lambda label: rows.number(labels.index(label)))
    return SectorBook(loans.by_borrower, loans.common(numbers), correlation)


def correlation_between(
    used: list[str], sector_corr: Cells, row_of: Callable[[str], int] = lambda label: 0
) -> Array:
    """The matrix of these sectors, in their order. `row_of` gives a row to name where one is not in it."""
    if max(len(used), min(sector_corr.shape) - 1) > MOST_SECTORS:
        raise InputError(f"sector: there are more sectors than the limit of {MOST_SECTORS:,}.", NUM)
    matrix = read_correlation(
        "sector_corr", sector_corr, len(used) if sector_corr.size == 1 else None, "sectors"
    )
    if sector_corr.size == 1:
        return matrix.values
    known = [label_text(name) for name in matrix.names or ()]
    places = [_place(label, known, len(matrix.values), row_of(label)) for label in used]
    return matrix.values[np.ix_(places, places)]


def _place(label: str, names: list[str], size: int, row: int) -> int:
    if label in names:
        return names.index(label)
    number = read_number(label)
    where = f"sector, row {row}" if row else "sector"
    if number is not None and not any(name.isdigit() for name in names):
        if number not in range(1, size + 1):
            raise InputError(f"{where}: {shown(number)} is not in sector_corr. Allowed: 1 to {size}.", NUM)
        return int(number) - 1
    hint = (
        f"The nearest is {shown(nearest(label, names))}."
        if names
        else "Include the names along its top and left."
    )
    raise InputError(f"{where}: {shown(label)} is not in sector_corr. {hint}")


@sectors(*SECTORS, LGD_LAW, example=EXAMPLE, source=_TRUE_SOURCE, most_calls=MOST_BOOK_CALLS)
def cr_sector_var(book: SectorBook, confidence: float) -> float:
    """The true VaR of a book with correlated sectors: within 0.05% for one sector_corr of 0 or more,
    otherwise 0.2%. Includes expected loss."""
    return figures.value_at_risk(book, confidence)


@sectors(*SECTORS, LGD_LAW, example=EXAMPLE, source=_TRUE_SOURCE, most_calls=MOST_BOOK_CALLS)
def cr_sector_es(book: SectorBook, confidence: float) -> float:
    """The true expected shortfall of a book with correlated sectors: within 0.05% for one sector_corr of 0
    or more, otherwise 0.2%. Includes expected loss."""
    return figures.expected_shortfall(book, confidence)


@sectors(
    *SECTORS, LGD_LAW, example=EXAMPLE, source=_TRUE_SOURCE, shape=Shape.COLUMN, most_calls=MOST_BOOK_CALLS
)
def cr_sector_contributions(loans: ListedLoans, book: SectorBook, confidence: float, rows: Rows) -> Array:
    """Each row's share of CR_SECTOR_ES, lined up with the input rows. They add up to it."""
    return rows.line_up(loans.split(figures.shortfall_shares(book, confidence)))


@sectors(*SECTORS, example=EXAMPLE, source="Ando (2005), 4-18", most_calls=MOST_BOOK_CALLS)
def cr_multifactor_var(book: SectorBook, confidence: float) -> float:
    """VaR of a book with correlated sectors, by Pykhtin's approximation. It can be far off with large names
    or weakly correlated sectors: use CR_SECTOR_VAR there. Includes expected loss."""
    return float(pykhtin_parts(book, confidence).sum())


@sectors(
    *SECTORS,
    example=EXAMPLE,
    source="Ando (2005), 4-32",
    figures=("one-factor VaR", "sector adjustment", "name adjustment"),
    most_calls=MOST_BOOK_CALLS,
)
def cr_multifactor_parts(book: SectorBook, confidence: float) -> Array:
    """The three parts of CR_MULTIFACTOR_VAR in a row: one-factor VaR, sector adjustment, name adjustment.
    For the true total use CR_SECTOR_VAR."""
    return pykhtin_parts(book, confidence)


@sectors(
    *SECTORS,
    Number("paths", "How many scenarios to draw.", span=Span(1000, 5e6, whole=True)).optional(100_000.0),
    Number("seed", "The same seed gives the same result.", span=Span(0, 1e15, whole=True)).optional(1.0),
    LGD_LAW,
    example=EXAMPLE,
    source="Ando (2005), 4-4; sampled after Glasserman and Li (2005)",
    figures=("VaR", "standard error", "ES"),
    most_calls=MOST_BOOK_CALLS,
)
def cr_simulated_var(book: SectorBook, confidence: float, paths: float, seed: float) -> Array:
    """VaR, its standard error and expected shortfall in a row, by importance sampling."""
    return simulated_tail(book, confidence, int(paths), int(seed))


@sectors(
    *LOANS,
    INNER_RHO,
    replace(SECTOR_CORR, help="Correlation between the two sectors."),
    CONFIDENCE,
    example="{500;500},0.01,0.4,0.25,0.3",
    source="Ando (2005), appendix 6",
    most_calls=MOST_BOOK_CALLS,
)
def cr_two_factor_var(
    ead: Array, pd: Array, lgd: Array, rho: Array, sector_corr: Cells, confidence: float, rows: Rows
) -> float:
    """Exact VaR of two infinitely fine sectors, one per row. Includes expected loss."""
    if len(rows) > 2 or (len(rows) == 1 and rows.selected > 1):
        raise InputError(f"ead: this function takes two rows, not {len(rows)}. For more, use CR_SECTOR_VAR.")
    loss, pd, rho = (np.broadcast_to(values, 2) for values in (ead * lgd, pd, rho))
    correlation = read_correlation("sector_corr", sector_corr, 2, "sectors").values[0, 1]
    return two_factor_var(loss, pd, rho, correlation, confidence)
