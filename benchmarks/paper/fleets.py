"""The paper's claims about fleets: sections 4.4.2, 4.4.3 and 4.5.3.

These are about the model and not the algorithm, so the default search solves them.
"""

import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.paper.setup import Programme, show
from coldroute.evaluation.pricing import Pricer
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.studies.sweep.design import Axis, Sweep
from coldroute.studies.sweep.run import run_sweep

_SWEEPS = {
    "Figure 7: the electric share": "ev-share=0,0.2,0.4,0.6,0.8,1",
    "Table 6: the fleet's size": "fleet-size=8,10,12,14,16",
    "Figure 8 and Table 7: the payload": "capacity-kg=4000,6000,8000,10000,12000",
}
_FIGURES = {"cost", "satisfaction", "co2_kg", "trucks_used", "electric_used", "charging_share"}


def _settings(programme: Programme) -> Settings:
    return Settings(generations=1 if programme.quick else 20)


def sweeps(programme: Programme) -> None:
    for title, words in _SWEEPS.items():
        axes = [Axis.from_text(words)]
        sweep = Sweep.of(programme.instance(), Controls(), axes, _settings(programme))
        with tempfile.TemporaryDirectory() as folder:
            rows = [
                point.values
                | point.outcome.idle_free.strategies["cost-first"].model_dump(include=_FIGURES)
                | {"unserved": point.outcome.unserved}
                for point in run_sweep(sweep, Path(folder)).points
            ]
        show(f"{title}, cost-first plans on C101", pd.DataFrame(rows))


def _all_alike(day: Scenario) -> Scenario:
    """Every truck is taken for a diesel, with no range and no charging."""
    diesel = next(kind for kind in day.vehicle_types if not kind.electric)
    return day.replace(
        vehicle_types=[diesel.replace(id=kind.id, count=kind.count) for kind in day.vehicle_types]
    )


def simplified(programme: Programme) -> None:
    day, settings = programme.instance(), _settings(programme)
    full, alike = (solve(model, Controls(), settings) for model in (day, _all_alike(day)))
    plans = {
        "Full model, cost-first": full.plans[full.picks["cost-first"]],
        "Full model, balanced": full.plans[full.picks["balanced"]],
        "S1: cost alone": solve(day, Controls(), settings.replace(only="cost")).plans[0],
        "S2: trucks all alike, cost-first": alike.plans[alike.picks["cost-first"]],
    }
    rows = []
    for name, plan in plans.items():
        real = Pricer(day).plan(plan.routes, plan.unserved)
        broken = sum(bool(route.faults) for route in real.routes)
        rows.append((name, plan.cost, real.cost, real.satisfaction, real.co2_kg, broken))
    columns = ["model", "claimed_cost", "real_cost", "satisfaction", "co2_kg", "broken_routes"]
    show("Table 9: simplified models, priced by the full one", pd.DataFrame(rows, columns=columns))


PARTS = {"sweeps": sweeps, "simplified": simplified}
