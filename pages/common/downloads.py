"""The export buttons, and what other pages add to the exports."""

from collections.abc import Sequence

import streamlit as st

from coldroute.report.exports.blocks.content import Section

_ATTACHED = "attached_sections"


def attach(name: str, sections: Sequence[Section]) -> None:
    """Offer these sections for the report, deck and workbook, in place of any of that name."""
    st.session_state.setdefault(_ATTACHED, {})[name] = tuple(sections)
