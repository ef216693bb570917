"""The bank's own limits, and the large exposures."""

import numpy as np

from xlcredit import words
from xlcredit.book.findings import first_few
from xlcredit.functions.loan_book import appetite
from xlcredit.models.loan_book.appetite import Light, Limit, counts
from xlcredit.pages.document import Passage, cut_to
from xlcredit.pages.style import PERCENT_1
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_MATTERS = 4  # times the rows of any other list: each is a matter for the committee
_NAMED, _LONGEST_NAME = 3, 40


def passages(document: Document) -> list[Passage]:
    shown = _own_limits(document) if document.result.limits else []
    if document.position.settings.tier1:
        title, note = words.say("limits.large"), words.say("limits.large_note")
        listed = layout.table(
            document, title, document.result.large_exposures, note=note, most=_MATTERS * document.most_rows
        )
        shown += layout.opened_by(about_large_exposures(document), listed)
    return shown


def about_large_exposures(document: Document) -> str:
    over, limit = (
        int(document.result.figures.over_the_limit),
        NoAmount(100 * document.position.settings.limit),
    )
    if not over:
        return words.say("limits.within_the_limit", limit=limit)
    listed = document.result.large_exposures
    facts = {"name": listed["group_or_borrower"][0], "excess": listed["excess"][0], "limit": limit}
    return document.say("limits.over" if over == 1 else "limits.several_over", count=over - 1, **facts)


def about_own_limits(document: Document) -> str:
    tested = document.result.appetite
    broken, near = map(int, counts(tested))
    names = [
        appetite.described(tested["rule"][row], cut_to(tested["name"][row], _LONGEST_NAME))
        for row in range(min(broken, _NAMED))
    ]
    others = words.say("limits.and_others") * (broken > _NAMED)
    said = (
        words.say("limits.broken", count=broken, names=first_few(names) + others)
        if broken
        else words.say("limits.none_broken")
    )
    return f"{said} {words.say('limits.near', count=near)}" if near else said


def about_breaches(document: Document) -> str:
    """For page one."""
    result = document.result
    said = [about_large_exposures(document)] if result.figures.over_the_limit > 0 else []
    return " ".join(
        said + ([about_own_limits(document)] if counts(result.appetite).limits_broken > 0 else [])
    )


def _own_limits(document: Document) -> list[Passage]:
    table, rules = appetite.table(document.result), document.result.appetite["rule"]
    matters = int(np.sum(table["status"] != Light.WITHIN))
    most = min(max(matters, 2 * document.most_rows), _MATTERS * document.most_rows)
    named = [
        appetite.described(rule, name) for rule, name in zip(rules[:most], table["name"][:most], strict=True)
    ]

    def number_format(row: int) -> str:
        rule: Limit = rules[row]
        return (
            document.amounts.number_format(max(rule.limit, table["use"][row]))
            if appetite.is_amount(rule)
            else PERCENT_1
        )

    names = ["applies_to", "use", "limit", "headroom", *["last_use"] * bool(document.result.since), "status"]
    listed = layout.table(
        document,
        document.amounts.titled(words.say("limits.own")),
        table | {"applies_to": [*named, *[""] * (len(rules) - len(named))]},
        names,
        words.say("limits.own_note"),
        most,
        bold=np.flatnonzero(table["status"][:most] == Light.BROKEN).tolist(),
        formats=dict.fromkeys(names, PERCENT_1),
        row_format=number_format,
    )
    return layout.opened_by(about_own_limits(document), listed)
