"""The plans as points: cost, satisfaction and CO2 in 3D, or two of them at a time.

Each point that stands for a plan of the result has that plan's index as its `customdata`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import palette, text

COST, SATISFACTION, CO2 = range(3)

# Each view's columns of the objectives, in the order x, y, z.
VIEWS = {
    "3d": (COST, CO2, SATISFACTION),
    "cost-co2": (COST, CO2),
    "cost-satisfaction": (COST, SATISFACTION),
    "co2-satisfaction": (CO2, SATISFACTION),
}

# Picks often lie close together, so each label leaves its point in its own direction.
_LABEL_OFFSETS_PX = {
    "cost-first": (-14, 32),
    "balanced": (-44, -34),
    "green-first": (4, 46),
    "service-first": (30, -30),
    "today": (30, -26),
    "edited": (56, -4),
    "far off": (-30, 44),
}
_CAMERA = {"eye": {"x": -0.95, "y": -1.85, "z": 0.7}, "center": {"x": 0, "y": 0, "z": -0.22}}
_PLAN_COLOUR = "#5E8FB3"
_FADED_OPACITY = 0.22
_LEAST_SATISFACTION_SPAN = 0.04
_GHOST_COLOUR = "#C9A15B"
_REACH = 0.3  # how far beyond the plans an axis may run for another mark, as a share of their range

# A figure as plain data. Checking it as a `go.Figure` would take a third of a page's redraw.
Spec = dict[str, Any]


@dataclass(frozen=True)
class Points:
    """A front to draw. With `fleets`, which names each point, its figures are a year's."""

    objectives: NDArray[np.float64]
    picks: Mapping[str, int]
    currency: str
    fleets: Sequence[str] = ()


def front_figure(result: Result, selected: int | None = None, **options: Any) -> go.Figure:
    return go.Figure(front_spec(result, selected, **options))


def front_spec(
    result: Result,
    selected: int | None = None,
    *,
    view: str = "3d",
    within: NDArray[np.bool_] | None = None,
    today: Plan | PlanDetail | None = None,
    edited: Plan | PlanDetail | None = None,
    before: Result | None = None,
    dark: bool = False,
) -> Spec:
    """Every plan, with the picks labelled and a ring round the selected one.

    Plans that are False in `within` fade. `today` and `edited` are marked beside the plans,
    at the edge if they are far off. The plans of `before` stay as a ghost.
    """
    others = {"today": today, "edited": edited}
    marks = {name: (p.cost, p.satisfaction, p.co2_kg) for name, p in others.items() if p}
    points = Points(result.objectives(), result.picks, result.scenario.currency)
    ghost = before.objectives() if before else None
    return points_spec(points, selected, view, within, marks, ghost=ghost, dark=dark)


def points_spec(
    points: Points,
    selected: int | None,
    view: str,
    within: NDArray[np.bool_] | None,
    marks: Mapping[str, tuple[float, float, float]],
    *,
    ghost: NDArray[np.float64] | None = None,
    dark: bool = False,
) -> Spec:
    """`front_spec` for plans and fleets alike. `marks` may place ``today`` and ``edited``."""
    plot, objectives = _Plot(VIEWS[view], points.currency, dark, points.fleets), points.objectives
    inside = np.ones(len(objectives), dtype=bool) if within is None else np.asarray(within)
    traces = [
        plot.plans(objectives, np.flatnonzero(~inside), "Outside the limits", faded=True),
        plot.plans(objectives, np.flatnonzero(inside), "Plans"),
    ]
    ghost = objectives[:0] if ghost is None else ghost
    if len(ghost):
        traces.insert(0, plot.ghost(ghost))
    fronts = np.vstack([objectives, ghost])
    labels, marked = [], [objectives[index] for index in names_by_plan(points)]
    for index, names in names_by_plan(points).items():
        label = " / ".join(map(text.strategy_label, names))
        colour, symbol = palette.STRATEGY_COLOURS[names[0]], palette.STRATEGY_SYMBOLS[names[0]]
        traces.append(plot.mark(objectives[index], label, colour, symbol, index))
        labels.append(plot.label(objectives[index], label, colour, _LABEL_OFFSETS_PX[names[0]]))
    for name, symbol in (("today", "square-open"), ("edited", "diamond-open")):
        if name in marks:
            row = np.array(marks[name])
            place, label = plot.within_reach(row, fronts, name.capitalize())
            marked.append(place)
            traces.append(
                plot.mark(row, name.capitalize(), palette.RED, symbol) | plot.at(place[None])
            )
            offset = _LABEL_OFFSETS_PX[name if label == name.capitalize() else "far off"]
            labels.append(plot.label(place, label, palette.RED, offset))
    if selected is not None:
        traces.append(plot.ring(objectives[selected], selected))
    limits = _limits(np.vstack([fronts, *marked]))
    if plot.solid:
        traces.append(plot.stems(marked, limits[0, SATISFACTION]))
    return {"data": traces, "layout": plot.layout(limits, labels)}


