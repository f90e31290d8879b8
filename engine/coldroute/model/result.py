"""A solved scenario: the plans on the front, and all that is needed to audit them."""

from collections.abc import Iterable
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field, model_validator

from coldroute.model.fleet import Energy, VehicleType
from coldroute.model.network import Network
from coldroute.model.plan import Plan, Route, Unserved
from coldroute.model.record import Amount, File, Positive, Record, Share
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer
from coldroute.model.travel import RoadLine

DEFAULT_SERVICE_FLOOR = 0.8

Objective = Literal["cost", "satisfaction", "co2"]


class Controls(Record):
    """The three controls. One that is None leaves the scenario as it is."""

    ev_share: Share | None = None
    capacity_kg: Positive | None = None
    tolerance_min: Amount | None = None


class Original(Record):
    """The parts of a scenario that the controls rewrote, as they were."""

    vehicle_types: tuple[VehicleType, ...] | None = None
    customers: tuple[Customer, ...] | None = None
    energy: Energy | None = None


class Run(Record):
    """How a result was found. `steps` counts route-search moves and `evaluations` children."""

    # The format leaves this part open, so that other solvers can note their own facts.
    model_config = ConfigDict(extra="allow")

    algorithm: str = ""
    seed: int = 0
    seconds: float = 0.0
    generations: int = 0
    evaluations: int = 0
    steps: int = 0
    threads: int = 1
    only: Objective | None = None
    stopped_early: bool = False
    earlier_plans: int = 0  # those that the search started from
    version: str = ""


class Result(File):
    """The plans that no other plan found beats on cost, satisfaction and CO2 at once."""

    scenario: Scenario
    controls: Controls = Controls()
    original: Original = Original()
    service_floor: Share = DEFAULT_SERVICE_FLOOR
    run: Run = Run()
    picks: dict[str, int] = Field(default_factory=dict)
    plans: tuple[Plan, ...] = Field(min_length=1)
    # A planner's own version of a plan. It may break rules, so it stays outside `plans`.
    edited: Plan | None = None
    # The roads drawn so far, by "lat,lon;lat,lon". Filled in as plans are shown; no figure uses it.
    lines: dict[str, RoadLine] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _refers_to_what_exists(self) -> Self:
        for name, index in self.picks.items():
            if not 0 <= index < len(self.plans):
                raise ValueError(f"picks.{name}: there is no plan {index}; solve again")
        network = Network(self.scenario)
        left_out = {entry.customer for plan in self._all_plans for entry in plan.unserved}
        if not all(map(network.knows, self._routes)) or left_out - set(network.customers):
            raise ValueError("plans: name a site or truck that the scenario lacks; solve again")
        return self

    @property
    def _all_plans(self) -> tuple[Plan, ...]:
        return (*self.plans, self.edited) if self.edited else self.plans

    @property
    def _routes(self) -> Iterable[Route]:
        """Each route once, however many plans share it."""
        return {id(route): route for plan in self._all_plans for route in plan.routes}.values()

    @property
    def uses_format_2(self) -> bool:
        trucks, customers = self.original.vehicle_types or (), self.original.customers or ()
        parts: list[Record | Route] = [self.scenario, *trucks, *customers, *self._routes]
        return any(part.uses_format_2 for part in parts)

    @property
    def unserved(self) -> tuple[Unserved, ...]:
        """The customers left out, which are the same in every plan."""
        return self.plans[0].unserved

    def objectives(self) -> NDArray[np.float64]:
        """One row per plan: cost, satisfaction, CO2 in kg."""
        return np.array([(plan.cost, plan.satisfaction, plan.co2_kg) for plan in self.plans])

    def original_scenario(self) -> Scenario:
        """The scenario as it was before the controls rewrote it."""
        parts = {name: part for name, part in self.original if part is not None}
        return self.scenario.replace(**parts) if parts else self.scenario
