"""What an export is about: one plan of a result, among the plans that it was chosen from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from coldroute.decide.limits import Choice, Limits, choose
from coldroute.decide.matrix import (
    EDITED,
    WORKING_DAYS,
    Matrix,
    check_working_days,
    decision_matrix,
    plan_name,
    strategy_picks,
)
from coldroute.decide.pinned import Pinned
from coldroute.decide.strategies import STRATEGIES
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import price_plan
from coldroute.model.errors import InputError
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.exports import basis
from coldroute.report.exports.stops import StopRecord, stop_records
from coldroute.report.sentences import decision_text
from coldroute.studies.savings import SavingSplit, can_split, split_saving


@dataclass(frozen=True)
class Subject:
    """`index` is the plan's place in the result, and None for the edited plan.

    `choice` is the outcome of any limits. `notice` says how the user's inputs have changed since
    the plans were found. `unchanged` gives the same day's plans with no control set; without it
    they are searched for, if a saving has to be split.
    """

    result: Result
    name: str
    index: int | None
    working_days: int
    choice: Choice | None
    notice: str = ""
    pinned: Sequence[Pinned] = ()
    unchanged: Callable[[], Result] | None = None

    @classmethod
    def of(
        cls,
        result: Result,
        plan: str | int = "balanced",
        working_days: int = WORKING_DAYS,
        limits: Limits | None = None,
    ) -> "Subject":
        """`plan` is a strategy, ``"edited"``, or an index into the result's plans."""
        selected = plan if isinstance(plan, int) else None
        if selected is not None and not 0 <= selected < len(result.plans):
            raise InputError(
                f"There is no plan {selected + 1}. Choose one from 1 to {len(result.plans)}."
            )
        if plan == EDITED and result.edited is None:
            raise InputError(
                "This result has no edited plan. Move a stop on the Plan details page and save "
                "the result, or choose a strategy."
            )
        if selected is None and plan not in (*STRATEGIES, EDITED):
            raise InputError(
                f"There is no strategy {plan}. Choose {', '.join(STRATEGIES)} or {EDITED}."
            )
        check_working_days(working_days)
        name = str(plan) if selected is None else plan_name(result, selected)
        index = strategy_picks(result).get(name, selected)
        return cls(result, name, index, working_days, choose(result, limits) if limits else None)

    @cached_property
    def matrix(self) -> Matrix:
        """This prices today's plan, which is slow and which the data files do not need."""
        return decision_matrix(self.result, self.working_days, selected=self.index)

    @property
    def column(self) -> int:
        return [option.name for option in self.matrix.columns].index(self.name)

    @cached_property
    def detail(self) -> PlanDetail:
        plan = self.result.edited if self.index is None else self.result.plans[self.index]
        assert plan is not None
        return price_plan(self.result.scenario, plan)

    @cached_property
    def plan(self) -> Plan:
        return self.detail.as_plan()

    @cached_property
    def split(self) -> SavingSplit | None:
        """The saving against today as routing and change of fleet or windows, where it is both."""
        if not (can_split(self.result) and self.detail.routes):
            return None
        return split_saving(
            self.result, self.detail, self.name, self.unchanged and self.unchanged()
        )

    @cached_property
    def stops(self) -> list[StopRecord]:
        return stop_records(self.result.scenario, self.detail)

    @property
    def currency(self) -> str:
        return self.result.scenario.currency

    @property
    def title(self) -> str:
        return self.result.scenario.name.strip() or "Delivery plan"

    @property
    def label(self) -> str:
        """``Balanced plan``."""
        return f"{self.name.capitalize()} plan"

    @property
    def file_stem(self) -> str:
        return f"{self.result.scenario.name[:60]} {self.label}" + " out of date" * bool(self.notice)

    @property
    def footer(self) -> str:
        return f"{basis.stamp(self.result)} · {self.label} · {self.title}"

    def headline(self, *, against_today: bool = True) -> str:
        result = self.result
        if not against_today:
            result = result.model_copy(
                update={"scenario": result.scenario.model_copy(update={"today": ()})}
            )
        if self.name == EDITED:
            return decision_text.edited_sentence(result, self.detail)
        return decision_text.recommendation(result, self.index, self.name)

    @property
    def warning(self) -> str:
        """What must stand on every page that shows this plan's figures."""
        broken = len(self.detail.faults)
        faults = f"This plan breaks {text.count(broken, 'rule')}." if broken else ""
        unserved = text.unserved_note(self.result, self.detail)
        return " ".join(filter(None, [self.notice, faults, unserved]))

    @property
    def basis(self) -> dict[str, str]:
        return basis.basis(self.result, self.detail)
