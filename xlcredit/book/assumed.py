"""What the figures assume for want of a column, and which unused columns could supply it."""

from collections.abc import Callable, Iterator

import numpy as np

from xlcredit.book.account import purposes
from xlcredit.book.choices import NONE, Choices
from xlcredit.book.draft import Draft
from xlcredit.book.findings import Finding, first_few
from xlcredit.book.matching import headers
from xlcredit.book.matching.content import Content
from xlcredit.book.steps.defaults import real_dates
from xlcredit.cells.errors import shown
from xlcredit.fields import values
from xlcredit.files import Remedy
from xlcredit.models.loan_book import stage
from xlcredit.models.loan_book.position import Position

_MOST_CLASSES = 10
_LONGEST_DAYS, _LONGEST_MONTHS = 10_000, 600
_MOSTLY = 0.5  # of the loans are sound, in any book that is still open
_SOME_ON_TIME = 0.25  # of the loans
_OF_A_SIZE = 20  # times: collateral is seldom further from its loan, on the whole
_TELLS_OF_DEFAULT = ("stage", "status", "default_flag", "dpd")


def assumed(draft: Draft, choices: Choices, position: Position) -> Iterator[Finding]:
    loans, contents = position.loans, draft.source.matching.contents
    ignored = {index for text in choices.every("ignore") for index in draft.table.named(text)}
    unused = [index for index in range(len(contents)) if index not in {*purposes(draft), *ignored}]

    def lacking(kind: str, could_be: Callable[[Content], bool], **facts: object) -> Finding:
        fitting = (index for index in unused if contents[index].counts and could_be(contents[index]))
        names = list(dict.fromkeys(shown(draft.table.headers[index]) for index in fitting))
        return Finding(kind, {"columns": f" It could be in {first_few(names)}." if names else "", **facts})

    if "defaulted" not in choices and not (position.pd == 1).any():
        yield from _no_defaults(draft, unused)
    if not loans.has("group") and not choices.of("group"):
        yield lacking("no_groups", _could_be_groups)
    if not loans.has("maturity"):
        yield lacking("no_maturities", _could_be_terms, years=f"{position.settings.maturity:g}")
    if not position.cover.has_collateral and not choices.of("collateral"):
        usual = float(np.median(position.ead))
        yield lacking("no_collateral", lambda content: _could_be_amounts(content, usual))
    if not position.has_stages:
        has_signs = any(map(loans.has, stage.SIGNS))
        rules = Remedy("Stage the loans by the usual rules", "staging", "rules")
        yield (
            Finding("signs_unused", remedies=[rules])
            if has_signs
            else lacking("no_stages", _are_ranked_classes)
        )


def _no_defaults(draft: Draft, unused: list[int]) -> Iterator[Finding]:
    matching, names = draft.source.matching, draft.table.headers
    # A column of states whose words we do not know tells us nothing.
    unread = [index for index in matching.columns("status") if _has_unknown_states(matching.contents[index])]
    if set(matching.columns(*_TELLS_OF_DEFAULT)) - set(unread):
        return
    could_tell = unread + [
        index
        for index in unused
        if headers.other_fields(names[index]) <= {*_TELLS_OF_DEFAULT, "rating", "watch"}
        if _could_tell_of_default(matching.contents[index])
    ]
    if not could_tell:
        yield Finding("no_defaults")
        return
    remedies = [
        Remedy(f"{names[index]} tells of it", "defaulted", draft.flag_for(index)) for index in could_tell
    ]
    remedies.append(Remedy("No loan is in default", "defaulted", NONE))
    columns = first_few([shown(names[index]) for index in could_tell])
    yield draft.finding("defaults_unseen", None, *remedies, columns=columns, **draft.about(could_tell[0]))


def _has_unknown_states(content: Content) -> bool:
    return len(content.counts) > 1 and content.share(values.state_of) < 1 and not content.is_flag


def _could_tell_of_default(content: Content) -> bool:
    rows = len(content.column)
    if content.is_flag:
        return (
            0
            < content.share(lambda text: values.yes_or_no(text) == "yes") * content.counts.total()
            <= _MOSTLY * rows
        )
    if content.is_dates and not (content.is_numeric and content.numbers.min() < _LONGEST_DAYS):
        return bool(0 < real_dates(content.column).sum() <= _MOSTLY * rows)
    return _are_ranked_classes(content) or _are_days(content)


def _are_ranked_classes(content: Content) -> bool:
    """A few, numbered from 0 or 1, of which the first holds most loans."""
    if not 1 < len(content.counts) <= _MOST_CLASSES or content.has_fractions:
        return False
    ranks = content.meanings(values.rank_of)
    is_first = content.share(lambda text: values.rank_of(text) == min(ranks, default=-1))  # type: ignore[type-var]
    return (
        content.share(lambda text: values.rank_of(text) is not None) == 1
        and not ranks.isdisjoint((0, 1))
        and is_first >= _MOSTLY
    )


def _are_days(content: Content) -> bool:
    days = content.numbers
    if not content.is_numeric or (days % 1).any() or days.min() < 0:
        return False
    on_time = len(content.column) - np.count_nonzero(days)
    return bool(
        on_time >= _SOME_ON_TIME * len(content.column)
        and 30 < days.max() < _LONGEST_DAYS
        and (days % 50).any()
    )


def _could_be_groups(content: Content) -> bool:
    """Many labels, each on a few rows."""
    filled = content.counts.total()
    return (
        content.is_words
        and len(content.counts) < filled <= 10 * len(content.counts)
        and (len(content.counts) > _MOST_CLASSES or filled < len(content.column))
    )


def _could_be_terms(content: Content) -> bool:
    if content.is_dates:
        return bool(real_dates(content.column).mean() > _MOSTLY) and len(content.counts) > 1
    return (
        content.is_numeric
        and len(content.counts) > 1
        and content.numbers.min() > 0
        and 1 < content.numbers.max() <= _LONGEST_MONTHS
    )


def _could_be_amounts(content: Content, usual: float) -> bool:
    amounts = content.numbers[content.numbers > 0]
    return (
        content.is_numeric
        and not content.is_dates
        and len(amounts) > 0
        and bool(usual / 3 < np.median(amounts) < usual * _OF_A_SIZE)
    )
