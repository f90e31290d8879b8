"""The best that a route could do at another point, at a fraction of the cost of pricing it.

Offering every plan to every point grows with the square of the points, and most offers are
hopeless. Here the evaluator's prices and rules are given a route's totals in place of its stops.
Every plan that this lets through is then priced in full.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from coldroute.defaults.weather import EFFECTS
from coldroute.evaluation import cost
from coldroute.evaluation.detail import RouteDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.evaluation.rules import energy, load, time
from coldroute.model.plan import Route
from coldroute.model.scenario import Scenario

GiveWay = Callable[[], bool]  # a job's `should_stop`, which waits while a shorter job runs
Objectives = tuple[float, float, float]
HOPELESS: Objectives = (math.inf, 0.0, math.inf)

_ROUNDING = 1 - 1e-9


@dataclass(frozen=True, slots=True)
class Sketch:
    """A route's totals at its own point.

    Loads are shares of that day's goods. The fridge's work is weighted by each trip's factor.
    """

    route: Route
    distance_km: float
    shift_min: float
    mean_load: float
    peak_load: float
    damage: float
    spoilage: float
    shut_min: float
    doors: float
    mean_service_min: float
    on_time_satisfaction: float
    off_time: tuple[tuple[str, float], ...]  # customer and start
    charges: tuple[tuple[str, float], ...]  # charger and kWh
    pacing_kw: tuple[tuple[str, float], ...]  # chargers that decide when a trip leaves or is back


class Sketcher:
    """Draws sketches at one point, and bounds at that point the sketches of any other."""

    def __init__(self, scenario: Scenario, give_way: GiveWay = lambda: False) -> None:
        self.scenario, self.pricer, self.give_way = scenario, Pricer(scenario), give_way
        self._network = self.pricer.network
        self._goods_kg = sum(customer.goods_kg for customer in scenario.customers) or 1.0
        self._spoilage = EFFECTS[scenario.weather].spoilage

    def price(self, route: Route) -> RouteDetail:
        self.give_way()
        return self.pricer.route(route)

    def draw(self, route: Route) -> Sketch:
        detail = self.price(route)
        loads_kg = (detail.start_load_kg, *(stop.load_kg for stop in detail.stops[:-1]))
        kg_km = sum(kg * stop.leg_km for kg, stop in zip(loads_kg, detail.stops, strict=True))
        off_time = [stop for stop in detail.visits if stop.early_min or stop.late_min]
        on_time = set(route.customers) - {stop.site.id for stop in off_time}
        cooled_min = open_min = doors = 0.0
        since = route.depart
        for trip in detail.trips:
            cooled_min += trip.cooling_factor * (trip.back - since)
            open_min += trip.cooling_factor * sum(stop.busy_min for stop in trip.visits)
            doors, since = doors + trip.cooling_factor * len(trip.visits), trip.back
        plugged = [detail.stops[n] for n, stop in enumerate(route.stops) if energy.plugs_in(stop)]
        pacing = [s.site.id for s in plugged if s.kind == "reload" or s is detail.stops[-2]]
        return Sketch(
            route=route,
            distance_km=detail.distance_km,
            shift_min=detail.shift_min,
            mean_load=kg_km / (detail.distance_km or 1.0) / self._goods_kg,
            peak_load=detail.peak_load_kg / self._goods_kg * _ROUNDING,
            damage=detail.cost_parts.damage / self._goods_kg,
            spoilage=self._spoilage,
            shut_min=cooled_min - open_min,
            doors=doors,
            mean_service_min=open_min / (doors or 1.0),
            on_time_satisfaction=math.fsum(self.pricer.shares[name] for name in on_time),
            off_time=tuple((stop.site.id, stop.start) for stop in off_time),
            charges=tuple((stop.site.id, stop.charge_kwh) for stop in plugged),
            pacing_kw=tuple((name, self._power_kw(route, name)) for name in pacing),
        )

    def best_case(self, sketch: Sketch) -> Objectives:
        """Cost and CO2 no higher, and satisfaction no lower, than the route would have here."""
        route, scenario, goods_kg = sketch.route, self.scenario, self._goods_kg
        kind = self._network.vehicle_types.get(route.vehicle_type)
        if kind is None or any(load.overloads(kind, sketch.peak_load * goods_kg, {})):
            return HOPELESS
        if any(kw != self._power_kw(route, name) for name, kw in sketch.pacing_kw):
            detail = self.price(route)
            return HOPELESS if detail.faults else (detail.cost, detail.satisfaction, detail.co2_kg)
        used = sketch.distance_km * energy.traction_per_km(kind, sketch.mean_load * goods_kg)
        used += energy.cooling_shut(kind, sketch.shut_min)
        used += sketch.doors * energy.cooling_at_door(kind, sketch.mean_service_min)
        if (
            kind.electric
            and not sketch.charges
            and any(energy.out_of_range(kind, used * _ROUNDING))
        ):
            return HOPELESS
        tariff, satisfaction = scenario.energy.of(kind.power), sketch.on_time_satisfaction
        total = cost.running_cost(kind, tariff, sketch.distance_km, sketch.shift_min, used)
        # Faster decay spoils more, but not in proportion, so only slower decay is scaled.
        total += sketch.damage * goods_kg * min(1.0, self._spoilage / sketch.spoilage)
        for name, kwh in sketch.charges:
            total += cost.charging_premium(self._network.chargers[name], tariff, kwh)
        for name, start in sketch.off_time:
            customer = self._network.customers[name]
            if any(time.outside_window(scenario, customer, start)):
                return HOPELESS
            score = cost.satisfaction_at(start, windows := customer.windows, scenario.service)
            satisfaction += self.pricer.shares[name] * score
            total += cost.penalty_at(start, windows, scenario.service)
        return kind.fixed_cost + total, satisfaction, used * tariff.co2_kg

    def _power_kw(self, route: Route, charger: str) -> float:
        kind = self._network.vehicle_types[route.vehicle_type]
        return energy.charging_kw(kind, self._network.chargers[charger])
