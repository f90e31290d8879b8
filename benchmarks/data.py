"""The data folder: cases, public instances, and the independent tools that judge our plans."""

import csv
import importlib
import json
import random
import sys
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.storage.files import to_json

# The published table lists two vehicles; the data folder's notes give a route for one.
_BETTER_THAN_PUBLISHED = {"r202C15": (1, 507.32)}


@dataclass(frozen=True)
class Instance:
    family: str
    name: str
    path: Path
    customers: int
    vehicles: int
    best: float  # the distance, or for mixed fleets the cost

    def gap_pct(self, found: float) -> float:
        return 100 * (found / self.best - 1)


class Data:
    """`every` samples the public instances; families of ten or more get a single seed."""

    def __init__(self, folder: Path, every: int = 1, seeds: int = 3, short: bool = False) -> None:
        self.folder, self.every, self._seeds, self.short = folder, every, seeds, short
        sys.path.insert(0, str(folder / "tools"))

    def seeds(self, instances: int = 1) -> range:
        return range(1, 1 + (self._seeds if instances < 10 else 1))

    def tool(self, name: str) -> ModuleType:
        return importlib.import_module(name)

    def case_path(self, name: str) -> Path:
        return self.folder / "cases" / f"{name}.json"

    def case(self, name: str) -> Scenario:
        return Scenario.parse(json.loads(self.case_path(name).read_bytes()))

    def instances(self, family: str) -> list[Instance]:
        found = []
        with (self.folder / "benchmarks/best_known.csv").open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["family"] == family:
                    name, path = row["instance"], self.folder / "benchmarks" / row["file"]
                    best = int(row["vehicles"] or 0), float(row["distance"])
                    best = _BETTER_THAN_PUBLISHED.get(name, best)
                    found.append(Instance(family, name, path, int(row["customers"]), *best))
        return found

    def front_quality(self, name: str, result: Result) -> dict[str, float]:
        """Raises if a plan breaks a rule or is mispriced."""
        return self.tool("front_quality").quality(self.case_path(name), json.loads(to_json(result)))

    def cheapest(self, instance: Instance, settings: Settings) -> tuple[int, float]:
        """The cheapest plan's vehicles and published objective, by the independent checker."""
        given: dict[str, Any] = self.tool("to_scenario").to_scenario(instance.path)
        result = solve(Scenario.parse(given), Controls(), settings.replace(only="cost"))
        check = self.tool("check_result").check
        (price,), faults = check(json.loads(to_json(result)), given, all_served=True)
        if faults:
            raise ValueError(f"{instance.name}: {faults[0]}")
        found = price.cost if instance.family == "mixed_fleet" else price.distance_km
        return len(result.plans[0].routes), found


def enlarged(scenario: Scenario, times: int) -> Scenario:
    """So many times the customers and trucks, each copy of a customer a little way off."""
    chance = random.Random(1)
    customers = [
        customer.replace(
            id=f"{customer.id}-{copy}",
            lat=round(customer.point[0] + chance.uniform(-0.02, 0.02), 5),
            lon=round(customer.point[1] + chance.uniform(-0.02, 0.02), 5),
        )
        for copy in range(times)
        for customer in scenario.customers
    ]
    trucks = [kind.replace(count=kind.count * times) for kind in scenario.vehicle_types]
    return scenario.replace(customers=customers, vehicle_types=trucks)
