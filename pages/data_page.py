"""Customers: bring a file, see how it was read, and put right what is wrong with it."""

import streamlit as st

from coldroute.inputs.editing.customer_list import customer_grid
from coldroute.inputs.editing.writing import write_workbook
from coldroute.report import text
from coldroute.report.sentences import plan_text
from pages.common.customers import addresses
from pages.common.customers.draft_cells import show_cells
from pages.common.customers.draft_columns import show_columns
from pages.common.customers.draft_findings import show_findings
from pages.common.customers.upload import XLSX, show_refusal, upload_widget
from pages.common.maps import sites_map
from pages.common.session import draft, state

HEIGHT = 460

current, scenario = draft.current(), state.scenario()
waiting = current.reading.scenario is None
side, main = st.columns((1, 3.6))

with side, st.container(border=True):
    upload_widget(on_data_page=True)
    st.caption(
        "Only the places are required. Days, weights, pallets, windows, opening hours and today's "
        "trucks are read if they are there, under your own headings."
    )
    st.download_button(
        "Download the loaded list",
        lambda: write_workbook({"Customers": customer_grid(scenario).rows}),
        "customers.xlsx",
        XLSX,
        key="download-list",
        icon=":material/download:",
        on_click="ignore",
        width="stretch",
    )

with main, st.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.title("Customers", anchor=False)
            loaded = f"{'Still loaded' if waiting else 'Loaded'}: {scenario.name or 'your day'}"
            st.caption(f"{text.escape_markdown(loaded)} · {plan_text.day_line(scenario)}")
        if waiting:
            label = "Discard the file" if current.name or current.fleet else "Discard the edit"
            st.button(label, key="discard", icon=":material/close:", on_click=draft.discard)
        elif st.button("Go to the plan", key="to-plan", type="primary", icon=":material/route:"):
            st.switch_page(state.PLAN_PAGE)
    # One container whatever it holds, so that the editor below keeps its place and its cursor.
    with st.container(gap="xsmall"):
        show_refusal()
        show_findings(current)
        if located := addresses.entries_of(current):
            addresses.look_up_forms(current, located)
            addresses.address_table(located)
        show_columns(current)
    left, right = st.columns((3, 2))
    with left, st.container(gap="xsmall"):
        show_cells(current, HEIGHT)
        st.caption("Type in a cell to change it. Add a row at the bottom; tick one to delete it.")
    with right:
        if located:
            addresses.address_map(current, located, HEIGHT)
        elif on_map := current.on_map if waiting else scenario:
            sites_map(on_map, key="customer-map", height=HEIGHT)
        else:
            st.info("The map appears once the customers and a depot have their places.")
