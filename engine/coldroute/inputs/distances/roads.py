"""Choosing where a scenario's distances come from, for the command, the API and the dashboard."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.travel import RoadSource
from coldroute.travel.notes import road_warnings
from coldroute.travel.progress import OnProgress, quietly
from coldroute.travel.refresh import carry_roads

PathLike = str | os.PathLike[str]


def with_roads(
    scenario: Scenario,
    *,
    osrm: str | None = None,
    osm: PathLike | None = None,
    distances: PathLike | None = None,
    durations: PathLike | None = None,
    distance_unit: str | None = None,
    duration_unit: str | None = None,
    speed_factor: float | None = None,
    truck_weight_t: float | None = None,
    truck_height_m: float | None = None,
    max_snap_m: float | None = None,
    on_progress: OnProgress = quietly,
    on_warning: Callable[[str], None] | None = None,
) -> Scenario:
    """The scenario with road distances and driving times from one source.

    With no source, the scenario keeps the roads it has, and sites that moved are measured again.

    Parameters
    ----------
    osrm
        The address of an OSRM server, to which the sites' coordinates are sent.
    osm
        An OpenStreetMap extract, which is routed on this machine.
    distances, durations
        CSV or Excel tables, square or as from-to rows. `distances` may hold both.
    distance_unit, duration_unit
        "km", "m" or "mi", and "min", "s" or "h", for tables that do not state their units.
    speed_factor
        The trucks' speed as a share of the source's; 0.8 makes every drive 25% longer.
    truck_weight_t, truck_height_m
        The truck that an extract is routed for; by default, one for the largest payload.
    max_snap_m
        How far a site may lie from the nearest road; 2,000 m by default.
    on_progress
        Called with what is being done, and the share that is done or None.
    on_warning
        Called with each doubt, such as a site with no road; by default, `warnings.warn`.
    """
    server, extract, own = (source is not None for source in (osrm, osm, distances))
    mapped = server or extract
    if server + extract + own > 1:
        raise InputError("Choose one source of roads: a server, a map file or your own tables.")
    # A setting that would do nothing is refused, lest the user believe that it was applied.
    for setting, value, source_needed, chosen in (
        ("A table of driving times", durations, "a table of distances", own),
        ("A unit of distance", distance_unit, "a table of distances", own),
        ("A unit of time", duration_unit, "a table of distances", own),
        ("The truck's weight", truck_weight_t, "a map file", extract),
        ("The truck's height", truck_height_m, "a map file", extract),
        ("A limit on the distance to a road", max_snap_m, "a road server or a map file", mapped),
        ("A speed factor", speed_factor, "a source of roads", mapped or own),
    ):
        if value is not None and not chosen:
            raise InputError(
                f"{setting} works only with {source_needed}. Add that, or leave it out."
            )
    settings = {"speed_factor": speed_factor, "max_snap_m": max_snap_m}
    factor = RoadSource.parse({"kind": "own"} | settings).speed_factor  # checked before slow work

    if distances is not None:
        from coldroute.inputs.distances.matrices import MatrixFile, with_own_matrices

        lengths = MatrixFile.at(Path(distances))
        times = None if durations is None else MatrixFile.at(Path(durations))
        scenario = with_own_matrices(scenario, lengths, times, distance_unit, duration_unit, factor)
    elif not mapped:
        scenario = carry_roads(scenario, scenario, on_progress)
    else:
        from coldroute.travel import measure, sources  # loads httpx
        from coldroute.travel.osrm import truck_profile  # loads httpx

        if osm is not None:
            truck = truck_profile.truck_for(scenario, truck_weight_t, truck_height_m)
            source = sources.choose_extract(Path(osm).expanduser(), truck)
        else:
            source = sources.choose_server(osrm or "")
        scenario = measure.measure_roads(scenario, source.replace(**settings), on_progress)
    for warning in road_warnings(scenario):
        if on_warning:
            on_warning(warning)
        else:
            warnings.warn(warning, stacklevel=2)
    return scenario


def choose_again(scenario: Scenario, osrm: str | None, osm: PathLike | None) -> None:
    """Let this machine reach the server or extract on which a saved scenario was measured."""
    if osrm is None and osm is None:
        return
    from coldroute.travel import sources  # loads httpx

    source, chosen = scenario.travel.source, None
    if source and source.truck and osm is not None and osrm is None:
        chosen = sources.choose_extract(Path(osm).expanduser(), source.truck)
    elif source and source.kind == "osrm" and osrm is not None and osm is None:
        chosen = sources.choose_server(osrm)
    if source is None or chosen is None or chosen.key != source.key:
        used = source.name if source else "no server or extract"
        raise InputError(
            f"These plans were measured on {used}, and other roads would not match their "
            "figures. Give the same source, or solve again on the new one."
        )
