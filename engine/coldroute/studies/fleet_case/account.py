"""A year of one fleet: what it owns, what it uses, and what both cost."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from coldroute.model.fleet import Energy, VehicleType
from coldroute.model.fleet_case import DayPlan, Option
from coldroute.model.period import Asset, Charger, Day, Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.charging import Schedule, least_power
from coldroute.studies.fleet_case.money import owning_cost
from coldroute.studies.fleet_case.usage import Usage

Fleet = Mapping[str, int]

SELDOM = 1 / 3  # of the year: a truck that goes out no more often is a doubtful purchase


@dataclass(frozen=True)
class Holding:
    """So many of one asset. `of` is a vehicle type's id, or for the last two kinds a depot's."""

    kind: Literal["truck", "charger", "upgrade", "day charger"]
    of: str
    asset: Asset
    count: float
    bought: bool


@dataclass(frozen=True)
class Account:
    period: Period
    fleet: Fleet
    charger_kw: Mapping[str, float]
    grid_kw: Mapping[str, float]
    days: Sequence[Usage]

    @cached_property
    def holdings(self) -> list[Holding]:
        period, held = self.period, []
        chargers = {charger.kw: charger for charger in period.chargers}
        for kind in period.vehicle_types:
            count, bought = self.fleet.get(kind.id, 0), not kind.count
            held.append(Holding("truck", kind.id, period.trucks[kind.id], count, bought))
            if kind.electric and count:
                charger = chargers[self.charger_kw[kind.id]]
                held.append(Holding("charger", kind.id, charger, count, bought))
        for depot, grid in period.grid.items():
            if grid.upgrade:
                more_kw = grid.upgrade_kw(self.grid_kw.get(depot, 0.0))
                held.append(Holding("upgrade", depot, grid.upgrade, more_kw, True))
            if grid.day_charger:
                at_once = max(usage.day_chargers.get(depot, 0) for usage in self.days)
                held.append(Holding("day charger", depot, grid.day_charger, at_once, True))
        return [holding for holding in held if holding.count]

    def hired(self, day: int) -> dict[str, int]:
        short = {n: used - self.fleet.get(n, 0) for n, used in self.days[day].trucks.items()}
        return {name: count for name, count in short.items() if count > 0}

    def yearly(self, of_day: Callable[[Usage, Energy], float]) -> float:
        """A figure of each day's plan, summed over the year."""
        pairs = zip(self.period.days, self.days, strict=True)
        return sum(day.days_a_year * of_day(usage, day.scenario.energy) for day, usage in pairs)

    @cached_property
    def running_parts(self) -> dict[str, float]:
        """What is paid in cash every year."""
        period = self.period
        hire = sum(
            day.days_a_year * count * (period.trucks[name].hire_per_day or 0.0)
            for number, day in enumerate(period.days)
            for name, count in self.hired(number).items()
        )
        return {
            "diesel": self.yearly(Usage.diesel_cost),
            "power": self.yearly(Usage.power_cost),
            "operating": self.yearly(lambda usage, _: usage.other_cost),
            "hire": hire,
            "upkeep": sum(held.count * held.asset.yearly_cost for held in self.holdings),
            "grid": sum(kw * period.grid_at(d).yearly_per_kw for d, kw in self.grid_kw.items()),
        }

    @property
    def running_cost(self) -> float:
        return sum(self.running_parts.values())

    @property
    def owning_cost(self) -> float:
        return sum(h.count * owning_cost(h.asset, self.period.rate) for h in self.holdings)

    @property
    def yearly_cost(self) -> float:
        return self.running_cost - self.running_parts["upkeep"] + self.owning_cost

    @property
    def yearly_co2_kg(self) -> float:
        return self.yearly(Usage.co2_kg)

    @property
    def satisfaction(self) -> float:
        return self.yearly(lambda usage, _: usage.plan.satisfaction) / self.period.days_a_year

    @property
    def electric_km_share(self) -> float:
        electric_km = self.yearly(lambda usage, _: usage.electric_km)
        return electric_km / self.yearly(lambda usage, _: usage.km) if electric_km else 0.0

    @property
    def sales(self) -> float:
        return sum(
            (kind.count - self.fleet.get(kind.id, 0)) * (self.period.trucks[kind.id].value or 0.0)
            for kind in self.period.vehicle_types
            if kind.count
        )

    @property
    def up_front(self) -> float:
        return sum(h.count * h.asset.outlay for h in self.holdings if h.bought) - self.sales


def todays_fleet(period: Period) -> dict[str, int]:
    return {kind.id: kind.count for kind in period.vehicle_types}


def scenario_of(day: Day, option: Option, done: DayPlan) -> Scenario:
    """A day with the option's trucks, and those that it hires."""
    kinds = []
    for kind in day.scenario.vehicle_types:
        kept = option.fleet.get(kind.id, 0)
        count = kept + done.hired.get(kind.id, 0)
        kinds.append(kind.replace(count=count, names=kind.names[:kept]))
    return day.scenario.replace(vehicle_types=kinds, today=())


def most_of(period: Period, kind: VehicleType) -> int:
    """How many trucks of a type a fleet may have."""
    return kind.count or period.trucks[kind.id].buy_at_most


def charger_for(period: Period, least_kw: float) -> Charger | None:
    """The cheapest to own of the chargers that are strong enough."""
    enough = [charger for charger in period.chargers if charger.kw >= least_kw]
    return min(enough, key=lambda c: (owning_cost(c, period.rate), -c.kw), default=None)


def equip(
    period: Period, fleet: Fleet, days: Sequence[Usage], known: Sequence[Sequence[Schedule]] = ()
) -> Option | None:
    """The option of driving these plans with this fleet, on the least chargers and grid power.

    `known` holds each day's schedules from the weakest chargers up, if they are worked out.
    None if no charger on offer, or no grid connection, is strong enough.
    """
    charger_kw = {}
    for kind in period.vehicle_types:
        if kind.electric and fleet.get(kind.id):
            least_kw = max(usage.least_charger_kw.get(kind.id, 0.0) for usage in days)
            if (charger := charger_for(period, least_kw)) is None:
                return None
            charger_kw[kind.id] = charger.kw

    def can_run(night: Schedule) -> bool:
        return all(kw <= charger_kw[name] for name, kw in night.charger_kw.items())

    nights = [next(filter(can_run, reversed(schedules))) for schedules in known]
    nights = nights or [least_power(usage.charging, charger_kw) for usage in days]
    grid_kw = {d: max(night.peak_kw.get(d, 0.0) for night in nights) for d in period.depot_ids}
    if any(kw > period.grid_at(depot).most_kw + 1e-6 for depot, kw in grid_kw.items()):
        return None
    account = Account(period, fleet, charger_kw, grid_kw, days)
    return Option(
        yearly_cost=account.yearly_cost,
        yearly_co2_kg=account.yearly_co2_kg,
        satisfaction=min(1.0, account.satisfaction),
        up_front=account.up_front,
        fleet=dict(fleet),
        charger_kw=charger_kw,
        grid_kw=grid_kw,
        days=tuple(
            DayPlan(plan=usage.plan_in(day.scenario), hired=account.hired(n), charging=night.spells)
            for n, (day, usage, night) in enumerate(zip(period.days, days, nights, strict=True))
        ),
    )
