"""What a search is asked to do, and what it reports on the way."""

import math
import os
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from coldroute.model.record import Record, Share
from coldroute.model.result import DEFAULT_SERVICE_FLOOR, Objective

DEFAULT_SECONDS = 10.0

# A generation is a fixed amount of work: about 0.1 s on two cores at 100 customers.
EFFORT_GENERATIONS = {"quick": 20, "standard": 100, "thorough": 600}
_GENERATION_S = 0.1
_SEEDS = 2**63


class Settings(Record):
    """With neither `seconds` nor `generations`, a search runs for `DEFAULT_SECONDS`."""

    algorithm: str = "insga3"
    seconds: Annotated[float, Field(gt=0, le=1e7)] | None = None
    generations: Annotated[int, Field(ge=1)] | None = None
    seed: Annotated[int, Field(ge=0, lt=_SEEDS)] = 1
    threads: Annotated[int, Field(ge=1, le=1024)] | None = None
    only: Objective | None = None
    service_floor: Share = DEFAULT_SERVICE_FLOOR
    # With cost as the only goal: what a kg of CO2, and all satisfaction, count for beside it.
    co2_price: float | None = None
    satisfaction_price: float | None = None

    @property
    def cost_weights(self) -> tuple[float, float, float]:
        """Of cost, lost satisfaction and CO2, when cost is the only goal."""
        return 1.0, self.satisfaction_price or 0.0, self.co2_price or 0.0

    def expected_seconds(self, customers: int) -> float:
        """A rough figure to show beforehand."""
        if self.generations:
            return self.generations * _GENERATION_S * generation_size(customers)
        return self.seconds or DEFAULT_SECONDS

    def seed_after(self, runs: int) -> int:
        return (self.seed + runs) % _SEEDS

    @model_validator(mode="after")
    def _has_one_budget(self) -> Self:
        if self.seconds is not None and self.generations is not None:
            raise ValueError("give seconds or generations, not both")
        return self


@dataclass(frozen=True)
class Progress:
    """A search's state. `front` has a row per plan so far: cost, satisfaction, CO2 in kg."""

    phase: Literal["compiling", "searching"]
    fraction: float
    seconds: float
    generation: int
    front: NDArray[np.float64]
    unserved: int = 0


def generation_size(customers: int) -> float:
    """The work in a generation, as a multiple of that at 100 customers."""
    return math.sqrt(max(0.1, customers / 100))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
