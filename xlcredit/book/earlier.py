"""The last report as values: which of its choices hold, and which of its loans are today's."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import OPTIONS, UNITS, Choices
from xlcredit.book.draft import Draft, Money
from xlcredit.book.findings import Finding, amount_text
from xlcredit.book.setup import IMPLIED, Columns, Setup
from xlcredit.cells.dates import as_text
from xlcredit.cells.text import label_keys
from xlcredit.fields import FIELDS
from xlcredit.files import Remedy
from xlcredit.models.arrays import distinct_rows
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import NONE, CodedLabels
from xlcredit.models.loan_book.position import Position

_RIVALS = ({"lgd", "recovery"}, {"keep-totals", "drop-totals"}, {"undrawn", "limit"})
_SCALES = {"percent", "fraction"}
_IN_MONEY = ("tier1", "bearable_loss")
_OTHER_SIZE = 50  # no book grows or shrinks so many times in a quarter
_SAME_SUM = 1e-9  # relative
_A_QUARTER, _DAYS_A_YEAR = 0.25, 365.25
AMOUNTS = ("exposure", "expected_loss", "true_var", "capital", "provision", "weighted_assets")


@dataclass(frozen=True)
class Earlier:
    name: str
    columns: Columns
    setup: Setup
    figures: Mapping[str, float]  # those of AMOUNTS that it stored, as its committee saw them
    flags: Sequence[tuple[str, str]] = ()
    money: Money = Money()
    as_of: float | None = None
    dated: str = ""
    title: str = ""
    headers: Sequence[str] = ()  # of its loan file
    warnings: Sequence[str] = ()  # their kinds
    typed: Collection[str] = ()  # those of IMPLIED that its user changed

    def times(self, factor: float) -> "Earlier":
        """With its amounts in another money."""
        amounts = [
            name for name in self.columns if name in FIELDS and FIELDS[name].kind in ("amount", "cover")
        ]
        columns = {name: self.columns[name] * factor for name in amounts if name != "turnover"}
        settings = {
            name: value * factor for name in _IN_MONEY if (value := getattr(self.setup.settings, name))
        }
        return replace(
            self,
            columns={**self.columns, **columns},
            setup=replace(self.setup, settings=replace(self.setup.settings, **settings)),
            figures={label: value * factor for label, value in self.figures.items()},
        )


def with_earlier_choices(given: Choices, earlier: Earlier) -> tuple[Choices, list[Finding]]:
    """A flag that is given wins, also over one that it contradicts. No file of the report's is opened."""
    before = Choices(tuple(pair for pair in earlier.flags if pair[0] in OPTIONS))
    overruled = {flag for rivals in _RIVALS if any(own in given for own in rivals) for flag in rivals}
    overruled |= given.undone
    if "rating" in given or "ratings" in given:
        overruled |= {"pd"} if (before.get("pd") or "")[:1].isdigit() else set()
    findings = []
    if "fx" in before and "fx" not in given:
        overruled.add("currency")  # alone it would say that the amounts need no converting
        facts = {"what": "The exchange rates", "verb": "are", "flag": "fx FILE"}
        findings.append(Finding("not_carried", facts | {"report": earlier.name}))
    if "as-of" in before and "as-of" not in given:
        facts = {"what": f"The date, {before.get('as-of')},", "verb": "is", "flag": "as-of DATE"}
        findings.append(Finding("not_carried", facts | {"report": earlier.name}))
    scaled_anew = {column.casefold() for flag in _SCALES for column in given.every(flag)}
    carried = [
        (flag, value)
        for flag, value in before.flags
        if OPTIONS[flag].carried == "flag" and flag not in overruled
        if (value.casefold() not in scaled_anew if flag in _SCALES else flag not in given)
    ]
    taken = "".join(f"{f'--{flag} {value}'.rstrip()}, " for flag, value in carried)
    findings.append(Finding("taken_over", {"report": earlier.name, "flags": taken}))
    return replace(given, flags=(*carried, *given.flags), carried=frozenset(dict(carried))), findings


