"""The backdrop of a still map. Positions are in km, as the caller's `to_km` gives them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike, NDArray

from coldroute.report.maps.backdrop import LIGHT, Backdrop

ToKm = Callable[[ArrayLike], NDArray[np.float64]]

_MOST_NAMES = 22
_ALWAYS_NAMED = 4  # the largest towns, even among many stops
_NAME_PT = 9
_CLEAR_PT = 9
_LINES: dict[str, dict[str, Any]] = {
    "rivers": {"color": LIGHT["river"], "linewidth": 1.2},
    "minor_roads": {"color": LIGHT["minor"], "linewidth": 0.8},
    "major_roads": {"color": LIGHT["major"], "linewidth": 1.5},
    "borders": {"color": LIGHT["border"], "linewidth": 1.0, "linestyle": "dashdot"},
}


def draw_backdrop(axes: Axes, backdrop: Backdrop, to_km: ToKm, marks: NDArray[np.float64]) -> None:
    """Call it once the axes have their limits. Names keep off the `marks`, where they can."""
    axes.set_facecolor(LIGHT["land"])
    discs = [Circle(tuple(to_km(town.point)[0]), town.radius_km) for town in backdrop.towns]
    axes.add_collection(PatchCollection(discs, color=LIGHT["built"], zorder=0.1), autolim=False)
    rings = (Path(to_km([*ring, ring[0]]), closed=True) for ring in backdrop.water)
    axes.add_artist(PathPatch(Path.make_compound_path(*rings), fc=LIGHT["water"], lw=0, zorder=0.2))
    for name, look in _LINES.items():
        lines = LineCollection(list(map(to_km, getattr(backdrop, name))), zorder=0.3, **look)
        axes.add_collection(lines, autolim=False)
    _name_towns(axes, backdrop, to_km, axes.transData.transform(marks))


def _name_towns(axes: Axes, backdrop: Backdrop, to_km: ToKm, marks_px: NDArray[np.float64]) -> None:
    px = axes.figure.dpi / 72
    frame, taken = axes.bbox.padded(-2 * _CLEAR_PT * px), list[Bbox]()
    for town in backdrop.towns:
        x, y = axes.transData.transform(to_km(town.point))[0]
        half_x, half_y = 0.3 * _NAME_PT * len(town.name) * px, 0.6 * _NAME_PT * px
        boxes = [
            Bbox([[x - half_x, y + up * half_y - half_y], [x + half_x, y + up * half_y + half_y]])
            for up in (0, 2.5, -2.5, -4)
        ]
        covered = [box.padded(7 * px).count_contains(marks_px) for box in boxes]
        box = boxes[covered.index(min(covered))]
        inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
        wanted = inside and (not min(covered) or len(taken) < _ALWAYS_NAMED)
        if wanted and not box.padded(2 * _CLEAR_PT * px).count_overlaps(taken):
            taken.append(box)
            axes.annotate(
                town.name,
                axes.transData.inverted().transform(box.get_points().mean(axis=0)).tolist(),
                size=_NAME_PT,
                color=LIGHT["town"],
                ha="center",
                va="center",
                path_effects=[withStroke(linewidth=2.5, foreground=LIGHT["land"])],
                parse_math=False,
                zorder=2.5,
            )
        if len(taken) == _MOST_NAMES:
            return
