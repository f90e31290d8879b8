"""The best that a route could do at another point, at a fraction of the cost of pricing it.

Offering every plan to every point grows with the square of the points. Most offers are hopeless,
and this bound turns them away. Every plan that it lets through is priced by the evaluator.
"""

import math
from dataclasses import dataclass

from coldroute.defaults.weather import EFFECTS
from coldroute.evaluation.cost import penalty_at, satisfaction_at
from coldroute.evaluation.detail import SLACK, RouteDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.model.fleet import VehicleType
from coldroute.model.plan import Charge, Route
from coldroute.model.scenario import Scenario

Objectives = tuple[float, float, float]
HOPELESS: Objectives = (math.inf, 0.0, math.inf)


@dataclass(frozen=True, slots=True)
class Sketch:
    """A route's totals at its own point, with weights as shares of that day's goods."""

    route: Route
    distance_km: float
    shift_min: float
    load_km: float
    peak_load: float
    damage: float
    spoilage: float
    cooling: float  # per unit of the truck's cooling rates
    on_time_satisfaction: float
    off_time: tuple[tuple[str, float], ...]  # customer and start
    charges: tuple[Charge, ...]
    last_charger_kw: float | None  # set if a charge decides when the truck is back


class Sketcher:
    """Draws sketches at one point, and bounds at that point the sketches of any other."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.pricer = Pricer(scenario)
        self._network = self.pricer.network
        self._goods_kg = sum(customer.goods_kg for customer in scenario.customers) or 1.0
        self._spoilage = EFFECTS[scenario.weather].spoilage
        self._windows = {customer.id: customer.windows for customer in scenario.customers}
        self._shares = dict(zip(self._windows, scenario.satisfaction_shares(), strict=True))

    def draw(self, route: Route) -> Sketch:
        detail = self.pricer.route(route)
        loads_kg = (detail.start_load_kg, *(stop.load_kg for stop in detail.stops[:-1]))
        kg_km = sum(kg * stop.leg_km for kg, stop in zip(loads_kg, detail.stops, strict=True))
        off_time = [stop for stop in detail.visits if stop.early_min or stop.late_min]
        on_time = set(route.customers) - {stop.site.id for stop in off_time}
        return Sketch(
            route=route,
            distance_km=detail.distance_km,
            shift_min=detail.shift_min,
            load_km=kg_km / self._goods_kg,
            peak_load=detail.peak_load_kg / self._goods_kg,
            damage=detail.cost_parts.damage / self._goods_kg,
            spoilage=self._spoilage,
            cooling=detail.cooling_energy / (_cooling_rates(detail.vehicle) or 1.0),
            on_time_satisfaction=math.fsum(self._shares[name] for name in on_time),
            off_time=tuple((stop.site.id, stop.start) for stop in off_time),
            charges=tuple(stop for stop in route.stops if isinstance(stop, Charge)),
            last_charger_kw=self._last_charger_kw(route),
        )

    def best_case(self, sketch: Sketch) -> Objectives:
        """Cost and CO2 no higher, and satisfaction no lower, than the route would have here."""
        kind = self._network.vehicle_types.get(sketch.route.vehicle_type)
        if kind is None or sketch.peak_load * self._goods_kg > kind.capacity_kg + 2 * SLACK:
            return HOPELESS
        if sketch.last_charger_kw != self._last_charger_kw(sketch.route):
            return _objectives(self.pricer.route(sketch.route))
        fullness_km = sketch.load_km * self._goods_kg / kind.capacity_kg
        energy = (
            sketch.distance_km * kind.energy_empty_per_km
            + fullness_km * (kind.energy_laden_per_km - kind.energy_empty_per_km)
            + sketch.cooling * _cooling_rates(kind)
        )
        usable_kwh = (kind.battery_kwh or 0.0) * (1 - kind.reserve)
        if kind.electric and not sketch.charges and energy > usable_kwh + 2 * SLACK:
            return HOPELESS
        penalty, satisfaction = self._timeliness(sketch)
        tariff = self.scenario.energy.of(kind.power)
        cost = (
            kind.fixed_cost
            + sketch.distance_km * kind.cost_per_km
            + sketch.shift_min * kind.cost_per_min
            + energy * tariff.price
            # Faster decay spoils more, but not in proportion, so only slower decay is scaled.
            + sketch.damage * self._goods_kg * min(1.0, self._spoilage / sketch.spoilage)
            + penalty
        )
        for charge in sketch.charges:
            price = self._network.chargers[charge.charger].price_per_kwh or 0.0
            cost += charge.charge_kwh * max(0.0, price - tariff.price)
        return cost, satisfaction, energy * tariff.co2_kg

    def _timeliness(self, sketch: Sketch) -> tuple[float, float]:
        """The penalty, which is infinite for a missed hard window, and the satisfaction."""
        service, hard = self.scenario.service, self.scenario.rules.windows == "hard"
        penalty, satisfaction = 0.0, sketch.on_time_satisfaction
        for name, start in sketch.off_time:
            windows = self._windows[name]
            if hard and not windows.earliest - SLACK <= start <= windows.latest + SLACK:
                return math.inf, 0.0
            penalty += penalty_at(start, windows, service)
            satisfaction += self._shares[name] * satisfaction_at(start, windows, service)
        return penalty, satisfaction

    def _last_charger_kw(self, route: Route) -> float | None:
        last = route.stops[-1]
        return self._network.chargers[last.charger].charge_kw if isinstance(last, Charge) else None


def _cooling_rates(kind: VehicleType) -> float:
    """Every factor scales the three rates alike, so their sum measures them all."""
    return kind.cooling_closed_per_h + kind.cooling_open_per_h + kind.cooling_per_door


def _objectives(detail: RouteDetail) -> Objectives:
    return HOPELESS if detail.faults else (detail.cost, detail.satisfaction, detail.co2_kg)
