"""The Saved page's list, with what can be done to each entry, and its upload box."""

from functools import partial

import streamlit as st

from coldroute.edits.naming import named
from coldroute.model.errors import ColdRouteError
from coldroute.report.text import escape_markdown
from coldroute.storage import workspace
from coldroute.storage.workspace import Entry, Kind
from pages.common.layout import page_of
from pages.common.session import state

_ROWS_A_PAGE = 8
_UPLOADS, _UPLOADED = "saved-uploads", "saved-uploaded"

_SHELVES: dict[Kind, str] = {
    "scenario": "Scenarios",
    "result": "Results",
    "study": "Studies",
}
_STUDY_PAGES = {"compare": "pages/method_page.py", "fleet-search": "pages/invest_page.py"}


def listing() -> None:
    entries = [entry for kind in workspace.KINDS for entry in workspace.entries(kind)]
    if not entries:
        st.info(
            "Nothing is saved yet. A scenario keeps your customers, fleet and prices; a result "
            "also keeps the plans found. Save one with the buttons above. "
            "What-if studies are saved as they run.",
            icon=":material/folder_open:",
        )
        return
    with st.container(horizontal=True):
        shelf = st.segmented_control(
            "Show",
            ["All", *_SHELVES.values()],
            default="All",
            required=True,
            label_visibility="collapsed",
            key="saved-shelf",
        )
        wanted = st.text_input(
            "Search", placeholder="Search by name", label_visibility="collapsed", type="search"
        )
    entries = [
        entry
        for entry in sorted(entries, key=lambda entry: entry.saved_at, reverse=True)
        if shelf in ("All", _SHELVES[entry.kind]) and wanted.casefold() in entry.name.casefold()
    ]
    if not entries:
        st.text("Nothing saved matches.")
    rows = st.container(gap="xsmall")
    for entry in page_of(entries, _ROWS_A_PAGE, key="saved"):
        with rows.container(border=True):
            _row(entry)


def _row(entry: Entry) -> None:
    key = f"{entry.kind}-{entry.name}"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None):
            st.markdown(f"**{escape_markdown(entry.name)}**")
            facts = (entry.kind.capitalize(), f"{entry.saved_at:%d %b %Y %H:%M}", entry.summary)
            st.caption(escape_markdown(" · ".join(filter(None, facts))))
        opening = st.button("Open", key=f"open-{key}", type="primary", disabled=bool(entry.problem))
        st.download_button(
            "Download",
            partial(workspace.download, entry.kind, entry.name),
            workspace.download_name(entry),
            key=f"download-{key}",
            on_click="ignore",
        )
        with st.popover("Rename", key=f"renaming-{key}"), st.form(f"form-{key}", border=False):
            name = st.text_input("New name", entry.name, key=f"name-{key}", width=320)
            renaming = st.form_submit_button("Rename", key=f"rename-{key}", type="primary")
        with st.popover("Delete", key=f"deleting-{key}"):
            st.markdown(f"Delete “{escape_markdown(entry.name)}”? It cannot be brought back.")
            deleting = st.button("Delete for good", key=f"delete-{key}", type="primary")
    if entry.problem:
        st.warning(escape_markdown(entry.problem), icon=":material/warning:")
    try:
        if opening:
            _open(entry)
        elif renaming:
            workspace.rename(entry.kind, entry.name, name)
            st.rerun()
        elif deleting:
            workspace.delete(entry.kind, entry.name)
            st.rerun()
    except ColdRouteError as error:
        st.error(escape_markdown(str(error)))


def _open(entry: Entry) -> None:
    if entry.kind == "study":
        page = _STUDY_PAGES.get(workspace.study_kind(entry.name), "pages/whatif_page.py")
        st.switch_page(page, query_params={"study": entry.name})
    with st.spinner("Opening"):
        if entry.kind == "result":
            state.open_result(named(workspace.load_result(entry.name), entry.name))
        else:
            state.set_scenario(named(workspace.load_scenario(entry.name), entry.name), new=True)
    st.switch_page(state.PLAN_PAGE)


def upload_box() -> None:
    # A fresh key empties the box, so that a rerun neither keeps the bytes nor saves them twice.
    key = f"{_UPLOADS}-{st.session_state.get(_UPLOADS, 0)}"
    st.file_uploader(
        "Upload saved work, up to 600 MB",
        ["json", "zip"],
        accept_multiple_files=True,
        help="A scenario, result or study that was downloaded from ColdRoute.",
        key=key,
        on_change=_keep_uploads,
        args=(key,),
    )
    for kept, message in st.session_state.pop(_UPLOADED, ()):
        (st.success if kept else st.error)(escape_markdown(message))


def _keep_uploads(key: str) -> None:
    outcomes = []
    for file in st.session_state[key]:
        try:
            entry = workspace.upload(file.name, file.getvalue())
            outcomes.append((True, f"Saved the {entry.kind} as “{entry.name}”."))
        except ColdRouteError as error:
            outcomes.append((False, f"{file.name} was not saved. {error}"))
    st.session_state[_UPLOADED] = outcomes
    st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
