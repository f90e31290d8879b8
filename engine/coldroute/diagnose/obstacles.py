"""What stands between one truck and one customer, even with no other order to deliver.

Every figure is the best that the truck could do, so an obstacle is never reported falsely.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from coldroute.diagnose.reach import Legs, Reach
from coldroute.evaluation.detail import SLACK
from coldroute.model.clock import clock_text
from coldroute.model.fleet import VehicleType
from coldroute.model.sites import Customer


class Cause(StrEnum):
    NOT_ADMITTED = "No admitted truck"
    TOO_HEAVY = "Too heavy"
    NO_ROAD = "No road"
    WINDOW = "Unreachable in its window"
    DEPOT_HOURS = "Outside depot hours"
    SHIFT = "Longer than a shift"
    RANGE = "Out of range"
    FLEET_FULL = "Fleet full"
    NOT_PLACED = "Not placed"


@dataclass(frozen=True)
class Obstacle:
    """`excess` is in the cause's own unit: kg, minutes or kWh."""

    cause: Cause
    fact: str
    remedy: str
    excess: float = 0.0

    def __str__(self) -> str:
        return f"{self.cause}: {self.fact} {self.remedy}"


def figure(value: float) -> str:
    """``1,200`` or ``3.25``, so that a narrow miss does not look like a tie."""
    return f"{value:,.2f}".rstrip("0").rstrip(".")


