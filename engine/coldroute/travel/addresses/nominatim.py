"""A client for the search of a Nominatim server. There is no default one: it must be named."""

from contextlib import suppress
from typing import Annotated

import httpx
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.sites import Point, Precision
from coldroute.travel import cache
from coldroute.travel.addresses.location import Location, km_apart
from coldroute.travel.addresses.spelling import (
    Address,
    name_key,
    number_key,
    postcodes_agree,
    slips_from,
)
from coldroute.travel.osrm import transport

PUBLIC_SERVER = "nominatim.openstreetmap.org"
PAUSES_S = (1.0, 4.0)  # before each retry
LONGEST_PAUSE_S = 60.0

_STREET_RANK = 26  # of `place_rank`: above it come streets and houses
_LEAST_RANK = 12  # below it are counties, states and countries
_ONE_PLACE_KM = 2.5
_BUSY_STATUSES = (429, 500, 502, 503, 504)
_TOWN_PARTS = ("city", "town", "village", "municipality", "hamlet", "suburb", "city_district")


class _Hit(BaseModel):
    lat: Annotated[float, Field(ge=-90, le=90)]  # sent as text
    lon: Annotated[float, Field(ge=-180, le=180)]
    display_name: str = ""
    place_rank: int = _LEAST_RANK
    address: dict[str, str] = {}


_HITS = TypeAdapter(list[_Hit])


def server_url(address: str) -> httpx.URL:
    if url := transport.http_url(address):
        base = url.path.rstrip("/").removesuffix(".php").removesuffix("/search")
        with suppress(httpx.InvalidURL):
            return url.copy_with(path=f"{base}/search", fragment=None)
    raise InputError(
        "The Nominatim server's address must start with http:// or https://, "
        "like http://localhost:8080."
    )


def requests_per_second(url: httpx.URL) -> float:
    """One, as the public server demands of all our users together. Others may be set higher."""
    rate = transport.rate_set_in("COLDROUTE_NOMINATIM_RATE", 1.0)
    return min(rate, 1.0) if url.host == PUBLIC_SERVER else rate


class Nominatim:
    """Sends addresses and nothing else, and follows no redirect."""

    def __init__(self, address: str) -> None:
        self._url = server_url(address)
        self._name = self._url.netloc.decode()  # the rest may hold a password or a key
        self._transport = transport.Transport(self._url, requests_per_second(self._url))

    def close(self) -> None:
        self._transport.close()

    def find(self, address: Address, near: Point | None) -> Location | None:
        found: list[Location] = []
        for query in _queries(address):
            if found and list(query) == ["postalcode"]:
                break
            hits = [hit for hit in self._search(query) if hit.place_rank >= _LEAST_RANK]
            found += [self._location(address, hit) for hit in hits]
            if not all(location.is_guess for location in found):
                break
        if not found:
            return None
        best = [each for each in found if each.rank == min(other.rank for other in found)]
        if max(km_apart(each.point, best[0].point) for each in best) <= _ONE_PLACE_KM:
            return best[0]
        nearest = min(best, key=lambda each: km_apart(each.point, near or best[0].point))
        return nearest.doubted("It fits several places on the map.")

    def _location(self, address: Address, hit: _Hit) -> Location:
        number = number_key(hit.address.get("house_number", ""))
        precision: Precision = "street" if hit.place_rank >= _STREET_RANK else "town"
        if number and number == address.number:
            precision = "house"
        source = f"Nominatim at {self._name}"
        location = Location(
            lat=hit.lat, lon=hit.lon, precision=precision, source=source, found=hit.display_name
        )
        return location.doubted(doubt) if (doubt := _doubt(address, hit)) else location

    def _search(self, query: dict[str, str]) -> list[_Hit]:
        url = self._url.copy_merge_params(
            query | {"format": "jsonv2", "addressdetails": 1, "limit": 5}
        )
        key = cache.digest("nominatim", self._name, url.path, query)
        kept = cache.recall([key]).get(key)
        body = kept or self._get(url)
        try:
            hits = _HITS.validate_json(body)
        except ValidationError:
            raise self._fault("does not answer as Nominatim does. Check its address") from None
        if not kept:
            cache.keep({key: body})
        return hits

    def _get(self, url: httpx.URL) -> bytes:
        asked_s = 0.0
        for pause_s in (0.0, *PAUSES_S):
            try:
                response, body = self._transport.get(url, max(pause_s, asked_s))
            except (httpx.HTTPError, transport.AnswerTooLarge):
                raise self._fault("gives no answer. Check that it runs at that address") from None
            if (status := response.status_code) == 200:
                return body
            if status not in _BUSY_STATUSES:
                raise self._fault(f"refuses (HTTP {status}). Check its address, key and terms")
            if (asked_s := transport.retry_after_s(response)) > LONGEST_PAUSE_S:
                break
        raise self._fault(f"is busy (HTTP {status}). Try again later")

    def _fault(self, what: str) -> ColdRouteError:
        return ColdRouteError(
            f"The address server at {self._name} {what}. What it has answered so far is kept."
        )


def _queries(address: Address) -> list[dict[str, str]]:
    """The server takes parts or a text, never both, and forgives no misspelt word."""
    street = {"street": f"{address.number} {address.street}".strip()}
    town = {"city": address.town or next(iter(address.others), "")}
    postcode = {"postalcode": address.postcode}
    tries = [street | town | postcode, {"q": address.text}]
    tries += [street | postcode, postcode] if address.postcode else []
    return [query for each in tries if (query := {k: v for k, v in each.items() if v})]


def _doubt(address: Address, hit: _Hit) -> str:
    """Nominatim drops words that it cannot match, so an answer may be in another town."""
    its_towns = [name_key(hit.address[part]) for part in _TOWN_PARTS if part in hit.address]
    typed = [name_key(town) for reading in address.readings() for town in reading.towns]
    if any(slips_from(key, its_towns) for key in typed):
        return ""
    regions = set(map(name_key, hit.address.values()))
    if address.town or any(name_key(other) not in regions for other in address.others):
        return "The server's answer names another town."
    if address.postcode and not postcodes_agree(address.postcode, hit.address.get("postcode", "")):
        return "The server's answer has another postcode."
    return ""
