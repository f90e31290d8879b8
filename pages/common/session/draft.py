"""The session's draft: the upload or the edits that are being checked, and their way in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from coldroute.inputs.editing.draft import Draft
from coldroute.model.errors import ColdRouteError
from coldroute.model.scenario import Scenario
from coldroute.travel.refresh import carry_roads
from pages.common.roads.road_work import road_progress
from pages.common.session import state

DATA_PAGE = "pages/data_page.py"

_KEY = "draft"


@dataclass
class _Slot:
    """`seen` is the scenario that was loaded when the draft last changed."""

    draft: Draft
    seen: Scenario
    loaded: bool = True
    version: int = 0
    refusal: str = ""


def _slot() -> _Slot:
    """A scenario that changed elsewhere starts a fresh draft, unless an upload still waits."""
    slot, scenario = st.session_state.get(_KEY), state.scenario()
    if slot is None or (slot.seen is not scenario and slot.loaded):
        slot = _Slot(Draft(base=scenario), scenario, version=slot.version + 1 if slot else 0)
        st.session_state[_KEY] = slot
    return slot


def current() -> Draft:
    return _slot().draft


def version() -> int:
    """Part of the key of every widget that must start afresh when the draft is replaced."""
    return _slot().version


def refusal() -> str:
    """Why the last step was not taken."""
    return _slot().refusal


def change(make: Callable[[], Draft], *, new: bool = False, same_widgets: bool = False) -> None:
    """Take a step. The loaded work changes only when the draft has no problem left."""
    slot = _slot()
    loaded = slot.loaded and not new
    slot.version += not same_widgets
    try:
        draft = make()
        if (scenario := draft.reading.scenario) is not None:
            if draft.base is not None and scenario.travel.estimated:
                with road_progress() as on_progress:
                    scenario = carry_roads(draft.base, scenario, on_progress)
            state.set_scenario(scenario, new=not loaded)
            loaded = True
    except ColdRouteError as error:
        slot.refusal = str(error)
    else:
        slot.draft, slot.seen, slot.loaded, slot.refusal = draft, state.scenario(), loaded, ""


def set_options(**changes: Any) -> None:
    change(lambda: current().with_options(**changes))


def discard() -> None:
    """Go back to the loaded list."""
    slot = _slot()
    slot.draft, slot.seen, slot.loaded = Draft(base=state.scenario()), state.scenario(), True
    slot.version, slot.refusal = slot.version + 1, ""
