"""Cost alone on public instances, against the best published and against PyVRP."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import mean

from benchmarks.data import Data, Instance
from benchmarks.engine.peer import pyvrp_cost
from benchmarks.table import Figure, log
from coldroute.search.settings import Settings, usable_cores

_OPTIMUM_PCT = 0.005  # the published optima are rounded to two decimals


@dataclass(frozen=True)
class Family:
    """`most_gap_pct` bounds the mean. `short` names the instances of the short mode."""

    title: str
    folder: str
    seconds: float
    most_gap_pct: float
    short: str
    peer: bool = False
    peer_when_short: bool = False
    most_behind: float | None = None  # PyVRP on any one instance, in points
    most_extra_vehicles: float | None = None  # where vehicles count before distance
    takes: Callable[[Instance], bool] = lambda _: True

    def __call__(self, data: Data) -> Iterator[Figure]:
        whole = [instance for instance in data.instances(self.folder) if self.takes(instance)]
        taken, seeds = whole[:: data.every], data.seeds(len(whole))
        count = f"{len(taken)} of {len(whole)}"
        if data.short:
            taken, seeds = [one for one in whole if one.name in self.short.split()], seeds[:1]
            count = f"only {', '.join(one.name for one in taken)}, of {len(whole)}"
        extra, gaps = zip(*(self._ours(data, instance, seeds) for instance in taken), strict=True)
        target, shown = f"Mean gap {self.most_gap_pct:g}%", f"{mean(gaps):.2f}%"
        met = mean(gaps) <= self.most_gap_pct + _OPTIMUM_PCT
        if self.most_extra_vehicles is not None:
            target += f", {self.most_extra_vehicles:g} more vehicles"
            shown += f", {mean(extra):+.2f} vehicles"
            met &= mean(extra) <= self.most_extra_vehicles
        if self.peer_when_short if data.short else self.peer:
            theirs = [self._theirs(instance, seeds) for instance in taken]
            shown += f"; PyVRP {_mean_of_answers(theirs)}"
            if self.most_behind is not None:
                behind = max(our - their for our, their in zip(gaps, theirs, strict=True))
                target += f"; none over {self.most_behind:g} points behind PyVRP"
                shown += f"; at worst {behind:+.2f} points"
                met &= behind <= self.most_behind
        work = f"{self.title} at {self.seconds:g} s ({count}; seeds: {len(seeds)})"
        yield Figure(work, target, shown, met)

    def _ours(self, data: Data, instance: Instance, seeds: range) -> tuple[float, float]:
        """The vehicles and the per cent above the best published."""
        runs = [data.cheapest(instance, Settings(seconds=self.seconds, seed=s)) for s in seeds]
        vehicles, found = map(mean, zip(*runs, strict=True))
        log(f"{instance.name}: {vehicles:g} vehicles, gap {instance.gap_pct(found):.2f}%")
        return vehicles - instance.vehicles, instance.gap_pct(found)

    def _theirs(self, instance: Instance, seeds: range) -> float:
        found = mean(pyvrp_cost(instance, self.seconds, seed, usable_cores()) for seed in seeds)
        log(f"{instance.name}: PyVRP's gap {instance.gap_pct(found):.2f}%")
        return instance.gap_pct(found)


def _mean_of_answers(gaps: list[float]) -> str:
    answers = [gap for gap in gaps if gap < math.inf]
    missing = f" (no plan in time on {len(gaps) - len(answers)})" * (len(answers) < len(gaps))
    return (f"{mean(answers):.2f}%" if answers else "none") + missing


def _has_long_routes(instance: Instance) -> bool:
    return instance.name.startswith(("R2", "RC2")) and instance.customers >= 400


# From Solomon on, a target is the gap of release 0.1.0 over the whole family, rounded up.
ROWS: dict[str, Callable[[Data], Iterator[Figure]]] = {
    "long-routes": Family(
        "Long routes, R2 and RC2 from 400 customers",
        "homberger",
        60,
        0.7,
        "R2_4_9 R2_10_1",
        peer=True,
        peer_when_short=True,
        most_behind=0.2,
        takes=_has_long_routes,
    ),
    "mixed-fleet": Family(
        "Mixed fleets",
        "mixed_fleet",
        20,
        0.2,
        "X101-FSMFD X120-FSMF X172-HVRP X303-FSMFD",
        peer=True,
        peer_when_short=True,
    ),
    "site-dependent": Family(
        "Site-dependent", "site_dependent", 20, 0.2, "PR03 PR10 PR14", True, True
    ),
    "multi-trip": Family(
        "Multi-trip",
        "multi_trip",
        20,
        1,
        "C201R0.25 R202R0.5 RC203R0.25 RC207R0.5 R2_2_05R0.25",
        True,
        True,
    ),
    "solomon": Family("Solomon", "solomon", 10, 0.05, "R104 R207 RC105 RC208", True, True),
    "homberger": Family(
        "Homberger 1,000",
        "homberger",
        60,
        0.7,
        "RC1_10_1",
        peer=True,
        takes=lambda instance: instance.customers == 1000,
    ),
    "ortec": Family("ORTEC", "ortec", 20, 0.7, "ORTEC-VRPTW-ASYM-852a6910-d1-n202-k20", True),
    "cordeau": Family("Cordeau multi-depot", "cordeau_mdvrptw", 20, 0.2, "pr04 pr16"),
    "evrptw-small": Family(
        "E-VRPTW small", "evrptw_small", 5, 0, "r102C15 rc204C15", most_extra_vehicles=0
    ),
    "evrptw-large": Family(
        "E-VRPTW large", "evrptw_large", 30, 1.2, "r105_21", most_extra_vehicles=0
    ),
}
