"""A plan: who drives where and when, with its three objectives.

These are slotted dataclasses and not `Record`s because a result holds up to a million stops.
"""

from dataclasses import dataclass
from operator import not_
from typing import Annotated, ClassVar, Literal

from pydantic import ConfigDict, Field, with_config

_ROUNDING = 1e-4
_Figure = Annotated[float, Field(ge=-_ROUNDING, le=1e30)]

_checked_on_load = with_config(
    ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)
)


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Visit:
    """Service at a customer, starting at `start` minutes since midnight."""

    kind: ClassVar[Literal["customer"]] = "customer"
    customer: str
    start: _Figure


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Charge:
    """A charge at a station or depot; plugging in begins at `start`."""

    kind: ClassVar[Literal["charge"]] = "charge"
    charger: str
    start: _Figure
    charge_kwh: _Figure


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Reload:
    """The end of one trip and the loading of the next, at the depot `reload`, from `start`."""

    kind: ClassVar[Literal["reload"]] = "reload"
    reload: str
    start: _Figure
    charge_kwh: Annotated[_Figure, Field(exclude_if=not_)] = 0.0


Stop = Visit | Charge | Reload


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Route:
    """One truck's day. `breaks` holds the time at which each of the driver's breaks starts."""

    vehicle_type: str
    start_depot: str
    end_depot: str
    depart: _Figure
    stops: tuple[Stop, ...]
    breaks: Annotated[tuple[_Figure, ...], Field(exclude_if=not_)] = ()

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops if isinstance(stop, Visit))

    @property
    def trips(self) -> tuple[tuple[str, ...], ...]:
        """The customers from each loading to the next."""
        trips: list[list[str]] = [[]]
        for stop in self.stops:
            if isinstance(stop, Reload):
                trips.append([])
            elif isinstance(stop, Visit):
                trips[-1].append(stop.customer)
        return tuple(map(tuple, trips))

    @property
    def uses_format_2(self) -> bool:
        return bool(self.breaks) or any(isinstance(stop, Reload) for stop in self.stops)


@_checked_on_load
@dataclass(frozen=True, slots=True)
class CostParts:
    fixed: _Figure
    variable: _Figure
    refrigeration: _Figure
    damage: _Figure
    penalty: _Figure

    @property
    def total(self) -> float:
        return self.fixed + self.variable + self.refrigeration + self.damage + self.penalty


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Unserved:
    """A customer left out, and why."""

    customer: str
    reason: str


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Plan:
    """Routes for a day. `satisfaction` is in 0..1 and `cost` in the scenario's currency."""

    cost: _Figure
    satisfaction: Annotated[float, Field(ge=-_ROUNDING, le=1 + _ROUNDING)]
    co2_kg: _Figure
    cost_parts: CostParts
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
