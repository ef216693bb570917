"""From a user's loan file to a book, step by step."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.account import account_of, columns_in_words
from xlcredit.book.assumed import assumed
from xlcredit.book.book import MeasuredBook
from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.earlier import (
    Earlier,
    carried_overrides,
    change_since,
    doubts_about,
    in_todays_money,
    is_later,
    typed_settings,
    with_earlier_choices,
)
from xlcredit.book.findings import Adjustment, Finding, Level, Stopped, counted, stop
from xlcredit.book.origin import Origin, marks_of
from xlcredit.book.rating_scale import EXAMPLE
from xlcredit.book.setup import IMPLIED, Setup, blocks_read, flagged, implied_staging
from xlcredit.book.steps import (
    borrowers,
    columns,
    default_chances,
    defaults,
    ledger,
    left_out,
    money,
    security,
)
from xlcredit.book.steps.reporting_date import one_date
from xlcredit.book.steps.terms import terms
from xlcredit.book.steps.undrawn import undrawn_amounts
from xlcredit.cells.dates import as_text
from xlcredit.cells.errors import InputError
from xlcredit.fields import BY, ON_THE_SHEET
from xlcredit.files import UserError
from xlcredit.functions.loan_book import appetite
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import history
from xlcredit.models.loan_book.history import Snapshot
from xlcredit.models.loan_book.settings import Settings
from xlcredit.tables.table import numbers_in

# A run stops after the group in which a step found a stop, so that it names all that is missing.
_STEPS = (
    (default_chances.agencies, default_chances.scale_of_ratings, columns.missing_columns),
    (one_date, left_out.closed_loans, left_out.no_exposure, left_out.repeated_loans),
    (
        columns.doubtful_columns,
        money.in_one_money,
        ledger.ledger_columns,
        undrawn_amounts,
        columns.joined_tables,
    ),
    (defaults.defaulted_loans, default_chances.default_chances, default_chances.losses_given_default),
    (
        security.guarantees,
        security.collateral,
        security.best_estimates,
        terms,
        borrowers.who_is_who,
        borrowers.groups,
        left_out.bad_rows,
        left_out.hidden_rows,
        ledger.booked_beside_the_book,
    ),
)


_WORDS_OF_A_CAUSE = 30
_FOR_THE_PROVISION = ("migration", "repayment", "scenarios", "pd-curves")


@dataclass
class Attempt:
    """As far as the file could be read. The sheet Columns shows this, whether or not there is a book."""

    choices: Choices
    findings: list[Finding] = field(default_factory=list)
    earlier: Earlier | None = None
    draft: Draft | None = None
    book: MeasuredBook | None = None
    of_all_dates: Draft | None = None

    def at_least(self, level: Level) -> list[Finding]:
        return [finding for finding in self.findings if finding.level >= level]

    def finished(self) -> MeasuredBook:
        if stops := self.at_least(Level.WARNING if "strict" in self.choices else Level.STOP):
            # A loan that found no match is a bad row for that reason.
            causes = [
                found for found in self.findings if found.kind.startswith("unmatched") and found not in stops
            ]
            raise Stopped([*causes, *stops])
        assert self.book is not None
        return self.book


def attempt(
    source: Any,
    choices: Choices,
    earlier: Earlier | None = None,
    name: str = "",
    progress: Callable[[str], None] = lambda step: None,
    measures: bool = True,
    revised: Earlier | None = None,
) -> Attempt:
    """`source` is a path or a DataFrame, and `name` what to call it, if it is only a copy.

    `revised` is the report whose file is being read again. What was typed on it stands.
    """
    run = Attempt(choices, [], earlier)
    if earlier:
        run.choices, run.findings = with_earlier_choices(choices, earlier)
    try:
        with np.errstate(all="ignore"):
            last = revised or earlier
            setup = (last.setup if last else Setup()).chosen(run.choices)
            typed = typed_settings(last, choices) if last else {}
            typed |= {name: getattr(setup.settings, name) for name in flagged(choices)}
            _read(run, source, setup, typed, name)
            if measures and run.draft and not run.at_least(Level.STOP):
                progress(f"Measuring {run.draft.kept.sum():,} loans")
                run.book = _measured(run, run.draft, typed, revised)
                run.findings = run.book.findings
                _refuse_flags_without_use(run.book)
    except UserError as error:
        run.findings.append(stop(str(error), error.remedies))
    except (InputError, ModelError) as error:
        run.findings.append(stop(f"{run.draft.source.name}: {error}" if run.draft else str(error)))
    return run


def _read(run: Attempt, source: Any, setup: Setup, typed: Mapping[str, Any], name: str) -> None:
    draft, found, run.choices = columns.read(source, run.choices, name)
    run.findings += found
    scale = None if setup.scale == EXAMPLE else setup.scale
    days, breakdowns = setup.settings.default_days, setup.breakdowns
    run.draft = replace(draft, scale=scale, settings=typed, default_days=days, breakdowns=breakdowns)
    _take_steps(run, _STEPS[:1])
    run.of_all_dates = run.draft
    _take_steps(run, _STEPS[1:])


def _take_steps(run: Attempt, groups: Sequence[Sequence[Callable[[Draft, Choices], Outcome]]]) -> None:
    for steps in groups:
        if run.draft is None or run.at_least(Level.STOP):
            return
        for step in steps:
            run.draft, found = step(run.draft, run.choices)
            run.findings += found


def _own_dates(run: Attempt, dates: Sequence[float], setup: Setup) -> Earlier | None:
    """The last of the file's earlier dates, with the history of them all. Each is read as today's is."""
    last, setup = None, setup.with_overrides(())
    for day in dates[-history.MOST_EARLIER_DATES :]:
        own = Attempt(run.choices.plus([("as-of", as_text(day))]), draft=run.of_all_dates)
        try:
            _take_steps(own, _STEPS[1:])
            if own.draft is None or own.at_least(Level.STOP):
                raise Stopped(own.at_least(Level.STOP))
            listed, closed = _on_the_sheet(own.draft), left_out.closed_columns(own.draft)
            dated = Earlier(
                own.draft.source.name, listed, setup, {}, money=own.draft.money, as_of=day, closed=closed
            )
            since = last and change_since(last, dated.position, day, closed)
            result = setup.result(dated.position, since)
            figures = history.snapshot(result, day, appetite.worst_uses(result))
            last = replace(dated, carried=[*(last.carried if last else ()), figures])
        except (UserError, InputError, ModelError) as error:
            why = " ".join(str(error).split()[:_WORDS_OF_A_CAUSE])
            run.findings.append(Finding("date_passed_over", {"date": as_text(day), "why": why}))
    return last


def _compared(
    run: Attempt, draft: Draft, setup: Setup, report: Earlier | None
) -> tuple[Earlier | None, list[Snapshot]]:
    """The latest date before this one, of the last report or of the file itself, and the history."""
    known = list(report.history) if report else []
    if report and report.as_of is not None and report.as_of == draft.as_of:
        older = report.before()
        compared = f" It is compared with {as_text(older.as_of)}." if older and older.as_of else ""
        run.findings.append(Finding("correction", {"report": report.name, "compared": compared}))
        report = older or report
    if own := _own_dates(run, draft.earlier_dates, setup):
        known = [*own.carried, *known]  # what a committee saw wins
        is_later = not report or report.as_of == draft.as_of or (report.as_of or np.inf) < (own.as_of or 0)
        report = own if is_later else report
        compared = f" The report is compared with {as_text(own.as_of or 0)}." * is_later
        run.findings.append(
            Finding("own_history", {"dates": counted(len(own.carried), "earlier date"), "compared": compared})
        )
    return report, history.before(draft.as_of, known)


def _measured(run: Attempt, draft: Draft, typed: Mapping[str, Any], revised: Earlier | None) -> MeasuredBook:
    choices, earlier, is_comparable = run.choices, run.earlier, False
    if earlier:
        earlier, is_comparable, found = in_todays_money(earlier, draft, choices)
        run.findings += found
    last, listed = revised or earlier, _on_the_sheet(draft)
    implied = {name: getattr(Settings(), name) for name in IMPLIED}
    implied |= {"staging": implied_staging(choices, listed.get("stage")), **draft.settings}
    setup = (last.setup if last else Setup()).chosen(choices)
    setup = replace(setup, settings=replace(setup.settings, **implied), scale=draft.scale or EXAMPLE)
    if last and setup.overrides and "overrides" not in choices:
        setup, found = carried_overrides(setup, last, setup.as_modelled(listed), draft.as_of)
        run.findings += found
    position = setup.position(listed, draft.as_of)
    run.findings += [*blocks_read(choices, setup), *assumed(draft, choices, position)]
    if earlier and is_comparable:
        run.findings += doubts_about(earlier, position, draft.as_of)
        is_comparable = not is_later(earlier, draft.as_of)
    compared, past = _compared(run, draft, setup, earlier if is_comparable else None)
    origin = Origin(
        draft.source.name,
        marks_of(listed),
        reconciliation(draft, run.findings),
        choices,
        list(run.findings),
        account_of(draft, choices),
        columns_in_words(draft),
        {name: draft.file_column(name) for name in draft.found},
        defaults.suspects(draft, choices),
        {name: value for name, value in implied.items() if name not in typed},
    )
    return MeasuredBook(
        listed,
        setup.with_usual_shocks(position),
        position,
        origin.marks,
        origin,
        choices.get("title") or (last and last.title) or words.say("summary.title"),
        draft.money,
        draft.as_of,
        compared,
        left_out.closed_columns(draft),
        past,
    )


def _on_the_sheet(draft: Draft) -> dict[str, np.ndarray]:
    fields = [name for name, declared in ON_THE_SHEET.items() if declared.sheet and name in draft.values]
    breakdowns = [name for name in draft.values if name.startswith(BY)]
    listed = {name: draft.values[name][draft.kept] for name in (*fields, *breakdowns)}
    return listed | {"row": draft.table.lines[draft.kept].astype(float)}


def _refuse_flags_without_use(book: MeasuredBook) -> None:
    position, choices = book.position, book.origin.choices
    for finding in (
        own for own in book.findings if own.kind == "limit_finds_nobody" and "appetite" in choices
    ):
        raise UserError(f"The limit for {finding.facts['target']} cannot be tested: {finding.facts['why']}")
    for flag in () if position.has_provision else filter(choices.__contains__, _FOR_THE_PROVISION):
        lacking = (
            "maturities (--maturity COLUMN)" if position.has_stages else "stages (--stage COLUMN, or --dpd)"
        )
        raise UserError(f"--{flag}: there is no provision to use it for, since the file has no {lacking}.")
    if "sector-corr" not in choices:
        return
    if not position.loans.has("sector"):
        raise UserError("--sector-corr needs sectors, and no column has any. Choose one with --sector.")
    if book.setup.blocks.get("sector_matrix") and (why := book.result.sectors.why_no_sector_var):
        raise UserError(f"--sector-corr {choices.get('sector-corr')}: {why}")


def reconciliation(draft: Draft, findings: Sequence[Finding]) -> list[Adjustment]:
    """From the file to the book."""
    totals = [total.amount for total in draft.table.totals]
    amount = np.nansum(numbers_in(draft.cells("ead"))) + np.nansum(totals)
    in_file = Adjustment(words.say("source.in_the_file"), len(draft.kept) + len(totals), float(amount))
    return [in_file, *(finding.change for finding in findings if finding.change)]
