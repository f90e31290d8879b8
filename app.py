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
        ("invest", "Fleet case", "savings"),
        ("whatif", "What if", "tune"),
        ("compare", "Compare results", "compare_arrows"),
    ],
    "Files": [("saved", "Saved work", "folder_open")],
}
# For analysts: it has an address and a link on Saved work, but no place in the menu.
METHOD = st.Page(
    "pages/method_page.py", title="How the search works", url_path="method", visibility="hidden"
)

# A Material icon here would be fetched from Google.
st.set_page_config(page_title="ColdRoute", page_icon=str(shell.ICON), layout="wide")
groups = {
    group: [
        st.Page(f"pages/{name}_page.py", title=title, icon=f":material/{icon}:", url_path=name)
        for name, title, icon in pages
    ]
    for group, pages in PAGES.items()
}
groups["Files"].append(METHOD)
shell.run(st.navigation(groups, position="top"))
