"""The upload box."""

import streamlit as st

from coldroute.model.errors import InputError
from coldroute.model.files import parse_json
from coldroute.model.scenario import Scenario
from pages.common import state


def upload_widget() -> None:
    """Take a file and make it the scenario."""
    file = st.file_uploader("Your customers (CSV or Excel)", key="upload")
    if file and file.file_id != st.session_state.get("upload_read"):
        st.session_state["upload_read"] = file.file_id
        try:
            state.set_scenario(Scenario.parse(parse_json(file.getvalue())))
        except InputError as error:
            st.text(str(error))
