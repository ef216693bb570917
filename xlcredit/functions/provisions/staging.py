"""Staging."""

import numpy as np

from xlcredit import words
from xlcredit.calls.declaration import Shape
from xlcredit.cells.arguments import Choice, Labels, Number, Span
from xlcredit.cells.lists import Rows, Texts, chosen, joined_rows
from xlcredit.functions.common import NOT_NEGATIVE, PD, SHARE
from xlcredit.functions.provisions.migration import family
from xlcredit.models.normal import Array
from xlcredit.models.provisions import staging

_FLAGGED = Choice("flagged", "", options=("false", "true", "0", "1", "no", "yes", "n", "y"))


@family(
    PD.called("pd", "Each loan's one-year PD today.").listed(),
    PD.called("origination_pd", "Its one-year PD when it was made.").optional().listed(),
    Number("days_past_due", "Days past due.", span=NOT_NEGATIVE).optional().listed(),
    Labels("flagged", "TRUE, yes or 1 where the loan is forborne or on a watch list.").optional(),
    Labels("obligor", "Rows with one label are one borrower: if one is in stage 3, all are.").optional(
        when_omitted="each row is its own borrower"
    ),
    Number("ratio", "A pd this many times origination_pd is stage 2.", span=Span(1))
    .optional(staging.Thresholds().pd_ratio)
    .listed(),
    Number("low_risk", "A pd up to this is never stage 2 by its rise.", span=SHARE)
    .optional(staging.Thresholds().low_risk)
    .listed(),
    example="{0.01;0.04;0.02},{0.01;0.01;0.02},{0;0;120}",
    source="IFRS 9, section 5.5",
    shape=Shape.TABLE,
    figures=("stage", "reason"),
)
def cr_stage(
    pd: Array,
    origination_pd: Array,
    days_past_due: Array,
    flagged: Texts | None,
    obligor: Texts | None,
    ratio: Array,
    low_risk: Array,
    rows: Rows,
) -> np.ndarray:
    """Two columns beside the rows: each loan's stage under IFRS 9, and the reason in words."""
    is_flagged = 0 if flagged is None else chosen(_FLAGGED, flagged, rows, if_empty="no") % 2
    borrower = None if obligor is None else joined_rows(rows.full(obligor))
    thresholds = staging.Thresholds(pd_ratio=ratio, pd_rise=np.inf, low_risk=low_risk)
    found = staging.by_rules(rows.full(pd), origination_pd, days_past_due, is_flagged, borrower, thresholds)
    columns = found.stage, words.column(found.reasons, thresholds._asdict())
    return np.column_stack([rows.line_up(column).astype(object) for column in columns])
