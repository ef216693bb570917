"""The loans that still perform but show a sign of trouble."""

from enum import Enum, auto

import numpy as np

from xlcredit.models.loan_book import stage
from xlcredit.models.loan_book.loans import Listing, rows_of
from xlcredit.models.loan_book.position import Position
from xlcredit.models.provisions.staging import Reason


class Trouble(Enum):
    """What puts a loan on the list without being a reason for its stage."""

    GROUP_IN_DEFAULT = auto()
    BEYOND_STAGE_1 = auto()
    HIGH_PD = auto()


def _why(position: Position) -> np.ndarray:
    """Of each loan: the first sign that it shows, or None."""
    who, group, in_default = position.borrower.codes, position.group.codes, position.pd == 1
    signs = [
        (stage.is_flagged(position.loans), Reason.FLAGGED),
        (position.by_rules.stage > 1, position.by_rules.reasons),
        (np.bincount(who, in_default)[who] > 0, Reason.OTHER_LOAN_IN_DEFAULT),
        (np.bincount(group, in_default)[group] > 0, Trouble.GROUP_IN_DEFAULT),
        (position.staged.stage > 1, Trouble.BEYOND_STAGE_1),
        (position.pd >= position.settings.watch_pd, Trouble.HIGH_PD),
    ]
    return np.select([holds for holds, _ in signs], [np.array(why) for _, why in signs], np.array(None))


def by_borrower(position: Position) -> Listing:
    """Those that the bank has flagged come first, and then the largest."""
    who, why, is_flagged = position.borrower.codes, _why(position), stage.is_flagged(position.loans)
    watched = np.where(why.astype(bool) & (position.pd < 1), position.ead, 0.0)
    rows = np.lexsort((-watched, ~is_flagged))
    rows = rows[watched[rows] > 0]
    listed, first = np.unique(who[rows], return_index=True)
    telling = rows[first]  # each borrower's flagged or largest such loan
    ead = np.bincount(who, watched)[listed]
    table = {
        "borrower": position.borrower.names[listed],
        "exposure": ead,
        "pd": np.bincount(who, watched * position.pd)[listed] / ead,
        "expected_loss": np.bincount(who, np.where(watched > 0, position.risk.expected_loss, 0.0))[listed],
        "why": why[telling],
    }
    return rows_of(table, np.lexsort((-ead, ~is_flagged[telling])))
