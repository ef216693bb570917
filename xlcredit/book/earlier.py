"""The last report as values: which of its choices hold, and which of its loans are today's."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from xlcredit import words
from xlcredit.book.choices import NONE, OPTIONS, UNITS, Choices, as_flags
from xlcredit.book.draft import Draft, Money
from xlcredit.book.findings import Finding, amount_text, first_few
from xlcredit.book.setup import IMPLIED, Setup
from xlcredit.cells.dates import as_text
from xlcredit.fields import ON_THE_SHEET
from xlcredit.files import Remedy
from xlcredit.functions.loan_book.blocks import Columns, loans_of
from xlcredit.models.loan_book import pairing
from xlcredit.models.loan_book.change import Change
from xlcredit.models.loan_book.loans import DAYS_A_YEAR
from xlcredit.models.loan_book.position import Position

_RIVALS = ({"lgd", "recovery"}, {"keep-totals", "drop-totals"}, {"undrawn", "limit"})
_SCALES = {"percent", "fraction"}
_IN_MONEY = ("tier1", "bearable_loss")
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

    @cached_property
    def position(self) -> Position:
        return self.setup.position(self.columns)

    def times(self, factor: float) -> "Earlier":
        """With its amounts in another money."""
        amounts = [
            name
            for name in self.columns
            if name in ON_THE_SHEET and ON_THE_SHEET[name].kind in ("amount", "cover")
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
    if not any(map(now.loans.has, pairing.NAMING)):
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


def change_since(earlier: Earlier, now: Position, as_of: float | None, closed: Columns | None) -> Change:
    years = _A_QUARTER if earlier.as_of is None or as_of is None else (as_of - earlier.as_of) / DAYS_A_YEAR
    return pairing.between(earlier.position, now, loans_of(closed) if closed else None, years)
