"""What a map shows, as plain data for `assets/map.js`. All text in it is unescaped."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from coldroute.evaluation.detail import SLACK, BreakDetail, PlanDetail, RouteDetail, StopDetail
from coldroute.model.clock import clock_text
from coldroute.model.network import Network
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Depot, Point, Site, Station
from coldroute.report import palette, text
from coldroute.report.maps.backdrop import Backdrop, backdrop_of, bounds_of
from coldroute.report.trucks import break_place, truck_names
from coldroute.travel.lines import map_note, route_legs

Kind = Literal[
    "depot", "station", "charge", "reload", "break", "customer", "stop", "late", "unserved",
    "house", "street", "guess", "chosen",
]  # fmt: skip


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
    label: str


@dataclass(frozen=True)
class MapContent:
    planar: bool
    bounds: tuple[Point, Point]
    places: list[Place]
    lines: list[Line] = field(default_factory=list)
    highlight: int | None = None
    note: str = ""
    backdrop: Backdrop | None = None


def sites_content(scenario: Scenario) -> MapContent:
    """Depots, chargers and customers, before there is a plan."""
    customers = [Place("customer", c.point, [c.label, *_order(c)]) for c in scenario.customers]
    places = [*_bases(scenario), *customers]
    return MapContent(scenario.planar, bounds_of(scenario), places, backdrop=backdrop_of(scenario))


def plan_content(
    result: Result, detail: PlanDetail, highlight: int | None = None, own_names: Sequence[str] = ()
) -> MapContent:
    """A plan's routes and stops, and the customers that it leaves out."""
    scenario = result.scenario
    network = Network(scenario)
    places, lines = _bases(scenario), []
    for truck, name in enumerate(truck_names(detail, own_names)):
        route = detail.routes[truck]
        legs = route_legs(result, network, route.route)
        points = [point for leg in legs for point in leg]
        hover = _route_hover(name, route, scenario.currency)
        label = name if own_names else str(truck + 1)
        lines.append(
            Line(palette.truck_colour(truck), route.vehicle.electric, points, hover, label)
        )
        places += [*_visits(truck, name, route), *_pauses(truck, name, route, legs)]
    for entry in detail.unserved:
        customer = network.customers[entry.customer]
        hover = [customer.label, f"Not served. {entry.reason}", *_order(customer)]
        places.append(Place("unserved", customer.point, hover))
    note = map_note(result, detail)
    return MapContent(
        scenario.planar, bounds_of(scenario), places, lines, highlight, note, backdrop_of(scenario)
    )


def break_point(route: RouteDetail, rest: BreakDetail, legs: Sequence[list[Point]]) -> Point:
    """About where a break falls: at its stop, or as far along the leg as the truck has come."""
    stop = route.stops[rest.stop]
    if rest.during != "leg" or not stop.leg_min:
        return stop.site.point
    driven_min = rest.driven_min - sum(each.leg_min for each in route.stops[: rest.stop])
    line = np.array(legs[rest.stop])
    along = np.cumsum(np.linalg.norm(np.diff(line, axis=0, prepend=line[:1]), axis=1))
    north, east = (np.interp(along[-1] * driven_min / stop.leg_min, along, x) for x in line.T)
    return float(north), float(east)


def _bases(scenario: Scenario) -> list[Place]:
    return [
        *(Place("station", s.point, [s.label, *_charger(s)]) for s in scenario.stations),
        *(Place("depot", d.point, [d.label, _opening(d), *_charger(d)]) for d in scenario.depots),
    ]


def _opening(depot: Depot) -> str:
    return f"Depot, open {text.span(*depot.hours)}"


def _charger(site: Station) -> list[str]:
    return [f"Charges at {text.number(site.charge_kw)} kW"] if site.charge_kw else []


def _order(site: Site) -> list[str]:
    assert isinstance(site, Customer)
    amounts = {
        "Deliver": text.goods(site.demand_kg, site.demand_units),
        "Collect": text.goods(site.pickup_kg, site.pickup_units),
    }
    goods = [f"{verb} {amount}" for verb, amount in amounts.items() if amount]
    lines = [" · ".join([*goods, site.product] if site.product else goods)] if goods else []
    lines += [f"Closed {text.span(*period)}" for period in site.closed]
    return [*lines, f"Wanted {text.span(site.windows.start, site.windows.end)}"]


def _route_hover(name: str, route: RouteDetail, currency: str) -> list[str]:
    trips = f" in {len(route.trips)} trips" if len(route.trips) > 1 else ""
    return [
        f"{name} · {route.vehicle.power}",
        f"{route.vehicle.id}, {text.span(route.route.depart, route.stops[-1].arrival)}",
        f"{text.count(len(route.visits), 'stop')}{trips}, {text.km(route.distance_km)}",
        f"Carries up to {text.goods(route.peak_load_kg, route.peak_load_units) or 'nothing'}",
        f"{text.money(route.cost, currency)}, {text.kg(route.co2_kg)} of CO₂",
    ]


def _visits(truck: int, name: str, route: RouteDetail) -> Iterable[Place]:
    several = len(route.trips) > 1
    for trip in route.trips:
        for number, stop in enumerate(trip.visits, 1):
            which = f"{name}, trip {trip.number + 1}" if several else name
            hover = [
                stop.site.label,
                f"{which}, stop {number} of {len(trip.visits)}",
                *_order(stop.site),
                _timing(stop),
            ]
            kind: Kind = "late" if stop.late_min > SLACK else "stop"
            label = f"{trip.number + 1}.{number}" if several else str(number)
            yield Place(kind, stop.site.point, hover, label, truck)


def _pauses(truck: int, name: str, route: RouteDetail, legs: list[list[Point]]) -> Iterable[Place]:
    for stop in route.stops:
        when, charge = text.span(stop.start, stop.leave), f"charges {text.kwh(stop.charge_kwh)}"
        if stop.kind == "charge":
            hover = [stop.site.label, f"{name} {charge}, {when}"]
            yield Place("charge", stop.site.point, hover, truck=truck)
        elif stop.kind == "reload":
            loads = f"Loads {text.goods(stop.load_kg, stop.load_units) or 'nothing'}"
            loads += f" and {charge}" if stop.charge_kwh else ""
            hover = [f"{name}, trip {stop.trip + 1}", f"{loads}, {when}"]
            yield Place("reload", stop.site.point, hover, truck=truck)
    for rest in route.breaks:
        hover = [f"{name}: break", f"{text.span(rest.start, rest.end)}, {break_place(route, rest)}"]
        yield Place("break", break_point(route, rest, legs), hover, truck=truck)


def _timing(stop: StopDetail) -> str:
    waits = f"Arrives {clock_text(stop.arrival)} and waits. " if stop.wait_min >= 1 else ""
    off_min, how = max((stop.late_min, "late"), (stop.early_min, "early"))
    by = text.duration(off_min) if off_min >= 1 else "under a minute"
    return f"{waits}Served {clock_text(stop.start)}, {'on time' if stop.on_time else f'{by} {how}'}"
