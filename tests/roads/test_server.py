"""The OSRM client against a mock: tiles, the cache, and every way that a server fails."""

import math
import threading
import time
from email.utils import formatdate

import numpy as np
import pytest

from coldroute.inputs.distances.roads import with_roads
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.storage.files import to_json
from coldroute.travel.osrm import client as osrm
from coldroute.travel.osrm import transport
from tests.roads.mock_osrm import MockOsrm, metres
from tests.roads.places import A, B, many_sites, point, scenario_at

TWO = scenario_at({"a": A, "b": (2, 1)})


def assert_true_to_server(scenario):
    points = [site.point for site in scenario.sites]
    expected = np.array([[metres(a, b) for b in points] for a in points])
    np.testing.assert_allclose(scenario.travel.distance_km, expected / 1000, atol=1e-4)
    np.testing.assert_allclose(scenario.travel.duration_min, expected / 600, atol=1e-4)


def test_tiles_are_put_together_in_order_and_fit_a_default_server(server):
    shares = []
    found = with_roads(many_sites(130), osrm=server.url, on_progress=lambda _, s: shares.append(s))
    assert_true_to_server(found)
    assert max(request.cells for request in server.requests) == 100 * 100
    assert max(len(request.path) for request in server.requests) < 8000
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize("refusal", [(400, {"code": "TooBig"}), (414, b"URI too long")])
def test_tiles_shrink_for_a_stricter_server(server, refusal):
    server.fault = lambda request: request.cells > 100 and request.reply(*refusal)
    assert_true_to_server(with_roads(many_sites(25), osrm=server.url))


def test_tiles_shrink_for_a_server_that_is_slow_with_large_ones(server, monkeypatch):
    get = transport.Transport.get

    def timing_out(self, url, after_s):
        if len(url.params["sources"].split(";")) > 25:
            raise osrm.httpx.ReadTimeout("slow")
        return get(self, url, after_s)

    monkeypatch.setattr(transport.Transport, "get", timing_out)
    assert_true_to_server(with_roads(many_sites(30), osrm=server.url))


def test_the_speed_factor_stretches_times_alone(server):
    car, truck = (with_roads(TWO, osrm=server.url, speed_factor=f).travel for f in (1, 0.8))
    np.testing.assert_allclose(truck.duration_min, car.duration_min * 1.25, atol=1e-3)
    np.testing.assert_array_equal(truck.distance_km, car.distance_km)


def test_a_second_measuring_comes_from_the_cache(server):
    first = with_roads(many_sites(30), osrm=server.url)
    server.requests.clear()
    assert with_roads(many_sites(30), osrm=server.url) == first
    assert server.cells() <= 25


def test_another_map_at_the_same_address_is_noticed(server):
    def doubled(request):
        request.answer["distances"] = (2 * np.array(request.answer["distances"])).tolist()

    first = with_roads(many_sites(30), osrm=server.url).travel.distance_km
    server.fault = doubled
    second = with_roads(many_sites(30), osrm=server.url).travel.distance_km
    np.testing.assert_allclose(second, 2 * first, atol=1e-3)


def test_options_in_the_address_are_sent_and_cached_apart(server):
    with_roads(many_sites(30), osrm=server.url)
    server.requests.clear()
    with_roads(many_sites(30), osrm=f"{server.url}/api/v1/osrm/?exclude=ferry")
    assert server.cells() >= 31 * 31
    assert all(r.path.startswith("/api/v1/osrm/table/v1/") for r in server.requests)
    assert {r.options["exclude"] for r in server.requests} == {"ferry"}


def test_a_damaged_cache_only_costs_time(server, roads_cache):
    with_roads(TWO, osrm=server.url)
    (roads_cache / "answers.sqlite").write_bytes(b"not a database" * 100)
    assert_true_to_server(with_roads(TWO, osrm=server.url))


def test_a_passing_fault_is_tried_again(server):
    server.fault = lambda request: len(server.requests) < 3 and request.reply(503, b"")
    assert_true_to_server(with_roads(TWO, osrm=server.url))


def test_retries_are_bounded(server):
    server.fault = lambda request: request.reply(503, b"")
    with pytest.raises(ColdRouteError, match=r"busy or broken \(HTTP 503\), after 3 tries"):
        with_roads(many_sites(300), osrm=server.url)
    assert len(server.requests) == 3


