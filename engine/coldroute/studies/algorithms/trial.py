"""One run of one algorithm, with the fronts that it passed through."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from coldroute.model.record import Record
from coldroute.model.scenario import Scenario
from coldroute.search.settings import Progress, Settings
from coldroute.studies.runner.executor import Context

if TYPE_CHECKING:
    from coldroute.search.algorithms import Algorithm

Front = tuple[tuple[float, float, float], ...]  # rows of cost, satisfaction and CO2

# Shares of the budget; closer together early, when fronts change most.
CHECKPOINTS = (0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


class Trial(Record):
    """`history` holds the front as it stood at each of the `CHECKPOINTS`."""

    algorithm: str
    seed: int
    seconds: float
    evaluations: int
    unserved: int
    front: Front = Field(min_length=1)
    history: tuple[Front, ...] = Field(min_length=len(CHECKPOINTS), max_length=len(CHECKPOINTS))
    found_none: bool = False  # then `front` is only the plan that settled who is served

    @property
    def own_front(self) -> Front:
        return () if self.found_none else self.front


def run_trial(
    scenario: Scenario, settings: Settings, context: Context, stand_in: "Algorithm | None" = None
) -> Trial:
    from coldroute.search.run import find_plans

    history: list[NDArray[np.float64]] = []
    latest = np.empty((0, 3))

    def note(progress: Progress) -> None:
        nonlocal latest
        while len(history) < len(CHECKPOINTS) and CHECKPOINTS[len(history)] < progress.fraction:
            history.append(latest)
        latest = progress.front

    plans, run = find_plans(
        scenario,
        settings.replace(threads=context.threads),
        on_progress=note,
        should_stop=context.should_stop,
        algorithm=stand_in,
    )
    history += [latest] * (len(CHECKPOINTS) - len(history))
    return Trial(
        algorithm=settings.algorithm,
        seed=settings.seed,
        seconds=run.seconds,
        evaluations=run.evaluations,
        unserved=len(scenario.customers) - sum(len(r.customers) for r in plans[0].routes),
        front=tuple((plan.cost, plan.satisfaction, plan.co2_kg) for plan in plans),
        history=tuple(tuple(front.round(5).tolist()) for front in history),
        found_none=not len(latest),
    )
