"""The upload box, with the template and the samples beside it."""

import streamlit as st

from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.editing.writing import template
from coldroute.inputs.samples import SAMPLES, load_sample
from coldroute.report import text
from pages.common.session import draft, state

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_KEEP = "upload-keeps-fleet"
_MOST_CHARACTERS = 600


def upload_widget(*, on_data_page: bool = False) -> None:
    """Take a file and, if it has no problem, make it the scenario."""
    # A new key empties the box, so that it never names a file that is no longer the one loaded.
    key = f"upload-{st.session_state.setdefault('uploads', 0)}"
    with st.container(key="upload", gap="xxsmall"):
        st.file_uploader(
            "Your customers (CSV or Excel)",
            key=key,
            on_change=_take,
            args=(key, on_data_page),
            help="One row for each order, with its latitude and longitude: up to 5,000 rows and "
            "20 MB. Scenario and result files, and Solomon or VRPLIB instances, work too.",
        )
        with st.container(horizontal=True, horizontal_alignment="distribute", gap="xxsmall"):
            st.download_button(
                "Template",
                template,
                "coldroute-template.xlsx",
                XLSX,
                key="template",
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )
            _samples()
        if on_data_page:
            st.checkbox(
                "Keep my depots, fleet and prices",
                key=_KEEP,
                persist_state="session",
                help="For a new day's orders: what the next file does not bring stays as it is.",
            )
        else:
            _summary()


def show_refusal() -> None:
    if refusal := draft.refusal():
        lines = map(text.escape_markdown, refusal[:_MOST_CHARACTERS].splitlines())
        st.error("  \n".join([*lines, "Nothing was changed."]))


def _take(key: str, on_data_page: bool) -> None:
    if file := st.session_state[key]:
        st.session_state["uploads"] += 1
        base = state.scenario() if on_data_page and st.session_state.get(_KEEP) else None
        draft.change(lambda: Draft.of_file(file.getvalue(), file.name, base), new=True)


def _samples() -> None:
    with st.popover("Samples", type="tertiary", key="samples", on_change="rerun"):
        for sample in SAMPLES:
            with st.container(gap="xxsmall", width=340):
                st.button(
                    sample.title,
                    key=f"sample-{sample.key}",
                    on_click=_open_sample,
                    args=(sample.key,),
                    width="stretch",
                )
                st.caption(sample.description)
        st.caption("The businesses are invented. Towns are from GeoNames (CC BY 4.0).", width=340)


def _open_sample(key: str) -> None:
    state.set_scenario(load_sample(key), new=True)
    draft.discard()  # and with it any refusal
    st.session_state["samples"] = False  # closes the popover


def _summary() -> None:
    show_refusal()
    current = draft.current()
    if not (current.name or current.grids):
        return
    findings = current.reading.findings
    if findings.problems:
        count = text.count(len(findings.problems), "problem")
        what = text.escape_markdown(current.name) or "Your edit"
        st.warning(f"{what} is not loaded yet: it has {count}.")
        if st.button("Review and fix", key="review-upload", width="stretch"):
            st.switch_page(draft.DATA_PAGE)
    elif findings.notes:
        label = f"{text.count(len(findings.notes), 'note')} on your file"
        st.page_link(draft.DATA_PAGE, label=label, icon=":material/info:")