def search_spec(objectives: NDArray[np.float64], currency: str, dark: bool = False) -> Spec:
    """The plans that a running search has found so far."""
    plot = _Plot(VIEWS["3d"], currency, dark)
    trace = plot.plans(objectives, np.arange(len(objectives)), "Plans")
    return {"data": [trace | {"customdata": []}], "layout": plot.layout(_limits(objectives), [])}


def names_by_plan(result: Result | Points) -> dict[int, list[str]]:
    """The strategies that pick each picked plan."""
    names: dict[int, list[str]] = {}
    for name in palette.STRATEGY_COLOURS:
        if name in result.picks:
            names.setdefault(result.picks[name], []).append(name)
    return names


def _limits(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """The low and the high end of each axis, with room so that no marker is cut by a wall."""
    low, high = rows.min(axis=0), rows.max(axis=0)
    # Or a day on which every plan is on time would be drawn up to 100.2%.
    low[SATISFACTION] = min(low[SATISFACTION], high[SATISFACTION] - _LEAST_SATISFACTION_SPAN)
    room = np.maximum(0.07 * (high - low), np.maximum(0.002 * high, 0.002))
    return np.array([low - room, high + room])


@dataclass(frozen=True)
class _Plot:
    columns: tuple[int, ...]
    currency: str
    dark: bool
    fleets: Sequence[str] = ()

    def name_of(self, index: int) -> str:
        return text.escape_plotly(self.fleets[index]) if self.fleets else f"Plan {index + 1}"

    def co2_text(self, co2_kg: float) -> str:
        return text.tonnes(co2_kg) if self.fleets else text.kg(co2_kg)

    def scale(self, column: int) -> float:
        """A year's CO2 is drawn in tonnes."""
        return 1e-3 if self.fleets and column == CO2 else 1.0

    @property
    def solid(self) -> bool:
        return len(self.columns) == 3

    def plans(
        self,
        objectives: NDArray[np.float64],
        rows: NDArray[np.intp],
        name: str,
        faded: bool = False,
    ) -> dict[str, Any]:
        marker = {
            "size": 3.5 if self.solid else 8,
            "color": palette.GREY if faded else _PLAN_COLOUR,
            "opacity": _FADED_OPACITY if faded else 0.85,
        }
        titles = [self.name_of(row) for row in rows.tolist()]
        return self._points(objectives[rows], titles, name, marker) | {"customdata": rows.tolist()}

    def ghost(self, objectives: NDArray[np.float64]) -> dict[str, Any]:
        marker = {"size": 3 if self.solid else 6, "color": _GHOST_COLOUR, "opacity": 0.55}
        return self.at(objectives) | {
            "type": "scatter3d" if self.solid else "scatter",
            "mode": "markers",
            "name": "Before",
            "marker": marker,
            "hoverinfo": "skip",
        }

    def within_reach(
        self, row: NDArray[np.float64], fronts: NDArray[np.float64], name: str
    ) -> tuple[NDArray[np.float64], str]:
        """Where to draw a mark so that it does not squeeze the plans, and a label that owns up."""
        low, high = _limits(fronts)
        place = row.clip(low - _REACH * (high - low), high + _REACH * (high - low))
        figures = (
            text.escape_plotly(text.money(row[COST], self.currency)),
            text.percent(row[SATISFACTION]),
            self.co2_text(row[CO2]),
        )
        beyond = [figures[column] for column in self.columns if place[column] != row[column]]
        return place, f"{name}, off the scale:<br>{', '.join(beyond)}" if beyond else name

    def at(self, rows: NDArray[np.float64]) -> dict[str, Any]:
        axes = zip("xyz", self.columns, strict=False)
        return {axis: (rows[:, column] * self.scale(column)).tolist() for axis, column in axes}

    def mark(
        self,
        row: NDArray[np.float64],
        name: str,
        colour: str,
        symbol: str,
        index: int | None = None,
    ) -> dict[str, Any]:
        marker = {
            "size": 7 if self.solid else 13,
            "color": colour,
            "symbol": symbol,
            "line": {"width": 2, "color": colour},
        }
        return self._points(row[None], [name], name, marker) | {"customdata": [index]}

    def ring(self, row: NDArray[np.float64], index: int) -> dict[str, Any]:
        colour = palette.theme(self.dark).text
        marker = {
            "size": 13 if self.solid else 24,
            "color": colour,
            "symbol": "circle-open",
            "line": {"width": 2, "color": colour},
        }
        trace = self._points(row[None], [f"{self.name_of(index)}, selected"], "Selected", marker)
        return trace | {"customdata": [index]}

    def label(
        self, row: NDArray[np.float64], name: str, colour: str, offset_px: tuple[int, int]
    ) -> dict[str, Any]:
        colours = palette.theme(self.dark)
        return {axis: place for axis, (place,) in self.at(row[None]).items()} | {
            "text": name.replace(" / ", "<br>"),
            "ax": offset_px[0],
            "ay": offset_px[1],
            "arrowhead": 0,
            "arrowwidth": 1.2,
            "arrowcolor": colour,
            "standoff": 6,
            "font": {"size": 12, "color": colours.text},
            "bgcolor": palette.translucent(colours.background, 0.85),
            "bordercolor": colour,
            "borderpad": 2,
        }

    def stems(self, rows: list[NDArray[np.float64]], floor: float) -> dict[str, Any]:
        """Lines down to the floor, by which the eye places a point in depth."""
        return {
            "type": "scatter3d",
            "mode": "lines",
            "name": "Stems",
            "x": [value for row in rows for value in (row[COST], row[COST], None)],
            "y": [value for row in rows for value in (*[row[CO2] * self.scale(CO2)] * 2, None)],
            "z": [value for row in rows for value in (row[SATISFACTION], floor, None)],
            "line": {"color": palette.GREY, "width": 1.5},
            "hoverinfo": "skip",
        }

    def layout(self, limits: NDArray[np.float64], labels: list[dict[str, Any]]) -> dict[str, Any]:
        titles = (text.cost_title(self.currency), "Satisfaction (timeliness)", "CO₂ (kg)")
        if self.fleets:
            titles = (text.cost_title(self.currency, "Cost a year"), titles[1], "CO₂ a year (t)")
        axes = {
            f"{axis}axis": {
                "title": {"text": text.escape_plotly(titles[column])},
                "tickformat": ".1~%" if column == SATISFACTION else ",~r",
                "nticks": 5 if self.solid else 8,
                "range": (limits[:, column] * self.scale(column)).tolist(),
                "zeroline": False,
            }
            for axis, column in zip("xyz", self.columns, strict=False)
        }
        shared = {"template": palette.template(self.dark), "showlegend": False}
        if not self.solid:
            return shared | axes | {"annotations": labels, "hovermode": "closest"}
        scene = axes | {
            "annotations": labels,
            "camera": _CAMERA,
            "aspectmode": "manual",
            "aspectratio": {"x": 1.15, "y": 1.05, "z": 0.95},
        }
        return shared | {"scene": scene, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}}

    def _points(
        self, rows: NDArray[np.float64], titles: list[str], name: str, marker: dict[str, Any]
    ) -> dict[str, Any]:
        hover = [
            f"<b>{title}</b><br>Cost {text.escape_plotly(text.money(cost, self.currency))}"
            f"<br>Satisfaction {text.percent(satisfaction)}<br>CO₂ {self.co2_text(co2_kg)}"
            for title, (cost, satisfaction, co2_kg) in zip(titles, rows, strict=True)
        ]
        return self.at(rows) | {
            "type": "scatter3d" if self.solid else "scatter",
            "mode": "markers",
            "name": name,
            "marker": marker,
            "hovertext": hover,
            "hoverinfo": "text",
        }
