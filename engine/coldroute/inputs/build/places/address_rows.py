"""Places for the rows that have an address and no coordinates."""

import os
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from coldroute.inputs.build.places import known_places
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables.fields import ADDRESS
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.scenario import Scenario
from coldroute.model.sites import GUESSES, Customer
from coldroute.travel.addresses.location import PRECISIONS, Location
from coldroute.travel.addresses.spelling import Address
from coldroute.travel.progress import quietly

LOOK_UP = "look-up"  # what settles a problem: a source of addresses
GUESS_CAUTION = "Planned at guessed places, so distances and times may be kilometres off"

_SAME_CUSTOMER = "The same customer"
_BESIDE_THE_LINE = ("postcode", "city", "country")


class Located(NamedTuple):
    """An address that came without coordinates, who is there, and where it was found, if at all."""

    address: Address
    names: tuple[str, ...]
    kind: str
    location: Location | None


def locate_rows(
    rows: list[SheetRow],
    elsewhere: list[SheetRow],
    loaded: Scenario | None,
    options: ReadOptions,
    findings: Findings,
) -> list[Located]:
    """Fill in the rows' places, or refuse them. `elsewhere` has the customers of every day."""
    blank = [r for r in rows if "lat" not in r.values and not known_places.names_a_place(r)]
    sure = [c for c in loaded.customers if c.precision not in GUESSES] if loaded else []
    customers = [row for row in blank if row.kind == "customer"]
    known_places.place_by_customer(customers, elsewhere, sure, findings)
    if not blank or blank[0].table.planar:
        return []
    at_address = _by_address(blank)
    precisions = {customer.point: customer.precision for customer in sure}
    found = {}
    for address, same in at_address.items():
        if place := next((row.place for row in same if row.place), None):
            lat, lon = place
            precision = precisions.get(place)
            found[address.key] = Location(
                lat=lat, lon=lon, precision=precision, source=_SAME_CUSTOMER
            )
    found |= options.places
    if wanted := [address for address in at_address if address.text and address.key not in found]:
        from coldroute.travel.addresses.locating import locate

        points = {options.depot, *(row.place for row in (*rows, *elsewhere))}
        found |= locate(
            wanted,
            known_points=[point for point in points if point],
            osm=options.address_map or extract_of(loaded),
            nominatim=options.nominatim,
            on_progress=options.on_progress or quietly,
        )
    entries = []
    for address, same in at_address.items():
        location = found.get(address.key)
        for row in same:
            _place(row, address, location, options.fixes)
        if location is None or location.precision:
            names = tuple(dict.fromkeys(row.values.get("name") or row.label for row in same))
            entries.append(Located(address, names, same[0].kind, location))
    _report(entries, options.fixes, findings)
    return entries


def located_in(scenario: Scenario) -> list[Located]:
    """The same list for a day that is already loaded."""
    at_address = defaultdict(list)
    for customer in scenario.customers:
        if customer.precision and not customer.planar:
            at_address[address_of_customer(customer)].append(customer)
    return [
        Located(address, tuple(c.label for c in same), "customer", _location_of(same[0]))
        for address, same in at_address.items()
    ]


def address_of_customer(customer: Customer) -> Address:
    return Address.parse(customer.address).of(customer.label)


def guess_cautions(customers: Iterable[Customer]) -> list[str]:
    guessed = [customer.label for customer in customers if customer.precision in GUESSES]
    return [f"{GUESS_CAUTION}: {some(guessed)}."] if guessed else []


def extract_of(loaded: Scenario | None) -> Path | None:
    """The extract that the loaded day's roads came from, or else the operator's."""
    from coldroute.travel.sources import extract_path  # loads httpx

    source, offered = loaded and loaded.travel.source, os.environ.get("COLDROUTE_OSM")
    paths = (source and extract_path(source), offered and Path(offered))
    return next((path for path in paths if path and path.is_file()), None)


def _location_of(customer: Customer) -> Location:
    lat, lon = customer.point
    return Location(lat=lat, lon=lon, precision=customer.precision)


def _by_address(rows: list[SheetRow]) -> dict[Address, list[SheetRow]]:
    """A long export repeats its addresses, so each is parsed once."""
    parsed: dict[tuple[Any, ...], Address] = {}
    at_address = defaultdict(list)
    for row in rows:
        owner = row.values.get("customer_no") or row.values.get("name") or row.label
        cells = (*map(row.values.get, ADDRESS), owner)
        if cells not in parsed:
            parsed[cells] = _address(row.values).of(owner)
        at_address[parsed[cells]].append(row)
    return at_address


def _address(values: Mapping[str, Any]) -> Address:
    line = known_places.address_of({n: v for n, v in values.items() if n not in _BESIDE_THE_LINE})
    address = Address.parse(line, *(values.get(name, "") for name in _BESIDE_THE_LINE))
    return replace(address, text=known_places.address_of(values))


def _place(
    row: SheetRow, address: Address, location: Location | None, fixes: Collection[Fix]
) -> None:
    if location is None:
        if address.text:
            cause = "There are no coordinates, and the address was not found."
            remedy = "Correct the address, look it up, or give its latitude and longitude."
            row.refuse("lat", cause, remedy, LOOK_UP)
        return
    if row.place and location.source == _SAME_CUSTOMER:
        row.values |= {"precision": location.precision} if location.precision else {}
        return
    row.values |= {"lat": location.lat, "lon": location.lon, "precision": location.precision}
    if location.is_guess and Fix.GUESSES not in fixes:
        row.refuse(
            "lat",
            "There are no coordinates, and the address gives only a guess, such as its town.",
            "Look it up, correct it, or agree to plan on the guess.",
            LOOK_UP,
            Fix.GUESSES,
        )


def _report(entries: list[Located], fixes: Collection[Fix], findings: Findings) -> None:
    found = [(entry, entry.location) for entry in entries if entry.location]
    counts = Counter(location.precision for _, location in found)
    if counts:
        told = (
            f"{counts[key]:,} {said.lower()}" for key, said in PRECISIONS.items() if counts[key]
        )
        sources = dict.fromkeys(location.source for _, location in found if location.source)
        findings.note(f"Places from addresses: {', '.join(told)}. Sources: {some(sources)}.")
    if rough := [e.names[0] for e, location in found if location.precision == "street"]:
        findings.note(f"Only the street was found, and not the house, for: {some(rough)}.", LOOK_UP)
    bases = [e.names[0] for e, location in found if e.kind != "customer" and location.is_guess]
    if bases and Fix.GUESSES in fixes:
        findings.caution(f"The place of a depot or charger is only a guess: {some(bases)}.")
