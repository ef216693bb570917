"""A document's charts. Their titles state a finding, every bar has its figure, and they read in grey."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlcredit.pages.charts import Axis
from xlcredit.pages.sheet import Sheet
from xlcredit.pages.style import GREY, NAVY
from xlcredit.pages.workbook import Workbook

_SHEET = "Chart data"
_DARK: dict[str, Any] = {"fill": {"color": NAVY}}
_LIGHT: dict[str, Any] = {"fill": {"color": "#C3CDDA"}, "border": {"color": NAVY, "width": 0.5}}
_EMPTY: dict[str, Any] = {"fill": {"color": "white"}, "border": {"color": NAVY, "width": 1}}
_TYPE = {"size": 9.5}
_MOST_FIGURES = 12  # above the columns of one chart. With more, an axis serves
_DASHES = ("round_dot", "dash", "long_dash_dot")


class Charts:
    """Their values stand on a hidden sheet. So do their titles, which could pass for a range."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._columns: list[Sequence[Any]] = []

    def write_values(self) -> None:
        sheet = Sheet(self._workbook, _SHEET)
        for column, cells in enumerate(self._columns):
            for row, cell in enumerate(cells):
                sheet.put_value(row, column, cell, "plain")
        sheet.sheet.hide()

    def _range(self, cells: Sequence[Any]) -> list[Any]:
        self._columns.append(cells)
        return [_SHEET, 0, len(self._columns) - 1, len(cells) - 1, len(self._columns) - 1]

    def _titled(
        self, chart: Any, title: str, x: dict[str, Any], y: dict[str, Any], legend: Sequence[int] | None
    ) -> Any:
        """`legend` are the series to leave out of it."""
        chart.set_title({"name": self._range([title])[:3], "name_font": {"size": 11, "color": NAVY}})
        chart.set_x_axis(x | {"num_font": _TYPE | {"color": GREY}})
        chart.set_y_axis(y | {"num_font": _TYPE | {"color": GREY}})
        shown = {"position": "bottom", "font": _TYPE, "delete_series": list(legend or ())}
        chart.set_legend({"none": True} if legend is None else shown)
        chart.set_chartarea({"border": {"none": True}})
        return chart

    def bars(
        self, title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]], amounts: Axis
    ) -> Any:
        """On their side, so that long labels have room."""
        chart, categories = self._workbook.book.add_chart({"type": "bar"}), self._range(labels)
        figures = {"value": True, "num_format": amounts.number_format, "font": _TYPE}
        for (name, values), look in zip(series.items(), (_DARK, _LIGHT), strict=False):
            drawn = {"name": name, "categories": categories, "values": self._range(values)}
            chart.add_series({**drawn, "gap": 40, "data_labels": figures, **look})
        names = {"reverse": True, "interval_unit": 1, "line": {"color": "#9AA5B1"}}
        along = _along(amounts, gridlines=False) | {"label_position": "none", "line": {"none": True}}
        along |= {"major_tick_mark": "none"}
        return self._titled(chart, title, along, names, () if len(series) > 1 else None)

    def columns(self, title: str, labels: Sequence[str], series: Mapping[str, Any], amounts: Axis) -> Any:
        """Upright, for a figure over time."""
        chart, categories = self._workbook.book.add_chart({"type": "column"}), self._range(labels)
        figures = {"value": True, "num_format": amounts.number_format, "font": _TYPE}
        is_crowded = len(labels) * len(series) > _MOST_FIGURES
        for (name, values), look in zip(series.items(), (_DARK, _LIGHT), strict=False):
            drawn = {"name": name, "categories": categories, "values": self._range(values), "gap": 60}
            chart.add_series(drawn | look | ({} if is_crowded else {"data_labels": figures}))
        up = _along(amounts, gridlines=is_crowded) | ({} if is_crowded else {"visible": False})
        return self._titled(
            chart, title, _along(Axis("", "General"), False), up, () if len(series) > 1 else None
        )

    def curve(
        self,
        title: str,
        x: Sequence[float],
        y: Sequence[float],
        marks: Mapping[str, float],
        axes: tuple[Axis, Axis],
    ) -> Any:
        """Each mark is a broken line from the foot of the chart to its top."""
        chart = self._workbook.book.add_chart({"type": "scatter", "subtype": "straight"})
        line = {"color": NAVY, "width": 2.25}
        chart.add_series({"categories": self._range(x), "values": self._range(y), "line": line})
        ends = self._range([axes[1].low, axes[1].high])
        for (name, at), dash in zip(marks.items(), _DASHES, strict=False):
            line = {"color": "#404040", "width": 1.25, "dash_type": dash}
            chart.add_series(
                {"name": name, "categories": self._range([at, at]), "values": ends, "line": line}
            )
        return self._titled(chart, title, axes[0].options(False), axes[1].options(True), [0])

    def walk(
        self, title: str, labels: Sequence[str], amounts: Sequence[float], texts: Sequence[str], axis: Axis
    ) -> Any:
        """The first and the last amount are levels. The steps between float on an unseen floor."""
        first, *steps, last = amounts
        levels = [first + sum(steps[:count]) for count in range(len(steps) + 1)]
        floors = [0, *map(min, levels, levels[1:]), 0]
        parts = (
            ([first, *[0] * len(steps), last], _LIGHT),
            ([0, *(max(step, 0) for step in steps), 0], _DARK),
            ([0, *(max(-step, 0) for step in steps), 0], _EMPTY),
        )
        chart = self._workbook.book.add_chart({"type": "column", "subtype": "stacked"})
        categories = self._range([f"{label}\n{text}" for label, text in zip(labels, texts, strict=True)])
        for values, look in ((floors, {"fill": {"none": True}}), *parts):
            chart.add_series({"categories": categories, "values": self._range(values), "gap": 50, **look})
        names = _along(Axis("", "General"), False) | {"interval_unit": 1}
        return self._titled(chart, title, names, _along(axis, True), None)


def _along(axis: Axis, gridlines: bool) -> dict[str, Any]:
    return {key: value for key, value in axis.options(gridlines).items() if key != "crossing"}
