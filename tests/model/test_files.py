"""The scenario and result files. Those in format_1/ must open in every release: never edit them."""

import json
import os
import re
import stat
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from coldroute.edits.controls import apply_controls
from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.storage import files
from tests.model.by_hand import DATA, PLAN, SCENARIO

FORMAT_1 = Path(__file__).parent / "format_1"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")


def stored(name):
    return json.loads((FORMAT_1 / f"{name}.json").read_bytes())


def read(data):
    return files.from_json(json.dumps(data).encode())


def with_value(data, path, value):
    data = json.loads(json.dumps(data))
    *parents, last = (int(part) if part.isdigit() else part for part in path.split("."))
    place = data
    for part in parents:
        place = place[part]
    place[last] = value
    return data


def kept(old, new):
    if isinstance(old, dict):
        return all(key in new and kept(part, new[key]) for key, part in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(kept, old, new))
    return old == new


def paths_in(value, prefix=""):
    parts = value.items() if isinstance(value, dict) else enumerate(value[:2])
    for key, part in parts:
        yield f"{prefix}{key}"
        if isinstance(part, dict | list):
            yield from paths_in(part, f"{prefix}{key}.")


def test_a_format_1_scenario_opens_and_prices_as_on_paper():
    scenario = read(stored("scenario"))
    assert (scenario.customers[4].id, scenario.customers[4].name) == ("007", "Bäckerei 面包")
    assert scenario.travel.distance_km[7, 6] == np.inf
    assert scenario.today[0].stops[0].start == 465
    assert price_plan(scenario, PLAN).cost == approx(PLAN.cost)


def test_a_format_1_result_opens_and_stands_alone():
    result = files.read_result(FORMAT_1 / "result.json")
    plan = result.plans[result.picks["balanced"]]
    assert plan.routes == PLAN.routes
    priced = price_plan(result.scenario, plan)
    assert priced.faults == ()
    assert (plan.cost, plan.satisfaction, plan.co2_kg) == approx(
        (priced.cost, priced.satisfaction, priced.co2_kg)
    )
    assert [entry.customer for entry in result.unserved] == ["007"]
    assert price_plan(result.scenario, result.edited).faults
    assert result.original_scenario() == read(stored("scenario")) != result.scenario
    assert apply_controls(result.original_scenario(), result.controls) == result.scenario


@pytest.mark.parametrize("name", ["scenario", "result"])
def test_writing_keeps_every_format_1_field(name):
    loaded = read(stored(name))
    written = files.to_json(loaded)
    assert kept(stored(name), json.loads(written))
    assert files.from_json(written) == loaded


def test_only_ids_places_trucks_and_travel_are_required():
    least = {
        "depots": [{"id": "D", "x": 0, "y": 0, "close": None}],
        "customers": [{"id": 7, "x": 3, "y": 4, "demand_kg": None}],
        "vehicle_types": [{"id": "T", "power": "diesel", "count": 1, "capacity_kg": 1}],
        "travel": {"speed_kmh": 50},
    }
    scenario = files.from_json(b"\xef\xbb\xbf" + json.dumps(least).encode())
    assert (scenario.customers[0].id, scenario.customers[0].demand_kg) == ("7", 0)
    assert scenario.depots[0].hours == (0, np.inf)
    assert dict(scenario.rules) == {"windows": "hard", "return_to": "nearest", "departure": "free"}
    assert (scenario.service.alpha, scenario.service.beta, scenario.travel.detour) == (1, 1, 1)


def test_a_null_in_a_plan_is_a_missing_field():
    data = with_value(stored("result"), "plans.0.routes.0.stops.0.charger", None)
    assert read(data).plans[0].routes == PLAN.routes


