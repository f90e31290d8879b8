"""A plan for other programs: its stops as CSV, and its routes as GeoJSON."""

import csv
import io
import json
import re
from dataclasses import asdict, fields
from typing import Any

from coldroute.evaluation.detail import RouteDetail
from coldroute.model.cautions import cautions_of
from coldroute.model.clock import clock_text
from coldroute.model.network import Network
from coldroute.report.exports.basis import assumption_lines
from coldroute.report.exports.stops import StopRecord
from coldroute.report.exports.subject import Subject
from coldroute.travel.lines import Point, route_legs

_TIMES = ("arrival", "start", "leave", "window_start", "window_end")
_FIRST = ("truck", "truck_type", "sequence", "kind", "id", "name")
_REST = tuple(f.name for f in fields(StopRecord) if f.name not in (*_FIRST, "site"))
_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_WHOLE_NUMBER = re.compile(r"-\d+")

# Without this, a mapping tool would take kilometres on a plane for degrees.
_PLANAR = {"type": "name", "properties": {"name": 'LOCAL_CS["Plane",UNIT["kilometre",1000]]'}}


def stops_csv(subject: Subject) -> bytes:
    """A row per stop. What holds for the whole plan stands in the last columns of the first."""
    about = {
        name: " | ".join(value) if isinstance(value, list) else value
        for name, value in _about(subject).items()
    }
    place = ("y", "x") if subject.result.scenario.planar else ("lat", "lon")
    rows = [
        _fields(stop) | dict(zip(place, stop.site.point, strict=True)) for stop in subject.stops
    ]
    rows[0] |= about
    file = io.StringIO()
    writer = csv.DictWriter(file, list(rows[0]))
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
    features += [_feature("Point", _position(s.site.point), _fields(s)) for s in subject.stops]
    collection = {
        "type": "FeatureCollection",
        **({"crs": _PLANAR} if result.scenario.planar else {}),
        "coldroute": _about(subject) | {"lines": subject.map_note},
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


def _fields(stop: StopRecord) -> dict[str, Any]:
    values = {name: getattr(stop, name) for name in (*_FIRST, *_REST)}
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
        }
    )


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    return {k: round(v, 4) + 0.0 if isinstance(v, float) else v for k, v in values.items()}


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
