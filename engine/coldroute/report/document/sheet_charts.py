"""A chart as Excel's own."""

from typing import Any

from coldroute.report.document import style
from coldroute.report.document.content import Chart, Format, Series
from coldroute.report.document.fitting import axis_scale, printable

_TYPES = {
    "column": {"type": "column"},
    "stacked": {"type": "column", "subtype": "stacked"},
    "bar": {"type": "bar"},
    "tornado": {"type": "bar"},
    "line": {"type": "line"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
}


def draw_chart(book: Any, chart: Chart, sheet: str, first_row: int) -> Any:
    """An XlsxWriter chart of the data that starts at `first_row`, below its headings."""
    drawn = book.add_chart(_TYPES[chart.kind])
    scatter = chart.kind == "scatter"
    for number, series in enumerate(chart.series):
        x, y = (2 * number, 2 * number + 1) if scatter else (0, number + 1)
        last_row = first_row + max(0, len(series.y) - 1)
        drawn.add_series(
            {
                "name": [sheet, first_row - 1, y],
                "categories": [sheet, first_row, x, last_row, x],
                "values": [sheet, first_row, y, last_row, y],
                "data_labels": {"value": chart.labelled, "num_format": chart.y_format.excel},
                **_look(chart, series, style.series_colour(series, number)),
            }
        )
    along = _axis(chart.x_title, chart.x_format if scatter else None)
    across = _axis(chart.y_title, chart.y_format)
    if chart.kind in ("line", "scatter"):
        along |= _zoomed([x for series in chart.series for x in series.x], chart.x_format)
        across |= _zoomed([y for s in chart.series for y in s.y if y is not None], chart.y_format)
    drawn.set_x_axis(across if chart.lying else along)
    drawn.set_y_axis(along | {"reverse": True} if chart.lying else across)
    drawn.set_title({"name": _caption(chart.title), "name_font": {"size": 11}})
    drawn.set_legend({"position": "bottom", "none": len(chart.series) < 2})
    drawn.set_size({"width": 680, "height": 340})
    return drawn


def _look(chart: Chart, series: Series, colour: str) -> dict[str, Any]:
    if chart.kind not in ("line", "scatter"):
        return {
            "fill": {"color": colour},
            "gap": 60,
            "overlap": 100 * (chart.kind in ("stacked", "tornado")),
        }
    joined = series.joined or chart.kind == "line"
    paint = {"fill": {"color": colour}, "border": {"color": colour}}
    return {
        "line": {"color": colour, "width": 2} if joined else {"none": True},
        "marker": {"type": series.marker, "size": series.size_pt, **paint},
    }


def _axis(title: str, shown: Format | None) -> dict[str, Any]:
    axis: dict[str, Any] = {"name": _caption(title), "name_font": {"bold": False}}
    axis["label_position"] = "low"
    if shown:
        axis["num_format"] = shown.excel
        axis["major_gridlines"] = {"visible": True, "line": {"color": style.RULE}}
    return axis


def _zoomed(values: list[float], shown: Format) -> dict[str, Any]:
    if not values:
        return {}
    low, high, step, shown = axis_scale(values, shown)
    return {"min": low, "max": high, "major_unit": step, "num_format": shown.excel}


def _caption(text: str) -> str:
    # XlsxWriter reads a caption such as "=Sheet!A1" as a reference, which needs the "!".
    return printable(text).replace("!", "ǃ")
