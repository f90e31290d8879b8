"""PyVRP on a public instance, with its default settings: the best of one run on each core."""

import math
import multiprocessing
import time
from contextlib import suppress

from benchmarks.data import Instance

# How PyVRP rounds each family's figures to integers, and what that multiplies its costs by.
_ROUNDING = {
    "ortec": ("none", 1),
    "mixed_fleet": ("exact", 100_000),  # the files' costs are in hundredths already
    "site_dependent": ("exact", 1000),
}
_TENTHS = ("dimacs", 10)
_ANY_FLEET = ("solomon", "homberger", "ortec")  # neither solver is held to the file's number
_GRACE_S = 15  # for starting and reading; PyVRP 0.14.1 can run minutes past its own limit


def _run(instance: Instance, seconds: float, seed: int) -> float:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    rounding, scale = _ROUNDING.get(instance.family, _TENTHS)
    data = pyvrp.read(instance.path, rounding)
    if instance.family in _ANY_FLEET:
        fleet = data.vehicle_type(0).replace(num_available=data.num_clients)
        data = data.replace(vehicle_types=[fleet])
    return pyvrp.solve(data, MaxRuntime(seconds), seed, False).cost() / scale


def pyvrp_cost(instance: Instance, seconds: float, seed: int, cores: int) -> float:
    """Infinite if no run gave a feasible plan in time."""
    best, due = math.inf, time.monotonic() + seconds + _GRACE_S
    with multiprocessing.get_context("spawn").Pool(cores) as pool:  # leaving ends its processes
        runs = [pool.apply_async(_run, (instance, seconds, seed * cores + n)) for n in range(cores)]
        for run in runs:
            with suppress(multiprocessing.TimeoutError):
                best = min(best, run.get(max(0.0, due - time.monotonic())))
    return best
