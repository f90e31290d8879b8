"""What one browser session is working on. Pages share state only through these functions."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from coldroute.decide.strategies import pick_strategies
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.samples import load_sample
from coldroute.jobs import SOLVES
from coldroute.model.result import DEFAULT_SERVICE_FLOOR, Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.travel.permissions import is_shared

PLAN_PAGE = "pages/plan_page.py"
DEFAULT_STRATEGY = "balanced"

_KEY = "work"


@dataclass
class Solves:
    """Job ids: the solve that is waiting or running, and the one that gave the result."""

    open_id: str | None = None
    shown_id: str | None = None
    problem: str = ""  # why the last solve gave no result


@dataclass
class _Work:
    owner: str = field(default_factory=lambda: secrets.token_urlsafe(16))
    scenario: Scenario | None = None
    controls: Controls = field(default_factory=Controls)
    service_floor: float = DEFAULT_SERVICE_FLOOR
    result: Result | None = None
    solved_for: Scenario | None = None
    pricer: Pricer | None = None
    selected: int = 0
    strategy: str | None = DEFAULT_STRATEGY
    solves: Solves = field(default_factory=Solves)


def _work() -> _Work:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = _Work()
    return st.session_state[_KEY]


def owner() -> str:
    """This session's name in the job queues."""
    return _work().owner


def scenario() -> Scenario:
    """The loaded scenario, before the controls. A new session starts with a sample."""
    work = _work()
    if work.scenario is None:
        work.scenario = load_sample()
    return work.scenario


def set_scenario(changed: Scenario, *, new: bool = False) -> None:
    """Keep an edited scenario, which marks the result as out of date.

    A `new` one (an upload, a sample, a saved scenario) also clears the controls and the result.
    """
    work = _work()
    work.scenario = changed
    if new:
        work.controls = Controls()
        work.result = work.solved_for = work.pricer = None
        if job := SOLVES.get(work.solves.open_id):
            SOLVES.stop(job)
        work.solves = Solves()


def controls() -> Controls:
    return _work().controls


def set_controls(changed: Controls) -> None:
    _work().controls = changed


def service_floor() -> float:
    return _work().service_floor


def set_service_floor(floor: float) -> None:
    """Pick the strategies again from the same plans."""
    work = _work()
    work.service_floor = floor
    if work.result is not None:
        picks = pick_strategies(work.result.objectives(), floor)
        work.result = work.result.model_copy(update={"service_floor": floor, "picks": picks})
        if work.strategy:
            select_strategy(work.strategy)


def result() -> Result | None:
    return _work().result


def require_result() -> Result:
    """The result; without one, the page says what to do next and ends here."""
    shown = result()
    if shown is None:
        with st.container(border=True, horizontal_alignment="center", key="empty-page"):
            st.subheader("No plans yet", icon=":material/route:", anchor=False, width="content")
            st.text("Find plans for your customers first. This page then fills in.")
            if st.button("Go to the plan", type="primary", icon=":material/arrow_forward:"):
                st.switch_page(PLAN_PAGE)
        st.stop()
    return shown


def open_result(opened: Result) -> None:
    """Show a saved result or a study's point, with the scenario and controls that gave it."""
    original = opened.original_scenario()
    set_scenario(original, new=True)
    set_controls(opened.controls)
    _work().service_floor = opened.service_floor
    show_result(opened, original)


def show_result(found: Result, solved_for: Scenario) -> None:
    """Show a finished solve, leaving the inputs as the user has them now."""
    work = _work()
    work.result, work.solved_for, work.pricer = found, solved_for, None
    work.strategy = work.strategy or DEFAULT_STRATEGY
    set_service_floor(work.service_floor)


def update_result(changed: Result) -> None:
    """Keep the same plans with something added, such as an edited plan or road lines."""
    _work().result = changed


def out_of_date() -> bool:
    """Whether the scenario or the controls have changed since the result was found."""
    work = _work()
    if work.result is None:
        return False
    same_scenario = work.scenario is work.solved_for or work.scenario == work.solved_for
    return not same_scenario or work.controls != work.result.controls


def selected_index() -> int:
    return _work().selected


def selected_strategy() -> str | None:
    """The strategy whose plan is selected; None for a plan that no strategy picks."""
    return _work().strategy


def select_plan(index: int) -> None:
    work = _work()
    if work.result is not None and 0 <= index < len(work.result.plans):
        names = [name for name, picked in work.result.picks.items() if picked == index]
        work.selected = index
        work.strategy = work.strategy if work.strategy in names else next(iter(names), None)


def select_strategy(name: str) -> None:
    work = _work()
    work.strategy = name
    if work.result is not None:
        work.selected = work.result.picks[name]


def pricer() -> Pricer:
    """The result's pricer, which remembers the routes that it has priced."""
    work = _work()
    if work.pricer is None:
        work.pricer = Pricer(require_result().scenario)
    return work.pricer


def plan_detail(index: int | None = None) -> PlanDetail:
    """A plan of the result, by default the selected one, priced stop by stop."""
    plan = require_result().plans[selected_index() if index is None else index]
    return pricer().plan(plan.routes, plan.unserved)


def solves() -> Solves:
    return _work().solves


def dark() -> bool:
    """Whether the browser shows the dark theme."""
    return st.context.theme.type == "dark"


def operator_only() -> bool:
    """Whether others can reach this dashboard, so that users may not set addresses or paths."""
    return is_shared(st.get_option("server.address") or "", st.context.headers)