class Errand:
    """One truck's trip from a depot to one customer, and on to the best of the depots `ends`."""

    def __init__(
        self, reach: Reach, number: int, kind: VehicleType, depot: int, ends: frozenset[int]
    ) -> None:
        self.reach, self.scenario = reach, reach.scenario
        self.customer: Customer = self.scenario.customers[number]
        self.site = len(reach.bases) + number
        self.kind, self.depot = kind, self.scenario.depots[depot]
        self.starts, self.ends = frozenset([depot]), ends
        self.out, self.back = reach.legs(self.starts, "out"), reach.legs(ends, "back")
        self.cooling_factor = self.scenario.product_of(self.customer).cooling_factor

    def obstacles(self) -> list[Obstacle]:
        found = list(self._weight())
        if math.isinf(self.out.km[self.site]):
            return [*found, self._no_road(f"from {self.depot.label} to it")]
        if math.isinf(self.back.km[self.site]):
            return [*found, self._no_road("from it back to the depot")]
        out_of_range = list(self._range()) if self.needs_charging else []
        return [*found, *self._times(charging=not out_of_range), *out_of_range]

    @property
    def needs_charging(self) -> bool:
        return self.kind.electric and self.kwh(self.out, self.back) > self.kind.usable_kwh + SLACK

    @property
    def wait_min(self) -> float:
        """The wait at the door that a fixed departure forces."""
        rules = self.scenario.rules
        if rules.departure == "free" or rules.windows == "soft":
            return 0.0
        arrival = self.depot.open + self.out.minutes[self.site]
        return max(0.0, self.customer.windows.earliest - arrival)

    def kwh(self, out: Legs, back: Legs) -> float:
        kind, customer = self.kind, self.customer
        doors = kind.cooling_open_per_h * customer.service_min / 60 + kind.cooling_per_door
        driving = self._leg_kwh(out, customer.demand_kg) + self._leg_kwh(back, customer.pickup_kg)
        return driving + self.cooling_factor * doors

    def _leg_kwh(self, legs: Legs, load_kg: float) -> float:
        kind = self.kind
        empty, laden = kind.energy_empty_per_km, kind.energy_laden_per_km
        per_km = min(laden, empty + (laden - empty) * load_kg / kind.capacity_kg)
        cooling = self.cooling_factor * kind.cooling_closed_per_h * legs.minutes[self.site] / 60
        return float(per_km * legs.km[self.site] + cooling)

    def _charging_min(self, kwh: float) -> float:
        """The least time at chargers on a stretch that uses `kwh`."""
        kind, missing_kwh = self.kind, kwh - self.kind.usable_kwh
        if not kind.electric or missing_kwh <= SLACK:
            return 0.0
        chargers = [base for base in self.reach.bases if base.charge_kw]
        most_kw = min(max(c.charge_kw for c in chargers), kind.max_charge_kw or math.inf)
        return min(c.setup_min for c in chargers) + missing_kwh / most_kw * 60

    def _weight(self) -> Iterator[Obstacle]:
        kind, customer = self.kind, self.customer
        kg = max(customer.demand_kg, customer.pickup_kg)
        if kg > kind.capacity_kg + SLACK:
            what = "order" if kg == customer.demand_kg else "pickup"
            yield Obstacle(
                Cause.TOO_HEAVY,
                f"the {what} weighs {figure(kg)} kg and {kind.id} carries "
                f"{figure(kind.capacity_kg)} kg.",
                f"Split it into {math.ceil(kg / kind.capacity_kg):,} loads or add a larger truck.",
                kg - kind.capacity_kg,
            )

    def _no_road(self, where: str) -> Obstacle:
        remedy = "Check its location, or the distances on the Roads page."
        return Obstacle(Cause.NO_ROAD, f"none leads {where}.", remedy)

    def _range(self) -> Iterator[Obstacle]:
        kind = self.kind
        out = self.reach.legs_by_chargers(kind, self.starts, "out")
        back = self.reach.legs_by_chargers(kind, self.ends, "back")
        needed = self.kwh(out, back)
        if needed > kind.usable_kwh + SLACK:
            yield Obstacle(
                Cause.RANGE,
                f"{kind.id} needs {needed:,.1f} kWh from its last charge to its next and has "
                f"{kind.usable_kwh:,.1f} kWh above its reserve, so "
                f"{max(0.1, needed - kind.usable_kwh):,.1f} kWh are missing.",
                "Add a charger on the way, fit a larger battery or send a diesel truck.",
                needed - kind.usable_kwh,
            )

    def _times(self, *, charging: bool) -> Iterator[Obstacle]:
        customer, depot, kind = self.customer, self.depot, self.kind
        hard = self.scenario.rules.windows == "hard"
        out_min, back_min = self.out.minutes[self.site], self.back.minutes[self.site]
        charge_out = charge_all = 0.0
        if charging:
            charge_out = self._charging_min(self._leg_kwh(self.out, customer.demand_kg))
            charge_all = self._charging_min(self.kwh(self.out, self.back))
        busy_min = out_min + charge_all + customer.service_min + back_min
        truck = f"{kind.id}, which must charge on the way," if charge_all else kind.id

        arrival, latest = depot.open + out_min + charge_out, customer.windows.latest
        if hard and arrival > latest + SLACK:
            yield Obstacle(
                Cause.WINDOW,
                f"{truck} leaves {depot.label} at {clock_text(depot.open)} and arrives at "
                f"{clock_text(arrival)} at the earliest; the last acceptable start is "
                f"{clock_text(latest)}.",
                f"Allow it {_minutes(arrival - latest)} more, or open the depot that much earlier.",
                arrival - latest,
            )
        ready = customer.windows.earliest if hard else 0.0
        home = max(depot.open + busy_min, ready + customer.service_min + back_min)
        closes = max(self.scenario.depots[end].hours[1] for end in self.ends)
        if home > closes + SLACK:
            yield Obstacle(
                Cause.DEPOT_HOURS,
                f"{truck} is back at {clock_text(home)} at the earliest and the depot closes at "
                f"{clock_text(closes)}.",
                f"Keep the depot open {_minutes(home - closes)} longer.",
                home - closes,
            )
        fixed = self.scenario.rules.departure == "fixed"
        shift_min, most_min = home - depot.open if fixed else busy_min, kind.max_shift_min
        if most_min is not None and shift_min > most_min + SLACK:
            yield Obstacle(
                Cause.SHIFT,
                f"{truck} needs {_minutes(shift_min)} for this trip alone and a shift lasts "
                f"at most {figure(most_min)} min.",
                f"Allow a shift {_minutes(shift_min - most_min)} longer"
                + (", or let trucks leave later." if self.wait_min else ", or add a nearer depot."),
                shift_min - most_min,
            )


def _minutes(value: float) -> str:
    """Rounded up, so that a remedy which quotes it is enough."""
    return f"{math.ceil(value - SLACK / 2):,} min"
