"""What no plan can serve, whatever else the trucks do. It needs no search."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from coldroute.diagnose.best_case import BestCase, how_far_off
from coldroute.evaluation.detail import SLACK, Fault
from coldroute.evaluation.rules import access, load
from coldroute.evaluation.rules.wording import figure
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

_MOST_NAMES = 4


@dataclass(frozen=True)
class Explanation:
    """All that stops the truck that comes closest to serving a customer."""

    customer: str
    faults: tuple[Fault, ...]

    @property
    def cause(self) -> str:
        return self.faults[0].rule

    @property
    def reason(self) -> str:
        return " ".join(f"{fault.rule}: {fault.text}. {fault.remedy}" for fault in self.faults)


def told_of(kind: VehicleType, faults: Sequence[Fault], lead: str) -> tuple[Fault, ...]:
    """A route's faults as reasons, which must name the truck."""
    return tuple(fault._replace(text=f"{lead}, {kind.id} {fault.text}") for fault in faults)


class Obstacles:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.owned = [kind for kind in scenario.vehicle_types if kind.count]
        self.direct = BestCase(scenario, shortcuts=False)
        self._shortest = BestCase(scenario, shortcuts=True)

    def of(self, number: int) -> tuple[Fault, ...]:
        """Empty if some truck may be able to serve the customer with this number."""
        found = self.closest(self.direct, number)
        # Shortcuts take longer to find, so they are only sought where the direct trip fails.
        if found and not self.scenario.travel.estimated:
            return self.closest(self._shortest, number)
        return found

    def closest(self, best: BestCase, number: int, lead: str = "at best") -> tuple[Fault, ...]:
        """Load comes first, so that no order is called too heavy while some truck can carry it."""
        customer, tried, too_small = self.scenario.customers[number], [], []
        for kind in self.owned:
            if not access.may_serve(kind, customer):
                continue
            if overloads := load.overloads_alone(kind, customer):
                too_small.append((overloads, kind))
            elif found := best.faults(kind, number):
                tried.append((found, kind))
            else:
                return ()
        if not tried and not too_small:
            return (self._not_admitted(customer),)
        found, kind = min(tried or too_small, key=lambda each: how_far_off(each[0]))
        if tried:
            return told_of(kind, found, lead)
        others = told_of(kind, best.faults(kind, number), lead)
        return told_of(kind, found, "with this order alone") + others

    def _not_admitted(self, customer: Customer) -> Fault:
        lacking = [k.id for k in self.scenario.vehicle_types if access.may_serve(k, customer)]
        if lacking:
            more = f" and {len(lacking) - _MOST_NAMES:,} more" * (len(lacking) > _MOST_NAMES)
            names = ", ".join(lacking[:_MOST_NAMES]) + more
            text = f"it admits only {names}, of which the fleet has 0"
            return Fault(access.NOT_ADMITTED, text, "Add such a truck, or let another type in.")
        kinds = self.owned or self.scenario.vehicle_types
        refused = [(fault, kind) for kind in kinds if (fault := access.refusal(kind, customer))]
        fault, kind = max(refused, key=lambda each: customer.admits(each[1].id))
        return fault._replace(text=f"no truck may serve it; {kind.id} {fault.text}")


def never_served(
    scenario: Scenario, should_stop: Callable[[], bool] = lambda: False
) -> tuple[Explanation, ...]:
    """The customers that no plan can serve; if stopped, those found so far."""
    obstacles, found = Obstacles(scenario), []
    for number, customer in enumerate(scenario.customers):
        if should_stop():
            break
        if faults := obstacles.of(number):
            found.append(Explanation(customer.id, faults))
    return tuple(found)


def fleet_shortfall(scenario: Scenario, never: Sequence[Explanation] = ()) -> str:
    """A warning if the orders, apart from those in `never`, are more than all trips can hold."""
    skipped = {entry.customer for entry in never}
    customers = [customer for customer in scenario.customers if customer.id not in skipped]
    owned = [kind for kind in scenario.vehicle_types if kind.count]
    for measure in (load.KG, *scenario.measures):
        room = sum(kind.count * kind.max_trips * load.limit(kind, measure) for kind in owned)
        amounts = [load.amounts(customer, measure) for customer in customers]
        for side, what in enumerate(("orders", "pickups")):
            if (total := math.fsum(amount[side] for amount in amounts)) > room + SLACK:
                unit = load.unit(measure)
                return (
                    f"The {'other ' if never else ''}{what} come to {figure(total)} {unit} and the "
                    f"fleet carries {figure(room)} {unit} in a day, so at least "
                    f"{figure(total - room)} {unit} will be left out. Add trucks, use larger ones "
                    "or allow more trips a day."
                )
    return ""
