"""The rules of a whole plan: each customer once, and no more trucks than the fleet has."""

from collections import Counter
from collections.abc import Iterable, Iterator

from coldroute.evaluation.detail import Fault
from coldroute.model.network import Network

NOT_ONCE = "Not served once"
FLEET_FULL = "Fleet full"


def not_once(network: Network, listed: Counter[str], expected: Iterable[str]) -> Iterator[Fault]:
    for name in expected:
        if listed[name] != 1:
            text = f"{network.customers[name].label} is in the plan {listed[name]} times, not once"
            yield Fault(NOT_ONCE, text, "List it once.", abs(listed[name] - 1), "visits")


def too_many_trucks(network: Network, types: Iterable[str]) -> Iterator[Fault]:
    for name, used in Counter(types).items():
        if used > (owned := network.vehicle_types[name].count):
            text = f"The plan uses {used} of {name}, and the fleet has {owned}"
            yield Fault(FLEET_FULL, text, f"Add {used - owned} of {name}.", used - owned, "trucks")
