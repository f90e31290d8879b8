"""The upload boxes, with the template, the samples and the day picker beside them."""

import streamlit as st

from coldroute.inputs.build.kept import EVERY_PART
from coldroute.inputs.build.times.days import weekday_of
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.editing.writing import template
from coldroute.inputs.loading import fleet_grids
from coldroute.inputs.options import Part
from coldroute.inputs.samples import SAMPLES, Sample, load_sample, load_sample_week
from coldroute.inputs.tables.sheets import as_fleet_list, is_fleet_list
from coldroute.report import text
from coldroute.working import actions
from coldroute.working.upload import kept_for_new_file
from pages.common.session import draft, state

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_KEEP = "upload-keeps-fleet"
_MOST_CHARACTERS = 600


def upload_widget(*, on_data_page: bool = False) -> None:
    """Take a file and, if it has no problem, make it the scenario."""
    # A new key empties the box, so that it never names a file that is no longer the one loaded.
    count = st.session_state.setdefault("uploads", 0)
    with st.container(key="upload", gap="xxsmall"):
        st.file_uploader(
            "Your orders (CSV or Excel)",
            key=f"upload-{count}",
            on_change=_take,
            args=(f"upload-{count}",),
            help="A row for each customer, order or order line, of one day or many: up to 5,000 "
            "customers a day and 40 MB. A fleet list, scenario, result and period files, and "
            "Solomon or VRPLIB instances work too.",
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
        if on_data_page or draft.described():
            _keep_tick()
        if not on_data_page:
            _summary()
    if on_data_page:
        with st.container(key="fleet-upload"):
            st.file_uploader(
                "Your fleet list (optional)",
                key=f"fleet-list-{count}",
                on_change=_take_fleet,
                args=(f"fleet-list-{count}",),
                help="A row for each truck or type, with its payload. Registrations, roll cages, "
                "shifts and costs are read if they are there.",
            )
    _day_picker()


def show_refusal() -> None:
    if refusal := draft.refusal():
        lines = map(text.escape_markdown, refusal[:_MOST_CHARACTERS].splitlines())
        st.error("  \n".join([*lines, "Nothing was changed."]))


def _keeps() -> bool:
    """The tick is for one upload, so that a forgotten one never costs the next its fleet."""
    said = state.work().preferences.get(_KEEP)
    return bool(draft.described()) if said is None else bool(said)


def _parts_to_keep() -> frozenset[Part]:
    own = draft.described()
    return own if own and Part.FLEET not in own else EVERY_PART


def _keep_tick() -> None:
    parts = _parts_to_keep()
    what = "depots, fleet and prices" if parts == EVERY_PART else ", ".join(sorted(parts))
    st.checkbox(
        f"Keep my {what}",
        help="For another day's orders. Truck bans, weighting, strictness and roads stay too, and "
        "you are asked before the file replaces anything.",
        **state.bound(_KEEP, _keeps(), lambda on: state.prefer(_KEEP, on)),
    )


def _take(key: str) -> None:
    if not (file := st.session_state[key]):
        return
    st.session_state["uploads"] += 1
    kept = kept_for_new_file(state.scenario(), _parts_to_keep() if _keeps() else frozenset())
    opened: list[Draft] = []

    def open_file() -> Draft:
        opened.append(Draft.of_file(file.getvalue(), file.name, kept))
        return opened[0]

    if not draft.attempt(open_file):
        return
    if opened[0].is_table and is_fleet_list(opened[0].grids):
        draft.add_fleet_list(lambda: as_fleet_list(opened[0].grids, file.name))
    else:
        draft.change(lambda: opened[0], new=True)
        state.prefer(_KEEP, None)


def _take_fleet(key: str) -> None:
    if file := st.session_state[key]:
        st.session_state["uploads"] += 1
        draft.add_fleet_list(lambda: fleet_grids(file.getvalue(), file.name))


def _day_picker() -> None:
    work = state.work()
    if work.period is None or len(work.period.days) < 2:
        return
    titles = {}
    for day in work.period.days:
        weekday = weekday_of(day.name)
        lead = f"{weekday[:3]} " if weekday and day.name[0].isdigit() else ""
        customers = (work.scenario if day.name == work.day else day.scenario).customers
        titles[day.name] = f"{lead}{day.name} · {len(customers):,} stops"
    st.selectbox(
        f"Day to plan (of {len(titles):,})",
        titles,
        format_func=titles.__getitem__,
        **state.bound("day", work.day, draft.pick_day),
    )


def _samples() -> None:
    with st.popover("Samples", type="tertiary", key="samples", on_change="rerun"):
        for sample in (each for each in SAMPLES if not each.for_analysts):
            with st.container(gap="xxsmall", width=340):
                st.button(
                    sample.title,
                    key=f"sample-{sample.key}",
                    on_click=_open_sample,
                    args=(sample,),
                    width="stretch",
                )
                st.caption(sample.description)
        st.caption("The businesses are invented. Towns are from GeoNames (CC BY 4.0).", width=340)


def _open_sample(sample: Sample) -> None:
    week = load_sample_week() if sample.date else None
    day = week.day(sample.date).name if week and sample.date else ""
    state.do(actions.load_scenario, load_sample(sample.key), period=week, day=day)
    draft.discard()  # and with it any refusal
    st.session_state["samples"] = False  # closes the popover


def _summary() -> None:
    show_refusal()
    current = draft.current()
    if not (current.name or current.grids or current.fleet):
        return
    reading = current.reading
    if problems := reading.findings.kinds_of_problem:
        name = current.name or (current.fleet[0].name if current.fleet else "Your edit")
        why = f"it has {text.count(len(problems), 'thing')} to settle"
        if reading.replacements:
            why = f"it would replace your {', '.join(each.part for each in reading.replacements)}"
        st.warning(f"{text.escape_markdown(name)} is not loaded yet: {why}.")
        if st.button("Review and fix", key="review-upload", width="stretch"):
            st.switch_page(draft.DATA_PAGE)
    elif notes := [note for note in reading.notes_on(state.work().day) if not note.caution]:
        label = f"{text.count(len(notes), 'note')} on your file"
        st.page_link(draft.DATA_PAGE, label=label, icon=":material/info:")
