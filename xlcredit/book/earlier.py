"""The last report as values: which of its choices hold, and which of its loans are today's."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import NONE, OPTIONS, UNITS, Choices, as_flags
from xlcredit.book.draft import Draft, Money
from xlcredit.book.findings import Finding, amount_text, first_few
from xlcredit.book.setup import IMPLIED, Setup
from xlcredit.cells.dates import DAY_ZERO, as_text
from xlcredit.cells.errors import InputError
from xlcredit.fields import ON_THE_SHEET
from xlcredit.files import Remedy
from xlcredit.functions.loan_book import targets
from xlcredit.functions.loan_book.blocks import Columns, loans_of
from xlcredit.models.loan_book import pairing
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.flows import NO_LOANS, Dated
from xlcredit.models.loan_book.history import Snapshot, snapshot
from xlcredit.models.loan_book.loans import DAYS_A_YEAR, NAMING
from xlcredit.models.loan_book.position import Position

_RIVALS = ({"lgd", "recovery"}, {"keep-totals", "drop-totals"}, {"undrawn", "limit"})
_SCALES = {"percent", "fraction"}
_OTHER_SIZE = 50  # no book grows or shrinks so many times in a quarter
_SAME_SUM = 1e-9  # relative
_A_QUARTER = 0.25  # years, between two reports that have no dates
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
    closed: Columns | None = None  # the loans that its file listed as repaid or written off
    carried: Sequence[Snapshot] = ()  # its history, up to its own date. Older formats have none
    before: Callable[[], "Earlier | None"] = lambda: None  # reads what it was compared with

    @cached_property
    def position(self) -> Position:
        return self.setup.position(self.columns, self.as_of)

    @cached_property
    def history(self) -> Sequence[Snapshot]:
        return self.carried or [snapshot(self.setup.result(self.position), self.as_of, {}, self.figures)]

    def times(self, factor: float) -> "Earlier":
        """With its amounts in another money."""
        return replace(
            self,
            columns=_times(self.columns, factor),
            closed=self.closed and _times(self.closed, factor),
            setup=self.setup.times(factor),
            figures={label: value * factor for label, value in self.figures.items()},
            carried=[own.times(factor) for own in self.carried],
            before=lambda: (older := self.before()) and older.times(factor),
        )


def _times(columns: Columns, factor: float) -> Columns:
    amounts = {name for name, field in ON_THE_SHEET.items() if field.kind in ("amount", "cover")} - {
        "turnover"
    }
    return {name: cells * factor if name in amounts else cells for name, cells in columns.items()}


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
    if (joined := [name for name in before.every("join") if name != NONE]) and "join" not in given:
        findings.append(
            Finding(
                "joins_not_given",
                {"report": earlier.name, "tables": first_few([Path(name).name for name in joined])},
            )
        )
    overruled |= {"default-value"} if "defaulted" in given else set()
    scaled_anew = {column.casefold() for flag in _SCALES for column in given.every(flag)}
    carried = [
        (flag, value)
        for flag, value in before.flags
        if OPTIONS[flag].carried == "flag" and flag not in overruled
        if (value.casefold() not in scaled_anew if flag in _SCALES else flag not in given or flag == "key")
    ]
    carried += [("join", NONE)] if NONE in before.every("join") and "join" not in given else []
    taken = as_flags(carried)
    findings.append(Finding("taken_over", {"report": earlier.name, "flags": taken}))
    return replace(
        given,
        flags=(*carried, *given.flags),
        carried=frozenset(flag for flag, _ in carried if flag != "key" or flag not in given),
    ), findings


def typed_settings(earlier: Earlier, given: Choices) -> dict[str, Any]:
    """They stand, unless a flag that is given today speaks of the same."""
    return {
        name: getattr(earlier.setup.settings, name)
        for name in earlier.typed
        if not any(flag in given for flag in IMPLIED[name])
    }


def is_later(earlier: Earlier, as_of: float | None) -> bool:
    return earlier.as_of is not None and as_of is not None and earlier.as_of > as_of


def doubts_about(earlier: Earlier, now: Position, as_of: float | None) -> Iterator[Finding]:
    before = earlier.position
    if is_later(earlier, as_of):
        facts = {"report": earlier.name, "date": as_text(earlier.as_of or 0)}
        yield Finding("earlier_is_later", facts, amount=now.ead.sum())
        return
    if not any(map(now.loans.has, NAMING)):
        yield Finding("nameless_loans")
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
            earlier = replace(earlier, setup=earlier.setup.without_amounts())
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


def carried_overrides(
    setup: Setup, last: Earlier, now: Position, as_of: float | None
) -> tuple[Setup, list[Finding]]:
    """Without those whose lapse has been told, and those whose loans have left the book."""
    kept, findings = [], []
    for override in (own for own in setup.overrides if not own.has_lapsed(last.as_of) or last.as_of == as_of):
        try:
            targets.loans_named(now, override.target)
            kept.append(override)
        except InputError as error:
            findings.append(
                Finding("override_finds_nobody", {"target": str(override.target), "why": str(error)})
            )
    return setup.with_overrides(kept), findings


def year_of(day: float, first_month: float) -> int:
    date = DAY_ZERO + timedelta(days=day)
    return date.year - (date.month < first_month)


def change_since(earlier: Earlier, now: Position, as_of: float | None, closed: Columns | None) -> Change:
    years, is_a_new_year = _A_QUARTER, False
    if earlier.as_of is not None and as_of is not None:
        years, first_month = (as_of - earlier.as_of) / DAYS_A_YEAR, now.settings.first_month
        is_a_new_year = year_of(as_of, first_month) > year_of(earlier.as_of, first_month)
    dates = (earlier.position, earlier.closed), (now, closed)
    then, today = (Dated(position, loans_of(listed) if listed else NO_LOANS) for position, listed in dates)
    return pairing.between(then, today, years, is_a_new_year)
