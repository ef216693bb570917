"""Rows that are no part of the book: closed, without an exposure, repeated, or bad."""

from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding, counted, some_of
from xlcredit.book.steps.columns import chosen_column
from xlcredit.cells.lists import joined_rows
from xlcredit.fields.values import state_of, yes_or_no
from xlcredit.files import Remedy, UserError
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.models.loan_book.loans import CLOSED_AS, FLOWS, NAMING
from xlcredit.tables.table import Mask, is_empty, numbers_in

_FAULTS_LISTED = 10
_LONGEST_NAME = 6  # words; a longer text alone in its row is a note
_FEW_IN_CREDIT, _LITTLE_IN_CREDIT = 0.25, 0.02  # of the other accounts, and of their balances
_SKIP_BAD = Remedy("Leave these rows out", "skip-bad")
_COUNT_CLOSED = Remedy("Count closed loans too", "closed", NONE)


def closed_loans(draft: Draft, choices: Choices) -> Outcome:
    name = choices.get("closed")
    if name == NONE:
        return draft, []
    columns = (
        [chosen_column(draft.table, "closed", name)] if name else draft.source.matching.columns("status")
    )
    findings: list[Finding] = []
    for index in columns:
        state = draft.each_cell(index, lambda text: state_of(text) or (name and yes_or_no(text)))
        by_state = {own: draft.kept & (state == own) for own in ("closed", "written_off", "yes")}
        if not (closed := np.logical_or.reduce(list(by_state.values()))).any():
            continue
        if not (draft.kept & ~closed & (draft.ead > 0)).any():
            return draft, [
                *findings,
                draft.finding("all_closed", closed, _COUNT_CLOSED, **draft.about(index)),
            ]
        states = draft.texts(index)[closed].tolist()
        finding = draft.finding("closed", closed, _COUNT_CLOSED, states=some_of(states))
        repaid, written_off = CLOSED_AS
        closed_as = np.where(by_state["closed"], repaid, draft.values.get("closed_as", np.array(None)))
        draft = draft.with_values(closed_as=np.where(by_state["written_off"], written_off, closed_as))
        reasons = [f"Closed: {state}." for state in states]
        draft, left_out = draft.using(index, "Closed loans").without(closed, "Closed loans", finding, reasons)
        findings += left_out
    return draft, findings


def closed_columns(draft: Draft) -> Columns | None:
    """The loans that the file lists as repaid or written off, or with such an amount and no balance."""
    flows = {name: draft.values[name] for name in FLOWS if name in draft.found}
    closed_as = draft.values.get("closed_as", np.full(len(draft.kept), None))
    has_no_balance = draft.of_the_date & ~draft.kept & ~(draft.ead > 0) & ~closed_as.astype(bool)
    for amounts in flows.values():
        closed_as = np.where(has_no_balance & (amounts > 0), CLOSED_AS[1], closed_as)
    if not (rows := closed_as.astype(bool)).any():
        return None
    labels = {name: draft.texts(name) for name in NAMING if name in draft.found}
    flows = {name: np.where(amounts >= 0, amounts, np.nan) for name, amounts in flows.items()}
    rest = {"ead": np.fmax(draft.ead, 0.0), "closed_as": closed_as, "row": draft.table.lines.astype(float)}
    return {name: column[rows] for name, column in (labels | flows | rest).items()}


def no_exposure(draft: Draft, choices: Choices) -> Outcome:
    findings: list[Finding] = []
    if (notes := _headings_and_notes(draft)).any():
        reasons = ["A heading or a note."] * int(notes.sum())
        draft, findings = draft.without(notes, "Headings and notes", draft.finding("notes", notes), reasons)
    if (in_credit := _in_credit(draft)).any():
        finding = draft.finding("in_credit", in_credit, amount=-draft.ead[in_credit].sum())
        reasons = ["The account is in credit."] * int(in_credit.sum())
        draft, left_out = draft.without(in_credit, "Accounts in credit", finding, reasons)
        findings += left_out
    draft = draft.with_faults("ead", draft.numbers("ead")[1])
    if (missing := draft.kept & draft.empty("ead")).any():
        kind = "no_exposure_confirmed" if "skip-bad" in choices else "no_exposure"
        finding = draft.finding(kind, missing, _SKIP_BAD, all=f"{draft.kept.sum():,}", **draft.about("ead"))
        reasons = ["It has no exposure."] * int(missing.sum())
        draft, left_out = draft.without(missing, "Loans with no exposure", finding, reasons)
        findings += left_out
    return draft, findings


def _in_credit(draft: Draft) -> Mask:
    """A few small ones. Many or large ones are rather a sign the wrong way round, and stay bad rows."""
    below, above = draft.kept & (draft.ead < 0), draft.kept & (draft.ead > 0)
    are_few = below.sum() <= _FEW_IN_CREDIT * above.sum()
    return below & (are_few and -draft.ead[below].sum() <= _LITTLE_IN_CREDIT * draft.ead[above].sum())


