"""Guarantees, collateral, and the best estimate of what a loan in default will lose after them."""

from dataclasses import replace

import numpy as np

from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding, some_of
from xlcredit.book.matching.headers import unit_of, words_of
from xlcredit.book.matching.relations import codes_of
from xlcredit.book.steps import collateral_items
from xlcredit.book.steps.borrowers import labels
from xlcredit.book.steps.money import heading, one_value_each
from xlcredit.cells.lists import joined_rows
from xlcredit.fields import FIELDS
from xlcredit.fields.values import collateral_kind_of
from xlcredit.files import Remedy, UserError
from xlcredit.models.arrays import ratio
from xlcredit.models.collateral import KINDS, UNSECURED_LGD, UNSECURED_LGD_OF_CLASS
from xlcredit.tables.currencies import named_in
from xlcredit.tables.table import numbers_in

_WORDS_OF_AMOUNTS = {"amount", "amt"}
_COUNTS_LEAST = collateral_items.COUNTS_LEAST
_OF_GUARANTORS = ("guarantor", "guarantor_pd", "guarantor_rating")
_ROUNDING = 1e-9  # relative: equal amounts may differ by it once converted


def guarantees(draft: Draft, choices: Choices) -> Outcome:
    """They lower the loss, so they count only on the user's word."""
    if "guaranteed" not in draft.found and "guaranteed" not in draft.for_all:
        if choices.of("guarantor") not in (None, NONE):
            raise UserError("--guarantor: give the guaranteed amount or share too, with --guaranteed.")
        return draft.without_field(*_OF_GUARANTORS), []
    is_share = "guaranteed" in draft.in_shares or "guaranteed" in draft.for_all
    values, faults = draft.numbers("guaranteed", FIELDS["pd"].holds.span if is_share else None)
    amounts = values * draft.ead if is_share else values
    counted = np.nansum(np.minimum(amounts, draft.ead)[draft.kept])
    if not draft.is_chosen("guaranteed"):
        safe = Remedy("Count them", "guaranteed", draft.flag_for("guaranteed"))
        remedies = safe, Remedy("Count none of them", "guaranteed", NONE)
        finding = draft.finding(
            "guarantees_not_counted", None, *remedies, amount=counted, **draft.about("guaranteed")
        )
        return draft.without_field("guaranteed", *_OF_GUARANTORS), [finding] * bool(counted)
    findings = []
    if "guarantor" in draft.found:
        draft = draft.with_values(guarantor=labels(draft, "guarantor"))
    if (above := draft.kept & (amounts > draft.ead * (1 + _ROUNDING))).any():
        findings.append(draft.finding("guarantee_above_exposure", above))
    return draft.with_faults("guaranteed", faults).with_values(guaranteed=amounts), findings


def collateral(draft: Draft, choices: Choices) -> Outcome:
    """It lowers the LGD where there is no other, or on the user's word. An LGD usually counts it already."""
    if not draft.has_collateral:
        return draft.without_field("collateral_kind", "pledge", "haircut"), []
    lgd = draft.values["lgd"]
    is_asked_for = draft.implying("use_collateral", draft.is_chosen("collateral")).settings["use_collateral"]
    is_applied = is_asked_for or bool(np.isnan(lgd).all())
    draft = replace(draft, settings={**draft.settings, "use_collateral": is_applied})
    if items := collateral_items.of(draft):
        return collateral_items.shared_out(draft, items, is_applied)
    draft = draft.without_field("haircut")
    values, bad_values = draft.numbers("collateral")
    has_value, total = draft.kept & (values > 0), np.nansum(values[draft.kept])
    kinds, bad_kinds = replace(draft, kept=has_value).options("collateral_kind")
    findings, about = [], draft.about("collateral")
    if "collateral_kind" not in draft.found and "collateral_kind" not in draft.for_all:
        kinds[:] = collateral_kind_of(draft.header("collateral"))
        if is_applied and kinds[0] is None:
            remedies = [Remedy(f"All of it is {kind}", "collateral-kind", kind) for kind in list(KINDS)[:-1]]
            findings.append(draft.finding("no_collateral_kind", None, *remedies, amount=total))
    elif is_applied and (unknown := has_value & ~kinds.astype(bool)).any():
        written = some_of([text or "" for text in draft.texts("collateral_kind")[unknown].tolist()])
        findings.append(
            draft.finding("unknown_collateral_kind", unknown, amount=values[unknown].sum(), values=written)
        )
    else:
        findings += draft.unreadable("collateral_kind", bad_kinds, f"is shown as {_COUNTS_LEAST}")
    kinds = np.where(has_value & ~kinds.astype(bool), _COUNTS_LEAST, kinds)
    if is_applied:
        basels = f"{UNSECURED_LGD:.0%}, or {UNSECURED_LGD_OF_CLASS['bank']:.0%} for banks and sovereigns,"
        unsecured = basels if np.isnan(lgd).all() else "the LGD given"
        findings.append(Finding("lgd_from_collateral", about | {"unsecured": unsecured}))
        draft = draft.with_faults("collateral", bad_values)
    else:
        apply = Remedy("The LGD is an unsecured one", "collateral", draft.flag_for("collateral"))
        findings += draft.unreadable("collateral", bad_values, "is shown as none")
        findings.append(draft.finding("collateral_counted_already", None, apply, amount=total, **about))
    draft, of_pledges = _with_pledges(draft.with_values(collateral=values, collateral_kind=kinds), is_applied)
    return draft, findings + of_pledges


