"""The economic capital needed: the loss of a bad year, beyond the loans in default."""

from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.models.loan_book import overview
from xlcredit.models.loan_book.overview import Figures
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document, NoAmount

CHART_HEIGHT = 130  # points


def passages(document: Document) -> list[Passage]:
    """Without a trend, page one may have the curve too."""
    shown = []
    if document.result.figures.capital > 0:
        shown += layout.opened_by(about_capital(document), [distribution(document, 150)])
    if document.position.settings.tier1:
        listed = layout.table(
            document,
            words.say("capital.against"),
            document.result.adequacy,
            note=words.say("capital.against_note"),
        )
        shown += layout.opened_by(_about_tier_1(document), listed)
    return shown


def _about_tier_1(document: Document) -> str:
    tests, tier1 = document.result.adequacy, float(document.position.settings.tier1 or 0)
    short, rwa = int(np.sum(tests["tier_1_left"] < 0)), document.result.figures.weighted_assets
    said = [document.say("capital.tier_1", tier1=tier1, share=NoAmount(tier1 / rwa))] if rwa else []
    said.append(
        words.say("capital.short", count=short, all=len(tests["test"]))
        if short
        else words.say("capital.enough")
    )
    return " ".join([*said, words.say("capital.other_risks")])


def bad_year(figures: Figures) -> float:
    return figures.true_var - figures.defaulted_loss


def _one_year_in(document: Document) -> NoAmount:
    return NoAmount(1 / (1 - document.position.settings.confidence))


def about_capital(document: Document) -> str:
    figures = document.result.figures
    facts = {"years": _one_year_in(document), "var": bad_year(figures), "capital": figures.capital}
    beyond = words.say("capital.beyond_defaults") if figures.defaulted_loss else ""
    key = "capital.needed" if figures.capital > 0 else "capital.none_needed"
    return document.say(key, share=NoAmount(figures.capital / figures.exposure), beyond=beyond, **facts)


def distribution(document: Document, height: float = CHART_HEIGHT) -> Passage:
    figures, curve = document.result.figures, document.result.distribution
    losses = curve["loss"] - figures.defaulted_loss
    amounts = document.amounts.down_to(losses[-1])
    axes = (
        Axis(amounts.titled(words.say("capital.loss_axis")), amounts.number_format(10 * losses[-1]), low=0),
        Axis(
            words.say("column.chance_of_more"),
            "[<0.00005]0.000%;[<0.005]0.0#%;0%",
            True,
            overview.LEAST_CHANCE,
            1,
        ),
    )
    marks = {
        words.say(f"mark.{name}"): getattr(figures, name) - figures.defaulted_loss
        for name in words.section("mark")
    }
    title = document.say("capital.curve", var=bad_year(figures), years=_one_year_in(document))
    return layout.chart(
        partial(document.charts.curve, title, losses, curve["chance_of_more"], marks, axes), title, height
    )
