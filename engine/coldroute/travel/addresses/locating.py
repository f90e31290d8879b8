"""Asking each source in turn, from the surest and most private to the roughest."""

from collections.abc import Callable, Collection, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

from coldroute.model.sites import Point
from coldroute.travel.addresses import book
from coldroute.travel.addresses.extract import Extract
from coldroute.travel.addresses.location import Location, km_apart
from coldroute.travel.addresses.nominatim import Nominatim
from coldroute.travel.addresses.spelling import Address
from coldroute.travel.atlas import towns
from coldroute.travel.progress import OnProgress, quietly

Find = Callable[[Address, Point | None], Location | None]

TOWN_SOURCE = "GeoNames"
_A_DAYS_DRIVE_KM = 400.0
_MOST_VOTERS = 40


def locate(
    addresses: Collection[Address],
    *,
    known_points: Sequence[Point] = (),
    osm: Path | None = None,
    nominatim: str | None = None,
    on_progress: OnProgress = quietly,
) -> dict[str, Location]:
    """The best location of each address that has one, by `Address.key`.

    `known_points` are the day's other sites, which tell towns of one name apart. Nothing is sent
    anywhere unless `nominatim` is given, and then only the addresses whose house is still unknown.
    """
    wanted = {address.key: address for address in addresses}
    found = book.recall(wanted)
    remembered = set(found)

    def ask(find: Find, keys: list[str], doing: str) -> None:
        sure = [*known_points, *(each.point for each in found.values() if not each.is_guess)]
        near = _middle(sure) if sure else _middle_of_towns(list(wanted.values()))
        for done, key in enumerate(keys):
            on_progress(doing, done / len(keys))
            answers = filter(None, (found.get(key), find(wanted[key], near)))
            if best := min(answers, key=lambda answer: answer.rank, default=None):
                found[key] = best

    if osm and (keys := [key for key in wanted if key not in found]):
        with closing(Extract(osm, on_progress)) as extract:
            ask(extract.find, keys, f"Finding addresses in {osm.name}")
    if nominatim and (keys := [k for k in wanted if k not in found or not found[k].is_exact]):
        with closing(Nominatim(nominatim)) as server:
            ask(server.find, keys, "Asking the address server")
    if keys := [key for key in wanted if key not in found]:
        ask(_town, keys, "Finding towns")
    book.keep({key: found[key] for key in found.keys() - remembered})
    return found


def _town(address: Address, near: Point | None) -> Location | None:
    for candidates in _towns_in(address):
        away_km = {town: km_apart((town.lat, town.lon), near) if near else 0 for town in candidates}
        if reached := [town for town in candidates if away_km[town] < _A_DAYS_DRIVE_KM]:
            # A city a little farther off is likelier than a hamlet of its name.
            town = max(reached, key=lambda t: (t.population + 500) / (away_km[t] + 20) ** 3)
            return Location(
                lat=town.lat,
                lon=town.lon,
                precision="town",
                source=TOWN_SOURCE,
                found=f"{town.name}, {town.country}",
                doubt="Several towns have this name." if len(reached) > 1 else "",
            )
    return None


def _towns_in(address: Address) -> list[list[towns.Town]]:
    """For each part that may name a town, the towns of that name. A street's words name none."""
    plain, *others = address.readings()
    # With no number, the last words of "Rue de Lyon" could only be a guess at a guess.
    endings = [name for street, (name, *_) in others if address.number or not street]
    for names in (plain.towns, filter(address.street.endswith, endings)):
        if found := [each for name in names if len(name) > 2 and (each := towns.named(name))]:
            return found
    return []


def _middle_of_towns(addresses: list[Address]) -> Point | None:
    """The town, among all that the addresses could mean, that has most of the others in reach."""
    voters = {tuple(found[0]) for address in addresses[:500] if (found := _towns_in(address))}
    choices = sorted(voters)[:_MOST_VOTERS]

    def support(town: towns.Town) -> tuple[int, int]:
        here = town.lat, town.lon
        near = sum(any(km_apart(here, (t.lat, t.lon)) < 100 for t in each[:5]) for each in choices)
        return near, town.population

    best = max((town for each in choices for town in each[:3]), key=support, default=None)
    return None if best is None else (best.lat, best.lon)


def _middle(points: Sequence[Point]) -> Point:
    lat, lon = np.median(points, axis=0).tolist()
    return lat, lon
