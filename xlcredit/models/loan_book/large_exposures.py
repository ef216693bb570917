"""Each group against the limit on large exposures."""

from enum import Enum, auto

import numpy as np

from xlcredit.models import basel
from xlcredit.models.loan_book.breakdowns import ON_THE_LINE
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

_MOST_CUTS = 10  # each takes a calculation of the whole book


class Size(Enum):
    LARGE = auto()
    OVER_LIMIT = auto()
    EXEMPT = auto()


def _is_exempt(position: Position) -> np.ndarray:
    """Of each part. A guarantee is exempt if its guarantor is."""
    is_marked = position.loans["exempt"] > 0
    is_sovereign = position.risk.parts.asset_class == basel.CLASSES.index("sovereign")
    return is_sovereign | position.risk.in_parts(is_marked, position.guarantors.own(is_marked, False))


def counted_and_exempt(position: Position) -> Array:
    """Two rows by group: what it borrows without a guarantee or liquid collateral, and what it guarantees."""
    risk, is_exempt = position.risk, _is_exempt(position)
    amounts = risk.in_parts(position.cover.after_liquid_collateral, risk.of_guarantors.at_risk)
    return np.array([np.bincount(risk.parts.group, amounts * rows) for rows in (~is_exempt, is_exempt)])


def _is_large(position: Position, exposure: Array) -> np.ndarray:
    settings = position.settings
    return exposure * (1 + ON_THE_LINE) >= settings.large_from * (settings.tier1 or np.nan)


def large_and_over(position: Position) -> tuple[np.ndarray, np.ndarray]:
    """Which groups are large, even if they are exempt, and which are over the limit."""
    settings, (counted, exempt) = position.settings, counted_and_exempt(position)
    over = counted * (1 - ON_THE_LINE) > settings.limit * (settings.tier1 or np.nan)
    return over | _is_large(position, counted + exempt), over


def largest_first(position: Position) -> Listing:
    """The exempt come last.

    The capital freed is what the book saves if that group alone is cut to the limit.
    """
    (counted, exempt), (large, over) = counted_and_exempt(position), large_and_over(position)
    is_exempt = ~over & ~_is_large(position, counted) & (exempt > 0)
    exposure = counted + exempt * is_exempt
    listed = np.flatnonzero(large)[np.lexsort((-exposure[large], is_exempt[large]))]
    tier1, risk = position.settings.tier1 or np.nan, position.risk
    excess = np.where(over, exposure - position.settings.limit * tier1, np.nan)
    freed, can_be_cut = np.full(len(listed), np.nan), ~_is_exempt(position)
    for place, group in enumerate(listed[over[listed]][:_MOST_CUTS]):
        is_cut = can_be_cut & (risk.parts.group == group)
        kept = np.where(is_cut, 1 - excess[group] / risk.parts.at_risk[is_cut].sum(), 1.0)
        cut = risk.scaled(kept[: len(risk.pd)], risk.of_guarantees(kept))
        freed[place] = max(risk.capital - cut.capital, 0.0)  # VaR moves in steps, and may not move
    status = np.select(
        [over, is_exempt], [np.array(Size.OVER_LIMIT), np.array(Size.EXEMPT)], np.array(Size.LARGE)
    )
    return {
        "group_or_borrower": position.guarantors.group.names[listed],
        "after_guarantees": exposure[listed],
        "share_of_tier_1": exposure[listed] / tier1,
        "status": status[listed],
        "excess": excess[listed],
        "capital_a_cut_frees": freed,
    }
