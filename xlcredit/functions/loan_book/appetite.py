"""The table of the bank's own limits, read and put into words. A fault names its row."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from xlcredit import words
from xlcredit.cells.errors import InputError
from xlcredit.cells.text import label_keys
from xlcredit.functions.loan_book import targets
from xlcredit.functions.loan_book.targets import Entry, TypedRows
from xlcredit.models.errors import ModelError
from xlcredit.models.loan_book import appetite
from xlcredit.models.loan_book.appetite import AMOUNTS, Limit, Measure
from xlcredit.models.loan_book.loans import NONE, CodedLabels, Listing, Target
from xlcredit.models.loan_book.position import Position
from xlcredit.models.loan_book.result import Result

_COLUMNS = ("applies_to", "name", "measure", "amber", "limit")
_HIGHEST_SHARE = {Measure.SHARE_OF_EXPOSURE: 1, Measure.DEFAULT_RATIO: 1, Measure.SHARE_OF_TIER_1: 9.99}


def limits_in(rows: TypedRows, title: str = "Limits") -> list[Limit]:
    return list(map(_limit, targets.entries(title, rows, _COLUMNS, ("applies_to", "measure", "limit"))))


def as_rows(limits: Sequence[Limit]) -> TypedRows:
    rows = [
        [
            own.target.column.text,
            own.target.name and own.target.name.text,
            words.worded(own.measure),
            own.amber,
            own.limit,
        ]
        for own in limits
    ]
    return [targets.header_row(_COLUMNS), *rows]


def _limit(entry: Entry) -> Limit:
    measure, amber, limit = entry.choice("measure", Measure), entry.number("amber"), entry.number("limit")
    if limit is None or limit < 0:
        raise InputError(f"{entry.place}: give a Limit of 0 or more.")
    if limit > _HIGHEST_SHARE.get(measure, np.inf):
        raise InputError(
            f"{entry.place}: a share of {limit:g} is {limit:.0%}. For {limit:g} per cent, write {limit:g}%."
        )
    if amber is not None and not 0 <= amber <= limit:
        raise InputError(f"{entry.place}: Amber must lie between 0 and the Limit.")
    return Limit(entry.target, measure, amber, limit)


def covered(position: Position, target: Target) -> CodedLabels:
    """A name that no loan has uses none of its limit."""
    try:
        labels = targets.labels_for(position, target)
    except InputError as error:
        raise ModelError(f"The limit for {target} cannot be tested: {error}") from None
    if target.name is None:
        return labels
    rows = np.zeros(len(labels.codes), bool)
    with suppress(InputError):
        rows = targets.loans_named(position, target)
    name = labels.texts[rows][0] if rows.any() else target.name.text
    return CodedLabels(np.where(rows, 0, NONE), np.array([name], dtype=object))


def name_of(limit: Limit, label: str) -> str:
    return label if targets.is_the_book(limit.target) else f"{limit.target.column.text} {label}"


def described(limit: Limit, label: str) -> str:
    return f"{name_of(limit, label)} ({words.worded(limit.measure).lower().replace('tier', 'Tier')})"


def table(result: Result) -> Listing:
    """With the use of today's limits at the last date."""
    today, then = result.appetite, {}
    for limit in result.limits if result.since else ():
        with suppress(ModelError):
            labels = covered(result.change.before, limit.target)
            used = appetite.use(result.change.before, limit.measure, labels)
            then[limit] = dict(zip(label_keys(labels.names.tolist()), used, strict=True))
    keys = label_keys(today["name"].tolist())
    last = [
        then[limit].get(key, 0.0) if limit in then else np.nan
        for limit, key in zip(today["rule"], keys, strict=True)
    ]
    return {
        "applies_to": np.array([limit.target.column.text for limit in today["rule"]], dtype=object),
        "name": today["name"],
        "measure": np.array([limit.measure for limit in today["rule"]], dtype=object),
        **{name: today[name] for name in ("use", "limit", "headroom", "share_of_limit", "status")},
        "last_use": np.array(last, dtype=float),
    }


def worst_uses(result: Result) -> dict[str, float]:
    """For each limit: the share of it that its worst label uses."""
    worst_first = result.appetite
    rules = dict(zip(worst_first["rule"][::-1], worst_first["share_of_limit"][::-1].tolist(), strict=True))
    return {
        f"{own.target}, {words.worded(own.measure)}": rules[own]
        for own in result.limits
        if rules.get(own, np.nan) >= 0
    }


def is_amount(limit: Limit) -> bool:
    return limit.measure in AMOUNTS
