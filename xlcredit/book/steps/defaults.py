"""Loans in default, whatever their PD says."""

import re
from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.matching.content import Content
from xlcredit.book.origin import Suspects
from xlcredit.book.steps.columns import chosen_column
from xlcredit.cells.errors import shown
from xlcredit.fields.values import days_of, stage_of, state_of, yes_or_no
from xlcredit.files import UserError
from xlcredit.models.loan_book.default import is_default_stage
from xlcredit.tables.table import Mask

_KINDS = ("stage", "status", "default_flag", "dpd")
_LATE = re.compile(r"late|past.?due|dpd|delinq|arrears|overdue|days|^[^a-z]*$")


def _signs(draft: Draft) -> dict[int, str]:
    """The columns that can show a default, each with its field."""
    return {index: kind for kind in _KINDS for index in draft.source.matching.columns(kind)}


def defaulted_loans(draft: Draft, choices: Choices) -> Outcome:
    name = choices.get("defaulted")
    draft = draft.implying("stage_3_defaults", name != NONE)
    if name == NONE:
        return draft, []
    kinds, chosen = _signs(draft), chosen_column(draft.table, "defaulted", name) if name else None
    if chosen is not None:  # it replaces the others of its kind
        kind = kinds.get(chosen) or _kind_by_values(draft, chosen)
        kinds = {chosen: kind} | {index: other for index, other in kinds.items() if other != kind}
    defaulted, findings = np.zeros_like(draft.kept), []
    for index, kind in kinds.items():
        if kind == "stage" and index != chosen and not draft.settings["stage_3_defaults"]:
            continue
        marked = _marked(draft, index, kind, plainly=True)
        if index == chosen:
            marked |= _marked(draft, index, kind, plainly=False)
            draft = draft.using(index, "Default")
        if (new := draft.kept & ~defaulted & marked).any():
            defaulted |= new
            advice = "" if name else "--defaulted none ignores this."
            findings.append(draft.finding("in_default", new, advice=advice, **draft.about(index)))
    return replace(draft, defaulted=defaulted), findings


def suspects(draft: Draft, choices: Choices) -> list[Suspects]:
    """A bare flag may be a later outcome, and days past due are only a presumption."""
    found = []
    for index, kind in () if "defaulted" in choices else _signs(draft).items():
        if (rows := draft.kept & _marked(draft, index, kind, plainly=False)).any():
            what = f"more than {draft.default_days:g} days past due" if kind == "dpd" else "marked"
            found.append(Suspects(draft.file_column(index), what, draft.table.lines[rows].tolist()))
    return found


def _marked(draft: Draft, index: int, kind: str, plainly: bool) -> Mask:
    """The rows that are plainly in default, or else those that may be."""
    is_flag = kind != "stage" and draft.source.matching.contents[index].is_flag

    def is_long_overdue(text: str) -> bool:
        return (days_of(text) or 0) > draft.default_days

    def is_plain(text: str) -> bool:
        return (kind == "stage" and bool(is_default_stage(stage_of(text) or np.nan))) or (
            kind in ("stage", "status") and state_of(text) == "default"
        )

    def is_presumed(text: str) -> bool:
        if kind == "dpd":
            return is_long_overdue(text)
        if state_of(text) in ("default", "near_default"):
            return True
        is_late = kind == "status" and not text.isdigit() and _LATE.search(text.casefold()) is not None
        return (
            yes_or_no(text) == "yes"
            if is_flag or kind == "default_flag"
            else is_late and is_long_overdue(text)
        )

    return draft.each_cell(index, is_plain if plainly else is_presumed, bool)


def _kind_by_values(draft: Draft, index: int) -> str:
    """Of a column whose header does not say."""
    content = Content(draft.source.columns[index])
    if content.is_flag:
        return "default_flag"
    if content.share(stage_of) == 1:
        return "stage"
    if content.is_numeric:
        return "dpd"
    if not _marked(draft, index, "status", plainly=False).any():
        raise UserError(
            f"--defaulted: no value in {shown(draft.table.headers[index])} is known to mean default. Give a "
            "column of stages, of yes and no, of days past due, or of states such as Non-performing."
        )
    return "status"
