"""Solomon and VRPLIB instances, as they are: one unit of distance is a km, a minute and a cost."""

import re
from typing import Any

import numpy as np

from coldroute.defaults.presets import DETOUR
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.instances import edge_weights
from coldroute.inputs.instances.instance_fleet import read_fleet
from coldroute.inputs.instances.vrplib_text import Instance
from coldroute.model.errors import InputError
from coldroute.model.scenario import MOST_CHARGERS_AND_DEPOTS, MOST_CUSTOMERS, Scenario
from coldroute.travel.refresh import USUAL_SPEED_KMH

_SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\b", re.MULTILINE)
_VRPLIB = re.compile(r"^[ \t]*(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:", re.MULTILINE)
_LABELS = ("COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "DISPLAY_DATA", "OPTIMAL_VALUE")
_KNOWN_TYPES = re.compile(r"A?TSP(TW)?|(A|D|C|MD|SD|HF|MT|H|FSM)*VRP(TW|R|SPD|MPD|B)*|")
# The day is read without these rules.
_RULES_LEFT_OUT = {
    r"^[A-Z]?OVRP|OPEN": "Open routes are not supported: every route returns to its depot.",
    r"VRPB": "Backhauls after all deliveries (VRPB) are not supported: a pickup may come before "
    "a delivery.",
}
# Without these, nothing of the instance would be left.
_OTHER_PROBLEMS = {
    r"PDP|PDTSP|DARP": "Paired pickups and deliveries",
    r"^EVRP|ENERGY_CAPACITY": "VRPLIB's dialect for electric vehicles",
    r"^GVRP|^GTSP|_SET\b": "Clusters of which one node is visited",
    r"CARP|^SOP|^HCP|^TOUR|2E|SATELLITE": "This kind of problem",
}
_UNROUNDED = (
    "Distances are exact straight lines, not rounded. Published costs often round each leg, to a "
    "whole number or down to one decimal, and so differ slightly."
)

Fields = dict[str, Any]


def is_benchmark(start: str) -> bool:
    return bool(_SOLOMON.search(start) or _VRPLIB.search(start))


def read_benchmark(text: str, findings: Findings) -> Scenario:
    text = "\n".join(text.splitlines())
    try:
        with np.errstate(all="ignore"):
            instance = _solomon(text) if _SOLOMON.search(text[:4096]) else Instance.of_text(text)
            _check_type(instance, findings)
            parts = _scenario_parts(instance, findings)
    except InputError:
        raise
    except (ValueError, IndexError, OverflowError) as error:
        raise InputError(
            f"The Solomon or VRPLIB file is damaged ({str(error)[:120]}). Download it again."
        ) from None
    if unused := [name for name in instance.unread if name not in _LABELS]:
        findings.caution(f"Not supported, and so left out of the instance: {some(unused)}.")
    return Scenario.parse(parts)


def _solomon(text: str) -> Instance:
    name, *lines = [line.strip() for line in text.split("\n") if line.strip()]
    rows = [line.split() for line in lines if re.match(r"[-\d]", line)]
    for row in rows[1:]:
        if len(row) != 7 or not all(re.fullmatch(r"-?\d{1,9}(\.\d*)?", word) for word in row):
            raise InputError(
                f"The line “{' '.join(row)[:70]}” must hold seven numbers. Correct it."
            )
    vehicles, capacity = rows[0]
    columns = {
        "NODE_COORD": (1, 3),
        "DEMAND": (3, 4),
        "TIME_WINDOW": (4, 6),
        "SERVICE_TIME": (6, 7),
    }
    sections = {
        section: "\n".join(" ".join([row[0], *row[first:last]]) for row in rows[1:])
        for section, (first, last) in columns.items()
    }
    return Instance({"NAME": name, "VEHICLES": vehicles, "CAPACITY": capacity}, sections)


def _check_type(instance: Instance, findings: Findings) -> None:
    kind = instance.text("TYPE").upper()
    for pattern, what in _OTHER_PROBLEMS.items():
        if any(re.search(pattern, name) for name in (kind, *instance.unread)):
            raise InputError(f"{what} (TYPE {kind}): not supported. Choose another instance.")
    left_out = [said for pattern, said in _RULES_LEFT_OUT.items() if re.search(pattern, kind)]
    if not left_out and not _KNOWN_TYPES.fullmatch(kind):
        left_out = [f"The TYPE {kind} is not supported: only the usual rules are kept."]
    for said in left_out:
        findings.caution(said)


def _scenario_parts(instance: Instance, findings: Findings) -> Fields:
    nodes = instance.rows("NODE_COORD") or instance.rows("DISPLAY_DATA")
    size = int(instance.text("DIMENSION") or len(nodes))
    if size > MOST_CUSTOMERS + MOST_CHARGERS_AND_DEPOTS:
        raise InputError(f"{size:,} sites are over the limit of {MOST_CUSTOMERS:,} customers.")
    if nodes and len(nodes) != size:
        raise InputError(f"DIMENSION is {size}, but {len(nodes):,} nodes are listed.")
    ids = [row[0] for row in nodes or instance.rows("DEMAND")[:size]]
    ids = ids if len(ids) == size else [str(number + 1) for number in range(size)]
    places, travel = _places_and_travel(instance, nodes, size, findings)
    homes = [word for row in instance.rows("DEPOT") for word in row if word != "-1"] or ids[:1]
    if unknown := set(homes) - set(ids):
        raise InputError(f"DEPOT_SECTION names {min(unknown)}, which is no node. Correct it.")
    depots, customers = {}, {}
    for n, (id_, place, work) in enumerate(zip(ids, places, _work(instance, ids), strict=True)):
        if id_ in homes:
            hours = {"open": work["window_start"], "close": work["window_end"]}
            depots[n] = {"id": id_} | place | hours
        else:
            customers[n] = {"id": id_} | place | work
    order = np.ix_(*[[*depots, *customers]] * 2)
    return {
        "name": instance.text("NAME"),
        "depots": list(depots.values()),
        "vehicle_types": read_fleet(instance, homes, list(customers.values()), findings),
        "customers": list(customers.values()),
        "travel": {n: v[order] if isinstance(v, np.ndarray) else v for n, v in travel.items()},
        "rules": {"return_to": "origin"},
    }


def _work(instance: Instance, ids: list[str]) -> list[Fields]:
    """Each node's goods and times, in whichever dialect they are given."""
    names = ("demand_kg", "pickup_kg", "window_start", "window_end", "service_min", "ready")
    columns: dict[str, Any] = {name: [None] * len(ids) for name in names}
    demands = instance.of_each("DEMAND", ids) if instance.has("DEMAND") else None
    if demands and {len(own) for own in demands} == {4}:  # OptaPlanner's has seconds beside them
        columns["demand_kg"], *seconds = zip(*demands, strict=True)
        columns |= {
            name: [s / 60 for s in own] for name, own in zip(names[2:5], seconds, strict=True)
        }
    else:
        columns["demand_kg"] = instance.first_of_each("DEMAND" if demands else "LINEHAUL", ids)
    if both := instance.of_each("PICKUP_AND_DELIVERY", ids):  # LKH's
        _, *figures = zip(*both, strict=True)
        columns |= dict(zip((*names[2:5], "pickup_kg", "demand_kg"), figures, strict=True))
    if (listed := [word for row in instance.rows("BACKHAUL") for word in row])[-1:] == ["-1"]:
        returns, amounts = set(listed), list(zip(ids, columns["demand_kg"], strict=True))
        columns["pickup_kg"] = [kg if id_ in returns else 0 for id_, kg in amounts]
        columns["demand_kg"] = [0 if id_ in returns else kg for id_, kg in amounts]
    elif listed:
        columns["pickup_kg"] = instance.first_of_each("BACKHAUL", ids)
    if windows := instance.of_each("TIME_WINDOW", ids):
        columns["window_start"], columns["window_end"] = zip(*windows, strict=True)
    for name, section in (("service_min", "SERVICE_TIME"), ("ready", "RELEASE_TIME")):
        if instance.has(section):
            columns[name] = [figure or None for figure in instance.first_of_each(section, ids)]
    return [dict(zip(columns, own, strict=True)) for own in zip(*columns.values(), strict=True)]


def _places_and_travel(
    instance: Instance, nodes: list[list[str]], size: int, findings: Findings
) -> tuple[list[Fields], Fields]:
    kind = instance.text("EDGE_WEIGHT_TYPE", "EUC_2D").upper()
    layout = instance.text("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
    # OptaPlanner's dialect has latitude, longitude and a name.
    named = bool(nodes) and len(nodes[0]) > 3 and not re.fullmatch(r"[-+\d.eE]+", nodes[0][3])
    points = np.array([row[1 : 4 if kind.endswith("3D") else 3] for row in nodes], dtype=float)
    matrix = None
    if "EDGE_WEIGHT" in instance.sections:
        matrix = edge_weights.listed(instance.numbers("EDGE_WEIGHT"), layout, size)
        findings.note("Distances are the file's own matrix, not rounded further.")
        if not nodes:
            points = edge_weights.laid_out(matrix)
            findings.note("The instance has no coordinates: the map is drawn from its distances.")
    elif not nodes:
        raise InputError("The instance has no NODE_COORD_SECTION or EDGE_WEIGHT_SECTION. Add one.")
    elif kind in edge_weights.UNROUNDED:
        findings.note("Distances are estimated from straight lines." if named else _UNROUNDED)
    else:
        matrix, how = edge_weights.by_formula(points, kind)
        findings.note(f"Distances are {how}, as {kind} asks.")
    points = edge_weights.geo_degrees(points) if kind == "GEO" else points
    axes = ("lat", "lon") if named or kind == "GEO" else ("x", "y")
    places: list[Fields] = [dict(zip(axes, point[:2], strict=True)) for point in points.tolist()]
    for place, row in zip(places, nodes if named else (), strict=False):
        place["name"] = " ".join(row[3:])
    if matrix is None:
        speed_kmh, detour = (USUAL_SPEED_KMH, DETOUR) if named else (60, 1)
        return places, {"speed_kmh": speed_kmh, "detour": detour}
    km = minutes = matrix
    if (unit := instance.text("EDGE_WEIGHT_UNIT_OF_MEASUREMENT")) in ("km", "sec"):
        minutes = minutes / 60 if unit == "sec" else km * 60 / USUAL_SPEED_KMH
        km = minutes * USUAL_SPEED_KMH / 60 if unit == "sec" else km
        missing = "Distances" if unit == "sec" else "Driving times"
        findings.note(f"{missing} are estimated from the matrix at {USUAL_SPEED_KMH:g} km/h.")
    return places, {"distance_km": km, "duration_min": minutes}
