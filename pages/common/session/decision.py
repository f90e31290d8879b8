"""The plan on show, priced, and the user's edits to it."""

import streamlit as st

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.editing import NewTrip, SpareTruck, move_stop
from coldroute.manual.routes import Rounds
from coldroute.manual.today import Today, price_today
from coldroute.model.plan import Plan
from coldroute.working import actions
from pages.common.session import state

_ROUNDS = "work-rounds"


def today() -> Today | None:
    with st.spinner("Pricing today's plan"):
        return price_today(state.require_result())


def show(name: str | None) -> None:
    """Show a strategy, `CHOSEN`, `EDITED` or `TODAY`; None goes back to the selected plan."""
    state.do(actions.show, name)


def leave_today() -> None:
    """Today's plan is only looked at, on Plan details; the other pages show the user's choice."""
    if shown_name() == TODAY:
        show(None)


def shown_name() -> str:
    """A strategy, `CHOSEN`, `EDITED` or `TODAY`."""
    return state.work().shown


def shown_detail() -> PlanDetail:
    work, result = state.work(), state.require_result()
    if work.shown == TODAY and (priced := today()):
        return priced.detail
    plan = result.edited if work.shown == EDITED and result.edited else result.plans[work.selected]
    return state.pricer().plan(plan.routes, plan.unserved)


def rounds() -> Rounds:
    scenario, known = state.require_result().scenario, st.session_state.get(_ROUNDS)
    if known is None or known.scenario is not scenario:
        known = st.session_state[_ROUNDS] = Rounds(scenario)
    return known


def edit_origin() -> tuple[str, PlanDetail] | None:
    """The name and figures of the plan that the edit on show began as."""
    edit = state.work().edit
    if shown_name() != EDITED or edit is None or (origin := _origin()) is None:
        return None
    return edit.origin_name, state.pricer().plan(origin.routes, origin.unserved)


def _origin() -> Plan | None:
    work = state.work()
    if work.shown != EDITED:
        return state.require_result().plans[work.selected]
    origin = work.edit.origin if work.edit else None
    return origin if origin and all(map(state.pricer().network.knows, origin.routes)) else None


def move(
    customer: str, truck: int | SpareTruck, position: int | None, trip: int | NewTrip | None
) -> None:
    """Move a stop of the plan on show. The outcome is the edited plan, and is shown."""
    plan = shown_detail().as_plan()
    moved = move_stop(rounds(), plan, customer, truck, position, trip=trip, origin=_origin())
    state.do(actions.edit_plan, moved.as_plan())


def discard_edits() -> None:
    state.do(actions.discard_edit)
