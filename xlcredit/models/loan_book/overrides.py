"""What a committee has set in place of the model's values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from xlcredit.models.arrays import ratio
from xlcredit.models.loan_book.loans import Loans, Target
from xlcredit.models.normal import Array


class Overridden(Enum):
    PD = auto()
    LGD = auto()
    STAGE = auto()
    PROVISION = auto()
    OVERLAY = auto()


IN_MONEY = Overridden.PROVISION, Overridden.OVERLAY


@dataclass(frozen=True)
class Override:
    target: Target
    sets: Overridden
    value: float
    reason: str
    approved_by: str = ""
    until: float | None = None  # its last day

    def has_lapsed(self, as_of: float | None) -> bool:
        return self.until is not None and as_of is not None and as_of > self.until


Applied = Sequence[tuple[Override, np.ndarray]]
"""Each with the loans that it applies to. Of two that set the same, the later one counts."""


def _values(applied: Applied, sets: Overridden, count: int) -> Array:
    values = np.full(count, np.nan)
    for override, rows in applied:
        if override.sets is sets:
            values[rows] = override.value
    return values


def _shared(amount: float, weights: Array) -> Array:
    weights = weights if weights.any() else np.ones(len(weights))
    return amount * weights / weights.sum()


def set_provisions(applied: Applied, ead: Array) -> Array:
    """An amount for several loans is shared by their exposures. NaN where none is set."""
    amounts = np.full(len(ead), np.nan)
    for override, rows in applied:
        if override.sets is Overridden.PROVISION:
            amounts[rows] = _shared(override.value, ead[rows])
    return amounts


def in_proportion(applied: Applied, ead: Array, new_ead: Array) -> Applied:
    """A provision that is set, and an overlay, shrink with their loans."""
    kept = (float(ratio(new_ead[rows].sum(), ead[rows].sum())) for _, rows in applied)
    return [
        (replace(override, value=override.value * share) if override.sets in IN_MONEY else override, rows)
        for (override, rows), share in zip(applied, kept, strict=True)
    ]


def with_terms(loans: Loans, applied: Applied, in_default: np.ndarray) -> Loans:
    """A loan in default stays there, unless it gets both a PD and a lower stage."""
    pd, lgd, stage = (
        _values(applied, sets, len(loans)) for sets in (Overridden.PD, Overridden.LGD, Overridden.STAGE)
    )
    stays = in_default & ~((pd < 1) & (stage < 3))
    pd, stage = np.where(stage == 3, 1.0, np.where(stays, np.nan, pd)), np.where(stays, np.nan, stage)
    changed = loans.changed(set_pd=pd, set_stage=stage, set_lgd=lgd)
    return changed.changed(
        pd=changed.or_else("set_pd", loans["pd"]),
        lgd=changed.or_else("set_lgd", loans["lgd"]),
        stage=changed.or_else("set_stage", loans["stage"]),
        best_el=np.where(np.isnan(lgd), loans["best_el"], np.nan),
    )


def best_estimates(applied: Applied, ead: Array, at_risk: Array) -> Array:
    """A provision that is set, as a share of what is at risk."""
    amounts = set_provisions(applied, ead)
    return np.where(np.isnan(amounts), np.nan, np.minimum(ratio(amounts, at_risk), 1.0))


def with_amounts(provision: Array, applied: Applied, ead: Array) -> Array:
    """Overlays come last. Each is shared by the provisions of its loans."""
    amounts = set_provisions(applied, ead)
    before = np.where(np.isnan(amounts), provision, amounts)
    after = before.copy()
    for override, rows in applied:
        if override.sets is Overridden.OVERLAY:
            after[rows] += _shared(override.value, before[rows] if before[rows].any() else ead[rows])
    return after
