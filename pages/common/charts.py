"""Plotly figures on a page, in the browser's theme."""

from typing import TYPE_CHECKING

import streamlit as st

from coldroute.report import palette
from pages.common.session import state

if TYPE_CHECKING:
    import plotly.graph_objects as go


def show_chart(figure: "go.Figure", *, key: str | None = None) -> None:
    """Draw a figure from `coldroute.report`, light or dark as the page is."""
    figure.layout.template = palette.template(state.dark())
    st.plotly_chart(figure, theme=None, config=palette.PLOTLY_CONFIG, key=key)
