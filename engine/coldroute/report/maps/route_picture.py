"""A plan's routes as a still picture, drawn with no browser and no map tiles.

It holds no user's text, since no one font has every alphabet: trucks are numbered, and GeoNames
spells towns in Latin letters.
"""

import io
import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import palette
from coldroute.report.document import style
from coldroute.report.maps.backdrop import KM_PER_DEGREE
from coldroute.report.maps.backdrop_picture import ToKm, draw_backdrop
from coldroute.report.maps.features import MapContent, plan_content

_MOST_NUMBERED = 40  # beyond this many trucks, the numbers would hide the routes
_LEGEND_PT = 26
_DASHED = (0, (3.5, 1.6))
_PLACES: dict[str, dict[str, Any]] = {
    "depot": {"label": "Depot", "marker": "s", "color": style.INK, "ms": 10},
    "charge": {"label": "Charging stop", "marker": "^", "color": style.INK, "ms": 9, "mfc": "w"},
    "break": {"label": "Break", "marker": "D", "color": style.INK, "ms": 5.5, "mfc": "w"},
    "unserved": {"label": "Not served", "marker": "X", "color": palette.RED, "ms": 10},
}


def route_picture(result: Result, detail: PlanDetail, width_pt: float, height_pt: float) -> bytes:
    """A PNG of that size in points, north up and to scale."""
    figure = Figure((width_pt / 72, height_pt / 72), dpi=200, facecolor=palette.LIGHT.panel)
    legend_share = _LEGEND_PT / height_pt
    axes = figure.add_axes((0, legend_share, 1, 1 - legend_share), facecolor=palette.LIGHT.panel)
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    scenario, content = result.scenario, plan_content(result, detail)
    to_km = partial(_to_km, scenario)
    legend = _draw_routes(axes, content, to_km, 1.0 if len(scenario.customers) <= 200 else 0.55)
    for kind, look in _PLACES.items():
        if points := [place.point for place in content.places if place.kind == kind]:
            legend += axes.plot(*to_km(points).T, linestyle="none", zorder=5, **look)
    _frame(axes, width_pt / (height_pt - _LEGEND_PT))
    # Across the date line, the box around the sites is the whole world.
    if (backdrop := content.backdrop) and np.ptp(content.bounds, axis=0)[1] < 180:
        sites = to_km([site.point for site in (*scenario.depots, *scenario.customers)])
        draw_backdrop(axes, backdrop, partial(to_km, wrap=False), sites)
        axes.text(
            0.008,
            0.01,
            backdrop.credit.replace(" · Roads", "\nRoads"),
            size=6.5,
            color=style.MUTED,
            transform=axes.transAxes,
        )
    figure.legend(
        handles=legend,
        loc="lower left",
        ncols=len(legend),
        frameon=False,
        fontsize=10,
        labelcolor=style.INK,
        columnspacing=1.2,
        handletextpad=0.5,
    )
    file = io.BytesIO()
    figure.savefig(file, format="png")
    return file.getvalue()


def _draw_routes(axes: Axes, content: MapContent, to_km: ToKm, weight: float) -> list[Line2D]:
    legend, visits = {}, [place for place in content.places if place.kind in ("stop", "late")]
    numbered = [to_km([place.point for place in content.places if place.kind == "depot"])]
    for truck, line in enumerate(content.lines):
        colour, power = line.colour, "Electric" if line.electric else "Diesel"
        dashes: Any = _DASHED if line.electric else "solid"
        axes.plot(*to_km(line.points).T, color=colour, linestyle=dashes, linewidth=1.7 * weight)
        stops = to_km([place.point for place in visits if place.truck == truck])
        axes.plot(*stops.T, "o", color=colour, ms=5.5 * weight, mec="white", mew=0.5, zorder=3)
        legend[power] = Line2D([], [], color=style.MUTED, linestyle=dashes, label=power)
        if len(stops) and len(content.lines) <= _MOST_NUMBERED:
            # The number goes on the stop that is furthest from the depots and the other numbers.
            gaps = np.linalg.norm(stops[:, None] - np.vstack(numbered), axis=2).min(axis=1)
            numbered.append(stops[gaps.argmax()])
            axes.text(
                numbered[-1][0],
                numbered[-1][1],
                line.label,
                color=style.ink_on(colour),
                fontsize=8.5,
                fontweight="bold",
                ha="center",
                va="center_baseline",
                bbox={"boxstyle": "circle,pad=0.25", "fc": colour, "ec": "white"},
                zorder=6,
            )
    return [legend[power] for power in sorted(legend)]


def _frame(axes: Axes, aspect: float) -> None:
    """Fit the drawing with equal scales east and north, and add a scale bar."""
    west, south, wide_km, high_km = axes.dataLim.bounds
    height_km = max(high_km * 1.16, wide_km * 1.08 / aspect, 0.1)
    width_km = height_km * aspect
    left, bottom = west - (width_km - wide_km) / 2, south - (height_km - high_km) * 0.62
    axes.set(xlim=(left, left + width_km), ylim=(bottom, bottom + height_km))
    bar_km = MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(0, width_km)[1]
    start = 0.98 - bar_km / width_km
    axes.plot([start, 0.98], [0.03] * 2, color=style.INK, lw=2, transform=axes.transAxes)
    axes.text(start - 0.012, 0.02, f"{bar_km:,g} km", ha="right", size=10, transform=axes.transAxes)


def _to_km(scenario: Scenario, points: ArrayLike, *, wrap: bool = True) -> NDArray[np.float64]:
    """Kilometres east and north of the first depot, for (north, east) points."""
    origin = scenario.depots[0].point
    north, east = (np.reshape(points, (-1, 2)) - origin).T
    if not scenario.planar:
        east = (east + 180) % 360 - 180 if wrap else east
        north, east = (
            north * KM_PER_DEGREE,
            east * KM_PER_DEGREE * math.cos(math.radians(origin[0])),
        )
    return np.column_stack((east, north))
