"""A plan: who drives where and when, with its three objectives.

These are slotted dataclasses and not `Record`s because a result holds up to a million stops.
"""

from dataclasses import dataclass
from typing import Annotated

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

    customer: str
    start: _Figure


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Charge:
    """A charge at a station or depot; plugging in begins at `start`."""

    charger: str
    start: _Figure
    charge_kwh: _Figure


Stop = Visit | Charge


@_checked_on_load
@dataclass(frozen=True, slots=True)
class Route:
    """One truck's trip."""

    vehicle_type: str
    start_depot: str
    end_depot: str
    depart: _Figure
    stops: tuple[Stop, ...]

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops if isinstance(stop, Visit))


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
