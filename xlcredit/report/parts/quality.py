"""Asset quality: stages, arrears, who moved, the watch list, and a back-test."""

from collections.abc import Callable

from xlcredit import words
from xlcredit.models.loan_book import breakdowns, moves, pd_test, watch_list
from xlcredit.models.loan_book.loans import Listing
from xlcredit.models.loan_book.position import Position
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document, Number


def passages(document: Document) -> list[Passage]:
    position, since = document.position, document.result.since
    loss = ["provision", "cover"] if position.has_provision else ["expected_loss"]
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
        note = words.say("quality.moves_note")
        shown += layout.table(document, words.say("quality.moves"), moves.migrations(since), note=note)
        shown += layout.table(
            document, words.say("quality.migrants"), moves.migrants(since), most=document.most_rows
        )
    shown += layout.table(
        document, words.say("quality.watch"), watch_list.by_borrower(position), most=document.most_rows
    )
    if since:
        shown += _back_test(document)
    if not (shown or document.result.figures.in_default):
        return []
    return layout.opened_by(about_defaults(document), shown)


def about_defaults(document: Document) -> str:
    result, figures = document.result, document.result.figures
    share = Number(figures.in_default / figures.exposure)
    said = document.say(
        "quality.defaults" if figures.in_default else "quality.no_defaults",
        amount=figures.in_default,
        share=share,
    )
    if not result.since:
        return f"{said}."
    last = result.last_figures
    return words.say("quality.against", now=said, share=last.in_default / last.exposure)


def _beside_the_last(
    document: Document, breakdown: Callable[[Position], Listing], can_have_it: Callable[[Position], bool]
) -> Listing:
    listing, since = breakdown(document.position), document.result.since
    if since and can_have_it(since.before):
        last = breakdown(since.before)
        listing["last_exposure"] = last["exposure"]
        if since.before.has_provision and document.position.has_provision:
            listing["last_cover"] = last["cover"]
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
