"""What surrounds every page: the look, the running search, and faults told in plain words."""

from pathlib import Path

import streamlit as st

from coldroute.jobs import describe_failure
from coldroute.model.errors import ColdRouteError
from coldroute.report import text
from pages.common.session import solving, state

_ASSETS = Path(__file__).parent / "assets"
ICON = _ASSETS / "icon.svg"


def run(page: st.Page) -> None:
    st.logo(str(_ASSETS / "logo.svg"), size="large")
    st.html(_ASSETS / "style.css")
    solving.start_compiling()
    try:
        known_problem = state.solves().problem
        solving.follow()
        # The Plan page, whose address is empty, shows the search and its problems itself.
        if page.url_path and (problem := state.solves().problem) not in ("", known_problem):
            st.toast(text.escape_markdown(problem), icon=":material/error:", duration="infinite")
        if page.url_path and solving.running():
            with st.bottom:
                _search_progress()
        page.run()
    except Exception as error:  # st.stop and st.rerun do not derive from Exception
        debugging = st.get_option("client.showErrorDetails") == "full"
        if debugging and not isinstance(error, ColdRouteError):
            raise
        st.error(text.escape_markdown(describe_failure(error)), icon=":material/error:")


@st.fragment(run_every=1)
def _search_progress() -> None:
    if job := solving.running():
        solving.progress_bar(job)
