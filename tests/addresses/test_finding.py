"""Each source of places, asked directly."""

import time

import httpx
import pytest
from pytest import approx

from coldroute.model.errors import ColdRouteError, InputError
from coldroute.travel.addresses.locating import locate
from coldroute.travel.addresses.nominatim import PUBLIC_SERVER, requests_per_second
from coldroute.travel.addresses.spelling import Address
from tests.addresses.valley import DEPOT, LANE, TOWNS, hit, nominatim

HOUSE = {"house_number": "5", "road": "Hauptstrasse", "postcode": "9001"}


def find(text, **source):
    address = Address.parse(text)
    return locate([address], **{"known_points": [DEPOT]} | source).get(address.key)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Kerkstraat 12 b, 5611 EK Eindhoven", ("Kerkstraat", "12b", "5611 EK", "Eindhoven")),
        ("Flat 2, 10 High St, Leeds LS1 4AP", ("High St", "10", "LS1 4AP", "Leeds")),
        ("1600 Main Street, Springfield", ("Main Street", "1600", "", "Springfield")),
        ("12 rue de Lyon, 75012 Paris", ("rue de Lyon", "12", "75012", "Paris")),
        ("Muster AG, Landstr.7, FL-9490 Vaduz", ("Landstr", "7", "9490", "Vaduz")),
        ("Calle Mayor, 4, 28013 Madrid", ("Calle Mayor", "4", "28013", "Madrid")),
    ],
)
def test_an_address_is_taken_apart_in_its_countrys_order(text, parts):
    address = Address.parse(text)
    assert (address.street, address.number, address.postcode, address.others[0]) == parts


@pytest.mark.parametrize(
    ("text", "precision", "point"),
    [
        ("Hauptstr. 5, Oberau", "house", (47.011, 9.011)),
        ("5 HAUPTSTRAßE UNTERAU", "house", (47.051, 9.011)),
        ("Hauptstrasse 5, 9002", "house", (47.051, 9.011)),
        ("Haupstrase 9, Obreau", "house", (47.013, 9.011)),
        ("St. Joergsgass 12 A, CH-9001 Oberau", "house", (47.015, 9.02)),
        ("Muhleholz 3, Unterau", "house", (47.055, 9.015)),
        ("Bergweg 1, Weiler", "house", (47.071, 9.031)),
        ("Hauptstrasse 15, Oberau", "street", (47.013, 9.011)),
        ("Hauptstrasse 9, Unterau", "street", (47.051, 9.011)),  # not Oberau's number 9
        ("Feldweg 2, Oberau", "street", LANE),
        ("Hauptstrasse 5", "doubtful", (47.011, 9.011)),
        ("Hauptstrasse 5, 9002 Oberau", "doubtful", (47.011, 9.011)),
        ("Mühleholz 3, Oberau", "doubtful", (47.055, 9.015)),
        ("Obere Hauptstrasse 5, Oberau", "doubtful", (47.011, 9.011)),
        ("Seeweg 1, Unterau", "town", TOWNS["Unterau"]),
    ],
)
def test_the_extract_gives_the_place_and_owns_up_to_any_doubt(valley, text, precision, point):
    found = find(text, osm=valley)
    assert (found.precision, found.point) == (precision, approx(point))


def test_a_town_outside_the_extract_does_not_get_its_street(valley):
    found = find("Bergweg 1, Feldkirch", osm=valley)
    assert (found.precision, found.found) == ("town", "Feldkirch, AT")


def test_of_towns_with_one_name_the_one_near_the_other_sites_is_taken():
    assert find("1 Main St, Cambridge", known_points=[(51.5, 0)]).found == "Cambridge, GB"
    assert find("1 Main St, Cambridge", known_points=[(42.3, -71)]).found == "Cambridge, US"
    assert find("1 Main St, Cambridge") is None


def test_a_broken_extract_is_named(tmp_path):
    (broken := tmp_path / "cut.osm.pbf").write_bytes(b"half a download")
    with pytest.raises(InputError, match=r"cut\.osm\.pbf cannot be read"):
        find("Hauptstrasse 5, Oberau", osm=broken)


def test_a_house_is_remembered_and_a_guess_is_not(valley):
    find("Hauptstrasse 5, Oberau", osm=valley)
    find("Seeweg 1, Weiler", osm=valley)
    assert find("HAUPTSTR. 5 Oberau").source == "Located before"
    assert getattr(find("Seeweg 1, Weiler"), "source", "") != "Located before"


def test_the_server_is_asked_once_and_only_for_what_the_extract_lacks(valley):
    addresses = list(map(Address.parse, ("Hauptstrasse 5, Oberau", "Seeweg 1, Oberau")))
    with nominatim(lambda _: [hit(47.2, 9.2, 26, village="Oberau")]) as (url, asked):
        for _ in range(2):
            found = locate(addresses, osm=valley, nominatim=url)
    assert [query["street"] for _, query in asked] == ["1 Seeweg"]
    assert [found[address.key].precision for address in addresses] == ["house", "street"]


@pytest.mark.parametrize(
    ("hits", "precision"),
    [
        ([hit(47.011, 9.011, village="Kleinau", **HOUSE)], "house"),
        ([hit(47.051, 9.011, village="Unterau", **HOUSE)], "doubtful"),
        ([hit(lat, 9.0, village="Kleinau", **HOUSE) for lat in (47.0, 47.5)], "doubtful"),
        ([hit(47.0, 9.0, 18, village="Kleinau")], "town"),
        ([hit(47.0, 9.0, 4, country="Schweiz")], None),
    ],
)
def test_the_servers_answer_is_checked_against_the_address(hits, precision):
    with nominatim(lambda _: hits) as (url, _):
        found = find("Hauptstrasse 5, Kleinau", nominatim=url)
    assert (found and found.precision) == precision


def test_requests_are_paced(monkeypatch):
    monkeypatch.setenv("COLDROUTE_NOMINATIM_RATE", "10")
    assert requests_per_second(httpx.URL(f"https://{PUBLIC_SERVER}")) == 1
    with nominatim(lambda _: []) as (url, asked):
        began = time.monotonic()
        find("Seeweg 1, 9001 Kleinau", nominatim=url)
    assert len(asked) == 4
    assert asked[-1][0] - began >= 0.29
    monkeypatch.delenv("COLDROUTE_NOMINATIM_RATE")
    assert requests_per_second(httpx.URL(url)) == 1


@pytest.mark.parametrize(
    ("answer", "said"), [(429, "is busy"), (403, "refuses"), ({"a": 1}, "as Nominatim does")]
)
def test_a_failing_server_is_named_without_its_key(answer, said):
    with (
        nominatim(lambda _: answer) as (url, _),
        pytest.raises(ColdRouteError, match=said) as error,
    ):
        find("Seeweg 1, Kleinau", nominatim=f"{url}?key=secret")
    assert "secret" not in str(error.value)
