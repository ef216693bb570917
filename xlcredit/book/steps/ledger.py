"""The columns that tie to the ledger: the booked provision, write-offs and recoveries."""

import numpy as np

from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding
from xlcredit.book.matching.headers import has_word
from xlcredit.book.steps.money import heading
from xlcredit.models.loan_book.loans import FLOWS

_RUNS = {"in_the_year": "year", "ever": "ever", "in_the_period": "period"}  # "year to date" has "to date" too


def ledger_columns(draft: Draft, choices: Choices) -> Outcome:
    """A ledger may write all of a column as credits."""
    findings = []
    for name in (own for own in ("own_provision", *FLOWS) if own in draft.found):
        amounts = draft.values[name]
        if name in FLOWS and not draft.is_chosen(name) and set(amounts[amounts > 0].tolist()) == {1}:
            draft = draft.without_field(name)  # a flag, and no amount
            continue
        if np.sum(amounts < 0) > np.sum(amounts > 0):
            draft = draft.with_values(**{name: 0.0 - amounts})
            findings.append(Finding("sign_turned", draft.about(name)))
        if name in FLOWS:
            said = [runs for words, runs in _RUNS.items() if has_word(heading(draft, name), words)]
            draft = draft.implying(f"{name}_runs", next(iter(said), "unknown"))
    return draft, findings


def booked_beside_the_book(draft: Draft, choices: Choices) -> Outcome:
    """The ledger has these provisions too, so they are what the report's total lacks."""
    if "own_provision" not in draft.found:
        return draft, []
    rows = draft.of_the_date & ~draft.kept & (draft.values["own_provision"] > 0)
    finding = draft.finding("booked_on_rows_left_out", rows, amount=draft.values["own_provision"][rows].sum())
    return draft, [finding] * bool(rows.any())