def typed_settings(earlier: Earlier, given: Choices) -> dict[str, Any]:
    """They stand, unless a flag that is given today speaks of the same."""
    return {
        name: getattr(earlier.setup.settings, name)
        for name in earlier.typed
        if not any(flag in given for flag in IMPLIED[name])
    }


def doubts_about(earlier: Earlier, since: Change) -> Iterator[Finding]:
    before = since.before
    if since.years < 0 and earlier.as_of is not None:
        date = as_text(earlier.as_of)
        yield Finding("earlier_is_later", {"report": earlier.name, "date": date}, amount=since.now.ead.sum())
        return
    worked_out = {
        "exposure": before.ead.sum(),
        "expected_loss": before.risk.expected_loss.sum(),
        "provision": before.provision.sum(),
        "weighted_assets": before.rwa.sum(),
    }
    for label, figure in worked_out.items():
        if abs(figure - (stated := earlier.figures.get(label, figure))) > _SAME_SUM * stated:
            facts = {
                "figure": words.say(f"figure.{label}"),
                "stated": amount_text(stated),
                "worked_out": amount_text(figure),
            }
            yield Finding("earlier_edited", facts | {"report": earlier.name}, amount=abs(figure - stated))
            return


def in_todays_money(earlier: Earlier, draft: Draft, choices: Choices) -> tuple[Earlier, bool, list[Finding]]:
    """Also whether the two can be compared. A currency that neither names, or only as a sign, is the same."""
    then, now = earlier.money, draft.money
    facts = {"report": earlier.name, "earlier": then.currency, "currency": now.currency}
    rate = 1.0
    if len(then.currency) == len(now.currency) == 3 and then.currency != now.currency:
        if then.currency not in draft.rates:
            rates = Remedy("Convert with a file of exchange rates", "fx", asks="file")
            settings = replace(earlier.setup.settings, tier1=None, bearable_loss=None)
            earlier = replace(earlier, setup=replace(earlier.setup, settings=settings))
            return earlier, False, [draft.finding("not_comparable", None, rates, **facts)]
        rate = draft.rates[then.currency]
    findings, factor = [], rate * then.unit / now.unit
    if factor != 1:
        unit = next(name for name, size in UNITS.items() if size == then.unit)
        facts |= {"earlier": f"{then.currency} {unit}".strip(), "factor": f"{factor:.6g}"}
        earlier, findings = earlier.times(factor), [Finding("earlier_converted", facts)]
    before, today = np.nansum(earlier.columns["ead"]), np.nansum(draft.ead[draft.kept])
    is_confirmed = "file-unit" in choices and "file-unit" not in choices.carried
    if max(before, today) > _OTHER_SIZE * min(before, today) and not is_confirmed:
        units = [Remedy(f"This file is in {unit}", "file-unit", unit) for unit in UNITS]
        findings.append(
            draft.finding("other_size", None, *units, report=earlier.name, earlier=amount_text(before))
        )
    return earlier, True, findings


def change_since(
    earlier: Earlier, before: Position, now: Position, draft: Draft
) -> tuple[Change, list[Finding]]:
    who_before, who_now, are_named = _borrowers(before, now)
    earlier_loan = _earlier_loans(before, now, who_before, who_now)
    is_gone = ~np.isin(np.arange(len(before.ead)), earlier_loan)
    repaid, written_off = (_listed_as(state, before, draft) for state in ("closed", "written_off"))
    written_off = is_gone & (written_off | ((before.pd == 1) & ~repaid))
    is_dated = earlier.as_of is not None and draft.as_of is not None
    years = (draft.as_of - earlier.as_of) / _DAYS_A_YEAR if is_dated else _A_QUARTER  # type: ignore[operator]
    change = Change(before, now, who_before, who_now, earlier_loan, written_off, years)
    return change, [] if are_named else [Finding("nameless_loans")]


