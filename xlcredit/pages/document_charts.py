"""A document's charts. Their titles state a finding, and they read in black and white."""

from collections.abc import Sequence
from typing import Any

from xlcredit.pages.charts import Axis
from xlcredit.pages.style import GREY, NAVY

Range = list[Any]
"""A sheet, and the top, left, bottom and right of some cells."""
_DARK: dict[str, Any] = {"fill": {"color": NAVY}}
_LIGHT: dict[str, Any] = {"fill": {"color": "#C3CDDA"}, "border": {"color": NAVY, "width": 0.5}}
_EMPTY: dict[str, Any] = {"fill": {"color": "white"}, "border": {"color": NAVY, "width": 1}}
_SMALL = {"size": 9}
_DASHES = ("round_dot", "dash", "long_dash_dot")


def _titled(
    chart: Any, title: Range, x: dict[str, Any], y: dict[str, Any], legend: Sequence[int] | None
) -> Any:
    """`legend` are the series to leave out of it."""
    chart.set_title({"name": title[:3], "name_font": {"size": 11, "color": NAVY}})
    chart.set_x_axis(x)
    chart.set_y_axis(y)
    shown = {"position": "bottom", "font": _SMALL, "delete_series": list(legend or ())}
    chart.set_legend({"none": True} if legend is None else shown)
    chart.set_chartarea({"border": {"none": True}})
    return chart


def _along(axis: Axis, gridlines: bool) -> dict[str, Any]:
    return {key: value for key, value in axis.options(gridlines).items() if key != "crossing"}


def bars(book: Any, title: Range, labels: Range, series: Sequence[tuple[str, Range]], amounts: Axis) -> Any:
    """On their side, so that long labels have room."""
    chart = book.add_chart({"type": "bar"})
    for (name, values), look in zip(series, (_DARK, _LIGHT), strict=False):
        chart.add_series({"name": name, "categories": labels, "values": values, "gap": 50, **look})
    names = {
        "reverse": True,
        "interval_unit": 1,
        "num_font": _SMALL | {"color": GREY},
        "line": {"color": "#9AA5B1"},
    }
    along = _along(amounts, gridlines=True) | {"label_position": "high"}
    return _titled(chart, title, along, names, () if len(series) > 1 else None)


def curve(
    book: Any,
    title: Range,
    x: Range,
    y: Range,
    marks: Sequence[tuple[str, Range, Range]],
    axes: tuple[Axis, Axis],
) -> Any:
    """Each mark is a broken line through two points."""
    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    chart.add_series({"name": "Chance", "categories": x, "values": y, "line": {"color": NAVY, "width": 2.25}})
    for (name, at, ends), dash in zip(marks, _DASHES, strict=False):
        line = {"color": "#404040", "width": 1.25, "dash_type": dash}
        chart.add_series({"name": name, "categories": at, "values": ends, "line": line})
    return _titled(chart, title, axes[0].options(gridlines=False), axes[1].options(gridlines=True), [0])


def walk(book: Any, title: Range, labels: Range, floor: Range, steps: Sequence[Range], amounts: Axis) -> Any:
    """Bars that float on an unseen floor. `steps` are the levels, the rises and the falls."""
    chart = book.add_chart({"type": "column", "subtype": "stacked"})
    chart.add_series({"categories": labels, "values": floor, "fill": {"none": True}, "gap": 50})
    for name, values, look in zip(("Level", "Rise", "Fall"), steps, (_LIGHT, _DARK, _EMPTY), strict=True):
        chart.add_series({"name": name, "categories": labels, "values": values, **look})
    return _titled(chart, title, _along(Axis("", "General"), False), _along(amounts, True), [0, 1])
