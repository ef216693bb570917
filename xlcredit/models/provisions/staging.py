"""The stages of IFRS 9 by the usual rules (IFRS 9, 5.5.3, 5.5.10, 5.5.11 and B5.5.37)."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from xlcredit.models.arrays import Indices
from xlcredit.models.normal import Array, Real

_SAME_PD = 1e-12  # relative: three times 0.003 must not pass 0.009 by rounding


class Thresholds(NamedTuple):
    stage_2_days: float = 30.0
    default_days: float = 90.0
    pd_ratio: Real = 3.0  # to the PD at origination
    pd_rise: Real = 0.1  # over it. A high PD can rise far without trebling
    low_risk: Real = 0.003


class Reason(Enum):
    """The first that holds is the reason."""

    IN_DEFAULT = 0
    LONG_OVERDUE = 1
    OTHER_LOAN_IN_DEFAULT = 2
    OVERDUE = 3
    FLAGGED = 4
    PD_ROSE = 5
    NO_RISE = 6
    # No rule gives these two. A book does, where it has stages of its own.
    AS_LISTED = 7
    NOT_LISTED = 8


_STAGE_OF_REASON = np.array([3.0, 3.0, 3.0, 2.0, 2.0, 2.0, 1.0])


class Staging(NamedTuple):
    stage: Array
    reason: Indices  # the value of each loan's Reason

    @property
    def reasons(self) -> np.ndarray:
        return np.array(list(Reason), dtype=object)[self.reason]


def by_rules(
    pd: Array,
    origination_pd: Real,
    days_past_due: Real,
    flagged: Real,
    borrower: Indices | None,
    thresholds: Thresholds,
) -> Staging:
    """NaN says nothing about its row."""
    is_long_overdue = days_past_due > thresholds.default_days
    in_default = (pd == 1) | is_long_overdue
    far_above = np.minimum(origination_pd * thresholds.pd_ratio, origination_pd + thresholds.pd_rise)
    holds = np.broadcast_arrays(
        pd == 1,
        is_long_overdue,
        in_default if borrower is None else np.bincount(borrower, in_default)[borrower] > 0,
        days_past_due > thresholds.stage_2_days,
        flagged > 0,
        (pd > thresholds.low_risk) & (pd * (1 + _SAME_PD) >= far_above),
        True,
    )
    reason = np.argmax(holds, axis=0)
    return Staging(_STAGE_OF_REASON[reason], reason)
