"""From days and a user's terms to a period that is ready to search, with every price in it."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any, cast

from coldroute.defaults import ownership
from coldroute.edits.prices import with_tariff
from coldroute.model.errors import InputError
from coldroute.model.fleet import Power
from coldroute.model.fleet_case import Terms
from coldroute.model.period import Asset, DayCharger, Grid, Period, Truck
from coldroute.studies.fleet_case.account import most_of
from coldroute.studies.fleet_case.setup import days
from coldroute.studies.fleet_case.setup.offer import with_default_offer, with_offer

MOST_DAYS_SEARCHED = 40

_FOLLOW_THE_PRICE = ("residual", "yearly_cost")


def prepare(period: Period, terms: Terms) -> Period:
    """A period with prices keeps its days and figures. One without gets a few days that stand for
    the year, trucks on offer and default money. `check` says whether anything is still missing."""
    if not period.days_a_year:
        raise InputError("Every day has days_a_year 0, so there is no year to price. Set some.")
    priced = bool(period.trucks)
    if terms.days_a_year:
        period = days.with_days_a_year(period, terms.days_a_year)
    if terms.most_days or not priced:
        period = days.representative(period, terms.most_days or days.USUAL_MOST_DAYS)
    if not priced:
        period = with_default_offer(period)
    for offer in terms.offers:
        period = with_offer(period, offer)
    if period.discount_rate is None:
        guesses = (*period.guesses, "discount_rate")
        period = period.replace(discount_rate=ownership.DISCOUNT_RATE, guesses=guesses)
    if terms.zone:
        period = days.with_zone(period, terms.zone)
    if terms.winter_test:
        period = days.with_winter_test(period, terms)
    return with_figures(period, terms.figures)


def check(period: Period) -> None:
    """Raise an error that names each missing price."""
    missing = []
    for kind in period.vehicle_types:
        truck = period.trucks.get(kind.id)
        if truck is None:
            missing.append(f"The truck {kind.id} has no price or life. Give it both under trucks.")
        elif truck.value is None and truck.buy_at_most and not kind.count:
            missing.append(
                f"The truck {kind.id} is on offer but has no price. Give its price (value), "
                "which is 0 if it is leased, or take it off the offer."
            )
    if not missing and not period.chargers:
        electric = [k.id for k in period.vehicle_types if k.electric and most_of(period, k)]
        missing += [f"{name} needs a charger, and none has a price. List one." for name in electric]
    others: dict[str, Asset | None] = {f"The {c.kw:g} kW charger": c for c in period.chargers}
    for depot, grid in period.grid.items():
        others[f"More grid power at {depot}"] = grid.upgrade
        others[f"The day charger at {depot}"] = grid.day_charger
    missing += [
        f"{what} has no price. Give its price (value)."
        for what, asset in others.items()
        if asset and asset.value is None
    ]
    if len(period.days) > MOST_DAYS_SEARCHED:
        missing.append(
            f"The period has {len(period.days)} days, and a search takes {MOST_DAYS_SEARCHED} at "
            "most. Have a few chosen to stand for the year."
        )
    if missing:
        raise InputError("\n".join(missing))


def check_paths(period: Period, paths: Iterable[str]) -> None:
    """Raise for the first path that names no figure of this period."""
    known = ["discount_rate", "charging_efficiency"]
    known += [f"energy.{power}.price" for power in ("diesel", "electric")]
    known += [
        f"trucks.{k.id}.{field}" for k in period.vehicle_types for field in Truck.model_fields
    ]
    known += [f"chargers.{c.kw:g}.{field}" for c in period.chargers for field in Asset.model_fields]
    known += [f"grid.{depot}.{field}" for depot in period.depot_ids for field in Grid.model_fields]
    for path in paths:
        if path not in known:
            nearest = ", ".join(difflib.get_close_matches(path, known, cutoff=0))
            raise InputError(f"There is no figure {path}. The nearest are: {nearest}.")


def with_figures(period: Period, figures: Mapping[str, float | None]) -> Period:
    """Set figures by path: ``discount_rate``, ``energy.diesel.price``, ``trucks.ID.FIELD``,
    ``chargers.KW.value`` or ``grid.DEPOT.FIELD``. Paths to what the period lacks are passed over.
    """
    # Prices first, so that a figure which follows one can still be set by itself.
    for path in sorted(figures, key=lambda path: not path.endswith(".value")):
        if changes := _changes(period, path, figures[path]):
            guesses = [guess for guess in period.guesses if guess != path]
            period = period.replace(**changes, guesses=guesses)
    return period


def figure_at(period: Period, path: str) -> float | None:
    part, name, field = _split(path)
    if not field:
        return getattr(period, part)
    records: dict[str, Mapping[str, Any]] = {
        "energy": dict(period.days[0].scenario.energy),
        "trucks": period.trucks,
        "chargers": {f"{charger.kw:g}": charger for charger in period.chargers},
        "grid": period.grid,
    }
    figure = getattr(records[part].get(name), field, None)
    return figure.value if isinstance(figure, Asset) else figure


def _split(path: str) -> tuple[str, str, str]:
    """An id in the middle may hold dots of its own."""
    part, _, rest = path.partition(".")
    name, _, field = rest.rpartition(".")
    return part, name, field


def _changes(period: Period, path: str, figure: float | None) -> dict[str, Any]:
    part, name, field = _split(path)
    if path in ("discount_rate", "charging_efficiency"):
        return {path: figure}
    if part == "energy" and name in ("diesel", "electric"):
        power, tariff = cast(Power, name), {field: figure}
        return {"days": period.with_each_day(lambda day: with_tariff(day, power, **tariff)).days}
    if part == "trucks" and any(kind.id == name for kind in period.vehicle_types):
        return {"trucks": period.trucks | {name: _truck_with(period, name, field, figure)}}
    if part == "chargers":
        sizes = period.chargers
        return {part: [c.replace(**{field: figure}) if f"{c.kw:g}" == name else c for c in sizes]}
    if part == "grid" and name in period.depot_ids:
        grid = period.grid_at(name)
        value: object = figure
        if field in ("upgrade", "day_charger") and figure is not None:
            asset = Asset if field == "upgrade" else DayCharger
            known = getattr(grid, field) or asset(life_years=ownership.LIFE_YEARS)
            value = known.replace(value=figure)
        return {"grid": period.grid | {name: grid.replace(**{field: value})}}
    return {}


def _truck_with(period: Period, name: str, field: str, figure: float | None) -> Truck:
    """Defaults that are shares of the price go on following it."""
    truck = period.trucks.get(name) or Truck(life_years=ownership.LIFE_YEARS)
    changes = {field: figure}
    if field == "value" and figure is not None and truck.value:
        following = [f for f in _FOLLOW_THE_PRICE if f"trucks.{name}.{f}" in period.guesses]
        changes |= {each: getattr(truck, each) * figure / truck.value for each in following}
    return truck.replace(**changes)
