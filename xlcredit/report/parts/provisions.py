"""The provision: by scenario, its movement, and the largest."""

from xlcredit import words
from xlcredit.models.loan_book import allowance, trace
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document, Number


def passages(document: Document) -> list[Passage]:
    position, since, blocks = document.position, document.result.since, document.book.setup.blocks
    if not position.has_provision:
        return []
    source = next((name for name in ("pd_curves", "migration") if blocks.get(name)), "own_pds")
    note = f"{words.say(f'provisions.from_{source}')} {words.say('provisions.one_year')}"
    shown = layout.table(document, words.say("provisions.scenarios"), trace.by_scenario(position), note=note)
    if since and since.before.has_provision:
        title, note = words.say("provisions.movement"), words.say("provisions.movement_note")
        shown += layout.table(document, title, allowance.movement(since), note=note, bold=(0, -1))
    return layout.opened_by(about_provision(document), shown + _largest(document))


def about_provision(document: Document) -> str:
    figures = document.result.figures
    return document.say(
        "provisions.size", amount=figures.provision, share=Number(figures.provision / figures.exposure)
    )


def _largest(document: Document) -> list[Passage]:
    position = document.position
    listing = trace.largest_provisions(position)
    listing["loan"] = position.loans.label("loan_id").texts[trace.by_provision(position)]
    named_by = "loan" if position.loans.has("loan_id") else "row"
    names = ["borrower", named_by, "stage", "exposure", "pd", "horizon", "provision"]
    title, note = words.say("provisions.largest"), words.say("provisions.largest_note")
    return layout.table(document, title, listing, names, note, document.most_rows)
