"""Making one visit of several orders at an address, and several of an order that is too large."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import compress

from coldroute.edits.controls import largest_payload_kg
from coldroute.edits.orders import as_one_visit, share_of, visit_key
from coldroute.edits.twins import free_id
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.model.errors import InputError
from coldroute.model.scenario import MOST_CUSTOMERS, Scenario, TodayStop
from coldroute.model.sites import Customer
from coldroute.travel.refresh import change_sites

_MOST_VISITS_TRIED = 20
_NUMBERED = "{} ({})"


def settle_orders(scenario: Scenario, options: ReadOptions, findings: Findings) -> Scenario:
    """Merge and split where the options ask for it, and otherwise offer to."""
    scale = (options.capacity_kg or largest_payload_kg(scenario)) / largest_payload_kg(scenario)
    owned = [kind for kind in scenario.vehicle_types if kind.count] or scenario.vehicle_types

    def payload_kg(customer: Customer) -> float:
        admitted = (kind.capacity_kg for kind in owned if customer.admits(kind.id))
        return scale * max(admitted, default=math.inf)

    if groups := _same_address(scenario, payload_kg):
        listed = some(" + ".join(order.id for order in group[:4]) for group in groups)
        if Fix.MERGE in options.fixes:
            scenario = _merge(scenario, groups)
            findings.note(
                "Merged into one visit each, with the window that suits all, the longest time at "
                f"the stop and the coldest temperature: {listed}."
            )
        else:
            findings.note(
                f"Orders at one address, planned as separate visits: {listed}.", Fix.MERGE
            )
    least_kg = scale * min(kind.capacity_kg for kind in owned)
    heavy = [c for c in scenario.customers if c.demand_kg > least_kg or c.pickup_kg > least_kg]
    if large := [c for c in heavy if _load_kg([c]) > payload_kg(c) + 1e-6]:
        listed = some(f"{c.id} ({_load_kg([c]):,.0f} kg)" for c in large)
        if Fix.SPLIT in options.fixes:
            parts = {c.id: math.ceil(_load_kg([c]) / payload_kg(c)) for c in large}
            scenario = _split(scenario, parts)
            findings.note(f"Split into equal visits that a truck can carry: {listed}.")
        else:
            findings.note(f"Larger than any truck, and so left unserved: {listed}.", Fix.SPLIT)
    return scenario


def _load_kg(orders: Sequence[Customer]) -> float:
    return max(sum(c.demand_kg for c in orders), sum(c.pickup_kg for c in orders))


def _same_address(
    scenario: Scenario, payload_kg: Callable[[Customer], float]
) -> list[list[Customer]]:
    """Orders that one truck can deliver in one visit, inside every one's preferred window."""
    visits: dict[object, list[list[Customer]]] = defaultdict(list)
    points = [order.point for order in scenario.customers]
    orders_at = Counter(points)
    for order in compress(scenario.customers, (orders_at[point] > 1 for point in points)):
        here = visits[visit_key(order)]
        for group in here[-_MOST_VISITS_TRIED:]:
            if len(group) < 100 and _load_kg(orders := [*group, order]) <= payload_kg(order):
                windows = [c.windows for c in orders]
                if max(w.start for w in windows) <= min(w.end for w in windows):
                    group.append(order)
                    break
        else:
            here.append([order])
    return [group for here in visits.values() for group in here if len(group) > 1]


def _merge(scenario: Scenario, groups: list[list[Customer]]) -> Scenario:
    taken = {customer.id for customer in scenario.customers}
    becomes: dict[str, list[Customer]] = {}
    for first, *rest in groups:
        others = [order.id for order in rest if not order.id.startswith(f"{first.id} (")]
        name = free_id("+".join([first.id, *others]), taken - {first.id}, _NUMBERED)
        taken.add(name)
        becomes[first.id] = [as_one_visit(scenario, [first, *rest]).replace(id=name)]
        becomes |= {order.id: [] for order in rest}
    return _rewritten(scenario, becomes)


def _split(scenario: Scenario, parts: Mapping[str, int]) -> Scenario:
    if (total := len(scenario.customers) + sum(parts.values()) - len(parts)) > MOST_CUSTOMERS:
        raise InputError(
            f"Splitting would make {total:,} visits, over the limit of {MOST_CUSTOMERS:,}. "
            "Check the unit of the deliveries, or use larger trucks."
        )
    taken = {customer.id for customer in scenario.customers}
    becomes = {}
    for order in scenario.customers:
        if count := parts.get(order.id):
            part = share_of(order, count)
            names = (free_id(f"{order.id}/{n}", taken, _NUMBERED) for n in range(1, count + 1))
            becomes[order.id] = [part.replace(id=name) for name in names]
    return _rewritten(scenario, becomes)


def _rewritten(scenario: Scenario, becomes: Mapping[str, list[Customer]]) -> Scenario:
    """The scenario with some customers replaced, in today's plan too."""

    def stops(stop: TodayStop) -> list[TodayStop]:
        if stop.customer not in becomes:
            return [stop]
        return [
            TodayStop(customer=new.id, start=None if number else stop.start)
            for number, new in enumerate(becomes[stop.customer])
        ]

    return change_sites(
        scenario,
        customers=[new for old in scenario.customers for new in becomes.get(old.id, [old])],
        today=[
            trip.replace(stops=[new for stop in trip.stops for new in stops(stop)])
            for trip in scenario.today
        ],
    )
