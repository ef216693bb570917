"""The change since the last report: the walk, and the borrowers behind it."""

import math
from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.models.loan_book import walk
from xlcredit.models.loan_book.loans import Listing, rows_of
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage
from xlcredit.report import layout
from xlcredit.report.layout import Document

_FIGURES = ("exposure", "expected_loss", "capital")
_AS_STORED = 1e-9  # relative: a workbook keeps fewer digits


def passages(document: Document) -> list[Passage]:
    if not document.result.since:
        return []
    steps, movers = _steps(document), walk.movers(document.result.change)
    note = words.say("change.walk_note")
    shown = [
        *_chart(document, steps),
        *layout.table(document, words.say("change.walk"), steps, note=note, bold=(0, -1)),
        *layout.table(document, words.say("change.movers"), movers, most=document.most_rows),
    ]
    return layout.opened_by(about_capital(document), shown)


def _steps(document: Document) -> Listing:
    """Between the two reports' own figures. Today's release may give the last one other figures."""
    result = document.result
    labels = [
        words.say("change.last"),
        words.say("change.restated"),
        *words.column(result.walk["step"]),
        words.say("change.this"),
    ]
    steps: Listing = {"step": np.array(labels, dtype=object)}
    for name, worked_out in zip(_FIGURES, walk.totals(result.change.before.risk), strict=True):
        first, last = getattr(result.last_figures, name), getattr(result.figures, name)
        restated = worked_out - first if abs(worked_out - first) > _AS_STORED * abs(first) else 0.0
        steps[name] = np.array([first, restated, *result.walk[name], last])
    has_moved = np.any([steps[name] for name in _FIGURES], axis=0)
    has_moved[[0, -1]] = True
    return rows_of(steps, has_moved)


def about_capital(document: Document) -> str:
    steps, change = _steps(document), document.result.changes.change_in_capital
    if not steps["capital"][1:-1].any():
        return words.say("change.unchanged")
    largest = 1 + np.abs(steps["capital"][1:-1]).argmax()
    size = steps["capital"][largest]
    cause = document.say(
        "change.takes_off" if size < 0 else "change.adds", step=steps["step"][largest], size=abs(size)
    )
    return f"{document.say('change.fell' if change < 0 else 'change.rose', change=abs(change))}. {cause}"


def _chart(document: Document, steps: Listing) -> list[Passage]:
    capital, change = steps["capital"], document.result.changes.change_in_capital
    levels = np.cumsum(capital[:-1])
    if levels.min() < 0 or not np.ptp(levels):
        return []
    # From a round number below the lowest level, so that the steps are more than slivers.
    tick = 10.0 ** math.floor(math.log10(max(np.ptp(levels), levels.max() / 1000)))
    start = max(math.floor((levels.min() - 0.3 * np.ptp(levels)) / tick) * tick, 0.0)
    amounts = document.amounts.down_to(levels.max())
    name = amounts.titled(words.say("column.capital"))
    if start:
        name = words.say("change.axis_starts", name=name, start=amounts.figure(start, 100 * tick))
    texts = [amounts.figure(amount, min(levels.max(), 10 * tick)) for amount in capital]
    title = document.say("change.fell" if change < 0 else "change.rose", change=abs(change))
    axis = Axis(name, amounts.number_format(30 * tick), low=start)
    return [
        layout.chart(partial(document.charts.walk, title, steps["step"], capital, texts, axis), title, 190)
    ]
