"""Cutting lines and rings to a box. Points are rows of (lat, lon); a row of NaN ends a line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
GAP: Points = np.full((1, 2), np.nan)

_STEPS_ACROSS = 4000  # detail finer than this part of the box is dropped


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @property
    def corners(self) -> Points:
        """Anticlockwise on a map."""
        south, west, north, east = self
        return np.array([(south, west), (south, east), (north, east), (north, west)])


def lines_within(points: Points, box: Box) -> list[Points]:
    """The runs of segments that may cross the box."""
    low, high = np.minimum(points[:-1], points[1:]), np.maximum(points[:-1], points[1:])
    near = ((high >= box[:2]) & (low <= box[2:])).all(axis=1)
    runs = np.flatnonzero(np.diff(near, prepend=False, append=False)).reshape(-1, 2)
    lines = (_thinned(points[first : last + 1], box) for first, last in runs)
    return [line for line in lines if len(line) > 1]


def ring_within(ring: Points, box: Box, *, anticlockwise: bool) -> Points | None:
    """The part of a ring inside the box, cut one side at a time (Sutherland and Hodgman)."""
    for side, edge in enumerate(box):
        depth = (ring[:, side % 2] - edge) * (1 if side < 2 else -1)
        following, next_depth = np.roll(ring, -1, axis=0), np.roll(depth, -1)
        crosses = (depth >= 0) != (next_depth >= 0)
        along = depth / np.where(crosses, depth - next_depth, 1.0)
        both = np.stack([ring, ring + along[:, None] * (following - ring)], axis=1)
        ring = both[np.column_stack([depth >= 0, crosses])]
    ring = _thinned(ring, box)
    if len(ring) < 3:
        return None
    lat, lon = ring.T
    area = np.sum(lon * np.roll(lat, -1) - lat * np.roll(lon, -1))
    return ring if (area > 0) == anticlockwise else ring[::-1]


def _thinned(points: Points, box: Box) -> Points:
    cells = np.round(points * _STEPS_ACROSS / (box.north - box.south))
    moved = np.diff(cells, axis=0, prepend=GAP).any(axis=1)
    return points[moved].round(4)
