"""What a planner should know about a scenario's roads, in sentences that name the sites."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from coldroute.edits.controls import largest_payload_kg
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Depot, Site
from coldroute.travel.osrm.truck_profile import class_of

NOTABLE_SNAP_M = 200.0
MOST_NAMED = 8


def road_warnings(scenario: Scenario) -> list[str]:
    """Sites that lie off the road, sites that are cut off, and other pairs with no road."""
    source = scenario.travel.source
    warnings = list(source.notes) if source else []
    if source and max(source.snap_m, default=0) > NOTABLE_SNAP_M:
        warnings.append(
            "Far from the nearest connected road that trucks may use: "
            f"{off_road_list(scenario, source.snap_m, NOTABLE_SNAP_M)}. "
            "That last stretch is not counted, so check the location."
        )
    places = set(source.points) if source else set()
    if moved := [site for site in scenario.sites if places and site.point not in places]:
        warnings.append(
            f"The distances are for an earlier location of {name_sites(moved)}. Measure the "
            "roads again, or give new tables."
        )
    payload_t = largest_payload_kg(scenario) / 1000
    if source and source.truck and payload_t > class_of(source.truck.weight_t).payload_t:
        warnings.append(
            f"The roads were chosen for a truck of {source.truck.weight_t:g} t, but the largest "
            f"payload is {payload_t:g} t. Measure them again for a larger truck."
        )
    return warnings + _missing_roads(scenario)


def name_site(site: Site) -> str:
    kind = {Customer: "customer", Depot: "depot"}.get(type(site), "charger")
    return f"{kind} {site.id}" + (f" ({site.name})" if site.name not in (None, site.id) else "")


def name_sites(sites: Sequence[Site]) -> str:
    return listed([name_site(site) for site in sites[:MOST_NAMED]], len(sites))


def listed(first: Sequence[str], total: int) -> str:
    return ", ".join(first) + (f" and {total - len(first):,} more" if total > len(first) else "")


def off_road_list(scenario: Scenario, snap_m: Sequence[float], limit_m: float) -> str:
    """The sites beyond a distance from their road, the farthest first."""
    far = [pair for pair in zip(snap_m, scenario.sites, strict=True) if pair[0] > limit_m]
    far.sort(key=lambda pair: -pair[0])
    named = [f"{name_site(site)} is {_length(m)} away" for m, site in far[:MOST_NAMED]]
    return listed(named, len(far))


def _length(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"


def _missing_roads(scenario: Scenario) -> list[str]:
    km, minutes, sites = scenario.travel.distance_km, scenario.travel.duration_min, scenario.sites
    if km is None or minutes is None:
        return []
    no_road = np.isinf(km) | np.isinf(minutes)
    depots = len(scenario.depots)
    cut_off = ~(_reached(~no_road, depots) & _reached(~no_road.T, depots))
    cut_off[:depots] = no_road[:depots, depots:].all(axis=1) | no_road[depots:, :depots].all(axis=0)
    warnings = []
    if cut_off[:depots].any():
        warnings.append(
            f"No road joins {name_sites([sites[n] for n in np.flatnonzero(cut_off[:depots])])} "
            "to any customer. Put it on a public road that trucks may use."
        )
    if cut_off[depots:].any():
        warnings.append(
            "No road leads from a depot to, or back from, "
            f"{name_sites([sites[n] for n in np.flatnonzero(cut_off) if n >= depots])}. Look for "
            "an island, a gate, a low bridge or a weight limit, and put the location where the "
            "truck stops. A customer that cannot be reached is left unserved."
        )
    no_road[cut_off] = no_road[:, cut_off] = False
    if count := int(no_road.sum()):
        rows = np.flatnonzero(no_road.any(axis=1))[:3]
        named = [
            f"from {name_site(sites[row])} to {name_site(sites[no_road[row].argmax()])}"
            for row in rows
        ]
        warnings.append(f"There is no road {listed(named, count)}. No plan uses such a leg.")
    return warnings


def _reached(road: NDArray[np.bool_], depots: int) -> NDArray[np.bool_]:
    """The sites that some chain of legs leads to from a depot, by way of other sites too."""
    reached = newest = np.arange(len(road)) < depots
    while newest.any():
        newest = road[newest].any(axis=0) & ~reached
        reached = reached | newest
    return reached
