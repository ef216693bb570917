"""Page one: the answer, the doubts about the file, and who signs."""

import numpy as np

from xlcredit import words
from xlcredit.book.findings import Level
from xlcredit.models.loan_book.overview import Figures
from xlcredit.models.loan_book.position import Position
from xlcredit.pages.document import PAGE_HEIGHT, Cell, Formula, Passage, Row, height_of
from xlcredit.pages.style import TEXT
from xlcredit.report import layout
from xlcredit.report.layout import WIDE, WIDTHS, Document
from xlcredit.report.parts import capital, change, concentration, limits, provisions, quality, stress, trend
from xlcredit.report.sheets.freshness import OUT_OF_DATE
from xlcredit.xlsx.values_copy import NOTICE

_MOST_SENTENCES = 5
_MOST_DOUBTS = 8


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
    chart = trend.for_page_one(document, capital.CHART_HEIGHT)
    if not chart and document.result.figures.capital > 0:
        chart = [capital.distribution(document)]
    return [*top, *(chart if room >= capital.CHART_HEIGHT else []), *bottom]


def _sentences(document: Document) -> list[str]:
    """What a committee must hear comes first."""
    result, figures = document.result, document.result.figures
    said = [
        quality.about_new_defaults(document),
        limits.about_breaches(document),
        provisions.about_the_charge(document),
        trend.about_the_trend(document),
        capital.about_capital(document),
        change.about_capital(document) if result.since else "",
        quality.about_defaults(document),
        provisions.about_provision(document),
        concentration.about_the_largest(document),
        stress.about_the_hardest(document),
        stress.about_reverse(document) if document.position.settings.bearable_loss else "",
        document.say("summary.size", exposure=figures.exposure, loss=figures.expected_loss),
    ]
    return list(filter(None, said))[:_MOST_SENTENCES]


def _headlines(figures: Figures, position: Position) -> dict[str, float]:
    return {
        **{name: getattr(figures, name) for name in ("exposure", "in_default")},
        "booked_provision": position.allowance.sum() if position.is_booked else np.nan,
        **{name: getattr(figures, name) for name in ("provision", "performing_loss", "defaulted_loss")},
        "bad_year": capital.bad_year(figures),
        **{name: getattr(figures, name) for name in ("capital", "weighted_assets")},
    }


def _figures(document: Document) -> list[Passage]:
    result = document.result
    today = {name: own for name, own in _headlines(result.figures, result.position).items() if own == own}
    now, labels = np.array(list(today.values())), [words.say(f"headline.{name}") for name in today]
    listing = {"figure": labels, "now": now, "share_of_the_book": now / result.figures.exposure}
    if result.since:
        last = _headlines(result.last_figures, result.since.before)
        before = np.array([last[name] for name in today])
        rise = np.where(before > 0, now / before - 1, np.nan)
        listing |= {"last_report": before, "change": now - before, "in_per_cent": rise}
    return layout.table(document, words.say("summary.figures"), listing, digits_by_row=True)


def _doubts(document: Document) -> list[Passage]:
    lines, exposure = [], document.result.figures.exposure
    for finding in sorted(document.book.findings, key=lambda finding: -finding.level):
        is_nothing = finding.names_its_amount and document.amounts.rounds_to_nothing(finding.amount, exposure)
        if not is_nothing and (brief := finding.brief(document.amounts.text(finding.amount))):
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
