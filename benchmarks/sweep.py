"""An 11-point sweep of the electric share, against a separate 10 s solve of each point.

    python -m benchmarks.sweep DATA_FOLDER

DATA_FOLDER holds scenario files under cases/. The sweep is timed as the whole command, from
start-up to the last file written, with the kernels already compiled.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import moocore
import numpy as np

from coldroute.model.result import Result
from coldroute.search.jit.compiling import warm_up
from coldroute.search.settings import Settings, usable_cores
from coldroute.solver import solve
from coldroute.studies.sweep.study import load_study

MOST_SECONDS = 40.0
LEAST_RATIO = 0.95

_LOSSES = np.array([1.0, -1.0, 1.0])


def hypervolume_ratio(point: Result, alone: Result) -> float:
    """On the range of the two fronts together, with the reference point at 1.1."""
    fronts = [result.objectives() * _LOSSES for result in (point, alone)]
    both = np.vstack(fronts)
    ideal, span = both.min(axis=0), np.where(np.ptp(both, axis=0) > 0, np.ptp(both, axis=0), 1)
    ours, theirs = (moocore.hypervolume((f - ideal) / span, ref=[1.1] * 3) for f in fronts)
    return float(ours / theirs)


def _unserved_kg(result: Result) -> float:
    left_out = {entry.customer for entry in result.unserved}
    return sum(c.goods_kg for c in result.scenario.customers if c.id in left_out)


def measure(case: Path, points: int, seconds: float, alone_seconds: float) -> bool:
    """Print one case's table, and return whether it meets both targets."""
    shares = ",".join(f"{share:g}" for share in np.linspace(0, 1, points))
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", "from coldroute.cli.main import main; main()", "sweep"]
        options = ["--vary", f"ev-share={shares}", "--seconds", str(seconds), "--out", folder]
        started_at = time.perf_counter()
        subprocess.run([*command, str(case), *options], check=True, stdout=subprocess.DEVNULL)
        took_s = time.perf_counter() - started_at
        study = load_study(Path(folder))
        print(f"\n{case.stem}: {points} points at {seconds:g} s each took {took_s:.1f} s\n")
        print("| Electric share | Hypervolume ratio | Unserved in the sweep | Unserved alone |")
        print("|---|---|---|---|")
        met = took_s <= MOST_SECONDS
        for point in study.points:
            swept = study.result(point)
            alone = solve(*study.sweep.inputs_at(point.place), Settings(seconds=alone_seconds))
            ratio = hypervolume_ratio(swept, alone)
            # Fronts that serve different amounts cannot be compared: serving more wins.
            more_kg = _unserved_kg(alone) - _unserved_kg(swept)
            met &= more_kg > 0 if more_kg else ratio >= LEAST_RATIO
            shown = "not comparable" if more_kg else f"{ratio:.3f}"
            share = point.values["ev-share"]
            print(f"| {share:.0%} | {shown} | {len(swept.unserved)} | {len(alone.unserved)} |")
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cases", default="city-100,region-100,paper-c101")
    parser.add_argument("--points", type=int, default=11)
    parser.add_argument("--seconds", type=float, default=2.2, help="search time for each point")
    parser.add_argument("--alone-seconds", type=float, default=10.0)
    given = parser.parse_args()
    warm_up()
    print(f"{usable_cores()} cores. Targets: {MOST_SECONDS:g} s, and {LEAST_RATIO} at each point.")
    for name in given.cases.split(","):
        case = given.data / "cases" / f"{name}.json"
        met = measure(case, given.points, given.seconds, given.alone_seconds)
        print(f"\n{name}: targets {'met' if met else 'MISSED'}")


if __name__ == "__main__":
    main()
