"""The two travel matrices of a scenario, estimated from straight lines unless it has its own."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from coldroute.model.scenario import Scenario
from coldroute.model.sites import Site
from coldroute.model.travel import EARTH_RADIUS_KM

_ROWS_AT_ONCE = 64  # keeps the temporaries small beside the matrix


def straight_matrix_km(sites: Sequence[Site]) -> NDArray[np.float64]:
    """Planar or great-circle distances between all sites."""
    points = np.array([site.point for site in sites])
    return km_between(points, points, sites[0].planar)


def km_between(
    origins: NDArray[np.float64], targets: NDArray[np.float64], planar: bool
) -> NDArray[np.float64]:
    """Distances from each of some points, given as `Site.point` is, to each of some others."""
    origins, targets = _in_space(origins, planar), _in_space(targets, planar)
    km = np.empty((len(origins), len(targets)))
    for first in range(0, len(origins), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        km[rows] = _km_in_space(origins[rows], targets, planar)
    return km


def _in_space(points: NDArray[np.float64], planar: bool) -> NDArray[np.float64]:
    """As they are on a plane, or else on the unit sphere."""
    if planar:
        return points
    lat, lon = np.radians(points).T
    return np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))


def _km_in_space(
    origins: NDArray[np.float64], targets: NDArray[np.float64], planar: bool
) -> NDArray[np.float64]:
    axes = zip(origins.T, targets.T, strict=True)
    chord = np.sqrt(sum((here[:, None] - there) ** 2 for here, there in axes))
    return chord if planar else 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1.0))


def travel_matrices(scenario: Scenario) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Kilometres and minutes, ordered depots, stations, customers; infinite for no road."""
    travel = scenario.travel
    km, minutes = travel.distance_km, travel.duration_min
    if km is None or minutes is None:
        km = straight_matrix_km(scenario.sites)
        km *= travel.detour
        return km, km * (60 / (travel.speed_kmh or np.nan))
    if not np.array_equal(np.isinf(km), np.isinf(minutes)):
        no_road = np.isinf(km) | np.isinf(minutes)
        return np.where(no_road, np.inf, km), np.where(no_road, np.inf, minutes)
    return km, minutes


def minutes_from(scenario: Scenario) -> Callable[[int], NDArray[np.float64]]:
    """Gives one row of the matrix of minutes, without the memory for all."""
    travel = scenario.travel
    if travel.distance_km is not None and travel.duration_min is not None:
        return travel.duration_min.__getitem__
    planar = scenario.planar
    points = _in_space(np.array([site.point for site in scenario.sites]), planar)
    min_per_km = 60 * travel.detour / (travel.speed_kmh or np.nan)
    return lambda site: _km_in_space(points[site : site + 1], points, planar)[0] * min_per_km
