"""Adding, changing and removing depots and chargers, which may need their roads measured."""

from itertools import count
from typing import Any

from coldroute.defaults import presets
from coldroute.defaults.currencies import euro_rate
from coldroute.edits.fleet import require_free, today_with
from coldroute.edits.prices import at_rate
from coldroute.model.clock import MINUTES_PER_DAY
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Depot, Station
from coldroute.travel.refresh import change_sites


def add_base(scenario: Scenario, *, depot: bool, name: str, **place: float | None) -> Scenario:
    """Add a depot, with the first one's hours and charger, or a charging station."""
    taken = {base.id for base in (*scenario.depots, *scenario.stations)}
    ids = (f"{'D' if depot else 'S'}{number}" for number in count(1))
    own = {"id": next(id_ for id_ in ids if id_ not in taken), "name": name.strip() or None}
    if depot:
        return change_sites(
            scenario, depots=(*scenario.depots, scenario.depots[0].replace(**own, **place))
        )
    if scenario.stations:
        added = scenario.stations[0].replace(**own, **place)
    else:
        rate = euro_rate(scenario.currency)
        added = at_rate(Station.parse(presets.STATION | own | place), rate)
    return change_sites(scenario, stations=(*scenario.stations, added))


def change_base(scenario: Scenario, id_: str, /, **changes: Any) -> Scenario:
    """Change a depot or a station. A closing time before the opening is the next day's."""
    bases = (*scenario.depots, *scenario.stations)
    base = next((base for base in bases if base.id == id_), None)
    if base is None:
        raise InputError("This site has been renamed or removed meanwhile.")
    if isinstance(base, Depot) and (close := changes.get("close")) is not None:
        changes["close"] = close + MINUTES_PER_DAY if close <= base.open else close
    if changes.get("open", 0) > base.hours[1]:
        raise InputError("That is after the depot closes. Move the closing time first.")
    new = base.replace(**changes)
    require_free(id_, new.id, (other.id for other in bases))
    return change_sites(
        scenario,
        depots=[new if depot is base else depot for depot in scenario.depots],
        stations=[new if station is base else station for station in scenario.stations],
        vehicle_types=[
            kind.replace(depot=new.id) if kind.depot == id_ else kind
            for kind in scenario.vehicle_types
        ],
        customers=[c.replace(depot=new.id) if c.depot == id_ else c for c in scenario.customers],
        today=today_with(scenario, "depot", id_, new.id),
    )


def remove_base(scenario: Scenario, id_: str) -> Scenario:
    depots = [depot for depot in scenario.depots if depot.id != id_]
    if not depots:
        raise InputError("This is the only depot. Add another before you remove it.")
    if based := [kind.id for kind in scenario.vehicle_types if kind.depot == id_]:
        raise InputError(
            f"This is the home of {', '.join(based)}. Give those trucks another first."
        )
    if orders := sum(customer.depot == id_ for customer in scenario.customers):
        raise InputError(
            f"The goods of {orders:,} of your customers are here. "
            "Give them another depot on the Customers page first."
        )
    return change_sites(
        scenario,
        depots=depots,
        stations=[station for station in scenario.stations if station.id != id_],
        today=today_with(scenario, "depot", id_, None),
    )
