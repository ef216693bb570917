"""The main figures over the dates that the report carries."""

from collections.abc import Mapping
from datetime import timedelta
from functools import partial

import numpy as np

from xlcredit import words
from xlcredit.cells.dates import DAY_ZERO
from xlcredit.models.normal import Array
from xlcredit.pages.charts import Axis
from xlcredit.pages.document import Passage
from xlcredit.pages.style import PERCENT, PERCENT_1
from xlcredit.report import layout
from xlcredit.report.layout import Document

_HEIGHT = 110  # points, so that five fit a page

_ROOM = 1.25  # above the highest column, for its figure


def _of(document: Document, name: str) -> Array:
    return np.array([own.figures.get(name, np.nan) for own in document.book.history])


def _dates(document: Document) -> list[str]:
    months, labels = words.say("report.months").split(), []
    for number, own in enumerate(document.book.history, 1):
        day = own.as_of and DAY_ZERO + timedelta(days=own.as_of)
        labels.append(
            f"{months[day.month - 1][:3]} {day.year}" if day else words.say("trend.undated", number=number)
        )
    return labels


def _shares(document: Document, *names: str) -> dict[str, Array]:
    return {name: _of(document, name) / _of(document, "exposure") for name in names}


def _troubled(document: Document) -> dict[str, Array]:
    has_stages = document.position.has_stages
    return _shares(document, "stage_2", "stage_3") if has_stages else _shares(document, "in_default")


def _said(document: Document, name: str, values: Array, share_format: str | None) -> str:
    """From the first date that has the figure."""
    known = np.flatnonzero(~np.isnan(values))
    if not len(known) or known[-1] < len(values) - 1:
        return ""
    digits = 2 if share_format == PERCENT else 1
    first, last = (
        f"{own:.{digits}%}" if share_format else document.amounts.text(own) for own in values[known[[0, -1]]]
    )
    key = "alone" if len(known) == 1 else "same" if first == last else "moved"
    return words.say(
        f"trend.{key}",
        figure=words.say(f"trend.{name}"),
        first=first,
        last=last,
        date=_dates(document)[known[0]],
    )


def _chart(
    document: Document, series: Mapping[str, Array], share_format: str | None, height: float
) -> list[Passage]:
    name, values = next(iter(series.items()))
    if not (title := _said(document, name, values, share_format)) or not np.nansum(
        np.abs(list(series.values()))
    ):
        return []
    largest = float(np.nanmax(np.abs(values)))
    amounts = document.amounts.down_to(largest)
    low = None if np.nanmin(values) < 0 else 0
    axis = Axis(
        "",
        share_format or amounts.number_format(largest),
        low=low,
        high=_ROOM * float(np.nanmax(list(series.values()))) if low == 0 else None,
    )
    named = {words.say(f"figure.{name}"): own for name, own in series.items()}
    return [
        layout.chart(partial(document.charts.columns, title, _dates(document), named, axis), title, height)
    ]


def passages(document: Document) -> list[Passage]:
    if len(document.book.history) < 2:
        return []
    allowance = "booked_provision" if document.position.is_booked else "provision"
    return [
        *_chart(document, {"exposure": _of(document, "exposure")}, None, _HEIGHT),
        *_chart(document, _troubled(document), PERCENT_1, _HEIGHT + 15),
        *_chart(document, _shares(document, allowance), PERCENT, _HEIGHT),
        *_chart(document, {"cost_of_risk": _of(document, "cost_of_risk")}, PERCENT, _HEIGHT),
        *_chart(document, {"capital": _of(document, "capital")}, None, _HEIGHT),
    ]


def about_the_trend(document: Document) -> str:
    said = (
        _said(document, name, shares, PERCENT_1)
        for name, shares in _troubled(document).items()
        if np.nansum(shares)
    )
    return " ".join(f"{own}." for own in said if own) if len(document.book.history) > 1 else ""


def for_page_one(document: Document, height: float) -> list[Passage]:
    if len(document.book.history) < 2:
        return []
    troubled = _chart(document, _troubled(document), PERCENT_1, height)
    return troubled or _chart(document, {"exposure": _of(document, "exposure")}, None, height)
