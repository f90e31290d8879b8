"""Floors on the hypervolume at a fixed amount of work, which the machine's load cannot move."""

from pathlib import Path
from statistics import mean

import pytest

from benchmarks.data import Data
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.solver import solve

DATA = Data(Path(__file__).resolve().parents[3] / "shared")

# Each is about three standard errors under the mean of its seeds.
FLOORS = {"town-25": 0.99, "city-100": 0.88, "region-100": 0.93, "paper-c101": 0.92}


@pytest.mark.parametrize(("case", "floor"), FLOORS.items())
def test_a_quick_search_holds_most_of_the_best_known_hypervolume(case, floor):
    runs = [Settings(generations=15, seed=seed) for seed in (1, 2)]
    results = [solve(DATA.case(case), Controls(), run) for run in runs]
    assert mean(DATA.front_quality(case, r)["hypervolume_ratio"] for r in results) >= floor
