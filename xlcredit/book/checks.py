"""What shows once the loans are measured: doubtful stages, mixed borrowers, and the file's own figures."""

from collections.abc import Iterator

import numpy as np

from xlcredit import words
from xlcredit.book.choices import Choices
from xlcredit.book.draft import Draft
from xlcredit.book.findings import Finding, amount_text, counted, note
from xlcredit.book.steps.defaults import presumed_defaults
from xlcredit.cells.errors import shown
from xlcredit.files import Remedy, UserError
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.sectors import sector_of_obligor
from xlcredit.tables.table import Mask

_SAME_PD = 1e-12  # relative
_AGREES = 0.01  # of the total, in the differences of all rows: a file prints few digits of its PDs
_ROWS_NAMED = 5
_FAR_PD = 2  # times: about two notches, so more than a PD's place within its grade
_FOR_THE_PROVISION = ("migration", "repayment", "scenarios", "pd-curves")


def checks(draft: Draft, choices: Choices, position: Position) -> list[Finding]:
    return [
        *presumed_defaults(draft, choices, _in_file(draft, position.pd < 1)),
        *_stages(draft, choices, position),
        *_provision(draft, choices, position),
        *_pds_set_aside(draft, position),
        *_mixed_borrowers(position),
        *_own_figures(draft, position),
    ]


def _in_file(draft: Draft, loans: Mask) -> Mask:
    rows = np.zeros_like(draft.kept)
    rows[draft.kept] = loans
    return rows


def _stages(draft: Draft, choices: Choices, position: Position) -> Iterator[Finding]:
    listed, rules, stage = position.loans["stage"], position.by_rules, position.staged.stage
    confirm = Remedy("The file's stages stand", "staging", "listed")
    raise_them = Remedy("Take the higher stage", "staging", "higher")
    if not position.has_stages:
        if (
            "staging" not in choices
            and (rows := position.performs_beside_a_default & (position.ead > 0)).any()
        ):
            yield draft.finding("beside_a_default", _in_file(draft, rows), raise_them, confirm)
        return
    if position.settings.staging != "listed":
        in_default = draft.finding("note", _in_file(draft, stage == 3))
        stake = (
            f"{counted(len(in_default.rows), 'loan')}, with an exposure of {amount_text(in_default.amount)}"
        )
        yield Finding("staged_by_rules", {"in_default": stake})
    if "staging" in choices:
        return
    if (too_low := rules.stage > stage).any():
        reasons = "; ".join(
            reason[0].lower() + reason[1:]
            for reason in dict.fromkeys(words.column(rules.reasons[too_low], vars(position.settings)))
        )
        yield draft.finding("stage_too_low", _in_file(draft, too_low), raise_them, confirm, reasons=reasons)
    if (
        position.settings.staging == "listed"
        and (lacking := np.isnan(listed) & (stage == 1) & ~too_low).any()
    ):
        yield draft.finding("no_stage", _in_file(draft, lacking), confirm)


def _provision(draft: Draft, choices: Choices, position: Position) -> Iterator[Finding]:
    if not position.has_provision:
        lacking = (
            "maturities (--maturity COLUMN)" if position.has_stages else "stages (--stage COLUMN, or --dpd)"
        )
        for flag in filter(choices.__contains__, _FOR_THE_PROVISION):
            raise UserError(
                f"--{flag}: there is no provision to use it for, since the file has no {lacking}."
            )
        yield from [Finding("no_provision")] * position.has_stages
        return
    maturity, performing = position.loans["maturity"], (position.staged.stage < 3) & (position.ead > 0)
    for rows, why in ((np.isnan(maturity), "have no maturity"), (maturity == 0, "are past their maturity")):
        if (rows & performing).any():
            yield draft.finding("one_year", _in_file(draft, rows & performing), why=why)
    if "eir" not in draft.found:
        yield note("The provision is not discounted, since no column looks like an effective rate.")


