"""What a session has decided about its result: limits, working days, and its own edits."""

from dataclasses import dataclass, field

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from coldroute.decide.limits import Choice, Limits, choose
from coldroute.decide.matrix import EDITED, TODAY, WORKING_DAYS, plan_name
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.editing import SpareTruck, move_stop
from coldroute.manual.routes import Rounds
from coldroute.manual.today import Today, price_today
from coldroute.model.plan import Plan
from pages.common.session import state

_KEY = "decision"


@dataclass(frozen=True)
class _Edit:
    """An edited plan, and the index of the plan that it began as, if that is known."""

    plan: Plan | None
    origin: int | None = None


@dataclass
class _Decision:
    plans: tuple[Plan, ...] = ()
    sites: tuple[str, int] = ("", 0)
    limits: Limits | None = None
    working_days: int = WORKING_DAYS
    edits: list[_Edit] = field(default_factory=list)  # the last is the result's `edited`
    aside: str | None = None  # today's or the edited plan, shown in place of the selected one
    aside_of: int = 0
    rounds: Rounds | None = None


def _decision() -> _Decision:
    """The session's record, without whatever belonged to an earlier result."""
    mine: _Decision = st.session_state.setdefault(_KEY, _Decision())
    result = state.result()
    if result is not None and mine.plans is not result.plans:
        sites = (result.scenario.name, len(result.scenario.customers))
        limits = mine.limits if sites == mine.sites else None
        mine = _Decision(result.plans, sites, limits, mine.working_days, [_Edit(result.edited)])
        st.session_state[_KEY] = mine
    if mine.aside_of != state.selected_index():
        mine.aside = None
    return mine


def working_days() -> int:
    return _decision().working_days


def set_working_days(days: int) -> None:
    _decision().working_days = days


def limits() -> Limits | None:
    return _decision().limits


def set_limits(changed: Limits | None) -> None:
    """Keep the limits, and select the best plan within them if there is one."""
    _decision().limits = changed
    if (outcome := choice()) and outcome.best is not None:
        state.select_plan(outcome.best)
        show(None)


def choice() -> Choice | None:
    result, kept = state.result(), limits()
    return choose(result, kept) if result and kept else None


def within() -> NDArray[np.bool_] | None:
    """Whether each plan keeps the user's limits; None if there are none."""
    outcome = choice()
    return outcome.within if outcome else None


def today() -> Today | None:
    with st.spinner("Pricing today's plan"):
        return price_today(state.require_result())


def show(aside: str | None) -> None:
    """Show `TODAY` or `EDITED` until another plan is selected; None shows the selected plan."""
    mine = _decision()
    mine.aside, mine.aside_of = aside, state.selected_index()


def shown_name() -> str:
    """A strategy, `CHOSEN`, `EDITED` or `TODAY`."""
    if name := _decision().aside or state.selected_strategy():
        return name
    return plan_name(state.require_result(), state.selected_index())


def shown_detail() -> PlanDetail:
    name, edited = shown_name(), state.require_result().edited
    if name == TODAY and (priced := today()):
        return priced.detail
    if name == EDITED and edited:
        return state.pricer().plan(edited.routes, edited.unserved)
    return state.plan_detail()


def rounds() -> Rounds:
    mine = _decision()
    mine.rounds = mine.rounds or Rounds(state.require_result().scenario)
    return mine.rounds


def edit_origin() -> int | None:
    return _decision().edits[-1].origin


def can_undo() -> bool:
    return len(_decision().edits) > 1


def move(customer: str, truck: int | SpareTruck, position: int | None) -> None:
    """Move a stop of the plan on show. The outcome is the edited plan, and is shown."""
    origin = edit_origin() if shown_name() == EDITED else state.selected_index()
    found = None if origin is None else state.require_result().plans[origin]
    moved = move_stop(rounds(), shown_detail().as_plan(), customer, truck, position, origin=found)
    _decision().edits.append(_Edit(moved.as_plan(), origin))
    _apply_last_edit()


def discard_edits() -> None:
    """Drop the edited plan; this too can be undone."""
    _decision().edits.append(_Edit(None))
    _apply_last_edit()


def undo() -> None:
    if can_undo():
        _decision().edits.pop()
        _apply_last_edit()


def _apply_last_edit() -> None:
    edited = _decision().edits[-1].plan
    state.update_result(state.require_result().model_copy(update={"edited": edited}))
    show(EDITED if edited else None)
