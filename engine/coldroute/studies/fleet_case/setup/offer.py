"""The trucks on offer, and default money for whatever a period does not price."""

import datetime as dt
import math
import re
from collections.abc import Sequence

import numpy as np

from coldroute.defaults import ownership, presets
from coldroute.defaults.weather import truck_in
from coldroute.edits.apportion import by_largest_remainder
from coldroute.edits.prices import at_rate
from coldroute.edits.twins import free_id, preset_twin, with_type, working_rules
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.fleet_case import Offer
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario
from coldroute.studies.fleet_case.setup.days import km_from_depots, peak_of

TRUCK_FIGURES = ("value", "subsidy", "life_years", "residual", "yearly_cost")

_SPARE = 1.5  # electric trucks carry less and go less far, so more may be needed than today


def with_default_offer(period: Period) -> Period:
    """For days with no prices: beside each size of today's trucks, a new diesel and an electric
    one; and default chargers and grid connections. Routes return to where they began."""
    peak = peak_of(period).scenario
    shares = np.bincount(km_from_depots(peak).argmin(axis=1), minlength=len(peak.depots))
    homes = {depot.id: float(share) for depot, share in zip(peak.depots, shares, strict=True)}
    period = period.with_each_day(lambda scenario: _based_at_depots(scenario, homes))
    offered = {(_class_of(k), k.power) for k in period.vehicle_types if not k.count}
    for own in sorted(period.vehicle_types, key=lambda kind: -kind.count):
        for power in ("electric", "diesel") if own.count else ():
            if (_class_of(own), power) not in offered and (power == "electric" or not own.electric):
                offered.add((_class_of(own), power))
                period = _with_successor(period, own.id, electric=power == "electric")
    rate = ownership.exchange_rate(peak)
    depots = {depot.id: depot for day in period.days for depot in day.scenario.depots}
    grid = {name: ownership.grid(depot.charge_kw, rate) for name, depot in depots.items()}
    chargers = [ownership.charger(kw, rate) for kw in ownership.CHARGER_SIZES_KW]
    guesses = [
        f"grid.{name}.{field}"
        for name in depots.keys() - period.grid.keys()
        for field, figure in grid[name]
        if figure is not None
    ]
    guesses += [] if period.chargers else [f"chargers.{c.kw:g}.value" for c in chargers]
    efficiency = period.charging_efficiency
    return with_default_prices(
        period.replace(
            chargers=period.chargers or chargers,
            grid=grid | period.grid,
            notes=(*period.notes, *_fleet_list_notes(period)),
            charging_efficiency=efficiency or ownership.CHARGING_EFFICIENCY,
            guesses=(*sorted(guesses), *([] if efficiency else ["charging_efficiency"])),
        ),
        [kind.id for kind in period.vehicle_types],
    )


def with_default_prices(period: Period, names: Sequence[str]) -> Period:
    rate = ownership.exchange_rate(period.days[0].scenario)
    trucks, guesses = dict(period.trucks), list(period.guesses)
    for kind in period.vehicle_types:
        if kind.id in names:
            here = [own for own in period.vehicle_types if own.depot == kind.depot]
            payload_kg = sum(own.count * own.capacity_kg for own in here)
            most = max(sum(own.count for own in here), 1)
            most = math.ceil(_SPARE * max(most, min(2 * most, payload_kg / kind.capacity_kg)))
            trucks[kind.id] = ownership.truck(kind, rate, min(most, 10_000), _year_of(period))
            fields = [*TRUCK_FIGURES, *["hire_per_day"] * bool(trucks[kind.id].hire_per_day)]
            known = ["subsidy", *["value"] * _has_book_value(kind)]
            guesses += [f"trucks.{kind.id}.{field}" for field in fields if field not in known]
    return period.replace(trucks=trucks, guesses=guesses)


def _has_book_value(kind: VehicleType) -> bool:
    return bool(kind.count) and kind.book_value is not None


def _year_of(period: Period) -> int:
    """That of the orders, or without a date this one."""
    years = re.findall(r"\b20\d\d\b", " ".join(day.scenario.date for day in period.days))
    return int(max(years)) if years else dt.date.today().year


