"""Vehicle types, the goods they carry and the energy they use."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from coldroute.model.record import Amount, Id, Positive, Record, Units, since_format_2

Power = Literal["diesel", "electric"]


class Breaks(Record):
    """A rest of `minutes`, due after so much driving or so much time since the last one."""

    minutes: Positive
    after_driving_min: Positive | None = None
    after_work_min: Positive | None = None


class VehicleType(Record):
    """`count` alike trucks. Energy is in litres for diesel and in kWh for electric."""

    id: Id
    power: Power
    count: Annotated[int, Field(ge=0, le=1_000_000)]
    capacity_kg: Positive
    depot: Id | None = None
    fixed_cost: Amount = 0.0
    cost_per_km: Amount = 0.0
    cost_per_min: Amount = 0.0
    energy_empty_per_km: Amount = 0.0
    energy_full_per_km: Amount | None = None
    cooling_closed_per_h: Amount = 0.0
    cooling_open_per_h: Amount = 0.0
    cooling_per_door: Amount = 0.0
    max_shift_min: Amount | None = None
    battery_kwh: Amount | None = None
    reserve: Annotated[float, Field(ge=0, lt=1)] = 0.0
    max_charge_kw: Amount | None = None

    capacity_units: Units = since_format_2({})  # a measure that is not listed has no limit
    max_trips: Annotated[int, Field(ge=1, le=1000)] = since_format_2(1)
    reload_min: Amount = since_format_2(0.0)
    breaks: Breaks | None = since_format_2()
    max_driving_min: Amount | None = since_format_2()
    shift_start: Amount | None = since_format_2()
    shift_end: Amount | None = since_format_2()
    min_paid_min: Amount = since_format_2(0.0)
    overtime_after_min: Amount | None = since_format_2()
    overtime_per_min: Amount = since_format_2(0.0)
    products: tuple[Id, ...] | None = since_format_2()  # None carries every product
    names: tuple[str, ...] = since_format_2(())
    # Means over the type's trucks. Only a fleet case reads them.
    year: Annotated[float, Field(ge=1950, le=2100)] | None = since_format_2()
    book_value: Amount | None = since_format_2()

    @model_validator(mode="after")
    def _electric_has_a_battery(self) -> Self:
        if self.electric and not self.battery_kwh:
            raise ValueError(f"{self.id} is electric; give it a battery_kwh above 0")
        return self

    @model_validator(mode="after")
    def _shift_starts_before_it_ends(self) -> Self:
        if self.shift_end is not None and self.shift_end < (self.shift_start or 0.0):
            raise ValueError(
                f"{self.id} has a shift that ends before it starts; add 1440 for the next day"
            )
        return self

    def __hash__(self) -> int:
        return hash(self.id)  # the measures are dicts, which cannot be hashed

    @property
    def electric(self) -> bool:
        return self.power == "electric"

    @property
    def usable_kwh(self) -> float:
        """What a full battery holds above its reserve."""
        return (self.battery_kwh or 0.0) * (1 - self.reserve)

    @property
    def energy_laden_per_km(self) -> float:
        """Consumption with a full load, which is the empty one unless it is given."""
        full = self.energy_full_per_km
        return self.energy_empty_per_km if full is None else full


class Product(Record):
    """A temperature tier: what its goods are worth, how they spoil and how hard to cool."""

    value_per_kg: Amount = 0.0
    decay_closed_per_h: Amount = 0.0
    decay_open_per_h: Amount = 0.0
    cooling_factor: Amount = 1.0
    max_aboard_min: Amount | None = since_format_2()


class Tariff(Record):
    """Price and CO2 of one litre or one kWh."""

    price: Amount = 0.0
    co2_kg: Amount = 0.0


class Energy(Record):
    diesel: Tariff = Tariff()
    electric: Tariff = Tariff()

    def of(self, power: Power) -> Tariff:
        return self.electric if power == "electric" else self.diesel
