"""A CO2 statement for one customer or group, over one day or several.

It goes to someone outside, so it is built from that customer's own orders alone. It has no total
of a trip or plan, no truck, no cost, and none of the scenario's names, notes or cautions, any of
which could tell of another customer.
"""

import difflib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from coldroute.defaults.sources import boundary_text
from coldroute.edits.orders import JOINED
from coldroute.evaluation.detail import PlanDetail
from coldroute.model.cautions import cautions_of
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer
from coldroute.report import text
from coldroute.report.allocation import CO2_METHOD, allocate
from coldroute.report.document.content import CENTS, TENTHS, WHOLE, Cell, Column, Table, Tile
from coldroute.report.text import day_text

OUT_OF_DATE = "the plans are out of date"

_KINDS = ("group", "name", "id")


class PlannedDay(NamedTuple):
    scenario: Scenario
    detail: PlanDetail


class Party(NamedTuple):
    """Whose orders: those with this `name` as their group, name or id."""

    kind: str
    name: str

    def owns(self, customer: Customer) -> bool:
        return self._of(customer) == self.name

    def has_part_in(self, customer: Customer) -> bool:
        """Whether it is a visit that was merged from its orders and another's."""
        parts = self._of(customer).split(JOINED.strip())
        return len(parts) > 1 and self.name in map(str.strip, parts)

    def _of(self, customer: Customer) -> str:
        return {"group": customer.group, "name": customer.label, "id": customer.id}[self.kind]


@dataclass(frozen=True)
class Statement:
    customer: str
    period: str
    headline: str
    tiles: list[Tile]
    deliveries: Table
    method: dict[str, str]
    warning: str = ""

    @property
    def title(self) -> str:
        return f"CO₂ statement for {self.customer}"


def parties(scenarios: Sequence[Scenario]) -> list[Party]:
    """Every group, then every name, then every id."""
    customers = [customer for scenario in scenarios for customer in scenario.customers]
    names = ({c.group for c in customers}, {c.label for c in customers}, {c.id for c in customers})
    return [Party(k, n) for k, its in zip(_KINDS, names, strict=True) for n in sorted(its) if n]


def find_party(scenarios: Sequence[Scenario], wanted: str) -> Party:
    """By its whole name, which may follow ``group:``, ``name:`` or ``id:``. Nothing is guessed."""
    known, wanted = parties(scenarios), wanted.strip()
    for fold in (str, str.casefold):
        found = [p for p in known if fold(wanted) in (fold(p.name), fold(f"{p.kind}:{p.name}"))]
        orders = {tuple(p.owns(c) for s in scenarios for c in s.customers) for p in found}
        if len(orders) == 1:
            return found[0]
        if found:
            ways = " or ".join(f"“{party.kind}:{party.name}”" for party in found)
            raise InputError(f"“{wanted}” names different customers. Write {ways}.")
    near = difflib.get_close_matches(wanted, {party.name for party in known}, 3)
    hint = f"Did you mean {' or '.join(near)}?" if near else "Give its whole name, or its id."
    raise InputError(f"There is no customer or group “{wanted}”. {hint}")


