"""Saved scenarios, results and studies: open, download, rename, delete and upload."""

import streamlit as st

from coldroute.report import text
from coldroute.storage import workspace
from coldroute.working.store import KEEP_DAYS
from pages.common.saved import saved_list
from pages.common.saved.saving import save_button
from pages.common.session import state

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Saved work", anchor=False)
    save_button(state.scenario(), key="saved-scenario", label="Save this scenario")
    if (result := state.result()) is not None:
        save_button(result, key="saved-result", label="Save this result")

where = (
    "Everyone who uses this dashboard can open, rename and delete saved work."
    if state.operator_only()
    else f"Kept on this computer, in {text.escape_markdown(str(workspace.folder()))}."
)
st.caption(f"{where} Opening one replaces what is loaded now, and Undo brings that back.")

listing, side = st.columns((3, 1), gap="large")
with side:
    saved_list.upload_box()
    st.caption(
        f"Saved or not, what you have set is kept at this tab's address for {KEEP_DAYS} days after "
        "its last use. Bookmark it to come back. Anyone who has that address can see and change it."
    )
    st.page_link("pages/method_page.py", label="For analysts: how the search works")
with listing:
    saved_list.listing()
