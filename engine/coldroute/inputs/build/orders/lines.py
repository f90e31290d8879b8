"""The order lines of one day, gathered into visits."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass

from coldroute.inputs.cells.words import key_of
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix
from coldroute.inputs.tables.fields import AMOUNTS
from coldroute.inputs.tables.rows import SheetRow

_SAME_PLACE_DEGREES = 0.001  # about 100 m: two look-ups of one address may differ by less
_MUST_AGREE = ("depot", "vehicle", "route", "trip")
_MOST_VISITS_TRIED = 20
_FEWEST_ORDERS_TO_TELL = 5


@dataclass(slots=True)
class Visit:
    """Lines that are delivered together, and the preferred window that suits them all."""

    lines: list[SheetRow]
    start: float
    end: float
    id: str = ""

    def takes(self, row: SheetRow, start: float, end: float) -> bool:
        first, values = self.lines[0].values, row.values
        for name in _MUST_AGREE:
            if name in values and first.get(name) != values[name]:
                return False
        if values.get("name") != first.get("name") and _another(values, first):
            return False
        return max(start, self.start) <= min(end, self.end) and _near(self.lines[0], row)


def gather_visits(rows: list[SheetRow], findings: Findings) -> list[Visit]:
    """One visit for each customer, unless its lines differ in place, window, depot or truck.

    An id of the table's own at two places is a mistake, which the later row is refused for.
    """
    visits: list[Visit] = []
    of_customer: dict[Hashable, list[Visit]] = defaultdict(list)
    for row in rows:
        values = row.values
        start, end = values.get("window_start", 0.0), values.get("window_end", math.inf)
        others = of_customer[_customer(row)]
        for visit in others[-_MOST_VISITS_TRIED:]:
            if visit.takes(row, start, end):
                visit.lines.append(row)
                visit.start, visit.end = max(start, visit.start), min(end, visit.end)
                break
        else:
            if (
                others
                and "customer_no" not in values
                and not _near(first := others[0].lines[0], row)
            ):
                cause = f"This is a duplicate id: row {first.number} has it too, at another place."
                row.refuse(
                    "id" if row.table.column("id") else "order", cause, "Give each its own id."
                )
                continue
            others.append(Visit([row], start, end))
            visits.append(others[-1])
    _give_ids(visits)
    if apart := [same[0].id for same in of_customer.values() if len(same) > 1]:
        said = (
            "Visited more than once, as their lines differ in place, name, window, depot or truck"
        )
        findings.note(f"{said}: {some(apart)}.")
    return visits


def report_lines(visits: list[Visit], fixes: Collection[Fix], findings: Findings) -> None:
    joined = [visit for visit in visits if len(visit.lines) > 1]
    if not joined:
        return
    findings.note(
        f"{sum(len(visit.lines) for visit in visits):,} order lines make {len(visits):,} visits: "
        "each has the sum of its customer's lines that day, and their coldest temperature."
    )
    orders = [lines for visit in joined for lines in _orders_of(visit) if len(lines) > 1]
    if Fix.ONCE in fixes:
        repeated = list(filter(_same_amounts, orders))
        for row in (row for lines in repeated for row in lines[1:]):
            row.values = {name: v for name, v in row.values.items() if name not in AMOUNTS}
        findings.note(f"The amounts of {len(repeated):,} orders were counted once for all lines.")
    elif len(orders) >= _FEWEST_ORDERS_TO_TELL and all(map(_same_amounts, orders)):
        said = "Every line of an order has the same amounts, and they were added up."
        findings.caution(f"{said} If they are the order's totals, count them once.", Fix.ONCE)
    elif copies := [row.number for lines in orders for row in _copies(lines)]:
        said = (
            f"Rows that repeat an earlier one in every cell, and were added to it: {some(copies)}."
        )
        findings.caution(said, Fix.ONCE)


def _customer(row: SheetRow) -> Hashable:
    """Orders for one name at one place are one customer's, unless the table numbers its rows."""
    values = row.values
    if "customer_no" in values:
        return values["customer_no"]
    if "name" in values and ("id" not in values or "order" in values):
        return values["name"].casefold(), row.place
    return values.get("order") or values.get("id") or row.number


def _another(values: dict, first: dict) -> bool:
    """A ship-to code may be unique only within a customer, whose name then tells them apart."""
    names = {key_of(each.get("name", "")) for each in (values, first)} - {""}
    return len(names) > 1 and values.get("order") != first.get("order")


def _near(one: SheetRow, other: SheetRow) -> bool:
    a, b = one.place, other.place
    return a == b or bool(a and b and math.dist(a, b) < _SAME_PLACE_DEGREES)


def _give_ids(visits: list[Visit]) -> None:
    """Without ids, customers go by their names if those differ, or else by their rows."""
    firsts = [visit.lines[0] for visit in visits]
    names = {row.values.get("name") for row in firsts}
    by_name = None not in names and len(names) == len(visits)
    for visit, row in zip(visits, firsts, strict=True):
        visit.id = row.values.get("id") or (row.label if by_name else f"row {row.number}")
    taken, times = {visit.id for visit in visits}, Counter[str]()
    for visit in visits if len(taken) < len(visits) else ():
        times[own := visit.id] += 1
        while times[own] > 1 and visit.id in taken:
            visit.id = f"{own} ({times[own]})"
            times[own] += visit.id in taken
        taken.add(visit.id)


def _orders_of(visit: Visit) -> list[list[SheetRow]]:
    orders = defaultdict(list)
    for row in visit.lines:
        orders[row.values.get("order")].append(row)
    return list(orders.values())


def _same_amounts(lines: list[SheetRow]) -> bool:
    first = [lines[0].values.get(name) for name in AMOUNTS]
    return any(first) and all([row.values.get(n) for n in AMOUNTS] == first for row in lines[1:])


def _copies(lines: list[SheetRow]) -> list[SheetRow]:
    firsts: dict[tuple, SheetRow] = {}
    return [r for r in lines if firsts.setdefault(tuple(r.table.rows[r.number]), r) is not r]
