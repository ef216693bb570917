"""Each group against the limit on large exposures."""

from enum import Enum, auto

import numpy as np

from xlcredit.models.loan_book.breakdowns import ON_THE_LINE
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.models.normal import Array

_MOST_CUTS = 10  # each takes a calculation of the whole book


class Size(Enum):
    LARGE = auto()
    OVER_LIMIT = auto()


def _after_guarantees(position: Position) -> Array:
    """What a group borrows without a guarantee, and what it guarantees."""
    return np.bincount(position.risk.parts.group, position.risk.parts.at_risk).astype(float)


def large_and_over(position: Position) -> tuple[np.ndarray, np.ndarray]:
    """Which groups are large, and which are over the limit."""
    settings = position.settings
    share = _after_guarantees(position) / (settings.tier1 or np.nan)
    over = share * (1 - ON_THE_LINE) > settings.limit
    return over | (share * (1 + ON_THE_LINE) >= settings.large_from), over


def largest_first(position: Position) -> Listing:
    """The capital freed is what the whole book saves if that group alone is cut to the limit."""
    exposure, (large, over) = _after_guarantees(position), large_and_over(position)
    listed = np.flatnonzero(large)[np.argsort(-exposure[large], kind="stable")]
    tier1, risk = position.settings.tier1 or np.nan, position.risk
    excess = np.where(over, exposure - position.settings.limit * tier1, np.nan)
    freed = np.full(len(listed), np.nan)
    for place, group in enumerate(listed[over[listed]][:_MOST_CUTS]):
        kept = 1 - excess[group] / exposure[group]
        cut = risk.scaled(*(np.where(side.group == group, kept, 1.0) for side in (risk, risk.of_guarantors)))
        freed[place] = max(risk.capital - cut.capital, 0.0)  # VaR moves in steps, and may not move
    return {
        "group_or_borrower": position.guarantors.group.names[listed],
        "after_guarantees": exposure[listed],
        "share_of_tier_1": exposure[listed] / tier1,
        "status": np.where(over[listed], np.array(Size.OVER_LIMIT), np.array(Size.LARGE)),
        "excess": excess[listed],
        "capital_a_cut_frees": freed,
    }
