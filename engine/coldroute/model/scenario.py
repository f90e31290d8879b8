"""One planning day: sites, fleet, prices and rules."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from coldroute.model.fleet import Energy, Power, Product, VehicleType
from coldroute.model.record import Amount, File, Id, Record, since_format_2
from coldroute.model.sites import Customer, Depot, Site, Station
from coldroute.model.travel import Travel

MOST_CUSTOMERS = 5000
MOST_CHARGERS_AND_DEPOTS = 2000
MOST_VEHICLE_TYPES = 1000
MOST_MEASURES = 4

_LIMITS = {
    ("customers",): MOST_CUSTOMERS,
    ("depots", "stations"): MOST_CHARGERS_AND_DEPOTS,
    ("vehicle_types",): MOST_VEHICLE_TYPES,
}

Boundary = Literal["well-to-wheel", "tailpipe"]
Weather = Literal["mild", "winter", "heat-wave"]
Exponent = Annotated[float, Field(gt=0, le=100)]


class Service(Record):
    """The shape of satisfaction outside the preferred window, and the penalties per minute."""

    alpha: Exponent = 1.0
    beta: Exponent = 1.0
    early_per_min: Amount = 0.0
    late_per_min: Amount = 0.0
    too_early_per_min: Amount = 0.0
    too_late_per_min: Amount = 0.0


class Rules(Record):
    windows: Literal["hard", "soft"] = "hard"
    return_to: Literal["nearest", "origin"] = "nearest"
    departure: Literal["free", "fixed"] = "free"


class TodayStop(Record):
    customer: Id
    start: Amount | None = None


class TodayTrip(Record):
    """One trip as it is driven today, with only the facts that the upload gave.

    Trips of one `vehicle` that have a `trip` number make one truck's day, in that order.
    """

    vehicle: Id
    stops: tuple[TodayStop, ...]
    vehicle_type: Id | None = None
    depot: Id | None = None
    depart: Amount | None = None
    trip: Annotated[int, Field(ge=0)] | None = since_format_2()


class Scenario(File):
    """Everything that a solve needs. Units are km, kg and minutes since midnight."""

    name: str = ""
    currency: str = ""
    date: str = since_format_2("")
    depots: tuple[Depot, ...]
    stations: tuple[Station, ...] = ()
    customers: tuple[Customer, ...]
    products: dict[str, Product] = Field(default_factory=dict)
    vehicle_types: tuple[VehicleType, ...]
    travel: Travel
    energy: Energy = Energy()
    service: Service = Service()
    rules: Rules = Rules()

    # Labels and assumptions: none of these changes how a plan is priced.
    co2_boundary: Boundary | None = None
    other_boundary_co2_kg: dict[Power, Amount] | None = None  # the factors to go back to
    weather: Weather = "mild"
    capacity_exponent: Annotated[float, Field(ge=0, le=1)] = 0.5
    assumed_tolerance_min: Amount | None = None
    assumptions: tuple[str, ...] = ()
    today: tuple[TodayTrip, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _is_within_limits(cls, data: Any) -> Any:
        """Counted before anything is checked, so that a huge file is refused quickly."""
        if isinstance(data, dict):
            sizes = {name: len(v) for name, v in data.items() if isinstance(v, list | tuple)}
            for fields, most in _LIMITS.items():
                if (size := sum(sizes.get(field, 0) for field in fields)) > most:
                    what = " and ".join(fields)
                    raise ValueError(
                        f"{what}: {size:,} is over the limit of {most:,}; split the day"
                    )
        return data

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        self._check_sizes()
        _require_unique("depots and stations", (s.id for s in (*self.depots, *self.stations)))
        _require_unique("customers", (c.id for c in self.customers))
        _require_unique("vehicle_types", (v.id for v in self.vehicle_types))
        self._check_references()
        planar = self.planar
        if odd := [site.id for site in self.sites if (site.lat is None) != planar]:
            raise ValueError(
                f"{odd[0]} and {self.depots[0].id} use different kinds of coordinates; "
                "give every site lat and lon, or every site x and y"
            )

    def _check_sizes(self) -> None:
        for field in ("depots", "customers", "vehicle_types"):
            if not getattr(self, field):
                raise ValueError(f"{field}: is empty; give at least one")
        if len(self.measures) > MOST_MEASURES:
            raise ValueError(
                f"the orders and trucks name {len(self.measures)} measures besides kg "
                f"({', '.join(self.measures[:8])}); keep at most {MOST_MEASURES}, spelt alike"
            )
        for field in ("distance_km", "duration_min"):
            matrix = getattr(self.travel, field)
            if matrix is not None and len(matrix) != len(self.sites):
                raise ValueError(
                    f"travel.{field}: has {len(matrix)} rows for {len(self.sites)} sites; "
                    "give one for each depot, station and customer, in that order"
                )

    def _check_references(self) -> None:
        depots = {depot.id for depot in self.depots}
        types = {kind.id for kind in self.vehicle_types}
        customers = {customer.id for customer in self.customers} if self.today else set()
        products = set(self.products)
        for kind in self.vehicle_types:
            _require_known(f"vehicle type {kind.id}", "depot", [kind.depot], depots)
            _require_known(f"vehicle type {kind.id}", "product", kind.products or (), products)
        alike = {(c.product, c.depot, c.vehicle_types): c for c in self.customers[::-1]}
        for customer in alike.values():
            owner = f"customer {customer.id}"
            _require_known(owner, "product", [customer.product], products)
            _require_known(owner, "depot", [customer.depot], depots)
            _require_known(owner, "vehicle type", customer.vehicle_types or (), types)
        for trip in self.today:
            owner = f"today's vehicle {trip.vehicle}"
            _require_known(owner, "depot", [trip.depot], depots)
            _require_known(owner, "vehicle type", [trip.vehicle_type], types)
            _require_known(owner, "customer", (stop.customer for stop in trip.stops), customers)

    @property
    def sites(self) -> tuple[Site, ...]:
        """Every site in matrix order: depots, stations, customers."""
        return (*self.depots, *self.stations, *self.customers)

    @property
    def planar(self) -> bool:
        return self.depots[0].planar

    @property
    def trucks(self) -> int:
        return sum(kind.count for kind in self.vehicle_types)

    @property
    def electric_trucks(self) -> int:
        return sum(kind.count for kind in self.vehicle_types if kind.electric)

    @property
    def measures(self) -> tuple[str, ...]:
        """The names of the measures besides kg that any order or truck uses, sorted."""
        names = {name for kind in self.vehicle_types for name in kind.capacity_units}
        for customer in self.customers:
            names.update(customer.demand_units, customer.pickup_units)
        return tuple(sorted(names))

    @property
    def uses_format_2(self) -> bool:
        parts = (*self.vehicle_types, *self.products.values(), *self.today, *self.customers)
        return super().uses_format_2 or any(part.uses_format_2 for part in parts)

    def product_of(self, customer: Customer) -> Product:
        return self.products[customer.product] if customer.product else _NO_PRODUCT

    def satisfaction_shares(self) -> list[float]:
        """Each customer's share of the satisfaction score, in order; they sum to 1."""
        weights = [c.goods_kg if c.weight is None else c.weight for c in self.customers]
        total = sum(weights)
        return [weight / total if total else 1 / len(weights) for weight in weights]


_NO_PRODUCT = Product()


def _require_unique(what: str, ids: Iterable[str]) -> None:
    if repeated := [name for name, times in Counter(ids).items() if times > 1]:
        raise ValueError(f"{what}: duplicate id {', '.join(repeated[:5])}; give each its own id")


def _require_known(owner: str, what: str, names: Iterable[str | None], known: set[str]) -> None:
    for name in names:
        if name and name not in known:
            raise ValueError(
                f"{owner} names the {what} {name}, which does not exist; add or fix it"
            )
