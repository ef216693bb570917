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
    CLOSING = auto()


def _by_stage(stage: Indices, amounts: Array, rows: np.ndarray | slice = slice(None)) -> Array:
    return np.bincount(stage[rows], amounts[rows], 4)[1:].astype(float)


def movement(change: Change) -> Listing:
    """A transfer carries the opening amount, and all that then changes is remeasured."""
    before, now, is_known = change.before, change.now, change.is_known
    then, today = before.staged.stage.astype(np.intp), now.staged.stage.astype(np.intp)
    earlier = change.earlier_loan[is_known]
    carried, old, new = before.provision[earlier], then[earlier], today[is_known]

    def transfers_to(stage: int) -> Array:
        moved = (new == stage) & (old != stage)
        return _by_stage(new, carried, moved) - _by_stage(old, carried, moved)

    lines = {
        Movement.OPENING: _by_stage(then, before.provision),
        Movement.TO_STAGE_1: transfers_to(1),
        Movement.TO_STAGE_2: transfers_to(2),
        Movement.TO_STAGE_3: transfers_to(3),
        Movement.NEW: _by_stage(today, now.provision, ~is_known),
        Movement.REPAID: -_by_stage(then, before.provision, change.is_gone & ~change.written_off),
        Movement.WRITTEN_OFF: -_by_stage(then, before.provision, change.is_gone & change.written_off),
        Movement.REMEASURED: _by_stage(new, now.provision[is_known] - carried),
        Movement.CLOSING: _by_stage(today, now.provision),
    }
    amounts = np.array(list(lines.values())) + 0.0  # no negative zero
    stages = {f"stage_{stage}": column for stage, column in enumerate(amounts.T, 1)}
    return {"movement": list(lines), **stages, "total": amounts.sum(axis=1)}
