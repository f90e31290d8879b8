"""The dashboard's router: `coldroute app`, or `streamlit run app.py`."""

import streamlit as st

from pages.common import shell

# Group, then each page's address, title and icon. The file is pages/ADDRESS_page.py.
PAGES = {
    "": [("plan", "Plan", "route")],
    "Set up": [
        ("data", "Customers", "table_view"),
        ("fleet", "Fleet and prices", "local_shipping"),
        ("roads", "Roads", "add_road"),
    ],
    "Decide": [
        ("decide", "Trade-offs", "balance"),
        ("details", "Plan details", "schedule"),
        ("present", "Present and export", "co_present"),
    ],
    "Explore": [
        ("whatif", "What if", "tune"),
        ("compare", "Compare results", "compare_arrows"),
        ("method", "How the search works", "science"),
    ],
    "Keep": [("saved", "Saved work", "folder_open")],
}

# A Material icon here would be fetched from Google.
st.set_page_config(page_title="ColdRoute", page_icon=str(shell.ICON), layout="wide")
groups = {
    group: [
        st.Page(f"pages/{name}_page.py", title=title, icon=f":material/{icon}:", url_path=name)
        for name, title, icon in pages
    ]
    for group, pages in PAGES.items()
}
shell.run(st.navigation(groups, position="top"))
