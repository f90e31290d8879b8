"""Checked order lines as customers: what each may be served by, and what was assumed for it."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from coldroute.edits.orders import combined, total
from coldroute.inputs.build.orders.lines import Visit
from coldroute.inputs.build.places.known_places import address_of
from coldroute.inputs.build.places.site_rows import fills_of, given_fields
from coldroute.inputs.cells.words import key_of, quoted
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.fields import ADDRESS, AMOUNTS
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.fleet import Product, VehicleType
from coldroute.model.record import LARGEST_FIGURE
from coldroute.model.sites import Customer

NO_TRUCK = "none"
USUAL_STOP_MIN = 10.0

_STRICTEST = {"earliest": max, "window_start": max, "window_end": min, "latest": min, "weight": max}
_NO_GOODS = {"demand_kg": 0.0, "pickup_kg": 0.0, "demand_units": {}, "pickup_units": {}}
_OF_THE_ORDER = ("id", "product", *AMOUNTS)


def settle_allowed(rows: list[SheetRow], trucks: Sequence[VehicleType]) -> None:
    """Turn each list of allowed trucks into type ids. A power source stands for all its types."""
    known = {p: [t.id for t in trucks if t.power == p] for p in ("diesel", "electric")}
    known |= {"ev": known["electric"], NO_TRUCK: []}
    known |= {key_of(name): [truck.id] for truck in trucks for name in (*truck.names, truck.id)}
    for row in rows:
        written = row.values.pop("allowed", "")
        if not written or key_of(written) in ("", "all", "any"):
            continue
        whole = key_of(written) in known
        names = [written] if whole else list(filter(key_of, re.split("[,;|]", written)))
        if unknown := [name.strip() for name in names if key_of(name) not in known]:
            remedy = f"Use diesel, electric or one of: {some(truck.id for truck in trucks)}."
            row.refuse("allowed", f"There is no truck type {quoted(unknown[0])}.", remedy, "column")
        else:
            row.values["allowed"] = tuple(dict.fromkeys(i for n in names for i in known[key_of(n)]))


def settle_depots(rows: list[SheetRow], depots: Mapping[str, str], findings: Findings) -> None:
    """Turn each order's depot into its id. `depots` has the ids by name too."""
    by_key = {key_of(name): id_ for name, id_ in depots.items()}
    naming = [row for row in rows if "depot" in row.values]
    written = list(dict.fromkeys(row.values["depot"] for row in naming))
    ids = {name: depots.get(name) or by_key.get(key_of(name)) for name in written}
    lone = len(set(depots.values())) < 2
    if lone and len(written) > 1:
        findings.caution(
            f"The orders name {len(written):,} depots ({some(written)}), but all are planned from "
            "the only one whose place is known. Add the others."
        )
    for row in naming:
        if id_ := ids[name := row.values.pop("depot")]:
            row.values["depot"] = id_
        elif not lone:
            remedy = f"Use one of: {some(dict.fromkeys(depots.values()))}."
            row.refuse("depot", f"There is no depot {quoted(name)}.", remedy, "column")


