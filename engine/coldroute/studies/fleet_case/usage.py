"""What a day's plan uses, apart from prices, so that it can be priced again at once."""

from collections import Counter
from dataclasses import dataclass

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.fleet import Energy
from coldroute.model.plan import Plan
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Station
from coldroute.studies.fleet_case.charging import Needs, most_at_once, needs_of


@dataclass(frozen=True)
class Usage:
    """`kwh` includes the loss in charging overnight. `other_cost` is all but energy and trucks."""

    plan: Plan
    trucks: dict[str, int]
    litres: float
    kwh: float
    bought_on_route: tuple[tuple[float, float], ...]  # the price there, and the kWh
    other_cost: float
    km: float
    electric_km: float
    charging: Needs

    def diesel_cost(self, energy: Energy) -> float:
        return self.litres * energy.diesel.price

    def power_cost(self, energy: Energy) -> float:
        return self.kwh * energy.electric.price + _premium(self.bought_on_route, energy)

    def running_cost(self, energy: Energy) -> float:
        return self.other_cost + self.diesel_cost(energy) + self.power_cost(energy)

    def co2_kg(self, energy: Energy) -> float:
        return self.litres * energy.diesel.co2_kg + self.kwh * energy.electric.co2_kg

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
    plan, energy, needs = detail.as_plan(), scenario.energy, needs_of(detail, efficiency)
    used = {"diesel": 0.0, "electric": 0.0}
    for route in detail.routes:
        used[route.vehicle.power] += route.traction_energy + route.cooling_energy
    bought = tuple(
        (stop.site.price_per_kwh, stop.charge_kwh)
        for route in detail.routes
        for stop in route.stops
        if stop.charge_kwh and isinstance(stop.site, Station) and stop.site.price_per_kwh
    )
    energy_cost = used["diesel"] * energy.diesel.price + used["electric"] * energy.electric.price
    return Usage(
        plan=plan,
        trucks=dict(Counter(route.vehicle_type for route in plan.routes)),
        litres=used["diesel"],
        kwh=used["electric"] + (1 - efficiency) * sum(night.grid_kwh for night in needs.nights),
        bought_on_route=bought,
        other_cost=plan.cost - plan.cost_parts.fixed - energy_cost - _premium(bought, energy),
        km=detail.distance_km,
        electric_km=detail.distance_km * detail.electric_km_share,
        charging=needs,
    )


def _premium(bought: tuple[tuple[float, float], ...], energy: Energy) -> float:
    return sum(kwh * max(0.0, price - energy.electric.price) for price, kwh in bought)
