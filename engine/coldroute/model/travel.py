"""How far apart sites are: straight lines with a detour factor, or two matrices."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

import numpy as np
import polyline
from numpy.typing import NDArray
from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    model_validator,
)

from coldroute.model.record import LARGEST_FIGURE, Amount, Positive, Record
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


def _as_rows(matrix: NDArray[np.float64], info: SerializationInfo) -> Iterable[list[Any]]:
    """Rows with None for no road; for JSON, one at a time, since all at once take gigabytes."""
    rows: Iterable[list[Any]] = (
        (np.where(np.isinf(row), None, row) if np.isinf(row).any() else row).tolist()  # type: ignore[union-attr]
        for row in matrix
    )
    return rows if info.mode_is_json() else list(rows)


Matrix = Annotated[
    NDArray[np.float64], PlainValidator(_as_matrix), PlainSerializer(_as_rows, return_type=Any)
]


def _is_a_line(code: str) -> str:
    try:
        points = polyline.decode(code)
    except (IndexError, OverflowError):
        points = []
    if not points or any(abs(lat) > 90 or abs(lon) > 180 for lat, lon in points):
        raise ValueError("is not an encoded polyline; remove it and it will be drawn again")
    return code


RoadLine = Annotated[str, AfterValidator(_is_a_line)]
SpeedFactor = Annotated[float, Field(ge=0.1, le=2)]


class Truck(Record):
    """The laden vehicle that an extract's bridges, weight limits and lorry bans are held to."""

    weight_t: Annotated[float, Field(ge=1, le=80)]
    height_m: Annotated[float, Field(ge=1.5, le=6)]


class RoadSource(Record):
    """Where the matrices came from.

    It holds no address or path, so opening a file can never send locations anywhere. `key` finds
    the server or extract again, but only on a machine where someone has chosen it.
    """

    kind: Literal["osrm", "osm", "own"]
    name: str = ""
    key: Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")] | None = None
    truck: Truck | None = None
    speed_factor: SpeedFactor = 1.0
    max_snap_m: Positive | None = None
    # In matrix order: where each site was when it was measured, and how far from a road.
    points: tuple[tuple[float, float], ...] = ()
    snap_m: tuple[Amount, ...] = ()
    notes: tuple[str, ...] = ()


class Travel(Record):
    """Matrices, when given, are ordered depots, stations, customers and overrule the speed."""

    speed_kmh: Positive | None = None
    detour: Positive = 1.0
    distance_km: Matrix | None = None
    duration_min: Matrix | None = None
    source: RoadSource | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.distance_km is None) != (self.duration_min is None):
            raise ValueError("give both distance_km and duration_min, or neither")
        if self.distance_km is None and self.speed_kmh is None:
            raise ValueError("give speed_kmh, or the matrices distance_km and duration_min")
        if self.source is not None:
            if self.distance_km is None:
                raise ValueError("source: describes matrices that are not there; remove it")
            if {len(self.source.points), len(self.source.snap_m)} - {0, len(self.distance_km)}:
                raise ValueError("source: lists other sites than the matrices do; remove it")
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
