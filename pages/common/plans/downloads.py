"""The export buttons, and what other pages add to the exports."""

import re
from collections.abc import Sequence
from functools import partial

import streamlit as st

from coldroute.decide.matrix import CHOSEN, TODAY
from coldroute.report.document.content import Section
from coldroute.report.exports.export import KINDS, export
from coldroute.report.text import escape_markdown
from pages.common.session import decision, state

_ATTACHED = "attached_sections"


def attach(name: str, sections: Sequence[Section]) -> None:
    """Offer these sections for the report, deck and workbook, in place of any of that name."""
    st.session_state.setdefault(_ATTACHED, {})[name] = tuple(sections)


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
    attached = [s for group in st.session_state.get(_ATTACHED, {}).values() for s in group]
    if not attached:
        return []
    titles = escape_markdown("; ".join(section.title for section in attached))
    return attached if st.checkbox("Include the open study", value=True, help=titles) else []