def _with_pledges(draft: Draft, is_applied: bool) -> Outcome:
    """Rows that state different values of one collateral state their own parts, unless the user says not."""
    if "pledge" not in draft.found:
        return draft, []
    pledge = np.where(draft.kept, labels(draft, "pledge"), np.array(None))
    codes = codes_of(pledge)
    draft = draft.with_values(
        collateral=one_value_each(draft, "collateral", codes, draft.values["collateral"])
    )
    values, first = (
        np.nan_to_num(draft.values["collateral"]),
        joined_rows(np.where(codes < 0, "", codes.astype(str))),
    )
    differs = values != values[first]
    if is_applied and draft.is_chosen("pledge"):
        lines = draft.table.lines
        fault = "row {} has the same pledge and another value. Each row states the whole value."
        draft = draft.with_faults(
            "collateral", {row: fault.format(lines[first[row]]) for row in np.flatnonzero(differs).tolist()}
        )
        return draft.with_values(pledge=pledge), []
    in_parts = np.isin(first, first[differs])
    findings = (
        [draft.finding("pledge_in_parts", in_parts, amount=values[in_parts].sum())] if in_parts.any() else []
    )
    return draft.with_values(pledge=np.where(in_parts, np.array(None), pledge)), findings


def best_estimates(draft: Draft, choices: Choices) -> Outcome:
    """On the sheet each is a share of what is not guaranteed, as an LGD is."""
    if "best_el" not in draft.found:
        return draft, []
    is_share, instead = "best_el" in draft.in_shares, "the loan loses its LGD"
    values, faults = draft.numbers("best_el", None if is_share else FIELDS["ead"].holds.span)
    findings = draft.unreadable("best_el", faults, instead)
    if is_share:
        return draft.with_values(best_el=values), findings
    if _may_be_percentages(draft, choices):
        column = draft.flag_for("best_el")
        remedies = (
            Remedy("They are per cent", "percent", column),
            Remedy("They are amounts", "fraction", column),
        )
        rows = draft.kept & (values > 0)
        findings.append(draft.finding("amounts_or_percent", rows, *remedies, **draft.about("best_el")))
    at_risk = np.maximum(draft.ead - np.nan_to_num(draft.values.get("guaranteed", 0.0)), 0)
    if (above := draft.kept & (values > at_risk * (1 + _ROUNDING))).any():
        findings.append(draft.finding("estimate_above_exposure", above))
    shares = np.where(np.isnan(values), np.nan, np.minimum(ratio(values, at_risk), 1))
    return draft.with_values(best_el=shares), findings


def _may_be_percentages(draft: Draft, choices: Choices) -> bool:
    header = heading(draft, "best_el")
    is_settled = any(draft.found["best_el"] in draft.table.named(text) for text in choices.every("fraction"))
    names_money = bool(
        named_in(header, frozenset()) or unit_of(header) or _WORDS_OF_AMOUNTS & {*words_of(header)}
    )
    return not (is_settled or names_money) and 1 < float(np.nanmax(numbers_in(draft.cells("best_el")))) <= 100
