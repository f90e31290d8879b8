"""What surrounds every page."""

import streamlit as st


def run(page: st.Page) -> None:
    page.run()
