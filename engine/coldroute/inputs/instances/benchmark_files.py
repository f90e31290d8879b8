"""Solomon and VRPLIB instances, as they are: one unit of distance is a km, a minute and a cost."""

import re
import warnings
from collections import Counter
from typing import Any

import numpy as np

from coldroute.defaults.presets import DETOUR
from coldroute.inputs.findings import Findings, some
from coldroute.model.errors import InputError
from coldroute.model.scenario import MOST_CHARGERS_AND_DEPOTS, MOST_CUSTOMERS, Scenario
from coldroute.travel.refresh import USUAL_SPEED_KMH

_SOLOMON = re.compile(r"^\s*VEHICLE\s+NUMBER\s+CAPACITY\b", re.MULTILINE)
_VRPLIB = re.compile(r"^\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:", re.MULTILINE)
_USED = {
    *("name", "comment", "type", "dimension", "vehicles", "capacity", "vehicles_max_duration"),
    *("edge_weight", "edge_weight_type", "edge_weight_format", "edge_weight_unit_of_measurement"),
    *("node_coord", "node_coord_type", "display_data", "display_data_type", "depot", "ids"),
    *("demand", "linehaul", "backhaul", "time_window", "service_time", "vehicles_depot"),
}

Instance = dict[str, Any]


def is_benchmark(start: str) -> bool:
    return bool(_SOLOMON.search(start) or _VRPLIB.search(start))


def read_benchmark(text: str, findings: Findings) -> Scenario:
    text = "\n".join(text.splitlines())
    try:
        with warnings.catch_warnings(action="ignore"):
            instance = _solomon(text) if _SOLOMON.search(text[:2000]) else _vrplib(text)
            parts = _scenario_parts(instance, findings)
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"The instance has no {error.args[0].upper()}. Add it.") from None
    except (
        ValueError,
        RuntimeError,
        IndexError,
        TypeError,
        OverflowError,
        AttributeError,
    ) as error:
        raise InputError(
            f"The Solomon or VRPLIB file is damaged ({str(error)[:120]}). Download it again."
        ) from None
    if unused := sorted(instance.keys() - _USED):
        findings.note(f"Parts of the instance that are not used: {some(unused).upper()}.")
    return Scenario.parse(parts)


def _check_size(sites: int) -> None:
    if sites > MOST_CUSTOMERS + MOST_CHARGERS_AND_DEPOTS:
        raise InputError(f"{sites:,} sites are over the limit of {MOST_CUSTOMERS:,} customers.")


def _solomon(text: str) -> Instance:
    from vrplib.parse import parse_solomon

    lines = [line.strip() for line in text.split("\n") if line.strip()]
    lines[1:] = [re.sub(r"\.0+\b", "", line) for line in lines[1:]]
    _check_size(len(lines) - 6)
    for line in lines[6:]:
        # vrplib would read anything else as -1, or cut it to a whole number.
        if not re.fullmatch(r"-?\d{1,9}(\s+-?\d{1,9}){6}", line):
            raise InputError(f"The line “{line[:70]}” must hold seven whole numbers. Correct it.")
    instance: Instance = parse_solomon("\n".join(lines), compute_edge_weights=False)
    return instance | {"ids": [line.split()[0] for line in lines[6:]], "depot": [0]}


def _vrplib(text: str) -> Instance:
    from vrplib.parse import parse_vrplib

    if stated := re.search(r"DIMENSION\s*:\s*(\d{1,12})", text):
        _check_size(int(stated[1]))
    instance: Instance = parse_vrplib(text, compute_edge_weights=False)
    places = "node_coord" if "node_coord" in instance else "display_data"
    if places not in instance:
        raise InputError("The instance has no NODE_COORD_SECTION, which the map needs. Add one.")
    # vrplib drops the nodes' numbers, which need not run from 1.
    ids = _node_numbers(text, places)
    if len(ids) != instance.get("dimension", len(ids)):
        raise InputError(f"DIMENSION is {instance['dimension']}, but {len(ids)} nodes are listed.")
    for name in ("demand", "linehaul", "backhaul", "time_window", "service_time"):
        if not np.isscalar(instance.get(name, 0)) and _node_numbers(text, name) != ids:
            raise InputError(f"{name.upper()}_SECTION must list the same nodes in the same order.")
    depots = [ids.index(str(int(number) + 1)) for number in instance.get("depot", [])] or [0]
    return instance | {"ids": ids, "depot": depots, "node_coord": instance[places]}


