"""How a scenario's roads compare with straight lines."""

import math
from typing import NamedTuple

import numpy as np

from coldroute.model.scenario import Scenario
from coldroute.model.travel import straight_km
from coldroute.travel.straight import straight_matrix_km, travel_matrices

_MOST_SITES = 300
_SHORTEST_KM = 0.5  # between neighbours, one turn of a street swamps the ratio


class Survey(NamedTuple):
    """Medians over pairs of sites. Nine detours in ten lie within `detour_range`."""

    detour: float
    detour_range: tuple[float, float]
    speed_kmh: float


class DepotLeg(NamedTuple):
    customer: str
    depot: str
    straight_km: float
    road_km: float | None
    minutes: float | None


def road_survey(scenario: Scenario) -> Survey | None:
    """None for straight lines, and where no two sites are far enough apart to tell."""
    km, minutes = scenario.travel.distance_km, scenario.travel.duration_min
    if km is None or minutes is None:
        return None
    few = slice(None, None, len(km) // _MOST_SITES + 1)
    straight = straight_matrix_km(scenario.sites[few])
    km, minutes = km[few, few], minutes[few, few]
    usable = (straight > _SHORTEST_KM) & (minutes > 0) & np.isfinite(km + minutes)
    if not usable.any():
        return None
    low, middle, high = np.percentile(km[usable] / straight[usable], [5, 50, 95]).tolist()
    return Survey(middle, (low, high), float(np.median(km[usable] / minutes[usable])) * 60)


def depot_legs(scenario: Scenario) -> list[DepotLeg]:
    """The drive to each customer from the depot that is nearest by road."""
    km, minutes = travel_matrices(scenario)
    legs = []
    for end, customer in enumerate(scenario.customers, len(km) - len(scenario.customers)):
        start = int(km[: len(scenario.depots), end].argmin())
        depot = scenario.depots[start]
        drive = (float(matrix[start, end]) for matrix in (km, minutes))
        road_km, drive_min = (figure if math.isfinite(figure) else None for figure in drive)
        straight = straight_km(depot, customer)
        legs.append(DepotLeg(customer.label, depot.label, straight, road_km, drive_min))
    return legs
