"""The command and the benchmarks on the reference data, judged by its independent tools."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.data import Data
from coldroute.search.settings import Settings

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
FAMILIES = (
    "solomon",
    "mixed_fleet",
    "site_dependent",
    "homberger",
    "ortec",
    "cordeau_mdvrptw",
    "evrptw_small",
    "evrptw_large",
)


def run(*words, **environment):
    ended = subprocess.run(
        words, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


@pytest.mark.parametrize("name", ["town-25", "city-100", "region-100", "region-500", "paper-c101"])
def test_each_cases_result_passes_the_checker(name, tmp_path):
    case, out = SHARED / "cases" / f"{name}.json", tmp_path / "result.json"
    run("coldroute", "solve", case, "--generations", "10", "--out", out)
    run(sys.executable, SHARED / "tools/check_result.py", out, "--scenario", case, "--all-served")


@pytest.mark.parametrize("family", FAMILIES)
def test_a_public_instance_of_each_kind_is_solved_near_its_best(family):
    data = Data(SHARED)
    instance = data.instances(family)[0]
    assert instance.gap_pct(data.cheapest(instance, Settings(generations=10))[1]) < 5


@pytest.mark.parametrize("folder", ["inputs", "field-files"])
def test_every_sample_input_is_read_as_expected(folder):
    run(sys.executable, SHARED / "tools/check_inputs.py", SHARED / folder)


def test_the_papers_programme_runs_on_a_sample():
    printed = run(
        sys.executable, "-m", "benchmarks.paper", SHARED / "benchmarks/solomon", "--quick"
    )
    assert printed.count("### ") == 12


def test_no_accepted_input_takes_a_kernel_outside_its_arrays():
    tests = ("tests/inputs/test_malformed.py", "tests/search/test_kernels.py")
    run(sys.executable, "-m", "pytest", "-q", *tests, NUMBA_BOUNDSCHECK="1")


@pytest.mark.parametrize("ev_share", ["0.5", "1"])
def test_the_sample_wholesalers_plans_pass_the_checker(ev_share, tmp_path):
    day, out = ("sample_data/wholesaler.xlsx", "--date", "2027-03-04"), tmp_path / "result.json"
    run("coldroute", "solve", *day, "--ev-share", ev_share, "--generations", "4", "--out", out)
    run(sys.executable, SHARED / "tools/check_result.py", out, "--all-served")
