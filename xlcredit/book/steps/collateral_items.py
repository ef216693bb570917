"""Several items of collateral for a loan. Each loan gets its part of them, added up by kind."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlcredit.book.draft import Draft, Outcome
from xlcredit.book.findings import Finding
from xlcredit.book.joining.items import CollateralItems
from xlcredit.book.matching.relations import codes_of
from xlcredit.book.steps.borrowers import labels
from xlcredit.fields.values import collateral_kind_of
from xlcredit.files import Remedy, UserError
from xlcredit.models.arrays import distinct_rows
from xlcredit.models.collateral import KINDS
from xlcredit.models.loan_book import cover

COUNTS_LEAST = "physical"


def of(draft: Draft) -> list[CollateralItems]:
    """In the book's money: those of joined tables, or else of the rows that repeat a loan."""
    if draft.source.joined and draft.source.joined.items:
        return [_converted(draft, items) for items in draft.source.joined.items]
    return [] if draft.repeat_of is None else _of_repeats(draft, draft.repeat_of)


def _converted(draft: Draft, items: CollateralItems) -> CollateralItems:
    assert items.currency is not None
    factor = np.broadcast_to(draft.factor, len(draft.kept))[items.loan]
    factor = factor * (items.unit / draft.money.unit if items.unit else 1.0)
    for code in set(items.currency[draft.kept[items.loan]].tolist()) - {""}:
        rate = draft.rates.get(code, 1.0 if draft.money.currency in (code, "", "$") else None)
        if rate is None:
            remedy = Remedy("Convert with a file of exchange rates", "fx", asks="file")
            raise UserError(f"{items.source} has amounts in {code}. Give its rate with --fx FILE.", [remedy])
        factor = np.where(
            items.currency == code, rate * (items.unit or draft.money.unit) / draft.money.unit, factor
        )
    return replace(items, value=items.value * factor)


def _of_repeats(draft: Draft, repeat_of: np.ndarray) -> list[CollateralItems]:
    """A row that repeats its loan's collateral as well adds nothing."""
    with_repeats = replace(draft, kept=draft.kept | (repeat_of >= 0))
    values, haircuts = with_repeats.numbers("collateral")[0], with_repeats.numbers("haircut")[0]
    rows = np.flatnonzero(with_repeats.kept & (values > 0))
    loan, kinds = (
        np.where(repeat_of >= 0, repeat_of, np.arange(len(values))),
        draft.options("collateral_kind")[0],
    )
    if "collateral_kind" not in draft.found and "collateral_kind" not in draft.for_all:
        kinds[:] = collateral_kind_of(draft.header("collateral"))
    pledge = codes_of(labels(draft, "pledge"))
    item = distinct_rows(np.where(pledge < 0, -2 - loan, pledge)[rows], values[rows], codes_of(kinds)[rows])[
        0
    ]
    if len(distinct_rows(item, loan[rows])[1]) == np.count_nonzero(draft.kept[rows]):
        return []
    return [
        CollateralItems(
            draft.about("collateral")["column"], loan[rows], item, values[rows], kinds[rows], haircuts[rows]
        )
    ]


def shared_out(draft: Draft, tables: Sequence[CollateralItems], is_applied: bool) -> Outcome:
    """An item that serves several loans is divided in proportion to their exposures."""
    count, findings = len(draft.kept), []
    values = {kind: np.zeros(count) for kind in cover.ITEM_KINDS}
    taken_off = {kind: np.zeros(count) for kind in cover.ITEM_KINDS}
    for items in tables:
        once = np.isin(np.arange(len(items.loan)), distinct_rows(items.item, items.loan)[1])
        ead = np.where(draft.kept[items.loan] & once, np.nan_to_num(draft.ead[items.loan]), 0.0)
        parts = cover.parts_of_items(items.value, items.item, ead)
        is_unknown = ~items.kind.astype(bool)
        if unknown := parts[is_unknown].sum():
            rows = np.bincount(items.loan, parts * is_unknown, count) > 0
            findings.append(draft.finding("unknown_item_kind", rows, amount=unknown))
        kinds = np.where(is_unknown, COUNTS_LEAST, items.kind)
        for kind in cover.ITEM_KINDS:
            of_kind = np.where(kinds == kind, parts, 0.0)
            values[kind] += np.bincount(items.loan, of_kind, count)
            haircut = np.where(np.isnan(items.haircut), KINDS[kind].haircut, items.haircut)
            taken_off[kind] += np.bincount(items.loan, of_kind * haircut, count)
        outcome = "items_applied" if is_applied else "items_counted_already"
        apply = [] if is_applied else [Remedy("The LGD is an unsecured one", "use-collateral", "yes")]
        findings.append(Finding(outcome, {"column": items.source}, amount=float(parts.sum()), remedies=apply))
    if draft.source.joined and draft.source.joined.items and "collateral" in draft.found:
        findings.append(Finding("items_replace", draft.about("collateral")))
        draft = draft.without_field("collateral")
    left = {
        name: cells
        for name, cells in draft.values.items()
        if name not in ("collateral", "collateral_kind", "pledge")
    }
    has_haircuts = any(not np.isnan(items.haircut).all() for items in tables)
    for kind in (
        kind
        for kind in cover.ITEM_KINDS
        if values[kind].any() or kind == COUNTS_LEAST and not any(map(np.any, values.values()))
    ):
        has_some = values[kind] > 0
        left[cover.value_field(kind)] = np.where(has_some, values[kind], np.nan if has_some.any() else 0.0)
        if has_haircuts:
            left[cover.haircut_field(kind)] = np.where(has_some, taken_off[kind] / values[kind], np.nan)
    return replace(draft, values=left), findings
