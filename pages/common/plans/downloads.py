"""The export buttons."""

import re
from functools import partial

import streamlit as st

from coldroute.decide.matrix import CHOSEN, TODAY
from coldroute.report.document.content import Section
from coldroute.report.exports.export import KINDS, export
from coldroute.report.studies.sections import study_sections
from pages.common.session import decision, state
from pages.common.studies.open_study import study_for_export


def export_menu() -> None:
    """A download for each export of the plan on show. A file is made only when it is asked for."""
    result, name = state.require_result(), decision.shown_name()
    with st.popover("Export", icon=":material/download:", disabled=name == TODAY):
        st.markdown(f"**Export the {name} plan**")
        make = partial(
            export,
            result,
            plan=state.selected_index() if name == CHOSEN else name,
            working_days=decision.working_days(),
            limits=state.work().limits_kept,
            sections=_wanted_sections(),
        )
        stem = re.sub(r"\W+", "-", f"{result.scenario.name[:60]} {name}").strip("-").lower()
        for suffix, kind in KINDS.items():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.download_button(
                    f"{kind.label} ({suffix})",
                    partial(make, suffix),
                    file_name=stem + suffix,
                    mime=kind.mime,
                    on_click="ignore",
                    key=f"export{suffix}",
                    width=160,
                )
                st.caption(kind.purpose, width=280)


def _wanted_sections() -> list[Section]:
    view = study_for_export()
    return study_sections(view) if view else []
