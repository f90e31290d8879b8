"""A plan for other programs: its stops as CSV, and its routes as GeoJSON."""

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

from coldroute.evaluation.detail import RouteDetail
from coldroute.model.cautions import cautions_of
from coldroute.model.clock import clock_text
from coldroute.model.network import Network
from coldroute.model.sites import Point
from coldroute.report.exports.basis import assumption_lines
from coldroute.report.exports.stops import StopRecord
from coldroute.report.exports.subject import Subject
from coldroute.report.maps.features import break_point
from coldroute.travel.lines import map_note, route_legs

_TIMES = ("arrival", "start", "leave", "window_start", "window_end")
_FIRST = ("truck", "truck_type", "sequence", "kind", "id", "name")
# These follow the plan's own columns, so that those of format 1 keep their places.
_LAST = ("co2_kg", "cost", "trip", "registration", "address", "group", "note")
_MEASURED = ("demand_units", "pickup_units", "load_units")
_ELSEWHERE = (*_FIRST, *_LAST, *_MEASURED, "site", "rest", "number")
_REST = tuple(f.name for f in fields(StopRecord) if f.name not in _ELSEWHERE)
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_WHOLE_NUMBER = re.compile(r"-\d+")

# Without this, a mapping tool would take kilometres on a plane for degrees.
_PLANAR = {"type": "name", "properties": {"name": 'LOCAL_CS["Plane",UNIT["kilometre",1000]]'}}


def stops_csv(subject: Subject) -> bytes:
    """A row per stop. What holds for the whole plan stands in the first row alone."""
    about = {
        name: " | ".join(value) if isinstance(value, list) else value
        for name, value in _about(subject).items()
    }
    place = ("y", "x") if subject.result.scenario.planar else ("lat", "lon")
    measures = subject.result.scenario.measures
    rows = [
        _fields(stop, measures) | dict(zip(place, point, strict=True))
        for stop, point in zip(subject.stops, _points(subject), strict=True)
    ]
    columns = dict.fromkeys([*_FIRST, *_REST, *place, *about, *rows[0]])
    return csv_bytes(list(columns), [rows[0] | about, *rows[1:]])


def csv_bytes(columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> bytes:
    file = io.StringIO()
    writer = csv.DictWriter(file, columns)
    writer.writeheader()
    writer.writerows({name: _inert(value) for name, value in row.items()} for row in rows)
    return file.getvalue().encode("utf-8-sig")  # Excel needs the mark to read it as UTF-8


def routes_geojson(subject: Subject) -> bytes:
    """A line per truck and a point per stop, with the plan's basis under ``coldroute``."""
    result, network = subject.result, Network(subject.result.scenario)
    features = []
    for truck, route in enumerate(subject.detail.routes, 1):
        points = [point for leg in route_legs(result, network, route.route) for point in leg]
        moved = [point for n, point in enumerate(points) if not n or point != points[n - 1]]
        line = list(map(_position, moved if len(moved) > 1 else points[:2]))
        features.append(_feature("LineString", line, _route_fields(truck, route)))
    measures = result.scenario.measures
    for stop, point in zip(subject.stops, _points(subject), strict=True):
        features.append(_feature("Point", _position(point), _fields(stop, measures)))
    collection = {
        "type": "FeatureCollection",
        **({"crs": _PLANAR} if result.scenario.planar else {}),
        "coldroute": _about(subject) | {"lines": map_note(result, subject.detail)},
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode()


def _about(subject: Subject) -> dict[str, Any]:
    result, detail, basis = subject.result, subject.detail, subject.basis
    boundary, distances = basis.pop("CO₂ boundary"), basis.pop("Distances")
    return {
        "scenario": result.scenario.name,
        "plan": subject.name,
        "currency": subject.currency,
        "plan_cost": round(detail.cost, 6),
        "plan_satisfaction": round(detail.satisfaction, 6),
        "plan_co2_kg": round(detail.co2_kg, 6),
        "unserved": [entry.customer for entry in detail.unserved],
        "broken_rules": list(detail.faults),
        "seed": result.run.seed,
        "version": result.run.version,
        "co2_boundary": boundary,
        "distances": distances,
        "assumptions": [
            *(f"{topic}: {statement}" for topic, statement in basis.items()),
            *assumption_lines(result),
        ],
        "cautions": [*filter(None, [subject.notice]), *cautions_of(result.scenario)],
    }


def _points(subject: Subject) -> Iterator[Point]:
    network = Network(subject.result.scenario)
    for stop in subject.stops:
        if stop.rest and stop.truck:
            route = subject.detail.routes[stop.truck - 1]
            yield break_point(route, stop.rest, route_legs(subject.result, network, route.route))
        else:
            yield stop.site.point


def _fields(stop: StopRecord, measures: Sequence[str]) -> dict[str, Any]:
    values = {name: getattr(stop, name) for name in (*_FIRST, *_REST, *_LAST)}
    values |= {f"{k}.{name}": getattr(stop, k).get(name) for k in _MEASURED for name in measures}
    times = {name: clock_text(values[name]) for name in _TIMES if values[name] is not None}
    return _rounded(values | times)


def _route_fields(truck: int, route: RouteDetail) -> dict[str, Any]:
    return _rounded(
        {
            "kind": "route",
            "truck": truck,
            "truck_type": route.vehicle.id,
            "power": route.vehicle.power,
            "customers": len(route.visits),
            "leave": clock_text(route.route.depart),
            "arrival": clock_text(route.stops[-1].arrival),
            "distance_km": route.distance_km,
            "cost": route.cost,
            **{f"cost_{part}": cost for part, cost in asdict(route.cost_parts).items()},
            "co2_kg": route.co2_kg,
            "trips": len(route.trips),
            "breaks": len(route.breaks),
        }
    )


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    """Shares keep more digits, so that thousands of them still add up to the plan."""
    return {
        name: round(v, 8 if name in ("co2_kg", "cost") else 4) + 0.0 if isinstance(v, float) else v
        for name, v in values.items()
    }


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    risky = isinstance(value, str) and _STARTS_A_FORMULA.match(value)
    return f"'{value}" if risky and not _WHOLE_NUMBER.fullmatch(value) else value


def _position(point: Point) -> list[float]:
    north, east = point
    return [east, north]


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
