"""Making one visit of several orders, and several of one order."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from coldroute.model.fields import FIELDS, Merge, fields_with, mapped, scaled
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer

JOINED = " + "  # between the names, or the groups, of customers who share a visit

_MUST_AGREE = fields_with(Customer, merge="same")


def total(amounts: list[Any]) -> Any:
    """Of figures, or of further measures by their names."""
    if not isinstance(amounts[0], dict):
        return sum(amounts)
    sums: dict[str, float] = {}
    for each in amounts:
        for measure, amount in each.items():
            sums[measure] = sums.get(measure, 0.0) + amount
    return sums


_COMBINE: dict[Merge, Callable[[list[Any]], Any]] = {
    "first": lambda values: next(filter(None, values), values[0]),
    "sum": total,
    "max": max,
    "min": min,
    "every": lambda lists: sorted({entry for each in lists for entry in each}),
    "text": lambda texts: "; ".join(dict.fromkeys(filter(None, texts))),
}
_COMBINE_FIELD = {
    name: _COMBINE.get(field.merge, itemgetter(0)) for name, field in FIELDS[Customer].items()
}


def visit_key(order: Customer) -> Hashable:
    """Only orders with equal keys can share a visit."""
    return tuple(getattr(order, name) for name in _MUST_AGREE)


def combined(orders: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Each field that any order has, merged as its description says, or else the first's."""
    given = defaultdict(list)
    for order in orders:
        for name, value in order.items():
            if value is not None:
                given[name].append(value)
    return {name: _COMBINE_FIELD[name](v) if len(v) > 1 else v[0] for name, v in given.items()}


def as_one_visit(scenario: Scenario, orders: Sequence[Customer]) -> Customer:
    """The first order, with the goods of all, their coldest product and the times that suit all."""
    coldest = max(orders, key=lambda order: scenario.product_of(order).cooling_factor)
    changes = combined(list(map(dict, orders)))
    changes |= {"product": coldest.product, **_common_windows(orders)}
    # Drivers must see every name, and no customer's CO2 statement may hold another's goods.
    names = dict.fromkeys(filter(None, (order.name for order in orders)))
    groups = dict.fromkeys(order.group for order in orders)
    changes["name"] = JOINED.join(names) or None
    changes["group"] = JOINED.join(group or "no group" for group in groups) if any(groups) else ""
    # A product that gives way to the coldest one still limits the time aboard.
    others = (scenario.product_of(order) for order in orders if order.product != coldest.product)
    limits = [changes.get("max_aboard_min"), *(product.max_aboard_min for product in others)]
    changes["max_aboard_min"] = min((m for m in limits if m is not None), default=None)
    return orders[0].replace(**changes)


def share_of(order: Customer, visits: int) -> Customer:
    """One of so many equal visits."""
    return mapped(order, lambda amount: amount / visits, merge="sum")


def with_order_volume(scenario: Scenario, ratio: float) -> Scenario:
    """The same customers and service times, each ordering and returning `ratio` times as much."""
    return scenario.replace(customers=[scaled(c, ratio, size="load") for c in scenario.customers])


def _common_windows(orders: Sequence[Customer]) -> dict[str, Any]:
    earliest, start, end, latest = zip(*(order.windows for order in orders), strict=True)
    opens = {"earliest": max(earliest), "window_start": max(start)}
    closes = {"window_end": min(end), "latest": min(latest)}
    return {name: time if max(start) else None for name, time in opens.items()} | {
        name: time if time < math.inf else None for name, time in closes.items()
    }
