"""Further measures, such as pallets: counting one as another, and those that limit nothing."""

from collections.abc import Iterable, Mapping

from coldroute.inputs.findings import Findings, some
from coldroute.inputs.tables.headings import measure_named
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario

Shares = Mapping[str, tuple[float, str]]


def share_floor(rows: Iterable[SheetRow], shares: Shares, findings: Findings) -> None:
    """Rewrite the orders, and the trucks of a fleet list, in the measure that they share."""
    for name, (ratio, other) in _named(shares).items():
        if name == other:
            raise InputError(f"The {name} cannot count as themselves. Choose another measure.")
        found = False
        for row in rows:
            for field in ("demand_units", "pickup_units", "capacity_units"):
                if name in (amounts := row.values.get(field, ())):
                    found = True
                    row.values[field] = _counted(amounts, name, ratio, other, field)
        if found:
            findings.note(f"One of the {name} counts as {ratio:g} {other}.", "share-floor")
        else:
            findings.note(f"No row has {name}, so none were counted as {other}.", "share-floor")


def on_shared_floor(kind: VehicleType, shares: Shares) -> VehicleType:
    room = kind.capacity_units
    for name, (ratio, other) in _named(shares).items():
        room = _counted(room, name, ratio, other, "capacity_units") if name in room else room
    return kind if room == kind.capacity_units else kind.replace(capacity_units=room)


def measure_caution(scenario: Scenario, findings: Findings) -> None:
    ordered: set[str] = set()
    for customer in scenario.customers:
        ordered.update(customer.demand_units, customer.pickup_units)
    limited = {name for kind in scenario.vehicle_types for name in kind.capacity_units}
    offer = ("share-floor",) if len(ordered | limited) > 1 else ()
    free = sorted(ordered - limited)
    # Beside a weight, cases are a count for the pickers and seldom what fills a truck.
    if "cases" in free and all(c.goods_kg or not c.demand_units for c in scenario.customers):
        free.remove("cases")
        findings.note("Cases are counted but limit nothing, as no truck states its room for them.")
    if free:
        also = ", or count them as another measure" if offer else ""
        findings.caution(
            f"No truck has a limit on {some(free)}, so a plan may load more than fits. "
            f"Give the trucks' room for them{also}.",
            *offer,
        )
    elif {"pallets", "roll cages"} <= ordered:
        findings.caution(
            "Pallets and roll cages are limited apart, as if each had a floor of its own. "
            "If they share one, count one as the other.",
            *offer,
        )


def cautions_now(cautions: list[str], before: Scenario, after: Scenario) -> list[str]:
    """The cautions, with that on the measures of `before` made true of the fleet of `after`."""
    was, now = Findings(), Findings()
    measure_caution(before, was)
    measure_caution(after, now)
    if was.cautions == now.cautions:
        return cautions
    return [text for text in cautions if text not in was.cautions] + now.cautions


def _named(shares: Shares) -> Shares:
    return {measure_named(a): (ratio, measure_named(b)) for a, (ratio, b) in shares.items()}


def _counted(
    amounts: Mapping[str, float], name: str, ratio: float, other: str, field: str
) -> dict[str, float]:
    """Goods add up. A truck's room is one floor stated twice, so its figure for `other` stands."""
    rest = {measure: amount for measure, amount in amounts.items() if measure != name}
    if field == "capacity_units" and other in rest:
        return rest
    return rest | {other: round(rest.get(other, 0.0) + ratio * amounts[name], 6)}
