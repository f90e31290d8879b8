"""Depots, charging stations and customers."""

import math
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from coldroute.model.record import LARGEST_FIGURE, Amount, Id, Record, Units, since_format_2

Point = tuple[float, float]  # north, then east
PlanarKm = Annotated[float, Field(ge=-LARGEST_FIGURE, le=LARGEST_FIGURE)]
# "picked" is set on the map by the user; "doubtful" is a house or street that may be the wrong one.
Precision = Literal["picked", "house", "street", "doubtful", "town"]
GUESSES: tuple[Precision, ...] = ("doubtful", "town")


class Site(Record):
    """A place, given by latitude and longitude or by planar x and y in km."""

    id: Id
    name: str | None = None
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None
    x: PlanarKm | None = None
    y: PlanarKm | None = None

    def model_post_init(self, _context: Any) -> None:
        """Checks here run once. A validator would run again in each scenario that has the site."""
        place = (self.x, self.y) if self.lat is None and self.lon is None else (self.lat, self.lon)
        if None in place:
            raise ValueError(f"{self.id} has no place; give both lat and lon, or both x and y")

    @property
    def planar(self) -> bool:
        return self.lat is None

    @property
    def point(self) -> Point:
        """North then east: (lat, lon), or (y, x) for a planar site."""
        lat = self.lat
        return (self.y or 0.0, self.x or 0.0) if lat is None else (lat or 0.0, self.lon or 0.0)

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def unique_label(self) -> str:
        """The name with the id, since two sites may share a name."""
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id


class Station(Site):
    """A place to charge. Without a price of its own it sells at the scenario's electric price."""

    charge_kw: Amount = 0.0
    setup_min: Amount = 0.0
    price_per_kwh: Amount | None = None

    @property
    def hours(self) -> tuple[float, float]:
        """Opening and closing, in minutes since midnight."""
        return 0.0, math.inf


class Depot(Station):
    """Where routes start and end; it also charges trucks if `charge_kw` is above 0."""

    open: Amount = 0.0
    close: Amount | None = None

    @model_validator(mode="after")
    def _opens_before_closing(self) -> Self:
        if self.close is not None and self.close < self.open:
            raise ValueError(f"{self.id} closes before it opens; add 1440 for the next day")
        return self

    @property
    def hours(self) -> tuple[float, float]:
        return self.open, math.inf if self.close is None else self.close


class Windows(NamedTuple):
    """The acceptable window around the preferred one, in minutes since midnight."""

    earliest: float
    start: float
    end: float
    latest: float


class Customer(Site):
    """One visit: what is delivered and collected, and when."""

    demand_kg: Amount = 0.0
    pickup_kg: Amount = 0.0
    service_min: Amount = 0.0
    window_start: Amount | None = None
    window_end: Amount | None = None
    earliest: Amount | None = None
    latest: Amount | None = None
    weight: Amount | None = None
    priority: Amount | None = None  # the weight to go back to while another weighting is in use
    product: str | None = None
    vehicle_types: tuple[Id, ...] | None = None

    demand_units: Units = since_format_2({})
    pickup_units: Units = since_format_2({})
    ready: Amount | None = since_format_2()  # when its goods can leave the depot
    closed: tuple[tuple[Amount, Amount], ...] = since_format_2(())
    max_aboard_min: Amount | None = since_format_2()
    electric_only: bool = since_format_2(False)
    depot: Id | None = since_format_2()
    address: str = since_format_2("")
    group: str = since_format_2("")
    note: str = since_format_2("")
    precision: Precision | None = since_format_2()  # set if the place was found from the address

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        if any(until < since for since, until in self.closed):
            raise ValueError(
                f"{self.id} has a closed period that ends before it starts; "
                "add 1440 for the next day"
            )
        earliest, start, end, latest = self.windows
        if not earliest <= start <= end <= latest:
            raise ValueError(
                f"{self.id} has its times out of order; they must run "
                "earliest <= window_start <= window_end <= latest (add 1440 for the next day)"
            )

    def __hash__(self) -> int:
        return hash(self.id)  # the measures are dicts, which cannot be hashed

    @property
    def windows(self) -> Windows:
        """Both windows, with each missing end taken from the other window."""
        earliest, latest = self.earliest, self.latest
        start, end = self.window_start, self.window_end
        if start is None:
            start = earliest or 0.0
        if end is None:
            end = math.inf if latest is None else latest
        return Windows(
            start if earliest is None else earliest, start, end, end if latest is None else latest
        )

    @property
    def goods_kg(self) -> float:
        return self.demand_kg + self.pickup_kg

    def admits(self, vehicle_type: str) -> bool:
        return self.vehicle_types is None or vehicle_type in self.vehicle_types
