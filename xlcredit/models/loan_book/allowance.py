"""The movement of the allowance between two reports (IFRS 7, 35H)."""

from enum import Enum, auto

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.normal import Array


class Movement(Enum):
    OPENING = auto()
    TO_STAGE_1 = auto()
    TO_STAGE_2 = auto()
    TO_STAGE_3 = auto()
    NEW = auto()
    REPAID = auto()
    WRITTEN_OFF = auto()
    REMEASURED = auto()
    VANISHED = auto()
    CLOSING = auto()


def _by_stage(stage: Indices, amounts: Array, rows: np.ndarray | slice = slice(None)) -> Array:
    return np.bincount(stage[rows], amounts[rows], 4)[1:].astype(float)


def at_both_dates(change: Change) -> tuple[Array, Array]:
    """The booked provisions where both dates have them, and otherwise ours. NaN where there are none."""
    if change.before.is_booked and change.now.is_booked:
        return change.before.allowance, change.now.allowance
    return change.before.provision, change.now.provision


def movement(change: Change) -> Listing:
    """A transfer carries the opening amount, and all that then changes is remeasured.

    A loan that a write-off has ended goes through stage 3.
    """
    (opening, closing), is_known = at_both_dates(change), change.is_known
    old, today = (position.staged.stage.astype(np.intp) for position in (change.before, change.now))
    new = np.where(change.is_lost & change.is_gone, 3, change.today(today))
    has_left = change.is_gone & ~change.is_lost
    of_others = np.array([0, 0, change.written_off.of_others])
    written_off = _by_stage(new, change.written_off.by_earlier_loan, ~has_left) + of_others
    written_off += _by_stage(old, change.written_off.by_earlier_loan, has_left)

    def transfers_to(stage: int) -> Array:
        moved = (new == stage) & (old != stage)
        return _by_stage(new, opening, moved) - _by_stage(old, opening, moved)

    lines = {
        Movement.OPENING: _by_stage(old, opening),
        Movement.TO_STAGE_1: transfers_to(1),
        Movement.TO_STAGE_2: transfers_to(2),
        Movement.TO_STAGE_3: transfers_to(3),
        Movement.NEW: _by_stage(today, closing, ~is_known),
        Movement.REPAID: -_by_stage(old, opening, has_left & ~change.has_vanished),
        Movement.WRITTEN_OFF: -written_off,
        Movement.REMEASURED: _by_stage(new, change.today(closing) - opening, ~has_left) + written_off,
        Movement.VANISHED: -_by_stage(old, opening, change.has_vanished),
        Movement.CLOSING: _by_stage(today, closing),
    }
    if not change.has_vanished.any():
        del lines[Movement.VANISHED]
    amounts = np.array(list(lines.values())) + 0.0  # no negative zero
    stages = {f"stage_{stage}": column for stage, column in enumerate(amounts.T, 1)}
    return {"movement": list(lines), **stages, "total": amounts.sum(axis=1)}
