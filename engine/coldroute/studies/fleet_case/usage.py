"""What a day's plan uses, apart from prices, so that it can be priced again at once."""

from collections import Counter
from dataclasses import dataclass, replace

from coldroute.evaluation import cost
from coldroute.evaluation.detail import PlanDetail
from coldroute.model.fleet import Energy, Tariff
from coldroute.model.plan import Plan
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Station
from coldroute.studies.fleet_case.charging import Needs, most_at_once, needs_of

_FREE = Tariff()


@dataclass(frozen=True)
class Usage:
    """`litres` and `kwh` include cooling, and `kwh` the loss in charging overnight too.
    `other_cost` is all but energy and owning the trucks."""

    plan: Plan
    trucks: dict[str, int]
    litres: float
    kwh: float
    cooling_litres: float
    cooling_kwh: float
    lost_kwh: float
    shifts: tuple[tuple[float, float], ...]  # each route's km and minutes
    bought_on_route: tuple[tuple[float, float], ...]  # the price there, and the kWh
    other_cost: float
    electric_km: float
    charging: Needs

    def diesel_cost(self, energy: Energy) -> float:
        return self.litres * energy.diesel.price

    def power_cost(self, energy: Energy) -> float:
        own = energy.electric.price
        premium = sum(kwh * max(0.0, price - own) for price, kwh in self.bought_on_route)
        return self.kwh * own + premium

    def running_cost(self, energy: Energy) -> float:
        return self.other_cost + self.diesel_cost(energy) + self.power_cost(energy)

    def co2_kg(self, energy: Energy) -> float:
        return self.litres * energy.diesel.co2_kg + self.kwh * energy.electric.co2_kg

    def at_rates_of(self, scenario: Scenario) -> "Usage":
        """Under other costs of the trucks, for a km and for a driver's time."""
        kinds, parts = {kind.id: kind for kind in scenario.vehicle_types}, self.plan.cost_parts
        driving = sum(
            cost.running_cost(kinds[route.vehicle_type], _FREE, km, shift_min, 0.0)
            for route, (km, shift_min) in zip(self.plan.routes, self.shifts, strict=True)
        )
        return replace(self, other_cost=driving + parts.damage + parts.penalty)

    def plan_in(self, scenario: Scenario) -> Plan:
        """The plan with its figures at these prices: its own are those of the search."""
        energy, parts = scenario.energy, self.plan.cost_parts
        diesel, power = energy.diesel, energy.electric
        fixed = sum(k.fixed_cost * self.trucks.get(k.id, 0) for k in scenario.vehicle_types)
        cooling = self.cooling_litres * diesel.price + self.cooling_kwh * power.price
        running = self.running_cost(energy) - self.lost_kwh * power.price
        variable = max(0.0, running - cooling - parts.damage - parts.penalty)
        parts = replace(parts, fixed=fixed, variable=variable, refrigeration=cooling)
        co2_kg = self.co2_kg(energy) - self.lost_kwh * power.co2_kg
        return replace(self.plan, cost=parts.total, co2_kg=co2_kg, cost_parts=parts)

    @property
    def km(self) -> float:
        return sum(km for km, _ in self.shifts)

    @property
    def least_charger_kw(self) -> dict[str, float]:
        """For each electric type in use, the weakest charger that fills all its trucks."""
        least: dict[str, float] = {}
        for night in self.charging.nights:
            least[night.vehicle_type] = max(least.get(night.vehicle_type, 0.0), night.least_kw)
        return least

    @property
    def day_chargers(self) -> dict[str, int]:
        return {depot: most_at_once(draws) for depot, draws in self.charging.by_day.items()}

    @property
    def left_out(self) -> frozenset[str]:
        return frozenset(entry.customer for entry in self.plan.unserved)


def usage_of(scenario: Scenario, detail: PlanDetail, efficiency: float) -> Usage:
    plan, needs = detail.as_plan(), needs_of(detail, efficiency)
    used, cooling = {"diesel": 0.0, "electric": 0.0}, {"diesel": 0.0, "electric": 0.0}
    for route in detail.routes:
        used[route.vehicle.power] += route.traction_energy + route.cooling_energy
        cooling[route.vehicle.power] += route.cooling_energy
    bought = tuple(
        (stop.site.price_per_kwh, stop.charge_kwh)
        for route in detail.routes
        for stop in route.stops
        if stop.charge_kwh and isinstance(stop.site, Station) and stop.site.price_per_kwh
    )
    lost_kwh = (1 - efficiency) * sum(night.grid_kwh for night in needs.nights)
    return Usage(
        plan=plan,
        trucks=dict(Counter(route.vehicle_type for route in plan.routes)),
        litres=used["diesel"],
        kwh=used["electric"] + lost_kwh,
        cooling_litres=cooling["diesel"],
        cooling_kwh=cooling["electric"],
        lost_kwh=lost_kwh,
        shifts=tuple((route.distance_km, route.shift_min) for route in detail.routes),
        bought_on_route=bought,
        other_cost=0.0,
        electric_km=detail.distance_km * detail.electric_km_share,
        charging=needs,
    ).at_rates_of(scenario)
