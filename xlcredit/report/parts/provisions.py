"""The provision: the booked one beside ours, the charge, the movement, the overrides, and the largest."""

import numpy as np

from xlcredit import words
from xlcredit.models.loan_book import allowance, breakdowns, ledger, overview, trace
from xlcredit.models.loan_book.loans import Line, Listing, rows_of
from xlcredit.models.loan_book.overrides import IN_MONEY, Overridden, Override
from xlcredit.pages.document import Passage, cut_to
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_LONGEST_REASON = 200


def passages(document: Document) -> list[Passage]:
    position, since, blocks = document.position, document.result.since, document.book.setup.blocks
    shown = _gaps(document) if position.is_booked and position.has_provision else []
    if since and not any(np.isnan(own).any() for own in allowance.at_both_dates(since)):
        whose = "booked" if position.is_booked and since.before.is_booked else "ours"
        note = f"{words.say(f'provisions.movement_of_{whose}')} {words.say('provisions.movement_note')}"
        movement = layout.table(
            document, words.say("provisions.movement"), allowance.movement(since), note=note, bold=(0, -1)
        )
        shown += layout.opened_by(about_the_charge(document), movement)
    shown += _overrides(document)
    if position.has_provision:
        source = next((name for name in ("pd_curves", "migration") if blocks.get(name)), "own_pds")
        note = f"{words.say(f'provisions.from_{source}')} {words.say('provisions.one_year')}"
        shown += layout.table(
            document, words.say("provisions.scenarios"), trace.by_scenario(position), note=note
        )
    shown += _largest(document) if document.allowance else []
    return layout.opened_by(about_provision(document), shown) if shown else []


def about_provision(document: Document) -> str:
    position = document.position
    amount, ours = position.allowance.sum(), position.provision.sum()
    if not document.allowance:
        return ""
    share = NoAmount(amount / position.ead.sum())
    said = document.say(
        "provisions.booked" if position.is_booked else "provisions.size", amount=amount, share=share
    )
    return (
        f"{said} {document.say('provisions.ours', amount=ours)}"
        if position.is_booked and ours == ours
        else said
    )


def about_the_charge(document: Document) -> str:
    figures = document.result.ledger
    if np.isnan(charge := figures.impairment_charge):
        return ""
    return document.say(
        "provisions.charge" if charge >= 0 else "provisions.release",
        amount=abs(charge),
        cost=NoAmount(abs(figures.cost_of_risk)),
        written_off=figures.written_off,
        recovered=figures.recovered,
    )


def _named(document: Document, listing: Listing, order: np.ndarray) -> Listing:
    """By the loan's number in place of its row, where it has one."""
    loans = document.position.loans
    if not loans.has("loan_id"):
        return listing
    return {
        "loan" if name == "row" else name: loans.label("loan_id").texts[order] if name == "row" else own
        for name, own in listing.items()
    }


def _gaps(document: Document) -> list[Passage]:
    position = document.position
    stages = breakdowns.by_stage(position)
    listing: Listing = {
        name: np.append(stages[name], stages[name].sum())
        for name in ("exposure", "booked_provision", "provision")
    }
    listing = {
        "stage": [*stages["stage"], Line.TOTAL],
        **listing,
        "gap": listing["booked_provision"] - listing["provision"],
    }
    widest = _named(
        document,
        ledger.gaps_by_loan(position),
        trace.largest_first(np.abs(position.allowance - position.provision)),
    )
    return [
        *layout.table(
            document, words.say("provisions.gap"), listing, note=words.say("provisions.gap_note"), bold=[-1]
        ),
        *layout.table(document, words.say("provisions.gaps"), widest, most=document.most_rows),
    ]


def _value_of(document: Document, override: Override) -> str:
    if override.sets in IN_MONEY:
        return document.amounts.text(override.value)
    return f"{override.value:g}" if override.sets is Overridden.STAGE else f"{100 * override.value:g}%"


def _overrides(document: Document) -> list[Passage]:
    position, listing = document.position, trace.by_override(document.position)
    listing["sets"] = [
        f"{words.worded(own.sets)} {_value_of(document, own)}" for own, _ in position.overrides
    ]
    listing["reason"] = [
        cut_to(". ".join(filter(None, (own.reason, own.approved_by))), _LONGEST_REASON)
        for own, _ in position.overrides
    ]
    order = np.argsort(-np.abs(listing["change_in_provision"]), kind="stable")
    listing = rows_of(
        {
            name: np.array(own)
            if name in ("exposure", "change_in_provision")
            else np.array(own, dtype=object)
            for name, own in listing.items()
        },
        order,
    )
    names = ["applies_to", "sets", *["change_in_provision"] * position.has_provision, "reason"]
    title, note = words.say("provisions.overrides"), words.say("provisions.overrides_note")
    return layout.table(document, title, listing, names, note, 4 * document.most_rows)


def _largest(document: Document) -> list[Passage]:
    position = document.position
    order = trace.largest_first(position.allowance)
    listing = rows_of(overview.by_loan(position) | {document.allowance[0]: position.allowance}, order)
    names = ["borrower", "row", "stage", "exposure", "pd", "horizon", document.allowance[0]]
    listing = _named(document, {name: listing[name] for name in names if name in listing}, order)
    note = words.say("provisions.largest_note") if position.has_provision else ""
    return layout.table(
        document, words.say("provisions.largest"), listing, note=note, most=document.most_rows
    )