def _headings_and_notes(draft: Draft) -> Mask:
    """Rows of text without a figure, unless that text may be a loan's name or number."""
    rows = np.flatnonzero(draft.kept & np.isnan(draft.ead))
    notes = np.zeros_like(draft.kept)
    if not len(rows):
        return notes
    columns = list(
        dict.fromkeys([0, 1, *draft.found.values()][: 1 if len(draft.table.headers) == 1 else None])
    )
    cells = [draft.source.columns[index][rows] for index in columns]
    filled = np.array([~is_empty(own) for own in cells])
    has_figure = np.isfinite([numbers_in(own) for own in cells]).any(axis=0)
    naming = [
        draft.found[name] for name in ("borrower", "borrower_id", "loan_id") if name in draft.found
    ] or [0]
    lines = draft.table.lines
    last_loan = np.flatnonzero(~np.isnan(draft.ead)).max(initial=0)
    is_set_apart = lines - lines[last_loan] > np.arange(len(lines)) - last_loan + np.sum(
        [t.line > lines[last_loan] for t in draft.table.totals]
    )
    for place in np.flatnonzero(~has_figure & filled.any(axis=0)):
        row, first = rows[place], filled[:, place].argmax()
        text = str(cells[first][place])
        is_prose = ":" in text or len(text.split()) > _LONGEST_NAME
        is_no_name = columns[first] not in (*naming, draft.found["ead"])
        notes[row] = (row > last_loan and (is_set_apart[row] or is_prose)) or (
            filled[:, place].sum() == 1 and (is_prose or is_no_name)
        )
    return notes


def repeated_loans(draft: Draft, choices: Choices) -> Outcome:
    if "loan_id" not in draft.found:
        return draft, []
    numbers = np.where(draft.kept, draft.texts("loan_id"), None)  # type: ignore[call-overload]
    first = joined_rows(numbers)
    again = first != np.arange(len(numbers))
    if not again.any():
        return draft, []
    remedies = (
        Remedy("Keep only the first row of each", "repeats", "drop"),
        Remedy("Count all", "repeats", "keep"),
    )
    kind = {"drop": "repeats_dropped", "keep": "repeats_kept", None: "repeats"}[choices.get("repeats")]
    finding = draft.finding(kind, again, *remedies, numbers=some_of(numbers[again].tolist()))
    if kind != "repeats_dropped":
        return draft, [finding]
    reasons = [f"Loan number {number} stands above too." for number in numbers[again]]
    draft = replace(draft, repeat_of=np.where(again, first, -1))
    return draft.without(again, "Repeated loans", finding, reasons)


def hidden_rows(draft: Draft, choices: Choices) -> Outcome:
    """They count, though whoever set the filter may have meant them not to."""
    if (
        "count-hidden" in choices
        or not (rows := draft.kept & np.isin(draft.table.lines, draft.table.hidden_lines)).any()
    ):
        return draft, []
    return draft, [draft.finding("hidden_rows", rows, Remedy("They belong to the book", "count-hidden"))]


def bad_rows(draft: Draft, choices: Choices) -> Outcome:
    bad = np.isin(np.arange(len(draft.kept)), list(draft.faults)) & draft.kept
    can_skip = bool((draft.kept & ~bad & (draft.ead > 0)).any())
    if not bad.any():
        if not can_skip:
            raise UserError(f"{draft.source.name} holds no loans with an exposure above 0.")
        return draft, []
    rows = np.flatnonzero(bad).tolist()
    fields = {name for row in rows for name, _ in draft.faults[row]}
    doubts = [
        doubt
        for name in sorted(fields & {*draft.found})
        if (doubt := draft.table.values[draft.found[name]].doubt)
    ]
    hints, remedies = [doubt.message for doubt in doubts], [own for doubt in doubts for own in doubt.remedies]
    how_many = counted(len(rows), "bad row")
    if "skip-bad" in choices and can_skip:
        unread = int(np.isnan(draft.ead[bad]).sum())
        facts = {"bad": f"{how_many} {'is' if len(rows) == 1 else 'are'}", "advice": " ".join(hints)}
        facts["unread"] = f", and {unread:,} with no readable exposure" * bool(unread)
        reasons = [" ".join(f"{name}: {fault}" for name, fault in draft.faults[row]) for row in rows]
        return draft.without(
            bad, "Bad rows", draft.finding("bad_rows_skipped", bad, *remedies, **facts), reasons
        )

    if "rating" in fields:
        remedies.append(Remedy("Give loans without a rating this grade", "unrated", asks="text"))
    if fields & {"rating", "pd"} and "rating" in draft.found:
        remedies.append(Remedy("Take PDs from my rating scale", "ratings", asks="file"))
    lines = draft.table.lines
    faults = [
        f"  {name}, row {lines[row]}: {fault}\n"
        for row in rows[:_FAULTS_LISTED]
        for name, fault in draft.faults[row]
    ]
    advice = "Mend the file, or leave such rows out with --skip-bad." if can_skip else "No sound row is left."
    facts = {
        "file": draft.source.name,
        "bad": how_many,
        "faults": "".join(faults),
        "advice": " ".join([advice, *hints]),
    }
    return draft, [draft.finding("bad_rows", bad, *[_SKIP_BAD] * can_skip, *remedies, **facts)]