def _node_numbers(text: str, section: str) -> list[str]:
    body = re.split(r"\w+_SECTION|EOF", text.split(f"{section.upper()}_SECTION")[1])[0]
    return re.findall(r"(?m)^[ \t]*(\d+)\s", body)


def _scenario_parts(instance: Instance, findings: Findings) -> dict[str, Any]:
    ids, coordinates = instance["ids"], instance["node_coord"]
    # OptaPlanner's dialect: latitude, longitude and a name, with times in seconds beside demands.
    named = len(coordinates[0]) > 2 and not re.fullmatch(r"[-\d.]+", str(coordinates[0][2]))
    demand = np.asarray(instance.get("demand", instance.get("linehaul", 0)), dtype=float)
    if demand.ndim == 2 and demand.shape[1] == 4:
        demand, times = demand[:, 0], demand[:, 1:] / 60
        instance = instance | {"time_window": times[:, :2], "service_time": times[:, 2]}
    figures = {"demand_kg": demand, "pickup_kg": instance.get("backhaul", 0)}
    figures["service_min"] = instance.get("service_time", 0)
    columns = {n: np.broadcast_to(np.asarray(f, float), len(ids)) for n, f in figures.items()}
    windows = instance.get("time_window", [(None, None)] * len(ids))
    depots, customers = {}, {}
    for n, (name, place) in enumerate(zip(ids, coordinates, strict=True)):
        site = dict(zip(("lat", "lon") if named else "xy", map(float, place[:2]), strict=True))
        site |= {"id": name, "name": " ".join(map(str, place[2:])) if named else None}  # type: ignore[dict-item]
        start, end = (None if time is None else float(time) for time in windows[n])
        if n in instance["depot"]:
            depots[n] = site | {"open": start, "close": end}
        else:
            work = {field: float(column[n]) for field, column in columns.items()}
            customers[n] = site | work | {"window_start": start, "window_end": end}
    return {
        "name": str(instance.get("name", "")),
        "depots": list(depots.values()),
        "customers": list(customers.values()),
        "vehicle_types": _vehicle_types(instance, len(customers)),
        "travel": _travel(instance, [*depots, *customers], named, findings),
        "rules": {"return_to": "origin"},
    }


def _vehicle_types(instance: Instance, customers: int) -> list[dict[str, Any]]:
    homes: list[str | None] = [str(home) for home in instance.get("vehicles_depot", [])]
    capacities = np.atleast_1d(instance["capacity"]).tolist()
    if homes or len(capacities) > 1:
        count = max(len(homes), len(capacities))
        each = zip(
            homes or [None] * count, np.broadcast_to(capacities, count).tolist(), strict=True
        )
        fleet: dict[Any, int] = Counter(each)
    else:
        fleet = {(None, capacities[0]): instance.get("vehicles", customers)}
    return [
        {
            "id": f"vehicle-{number}" if len(fleet) > 1 else "vehicle",
            "power": "diesel",
            "count": count,
            "depot": home,
            "capacity_kg": capacity,
            "cost_per_km": 1,
            "max_shift_min": instance.get("vehicles_max_duration"),
        }
        for number, ((home, capacity), count) in enumerate(fleet.items(), 1)
    ]


def _travel(
    instance: Instance, order: list[int], named: bool, findings: Findings
) -> dict[str, Any]:
    if "edge_weight" not in instance:
        if (measure := instance.get("edge_weight_type", "EUC_2D")) != "EUC_2D":
            findings.note(f"Distances are exact straight lines, where the file asks for {measure}.")
        return {"speed_kmh": USUAL_SPEED_KMH, "detour": DETOUR} if named else {"speed_kmh": 60}
    matrix = np.asarray(instance["edge_weight"], dtype=float)
    if matrix.shape != (len(order),) * 2:
        raise InputError("EDGE_WEIGHT_SECTION must have one row and one column for every node.")
    km = minutes = matrix[np.ix_(order, order)]
    if (unit := instance.get("edge_weight_unit_of_measurement")) in ("km", "sec"):
        minutes = minutes / 60 if unit == "sec" else km * 60 / USUAL_SPEED_KMH
        km = minutes * USUAL_SPEED_KMH / 60 if unit == "sec" else km
        missing = "Distances" if unit == "sec" else "Driving times"
        findings.note(f"{missing} are estimated from the matrix at {USUAL_SPEED_KMH:g} km/h.")
    return {"distance_km": km, "duration_min": minutes}
