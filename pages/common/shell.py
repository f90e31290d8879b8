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
        with state.drawing():
            solving.follow()
            _surround(page)
            page.run()
    except Exception as error:  # st.stop and st.rerun do not derive from Exception
        debugging = st.get_option("client.showErrorDetails") == "full"
        if debugging and not isinstance(error, ColdRouteError):
            raise
        st.error(text.escape_markdown(describe_failure(error)), icon=":material/error:")


def _surround(page: st.Page) -> None:
    with st.container(key="notices", gap="xsmall"):  # always there, so that the page stays in place
        _undo_buttons()
        if notice := state.take_notice():
            st.warning(notice, icon=":material/schedule:")
        if problem := state.store().problem(state.key()):
            st.warning(
                f"Your work cannot be written to the server's disk ({problem}), so a restart "
                "would lose it. Free some disk space, or download what you need."
            )
        # The Plan page, whose address is empty, shows the search and its problems itself.
        if page.url_path and (problem := state.work().search_problem):
            st.error(text.escape_markdown(problem), icon=":material/error:")
    if page.url_path and solving.running():
        with st.bottom:
            _search_progress()


def _undo_buttons() -> None:
    history = state.history()
    with st.container(key="history", horizontal=True, gap="xsmall", width="content"):
        for name, steps, move in (
            ("Undo", history.past, state.undo),
            ("Redo", history.future, state.redo),
        ):
            st.button(
                name,
                key=name.lower(),
                type="tertiary",
                icon=f":material/{name.lower()}:",
                help=f"{name} {steps[-1].label}" if steps else None,
                disabled=not steps,
                on_click=move,
            )


@st.fragment(run_every=1)
def _search_progress() -> None:
    job = solving.running()
    if job is None:
        st.rerun()
    solving.progress_bar(job)
