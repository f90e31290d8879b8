"""A chart as a plotly figure."""

from typing import Any

import plotly.graph_objects as go

from coldroute.report import palette
from coldroute.report.document import style
from coldroute.report.document.content import Chart, Format, Series
from coldroute.report.document.fitting import clipped
from coldroute.report.text import escape_plotly

_LABEL_EM = 22
_SYMBOLS = {"triangle": "triangle-up", "ring": "circle-open"}


def chart_figure(chart: Chart) -> go.Figure:
    """The chart without its title, which the page sets in its own type."""
    along = _axis(chart.x_title, chart.x_format)
    if chart.kind != "scatter":
        # Numbered positions keep categories apart even when their clipped names are alike.
        labels = [escape_plotly(clipped(name, _LABEL_EM)) for name in chart.categories]
        along |= {"tickvals": list(range(len(labels))), "ticktext": labels, "showgrid": False}
    across = _axis(chart.y_title, chart.y_format)
    across["visible"] = not chart.labelled
    if chart.lying:
        along, across = across, along | {"autorange": "reversed"}
    layout = {
        "template": palette.template(),
        "xaxis": along,
        "yaxis": across,
        "barmode": {"stacked": "stack", "tornado": "overlay"}.get(chart.kind, "group"),
        "showlegend": len(chart.series) > 1,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "margin": {"l": 10, "r": 30, "t": 10, "b": 10},
        "hovermode": "closest",
    }
    traces = [_trace(chart, s, style.series_colour(s, n)) for n, s in enumerate(chart.series)]
    return go.Figure(traces, layout)


def _trace(chart: Chart, series: Series, colour: str) -> go.Bar | go.Scatter:
    x = list(series.x) if chart.kind == "scatter" else list(range(len(series.y)))
    y = list(series.y)
    values = ["" if value is None else chart.y_format.text(value) for value in y]
    places = list(map(chart.x_format.text, x)) if chart.kind == "scatter" else chart.categories
    hover = series.hover or [
        f"{chart.x_title} {place}\n{chart.y_title} {value}"
        for place, value in zip(places, values, strict=True)
    ]
    shared = {
        "name": escape_plotly(clipped(series.name, _LABEL_EM)),
        "hoverinfo": "text" if series.hover else "text+name",
        "hovertext": [escape_plotly(lines).replace("\n", "<br>") for lines in hover],
    }
    if chart.kind in ("line", "scatter"):
        symbol = _SYMBOLS.get(series.marker, series.marker)
        mode = "lines+markers" if series.joined or chart.kind == "line" else "markers"
        marker = {"color": colour, "symbol": symbol, "size": series.size_pt * 4 / 3}
        marker["line"] = {"width": 3 if series.marker == "ring" else 0}
        return go.Scatter(x=x, y=y, mode=mode, marker=marker, line={"color": colour}, **shared)
    lying = {"x": y, "y": x, "orientation": "h"} if chart.lying else {"x": x, "y": y}
    labels = {"text": values, "textposition": "outside", "cliponaxis": False}
    return go.Bar(marker_color=colour, **lying, **(labels if chart.labelled else {}), **shared)


def _axis(title: str, shown: Format) -> dict[str, Any]:
    return {
        "title": {"text": escape_plotly(title)},
        "tickformat": ",~%" if shown.kind == "share" else ",~r",
        "automargin": True,
        "zeroline": False,
    }