class CustomerMaker:
    """With a tolerance, each acceptable window lies that far either side of the preferred one."""

    def __init__(
        self, rows: list[SheetRow], products: Mapping[str, Product], tolerance_min: float | None
    ) -> None:
        self.products, self.tolerance_min = products, tolerance_min
        self.without_goods: dict[str, None] = {}
        self.without_stop_time: dict[str, None] = {}
        self.distinct: list[Customer] = []  # one of each set that differs only in its order
        self._known: dict[tuple, tuple[dict[str, Any], bool]] = {}
        self._coldest = cache(self._coldest_of)
        fills, filled = fills_of(Customer), set().union(*(row.values for row in rows))
        self.weighted = "priority" in filled
        self._amounts = [(name, fills[name]) for name in AMOUNTS if name in filled]
        self._standing = list(filled & {*fills, *ADDRESS} - {*_OF_THE_ORDER})

    def make(self, visit: Visit) -> Customer:
        """A customer comes back day after day with other goods, and is checked only once."""
        order, limit_min = self._order_of(visit)
        if "demand_kg" not in order and "pickup_kg" not in order:
            self.without_goods[visit.id] = None
        standing = [tuple(map(row.values.get, self._standing)) for row in visit.lines]
        key = (limit_min, *dict.fromkeys(standing)) if len(standing) > 1 else standing[0]
        if (known := self._known.get(key)) is None or _is_too_large(order):
            given = _as_one(visit.lines, limit_min)
            made = Customer.parse(self._completed(given) | order)
            known = made.model_copy(update=_NO_GOODS).__getstate__(), "service_min" in given
            self._known[key] = known
            self.distinct.append(made)
        else:
            made = _with_order(known[0], order)
        if not known[1]:
            self.without_stop_time[visit.id] = None
        return made

    def _order_of(self, visit: Visit) -> tuple[dict[str, Any], float | None]:
        """The visit's goods, and the time aboard that its warmer products allow."""
        lines, values = visit.lines, visit.lines[0].values
        order = {"id": visit.id, "product": values["product"]}
        if len(lines) == 1:
            for name, field in self._amounts:
                if name in values:
                    order[field] = values[name]
            return order, None
        for name, field in self._amounts:
            if amounts := [row.values[name] for row in lines if name in row.values]:
                order[field] = _rounded(total(amounts))
        order["product"], limit_min = self._coldest(frozenset(r.values["product"] for r in lines))
        return order, limit_min

    def _completed(self, given: dict[str, Any]) -> dict[str, Any]:
        if self.tolerance_min is not None and "window_start" in given:
            given.setdefault("earliest", max(0.0, given["window_start"] - self.tolerance_min))
        if self.tolerance_min is not None and "window_end" in given:
            given.setdefault("latest", given["window_end"] + self.tolerance_min)
        if self.weighted:  # a blank would otherwise count as its kilograms, and outweigh the rest
            given.setdefault("weight", 1.0)
        return {"service_min": USUAL_STOP_MIN} | given

    def _coldest_of(self, names: frozenset[str | None]) -> tuple[str | None, float | None]:
        """The product, and the time aboard that the others allow."""
        known = {name: self.products[name] for name in sorted(filter(None, names))}
        coldest = max(known, key=lambda name: known[name].cooling_factor, default=None)
        limits = [product.max_aboard_min for name, product in known.items() if name != coldest]
        return coldest, min((limit for limit in limits if limit is not None), default=None)


def _as_one(lines: list[SheetRow], limit_min: float | None) -> dict[str, Any]:
    """A customer's priority does not grow with the number of its lines."""
    stated = [given_fields(row, Customer) for row in lines]
    given = combined(stated) | {"address": address_of(lines[0].values)}
    if len(lines) == 1:
        return given
    for name in _STRICTEST.keys() & given.keys():
        given[name] = _STRICTEST[name](line[name] for line in stated if name in line)
    for outer, inner, widest in (("earliest", "window_start", min), ("latest", "window_end", max)):
        if outer in given and inner in given:
            given[outer] = widest(given[outer], given[inner])
    if limit_min is not None:
        given["max_aboard_min"] = min(limit_min, given.get("max_aboard_min", limit_min))
    return given


def _rounded(amount: Any) -> Any:
    """Kilograms, or further measures, without the noise that adding leaves."""
    if isinstance(amount, dict):
        return {measure: round(own, 6) for measure, own in amount.items()}
    return float(round(amount, 6))


def _with_order(state: dict[str, Any], order: dict[str, Any]) -> Customer:
    """A copy of a checked customer from its pickled state, which is quicker than `model_copy`."""
    customer = Customer.__new__(Customer)
    customer.__setstate__(state | {"__dict__": state["__dict__"] | order})
    return customer


def _is_too_large(order: dict[str, Any]) -> bool:
    """Each line is within the limit, but their sum need not be."""
    for name in ("demand_units", "pickup_units"):
        if name in order and sum(order[name].values()) > LARGEST_FIGURE:
            return True
    return order.get("demand_kg", 0) + order.get("pickup_kg", 0) > LARGEST_FIGURE


def report_assumed(
    table: SheetTable, customers: Sequence[Customer], maker: CustomerMaker, findings: Findings
) -> None:
    if not any(customer.goods_kg for customer in customers):
        said = "No weights were read, so every visit is planned with 0 kg"
        findings.caution(f"{said} and no truck fills by weight.", "column")
    elif maker.without_goods:
        findings.caution(
            f"No weight is given, so 0 kg is planned for: {some(maker.without_goods)}."
        )
    if maker.weighted:
        findings.note("Satisfaction is weighted by priority.")
    assumed = []
    if not any(c.window_start is not None or c.window_end is not None for c in customers):
        assumed.append("customers take deliveries at any time")
    elif maker.tolerance_min is not None:
        assumed.append(f"{maker.tolerance_min:g} min either side of each window is acceptable")
    if maker.without_stop_time:
        where = " where its time is blank" if table.column("service") else ""
        assumed.append(f"a stop takes {USUAL_STOP_MIN:g} min{where}")
    if not table.column("product") and {c.product for c in customers} == {"chilled"}:
        assumed.append("all goods are chilled")
    if assumed:
        findings.note(f"Assumed, as the table does not say: {'; '.join(assumed)}.")
