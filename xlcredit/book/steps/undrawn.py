"""What a borrower may still draw is part of its exposure at default."""

from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Adjustment, Finding, amount_text
from xlcredit.book.matching import headers, relations
from xlcredit.book.steps.money import one_value_each
from xlcredit.cells.errors import shown
from xlcredit.cells.grid import Numbers
from xlcredit.files import Remedy, UserError
from xlcredit.models.arrays import distinct_rows, ratio
from xlcredit.tables.table import Mask

_ROUNDING = 1e-9  # relative: a limit and a balance that are equal may differ by it once converted


def undrawn_amounts(draft: Draft, choices: Choices) -> Outcome:
    name = max((own for own in ("undrawn", "limit") if own in draft.found), key=draft.is_chosen, default=None)
    is_asked_for = draft.is_chosen("ccf")
    if name is None:
        if is_asked_for and draft.for_all.get("ccf") != 0:
            raise UserError(
                "--ccf: no column looks like an undrawn amount. Name it with --undrawn or --limit."
            )
        return draft, []
    stated, faults = draft.numbers(name)
    if "limit_id" in draft.found:
        stated = one_value_each(draft, name, relations.codes_of(draft.cells("limit_id")), stated)
    stated, ead = (np.where(draft.kept, np.nan_to_num(own), 0.0) for own in (stated, draft.ead))
    undrawn = _undrawn(_sharing(draft, "limit_id", stated), stated, ead, name == "limit") * ~np.isnan(
        draft.ead
    )
    rows = undrawn > 0
    facts = {"source": shown(draft.header(name)) + " less the exposure" * (name == "limit")}
    is_ead = headers.is_ead_itself(draft.header("ead"))
    doubts = _limit_doubts(draft, choices, stated, ead) if name == "limit" and not is_ead else []
    if not is_asked_for:
        if is_ead or not rows.any():
            return draft, doubts
        columns = (
            [Remedy("Add the share in its column", "ccf", draft.flag_for("ccf"))]
            if "ccf" in draft.found
            else []
        )
        remedies = (
            *columns,
            Remedy("Add this share of it, such as 40%", "ccf", asks="text"),
            Remedy("Count none of it", "ccf", "0"),
        )
        example = f"--ccf {draft.about('ccf')['name']}" if columns else "--ccf 40%, or a column"
        return draft, [
            draft.finding(
                "undrawn_not_counted", rows, *remedies, amount=undrawn.sum(), example=example, **facts
            )
        ]
    if draft.for_all.get("ccf") == 0:
        return draft, [draft.finding("undrawn_confirmed", rows, amount=undrawn.sum(), **facts)]

    if (
        "ccf" in draft.found
        and (doubt := draft.table.values[draft.found["ccf"]].doubt)
        and not doubt.few_rows
    ):
        raise UserError(doubt.message, doubt.remedies)
    shares, bad_shares = draft.numbers("ccf")
    draft = draft.with_faults(name, faults).with_faults("ccf", bad_shares).needing("ccf", rows)
    added = np.nan_to_num(shares) * undrawn
    facts["share"] = (
        f"the shares in {shown(draft.header('ccf'))}" if "ccf" in draft.found else f"{100 * shares[0]:g}%"
    )
    facts |= {
        "undrawn": amount_text(undrawn.sum()),
        "remark": " Note that an EAD usually holds this already." * is_ead,
    }
    finding = draft.finding("undrawn_added", rows, amount=added.sum(), **facts)
    change = Adjustment("Share of undrawn amounts", 0, float(added.sum()))
    drawn = draft.values.get("drawn", draft.ead)
    return draft.with_values(ead=draft.ead + added, drawn=drawn), [replace(finding, change=change), *doubts]


def _sharing(draft: Draft, name: str, stated: Numbers) -> np.ndarray:
    """A number for each limit. Rows share one if they have one label and state one amount."""
    alone = np.arange(len(stated))
    if name not in draft.found:
        return alone
    label = relations.codes_of(draft.cells(name))
    return distinct_rows(np.where(draft.kept & (label >= 0), label, -1 - alone), stated)[0]


def _undrawn(limit: np.ndarray, stated: Numbers, ead: Numbers, is_limit: bool) -> Numbers:
    """What is left of a shared limit goes to its loans in proportion to their balances."""
    drawn = np.bincount(limit, ead)[limit]
    left = stated - drawn if is_limit else stated
    left = np.where(left > _ROUNDING * stated, left, 0.0)
    return left * np.where(drawn > 0, ratio(ead, drawn), 1 / np.bincount(limit)[limit])


def _limit_doubts(draft: Draft, choices: Choices, limit: Numbers, ead: Numbers) -> list[Finding]:
    """A limit is at least the balance, and one that several loans state may be theirs together."""
    findings = []
    below: Mask = (limit > 0) & (limit < ead * (1 - _ROUNDING))
    if 2 * below.sum() > (limit > 0).sum() and not draft.is_chosen("limit"):
        remedies = (
            Remedy("It is the limit", "limit", draft.flag_for("limit")),
            Remedy("It is none", "limit", NONE),
        )
        findings.append(draft.finding("limit_below_balance", below, *remedies, **draft.about("limit")))
    borrower = next((name for name in ("borrower_id", "borrower") if name in draft.found), None)
    if borrower and "limit_id" not in draft.found and not choices.of("limit_id"):
        limit = one_value_each(draft, "limit", relations.codes_of(draft.cells(borrower)), limit)
        same = _sharing(draft, borrower, limit)
        if (
            shared := (np.bincount(same)[same] > 1) & (np.bincount(same, ead)[same] <= limit) & (limit > 0)
        ).any():
            together = Remedy("They share it", "limit-id", draft.flag_for(borrower))
            remedies = together, Remedy("Each has its own", "limit-id", NONE)
            findings.append(draft.finding("limit_may_be_shared", shared, *remedies, **draft.about(borrower)))
    return findings