def _pds_set_aside(draft: Draft, position: Position) -> Iterator[Finding]:
    """With a matrix or curves, the provision takes each grade's PD, and the expected loss the loan's own."""
    outlook, risk = position.outlook, position.risk
    if outlook.by_grade is None:
        return
    of_grade = outlook.by_grade.one_year_pds[outlook.grade]
    differs = (risk.pd < 1) & ~np.isclose(of_grade, risk.pd, _SAME_PD, 0)
    is_far = differs & (np.maximum(of_grade, risk.pd) > _FAR_PD * np.minimum(of_grade, risk.pd))
    is_far &= ~np.isnan(
        draft.values["pd"][draft.kept]
    )  # a scale and a matrix are two tables of the user's own
    for kind, rows in (("own_pd_far", is_far), ("own_pd_set_aside", differs & ~is_far)):
        if rows.any():
            own, graded = (
                amount_text((risk.loss_in_default * pds)[rows].sum()) for pds in (risk.pd, of_grade)
            )
            yield draft.finding(kind, _in_file(draft, rows), own=own, graded=graded)


def _mixed_borrowers(position: Position) -> Iterator[Finding]:
    risk, group = position.risk, position.group
    if risk.loans.borrower is None:
        return
    exposures, noun = (
        np.bincount(group.codes, position.ead),
        "group" if position.loans.has("group") else "borrower",
    )
    differs = {
        "several_pds": ~np.isclose(risk.common_pd, risk.pd, _SAME_PD, 0),
        "several_sectors": sector_of_obligor(position).codes != position.loans.label("sector").filled().codes,
    }
    for kind, rows in differs.items():
        if len(concerned := np.unique(group.codes[rows])):
            largest = concerned[exposures[concerned].argmax()]
            facts = {
                "who": counted(len(concerned), noun),
                "name": group.names[largest],
                "its": amount_text(exposures[largest]),
            }
            yield Finding(
                kind,
                facts | {"have": "has" if len(concerned) == 1 else "have"},
                amount=exposures[concerned].sum(),
            )


def _own_figures(draft: Draft, position: Position) -> Iterator[Finding]:
    """Over the rows for which the file has a figure. Its ECL stands beside our provision, if we have one."""
    expected = position.risk.expected_loss
    ours_by_field = {
        "own_el": ("expected loss", lambda: expected),
        "own_provision": ("provision", lambda: position.provision)
        if position.has_provision
        else ("provision, beside our expected loss in a year,", lambda: expected),
        "own_rwa": ("RWA", lambda: position.rwa),
    }
    for name, (what, figure) in ours_by_field.items():
        if name not in draft.found:
            continue
        theirs = draft.values[name][draft.kept]
        has_one = ~np.isnan(theirs)
        theirs, ours = (np.where(np.isnan(theirs), 0.0, own) for own in (theirs, figure()))
        gaps = np.abs(ours - theirs)
        largest = [
            (
                f"row {position.loans['row'][row]:.0f} ({amount_text(theirs[row])} against our "
                f"{amount_text(ours[row])})"
            )
            for row in np.argsort(-gaps, kind="stable")[:_ROWS_NAMED]
            if gaps[row] > _AGREES * gaps.max()
        ]
        is_doubt = name == "own_el" and not draft.is_chosen(name)
        kind = (
            "own_figure_agrees"
            if gaps.sum() <= _AGREES * ours.sum()
            else "own_loss_differs"
            if is_doubt
            else "own_figure_differs"
        )
        facts = {
            "what": what,
            "over": "" if has_one.all() else _only_over(position, has_one),
            "theirs": amount_text(theirs.sum()),
            "ours": amount_text(ours.sum()),
            "largest": ", ".join(largest),
        }
        confirm = Remedy(
            f"{shown(draft.header(name))} is reckoned another way", "own-el", draft.flag_for(name)
        )
        yield Finding(
            kind,
            draft.about(name) | facts,
            amount=abs(ours.sum() - theirs.sum()),
            remedies=[confirm] * is_doubt,
        )


def _only_over(position: Position, rows: Mask) -> str:
    return (
        f" Both cover only the {rows.sum():,} of {len(rows):,} loans that have such a figure, with "
        "an exposure "
        f"of {amount_text(position.ead[rows].sum())} of {amount_text(position.ead.sum())}."
    )
