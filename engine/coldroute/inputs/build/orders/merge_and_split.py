"""Making one visit of several orders at an address, and several of an order that is too large."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import compress

from coldroute.edits.controls import largest_payload_kg
from coldroute.edits.orders import as_one_visit, share_of, visit_key
from coldroute.edits.twins import free_id
from coldroute.evaluation.rules import load
from coldroute.evaluation.rules.wording import figure
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import MOST_CUSTOMERS, Scenario, TodayStop
from coldroute.model.sites import Customer
from coldroute.travel.refresh import change_sites

_MOST_VISITS_TRIED = 20
_NUMBERED = "{} ({})"
_ROUNDING = 1e-10  # of a load

Goods = dict[load.Measure, float]


def settle_orders(scenario: Scenario, options: ReadOptions, findings: Findings) -> Scenario:
    """Merge and split where the options ask for it, and otherwise offer to."""
    scale = (options.capacity_kg or largest_payload_kg(scenario)) / largest_payload_kg(scenario)
    owned = [kind for kind in scenario.vehicle_types if kind.count] or scenario.vehicle_types

    measures = sorted({name for kind in owned for name in kind.capacity_units})

    def loads(*orders: Customer) -> float:
        """How many times they fill the truck that suits them best; 0 if they admit none."""
        goods = _goods(orders, measures)
        fills = (_fill(kind, goods) for kind in owned if orders[0].admits(kind.id))
        return min(fills, default=0.0) / scale - _ROUNDING

    if groups := _same_address(scenario, loads):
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
    # A long export has many orders, and only those over the smallest truck need a closer look.
    least = scale * min(kind.capacity_kg for kind in owned)
    over = [c for c in scenario.customers if c.demand_kg > least or c.pickup_kg > least]
    for name in measures:
        least = scale * min(load.limit(kind, name) for kind in owned)
        over += [
            c
            for c in scenario.customers
            if c.demand_units.get(name, 0) > least or c.pickup_units.get(name, 0) > least
        ]
    if large := [c for c in dict.fromkeys(over) if 1 < loads(c) < math.inf]:
        listed = some(f"{c.id} ({_told(_goods([c], measures))})" for c in large)
        if Fix.SPLIT in options.fixes:
            scenario = _split(scenario, {c.id: math.ceil(loads(c)) for c in large})
            findings.note(f"Split into equal visits that a truck can carry: {listed}.")
        else:
            findings.note(f"Larger than any truck, and so left unserved: {listed}.", Fix.SPLIT)
    return scenario


def _goods(orders: Sequence[Customer], measures: list[str]) -> Goods:
    """In each measure, the larger of what is delivered and what is collected."""
    return {
        measure: max(map(sum, zip(*(load.amounts(c, measure) for c in orders), strict=True)))
        for measure in (load.KG, *measures)
    }


def _fill(kind: VehicleType, goods: Goods) -> float:
    """The share of the truck that the goods take, in the measure that fills first."""
    needs = ((amount, load.limit(kind, measure)) for measure, amount in goods.items() if amount)
    return max((amount / room if room else math.inf for amount, room in needs), default=0.0)


def _told(goods: Goods) -> str:
    return ", ".join(f"{figure(amount)} {load.unit(m)}" for m, amount in goods.items() if amount)


def _same_address(scenario: Scenario, loads: Callable[..., float]) -> list[list[Customer]]:
    """Orders that one truck can deliver in one visit, inside every one's preferred window."""
    visits: dict[object, list[list[Customer]]] = defaultdict(list)
    points = [order.point for order in scenario.customers]
    if len(set(points)) == len(points):
        return []
    orders_at = Counter(points)
    for order in compress(scenario.customers, (orders_at[point] > 1 for point in points)):
        here = visits[visit_key(order)]
        for group in here[-_MOST_VISITS_TRIED:]:
            if len(group) < 100 and loads(*group, order) <= 1:
                windows = [c.windows for c in (*group, order)]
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
