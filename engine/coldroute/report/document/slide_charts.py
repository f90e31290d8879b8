"""A chart as PowerPoint's own, with its data in an embedded workbook that can be edited."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import xlsxwriter
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.util import Pt
from xlsxwriter.worksheet import Worksheet

from coldroute.report.document import style
from coldroute.report.document.content import Chart, Format, Series
from coldroute.report.document.fitting import axis_scale, clipped, printable

_TYPES = {
    "column": XL_CHART_TYPE.COLUMN_CLUSTERED,
    "stacked": XL_CHART_TYPE.COLUMN_STACKED,
    "bar": XL_CHART_TYPE.BAR_CLUSTERED,
    "tornado": XL_CHART_TYPE.BAR_CLUSTERED,
    "line": XL_CHART_TYPE.LINE_MARKERS,
    "scatter": XL_CHART_TYPE.XY_SCATTER_LINES,
}
_LABEL_EM = 26
_MARK_SHARE = 0.06  # of an axis: how near to a large mark a dot still touches it


def rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour.removeprefix("#").upper())


def add_chart(shapes: Any, chart: Chart, frame: tuple[int, int, int, int]) -> Any:
    """Draw the chart among a slide's shapes, and return its frame."""
    shape = shapes.add_chart(_TYPES[chart.kind], *frame, _data(chart))
    drawn = shape.chart
    for axis_id in drawn.element.xpath("//c:axId | //c:crossAx"):
        axis_id.set("val", axis_id.get("val").lstrip("-"))  # the schema has them unsigned
    drawn.font.size, drawn.font.color.rgb = Pt(12), rgb(style.INK)
    drawn.has_title = bool(chart.title)
    if chart.title:
        _caption(drawn.chart_title, chart.title, 14, bold=True)
    drawn.has_legend = len(chart.series) > 1
    if drawn.has_legend:
        drawn.legend.position = XL_LEGEND_POSITION.BOTTOM
        drawn.legend.include_in_layout = False
    plot = drawn.plots[0]
    plot.vary_by_categories = False
    for number, (series, painted) in enumerate(zip(chart.series, plot.series, strict=True)):
        _paint(chart, series, painted, style.series_colour(series, number))
    _axis(drawn.category_axis, chart.x_title, chart.x_format if chart.kind == "scatter" else None)
    _axis(drawn.value_axis, chart.y_title, chart.y_format)
    if chart.kind in ("line", "scatter"):
        heights = [y for series in chart.series for y in series.y if y is not None]
        _zoom(drawn.value_axis, heights, chart.y_format)
        _zoom(drawn.category_axis, [x for series in chart.series for x in series.x], chart.x_format)
    else:
        _finish_bars(drawn, chart)
    return shape


class _TextStaysText:
    """python-pptx would write a name such as ``=1+1`` into the chart's workbook as a formula."""

    _workbook_writer: Any

    @property
    def xlsx_blob(self) -> bytes:
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            grid = book.add_worksheet()
            grid.add_write_handler(str, Worksheet.write_string)
            self._workbook_writer._populate_worksheet(book, grid)
        return file.getvalue()


class _CategoryData(_TextStaysText, CategoryChartData):
    pass


class _ScatterData(_TextStaysText, XyChartData):
    pass


def _data(chart: Chart) -> Any:
    data: Any
    if chart.kind == "scatter":
        data, longest = _ScatterData(), max((len(s.x) for s in chart.series), default=0)
        for series in _uncovered(chart.series):
            points = data.add_series(clipped(series.name, _LABEL_EM))
            for x, y in zip(series.x, series.y, strict=True):
                if y is not None:
                    points.add_data_point(float(x), float(y))
            while len(points) < longest:  # LibreOffice drops a series that a longer one follows
                points.add_data_point(None, None)
        return data
    data = _CategoryData(number_format=chart.y_format.excel)
    data.categories = [clipped(category, _LABEL_EM) for category in chart.categories]
    for series in chart.series:
        values = [None if y is None else float(y) for y in series.y]
        data.add_series(clipped(series.name, _LABEL_EM), values)
    return data


def _uncovered(all_series: Sequence[Series]) -> list[Series]:
    """Without the small dots that lie under a large mark, which some programs draw on top."""
    marks = [(x, y) for s in all_series if s.size_pt > 10 for x, y in zip(s.x, s.y, strict=True)]
    xs = [x for series in all_series for x in series.x]
    ys = [y for series in all_series for y in series.y if y is not None]
    if not marks or not ys:
        return list(all_series)
    near_x, near_y = ((max(values) - min(values)) * _MARK_SHARE for values in (xs, ys))

    def seen(x: float, y: float | None) -> float | None:
        under = (abs(x - mx) <= near_x and abs((y or 0) - (my or 0)) <= near_y for mx, my in marks)
        return None if any(under) else y

    return [
        s if s.size_pt > 10 or s.joined else replace(s, y=list(map(seen, s.x, s.y)))
        for s in all_series
    ]


def _paint(chart: Chart, series: Series, painted: Any, colour: str) -> None:
    if chart.kind not in ("line", "scatter"):
        painted.format.fill.solid()
        painted.format.fill.fore_color.rgb = rgb(colour)
        painted.invert_if_negative = False
        if chart.labelled:
            labels = painted.data_labels
            labels.show_value, labels.number_format = True, chart.y_format.excel
        return
    if series.joined or chart.kind == "line":
        painted.format.line.color.rgb, painted.format.line.width = rgb(colour), Pt(2)
    else:
        painted.format.line.fill.background()
    marker = painted.marker
    marker.style, marker.size = XL_MARKER_STYLE[series.marker.upper()], series.size_pt
    marker.format.line.color.rgb = rgb(colour)
    if series.marker != "x":  # a fill would hide the cross in a square
        marker.format.fill.solid()
        marker.format.fill.fore_color.rgb = rgb(colour)


def _finish_bars(drawn: Any, chart: Chart) -> None:
    drawn.plots[0].gap_width = 55
    drawn.category_axis.reverse_order = chart.lying
    if chart.kind == "tornado":
        drawn.plots[0].overlap = 100
    if all((y or 0) >= 0 for series in chart.series for y in series.y):
        drawn.value_axis.minimum_scale = 0  # Office would otherwise exaggerate small differences
    elif chart.labelled and chart.kind != "stacked":  # a label must not run into the names
        values = [0.0, *(y or 0 for series in chart.series for y in series.y)]
        drawn.value_axis.minimum_scale = min(values) - 0.15 * (max(values) - min(values))
    if chart.labelled:
        drawn.value_axis.visible = drawn.value_axis.has_major_gridlines = False


def _axis(axis: Any, title: str, shown: Format | None) -> None:
    axis.major_tick_mark = XL_TICK_MARK.NONE
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    axis.format.line.color.rgb = rgb(style.RULE)
    axis.has_major_gridlines = shown is not None
    if shown is not None:
        axis.major_gridlines.format.line.color.rgb = rgb(style.RULE)
        axis.tick_labels.number_format = shown.excel
    if title:
        _caption(axis.axis_title, title, 12, bold=False)


def _zoom(axis: Any, values: list[float], shown: Format) -> None:
    if values:
        axis.minimum_scale, axis.maximum_scale, axis.major_unit, shown = axis_scale(values, shown)
        axis.tick_labels.number_format = shown.excel


def _caption(title: Any, text: str, size_pt: int, *, bold: bool) -> None:
    run = title.text_frame.paragraphs[0].add_run()
    run.text = printable(text)
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size_pt), bold, rgb(style.INK)
