"""A fleet case: the fleets worth owning over a period, each with a plan for every day."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field, model_validator

from coldroute.model.fleet import Power
from coldroute.model.network import Network
from coldroute.model.period import MOST_DAYS, Period
from coldroute.model.plan import Plan
from coldroute.model.record import Amount, Id, Positive, Record, Share
from coldroute.model.result import DEFAULT_SERVICE_FLOOR, Run

Count = Annotated[int, Field(ge=0)]


class Spell(Record):
    """A time during which the truck of one route charges at its depot, at a steady power."""

    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    route: Count
    start: float = Field(validation_alias="from", serialization_alias="from")
    end: float = Field(validation_alias="to", serialization_alias="to")
    kw: Amount


class DayPlan(Record):
    plan: Plan
    hired: dict[str, Count] = Field(default_factory=dict)
    charging: tuple[Spell, ...] = ()


class Option(Record):
    """A fleet with its chargers and grid power, and how it serves each day of the period."""

    yearly_cost: float
    yearly_co2_kg: float
    satisfaction: float
    up_front: float
    fleet: dict[str, Count]
    charger_kw: dict[str, Amount] = Field(default_factory=dict)
    grid_kw: dict[str, Amount] = Field(default_factory=dict)
    days: tuple[DayPlan, ...]


class Aims(Record):
    """What a fleet must keep to. The carbon price only ranks fleets: no figure includes it."""

    service_floor: Share = DEFAULT_SERVICE_FLOOR
    carbon_price_per_t: Amount = 0.0
    max_up_front: float | None = None
    max_yearly_co2_kg: Amount | None = None


class FleetCase(Record):
    """The options that no other beats on yearly cost, satisfaction and CO2 at once."""

    format: Literal[2] = 2
    kind: Literal["fleet-case"] = "fleet-case"
    period: Period
    baseline: Option
    options: tuple[Option, ...] = Field(min_length=1)
    picks: dict[str, int] = Field(default_factory=dict)
    aims: Aims = Aims()
    without_buying: Option | None = None  # the cheapest use of today's trucks, some perhaps sold
    search_noise: Amount | None = None  # a year's cost, between two searches of today's fleet
    warnings: tuple[str, ...] = ()
    run: Run = Run()

    @model_validator(mode="after")
    def _refers_to_what_exists(self) -> Self:
        for name, index in self.picks.items():
            if not 0 <= index < len(self.options):
                raise ValueError(f"picks.{name}: there is no option {index}; search again")
        networks = [Network(day.scenario) for day in self.period.days]
        sizes = {charger.kw for charger in self.period.chargers}
        electric = {kind.id for kind in self.period.vehicle_types if kind.electric}
        for option in filter(None, (self.baseline, self.without_buying, *self.options)):
            fits = (
                len(option.days) == len(networks)
                and set(option.fleet) <= set(self.period.trucks)
                and all(option.charger_kw.get(n) in sizes for n in electric if option.fleet.get(n))
                and all(
                    network.knows(route)
                    for network, day in zip(networks, option.days, strict=True)
                    for route in day.plan.routes
                )
            )
            if not fits:
                raise ValueError(
                    "options: name a day, site, truck or charger that the period lacks; "
                    "search again"
                )
        return self

    def objectives(self) -> NDArray[np.float64]:
        """One row per option: yearly cost, satisfaction, yearly CO2 in kg."""
        return np.array([(o.yearly_cost, o.satisfaction, o.yearly_co2_kg) for o in self.options])


class Zone(Record):
    """A circle that only electric trucks may enter. `centre` is lat and lon, or x and y."""

    centre: tuple[float, float]
    radius_km: Positive


class Offer(Record):
    """A further truck on offer: a preset, with a quote's own figures where they are given."""

    name: Id
    size: Literal["van", "7.5t", "18t"]
    power: Power
    capacity_kg: Positive | None = None
    battery_kwh: Positive | None = None


class Terms(Record):
    """What a user sets for a fleet case, over the days and the defaults.

    `figures` are by path, as in `Period.guesses`; None clears one.
    """

    most_days: Annotated[int, Field(ge=1, le=MOST_DAYS)] | None = None
    days_a_year: Annotated[float, Field(ge=1, le=366)] | None = None
    winter_test: bool = False
    winter_hire: bool = True
    battery_age_years: Annotated[float, Field(ge=0, le=20)] = 8
    zone: Zone | None = None
    offers: tuple[Offer, ...] = ()
    figures: dict[str, float | None] = Field(default_factory=dict)
    aims: Aims = Aims()
