"""The session's draft: the upload or the edits that are being checked, and their way in."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from coldroute.inputs.editing.draft import Draft
from coldroute.model.errors import ColdRouteError
from coldroute.travel.refresh import carry_roads
from coldroute.working import actions
from coldroute.working.work import Upload
from pages.common.roads.road_work import road_progress
from pages.common.session import state

DATA_PAGE = "pages/data_page.py"

_VERSION, _REFUSAL = "draft-version", "draft-refusal"
_OF_THE_LIST, _DRAWN = "draft-of-the-list", "draft-drawn"


def _upload() -> Upload:
    """A scenario that changed elsewhere starts a fresh draft, unless an upload still waits."""
    upload, scenario = state.work().upload, state.scenario()
    if upload and (upload.seen is scenario or not upload.loaded):
        return upload
    upload = st.session_state.get(_OF_THE_LIST)
    if upload is None or upload.seen is not scenario:
        upload = st.session_state[_OF_THE_LIST] = Upload(Draft(base=scenario), scenario)
    return upload


def current() -> Draft:
    return _upload().draft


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
    loaded = _upload().loaded and not new
    try:
        draft = make()
        scenario = draft.reading.scenario
        if scenario and draft.base is not None and scenario.travel.estimated:
            with road_progress() as on_progress:
                scenario = carry_roads(draft.base, scenario, on_progress)
    except ColdRouteError as error:
        st.session_state[_REFUSAL] = str(error)
    else:
        st.session_state[_REFUSAL] = ""
        if draft.result and new:
            state.open_result(draft.result)
        elif scenario is None:
            state.do(actions.set_upload, Upload(draft, state.scenario(), loaded))
        elif loaded:
            state.do(actions.set_upload, Upload(draft, scenario), scenario)
        else:
            state.do(actions.load_scenario, scenario, upload=Upload(draft, scenario))
    st.session_state[_DRAWN] = current() if same_widgets else None


def set_options(**changes: Any) -> None:
    change(lambda: current().with_options(**changes))


def discard() -> None:
    """Go back to the loaded list."""
    state.do(actions.set_upload, None)
    st.session_state[_REFUSAL] = ""
