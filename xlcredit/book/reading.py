"""From a user's loan file to a book, step by step."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlcredit.book import checks
from xlcredit.book.book import TITLE, MeasuredBook
from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft
from xlcredit.book.earlier import (
    Earlier,
    change_since,
    doubts_about,
    in_todays_money,
    typed_settings,
    with_earlier_choices,
)
from xlcredit.book.findings import Finding, Level, Stopped, stop
from xlcredit.book.rating_scale import EXAMPLE
from xlcredit.book.setup import IMPLIED, Setup, implied_staging
from xlcredit.book.steps import borrowers, columns, default_chances, defaults, left_out, money, security
from xlcredit.book.steps.reporting_date import one_date
from xlcredit.book.steps.terms import terms
from xlcredit.book.steps.undrawn import undrawn_amounts
from xlcredit.cells.errors import InputError
from xlcredit.fields import BY, ON_THE_SHEET
from xlcredit.files import UserError
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book.settings import Settings
from xlcredit.tables.table import numbers_in

# A run stops after the group in which a step found a stop, so that it names all that is missing.
_STEPS = (
    (default_chances.scale_of_ratings, columns.missing_columns),
    (one_date, left_out.closed_loans, left_out.no_exposure, left_out.repeated_loans),
    (columns.doubtful_columns, money.in_one_money, undrawn_amounts),
    (defaults.defaulted_loans, default_chances.default_chances, default_chances.losses_given_default),
    (
        security.guarantees,
        security.collateral,
        security.best_estimates,
        terms,
        borrowers.who_is_who,
        borrowers.groups,
        left_out.bad_rows,
    ),
)


@dataclass
class Attempt:
    """As far as the file could be read. The sheet Columns shows this, whether or not there is a book."""

    choices: Choices
    findings: list[Finding] = field(default_factory=list)
    draft: Draft | None = None
    book: MeasuredBook | None = None

    def at_least(self, level: Level) -> list[Finding]:
        return [finding for finding in self.findings if finding.level >= level]

    def finished(self) -> MeasuredBook:
        if stops := self.at_least(Level.STOP) or self.at_least(Level.WARNING) * ("strict" in self.choices):
            raise Stopped(stops)
        assert self.book is not None
        return self.book


def attempt(
    source: Any,
    choices: Choices,
    earlier: Earlier | None = None,
    name: str = "",
    progress: Callable[[str], None] = lambda step: None,
    measures: bool = True,
) -> Attempt:
    """`source` is a path or a DataFrame, and `name` what to call it, if it is only a copy."""
    run = Attempt(*(with_earlier_choices(choices, earlier) if earlier else (choices,)))
    try:
        with np.errstate(all="ignore"):
            setup = (earlier.setup if earlier else Setup()).chosen(run.choices)
            typed = typed_settings(earlier, choices) if earlier else {}
            _read(run, source, setup, typed, name)
            if measures and run.draft and not run.at_least(Level.STOP):
                progress(f"Measuring {run.draft.kept.sum():,} loans")
                _measure(run, run.draft, earlier)
    except UserError as error:
        run.findings.append(stop(str(error), error.remedies))
    except (InputError, ModelError) as error:
        run.findings.append(stop(f"{run.draft.source.name}: {error}" if run.draft else str(error)))
    return run


def _read(run: Attempt, source: Any, setup: Setup, typed: Mapping[str, Any], name: str) -> None:
    draft, found, run.choices = columns.read(source, run.choices, name)
    run.findings += found
    scale = None if setup.scale == EXAMPLE else setup.scale
    run.draft = replace(draft, scale=scale, settings=typed, default_days=setup.settings.default_days)
    for steps in _STEPS:
        for step in steps:
            run.draft, found = step(run.draft, run.choices)
            run.findings += found
        if run.at_least(Level.STOP):
            return


def _measure(run: Attempt, draft: Draft, earlier: Earlier | None) -> None:
    choices, is_comparable = run.choices, False
    if earlier:
        earlier, is_comparable, found = in_todays_money(earlier, draft, choices)
        run.findings += found
    setup = (earlier.setup if earlier else Setup()).chosen(choices)
    stages = draft.values["stage"][draft.kept] if "stage" in draft.values else None
    implied = {name: getattr(Settings(), name) for name in IMPLIED} | {
        "staging": implied_staging(choices, stages)
    }
    settings = replace(setup.settings, **{**implied, **draft.settings})
    setup = replace(setup, settings=settings, scale=draft.scale or EXAMPLE)

    values = {**draft.values, "row": draft.table.lines.astype(float)}
    on_sheet = [
        *(name for name in ON_THE_SHEET if name in values and name != "closed_as"),
        *(name for name in values if name.startswith(BY)),
    ]
    listed = {name: values[name][draft.kept] for name in on_sheet}
    position = setup.position(listed)
    run.findings += checks.checks(draft, choices, position)
    since = None
    if earlier and is_comparable:
        since = change_since(earlier, position, draft.as_of, left_out.closed_columns(draft))
        run.findings += doubts_about(earlier, since)
        since = since if since.years >= 0 else None
    title = choices.get("title") or (earlier and earlier.title) or TITLE
    run.book = MeasuredBook(
        listed,
        setup.with_usual_shocks(position),
        position,
        title,
        draft.money,
        draft.as_of,
        draft,
        choices,
        run.findings,
        earlier,
        since,
    )
    run.findings += _figures_that_fail(run.book)


def _figures_that_fail(book: MeasuredBook) -> Iterator[Finding]:
    result, has_matrix = book.result, bool(book.setup.blocks.get("sector_matrix"))
    if result.figures.why_no_shares:
        yield Finding("no_allocation", amount=result.figures.capital)
    if not book.position.loans.has("sector"):
        if "sector-corr" in book.choices:
            raise UserError("--sector-corr needs sectors, and no column has any. Choose one with --sector.")
    elif why := result.sectors.why_no_sector_var:
        if has_matrix and "sector-corr" in book.choices:
            raise UserError(f"--sector-corr {book.choices.get('sector-corr')}: {why}")
        cause = why.split(". ")[0].rstrip(".")  # the advice after it is for a formula's author
        kind = "matrix_unfit" if has_matrix else "no_sector_var"
        yield Finding(kind, {"cause": cause}, amount=result.figures.exposure)


def reconciliation(draft: Draft, findings: Sequence[Finding]) -> list[tuple[str, int, float]]:
    """From the file to the book: a step, its rows and its amount."""
    totals = [total.amount for total in draft.table.totals]
    in_file = np.nansum(numbers_in(draft.cells("ead"))) + np.nansum(totals)
    return [
        ("In the file", len(draft.kept) + len(totals), float(in_file)),
        *(own.change for own in findings if own.change),
    ]
