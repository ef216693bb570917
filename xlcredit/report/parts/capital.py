"""The economic capital needed: the loss of a bad year, beyond the loans in default."""

from functools import partial

from xlcredit import words
from xlcredit.models.loan_book import overview
from xlcredit.models.loan_book.overview import Figures
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document, Number

CHART_HEIGHT = 130  # points


def passages(document: Document) -> list[Passage]:
    """Without a trend, page one may have the curve too."""
    if document.result.figures.capital <= 0:
        return []
    return layout.opened_by(about_capital(document), [distribution(document, 170)])


def bad_year(figures: Figures) -> float:
    return figures.true_var - figures.defaulted_loss


def _one_year_in(document: Document) -> Number:
    return Number(1 / (1 - document.position.settings.confidence))


def about_capital(document: Document) -> str:
    figures = document.result.figures
    facts = {"years": _one_year_in(document), "var": bad_year(figures), "capital": figures.capital}
    beyond = words.say("capital.beyond_defaults") if figures.defaulted_loss else ""
    key = "capital.needed" if figures.capital > 0 else "capital.none_needed"
    return document.say(key, share=Number(figures.capital / figures.exposure), beyond=beyond, **facts)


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
