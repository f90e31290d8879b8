"""What a map shows, as plain data for `assets/map.js`. All text in it is unescaped."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from coldroute.evaluation.detail import SLACK, PlanDetail, RouteDetail, StopDetail
from coldroute.model.clock import clock_text
from coldroute.model.network import Network
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Depot, Site, Station
from coldroute.report import palette, text
from coldroute.travel.lines import Point, distance_note, lines_note, route_legs

Kind = Literal["depot", "station", "charge", "customer", "stop", "late", "unserved"]


@dataclass(frozen=True)
class Place:
    """A marker. The first line of `hover` is its title; `truck` counts routes from 0."""

    kind: Kind
    point: Point
    hover: list[str]
    label: str = ""
    truck: int | None = None


@dataclass(frozen=True)
class Line:
    colour: str
    electric: bool
    points: list[Point]
    hover: list[str]


@dataclass(frozen=True)
class MapContent:
    planar: bool
    bounds: tuple[Point, Point]
    places: list[Place]
    lines: list[Line] = field(default_factory=list)
    highlight: int | None = None
    note: str = ""


def sites_content(scenario: Scenario) -> MapContent:
    """Depots, chargers and customers, before there is a plan."""
    customers = [Place("customer", c.point, [c.label, *_order(c)]) for c in scenario.customers]
    return MapContent(scenario.planar, _bounds(scenario), [*_bases(scenario), *customers])


def plan_content(result: Result, detail: PlanDetail, highlight: int | None = None) -> MapContent:
    """A plan's routes and stops, and the customers that it leaves out."""
    scenario = result.scenario
    network = Network(scenario)
    places, lines = _bases(scenario), []
    for truck, route in enumerate(detail.routes):
        points = [point for leg in route_legs(result, network, route.route) for point in leg]
        hover = _route_hover(truck, route, scenario.currency)
        lines.append(Line(palette.truck_colour(truck), route.vehicle.electric, points, hover))
        places += _stops(truck, route)
    for entry in detail.unserved:
        customer = network.customers[entry.customer]
        hover = [customer.label, f"Not served. {entry.reason}", *_order(customer)]
        places.append(Place("unserved", customer.point, hover))
    routes = tuple(route.route for route in detail.routes)
    note = f"{lines_note(result, routes)} {distance_note(scenario)}"
    return MapContent(scenario.planar, _bounds(scenario), places, lines, highlight, note)


def _bounds(scenario: Scenario) -> tuple[Point, Point]:
    """Chargers are left out: a national list of them would shrink the day's work to a dot."""
    north, east = zip(
        *(site.point for site in (*scenario.depots, *scenario.customers)), strict=True
    )
    return (min(north), min(east)), (max(north), max(east))


def _bases(scenario: Scenario) -> list[Place]:
    return [
        *(Place("station", s.point, [s.label, *_charger(s)]) for s in scenario.stations),
        *(Place("depot", d.point, [d.label, _opening(d), *_charger(d)]) for d in scenario.depots),
    ]


def _opening(depot: Depot) -> str:
    return f"Depot, open {_span(*depot.hours)}"


def _charger(site: Station) -> list[str]:
    return [f"Charges at {text.number(site.charge_kw)} kW"] if site.charge_kw else []


def _span(start: float, end: float) -> str:
    if math.isinf(end):
        return f"from {clock_text(start)}" if start else "at any time"
    return f"{clock_text(start)}–{clock_text(end)}"


def _order(site: Site) -> list[str]:
    assert isinstance(site, Customer)
    amounts = (("Deliver", site.demand_kg), ("Collect", site.pickup_kg))
    goods = [f"{verb} {text.kg(kg)}" for verb, kg in amounts if kg]
    lines = [" · ".join([*goods, site.product] if site.product else goods)] if goods else []
    return [*lines, f"Wanted {_span(site.windows.start, site.windows.end)}"]


def _route_hover(truck: int, route: RouteDetail, currency: str) -> list[str]:
    return [
        f"Truck {truck + 1} · {route.vehicle.power}",
        f"{route.vehicle.id}, {_span(route.route.depart, route.stops[-1].arrival)}",
        f"{text.count(len(route.visits), 'stop')}, {text.km(route.distance_km)}",
        f"{text.money(route.cost, currency)}, {text.kg(route.co2_kg)} of CO₂",
    ]


def _stops(truck: int, route: RouteDetail) -> Iterable[Place]:
    for number, stop in enumerate(route.visits, 1):
        hover = [
            stop.site.label,
            f"Truck {truck + 1}, stop {number} of {len(route.visits)}",
            *_order(stop.site),
            _timing(stop),
        ]
        kind: Kind = "late" if stop.late_min > SLACK else "stop"
        yield Place(kind, stop.site.point, hover, str(number), truck)
    for stop in route.stops:
        if stop.kind == "charge":
            charge = f"charges {text.kwh(stop.charge_kwh)}, {_span(stop.start, stop.leave)}"
            hover = [stop.site.label, f"Truck {truck + 1} {charge}"]
            yield Place("charge", stop.site.point, hover, truck=truck)


def _timing(stop: StopDetail) -> str:
    waits = f"Arrives {clock_text(stop.arrival)} and waits. " if stop.wait_min >= 1 else ""
    off_min, how = max((stop.late_min, "late"), (stop.early_min, "early"))
    by = text.duration(off_min) if off_min >= 1 else "under a minute"
    return f"{waits}Served {clock_text(stop.start)}, {'on time' if stop.on_time else f'{by} {how}'}"