def test_a_server_that_is_down(server):
    server.go_down()
    with pytest.raises(ColdRouteError, match=f"{server.name} cannot be reached"):
        with_roads(TWO, osrm=server.url)


@pytest.mark.parametrize("trickling", ["", "body", "headers"])
def test_a_slow_server(server, monkeypatch, trickling):
    def stall(request):
        if trickling == "body":
            request.reply(200, b" ", {"Content-Length": 10_000})
        elif trickling == "headers":
            request.wfile.write(b"HTTP/1.1 200 OK\r\nServer: ")
        for _ in range(1000):
            if server.stopping.wait(0.02):
                break
            if trickling:
                request.wfile.write(b" ")

    monkeypatch.setattr(transport, "ANSWER_TIMEOUT_S", 0.1)
    server.fault = stall
    with pytest.raises(ColdRouteError, match="too slow"):
        with_roads(TWO, osrm=server.url)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((200, b"<html>Welcome</html>"), r"did not answer as OSRM does.*HTTP 200"),
        ((404, b""), r"did not answer as OSRM does.*HTTP 404"),
        ((200, [1, 2]), "did not answer as OSRM does"),
        ((200, b'{"code": "Ok", "durations": [[NaN]]}'), "did not answer as OSRM does"),
        ((200, b'{"code"', {"Content-Length": 99}), "broke off its answer"),
        ((401, b""), "denied access"),
        ((400, {"code": "InvalidQuery", "message": "Bad query"}), "InvalidQuery: Bad query"),
        ((400, {"code": "NotImplemented"}), "Ask whoever runs it for one"),
        ((400, {"code": "TooBig"}), "allow tables with more places"),
        (
            (400, {"code": "NoSegment", "message": "No matching segment for coordinate 2"}),
            "no road near customer b",
        ),
    ],
)
def test_a_refusal_or_nonsense_names_the_cause(server, reply, cause):
    server.fault = lambda request: request.reply(*reply)
    with pytest.raises(ColdRouteError, match=cause):
        with_roads(TWO, osrm=server.url)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"distances": None}, "unusable distances"),
        ({"distances": [[0, 1], [1, 0]]}, "wrong size"),
        ({"durations": [["5"] * 3] * 3}, "unusable durations"),
        ({"durations": [[-5000] * 3] * 3}, "unusable durations"),
        ({"durations": [[0] * 3] * 3}, "nothing but zeros"),
        ({"distances": [[0] * 3] * 3}, "nothing but zeros"),
        ({"sources": []}, "wrong number of sites"),
        ({"sources": [{"location": [9, 470]}] * 3}, "unusable sources"),
        ({"fallback_speed_cells": [[7, 7]]}, "unusable fallback_speed_cells"),
    ],
)
def test_a_malformed_table_is_refused(server, change, cause):
    server.fault = lambda request: request.answer.update(change)
    with pytest.raises(ColdRouteError, match=cause):
        with_roads(TWO, osrm=server.url)


@pytest.mark.parametrize("how", ["null", "estimated by the server"])
def test_a_pair_with_no_road_is_named_and_never_estimated(server, how):
    def block(request):
        if how == "null":
            request.answer["durations"][1][2] = None
        else:
            request.answer["fallback_speed_cells"] = [[1, 2]]

    server.fault = block
    with pytest.warns(UserWarning, match="There is no road from customer a to customer b"):
        found = with_roads(TWO, osrm=server.url)
    assert np.argwhere(np.isinf(found.travel.distance_km)).tolist() == [[1, 2]]


def test_a_redirect_is_not_followed(server):
    other = MockOsrm()
    server.fault = lambda request: request.reply(302, b"", {"Location": other.url + request.path})
    try:
        with pytest.raises(ColdRouteError, match="points to another address"):
            with_roads(TWO, osrm=server.url)
    finally:
        other.stop()
    assert not other.requests


def test_a_password_reaches_the_server_and_no_file_or_message(server):
    address = f"http://planner:secret@{server.name}/?key=secret"
    assert b"secret" not in to_json(with_roads(TWO, osrm=address))
    assert server.requests[0].headers["Authorization"].startswith("Basic ")
    server.go_down()
    with pytest.raises(ColdRouteError) as failure:
        with_roads(TWO, osrm=address)
    assert "secret" not in str(failure.value)


