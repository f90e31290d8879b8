"""From the command's flags and the API through the search to every export."""

import io
import json
import shutil
import zipfile

import pytest

import coldroute
from coldroute.storage.files import read_result, to_json
from coldroute.travel import sources
from tests.roads.places import result_of, scenario_at, site

BRIEFLY = {"generations": 2, "threads": 1}
FLAGS = ("--generations", 2, "--threads", 1)
THREE = scenario_at({"a": (1, 1), "b": (2, 3), "c": (4, 2)})


@pytest.fixture
def given(tmp_path):
    (tmp_path / "in.json").write_bytes(to_json(THREE))
    return tmp_path / "in.json"


def text_of(path):
    content = path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace")


def test_import_writes_the_matrices_and_solve_then_needs_no_server(run_cli, server, given):
    out, solved = given.with_name("roads.json"), given.with_name("result.json")
    run = run_cli("import", given, "--osrm", server.url, "--speed-factor", 0.8, "--out", out)
    assert run.code == 0 and "Measuring the roads" in run.err
    expected = coldroute.with_roads(THREE, osrm=server.url, speed_factor=0.8).travel
    server.go_down()
    run = run_cli("solve", out, *FLAGS, "--out", solved)
    assert run.code == 0 and "drawn as straight lines" in run.err
    assert read_result(solved).scenario.travel == expected


def test_a_server_that_is_down_ends_the_command_and_writes_nothing(run_cli, server, given):
    server.go_down()
    out = given.with_name("result.json")
    run = run_cli("solve", given, "--osrm", server.url, *FLAGS, "--out", out)
    assert run.code == 2 and "cannot be reached" in run.err and not out.exists()


def test_own_tables_on_the_command_line(run_cli, given):
    table, out = given.with_name("table.csv"), given.with_name("out.json")
    table.write_text(",D,a,b,c\nD,0,2,5,6\na,3,0,3,4\nb,5,3,0,3\nc,6,4,3,0\n")
    run = run_cli("import", given, "--distances", table, "--distance-unit", "km", "--out", out)
    assert "Warning: No driving times were given" in run.err
    assert coldroute.load(out).travel.distance_km[1].tolist() == [3, 0, 3, 4]


def test_a_location_edited_in_a_file_is_refreshed_before_solving(server, given):
    fields = json.loads(to_json(coldroute.with_roads(THREE, osrm=server.url)))
    fields["customers"][0] |= site("a", (7, 7))
    given.write_text(json.dumps(fields))
    solved = coldroute.solve(coldroute.load(given), **BRIEFLY).scenario
    assert solved == coldroute.with_roads(solved, osrm=server.url)


def test_report_draws_on_another_machine_once_the_source_is_named(
    run_cli, server, given, roads_cache
):
    solved, out = given.with_name("result.json"), given.with_name("out.geojson")
    coldroute.save(result_of(coldroute.with_roads(THREE, osrm=server.url), "abc"), solved)
    shutil.rmtree(roads_cache)
    sources._chosen.clear()
    report = ("report", solved, "--plan", 1, "--out", out)
    assert "not been chosen on this machine" in run_cli(*report).err
    assert "would not match" in run_cli(*report, "--osrm", f"{server.url}/other").err
    assert run_cli(*report, "--osrm", server.url).code == 0
    assert "Lines follow roads." in text_of(out)


def test_every_export_credits_the_map_or_labels_the_estimate(run_cli, server, given):
    roads, straight = given.with_name("roads.json"), given.with_name("straight.json")
    assert run_cli("solve", given, "--osrm", server.url, *FLAGS, "--out", roads).code == 0
    assert run_cli("solve", given, *FLAGS, "--out", straight).code == 0
    server.go_down()
    for suffix in (".html", ".pptx", ".xlsx", ".csv", ".geojson"):
        out = given.with_name("out").with_suffix(suffix)
        run = run_cli("report", roads, "--out", out)
        assert run.code == 0 and "Warning" not in run.err
        assert "OpenStreetMap contributors" in text_of(out), suffix
        assert run_cli("report", straight, "--out", out).code == 0
        assert "estimates: straight lines" in text_of(out), suffix
