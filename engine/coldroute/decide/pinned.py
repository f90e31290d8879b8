"""A setting of the three controls that is kept for comparison, with one of its plans."""

from dataclasses import dataclass

from coldroute.model.plan import Plan
from coldroute.model.result import Result


@dataclass(frozen=True)
class Pinned:
    """`name` may be empty. `rule` says how `plan`, an index, was picked: ``balanced``, say."""

    name: str
    result: Result
    plan: int
    rule: str = "balanced"
    earlier_inputs: bool = False  # whether the customers, fleet or prices have changed since

    @property
    def picked(self) -> Plan:
        return self.result.plans[self.plan]
