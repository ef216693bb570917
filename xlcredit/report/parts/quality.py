"""Asset quality: stages, arrears, who moved, the watch list, and a back-test."""

from collections.abc import Callable

import numpy as np

from xlcredit import words
from xlcredit.models.loan_book import breakdowns, ledger, moves, pd_test, trace, watch_list
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.pages.document import Passage, cut_to
from xlcredit.pages.style import AMOUNT
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_NAMED, _LONGEST_NAME = 3, 40
_MOST_GRADES = 9  # with their three fates, two tables


def passages(document: Document) -> list[Passage]:
    position, since = document.position, document.result.since
    loss = document.allowance or ["expected_loss"]
    shown: list[Passage] = []
    if position.has_stages:
        listing = _beside_the_last(document, breakdowns.by_stage, lambda then: then.has_stages)
        names = ["stage", "exposure", "share_of_exposure", "last_exposure", *loss, "last_cover"]
        shown += layout.table(
            document, words.say("quality.stages"), listing, [n for n in names if n in listing]
        )
    if position.loans.has("dpd"):
        listing = _beside_the_last(document, breakdowns.by_arrears, lambda then: then.loans.has("dpd"))
        names = ["arrears", "exposure", "share_of_exposure", "last_exposure", "loans", *loss]
        shown += layout.table(
            document, words.say("quality.arrears"), listing, [n for n in names if n in listing]
        )
    if since:
        shown += _flow_of_defaults(document)
        note = words.say("quality.moves_note")
        shown += layout.table(document, words.say("quality.moves"), moves.migrations(since), note=note)
        shown += layout.table(
            document, words.say("quality.migrants"), moves.migrants(since), most=document.most_rows
        )
        shown += _rating_moves(document)
    shown += layout.table(
        document, words.say("quality.watch"), watch_list.by_borrower(position), most=document.most_rows
    )
    if since:
        shown += _back_test(document)
    if not (shown or document.result.figures.in_default):
        return []
    return layout.opened_by(f"{about_defaults(document)} {_about_cover(document)}".strip(), shown)


def about_defaults(document: Document) -> str:
    result, position = document.result, document.position
    said = document.say(
        "quality.defaults" if result.figures.in_default else "quality.no_defaults",
        amount=position.drawn[position.pd == 1].sum(),
        share=NoAmount(result.ledger.default_ratio),
    )
    if not result.since:
        return f"{said}."
    return words.say(
        "quality.against", now=said, share=ledger.figures(result.since.before, None).default_ratio
    )


def _about_cover(document: Document) -> str:
    cover, forborne = document.result.ledger.default_cover, document.result.ledger.forborne
    said = [words.say("quality.cover", share=cover)] if cover == cover else []
    share = NoAmount(forborne / (document.position.drawn.sum() or np.nan))
    return " ".join(
        said + ([document.say("quality.forborne", amount=forborne, share=share)] if forborne > 0 else [])
    )


def about_new_defaults(document: Document) -> str:
    if not (total := document.result.ledger.new_defaults) > 0:
        return ""
    since = document.result.change
    amounts = ledger.new_defaults(since)
    largest = trace.largest_first(amounts)
    named = [
        f"{cut_to(since.names[who], _LONGEST_NAME)} ({document.amounts.text(amounts[who])})"
        for who in largest[:_NAMED]
    ]
    named += [words.say("quality.more", count=len(largest) - _NAMED)] * (len(largest) > _NAMED)
    return document.say("quality.new_defaults", amount=total, names=", ".join(named))


def _flow_of_defaults(document: Document) -> list[Passage]:
    flow = ledger.flow_of_defaults(document.result.change)
    if not flow["balance"].any() or document.result.change.years <= 0:
        return []
    return layout.table(
        document, words.say("quality.flow"), flow, note=words.say("quality.flow_note"), bold=(0, -1)
    )


def _rating_moves(document: Document) -> list[Passage]:
    """In as many tables as the page is too narrow for. A long scale is shown in bands."""
    grades, counts = moves.matrix(document.result.change)
    if len(grades) < 2 or not counts.any():
        return []
    bands = np.array_split(np.arange(len(grades)), min(len(grades), _MOST_GRADES))
    names = [" to ".join(dict.fromkeys(map(str, grades[band[[0, -1]]]))) for band in bands]
    starts = [band[0] for band in bands]
    counts = np.add.reduceat(
        np.add.reduceat(counts, starts), [*starts, *range(len(grades), counts.shape[1])], axis=1
    )
    headers = [*names, *map(words.worded, moves.Fate)]
    used = [place for place in range(len(headers)) if place < len(names) or counts[:, place].any()]
    shown: list[Passage] = []
    for places in np.array_split(used, -(-len(used) // (len(layout.WIDTHS) - 1))):
        listing: Listing = {
            "rating_before": names,
            **{str(own): np.where(counts[:, own], counts[:, own], np.nan) for own in places},
        }
        title = (
            words.say("report.continued", title=words.say("quality.matrix"))
            if shown
            else words.say("quality.matrix")
        )
        above = [words.say("column.rating_before"), *(headers[own] for own in places)]
        shown += layout.table(document, title, listing, formats=dict.fromkeys(listing, AMOUNT), headers=above)
    return shown


def _beside_the_last(
    document: Document, breakdown: Callable[[Position], Listing], can_have_it: Callable[[Position], bool]
) -> Listing:
    listing, since = breakdown(document.position), document.result.since
    if since and can_have_it(since.before):
        last = breakdown(since.before)
        listing["last_exposure"] = last["exposure"]
        if document.allowance and not np.isnan(last.get(document.allowance[1], np.nan)).all():
            listing["last_cover"] = last[document.allowance[1]]
    return listing


def _back_test(document: Document) -> list[Passage]:
    book, since = document.book, document.result.change
    tested = pd_test.by_grade(since)
    if since.years <= 0 or not tested["borrowers"][-1]:
        return []
    is_dated = book.as_of is not None and book.earlier is not None and book.earlier.as_of is not None
    notes = [
        words.say("quality.tested_over" if is_dated else "quality.tested_undated", months=12 * since.years),
        words.say("quality.test_note"),
    ]
    if (area := pd_test.ranking(since).area) == area:
        notes.append(words.say("quality.ranking", area=area))
    names = [name for name in tested if name != "prudent_pd"]
    return layout.table(document, words.say("quality.test"), tested, names, " ".join(notes), bold=[-1])
