"""The Save button, for any page that shows a scenario or a result."""

import streamlit as st

from coldroute.model.errors import ColdRouteError
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.storage import workspace
from coldroute.storage.files import to_json
from pages.common.session import state


def save_button(item: Scenario | Result, *, key: str = "save", label: str | None = None) -> None:
    """Ask for a name and keep `item` under it. It replaces saved work only when told to."""
    kind = workspace.kind_of(item)
    scenario = item.scenario if isinstance(item, Result) else item
    name_key = f"{key}-name-{hash(scenario.name)}"  # another scenario brings its own name
    if saved := st.session_state.pop(f"{key}-done", None):
        st.toast(text.escape_markdown(saved), icon=":material/check:")
    with st.popover(label or f"Save {kind}", icon=":material/save:", key=key, on_change="rerun"):
        with st.form(f"{key}-form", border=False, width=340):
            name = st.text_input("Name", scenario.name, key=name_key)
            st.caption(_contents(item))
            st.form_submit_button(
                "Save",
                type="primary",
                key=f"{key}-submit",
                on_click=_save,
                args=(item, key, name_key, False),
            )
        if problem := st.session_state.pop(f"{key}-problem", None):
            st.error(text.escape_markdown(str(problem)), width=340)
            if isinstance(problem, workspace.NameTakenError):
                st.button(
                    f"Replace “{text.escape_markdown(name)}”",
                    key=f"{key}-replace",
                    on_click=_save,
                    args=(item, key, name_key, True),
                )
            else:
                st.download_button(
                    "Download it instead",
                    lambda: to_json(item),
                    f"{kind}.json",
                    "application/json",
                    key=f"{key}-download",
                    on_click="ignore",
                )


def _contents(item: Scenario | Result) -> str:
    work = state.work()
    if isinstance(item, Result):
        if work.out_of_date:
            return f"{work.notice} This saves them with the earlier ones, not with your changes."
        return "Saves this day's inputs, the controls, the plans and an edited plan."
    inputs = "Saves this day's customers, fleet, prices and roads as they are now."
    return f"{inputs} The plans are out of date, and are left out." if work.out_of_date else inputs


def _save(item: Scenario | Result, key: str, name_key: str, replace: bool) -> None:
    try:
        entry = workspace.save(item, st.session_state[name_key], replace=replace)
    except ColdRouteError as error:
        st.session_state[f"{key}-problem"] = error.with_traceback(None)
    else:
        st.session_state[f"{key}-done"] = f"Saved the {entry.kind} as “{entry.name}”."
        st.session_state[key] = False  # closes the popover
