"""What large names and sectors add to the capital of a fine, well-spread book, and what selling frees."""

from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from xlcredit.models import basel
from xlcredit.models.arrays import Indices, ratio
from xlcredit.models.errors import ModelError, refuse
from xlcredit.models.loan_book import trace
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.overview import Figures
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.sectors import BetweenSectors, sector_of_obligor
from xlcredit.models.normal import Array
from xlcredit.models.portfolio import gordy_lutkebohmert, vasicek
from xlcredit.models.portfolio.finite import figures
from xlcredit.models.portfolio.sectors import SectorBook

GROUPS_SOLD, GROUPS_TRANCHED = 10, 20
_TRANCHE_ENDS = (0.0, 0.05, 0.15, 1.0)
_HIGHEST_RHO = 0.99


class Concentration(NamedTuple):
    """NaN is a figure that does not apply."""

    name_add_on: float
    supervisors_add_on: float
    sector_add_on: float
    hhi_by_name: float
    hhi_by_sector: float
    hhi_by_country: float
    largest_10: float  # the groups' share of the exposure
    largest_20: float
    why_no_sector_add_on: str


class Rung(Enum):
    FINE_BOOK = auto()
    NAMES = auto()
    SECTORS = auto()
    THIS_BOOK = auto()


@dataclass(frozen=True)
class PoolTranche:
    attach: float
    detach: float


def measured(position: Position, main: Figures, between: BetweenSectors) -> Concentration:
    parts, loans = position.risk.parts, position.loans
    performs = parts.pd < 1
    is_wholesale = performs & ~basel.is_retail(parts.asset_class)
    supervisors, sector_add_on, why_not = np.nan, np.nan, ""
    with suppress(ModelError):
        if performs.any():
            supervisors = gordy_lutkebohmert.adjustment(
                parts.only(performs).loans, position.settings.confidence
            )
    if loans.has("sector") and parts.at_risk[is_wholesale].any():
        try:
            sector_add_on = _sector_add_on(position, is_wholesale, between)
        except ModelError as error:
            why_not = str(error)

    def hhi(codes: Indices, counted: np.ndarray) -> float:
        rwa = np.bincount(codes, position.rwa_of_parts * counted)
        return float(rwa @ rwa / rwa.sum() ** 2) if rwa.sum() > 0 else np.nan

    def hhi_by(name: str, counted: np.ndarray) -> float:
        codes = loans.label(name).filled().codes
        return (
            hhi(position.risk.in_parts(codes, position.guarantors.own(codes, codes)), counted)
            if loans.has(name)
            else np.nan
        )

    largest_first = -np.sort(-np.bincount(position.group.codes, position.ead)) / position.ead.sum()
    return Concentration(
        name_add_on=main.true_var - main.fine_var,
        supervisors_add_on=supervisors,
        sector_add_on=sector_add_on,
        hhi_by_name=hhi(parts.group, is_wholesale),
        hhi_by_sector=hhi_by("sector", is_wholesale),
        hhi_by_country=hhi_by("country", performs),
        largest_10=largest_first[:10].sum(),
        largest_20=largest_first[:20].sum(),
        why_no_sector_add_on=why_not,
    )


def _sector_add_on(position: Position, counted: np.ndarray, between: BetweenSectors) -> float:
    """Basel's correlation is taken as that between sectors, so the one inside a sector is higher."""
    parts, sector = position.risk.parts.only(counted), sector_of_obligor(position)
    used, place = np.unique(sector.codes[counted], return_inverse=True)
    book, matrix = parts.loans.by_borrower, between([sector.keys[code] for code in used])
    # One sector alone has no other to be correlated with, and takes the book's setting.
    across = (
        matrix[~np.eye(len(used), dtype=bool)].mean()
        if len(used) > 1
        else position.settings.sector_correlation
    )
    refuse(
        not book.rho.max() < _HIGHEST_RHO * across,
        f"A correlation of {across:.0%} between sectors is too low: that inside a sector would reach 100%.",
    )
    in_sectors = SectorBook(replace(book, rho=book.rho / across), parts.loans.common(place), matrix)
    confidence = position.settings.confidence
    return figures.value_at_risk(in_sectors, confidence) - figures.value_at_risk(book, confidence)


def ladder(main: Figures, added: Concentration) -> Listing:
    """The capital needed."""
    rungs = {Rung.FINE_BOOK: main.fine_var - main.expected_loss, Rung.NAMES: added.name_add_on}
    if not np.isnan(added.sector_add_on):
        rungs[Rung.SECTORS] = added.sector_add_on
    capital = np.array([*rungs.values(), sum(rungs.values())])
    return {
        "step": [*rungs, Rung.THIS_BOOK],
        "capital": capital,
        "share_of_rwa": capital / (main.weighted_assets or np.nan),
    }


def _largest(position: Position, amounts: Array, count: int) -> Indices:
    totals = np.bincount(position.group.codes, np.nan_to_num(amounts))
    return trace.largest_first(totals.astype(float))[:count]


def if_sold(position: Position) -> Listing:
    """The groups that use most capital, each sold alone. The others keep their correlations."""
    risk, codes = position.risk, position.group.codes
    groups, listed = _largest(position, position.allocation[0], GROUPS_SOLD), risk.parts.loans
    freed = np.full(len(groups), np.nan)
    for place, group in enumerate(groups):
        rest = listed.without(codes[risk.loan_of_part] == group)
        with suppress(ModelError):  # VaR moves in steps, and may not move
            var = figures.value_at_risk(rest, position.settings.confidence)
            freed[place] = max(risk.capital - (var - vasicek.expected_loss(rest)), 0.0)
    return {
        "group_or_borrower": position.group.names[groups],
        "exposure": np.bincount(codes, position.ead)[groups],
        "capital": np.bincount(codes, position.allocation[0])[groups],
        "capital_a_sale_frees": freed,
        "worth_a_year": position.settings.cost_of_capital * freed,
    }


def tranches(position: Position) -> Listing:
    """Of the largest groups' performing loans. A tranche's capital is its loss in the bad year."""
    risk, lent = position.risk, position.ead * (position.pd < 1)
    in_pool = np.isin(position.group.codes, _largest(position, lent, GROUPS_TRANCHED)) & (position.pd < 1)
    ends = [
        PoolTranche(*_TRANCHE_ENDS[place : place + 2])
        for place in range(3)
        if risk.parts.at_risk[in_pool[risk.loan_of_part]].any()
    ]
    sizes = np.array([own.detach - own.attach for own in ends])
    losses = np.full((2, len(ends)), np.nan)
    if ends:
        book = risk.parts.only(in_pool[risk.loan_of_part]).loans.by_borrower
        sizes *= book.ead.sum()
        with suppress(ModelError):
            for row, pool in enumerate((book, vasicek.in_stress(book, position.settings.confidence))):
                losses[row] = figures.tranche_losses(pool, np.array(_TRANCHE_ENDS))
    expected, capital = losses * sizes
    return {
        "tranche": ends,
        "exposure": sizes,
        "expected_loss": expected,
        "capital": capital,
        "capital_over_exposure": ratio(capital, sizes),
    }
