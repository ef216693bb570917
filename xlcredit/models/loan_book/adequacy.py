"""Tier 1 against what the credit risk of the loans needs. No other risk is counted."""

from enum import Enum, auto

import numpy as np

from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.overview import Figures
from xlcredit.models.loan_book.position import Position

_OF_RWA = 0.08  # Basel's minimum


class Need(Enum):
    ECONOMIC_CAPITAL = auto()
    OF_RWA = auto()


def against_tier_1(position: Position, main: Figures, stresses: Listing, path: Listing) -> Listing:
    """A stress needs its VaR less today's expected loss.

    A year needs the losses up to its end, and the rise in the provision.
    """
    opening = sum(
        claim.provision(position.outlook.scenarios)[claim.risk.pd < 1].sum() for claim in position.claims
    )
    of_years = np.cumsum(path["loss"]) + path["provision_on_the_rest"] - opening
    needed = np.array(
        [main.capital, _OF_RWA * main.weighted_assets, *stresses["var"][1:] - main.expected_loss, *of_years]
    )
    tier1 = position.settings.tier1 or np.nan
    return {
        "test": [*Need, *stresses["scenario"][1:], *path["year"]],
        "needed": needed,
        "share_of_tier_1": needed / tier1,
        "tier_1_left": tier1 - needed,
    }