def statement(days: Sequence[PlannedDay], party: Party, doubts: Sequence[str] = ()) -> Statement:
    """`doubts`, such as `OUT_OF_DATE`, make it provisional."""
    dates = Counter(day.scenario.date for day in days if day.scenario.date)
    if twice := [date for date, times in dates.items() if times > 1]:
        raise InputError(f"Two of the plans are for {twice[0]}. Give one plan for each day.")
    if len({boundary_text(day.scenario) for day in days}) > 1:
        raise InputError("The days count CO₂ within different boundaries. Plan them with one.")
    if all(day_text(date) != date for date in dates):  # ISO dates, which sort
        days = sorted(days, key=lambda day: day.scenario.date)
    labels = [day.scenario.date or f"Day {n}" for n, day in enumerate(days, 1)]
    shares = [
        (label, share, day.detail.routes[share.truck].vehicle.power)
        for label, day in zip(labels, days, strict=True)
        for share in allocate(*day)
        if party.owns(share.customer)
    ]
    rows: list[list[Cell]] = [
        [label, s.customer.id, s.customer.label, power, s.customer.goods_kg, s.direct_km, s.co2_kg]
        for label, s, power in shares
    ]
    columns = [
        Column("Day", key="date"),
        Column("Id", key="id"),
        Column("Delivered to", key="name"),
        Column("Truck", key="power"),
        Column("Goods (kg)", WHOLE, total=True, key="goods_kg"),
        Column("Direct distance (km)", TENTHS, key="direct_km"),
        Column("CO₂ (kg)", CENTS, total=True, key="co2_kg"),
    ]
    co2_kg = sum(share.co2_kg for _, share, _ in shares)
    goods_kg = sum(share.customer.goods_kg for _, share, _ in shares)
    tonne_km = sum(share.customer.goods_kg / 1000 * share.direct_km for _, share, _ in shares)
    own = [c for day in days for c in day.scenario.customers if party.owns(c)]
    deliveries = text.count(len(shares), "delivery", "deliveries")
    tiles = [Tile("CO₂", text.kg(co2_kg)), Tile("Goods", text.kg(goods_kg), deliveries)]
    if tonne_km:
        tiles.append(Tile("CO₂ a tonne of goods", text.kg(1000 * co2_kg / goods_kg)))
        tiles.append(Tile("CO₂ a tonne-km", f"{text.number(co2_kg / tonne_km, 2)} kg", "Direct"))
    return Statement(
        own[0].label if party.kind == "id" and own else party.name,
        _period(labels, bool(dates)),
        f"{deliveries.capitalize()} with {text.kg(goods_kg)} of goods: {text.kg(co2_kg)} of CO₂",
        tiles,
        Table("Deliveries", columns, rows),
        _method(days, party, {power for _, _, power in shares}, len(own) - len(shares)),
        _warning(days, doubts),
    )


def _period(labels: list[str], dated: bool) -> str:
    if not dated:
        return text.count(len(labels), "planned day")
    first, last = day_text(labels[0]), day_text(labels[-1])
    return first if len(labels) == 1 else f"{first} to {last} ({len(labels)} planned days)"


def _method(
    days: Sequence[PlannedDay], party: Party, powers: set[str], unserved: int
) -> dict[str, str]:
    scenarios = [day.scenario for day in days]
    units = {"diesel": "litre of diesel", "electric": "kWh of electricity"}
    factors = dict.fromkeys(
        f"{getattr(scenario.energy, power).co2_kg:g} kg a {units[power]}"
        for power in sorted(powers)
        for scenario in scenarios
    )
    distances = dict.fromkeys(
        f"Estimated, as straight lines × {s.travel.detour:g}." if s.travel.estimated else "By road."
        for s in scenarios
    )
    orders = text.count(unserved, "order")
    merged = sum(party.has_part_in(c) for scenario in scenarios for c in scenario.customers)
    method = {
        "Basis": "Calculated for planned routes from each truck's rated use of energy, its load "
        "and its cooling. It is not measured fuel.",
        "Your share": CO2_METHOD,
        "Boundary": boundary_text(scenarios[0]),
        "Factors": f"{text.listing(list(factors))}." if factors else "",
        "Distances": " ".join(distances),
        "Not delivered": f"{orders} of yours had no place in the plans." if unserved else "",
        "Not counted": f"{text.count(merged, 'delivery', 'deliveries')} planned as one with other "
        "goods, so that your part cannot be told."
        if merged
        else "",
        "Left out": "Warehousing, refrigerant leaks, and building the trucks and batteries.",
        "Standing": "Not audited. No conformity with ISO 14083 or the GLEC Framework is claimed.",
    }
    return {topic: words for topic, words in method.items() if words}


def _warning(days: Sequence[PlannedDay], doubts: Sequence[str]) -> str:
    own = {
        "points in the order data are still to be checked": any(
            cautions_of(day.scenario) for day in days
        ),
        "a plan still has to be corrected": any(day.detail.broken for day in days),
    }
    found = [*doubts, *(doubt for doubt, holds in own.items() if holds)]
    return f"Provisional: {'; '.join(found)}." if found else ""
