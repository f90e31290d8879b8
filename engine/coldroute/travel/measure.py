"""Giving a scenario the distances and driving times of a road server or an extract."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Point, Site
from coldroute.model.travel import RoadSource, straight_km
from coldroute.travel.notes import NOTABLE_SNAP_M, name_sites, off_road_list
from coldroute.travel.osrm.client import OsrmClient, RoadTable
from coldroute.travel.osrm.tiles import NoRoadNearby, fetch_table
from coldroute.travel.progress import OnProgress, quietly
from coldroute.travel.sources import connect

MAX_SNAP_M = 2000.0  # real mountain shops lie up to 1.5 km from a road
# Nearer than this, a road that is not connected is taken for a yard behind a gate.
CUT_OFF_M = 500.0


class Measured(NamedTuple):
    """Square matrices over some points, and each point's distance from its road."""

    points: Sequence[Point]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    snap_m: NDArray[np.float64]


NOTHING_MEASURED = Measured((), np.empty((0, 0)), np.empty((0, 0)), np.empty(0))


def measure_roads(
    scenario: Scenario,
    source: RoadSource,
    on_progress: OnProgress = quietly,
    known: Measured = NOTHING_MEASURED,
) -> Scenario:
    """The scenario on the source's roads. Only the places that are not `known` are measured."""
    if scenario.planar:
        raise InputError(
            "Roads need latitude and longitude, and these sites have x and y. "
            "Keep straight lines, or give your own distance tables."
        )
    points = [site.point for site in scenario.sites]
    try:
        measured = _extended(known, points, source, on_progress)
    except NoRoadNearby as error:
        there = [site for site in scenario.sites if site.point == error.point]
        raise InputError(
            f"{source.name} finds no road near {name_sites(there)}. "
            "Correct the location, or use a map that covers it."
        ) from None
    number = {point: n for n, point in enumerate(measured.points)}
    order = [number[point] for point in points]
    snap_m = measured.snap_m[order].tolist()
    _refuse_far_sites(scenario, source, snap_m)
    cells = np.ix_(order, order)
    travel = scenario.travel.replace(
        distance_km=measured.km[cells],
        duration_min=measured.minutes[cells],
        source=source.replace(points=points, snap_m=snap_m),
    )
    return scenario.replace(travel=travel)


def _extended(
    known: Measured, points: Sequence[Point], source: RoadSource, on_progress: OnProgress
) -> Measured:
    """What is known about the points still in use, with rows and columns for the new ones."""
    if set(points) <= set(known.points):
        return known
    # A point that was cut off is checked again, or a far road would join it to the new ones.
    leads_away = np.count_nonzero(np.isfinite(known.km) & (known.km > 0), axis=1)
    number = {point: n for n, point in enumerate(known.points) if leads_away[n]}
    old = [point for point in dict.fromkeys(points) if point in number]
    new = [point for point in dict.fromkeys(points) if point not in number]
    both, key = old + new, source.key or ""
    with connect(source, on_progress) as client:
        leaving = fetch_table(client, key, new, both, points[0], on_progress)
        arriving = fetch_table(client, key, old, new, points[0], on_progress) if old else None
        moved_m = dict(zip(new, map(_metres_apart, new, leaving.snapped.tolist()), strict=True))
        stranded = _stranded(client, moved_m, on_progress)
    km, minutes = _in_our_units(leaving, source.speed_factor)
    snap_m = list((moved_m | stranded).values())
    if arriving is not None:
        kept = [number[point] for point in old]
        km_in, minutes_in = _in_our_units(arriving, source.speed_factor)
        km = np.block([[known.km[np.ix_(kept, kept)], km_in], [km]])
        minutes = np.block([[known.minutes[np.ix_(kept, kept)], minutes_in], [minutes]])
        snap_m = [*known.snap_m[kept], *snap_m]
    cut_off = [point in stranded for point in both]
    for matrix in (km, minutes):
        matrix[cut_off] = matrix[:, cut_off] = np.inf
        np.fill_diagonal(matrix, 0)
    return Measured(both, km, minutes, np.array(snap_m))


def _stranded(
    client: OsrmClient, moved_m: dict[Point, float], on_progress: OnProgress
) -> dict[Point, float]:
    """The points on an island or behind a low bridge, each with the distance to its own road.

    OSRM passes over a small cut-off network and answers for the nearest connected road, even
    across the sea. Asked about one point alone, it gives the road that is really nearest.
    """
    far = [point for point, metres in moved_m.items() if metres > CUT_OFF_M]
    answers = client.each(
        lambda point: _metres_apart(point, client.table([point], [point], point).snapped[0]),
        far,
        lambda share: on_progress("Checking the sites that are far from a road", share),
    )
    return {point: metres for point, metres in answers if metres <= NOTABLE_SNAP_M}


def _in_our_units(
    table: RoadTable, speed_factor: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Converted in place, and rounded no coarser than OSRM does, to keep saved files short."""
    no_road = np.isnan(table.metres) | np.isnan(table.seconds)
    for matrix, per_unit in ((table.metres, 1000), (table.seconds, 60 * speed_factor)):
        matrix /= per_unit
        matrix.round(4, out=matrix)
        matrix[no_road] = np.inf
    return table.metres, table.seconds


def _metres_apart(*ends: Point) -> float:
    return round(1000 * straight_km(*(Site(id="end", lat=lat, lon=lon) for lat, lon in ends)))


def _refuse_far_sites(scenario: Scenario, source: RoadSource, snap_m: Sequence[float]) -> None:
    """OSRM moves a point to a road at any distance and calls that success."""
    limit_m = source.max_snap_m or MAX_SNAP_M
    if min(snap_m) > limit_m:
        raise InputError(
            f"No site is near a road of {source.name}: {off_road_list(scenario, snap_m, limit_m)}. "
            "Use a map that covers your area, and check that latitude and longitude are not "
            "swapped."
        )
    if max(snap_m) > limit_m:
        raise InputError(
            f"Too far from any connected road of {source.name}: "
            f"{off_road_list(scenario, snap_m, limit_m)}. Correct the location, use a map that "
            f"covers it, or allow more than {limit_m:,.0f} m to the nearest road."
        )
