"""Loans in default, whatever their PD says."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import some_of
from xlcredit.book.matching.content import Content
from xlcredit.book.origin import Suspects
from xlcredit.book.steps.columns import chosen_column
from xlcredit.cells.dates import serial
from xlcredit.cells.errors import shown
from xlcredit.cells.text import label_key
from xlcredit.fields.settings import label_of
from xlcredit.fields.values import days_of, stage_of, state_of, yes_or_no
from xlcredit.files import Remedy, UserError
from xlcredit.functions.loan_book.blocks import labels_of
from xlcredit.models.loan_book.default import is_default_stage
from xlcredit.tables.dates import dates_in
from xlcredit.tables.table import ColumnCells, Mask

_KINDS = ("stage", "status", "default_flag", "dpd")
_BY_VALUES, _BY_DATES = "values", "dates"  # kinds of a chosen column, beside those fields
_MOST_CLASSES = 10  # whole numbers up to this are classes, and no days
_REAL_DAYS = serial(date(1971, 1, 1)), serial(date(2099, 1, 1))
_LATE = re.compile(r"late|past.?due|dpd|delinq|arrears|overdue|days|^[^a-z]*$")


def _signs(draft: Draft) -> dict[int, str]:
    """The columns that can show a default, each with its field."""
    return {index: kind for kind in _KINDS for index in draft.source.matching.columns(kind)}


def defaulted_loans(draft: Draft, choices: Choices) -> Outcome:
    name = choices.get("defaulted")
    draft = draft.implying("stage_3_defaults", name != NONE)
    if "default-value" in choices and name in (None, NONE):
        raise UserError("--default-value needs the column that holds it: give --defaulted COLUMN.")
    if name == NONE:
        return draft, []
    kinds, chosen = _signs(draft), chosen_column(draft.table, "defaulted", name) if name else None
    if chosen is not None:  # it replaces the others of its kind
        kind = _BY_VALUES if "default-value" in choices else _kind_of(draft, chosen, kinds.get(chosen))
        kinds = {chosen: kind} | {index: other for index, other in kinds.items() if other != kind}
    defaulted, findings = np.zeros_like(draft.kept), []
    for index, kind in kinds.items():
        if kind == "stage" and index != chosen and not draft.settings["stage_3_defaults"]:
            continue
        if index == chosen:
            draft, marked = draft.using(index, "Default"), _as_chosen(draft, index, kind, choices)
        else:
            marked = _marked(draft, index, kind, plainly=True)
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


def _as_chosen(draft: Draft, index: int, kind: str, choices: Choices) -> Mask:
    if kind == _BY_DATES:
        cells = draft.source.columns[index]
        return real_dates(cells) & ~(dates_in(cells)[0] > (draft.as_of or np.inf))
    if kind != _BY_VALUES:
        return _marked(draft, index, kind, plainly=True) | _marked(draft, index, kind, plainly=False)
    labels, marked = labels_of(draft.texts(index).tolist()), np.zeros_like(draft.kept)
    for text in choices.every("default-value"):
        for value in [text] if label_key(text) in labels.keys else re.split("[,;]", text):
            if label_key(value) not in labels.keys and "default-value" not in choices.carried:
                raise UserError(
                    f"--default-value: no row has {shown(value)}. The values: "
                    f"{some_of(labels.names.tolist())}."
                )
            marked |= labels.bears(label_of(value))
    return marked


def real_dates(cells: ColumnCells) -> Mask:
    """A system writes 1900-01-01 or 9999-12-31 for none."""
    days = dates_in(cells)[0]
    return (days > _REAL_DAYS[0]) & (days < _REAL_DAYS[1])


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


def _kind_of(draft: Draft, index: int, as_headed: str | None) -> str:
    """By its values, where its header does not say."""
    content = Content(draft.source.columns[index])
    if as_headed and (as_headed != "status" or content.share(state_of) == 1 or content.is_flag):
        return as_headed
    if content.is_flag:
        return "default_flag"
    if content.share(stage_of) == 1:
        return "stage"
    if content.is_dates and not (content.is_numeric and content.numbers.min() < _REAL_DAYS[0]):
        return _BY_DATES
    if content.is_numeric and content.numbers.max() > _MOST_CLASSES:
        return "dpd"
    if not _marked(draft, index, "status", plainly=False).any():
        raise UserError(
            f"--defaulted: no value in {shown(draft.table.headers[index])} is known to mean default. Name "
            f"those that do with --default-value: {some_of([text for text in draft.texts(index) if text])}.",
            [Remedy("These values mean default, with commas between them", "default-value", asks="text")],
        )
    return "status"
