"""A measured book. The terminal, Python, the report and CR_LOAN_BOOK are views of this one value.

What takes long, or has several readers, is worked out here, once and only if it is asked for.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcredit.models.loan_book import (
    adequacy,
    appetite,
    concentration,
    large_exposures,
    ledger,
    overview,
    returns,
    sectors,
    stress,
    walk,
)
from xlcredit.models.loan_book.appetite import Covered, Limit
from xlcredit.models.loan_book.change import Change, changes
from xlcredit.models.loan_book.concentration import Concentration
from xlcredit.models.loan_book.ledger import Ledger
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.overview import Figures
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.sectors import BetweenSectors, SectorFigures
from xlcredit.models.loan_book.settings import Shock


class Changes(NamedTuple):
    change_in_expected_loss: float
    change_in_capital: float


@dataclass(frozen=True, eq=False)
class Result:
    position: Position
    between_sectors: BetweenSectors
    shocks: Sequence[Shock] = ()
    since: Change | None = None  # the last report, where the two can be compared
    stated: Mapping[str, float] = field(default_factory=dict)  # the figures that its committee saw

    limits: Sequence[Limit] = ()
    covered: Covered = lambda position, target: position.borrower

    @cached_property
    def appetite(self) -> Listing:
        return appetite.tested(self.position, self.limits, self.covered)

    @cached_property
    def concentration(self) -> Concentration:
        return concentration.measured(self.position, self.figures, self.between_sectors)

    @cached_property
    def sales(self) -> Listing:
        return concentration.if_sold(self.position)

    @cached_property
    def tranches(self) -> Listing:
        return concentration.tranches(self.position)

    @cached_property
    def path(self) -> Listing:
        return stress.path(self.position)

    @cached_property
    def adequacy(self) -> Listing:
        return adequacy.against_tier_1(self.position, self.figures, self.stresses, self.path)

    @cached_property
    def figures(self) -> Figures:
        return overview.main_figures(self.position)

    @cached_property
    def distribution(self) -> Listing:
        return overview.distribution(self.position)

    @cached_property
    def ledger(self) -> Ledger:
        return ledger.figures(self.position, self.since)

    @cached_property
    def sectors(self) -> SectorFigures:
        return sectors.sector_var(self.position, self.between_sectors)

    @cached_property
    def large_exposures(self) -> Listing:
        return large_exposures.largest_first(self.position)

    @cached_property
    def stresses(self) -> Listing:
        return stress.under_shocks(self.position, self.shocks)

    @cached_property
    def reverse(self) -> stress.Reverse:
        return stress.reverse(self.position)

    @cached_property
    def clients(self) -> Listing:
        return returns.by_client(self.position)

    @property
    def change(self) -> Change:
        assert self.since is not None, "there is no last report"
        return self.since

    @cached_property
    def last_figures(self) -> Figures:
        """What the last committee saw, and the rest as today's rules give it."""
        return overview.main_figures(self.change.before)._replace(**self.stated)  # type: ignore[arg-type]

    @cached_property
    def changes(self) -> Changes:
        both = [[figures.expected_loss, figures.capital] for figures in (self.last_figures, self.figures)]
        return Changes(*changes(np.array(both))[0])

    @cached_property
    def walk(self) -> Listing:
        return walk.walk(self.change)
