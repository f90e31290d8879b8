"""What each truck does through the day, and how that lies against its customers' windows."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import plotly.graph_objects as go

from coldroute.evaluation.detail import PlanDetail, RouteDetail, StopDetail
from coldroute.model.clock import clock_text
from coldroute.model.sites import Customer
from coldroute.report import palette, text
from coldroute.report.trucks import truck_names

ACTIVITY_COLOURS = {
    "Driving": palette.SKY,
    "Waiting": palette.GREY,
    "Unloading": palette.BLUE,
    "Charging": palette.GREEN,
    "Reloading": "#6A51A3",
    "Break": "#E5D32B",
}
_WORK = {"customer": "Unloading", "charge": "Charging", "reload": "Reloading"}

_FRAME_PX, _LABEL_PX = 90, 13
_MOST_TICKS = 12
_LONGEST_LABEL = 28

_Span = tuple[int, float, float]  # row, from, to


def activities(route: RouteDetail) -> Iterator[tuple[str, int, float, float]]:
    """Each stretch from departure to return: activity, the stop that it belongs to, from, to.

    A break takes the place of whatever else is going on, so no two stretches overlap.
    """
    left = route.route.depart
    for number, stop in enumerate(route.stops):
        stretches = [("Driving", left, stop.arrival), ("Waiting", stop.arrival, stop.start)]
        stretches += [(_WORK[stop.kind], stop.start, stop.leave)] if stop.kind in _WORK else []
        for name, since, until in stretches:
            for rest in route.breaks:
                if rest.start < until and rest.end > since:
                    if rest.start > since:
                        yield name, number, since, rest.start
                    since = rest.end
            if until > since:
                yield name, number, since, until
        yield from (("Break", number, rest.start, rest.end) for rest in stop.breaks)
        left = stop.leave


def timeline_figure(
    detail: PlanDetail, truck: int | None = None, most_px: int = 4000, own_names: Sequence[str] = ()
) -> go.Figure:
    """A row per truck; or, for the truck at that index, a row per stop with its windows."""
    routes = detail.routes if truck is None else (detail.routes[truck],)
    if truck is None:
        labels = list(map(_short, truck_names(detail, own_names)))
    else:
        labels = [
            f"Reload for trip {stop.trip + 1}" if stop.kind == "reload" else _short(stop.site.label)
            for stop in routes[0].stops
        ]
    first = min((route.route.depart for route in routes), default=0.0)
    last = max((route.stops[-1].arrival for route in routes), default=60.0)
    day = (math.floor(first / 60 - 0.25) * 60, math.ceil(last / 60 + 0.25) * 60)
    row_px = min(26 if len(labels) <= 30 else 15, (most_px - _FRAME_PX) / max(1, len(labels)))
    labelled = range(0, len(labels), math.ceil(_LABEL_PX / row_px))

    spans: dict[str, list[_Span]] = {name: [] for name in ACTIVITY_COLOURS}
    stops: list[tuple[int, StopDetail]] = []
    for index, route in enumerate(routes):
        for name, number, since, until in activities(route):
            spans[name].append((index if truck is None else number, since, until))
        stops += [(index if truck is None else n, stop) for n, stop in enumerate(route.stops)]
    traces = [] if truck is None else _window_bands(stops, day, row_px - 4)
    thickness = row_px * (0.6 if truck is None else 0.35)
    traces += [_bars(n, spans[n], c, thickness) for n, c in ACTIVITY_COLOURS.items() if spans[n]]
    traces += _stop_marks(stops)

    step = 60 * math.ceil((day[1] - day[0]) / 60 / _MOST_TICKS)
    ticks = list(range(day[0], day[1] + 1, step))
    layout = {
        "template": palette.template(),
        "height": round(_FRAME_PX + row_px * len(labels)),
        "hovermode": "closest",
        "xaxis": {
            "range": day,
            "tickvals": ticks,
            "ticktext": [clock_text(tick) for tick in ticks],
            "zeroline": False,
        },
        "yaxis": {
            "range": (len(labels) - 0.5, -0.5),
            "tickvals": list(labelled),
            "ticktext": [text.escape_plotly(labels[row]) + " " for row in labelled],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    }
    return go.Figure(traces, layout)


def _short(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _bars(name: str, spans: list[_Span], colour: str, thickness: float) -> go.Scatter:
    # One broken line draws thousands of stretches far faster than as many bars.
    return go.Scatter(
        x=[time for _, since, until in spans for time in (since, until, None)],
        y=[place for row, _, _ in spans for place in (row, row, None)],
        name=name,
        mode="lines",
        line={"color": colour, "width": thickness, "simplify": False},
        hoverinfo="skip",
    )


def _window_bands(
    stops: list[tuple[int, StopDetail]], day: tuple[int, int], thickness: float
) -> list[go.Scatter]:
    windows = [(row, s.site.windows) for row, s in stops if isinstance(s.site, Customer)]

    closed = [
        (row, since, until)
        for row, stop in stops
        for since, until in getattr(stop.site, "closed", ())
        if since < day[1] and until > day[0]
    ]

    def band(
        name: str, spans: list[_Span], opacity: float, colour: str = palette.ORANGE
    ) -> go.Scatter:
        clipped = [(row, since, min(until, max(since, day[1]))) for row, since, until in spans]
        return _bars(name, clipped, palette.translucent(colour, opacity), thickness)

    return [
        band("Acceptable window", [(row, w.earliest, w.latest) for row, w in windows], 0.15),
        band("Preferred window", [(row, w.start, w.end) for row, w in windows], 0.35),
        *([band("Closed", closed, 0.55, palette.GREY)] if closed else []),
    ]


def _stop_marks(stops: list[tuple[int, StopDetail]]) -> list[go.Scatter]:
    """A hover target for every stop, which shows as a mark where it is early or late."""
    groups: dict[str, list[tuple[int, StopDetail]]] = {}
    for row, stop in stops:
        name = "" if stop.on_time else "Early" if stop.early_min > stop.late_min else "Late"
        groups.setdefault(name, []).append((row, stop))
    edge = {"color": "white", "width": 1}
    markers: dict[str, dict[str, Any]] = {
        "": {"opacity": 0},
        "Early": {"symbol": "triangle-left", "color": palette.PINK, "size": 11, "line": edge},
        "Late": {"symbol": "triangle-right", "color": palette.RED, "size": 11, "line": edge},
    }
    return [
        go.Scatter(
            x=[stop.start for _, stop in groups[name]],
            y=[row for row, _ in groups[name]],
            hovertext=[_hover(stop) for _, stop in groups[name]],
            hoverinfo="text",
            name=name,
            showlegend=bool(name),
            mode="markers",
            marker=marker,
        )
        for name, marker in markers.items()
        if name in groups
    ]


def _hover(stop: StopDetail) -> str:
    lines = [stop.site.label, f"Arrives {clock_text(stop.arrival)}"]
    span = text.span(stop.start, stop.leave)
    if isinstance(stop.site, Customer):
        windows = stop.site.windows
        lines += [f"Unloads {span}", f"Wanted {text.span(windows.start, windows.end)}"]
    elif stop.kind == "reload":
        lines.append(f"Reloads for trip {stop.trip + 1}, {span}")
    if stop.charge_kwh:
        lines.append(f"Charges {text.kwh(stop.charge_kwh)}, {span}")
    lines += [f"Break {text.span(rest.start, rest.end)}" for rest in stop.breaks]
    if aboard := text.goods(stop.load_kg, stop.load_units):
        lines.append(f"Leaves with {aboard}")
    return "<br>".join(map(text.escape_plotly, lines))
