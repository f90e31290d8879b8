"""A study as one reader looks at it: one strategy, one way to count idle trucks."""

from dataclasses import dataclass
from functools import cached_property

from coldroute.edits.controls import apply_controls
from coldroute.studies.sweep.design import Axis, Place
from coldroute.studies.sweep.factors import Value
from coldroute.studies.sweep.outcome import Figures
from coldroute.studies.sweep.study import Point, Study

DEFAULT_STRATEGY = "cost-first"
DEFAULT_CARBON_PRICE_PER_T = 100.0


@dataclass(frozen=True)
class View:
    """Lines run `along` one axis. With two, the other is `across`, and is held at one `level`.

    `held` picks that level; by default it is the one nearest to the fleet as it is.
    """

    study: Study
    strategy: str = DEFAULT_STRATEGY
    charge_idle: bool = False
    carbon_price_per_t: float = DEFAULT_CARBON_PRICE_PER_T
    held: Value | None = None

    @property
    def currency(self) -> str:
        return self.study.sweep.scenario.currency

    @property
    def along(self) -> Axis:
        """The electric share if it varies, or else what the manager can choose."""
        return min(
            self.study.sweep.axes,
            key=lambda axis: (
                len(axis.values) < 2,
                axis.factor != "ev-share",
                not axis.about.choice,
            ),
        )

    @property
    def across(self) -> Axis | None:
        return next((axis for axis in self.study.sweep.axes if axis is not self.along), None)

    @cached_property
    def level(self) -> Value | None:
        across, sweep = self.across, self.study.sweep
        if across is None:
            return None
        if self.held in across.values:
            return self.held
        solved = [value for value in across.values if self.line(value)] or list(across.values)
        today = across.about.today(apply_controls(sweep.scenario, sweep.controls))
        if isinstance(today, str):
            return today if today in solved else solved[0]
        return min(solved, key=lambda value: abs(float(value) - today))

    @cached_property
    def repeated(self) -> set[Place]:
        """The finished points that have the same fleet as one before them on the axes."""
        twins, first = self.study.sweep.twins(), dict[Place, Place]()
        places = [point.place for point in self.study.points]
        return {p for p in places if first.setdefault(twins.get(p, p), p) != p}

    def line(self, level: Value | None) -> list[Point]:
        """The finished points at one level of `across`, in order."""
        across = self.across
        return [p for p in self.study.points if not across or p.values[across.factor] == level]

    def figures(self, point: Point, strategy: str | None = None) -> Figures:
        return point.outcome.costing(self.charge_idle).strategies[strategy or self.strategy]

    def band(self, point: Point, measure: str, strategy: str | None = None) -> tuple[float, float]:
        """The least and the most of a figure over the repeats and the answer made from them."""
        alike = [run for run in point.runs if run.unserved == point.outcome.unserved]
        costings = (outcome.costing(self.charge_idle) for outcome in (point.outcome, *alike))
        found = [getattr(c.strategies[strategy or self.strategy], measure) for c in costings]
        return min(found), max(found)
