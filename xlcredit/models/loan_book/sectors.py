"""A book whose sectors do not all have their bad year at once."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.loans import CodedLabels
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import borrowers
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.sectors import SectorBook

BetweenSectors = Callable[[Sequence[str]], Array]
"""Gives the correlations between the sectors that have these keys, or raises a ModelError."""


class SectorFigures(NamedTuple):
    sector_var: float
    why_no_sector_var: str = ""


def sector_of_obligor(position: Position) -> CodedLabels:
    """Beside each part: the sector in which most of its obligor's exposure lies.

    A guarantor who borrows nothing is in that of the loans which it covers.
    """
    sector, risk = position.loans.label("sector").filled(), position.risk
    parts = risk.parts
    weight = np.where(np.bincount(parts.obligor, parts.ead)[parts.obligor] > 0, parts.ead, parts.at_risk)
    largest = borrowers.largest_sector(parts.obligor, sector.codes[risk.loan_of_part], weight)
    return CodedLabels(largest, sector.names, sector.keys)


def sector_var(position: Position, between: BetweenSectors) -> SectorFigures:
    """Too many sectors must not spoil the rest of a report, so the reason comes in place of the figure."""
    risk, sector = position.risk, sector_of_obligor(position)
    used, place = np.unique(sector.codes, return_inverse=True)
    place = risk.parts.loans.common(place)
    try:
        book = SectorBook(risk.book, place, between([sector.keys[code] for code in used]))
        return SectorFigures(figures.value_at_risk(book, position.settings.confidence))
    except ModelError as error:
        return SectorFigures(np.nan, str(error))
