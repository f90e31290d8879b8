"""Bettering the places of addresses, by a click or by another look-up."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from coldroute.inputs.build.places.address_rows import (
    GUESS_CAUTION,
    Located,
    address_of_customer,
    guess_cautions,
)
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Point
from coldroute.travel.addresses import book
from coldroute.travel.addresses.location import Location
from coldroute.travel.progress import OnProgress, quietly
from coldroute.travel.refresh import change_sites


def picked(entry: Located, point: Point) -> dict[str, Location]:
    """The user's own place for an address, which later files then get too."""
    lat, lon = round(point[0], 6), round(point[1], 6)
    places = {entry.address.key: Location.parse({"lat": lat, "lon": lon, "precision": "picked"})}
    if entry.address.text:  # a row's number or id may be another customer's tomorrow
        book.keep(places)
    return places


def still_rough(entries: Sequence[Located]) -> list[Located]:
    """Those that a look-up could better."""
    return [e for e in entries if e.address.text and not (e.location and e.location.is_exact)]


def looked_up(
    entries: Sequence[Located],
    known_points: Sequence[Point],
    *,
    osm: Path | None = None,
    nominatim: str | None = None,
    on_progress: OnProgress = quietly,
) -> dict[str, Location]:
    """The places that this source knows better."""
    from coldroute.travel.addresses.locating import locate

    rough = still_rough(entries)
    found = locate(
        [entry.address for entry in rough],
        known_points=known_points,
        osm=osm,
        nominatim=nominatim,
        on_progress=on_progress,
    )
    had = {entry.address.key: entry.location for entry in rough}
    return {key: new for key, new in found.items() if not (old := had[key]) or new.rank < old.rank}


def with_places(
    scenario: Scenario, places: Mapping[str, Location], on_progress: OnProgress = quietly
) -> Scenario:
    """A loaded day with the customers at these addresses moved, and their roads measured."""

    def moved(customer: Customer) -> Customer:
        if new := customer.precision and places.get(address_of_customer(customer).key):
            return customer.replace(lat=new.lat, lon=new.lon, precision=new.precision)
        return customer

    changed = change_sites(scenario, on_progress, customers=list(map(moved, scenario.customers)))
    return with_true_guess_caution(changed)


def with_true_guess_caution(scenario: Scenario) -> Scenario:
    """The caution on guessed places lists those that are guessed now, unless it was accepted."""
    others = [text for text in cautions_of(scenario) if not text.startswith(GUESS_CAUTION)]
    if len(others) == len(cautions_of(scenario)):
        return scenario
    return with_cautions(scenario, [*others, *guess_cautions(scenario.customers)])
