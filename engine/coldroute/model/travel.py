"""How far apart sites are: straight lines with a detour factor, or two matrices."""

import math
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator, model_validator

from coldroute.model.record import LARGEST_FIGURE, Positive, Record
from coldroute.model.sites import Site

EARTH_RADIUS_KM = 6371.0088


def _as_matrix(value: Any) -> NDArray[np.float64]:
    """A read-only square array in which infinity means that there is no road."""
    try:
        matrix = np.ascontiguousarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise ValueError("must be a square table of numbers, with null for no road") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError("must be square, with a row and a column for every site")
    if isinstance(value, np.ndarray):
        no_road = np.isposinf(matrix)
    else:
        no_road = np.isnan(matrix)
        for row in np.flatnonzero(no_road.any(axis=1)):
            no_road[row] = [cell is None for cell in value[row]]
        matrix[no_road] = np.inf
    bad = ~(no_road | ((matrix >= 0) & (matrix <= LARGEST_FIGURE)))
    if bad.any():
        row, column = np.argwhere(bad)[0]
        raise ValueError(
            f"[{row}][{column}] is {matrix[row, column]:g}; "
            f"give a number from 0 to {LARGEST_FIGURE:g}, or null for no road"
        )
    matrix.flags.writeable = False
    return matrix


def _as_rows(matrix: NDArray[np.float64]) -> list[list[float | None]]:
    rows: list[list[float | None]] = matrix.tolist()
    for row, column in np.argwhere(np.isinf(matrix)):
        rows[row][column] = None
    return rows


Matrix = Annotated[
    NDArray[np.float64], PlainValidator(_as_matrix), PlainSerializer(_as_rows, return_type=Any)
]


class Travel(Record):
    """Matrices, when given, are ordered depots, stations, customers and overrule the speed."""

    speed_kmh: Positive | None = None
    detour: Positive = 1.0
    distance_km: Matrix | None = None
    duration_min: Matrix | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.distance_km is None) != (self.duration_min is None):
            raise ValueError("give both distance_km and duration_min, or neither")
        if self.distance_km is None and self.speed_kmh is None:
            raise ValueError("give speed_kmh, or the matrices distance_km and duration_min")
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Travel) and all(
            mine is theirs or np.array_equal(mine, theirs)
            if isinstance(mine, np.ndarray) or isinstance(theirs, np.ndarray)
            else mine == theirs
            for (_, mine), (_, theirs) in zip(self, other, strict=True)
        )

    @property
    def estimated(self) -> bool:
        """Whether distances are straight lines times a detour factor."""
        return self.distance_km is None


def straight_km(a: Site, b: Site) -> float:
    """The planar or great-circle distance between two sites."""
    if a.planar:
        return math.dist(a.point, b.point)
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a.point, *b.point))
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))
