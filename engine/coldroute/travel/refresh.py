"""Keeping a scenario's matrices true while its sites are added, removed, reordered or moved."""

from typing import Any

import numpy as np

from coldroute.defaults.presets import DETOUR
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer
from coldroute.model.travel import Travel
from coldroute.travel.notes import name_sites
from coldroute.travel.progress import OnProgress, quietly

USUAL_SPEED_KMH = 50.0  # for going back to straight lines from a file that only had matrices


def change_sites(scenario: Scenario, on_progress: OnProgress = quietly, **changes: Any) -> Scenario:
    """`scenario.replace`, for changes that may touch depots, stations or customers."""
    if scenario.travel.estimated or "travel" in changes:
        return scenario.replace(**changes)
    changed = scenario.replace(travel=_straight(scenario.travel), **changes)
    return carry_roads(scenario, changed, on_progress)


def carry_roads(before: Scenario, after: Scenario, on_progress: OnProgress = quietly) -> Scenario:
    """`after` on the roads of `before`. Only a site that is new or has moved is measured."""
    km, minutes = before.travel.distance_km, before.travel.duration_min
    source = before.travel.source
    if km is None or minutes is None:
        return after
    # The source's own record also shows up a location that was edited in the file.
    points = list(source.points) if source and source.points else [s.point for s in before.sites]
    if points == [site.point for site in after.sites] and _ids(before) == _ids(after):
        return after if after.travel is before.travel else after.replace(travel=before.travel)
    if source is None or source.kind == "own":
        return after.replace(travel=_rearranged(before, points, after))

    from coldroute.travel.measure import Measured, measure_roads  # loads httpx

    known = Measured(points, km, minutes, np.array(source.snap_m or [0.0] * len(points)))
    return measure_roads(after, source, on_progress, known)


def with_straight_lines(scenario: Scenario) -> Scenario:
    return scenario.replace(travel=_straight(scenario.travel))


def _straight(travel: Travel) -> Travel:
    if travel.speed_kmh is None:
        return Travel(speed_kmh=USUAL_SPEED_KMH, detour=DETOUR)
    return Travel(speed_kmh=travel.speed_kmh, detour=travel.detour)


def _ids(scenario: Scenario) -> list[tuple[bool, str]]:
    return [(isinstance(site, Customer), site.id) for site in scenario.sites]


def _rearranged(before: Scenario, points: list[tuple[float, float]], after: Scenario) -> Travel:
    """The user's own matrices in the new order. A new id may share the row of its address."""
    by_site = {key: n for n, key in enumerate(zip(_ids(before), points, strict=True))}
    by_place = {point: n for n, point in enumerate(points)}
    if unknown := [site for site in after.sites if site.point not in by_place]:
        raise InputError(
            f"Your own distance tables do not cover the new location of {name_sites(unknown)}. "
            "Switch to straight lines on the Roads page, make the change, then load tables that "
            "include it."
        )
    order = [
        by_site.get((key, site.point), by_place[site.point])
        for key, site in zip(_ids(after), after.sites, strict=True)
    ]
    travel, cells = before.travel, np.ix_(order, order)
    assert travel.distance_km is not None and travel.duration_min is not None
    return travel.replace(
        distance_km=travel.distance_km[cells],
        duration_min=travel.duration_min[cells],
        source=travel.source and travel.source.replace(points=[s.point for s in after.sites]),
    )