def _fleet_list_notes(period: Period) -> list[str]:
    notes = []
    if any(map(_has_book_value, period.vehicle_types)):
        notes.append("Unless you give another value, a truck sells for its type's mean book value.")
    if any(kind.count and kind.year for kind in period.vehicle_types):
        life = f"{ownership.LIFE_YEARS} less its type's mean age, and at least 1"
        notes.append(f"Unless you give them, a truck's years left are {life}.")
    return notes


def with_offer(period: Period, offer: Offer) -> Period:
    """Put a preset on offer at every depot, working as the trucks nearest its size do."""
    if any(kind.id == offer.name for kind in period.vehicle_types):
        raise InputError(f"A truck is already named {offer.name}. Give the offer another name.")
    preset = presets.TRUCKS[offer.size, offer.power]
    figures = {"capacity_kg": offer.capacity_kg or preset.capacity_kg}
    figures |= {"battery_kwh": offer.battery_kwh} if offer.battery_kwh and preset.electric else {}
    rate, names = ownership.exchange_rate(period.days[0].scenario), []
    homes = list(dict.fromkeys(kind.depot for kind in period.vehicle_types))
    for home in homes:
        here = [kind for kind in period.vehicle_types if kind.depot == home]
        like = min(here, key=lambda kind: abs(math.log(kind.capacity_kg / preset.capacity_kg)))
        names.append(offer.name if len(homes) == 1 else f"{offer.name} ({home})")
        own = working_rules(like) | {"depot": home, "cost_per_min": like.cost_per_min}
        model = at_rate(preset, rate).replace(**(own | figures), id=names[-1], count=0)

        def add(scenario: Scenario, model: VehicleType = model) -> Scenario:
            room = presets.room_in(offer.size, scenario.measures)
            kind = truck_in(scenario.weather, model).replace(capacity_units=room)
            return _with_type(scenario, kind, None)

        period = period.with_each_day(add)
    return with_default_prices(period, names)


def _class_of(kind: VehicleType) -> tuple[object, ...]:
    return presets.nearest_size(kind.power, kind.capacity_kg), kind.depot, kind.products


def _with_successor(period: Period, own_id: str, *, electric: bool) -> Period:
    def successor(scenario: Scenario) -> VehicleType:
        own = next(kind for kind in scenario.vehicle_types if kind.id == own_id)
        if own.electric == electric:
            return own.replace(id=f"new {own.id}", count=0, names=None)
        return preset_twin(own, "electric", scenario).replace(count=0, names=None)

    taken = {kind.id for kind in period.vehicle_types}
    name = successor(period.days[0].scenario).id
    name = free_id(f"new {name}" if name in taken else name, taken)
    return period.with_each_day(
        lambda day: _with_type(day, successor(day).replace(id=name), own_id)
    )


def _with_type(scenario: Scenario, added: VehicleType, like: str | None) -> Scenario:
    """Customers admit it if they admit `like`, or a truck that is no smaller and no cleaner."""
    stands_in = {
        kind.id
        for kind in scenario.vehicle_types
        if kind.id == like
        or (kind.capacity_kg >= added.capacity_kg and (added.electric or not kind.electric))
    }

    return with_type(scenario, added, stands_in)


def _based_at_depots(scenario: Scenario, homes: dict[str, float]) -> Scenario:
    """Share each type without a depot among the depots, as the customers are."""
    kinds: list[VehicleType] = []
    heirs: dict[str, list[str]] = {}
    for kind in scenario.vehicle_types:
        first = len(kinds)
        if kind.depot or len(homes) == 1:
            kinds.append(kind)
        else:
            names, counts = list(kind.names), by_largest_remainder(kind.count, list(homes.values()))
            for depot, count in zip(homes, counts, strict=True):
                if count or not kind.count:
                    own, names = names[:count], names[count:]
                    name = f"{kind.id} ({depot})"
                    kinds.append(kind.replace(id=name, depot=depot, count=count, names=own))
        heirs[kind.id] = [heir.id for heir in kinds[first:]]
    customers = [
        customer.replace(vehicle_types=[h for old in customer.vehicle_types for h in heirs[old]])
        if customer.vehicle_types
        else customer
        for customer in scenario.customers
    ]
    rules = scenario.rules.replace(return_to="origin")
    return scenario.replace(vehicle_types=kinds, customers=customers, rules=rules, today=())