def test_sites_at_one_address_are_measured_once(server):
    found = with_roads(scenario_at({"a": A, "twin": A, "b": B}), osrm=server.url)
    assert_true_to_server(found)
    assert server.requests[-1].points == [point(place) for place in ((0, 0), A, B)]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"osrm": ""}, "must start with http"),
        ({"osrm": "localhost:5000"}, "must start with http"),
        ({"osrm": "URL/route/v1/driving"}, "end before /route"),
        ({"osrm": "URL", "osm": "x.osm.pbf"}, "Choose one source"),
        ({"osrm": "URL", "speed_factor": 80}, "speed_factor: must be less than or equal to 2"),
        ({"osrm": "URL", "truck_height_m": 4}, "height works only with a map file"),
        ({"speed_factor": 0.8}, "speed factor works only with"),
        ({"osm": "absent.osm.pbf"}, "Cannot read absent.osm.pbf"),
        ({"osm": "map.zip"}, "not an OpenStreetMap extract"),
    ],
)
def test_bad_choices_are_refused_before_any_request(server, choices, cause):
    if "osrm" in choices:
        choices = choices | {"osrm": choices["osrm"].replace("URL", server.url)}
    with pytest.raises(InputError, match=cause):
        with_roads(TWO, **choices)
    assert not server.requests


def test_planar_sites_are_sent_nowhere(server):
    flat = TWO.replace(depots=[{"id": "D", "x": 0, "y": 0}], customers=[{"id": 1, "x": 1, "y": 1}])
    with pytest.raises(InputError, match="need latitude and longitude"):
        with_roads(flat, osrm=server.url)
    assert not server.requests


@pytest.mark.parametrize(
    ("host", "rate"),
    [("router.example.org", 1), ("osrm.internal", math.inf), ("localhost", math.inf)],
)
def test_only_a_server_outside_the_users_network_is_paced(host, rate):
    assert transport.requests_per_second(host) == rate


def test_requests_keep_to_the_rate(server, monkeypatch):
    monkeypatch.setenv("COLDROUTE_OSRM_RATE", "4")
    began = time.monotonic()
    with_roads(many_sites(110), osrm=server.url)
    assert time.monotonic() - began >= (len(server.requests) - 1) / 4 >= 1


def test_a_server_is_left_alone_for_as_long_as_it_asks(server, monkeypatch):
    waits, sleep = [], transport.anyio.sleep
    monkeypatch.setattr(transport.anyio, "sleep", lambda s: waits.append(s) or sleep(0))
    server.fault = lambda r: len(server.requests) == 1 and r.reply(429, b"", {"Retry-After": "30"})
    with_roads(TWO, osrm=server.url)
    assert max(waits) == pytest.approx(30)


def test_a_long_ban_is_told_and_not_tried_against(server):
    in_an_hour = formatdate(time.time() + 3600, usegmt=True)
    server.fault = lambda request: request.reply(429, b"", {"Retry-After": in_an_hour})
    with pytest.raises(ColdRouteError, match=r"no more requests for (60|5\d) minutes"):
        with_roads(TWO, osrm=server.url)
    assert len(server.requests) == 1


def test_an_interrupt_leaves_no_request_waiting(server, monkeypatch):
    def interrupt(*_):
        if server.requests:
            raise KeyboardInterrupt

    monkeypatch.setattr(transport, "ANSWER_TIMEOUT_S", 3600)
    server.fault = lambda _: server.stopping.wait()
    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        with_roads(TWO, osrm=server.url, on_progress=interrupt)
    for thread in set(threading.enumerate()) - before:
        if not thread.daemon:  # Python would wait for it before it exits
            thread.join(120)
            assert not thread.is_alive()


def test_a_socks_proxy_is_used_and_an_unknown_kind_is_named(server, monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    monkeypatch.setattr(transport, "_LOOPBACK_HOSTS", ())
    server.go_down()
    monkeypatch.setenv("ALL_PROXY", f"socks5://{server.name}")
    with pytest.raises(ColdRouteError, match="cannot be reached"):
        with_roads(TWO, osrm=server.url)
    monkeypatch.setenv("ALL_PROXY", f"socks4://{server.name}")
    with pytest.raises(ColdRouteError, match="proxy setting"):
        with_roads(TWO, osrm=server.url)


def test_a_customer_reached_by_way_of_another_is_not_called_cut_off(server):
    def block(request):
        request.answer["durations"][0][2] = None

    server.fault = block
    with pytest.warns(UserWarning) as told:
        with_roads(TWO, osrm=server.url)
    assert [str(warning.message) for warning in told] == [
        "There is no road from depot D to customer b. No plan uses such a leg."
    ]
