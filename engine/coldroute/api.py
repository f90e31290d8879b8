"""The functions that `import coldroute` offers."""

from collections.abc import Callable
from pathlib import Path

from coldroute.decide.strategies import STRATEGIES, pick_strategies
from coldroute.inputs.loading import load_scenario
from coldroute.model.errors import InputError
from coldroute.model.fleet_case import FleetCase
from coldroute.model.period import Period
from coldroute.model.plan import Plan
from coldroute.model.result import Controls, Objective, Result
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Progress, Settings
from coldroute.storage.files import read_result, to_json, write_atomically


def load(
    path: str | Path,
    *,
    depot: tuple[float, float] | None = None,
    date: str | None = None,
    fleet: str | Path | None = None,
) -> Scenario:
    """Read a table of customers, a scenario file, or a Solomon or VRPLIB file.

    Parameters
    ----------
    path
        The file. From a result file, the scenario is read as it was before the controls.
    depot
        Latitude and longitude (x and y for a planar table), for a table that has no depot.
    date
        The day to take from a file that has several: a date, a weekday or its label.
    fleet
        A fleet list, with a row for each truck or type.
    """
    return load_scenario(path, depot=depot, date=date, fleet=fleet)


def load_result(path: str | Path) -> Result:
    """Read a result that `save`, the command or the dashboard wrote."""
    return read_result(Path(path))


def solve(
    scenario: Scenario,
    *,
    ev_share: float | None = None,
    capacity_kg: float | None = None,
    tolerance_min: float | None = None,
    seconds: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    only: Objective | None = None,
    service_floor: float | None = None,
    start_from: Result | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Find the plans that no other plan found beats on cost, satisfaction and CO2 at once.

    Parameters
    ----------
    scenario
        The day to plan, from `load`.
    ev_share, capacity_kg, tolerance_min
        The three controls: the electric share of the trucks (0 to 1), the largest payload, and
        the minutes allowed either side of each preferred window. None leaves the scenario's own.
    seconds, generations
        One budget or the other; the default is 10 seconds. `generations` is repeatable.
    seed, threads
        By default seed 1, on every core.
    only
        ``"cost"``, ``"satisfaction"`` or ``"co2"``, to pursue that goal alone.
    service_floor
        The least satisfaction (0 to 1, by default 0.8) that a strategy may pick.
    start_from
        A result whose plans the search begins from.
    on_progress, should_stop
        Called as the search goes. When `should_stop` returns True, the plans so far are returned.
    """
    if not isinstance(scenario, Scenario):
        raise InputError("solve takes a scenario. Read the file first, with coldroute.load(path).")
    controls = {"ev_share": ev_share, "capacity_kg": capacity_kg, "tolerance_min": tolerance_min}
    budget = {"seconds": seconds, "generations": generations, "seed": seed, "threads": threads}
    from coldroute import solver  # loads numba

    return solver.solve(
        scenario,
        Controls.parse(controls),
        Settings.parse(budget | {"only": only, "service_floor": service_floor}),
        earlier=start_from.plans if start_from else (),
        on_progress=on_progress or (lambda _: None),
        should_stop=should_stop or (lambda: False),
    )


def pick(result: Result, strategy: str = "balanced", *, service_floor: float | None = None) -> Plan:
    """The plan that a strategy chooses.

    Parameters
    ----------
    strategy
        ``"cost-first"``, ``"balanced"``, ``"green-first"`` or ``"service-first"``.
    service_floor
        The least satisfaction (0 to 1); by default the result's own. If no plan reaches it, the
        choice is among the most satisfying plans.
    """
    if strategy not in STRATEGIES:
        raise InputError(f"There is no strategy {strategy}. Choose from: {', '.join(STRATEGIES)}.")
    floor = result.service_floor if service_floor is None else service_floor
    if not 0 <= floor <= 1:
        raise InputError(f"service_floor is a share from 0 to 1, such as 0.95, not {floor:g}.")
    return result.plans[pick_strategies(result.objectives(), floor)[strategy]]


def save(item: Scenario | Result | Period | FleetCase, path: str | Path) -> None:
    """Write it as JSON. If that fails, an earlier file is left whole."""
    if not isinstance(item, Scenario | Result | Period | FleetCase):
        raise InputError("save takes a scenario or a whole result, and then the path.")
    write_atomically(Path(path), to_json(item))
