"""What an export is about: one plan of a result, among the plans that it was chosen from."""

from dataclasses import dataclass
from functools import cached_property

from coldroute.decide.limits import Choice, Limits, choose
from coldroute.decide.matrix import EDITED, WORKING_DAYS, Matrix, decision_matrix, plan_name
from coldroute.decide.strategies import STRATEGIES
from coldroute.evaluation.detail import PlanDetail
from coldroute.model.errors import InputError
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.exports import basis
from coldroute.report.exports.stops import StopRecord, stop_records
from coldroute.report.sentences import decision_text


@dataclass(frozen=True)
class Subject:
    """`column` is the plan's place in the matrix; `choice` is the outcome of any limits.

    `cautions` say how the user's inputs have changed since the plans were found.
    """

    result: Result
    matrix: Matrix
    column: int
    choice: Choice | None
    cautions: tuple[str, ...] = ()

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
        matrix = decision_matrix(result, working_days, selected=selected)
        name = plan if selected is None else plan_name(result, selected)
        column = [each.name for each in matrix.columns].index(str(name))
        return cls(result, matrix, column, choose(result, limits) if limits else None)

    @property
    def name(self) -> str:
        return self.matrix.columns[self.column].name

    @property
    def index(self) -> int | None:
        """The plan's place in the result; None for the edited plan."""
        return self.matrix.columns[self.column].index

    @property
    def detail(self) -> PlanDetail:
        return self.matrix.columns[self.column].detail

    @cached_property
    def plan(self) -> Plan:
        return self.detail.as_plan()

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
        return f"{self.result.scenario.name[:60]} {self.label}"

    @property
    def footer(self) -> str:
        return f"{basis.stamp(self.result)} · {self.label} · {self.title}"

    @property
    def headline(self) -> str:
        if self.name == EDITED:
            return decision_text.edited_sentence(self.result, self.detail)
        return decision_text.recommendation(self.result, self.index, self.name)

    @property
    def warning(self) -> str:
        """What must stand on every page that shows this plan's figures."""
        broken = len(self.detail.faults)
        faults = f"This plan breaks {text.count(broken, 'rule')}." if broken else ""
        unserved = basis.unserved_sentence(self.result.scenario, len(self.detail.unserved))
        return " ".join(filter(None, [*self.cautions, faults, unserved]))

    @property
    def map_note(self) -> str:
        return basis.map_note(self.result, self.detail)

    @property
    def basis(self) -> dict[str, str]:
        return basis.basis(self.result, len(self.detail.unserved))
