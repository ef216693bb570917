"""Who uses the capital, what selling the largest would free, and the breakdowns."""

from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.fields import BY, FIELDS, ON_THE_SHEET
from xlcredit.functions.loan_book.blocks import by_key
from xlcredit.models.loan_book import breakdowns
from xlcredit.models.loan_book.loans import CodedLabels, Listing, rows_of
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage, cut_to
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

_BARS = 8
_LONGEST_BAR_LABEL = 30


def passages(document: Document) -> list[Passage]:
    position, loans = document.position, document.position.loans
    shown: list[Passage] = []
    if loans.has("group"):
        shown += _table(
            document,
            words.say("concentration.groups"),
            _by_capital(document, position.group),
            FIELDS["group"].title,
        )
    borrowers, note = _by_capital(document, position.borrower), words.say("concentration.shares_note")
    shown += _table(document, words.say("concentration.borrowers"), borrowers, FIELDS["borrower"].title, note)
    shown = layout.opened_by(about_the_largest(document), shown)
    if document.result.figures.capital > 0:
        for name, listing in (("sales", document.result.sales), ("tranches", document.result.tranches)):
            shown += layout.table(
                document,
                words.say(f"concentration.{name}"),
                listing,
                note=words.say(f"concentration.{name}_note"),
            )
    if loans.has("sector"):
        shown += _sectors(document)
    if loans.has("rating"):
        shown += _table(
            document,
            words.say("concentration.ratings"),
            _by_exposure(document, "rating"),
            FIELDS["rating"].title,
        )
    for header in document.book.columns:
        if header not in ON_THE_SHEET:
            label = header[len(BY) :]
            title = words.say("concentration.by", label=cut_to(label.removeprefix(BY), 50))
            shown += _table(document, title, _by_exposure(document, by_key(header)), label)
    if loans.has("maturity"):
        by_maturity = breakdowns.by_maturity(position)
        shown += _table(
            document, words.say("concentration.maturities"), rows_of(by_maturity, by_maturity["loans"] > 0)
        )
    return shown + _cover(document)


def _ranked(
    document: Document, labels: CodedLabels, size: np.ndarray, most: int, are_ratings: bool = False
) -> Listing:
    position = document.position
    in_all = int(np.count_nonzero(np.bincount(labels.filled().codes, position.ead)))
    return layout.with_count_of_others(
        breakdowns.largest_first(position, labels, size, most, are_ratings), in_all
    )


def _by_capital(document: Document, labels: CodedLabels) -> Listing:
    return _ranked(document, labels, document.position.allocation[0], document.most_rows)


def _by_exposure(document: Document, name: str) -> Listing:
    position = document.position
    return _ranked(document, position.loans.label(name), position.ead, document.most_labels, name == "rating")


def _table(
    document: Document, title: str, listing: Listing, label: str = "", note: str = ""
) -> list[Passage]:
    last = next(iter(document.allowance), "capital_over_exposure")
    names = [
        next(iter(listing)),
        "exposure",
        "share_of_exposure",
        "expected_loss",
        "capital",
        "share_of_capital",
        last,
    ]
    return layout.table(document, title, listing, names, note, label=label)


def _shares_of(listing: Listing, row: int) -> dict[str, NoAmount]:
    return {name: NoAmount(listing[f"share_of_{name}"][row]) for name in ("capital", "exposure")}


def about_the_largest(document: Document) -> str:
    figures = document.result.figures
    if figures.why_no_shares:
        return words.say("concentration.no_shares")
    if figures.capital <= 0:
        return ""
    groups = _by_capital(document, document.position.group)
    return words.say("concentration.largest", name=groups["label"][0], **_shares_of(groups, 0))


def _about_sectors(document: Document) -> str:
    (var, why_not), true_var = document.result.sectors, document.result.figures.true_var
    if why_not:
        return words.say("concentration.no_sector_var", cause=why_not.split(". ")[0].rstrip("."))
    if not true_var:
        return ""
    key = "concentration.sectors_higher" if var > true_var else "concentration.sectors_lower"
    return document.say(key, var=var, share=NoAmount(abs(1 - var / true_var)))


def _sectors(document: Document) -> list[Passage]:
    listing = _by_exposure(document, "sector")
    shown = layout.opened_by(
        _about_sectors(document),
        _table(document, words.say("concentration.sectors"), listing, FIELDS["sector"].title),
    )
    position = document.position
    most = breakdowns.largest_first(position, position.loans.label("sector"), position.allocation[0], _BARS)
    if len(most["label"]) < 2 or not np.nansum(most["capital"]) > 0:
        return shown
    labels = [cut_to(label, _LONGEST_BAR_LABEL) for label in words.column(most["label"])]
    title = words.say("concentration.sector_chart", name=labels[0], **_shares_of(most, 0))
    series = {words.say(f"column.{name}"): most[name] for name in ("share_of_capital", "share_of_exposure")}
    make = partial(document.charts.bars, title, labels, series, Axis("", "0%", low=0))
    return [*shown, layout.chart(make, title, 65 + 27 * len(labels))]


def _cover(document: Document) -> list[Passage]:
    position = document.position
    present = {"guaranteed": position.loans.has("guaranteed"), "collateral": position.cover.has_collateral}
    kinds = [name for name in present if present[name]]
    if not kinds:
        return []
    listing = breakdowns.by_cover(position)
    note = " ".join(words.say(f"concentration.{name}_note") for name in kinds)
    if "collateral" not in kinds:
        del listing["value_of_collateral"]
    shown = layout.table(document, words.say("concentration.cover"), listing, note=note)
    guarantors = breakdowns.by_guarantor(position)
    shown += layout.table(
        document, words.say("concentration.guarantors"), guarantors, most=document.most_rows
    )
    if "collateral" in kinds:
        shown += _table(
            document, words.say("concentration.loan_to_value"), breakdowns.by_loan_to_value(position)
        )
    return shown