def _in_common(first: CodedLabels, second: CodedLabels) -> tuple[np.ndarray, np.ndarray]:
    """One numbering of both, in which a loan without a label keeps NONE."""
    numbers: dict[str, int] = {}
    keys = (label_keys(own.names.tolist()) if len(own.names) else [] for own in (first, second))
    codes = (np.array([*(numbers.setdefault(key, len(numbers)) for key in own), NONE]) for own in keys)
    return tuple(own[labels.codes] for own, labels in zip(codes, (first, second), strict=True))  # type: ignore[return-value]


def _ways_to_match(before: Position, now: Position) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The number decides. A report of an earlier format has a borrower's number in place of its name."""
    pairs = ("borrower_id",) * 2, ("borrower", "borrower_id"), ("borrower",) * 2, ("loan_id",) * 2
    for then, today in pairs:
        old, new = _in_common(before.loans.label(then), now.loans.label(today))
        if (np.isin(new, old) & (new != NONE)).any():
            yield old, new


def _borrowers(before: Position, now: Position) -> tuple[np.ndarray, np.ndarray, bool]:
    """Loans that have no label in common take the next way, and at last count as one borrower."""
    old, new = np.full(len(before.ead), NONE), np.full(len(now.ead), NONE)
    for then, today in _ways_to_match(before, now):
        first_free = max(old.max(), new.max()) + 1
        old, new = (
            np.where((own == NONE) & (way != NONE), first_free + way, own)
            for own, way in ((old, then), (new, today))
        )
    first_free = max(old.max(), new.max()) + 1
    for own, position in ((old, before), (new, now)):
        is_named = np.logical_or.reduce(
            [position.loans.label(name).codes != NONE for name in ("borrower", "borrower_id", "loan_id")]
        )
        own[(own == NONE) & is_named] = first_free + position.borrower.codes[(own == NONE) & is_named]
        first_free += len(position.borrower.names)
    numbers = np.unique(np.append(old, new), return_inverse=True)[1]
    return numbers[: len(old)], numbers[len(old) :], bool((new != NONE).any())


def _earlier_loans(
    before: Position, now: Position, who_before: np.ndarray, who_now: np.ndarray
) -> np.ndarray:
    """By their numbers. Without any, a borrower's loans pair up by their terms, and then in their order."""
    count = len(who_before)
    number = np.append(*_in_common(before.loans.label("loan_id"), now.loans.label("loan_id")))
    who = np.append(who_before, who_now)
    lgd, pd, ead = (
        np.append(*pair)
        for pair in ((before.risk.lgd, now.risk.lgd), (before.pd, now.pd), (before.ead, now.ead))
    )
    is_numbered = np.isin(number[count:], number[:count][number[:count] != NONE]).any()
    earlier, is_open = np.full(len(who_now), NONE), np.ones(len(who), dtype=bool)
    for step, keys in enumerate([(number,), (who, ead, lgd), (who, pd, lgd), (who, lgd), (who,)]):
        rows = np.flatnonzero(is_open & (((number != NONE) & is_numbered) == (step == 0)))
        if not len(rows):
            continue
        kind = distinct_rows(*(key[rows] for key in keys))[0]
        order = np.lexsort((rows, kind))
        rows, kind = rows[order], kind[order]
        old_ones = np.bincount(kind, rows < count).astype(int)[kind]
        place = np.arange(len(rows)) - np.searchsorted(kind, kind)  # the earlier loans of a kind come first
        paired = np.flatnonzero((rows >= count) & (place < 2 * old_ones))
        earlier[rows[paired] - count] = rows[paired - old_ones[paired]]
        is_open[rows[paired]] = is_open[rows[paired - old_ones[paired]]] = False
    return earlier


def _listed_as(state: str, before: Position, draft: Draft) -> np.ndarray:
    """The earlier loans that today's file lists as closed in this way."""
    for name in ("loan_id", "borrower_id", "borrower"):
        if state in draft.closed and name in draft.found and before.loans.has(name):
            listed = set(
                label_keys([text for text in draft.texts(name)[draft.closed[state]].tolist() if text])
            )
            label = before.loans.label(name)
            return np.array([*(key in listed for key in label_keys(label.names.tolist())), False])[
                label.codes
            ]
    return np.zeros(len(before.ead), dtype=bool)
