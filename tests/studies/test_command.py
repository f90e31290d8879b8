"""`coldroute sweep`, and what it leaves on disk."""

import csv
import shutil
import subprocess
import sys

import numpy as np
import pytest

from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.model.network import Network
from coldroute.model.travel import Travel
from coldroute.storage.files import read_result, to_json
from coldroute.studies.runner.journal import unpack
from coldroute.studies.sweep.run import run_sweep
from coldroute.studies.sweep.study import load_study
from tests.studies.made_up import FORMAT_1, day

QUICK = ("--generations", "1", "--threads", "1")
DIES_AFTER_THREE = """
import os
from coldroute.cli import main, study_options

study_options.print_progress = lambda tally: tally.done == 3 and os._exit(9)
main.main()
"""


@pytest.fixture
def day_file(tmp_path):
    """The day with its distances as matrices, as roads would give them."""
    network, sites = Network(day()), range(len(day().sites))
    legs = np.array([[network.leg(a, b) for b in sites] for a in sites])
    roads = Travel(distance_km=legs[:, :, 0], duration_min=legs[:, :, 1])
    path = tmp_path / "day.json"
    path.write_bytes(to_json(day().replace(travel=roads)))
    return path


def plans_of(folder):
    study = load_study(folder)
    assert study.complete
    return [study.result(point).plans for point in study.points]


def test_a_sweep_writes_a_summary_and_results_that_stand_alone(run_cli, day_file, tmp_path):
    out = tmp_path / "study"
    ran = run_cli("sweep", day_file, "--vary", "fleet-size=1,6,8", *QUICK, "--out", out)
    assert ran.code == 0, ran.err
    assert ran.err.index("Expected time") < ran.err.index("Solved 1 of 3")
    assert "Customers go unserved at 1 truck" in ran.out
    rows = list(csv.DictReader((out / "summary.csv").read_text().splitlines()))
    assert [row["unserved"] == "0" for row in rows] == [False, True, True]
    assert sorted(row["result"] for row in rows) == sorted(p.name for p in out.glob("results/*"))
    for row in rows:
        result = read_result(out / "results" / row["result"])
        detail = price_plan(result.scenario, result.plans[result.picks["green-first"]])
        assert not detail.faults
        assert float(row["green_first_co2_kg"]) == pytest.approx(detail.co2_kg)
        assert float(row["green_first_on_time_share"]) == pytest.approx(detail.on_time_share)
        assert int(row["green_first_trucks_used"]) == len(detail.routes)
        assert float(row["fleet_size"]) == int(row["trucks_available"])
    assert b"duration_min" in (out / "study.json").read_bytes()
    assert not any(b"duration_min" in unpack(p, "result.json") for p in out.glob("*/*.zip"))

    other = run_cli("sweep", day_file, "--vary", "fleet-size=1,6", *QUICK, "--out", out)
    assert other.code == 2
    assert "holds another study" in other.err
    assert load_study(out).complete


def test_a_killed_study_resumes_to_the_plans_of_an_unbroken_one(run_cli, day_file, tmp_path):
    words = ["sweep", day_file, "--vary", "tolerance-min=0,10,20,30,40,50,60", *QUICK, "--out"]
    broken, whole = tmp_path / "broken", tmp_path / "whole"
    assert subprocess.run([sys.executable, "-c", DIES_AFTER_THREE, *words, broken]).returncode == 9
    written = {path: path.stat().st_mtime_ns for path in broken.glob("solves/*.zip")}
    assert not load_study(broken).complete

    resumed = run_cli(*words, broken)
    assert "Resuming: 3 of 7" in resumed.err
    assert written == {path: path.stat().st_mtime_ns for path in written}
    assert run_cli(*words, whole).code == 0
    assert plans_of(broken) == plans_of(whole)


def test_a_stopped_study_keeps_its_finished_points_in_agreement(tmp_path):
    tallies = []
    study = run_sweep(
        load_study(FORMAT_1).sweep,
        tmp_path,
        cores=1,
        on_progress=tallies.append,
        should_stop=lambda: tallies[-1].done == 2,
    )
    assert (len(study.points), study.agreed, study.complete) == (2, True, False)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--vary", "ev-share=0,2"], "runs from 0 to 1"),
        (["--vary", "ev-share=0,1", "--seconds", "1", "--generations", "1"], "not both"),
        (["--vary", "ev-share=0,1", "--repeats", "0"], "repeats"),
    ],
)
def test_bad_input_ends_with_the_cause_and_writes_nothing(run_cli, day_file, words, message):
    ran = run_cli("sweep", day_file, *words, "--out", day_file.parent / "study")
    assert ran.code == 2
    assert message in ran.err
    assert not (day_file.parent / "study").exists()


def test_a_format_1_study_still_opens():
    """Never make this fixture again: it stands for the studies that users have saved."""
    study = load_study(FORMAT_1)
    assert study.complete
    assert [point.values["ev-share"] for point in study.points] == [0, 0.5, 1]
    for point in study.points:
        result, figures = study.result(point), point.outcome.idle_free.strategies["cost-first"]
        detail = price_plan(result.scenario, result.plans[figures.plan])
        assert not detail.faults
        assert (detail.cost, detail.co2_kg) == pytest.approx((figures.cost, figures.co2_kg))


def test_a_damaged_point_leaves_the_others_and_resuming_repairs_it(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "study")
    (folder / "solves" / "0_0.zip").write_bytes(b"PK")
    damaged = load_study(folder)
    assert (len(damaged.points), damaged.complete) == (2, False)
    assert run_sweep(damaged.sweep, folder, cores=1).complete


def test_a_study_from_a_later_release_asks_for_an_upgrade(tmp_path):
    (tmp_path / "study.json").write_text('{"format": 3, "kind": "sweep"}')
    with pytest.raises(InputError, match="Upgrade ColdRoute"):
        load_study(tmp_path)
