"""Page one: the answer, the doubts about the file, and who signs."""

from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.book.findings import Level
from xlcredit.models.loan_book import overview
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import PAGE_HEIGHT, Cell, Formula, Passage, Row, height_of
from xlcredit.pages.style import TEXT
from xlcredit.report import layout
from xlcredit.report.layout import WIDE, WIDTHS, Document, Number
from xlcredit.report.parts import change, concentration, provisions, quality, stress
from xlcredit.report.sheets.freshness import OUT_OF_DATE
from xlcredit.xlsx.values_copy import NOTICE

_MOST_SENTENCES = 5
_MOST_DOUBTS = 8
_LOWEST_CHART = 130  # points
_FIGURES = (
    *("exposure", "in_default", "performing_loss", "defaulted_loss"),
    *("provision", "true_var", "capital", "weighted_assets"),
)


def page_one(document: Document, dated: str, is_live: bool) -> list[Passage]:
    """Only a live report can tell that it is out of date."""
    book, span = document.book, len(WIDTHS)
    about = f"{dated}."
    if book.earlier and book.earlier.dated:
        last = book.earlier.dated
        about += " " + words.say("summary.against", last=last[0].lower() + last[1:])
    content, look = (Formula(OUT_OF_DATE), "alarm") if is_live else (None, "small")
    notice = Cell(content, look, span=span, name=NOTICE)
    title = Cell(book.title, "document_title", TEXT, span, "report_title")
    top = [
        Passage([Row(15, [notice]), Row(height_of(book.title, WIDE * 0.58, 22) + 2, [title])]),
        layout.text(about, "line").then(Passage([Row(5)])),
        *map(layout.sentence, _sentences(document)),
        *_figures(document),
    ]
    bottom = [*_doubts(document), layout.comment(document, "summary"), _signatures(document)]
    room = PAGE_HEIGHT - sum(block.height for block in (*top, *bottom))
    has_chart = room >= _LOWEST_CHART and document.result.figures.capital > 0
    return [*top, *([_distribution(document)] if has_chart else []), *bottom]


def _sentences(document: Document) -> list[str]:
    """What needs a decision comes first."""
    result, figures = document.result, document.result.figures
    said = [
        concentration.about_limits(document) if figures.over_the_limit > 0 else "",
        change.about_capital(document) if result.since else "",
        _about_capital(document),
        quality.about_defaults(document),
        provisions.about_provision(document) if document.position.has_provision else "",
        concentration.about_the_largest(document),
        stress.about_the_hardest(document),
        stress.about_reverse(document) if document.position.settings.bearable_loss else "",
        document.say("summary.size", exposure=figures.exposure, loss=figures.expected_loss),
    ]
    return list(filter(None, said))[:_MOST_SENTENCES]


def _one_year_in(document: Document) -> Number:
    return Number(1 / (1 - document.position.settings.confidence))


def _about_capital(document: Document) -> str:
    figures = document.result.figures
    facts = {"years": _one_year_in(document), "var": figures.true_var, "capital": figures.capital}
    key = "summary.capital" if figures.capital > 0 else "summary.no_capital"
    return document.say(key, share=Number(figures.capital / figures.exposure), **facts)


def _figures(document: Document) -> list[Passage]:
    result = document.result
    names = [name for name in _FIGURES if not np.isnan(getattr(result.figures, name))]
    now = np.array([getattr(result.figures, name) for name in names])
    labels = [words.say(f"headline.{name}") for name in names]
    listing = {"figure": labels, "now": now, "share_of_the_book": now / result.figures.exposure}
    if result.since:
        before = np.array([getattr(result.last_figures, name) for name in names])
        rise = np.where(before > 0, now / before - 1, np.nan)
        listing |= {"last_report": before, "change": now - before, "in_per_cent": rise}
    return layout.table(document, words.say("summary.figures"), listing, digits_by_row=True)


def _distribution(document: Document) -> Passage:
    figures, curve = document.result.figures, overview.distribution(document.position)
    largest = curve["loss"][-1]
    amounts = document.amounts.down_to(largest)
    axes = (
        Axis(amounts.titled(words.say("summary.loss_axis")), amounts.number_format(10 * largest), low=0),
        Axis(
            words.say("column.chance_of_more"),
            "[<0.00005]0.000%;[<0.005]0.0#%;0%",
            True,
            overview.LEAST_CHANCE,
            1,
        ),
    )
    marks = {words.say(f"mark.{name}"): getattr(figures, name) for name in words.section("mark")}
    title = document.say("summary.curve", var=figures.true_var, years=_one_year_in(document))
    make = partial(document.charts.curve, title, curve["loss"], curve["chance_of_more"], marks, axes)
    return layout.chart(make, title, _LOWEST_CHART)


def _doubts(document: Document) -> list[Passage]:
    lines = []
    for finding in sorted(document.book.findings, key=lambda finding: -finding.level):
        if brief := finding.brief(document.amounts.text(finding.amount)):
            lines.append(words.say("report.warning", text=brief) if finding.level is Level.WARNING else brief)
    if len(lines) > _MOST_DOUBTS:
        lines[_MOST_DOUBTS - 1 :] = [words.say("summary.more_doubts", count=len(lines) - _MOST_DOUBTS + 1)]
    if not lines:
        return []
    return [layout.caption(words.say("summary.doubts")), *(layout.text(line, "line") for line in lines)]


def _signatures(document: Document) -> Passage:
    spans, gap = {"prepared_by": 2, "approved_by": 4}, Cell(None, "plain")
    prepared, approved = (
        Cell(document.typed.get(name), "signature", TEXT, span, name) for name, span in spans.items()
    )
    first, second = (Cell(words.say(f"summary.{name}"), "small", span=span) for name, span in spans.items())
    return Passage([Row(28, [prepared, gap, approved]), Row(16, [first, gap, second])])
