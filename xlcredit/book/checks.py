"""What shows once the loans are measured: doubtful stages, mixed borrowers, and the file's own figures.

They need no file, so a report that is made again from its sheets has them afresh.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book import rating_scale
from xlcredit.book.choices import NONE
from xlcredit.book.draft import FileColumn
from xlcredit.book.findings import LOANS_NAMED, Finding, amount_text, counted, some_of
from xlcredit.book.origin import Origin
from xlcredit.book.setup import Setup
from xlcredit.cells.errors import shown
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.functions.loan_book.blocks import Columns
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result
from xlcredit.models.loan_book.sectors import sector_of_obligor
from xlcredit.models.normal import Array
from xlcredit.tables.table import Mask

_SAME_PD = 1e-12  # relative
_AGREES = 0.01  # of the total, in the differences of all rows: a file prints few digits of its PDs
_GAPS_NAMED = 5
_FAR_PD = 2  # times: about two notches, so more than a PD's place within its grade


def checks(columns: Columns, setup: Setup, origin: Origin, result: Result) -> list[Finding]:
    position = result.position
    is_rated = np.isnan(columns.get("pd", position.ead * np.nan))  # its PD is that of its rating
    findings = []
    behind = position.guarantors
    rows = behind.counts & (behind.own_loan < 0) & np.isnan(columns.get("guarantor_pd", np.nan))
    if setup.scale == rating_scale.EXAMPLE and (rows := rows | is_rated & (position.listed_pd < 1)).any():
        findings.append(about_loans(position, "made_up_scale", rows, rating_scale.USERS_OWN))
    return [
        *findings,
        *_presumed_defaults(position, origin),
        *_stages(position, is_confirmed="staging" in origin.choices),
        *_provision(position),
        *_pds_set_aside(position, is_rated),
        *_guarantees(position),
        *_mixed_borrowers(position),
        *_own_figures(position, origin),
        *_figures_that_fail(result, setup),
    ]


def about_loans(position: Position, kind: str, rows: Mask, /, *remedies: Remedy, **facts: Any) -> Finding:
    lines = position.loans["row"][rows].astype(int).tolist()
    numbers = position.loans.label("loan_id").texts[rows][:LOANS_NAMED].tolist()
    return Finding(kind, facts, lines, float(position.ead[rows].sum()), remedies, numbers=numbers)


def _presumed_defaults(position: Position, origin: Origin) -> Iterator[Finding]:
    for column, what, marked in origin.suspects:
        if (rows := np.isin(position.loans["row"], marked) & (position.pd < 1)).any():
            remedies = (
                Remedy("They are in default now", "defaulted", column.name),
                Remedy("Take no loan as in default but by its PD", "defaulted", NONE),
            )
            yield about_loans(position, "may_be_in_default", rows, *remedies, what=what, **column.facts)


def _stages(position: Position, is_confirmed: bool) -> Iterator[Finding]:
    listed, rules, stage = position.loans["stage"], position.by_rules, position.staged.stage
    confirm = Remedy("The file's stages stand", "staging", "listed")
    raise_them = Remedy("Take the higher stage", "staging", "higher")
    if not position.has_stages:
        if not is_confirmed and (rows := position.performs_beside_a_default & (position.ead > 0)).any():
            yield about_loans(position, "beside_a_default", rows, raise_them, confirm)
        return
    if position.settings.staging != "listed":
        yield about_loans(position, "staged_by_rules", stage == 3)
    if is_confirmed:
        return
    if (too_low := (rules.stage > stage) & np.isnan(position.loans["set_stage"])).any():
        worded = words.column(list(dict.fromkeys(rules.reasons[too_low])), vars(position.settings))
        reasons = "; ".join(reason[0].lower() + reason[1:] for reason in worded)
        yield about_loans(position, "stage_too_low", too_low, raise_them, confirm, reasons=reasons)
    lacking = np.isnan(listed) & (stage == 1) & ~too_low
    if position.settings.staging == "listed" and lacking.any():
        yield about_loans(position, "no_stage", lacking, confirm)


def _provision(position: Position) -> Iterator[Finding]:
    if not position.has_provision:
        if position.has_stages:
            yield Finding("no_provision")
        return
    maturity, performing = position.loans["maturity"], (position.staged.stage < 3) & (position.ead > 0)
    for rows, why in ((np.isnan(maturity), "have no maturity"), (maturity == 0, "are past their maturity")):
        if (rows & performing).any():
            yield about_loans(position, "one_year", rows & performing, why=why)
    if not position.loans.has("eir"):
        yield Finding("not_discounted")


def _pds_set_aside(position: Position, is_rated: Mask) -> Iterator[Finding]:
    """With a matrix or curves, the provision takes each grade's PD, and the expected loss the loan's own."""
    outlook, risk = position.outlook, position.risk
    if outlook.by_grade is None:
        return
    of_grade = outlook.by_grade.one_year_pds[outlook.grade]
    differs = (risk.pd < 1) & np.isnan(position.loans["set_pd"]) & ~np.isclose(of_grade, risk.pd, _SAME_PD, 0)
    is_far = differs & (np.maximum(of_grade, risk.pd) > _FAR_PD * np.minimum(of_grade, risk.pd))
    is_far &= ~is_rated  # a scale and a matrix are two tables of the user's own
    for kind, rows in (("own_pd_far", is_far), ("own_pd_set_aside", differs & ~is_far)):
        if rows.any():
            own, graded = (
                amount_text((risk.loss_in_default * pds)[rows].sum()) for pds in (risk.pd, of_grade)
            )
            yield about_loans(position, kind, rows, own=own, graded=graded)


def _guarantees(position: Position) -> Iterator[Finding]:
    behind, guaranteed = position.guarantors, position.ead - position.cover.not_guaranteed
    kinds = {
        "guarantees": behind.who.codes < 0,
        "guarantors": behind.counts,
        "guarantor_no_better": behind.is_no_better,
        "guarantor_without_pd": behind.has_no_pd,
    }
    for kind, rows in kinds.items():
        if (rows := rows & (guaranteed > 0)).any():
            largest_first = behind.who.texts[rows][np.argsort(-guaranteed[rows], kind="stable")]
            finding = about_loans(position, kind, rows, names=some_of(list(filter(None, largest_first))))
            yield replace(finding, amount=float(guaranteed[rows].sum()))


def _mixed_borrowers(position: Position) -> Iterator[Finding]:
    risk, sector = position.risk, position.loans.label("sector").filled()
    if risk.parts.loans.borrower is None:
        return
    noun = "group" if position.loans.has("group") else "borrower"
    differs = {
        "several_pds": (position.borrower, "borrower", ~np.isclose(risk.borrower_pd, risk.pd, _SAME_PD, 0)),
        "several_sectors": (
            position.group,
            noun,
            sector_of_obligor(position).codes[: len(risk.pd)] != sector.codes,
        ),
    }
    for kind, (group, noun, rows) in differs.items():
        exposures = np.bincount(group.codes, position.ead)
        if len(concerned := np.unique(group.codes[rows])):
            largest = concerned[exposures[concerned].argmax()]
            facts = {
                "who": counted(len(concerned), noun),
                "have": "has" if len(concerned) == 1 else "have",
                "name": group.names[largest],
                "its": amount_text(exposures[largest]),
            }
            yield Finding(kind, facts, amount=exposures[concerned].sum())


def _own_figures(position: Position, origin: Origin) -> Iterator[Finding]:
    """The file's ECL stands beside our provision, if we have one."""
    expected = position.risk.expected_loss
    if position.loans.has("own_el"):
        yield _reconciled(position, origin, "own_el", "expected loss", expected)
    if position.loans.has("own_provision") and position.has_provision:
        yield _reconciled(position, origin, "own_provision", "provision", position.provision)
    elif position.loans.has("own_provision"):
        what = "provision, beside our expected loss in a year,"
        yield _reconciled(position, origin, "own_provision", what, expected)
    if position.loans.has("own_rwa"):
        yield _reconciled(position, origin, "own_rwa", "RWA", position.rwa)


