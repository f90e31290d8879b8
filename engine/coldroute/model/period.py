"""Several days of one business, and what owning its trucks, chargers and grid would cost."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.record import Amount, Id, Positive, Record
from coldroute.model.scenario import Scenario

MOST_DAYS = 400
WEEKS_A_YEAR = 50
WORKING_DAYS_A_YEAR = 250

Years = Annotated[float, Field(ge=0.1, le=100)]


class Asset(Record):
    """A thing owned for `life_years`. `value` is its price, or what it would sell for today."""

    value: Amount | None = None
    subsidy: Amount = 0.0
    life_years: Years
    residual: Amount = 0.0
    yearly_cost: Amount = 0.0

    @property
    def outlay(self) -> float:
        return (self.value or 0.0) - self.subsidy


class Truck(Asset):
    """Owning one truck of a type. A type with a count is owned; one without is on offer."""

    buy_at_most: Annotated[int, Field(ge=0, le=10_000)] = 0
    hire_per_day: Amount | None = None


class Charger(Asset):
    kw: Positive


class DayCharger(Asset):
    """A charger for trucks that call at the depot during their route."""

    kw: Positive | None = None  # a label: the depot's `charge_kw` is what trucks draw


class Grid(Record):
    """A depot's connection. Without `kw` it has no limit; `upgrade` is priced for one kW."""

    kw: Amount | None = None
    yearly_per_kw: Amount = 0.0
    upgrade: Asset | None = None
    day_charger: DayCharger | None = None

    @property
    def most_kw(self) -> float:
        return math.inf if self.kw is None or self.upgrade else self.kw

    def upgrade_kw(self, drawn_kw: float) -> float:
        return 0.0 if self.kw is None else max(0.0, drawn_kw - self.kw)


class Day(Record):
    """A day that comes `days_a_year` times. At 0 it is a test: free, but it must be served."""

    name: Id
    days_a_year: Annotated[float, Field(ge=0, le=366)]
    scenario: Scenario
    stands_for: tuple[str, ...] | None = None  # the days that it was chosen to represent
    no_hire: bool | None = None  # the fleet must serve it with its own trucks


class Period(Record):
    """Days that share one fleet. Only a fleet case needs the fields after `days`."""

    format: Literal[2] = 2
    kind: Literal["period"] = "period"
    name: str = ""
    days: tuple[Day, ...] = Field(min_length=1, max_length=MOST_DAYS)
    trucks: dict[str, Truck] = Field(default_factory=dict)
    chargers: tuple[Charger, ...] = ()
    grid: dict[str, Grid] = Field(default_factory=dict)
    discount_rate: Annotated[float, Field(ge=0, le=1)] | None = None
    charging_efficiency: Annotated[float, Field(ge=0.1, le=1)] | None = None
    notes: tuple[str, ...] = ()  # how the days and the offer were made
    guesses: tuple[str, ...] = ()  # paths of the figures that are defaults: "trucks.van.value"

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        names = Counter(day.name for day in self.days)
        if repeated := [name for name, times in names.items() if times > 1]:
            raise ValueError(f"days: two are named {repeated[0]}; give each its own name")
        first = self.days[0]
        for day in self.days[1:]:
            if _fleet_of(day) != _fleet_of(first):
                raise ValueError(
                    f"days: {day.name} and {first.name} have different fleets; give every day "
                    "the same vehicle types and counts"
                )
        if unknown := set(self.trucks) - {kind.id for kind in self.vehicle_types}:
            raise ValueError(f"trucks: {min(unknown)} is not a vehicle type; add or fix it")
        if unknown := set(self.grid) - set(self.depot_ids):
            raise ValueError(f"grid: {min(unknown)} is not a depot; add or fix it")
        if len({charger.kw for charger in self.chargers}) < len(self.chargers):
            raise ValueError("chargers: two have the same kW; list each size once")
        return self

    @classmethod
    def of_days(
        cls, name: str, days: Sequence[tuple[str, Scenario]], days_a_year: float | None = None
    ) -> Self:
        """Named days that share `days_a_year` equally.

        By default six or seven days are a week that comes 50 times, and any other number stands
        for 250 working days.
        """
        if days_a_year is None:
            days_a_year = len(days) * WEEKS_A_YEAR if len(days) in (6, 7) else WORKING_DAYS_A_YEAR
        each = days_a_year / max(len(days), 1)
        listed = [{"name": label, "days_a_year": each, "scenario": day} for label, day in days]
        return cls.parse({"name": name, "days": listed})

    def with_days(self, days: Sequence[Day]) -> Self:
        """Other days, without the figures of any truck type or depot that they lack."""
        types = {kind.id for kind in days[0].scenario.vehicle_types}
        depots = {depot.id for day in days for depot in day.scenario.depots}
        return self.replace(
            days=days,
            trucks={name: truck for name, truck in self.trucks.items() if name in types},
            grid={name: grid for name, grid in self.grid.items() if name in depots},
        )

    def with_each_day(self, change: Callable[[Scenario], Scenario]) -> Self:
        return self.replace(days=[day.replace(scenario=change(day.scenario)) for day in self.days])

    @property
    def vehicle_types(self) -> tuple[VehicleType, ...]:
        """The types as the first day has them: weather may change their figures on others."""
        return self.days[0].scenario.vehicle_types

    @property
    def currency(self) -> str:
        return self.days[0].scenario.currency

    @property
    def depot_ids(self) -> list[str]:
        return list(dict.fromkeys(depot.id for day in self.days for depot in day.scenario.depots))

    @property
    def rate(self) -> float:
        return self.discount_rate or 0.0

    @property
    def efficiency(self) -> float:
        return self.charging_efficiency or 1.0

    @property
    def days_a_year(self) -> float:
        return sum(day.days_a_year for day in self.days)

    def depot_label(self, depot: str) -> str:
        return next(d.label for day in self.days for d in day.scenario.depots if d.id == depot)

    def grid_at(self, depot: str) -> Grid:
        return self.grid.get(depot) or Grid()

    def hire_rate(self, day: Day, kind: VehicleType) -> float | None:
        """What a truck of this type costs to hire for the day; None if it cannot be hired."""
        return None if kind.electric or day.no_hire else self.trucks[kind.id].hire_per_day

    def day(self, name: str) -> Day:
        """The day of that name or date, in any case."""
        wanted = name.strip().casefold()
        for day in self.days:
            if wanted in (day.name.casefold(), str(day.scenario.date or "").casefold()):
                return day
        names = ", ".join(day.name for day in self.days[:14])
        more = " and more" if len(self.days) > 14 else ""
        raise InputError(f"There is no day {name}. Choose one of {names}{more}.")


def _fleet_of(day: Day) -> dict[str, tuple[str, int]]:
    return {kind.id: (kind.power, kind.count) for kind in day.scenario.vehicle_types}
