"""How long a 500-site matrix takes from a local OSRM server with its default limits.

    python -m benchmarks.roads DATA_FOLDER

DATA_FOLDER holds roads/*.osm.pbf. Exits with 1 if any uncached run takes 5 s or more.
"""

import argparse
import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import osmium

from coldroute.defaults.presets import TRUCKS
from coldroute.inputs.distances.roads import with_roads
from coldroute.model.scenario import Scenario
from coldroute.travel.osrm.extract import extract_key, serving
from coldroute.travel.osrm.truck_profile import truck_for
from coldroute.travel.progress import quietly

LIMIT_S = 5.0


def street_scenario(extract: Path, sites: int) -> Scenario:
    """Sites at distinct points of the extract's residential streets, the same on every run."""
    streets = osmium.FileProcessor(extract).with_locations()
    points = {
        (node.lat, node.lon)
        for way in streets.with_filter(osmium.filter.TagFilter(("highway", "residential")))
        if isinstance(way, osmium.osm.Way)
        for node in way.nodes
    }
    chosen = random.Random(1).sample(sorted(points), sites)
    depot, *customers = ({"id": n, "lat": lat, "lon": lon} for n, (lat, lon) in enumerate(chosen))
    fleet = {"vehicle_types": [TRUCKS["7.5t", "diesel"]], "travel": {"speed_kmh": 40}}
    return Scenario.parse({"depots": [depot], "customers": customers} | fleet)


def seconds_to_measure(scenario: Scenario, address: str, cache: Path) -> float:
    os.environ["COLDROUTE_CACHE_DIR"] = str(cache)
    started = time.perf_counter()
    with_roads(scenario, osrm=address, max_snap_m=10_000)
    return time.perf_counter() - started


def time_extract(extract: Path, sites: int, runs: int) -> float:
    """Print the extract's row, and return its slowest uncached run."""
    scenario = street_scenario(extract, sites)
    truck = truck_for(scenario)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["COLDROUTE_CACHE_DIR"] = scratch
        started = time.perf_counter()
        with serving(extract, truck, extract_key(extract, truck), quietly) as address:
            build_s = time.perf_counter() - started
            caches = [Path(scratch, str(run)) for run in range(runs)]
            cold = [seconds_to_measure(scenario, address, cache) for cache in caches]
            cached_s = seconds_to_measure(scenario, address, caches[0])
    figures = (build_s, statistics.median(cold), max(cold), cached_s)
    print(f"| {extract.name} | {sites} | " + " | ".join(f"{s:.2f}" for s in figures) + " |")
    return max(cold)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--sites", type=int, default=500)
    parser.add_argument("--runs", type=int, default=5)
    given = parser.parse_args()
    extracts = sorted(given.data.glob("roads/*.osm.pbf"))
    if not extracts:
        parser.error(f"{given.data / 'roads'} holds no .osm.pbf file")
    print("| Extract | Sites | Build, s | Matrix, median s | Slowest, s | From the cache, s |")
    print("|---|---|---|---|---|---|")
    return int(max(time_extract(path, given.sites, given.runs) for path in extracts) >= LIMIT_S)


if __name__ == "__main__":
    sys.exit(main())