def _reconciled(position: Position, origin: Origin, name: str, what: str, ours: Array) -> Finding:
    """Over the loans for which the file has a figure."""
    has_one, title = ~np.isnan(position.loans[name]), FIELDS[name].title
    theirs, ours = (np.where(has_one, figures, 0.0) for figures in (position.loans[name], ours))
    gaps, column = np.abs(ours - theirs), origin.columns.get(name, FileColumn(title, title))
    numbers, rows = position.loans.label("loan_id").texts, position.loans["row"]
    largest = [
        f"{numbers[loan] or f'row {rows[loan]:.0f}'} ({amount_text(theirs[loan])} against our "
        f"{amount_text(ours[loan])})"
        for loan in np.argsort(-gaps, kind="stable")[:_GAPS_NAMED]
        if gaps[loan] > _AGREES * gaps.max()
    ]
    facts = column.facts | {
        "what": what,
        "over": "" if has_one.all() else _only_over(position, has_one),
        "theirs": amount_text(theirs.sum()),
        "ours": amount_text(ours.sum()),
        "largest": ", ".join(largest),
    }
    amount = abs(ours.sum() - theirs.sum())
    if gaps.sum() <= _AGREES * ours.sum():
        return Finding("own_figure_agrees", facts, amount=amount)
    if name != "own_el" or origin.choices.of(name):
        return Finding("own_figure_differs", facts, amount=amount)
    confirm = Remedy(f"{shown(column.header)} is reckoned another way", "own-el", column.name)
    return Finding("own_loss_differs", facts, amount=amount, remedies=[confirm])


def _only_over(position: Position, rows: Mask) -> str:
    part, whole = amount_text(position.ead[rows].sum()), amount_text(position.ead.sum())
    return (
        f" Both cover only the {rows.sum():,} of {len(rows):,} loans that have such a figure, "
        f"with an exposure of {part} of {whole}."
    )


def _figures_that_fail(result: Result, setup: Setup) -> Iterator[Finding]:
    if result.figures.why_no_shares:
        yield Finding("no_allocation", amount=result.figures.capital)
    if result.position.loans.has("sector") and (why := result.sectors.why_no_sector_var):
        cause = why.split(". ")[0].rstrip(".")  # the advice after it is for a formula's author
        kind = "matrix_unfit" if setup.blocks.get("sector_matrix") else "no_sector_var"
        yield Finding(kind, {"cause": cause}, amount=result.figures.exposure)
