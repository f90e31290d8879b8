"""Charts of one priced plan: where its money, CO2, load, battery and hours go.

`truck` is an index into the plan's routes, and None stands for all of them.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

import plotly.graph_objects as go

from coldroute.evaluation.detail import PlanDetail, RouteDetail, sum_parts
from coldroute.report import palette, text
from coldroute.report.trucks import truck_names

COST_PART_LABELS = {
    "fixed": "Fixed truck costs",
    "variable": "Driving and drivers",
    "refrigeration": "Cooling",
    "damage": "Spoilage",
    "penalty": "Early and late penalties",
}

_Point = tuple[float, float, str]  # km, level, place


def chosen_routes(detail: PlanDetail, truck: int | None) -> dict[int, RouteDetail]:
    return dict(enumerate(detail.routes)) if truck is None else {truck: detail.routes[truck]}


def cost_figure(detail: PlanDetail, currency: str, truck: int | None = None) -> go.Figure:
    """Cost by part."""
    parts = asdict(sum_parts(r.cost_parts for r in chosen_routes(detail, truck).values()))
    return _share_bars(
        {COST_PART_LABELS[name]: cost for name, cost in parts.items()},
        [palette.COST_PART_COLOURS[name] for name in parts],
        lambda cost: text.money(cost, currency),
    )


def co2_figure(detail: PlanDetail, truck: int | None = None) -> go.Figure:
    """CO2 by traction and cooling, for the power sources that the trucks have."""
    parts: dict[tuple[str, str], float] = defaultdict(float)
    for route in sorted(chosen_routes(detail, truck).values(), key=lambda r: r.vehicle.power):
        parts[route.vehicle.power, "driving"] += route.traction_co2_kg
        parts[route.vehicle.power, "cooling"] += route.cooling_co2_kg
    return _share_bars(
        {f"{power.capitalize()}, {use}": kg for (power, use), kg in parts.items()},
        [palette.POWER_COLOURS[power] for power, _ in parts],
        text.kg,
    )


def _share_bars(
    parts: dict[str, float], colours: list[str], shown: Callable[[float], str]
) -> go.Figure:
    total = sum(parts.values()) or 1.0
    bars = go.Bar(
        y=list(parts),
        x=list(parts.values()),
        orientation="h",
        marker={"color": colours},
        text=[
            text.escape_plotly(f"{shown(value)} ({text.percent(value / total, 0)})")
            for value in parts.values()
        ],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    room_for_labels = [0, 1.5 * max(parts.values(), default=0) or 1]
    return _figure(
        [bars],
        height=200,
        margin={"t": 4},
        xaxis={"visible": False, "range": room_for_labels, "fixedrange": True},
        yaxis={"autorange": "reversed", "fixedrange": True, "ticksuffix": " "},
    )


def hours_figure(
    detail: PlanDetail, truck: int | None = None, own_names: Sequence[str] = ()
) -> go.Figure:
    """Each driver's hours, longest first; the chosen truck stands out."""
    ranked = sorted(enumerate(detail.routes), key=lambda pair: -pair[1].shift_min)
    names = list(map(text.escape_plotly, truck_names(detail, own_names)))
    bars = go.Bar(
        x=[names[index] if own_names else str(index + 1) for index, _ in ranked],
        y=[route.shift_min / 60 for _, route in ranked],
        marker={
            "color": [palette.truck_colour(index) for index, _ in ranked],
            "opacity": [1 if truck in (None, index) else 0.3 for index, _ in ranked],
        },
        hovertext=[f"{names[i]}: {text.duration(route.shift_min)}" for i, route in ranked],
        hoverinfo="text",
    )
    return _figure(
        [bars],
        height=260,
        margin={"t": 8},
        xaxis={"title": "Truck", "type": "category"},
        yaxis={"title": "Hours from departure to return"},
    )


def load_figure(
    detail: PlanDetail,
    truck: int | None = None,
    measure: str | None = None,
    own_names: Sequence[str] = (),
) -> go.Figure:
    """The kg or another measure along each route, against the limit when one truck is shown."""
    routes, names = chosen_routes(detail, truck), truck_names(detail, own_names)
    lines = {index: _loads(route, measure) for index, route in routes.items()}
    title = text.escape_plotly(f"Load ({measure or 'kg'})")
    figure = _along_routes(lines, names, title, text.amount if measure else text.kg)
    if truck is not None:
        kind = routes[truck].vehicle
        if limit := kind.capacity_units.get(measure) if measure else kind.capacity_kg:
            _mark_limit(figure, limit, "Room" if measure else "Payload")
    return figure


def battery_figure(
    detail: PlanDetail, truck: int | None = None, own_names: Sequence[str] = ()
) -> go.Figure | None:
    """The battery along each electric route, or None if there is no such route."""
    routes = {i: r for i, r in chosen_routes(detail, truck).items() if r.vehicle.electric}
    if not routes:
        return None
    lines = {index: _batteries(route) for index, route in routes.items()}
    figure = _along_routes(lines, truck_names(detail, own_names), "Battery (kWh)", text.kwh)
    reserves = {r.vehicle.reserve * (r.vehicle.battery_kwh or 0.0) for r in routes.values()}
    if len(reserves) == 1 and (reserve_kwh := reserves.pop()):
        _mark_limit(figure, reserve_kwh, "Reserve")
    return figure


def _loads(route: RouteDetail, measure: str | None) -> list[_Point]:
    first = route.start_load_units[measure] if measure else route.start_load_kg
    points = [(0.0, first, "Departure")]
    for stop in route.stops:
        km, before, _ = points[-1]
        after = stop.load_units[measure] if measure else stop.load_kg
        points += [(km + stop.leg_km, level, stop.site.label) for level in (before, after)]
    return points


def _batteries(route: RouteDetail) -> list[_Point]:
    points = [(0.0, route.vehicle.battery_kwh or 0.0, "Departure")]
    for stop in route.stops:
        km, levels = points[-1][0] + stop.leg_km, (stop.arrival_battery_kwh, stop.battery_kwh)
        points += [(km, kwh or 0.0, stop.site.label) for kwh in levels]
    return points


def _along_routes(
    lines: dict[int, list[_Point]], names: Sequence[str], title: str, shown: Callable[[float], str]
) -> go.Figure:
    # A trace per colour and not per truck, because a hundred traces are slow to draw.
    traces: dict[str, dict[str, Any]] = {}
    for index, points in lines.items():
        trace = traces.setdefault(palette.truck_colour(index), {"x": [], "y": [], "hovertext": []})
        trace["x"] += [*(km for km, _, _ in points), None]
        trace["y"] += [*(level for _, level, _ in points), None]
        trace["hovertext"] += [
            text.escape_plotly(f"{names[index]}, {place}: {shown(level)}")
            for _, level, place in points
        ] + [""]
    width = 2.5 if len(lines) < 20 else 1
    return _figure(
        [
            go.Scatter(**trace, mode="lines", hoverinfo="text", line={"color": c, "width": width})
            for c, trace in traces.items()
        ],
        height=280,
        margin={"t": 8},
        xaxis={"title": "Distance driven (km)"},
        yaxis={"title": title, "rangemode": "tozero"},
    )


def _mark_limit(figure: go.Figure, level: float, label: str) -> None:
    figure.add_hline(level, line={"color": palette.GREY, "dash": "dash"}, annotation_text=label)


def _figure(traces: list[Any], **layout: Any) -> go.Figure:
    return go.Figure(traces, {"template": palette.template(), "showlegend": False, **layout})
