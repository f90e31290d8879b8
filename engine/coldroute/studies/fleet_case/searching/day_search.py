"""One short search of one day under one fleet: the task that an executor runs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from coldroute.evaluation.pricing import Pricer
from coldroute.model.fleet import VehicleType
from coldroute.model.period import Day, Period
from coldroute.model.plan import Plan, Unserved
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.studies.fleet_case.choosing.pool import entry_of, pack_entries
from coldroute.studies.fleet_case.choosing.scores import owning_costs
from coldroute.studies.runner.executor import Context

_HIRED = "\x00hired"  # ends the id of a type's hired twin, and no id that a user can type
_NIGHT_HOURS = 12


@dataclass(frozen=True)
class Trial:
    """A fleet to plan for, and what to make least: cost, plus a price on CO2 and on lateness.

    With `pays_for_trucks`, each truck used costs a day's share of owning it, so that the search
    itself proposes a fleet. Otherwise the fleet's trucks are free, since they are owned anyway.
    """

    fleet: Mapping[str, int]
    carbon_price: float = 0.0
    service_price: float = 0.0
    pays_for_trucks: bool = False
    charges_by_day: bool = False


def search_day(
    context: Context, number: int, trial: Trial, settings: Settings, earlier: Sequence[Plan]
) -> bytes:
    from coldroute.search.run import find_plans

    period: Period = context.shared
    day = period.days[number]
    found: list[Plan] = []
    if scenario := _scenario_for(period, day, trial):
        prices = {"co2_price": trial.carbon_price, "satisfaction_price": trial.service_price}
        found, _ = find_plans(
            scenario,
            settings.replace(only="cost", threads=context.threads, **prices),
            earlier=[_retyped(plan, scenario) for plan in earlier],
            should_stop=context.should_stop,
        )
    pricer, entries = Pricer(day.scenario), []
    for plan_routes in [plan.routes for plan in found] or [()]:
        routes = [replace(r, vehicle_type=r.vehicle_type.removesuffix(_HIRED)) for r in plan_routes]
        served = {name for route in routes for name in route.customers}
        out = [Unserved(c.id, "") for c in day.scenario.customers if c.id not in served]
        detail = pricer.plan(routes, out)
        if not any(route.faults for route in detail.routes):
            entries.append(entry_of(period, day.scenario, detail))
    return pack_entries(entries)


def _scenario_for(period: Period, day: Day, trial: Trial) -> Scenario | None:
    """The day with the trial's trucks, a twin of each type that can be hired, and electricity
    at what it costs from the grid. None if there is no truck at all."""
    scenario = day.scenario
    ids = (kind.id for kind in period.vehicle_types)
    daily = dict(zip(ids, owning_costs(period).clip(0) / period.days_a_year, strict=True))
    kinds: list[VehicleType] = []
    for kind in scenario.vehicle_types:
        if count := trial.fleet[kind.id]:
            fixed_cost = daily[kind.id] * trial.pays_for_trucks
            kinds.append(kind.replace(count=count, fixed_cost=fixed_cost, names=None))
        if (rate := period.hire_rate(day, kind)) is not None:
            enough = len(scenario.customers)
            kinds.append(
                kind.replace(id=kind.id + _HIRED, count=enough, fixed_cost=rate, names=None)
            )
    if not kinds:
        return None
    customers = [
        customer
        if customer.vehicle_types is None
        else customer.replace(
            vehicle_types=[k.id for k in kinds if customer.admits(k.id.removesuffix(_HIRED))]
        )
        for customer in scenario.customers
    ]
    depots = [
        depot.replace(charge_kw=0) if _spares_day_charging(period, depot.id, trial) else depot
        for depot in scenario.depots
    ]
    power = scenario.energy.electric
    per_kw = max(period.grid_at(depot.id).yearly_per_kw for depot in scenario.depots)
    price = power.price + per_kw / (_NIGHT_HOURS * period.days_a_year)
    power = power.replace(price=price / period.efficiency, co2_kg=power.co2_kg / period.efficiency)
    return scenario.replace(
        vehicle_types=kinds,
        customers=customers,
        depots=depots,
        energy=scenario.energy.replace(electric=power),
        today=(),
    )


def _spares_day_charging(period: Period, depot: str, trial: Trial) -> bool:
    """The one-day search cannot see what charging at the depot by day costs in equipment."""
    grid = period.grid_at(depot)
    is_free = not (grid.day_charger or grid.yearly_per_kw or grid.kw is not None)
    return not (is_free or trial.charges_by_day)


def _retyped(plan: Plan, scenario: Scenario) -> Plan:
    """The plan on this fleet: the longest routes keep their type, and the others take a spare
    truck or a hired one. The search repairs whatever then breaks a rule."""
    kinds = sorted(scenario.vehicle_types, key=lambda k: (k.id.endswith(_HIRED), -k.capacity_kg))
    spare = Counter({kind.id: kind.count for kind in kinds})
    routes, surplus = [], []
    for route in sorted(plan.routes, key=lambda route: -len(route.stops)):
        if spare[route.vehicle_type] > 0:
            spare[route.vehicle_type] -= 1
            routes.append(route)
        else:
            surplus.append(route)
    for route in surplus:
        names = [k.id for k in kinds if spare[k.id] > 0 and k.depot in (None, route.start_depot)]
        if names:
            twin = route.vehicle_type + _HIRED
            name = twin if names[0].endswith(_HIRED) and twin in names else names[0]
            spare[name] -= 1
            routes.append(replace(route, vehicle_type=name))
    return replace(plan, routes=tuple(routes))