@pytest.mark.parametrize(
    ("name", "path", "value", "told"),
    [
        ("scenario", "customers.1.demand_kg", -1, "customers[1].demand_kg: must be greater"),
        ("scenario", "customers.1.demand_kg", float("nan"), "customers[1].demand_kg"),
        ("scenario", "vehicle_types.0.fixed_cost", float("inf"), "vehicle_types[0].fixed_cost"),
        ("scenario", "customers.0.demand", 5, "customers[0].demand: is not a known field"),
        ("scenario", "customers.1.id", "A", "customers: duplicate id A"),
        ("scenario", "stations.0.id", "W", "depots and stations: duplicate id W"),
        ("scenario", "customers.0.product", "fish", "customer A names the product fish"),
        ("scenario", "customers.0.vehicle_types", ["bike"], "names the vehicle type bike"),
        ("scenario", "vehicle_types.0.depot", "S", "names the depot S"),
        ("scenario", "today.0.stops.0.customer", "Z", "names the customer Z"),
        ("scenario", "vehicle_types.1.battery_kwh", None, "give it a battery_kwh"),
        ("scenario", "customers.0.latest", 500, "A has its times out of order"),
        ("scenario", "customers.0.y", None, "A has no place"),
        ("scenario", "depots", [], "depots: is empty"),
        ("scenario", "travel", None, "travel: is required"),
        ("scenario", "travel.distance_km.2.3", -4, "travel.distance_km: [2][3] is -4"),
        ("scenario", "travel.duration_min.2.3", float("nan"), "travel.duration_min: [2][3] is nan"),
        ("scenario", "travel.duration_min.2.3", float("inf"), "travel.duration_min: [2][3] is inf"),
        ("scenario", "travel.distance_km.2", [1], "travel.distance_km: must be a square"),
        ("scenario", "travel.distance_km", [[0]], "has 1 rows for 8 sites"),
        ("scenario", "format", 3, "Upgrade ColdRoute"),
        ("result", "format", 3, "Upgrade ColdRoute"),
        ("result", "plans", [], "plans:"),
        ("result", "plans.0.cost", float("nan"), "plans[0].cost"),
        ("result", "plans.0.co2_kg", -5, "plans[0].co2_kg"),
        ("result", "plans.0.satisfaction", 56, "plans[0].satisfaction"),
        ("result", "plans.0.routes.0.depart", -60, "plans[0].routes[0].depart"),
        ("result", "plans.0.routes.0.stops.0.customer", "Z", "that the scenario lacks"),
        ("result", "plans.0.unserved.0.customer", "Z", "that the scenario lacks"),
        ("result", "picks.balanced", 9, "picks.balanced: there is no plan 9"),
    ],
)
def test_a_refusal_names_the_field(name, path, value, told):
    with pytest.raises(InputError) as refused:
        read(with_value(stored(name), path, value))
    assert told in str(refused.value)


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\xfe{\x00", b'{"depots": [', b"[" * 5000])
def test_what_is_not_a_coldroute_file_is_refused(content):
    with pytest.raises(InputError, match=r"damaged|not a ColdRoute file"):
        files.from_json(content)


def test_5000_customers_are_the_limit_and_more_are_refused_unread():
    customers = [{"id": number, "x": 0, "y": 0} for number in range(5000)]
    assert len(read(DATA | {"customers": customers}).customers) == 5000
    with pytest.raises(InputError) as refused:
        read(DATA | {"customers": [*customers, "never looked at"]})
    assert str(refused.value) == "customers: 5,001 is over the limit of 5,000; split the day"


def test_a_file_over_600_mb_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "large.json"
    with path.open("wb") as file:
        file.truncate(600 * 1024**2 + 1)
    monkeypatch.setattr(Path, "read_bytes", None)
    with pytest.raises(InputError, match="601 MB, over the limit of 600 MB"):
        files.read_result(path)


JUNK = st.sampled_from([None, True, -1, 0, 1e308, 10**400, "", "x", [], [[]], [None], {}, {"a": 1}])


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(list(paths_in(stored("result")))), JUNK)
def test_any_one_wrong_value_gives_a_usable_result_or_a_named_error(path, value):
    try:
        result = read(with_value(stored("result"), path, value))
        result.original_scenario()
    except InputError as error:
        assert str(error)
    else:
        assert np.isfinite(price_plan(result.scenario, result.plans[0]).cost)


@posix_only
def test_writing_follows_a_link_and_keeps_a_file_private(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(mode=0o600)
    link.symlink_to(real)
    files.write_atomically(link, files.to_json(SCENARIO))
    assert link.is_symlink() and files.from_json(real.read_bytes()) == SCENARIO
    assert stat.S_IMODE(real.stat().st_mode) == 0o600


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        files.write_atomically(pipe, b"{}")
        assert reader.read() == b"{}"


def test_the_manual_names_every_field_and_its_example_opens():
    manual = (Path(__file__).parents[2] / "docs/file-formats.md").read_text("utf-8")
    assert files.from_json(manual.split("```json")[1].split("```")[0].encode()).customers
    for name in ("scenario", "result"):
        parts = (path for path in paths_in(stored(name)) if ".source." not in path)
        fields = {path.rpartition(".")[2] for path in parts} - {"0", "1", *SCENARIO.products}
        assert [field for field in fields if not re.search(rf"\b{field}\b", manual)] == []
