"""PyVRP on a public instance, with its default settings: the best of one run on each core."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def _run(path: Path, seconds: float, seed: int, in_tenths: bool) -> float:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    data = pyvrp.read(path, "dimacs" if in_tenths else "none")
    # Neither solver is held to the file's number of vehicles.
    fleet = data.vehicle_type(0).replace(num_available=data.num_clients)
    found = pyvrp.solve(data.replace(vehicle_types=[fleet]), MaxRuntime(seconds), seed, False)
    return found.cost() / (10 if in_tenths else 1)


def pyvrp_distance(path: Path, seconds: float, seed: int, cores: int, in_tenths: bool) -> float:
    with ProcessPoolExecutor(cores, multiprocessing.get_context("spawn")) as pool:
        runs = [pool.submit(_run, path, seconds, seed * cores + n, in_tenths) for n in range(cores)]
        return min(run.result() for run in runs)
