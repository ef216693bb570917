"""Native Excel charts in the templates' style."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlcredit.pages.style import GREY, NAVY, SERIES_COLOURS

WIDTH, HEIGHT = 560, 276
_LEGEND: dict[str, Any] = {"position": "bottom", "font": {"size": 9}}


@dataclass(frozen=True)
class Axis:
    title: str
    number_format: str
    log: bool = False
    low: float | None = None
    high: float | None = None

    def options(self, gridlines: bool) -> dict[str, Any]:
        font = {"size": 9, "color": GREY, "bold": False}
        return {
            "name": self.title or None,
            "name_font": font | {"size": 10},
            "num_font": font,
            "num_format": self.number_format,
            "log_base": 10 if self.log else None,
            "min": self.low,
            "max": self.high,
            "crossing": "min",
            "label_position": "low",
            "line": {"color": "#9AA5B1"},
            "major_gridlines": {"visible": gridlines, "line": {"color": "#E6EAEF"}},
        }


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    bars: bool = False


def make_chart(book: Any, plot: Plot, categories: Any, series: Sequence[tuple[Any, Any]]) -> Any:
    """A range is [sheet, top, left, bottom, right] or a defined name. A series is its name and values."""
    chart = book.add_chart({"type": "column"} if plot.bars else {"type": "scatter", "subtype": "straight"})
    for (name, values), colour in zip(series, SERIES_COLOURS, strict=False):
        look = (
            {"fill": {"color": colour}, "gap": 60} if plot.bars else {"line": {"color": colour, "width": 2}}
        )
        chart.add_series({"name": name, "categories": categories, "values": values, **look})
    return _styled(chart, plot, has_legend=len(series) > 1)


def _styled(chart: Any, plot: Plot, has_legend: bool) -> Any:
    x, y = plot.x.options(gridlines=False), plot.y.options(gridlines=True)
    if plot.bars:
        del x["crossing"], y["crossing"]
    chart.set_x_axis(x)
    chart.set_y_axis(y)
    chart.set_title({"name": plot.title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_legend(_LEGEND if has_legend else {"none": True})
    chart.set_chartarea({"border": {"color": "#E6EAEF"}})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    return chart
