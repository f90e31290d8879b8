"""The session's draft: the upload or the edits that are being checked, and their way in."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from coldroute.inputs import remembered
from coldroute.inputs.build.kept import Kept
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.files.grids import Grid
from coldroute.inputs.options import Part
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.errors import ColdRouteError, InputError
from coldroute.model.scenario import Scenario
from coldroute.travel.refresh import carry_roads
from coldroute.working import days, intake
from coldroute.working.upload import own_parts
from pages.common.roads.road_work import road_progress
from pages.common.session import state

DATA_PAGE = "pages/data_page.py"

_VERSION, _REFUSAL = "draft-version", "draft-refusal"
_OF_THE_LIST, _DRAWN = "draft-of-the-list", "draft-drawn"
_NO_ROADS = (
    "Your own distance tables do not cover all of these customers, so straight lines are used. "
    "Load tables that do on the Roads page."
)


def current() -> Draft:
    """The draft to show. A file's stays through any edit; a list's follows the loaded day."""
    upload, scenario = state.work().upload, state.scenario()
    if upload and (upload.seen is scenario or upload.waiting or upload.draft.name):
        return upload.draft
    held = st.session_state.get(_OF_THE_LIST)
    if held is None or held[0] is not scenario:
        held = st.session_state[_OF_THE_LIST] = scenario, Draft.of_list(scenario)
    return held[1]


def latest() -> Draft:
    """The draft to change, which knows of whatever was edited on other pages."""
    return intake.draft_to_change(state.work())


def described() -> frozenset[Part]:
    return own_parts(state.work().upload, state.scenario())


def version() -> int:
    """Part of the key of every widget that must start afresh when the draft is replaced."""
    if st.session_state.get(_DRAWN) is not (draft := current()):
        st.session_state[_DRAWN] = draft
        st.session_state[_VERSION] = st.session_state.get(_VERSION, -1) + 1
    return st.session_state[_VERSION]


def refusal() -> str:
    """Why the last step was not taken."""
    return st.session_state.get(_REFUSAL, "")


def change(make: Callable[[], Draft], *, new: bool = False, same_widgets: bool = False) -> None:
    """Take a step. The loaded work changes only when the draft has no problem left."""
    taken = attempt(lambda: _take(make(), new))
    # A refused edit must leave the grid, or it would be sent again with the next one.
    st.session_state[_DRAWN] = current() if same_widgets and taken else None


def set_options(**changes: Any) -> None:
    change(lambda: latest().with_options(**changes))
    if not refusal() and changes.keys() & {"columns", "share_floor", "time_zone"}:
        remembered.remember(current().reading.tables, current().options)


def add_fleet_list(open_list: Callable[[], list[Grid]]) -> None:
    def with_list() -> Draft:
        draft = latest()
        if not draft.name and not draft.grids:
            draft = Draft(kept=Kept(state.scenario(), described()))
        return draft.with_fleet_list(open_list())

    change(with_list)


def pick_day(name: str) -> None:
    def pick() -> None:
        state.do(days.pick_day, name, _on_roads(days.day_of(state.work(), name)))

    attempt(pick)
    st.session_state[_DRAWN] = None


def discard() -> None:
    """Go back to what was loaded."""
    state.do(intake.discard_draft)
    st.session_state[_REFUSAL] = ""


def attempt(step: Callable[[], object]) -> bool:
    """Whether the step could be taken; if not, `refusal` says why."""
    try:
        step()
    except ColdRouteError as error:
        st.session_state[_REFUSAL] = str(error)
        return False
    st.session_state[_REFUSAL] = ""
    return True


def _take(draft: Draft, new: bool) -> None:
    work = state.work()
    day, scenario = intake.day_in(work, draft, new)
    if draft.result and new:
        state.open_result(draft.result)
    elif scenario is None:
        state.do(intake.hold_draft, draft, new)
    elif new or (work.upload and not work.upload.loaded):
        keeps_roads = draft.is_table and draft.kept and Part.DEPOTS in draft.kept.parts
        state.do(intake.load_draft, draft, day, _on_roads(scenario) if keeps_roads else scenario)
    else:
        if scenario.travel.estimated:
            with road_progress() as on_progress:
                scenario = carry_roads(work.scenario, scenario, on_progress)
        state.do(intake.apply_draft, draft, day, scenario)


def _on_roads(day: Scenario) -> Scenario:
    """Another day on the roads of the loaded one."""
    loaded = state.scenario()
    if not day.travel.estimated or day.planar != loaded.planar:
        return day
    try:
        with road_progress() as on_progress:
            return carry_roads(loaded, day, on_progress)
    except InputError:
        if (source := loaded.travel.source) and source.kind != "own":
            raise
        return with_cautions(day, [*cautions_of(day), _NO_ROADS])
