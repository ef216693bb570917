"""From loans and their blocks to a position. Reports and formulas both come this way."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlcredit.cells.errors import InputError, shown
from xlcredit.cells.grid import Cells
from xlcredit.cells.lists import Rows
from xlcredit.functions.collateral import pledges
from xlcredit.functions.loan_book.blocks import scenarios_in
from xlcredit.functions.portfolio.sectors import correlation_between
from xlcredit.functions.provisions.credit_loss import grade_places
from xlcredit.functions.provisions.curves import read_curves
from xlcredit.functions.provisions.matrix import read_migration
from xlcredit.functions.ratings import Scale
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import default
from xlcredit.models.loan_book.loans import CodedLabels, Loans
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.provision import Outlook
from xlcredit.models.loan_book.sectors import BetweenSectors
from xlcredit.models.loan_book.settings import Settings
from xlcredit.models.provisions.credit_loss import ByGrade
from xlcredit.models.provisions.migration import Migration


class Outlooks(NamedTuple):
    """The blocks that shape the provision."""

    scenarios: Cells | None = None
    migration: Cells | None = None
    curves: Cells | None = None


def position_of(loans: Loans, settings: Settings, scale: Scale, outlooks: Outlooks) -> Position:
    rows = Rows(len(loans), loans["row"].astype(np.intp) - 1)
    if not loans["ead"].any():
        raise InputError("EAD: every exposure is 0, so there is no book.")
    loans = loans.changed(pd=_own_or_rated_pd(loans, settings, scale, rows))
    if loans.has("guarantor_rating"):
        by_rating = _pds_of(loans.label("guarantor_rating"), scale)
        loans = loans.changed(guarantor_pd=loans.or_else("guarantor_pd", by_rating))
    position = Position(loans, settings, np.array([pd for _, pd in scale.entries]))
    _check_lgd_and_collateral(position, rows)
    if not any(outlooks):
        return position
    return replace(position, outlook=_outlook(position, outlooks, rows))


def between_sectors(matrix: Cells | None, settings: Settings) -> BetweenSectors:
    """Without a matrix, the one correlation of the settings."""

    def correlations(keys: Sequence[str]) -> np.ndarray:
        between = _filled(matrix) if matrix else Cells.of(float(settings.sector_correlation))
        try:
            return correlation_between(list(keys), between)
        except InputError as error:
            raise ModelError(str(error)) from None

    return correlations


def _filled(block: Cells) -> Cells:
    """Without the empty rows and columns at its end."""
    height, width = (np.flatnonzero(~block.blank.all(axis=axis)).max() + 1 for axis in (1, 0))
    return block.part(slice(height), slice(width))


def _pds_of(rating: CodedLabels, scale: Scale) -> np.ndarray:
    entries = [scale.entry(name) for name in rating.names]
    return np.array([*(entry[1] if entry else np.nan for entry in entries), np.nan])[rating.codes]


def _own_or_rated_pd(loans: Loans, settings: Settings, scale: Scale, rows: Rows) -> np.ndarray:
    rating = loans.label("rating")
    if np.isnan(loans["pd"]).any():
        # A loan that is in default by its stage needs no rating.
        by_rating = default.listed_pd(loans.changed(pd=_pds_of(rating, scale)), settings)
        loans = loans.changed(pd=loans.or_else("pd", by_rating))
    for row in np.flatnonzero(np.isnan(loans["pd"]))[:1]:
        name = rating.texts[row]
        why = f"its rating {shown(name)} is not on the scale" if name else "the loan has no rating either"
        raise InputError(f"PD, row {rows.number(row)}: the cell is empty, and {why}.")
    return loans["pd"]


def _check_lgd_and_collateral(position: Position, rows: Rows) -> None:
    loans = position.loans
    if not (position.cover.has_collateral and position.settings.use_collateral):
        for row in np.flatnonzero(np.isnan(loans["lgd"]))[:1]:
            raise InputError(f"LGD, row {rows.number(row)}: the cell is empty. Give a number (0 to 1).")
    for row in np.flatnonzero((loans["collateral"] > 0) & np.isnan(loans["collateral_kind"]))[:1]:
        raise InputError(
            f"Collateral kind, row {rows.number(row)}: the cell is empty, but the loan has collateral."
        )
    if loans.has("pledge"):
        _, first, pledge = np.unique(loans.label("pledge").or_alone(), return_index=True, return_inverse=True)
        pledges(first[pledge], loans.or_else("collateral", 0.0), rows)


def _outlook(position: Position, outlooks: Outlooks, rows: Rows) -> Outlook:
    outlook = Outlook(*scenarios_in(outlooks.scenarios)) if outlooks.scenarios else Outlook()
    if outlooks.migration and outlooks.curves:
        raise InputError("curves: give either a matrix of rating moves or curves of PDs, not both.")
    if not (outlooks.migration or outlooks.curves):
        return outlook
    ratings = position.loans.label("rating").texts
    ratings = np.where(ratings.astype(bool), ratings, "")
    source: ByGrade
    if outlooks.curves:
        grades, source = read_curves(outlooks.curves, np.nan)
    else:
        grades, matrix = read_migration(outlooks.migration)  # type: ignore[arg-type]
        source = Migration(matrix, np.nan)
    return replace(outlook, by_grade=source, grade=grade_places(grades, ratings, position.pd == 1, rows))
