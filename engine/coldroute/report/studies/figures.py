"""What the screen adds to a study's charts: noise bands, a heat map and fronts in 3D."""

from collections.abc import Sequence

import plotly.graph_objects as go

from coldroute.decide.strategies import STRATEGIES
from coldroute.report import palette
from coldroute.report.document.page_charts import chart_figure
from coldroute.report.studies.charts import FRONT_COLUMNS, Front, fronts_chart, sweep_chart
from coldroute.report.studies.labels import (
    CO2,
    COST,
    OBJECTIVES,
    SATISFACTION,
    Measure,
    factor_title,
    point_mark,
    value_text,
)
from coldroute.report.text import escape_plotly
from coldroute.studies.sweep.design import Axis
from coldroute.studies.sweep.view import View


def sweep_figure(view: View, measure: Measure) -> go.Figure:
    """The axis spans the whole sweep from the start, so that points fill in without a jump."""
    chart, points = sweep_chart(view, measure), view.line(view.level)
    figure = chart_figure(chart)
    if view.study.sweep.repeats > 1 and measure in OBJECTIVES and points:
        x = list(chart.series[0].x or range(len(points)))
        for strategy in STRATEGIES:
            low, high = zip(*(view.band(p, measure.field, strategy) for p in points), strict=True)
            figure.add_scatter(
                x=[*x, *reversed(x)],
                y=[*low, *reversed(high)],
                mode="none",
                fill="toself",
                fillcolor=palette.translucent(palette.STRATEGY_COLOURS[strategy], 0.2),
                hoverinfo="skip",
                showlegend=False,
                zorder=-1,
            )
    if chart.kind == "scatter" and len(view.along.values) > 1:
        least, most = float(view.along.values[0]), float(view.along.values[-1])
        margin = 0.04 * (most - least)
        figure.update_xaxes(range=[least - margin, most + margin])
    return figure.update_layout(height=320, legend={"font": {"size": 12}, "itemwidth": 30})


def heat_figure(view: View, across: Axis, measure: Measure) -> go.Figure:
    """Marked points are left uncoloured, so that dropped orders never look like a saving."""
    along, currency = view.along, view.currency
    shades: list[list[float | None]] = [[None] * len(along.values) for _ in across.values]
    labels = [[""] * len(along.values) for _ in across.values]
    figure = go.Figure()
    for point in view.study.points:
        row, column = (axis.values.index(point.values[axis.factor]) for axis in (across, along))
        value = getattr(view.figures(point), measure.field)
        shown = "–" if value is None else measure.format.text(value)
        if point.outcome.unserved:
            note = f"{shown}<br>✕ {point_mark(point)}"
            figure.add_annotation(x=column, y=row, text=note, showarrow=False, font={"size": 11})
        else:
            shades[row][column] = value
            labels[row][column] = shown + ("" if point.outcome.reaches_floor else " *")
    figure.add_heatmap(
        z=shades,
        text=labels,
        texttemplate="%{text}",
        hovertemplate="%{text}<extra></extra>",
        hoverongaps=False,
        colorscale=palette.SEQUENTIAL,
        colorbar={
            "title": {"text": escape_plotly(measure.title(currency)), "side": "right"},
            "tickformat": _tick_format(measure),
        },
        xgap=2,
        ygap=2,
    )
    return figure.update_layout(
        template=palette.template(),
        height=max(300, 110 + 36 * len(across.values)),
        xaxis=_cell_axis(along, currency),
        yaxis=_cell_axis(across, currency),
    )


def _cell_axis(axis: Axis, currency: str) -> dict[str, object]:
    return {
        "title": {"text": escape_plotly(factor_title(axis.about, currency))},
        "tickvals": list(range(len(axis.values))),
        "ticktext": [escape_plotly(value_text(axis.about, v, currency)) for v in axis.values],
        "range": [-0.5, len(axis.values) - 0.5],
        "showgrid": False,
        "zeroline": False,
    }


def fronts_figure(fronts: Sequence[Front], x: Measure, y: Measure, currency: str) -> go.Figure:
    figure = chart_figure(fronts_chart(fronts, x, y, currency))
    return figure.update_layout(height=420, showlegend=True)


def fronts_figure_3d(fronts: Sequence[Front], currency: str) -> go.Figure:
    """Every plan of every front."""
    axes = {"x": COST, "y": CO2, "z": SATISFACTION}
    titles = {name: escape_plotly(measure.title(currency)) for name, measure in axes.items()}
    hover = f"{titles['x']} %{{x:,.0f}}<br>{titles['y']} %{{y:,.1f}}<br>{titles['z']} %{{z:.1%}}"
    traces = [
        go.Scatter3d(
            **{name: front.objectives[:, FRONT_COLUMNS[m]] for name, m in axes.items()},
            name=escape_plotly(front.name),
            mode="markers",
            marker={"color": front.colour, "size": 3},
            hovertemplate=hover,
        )
        for front in fronts
    ]
    scene: dict[str, object] = {
        f"{name}axis": {"title": {"text": titles[name]}, "tickformat": _tick_format(measure)}
        for name, measure in axes.items()
    }
    scene |= {"aspectmode": "cube", "camera": {"eye": {"x": 1.5, "y": -1.6, "z": 0.6}}}
    layout = {"template": palette.template(), "scene": scene, "height": 520, "showlegend": True}
    return go.Figure(traces, layout).update_layout(legend={"itemsizing": "constant"})


def _tick_format(measure: Measure) -> str:
    return ",~%" if measure.format.kind == "share" else ",~r"
