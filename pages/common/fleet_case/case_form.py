"""Setting up a fleet case: its days, its tests and the trucks on offer."""

from typing import Any

import numpy as np
import streamlit as st

from coldroute.defaults import presets
from coldroute.inputs.samples import WHOLESALER, load_sample_week
from coldroute.model.errors import ColdRouteError
from coldroute.model.fleet_case import Offer, Terms, Zone
from coldroute.model.period import Period
from coldroute.report import text
from coldroute.report.fleet_case import tables, words
from coldroute.report.studies.labels import time_text
from coldroute.search.settings import Settings
from coldroute.storage.period_files import write_terms
from coldroute.studies.fleet_case.choosing.shortfalls import ONE_DAY
from coldroute.studies.fleet_case.searching.design import EFFORT_GENERATIONS, Design
from coldroute.studies.fleet_case.setup.days import USUAL_MOST_DAYS, peak_of
from coldroute.studies.fleet_case.setup.terms import MOST_DAYS_SEARCHED
from coldroute.working import actions
from pages.common.fleet_case import figure_forms, opened
from pages.common.fleet_case.figure_forms import change
from pages.common.number_box import number_box
from pages.common.session import state
from pages.common.studies.study_widgets import show_table

_ZONE_KM = 3.0


def case_form() -> None:
    days, top = opened.loaded_days(), st.container()
    try:
        period: Period | None = opened.prepared()
    except ColdRouteError as error:
        period = None
        top.error(text.escape_markdown(str(error)), icon=":material/error:")
    with st.container(border=True):
        st.subheader("The days", anchor=False)
        left, right = st.columns((3, 2), gap="medium")
        with left:
            _days(days, period)
        with right:
            _year(days)
            _winter()
            _zone(days)
    if period is None:
        top.button("Go back to the defaults", on_click=change, args=(lambda _: Terms(),))
        return
    with st.container(border=True):
        st.subheader("The money", anchor=False)
        figure_forms.money_tabs(period, _offers)
    with st.container(border=True):
        st.subheader("Limits", anchor=False)
        figure_forms.limits(period.currency)
    with top:
        _start(period)


def _start(period: Period) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.empty()
        effort = st.segmented_control(
            "Search effort",
            tuple(EFFORT_GENERATIONS),
            format_func=str.capitalize,
            required=True,
            label_visibility="collapsed",
            **state.remembered("fleet-case-effort", "full", EFFORT_GENERATIONS),
        )
        settings = Settings(generations=EFFORT_GENERATIONS[effort])
        try:
            design, problem = Design.of(period, opened.terms().aims, settings), ""
            st.text(f"{words.days_line(period)}: about {time_text(design.expected_seconds())}.")
        except ColdRouteError as error:
            problem = str(error)
    asked = button.button(
        "Make the fleet case",
        key="run",
        type="primary",
        icon=":material/savings:",
        disabled=bool(problem),
    )
    if problem:
        st.error(text.escape_markdown(problem), icon=":material/error:")
    elif asked:
        opened.CASE.start(design, f"Fleet case for {period.name or 'my days'}")
        write_terms(opened.CASE.read()[1], opened.terms())
        st.rerun()
    if guesses := words.guess_line(period):
        st.caption(text.escape_markdown(f"{guesses} You can change them before or after."))


def _load_week() -> None:
    week = load_sample_week()
    day = week.day(WHOLESALER.date or "")
    state.do(actions.load_scenario, day.scenario, period=week, day=day.name)


def _days(days: Period, period: Period | None) -> None:
    if len(days.days) == 1:
        st.warning(ONE_DAY, icon=":material/warning:")
        with st.container(horizontal=True):
            if st.button("Upload a week of orders", icon=":material/upload_file:"):
                st.switch_page("pages/data_page.py")
            st.button("Load the sample week", key="sample-week", on_click=_load_week)
    if period:
        show_table(tables.days_table(period), titled=False)
        st.caption(text.escape_markdown(" ".join(period.notes) or words.peak_line(period)))


def _set(field: str) -> Any:
    return lambda value: change(lambda terms: terms.replace(**{field: value}))


def _year(days: Period) -> None:
    terms = opened.terms()
    with st.container(horizontal=True):
        number_box(
            "Delivery days a year",
            terms.days_a_year or round(days.days_a_year, 6),
            key="days-a-year",
            least=1,
            most=366,
            on_change=_set("days_a_year"),
        )
        if len(days.days) > 2:
            most = min(len(days.days), MOST_DAYS_SEARCHED)
            usual = most if days.trucks else USUAL_MOST_DAYS
            number_box(
                "Days that stand for the year",
                min(most, terms.most_days or usual),
                key="most-days",
                least=1,
                most=most,
                whole=True,
                on_change=_set("most_days"),
                help="The peak is always among them. More days take longer.",
            )


def _winter() -> None:
    terms = opened.terms()
    st.checkbox(
        "The fleet must also serve the peak in winter, with aged batteries",
        **state.bound("winter-test", terms.winter_test, _set("winter_test")),
    )
    if terms.winter_test:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            age, keep = terms.battery_age_years, _set("battery_age_years")
            number_box("Batteries' age in years", age, key="battery-age", most=20, on_change=keep)
            hire = state.bound("winter-hire", terms.winter_hire, _set("winter_hire"))
            st.checkbox("It may hire trucks", **hire)


def _zone(days: Period) -> None:
    zone, scenario = opened.terms().zone, peak_of(days).scenario

    def switch(on: bool) -> None:
        points = np.array([customer.point for customer in scenario.customers])
        middle = points[np.argmin(((points - np.median(points, axis=0)) ** 2).sum(axis=1))]
        centre = middle[::-1] if scenario.planar else middle
        _set("zone")(Zone(centre=tuple(centre), radius_km=_ZONE_KM) if on else None)

    st.checkbox("A zero-emission zone comes into force", **state.bound("zone", bool(zone), switch))
    if zone is None:
        return

    def move(**changes: Any) -> None:
        change(lambda terms: terms.replace(zone=zone.replace(**changes)))

    (first, second), far = zone.centre, 1e6 if scenario.planar else 180
    labels = ("Centre x", "Centre y") if scenario.planar else ("Latitude", "Longitude")
    span: dict[str, Any] = {"least": -far, "most": far}
    with st.container(horizontal=True):
        number_box(
            labels[0], first, key="zone-0", on_change=lambda x: move(centre=(x, second)), **span
        )
        number_box(
            labels[1], second, key="zone-1", on_change=lambda y: move(centre=(first, y)), **span
        )
        number_box(
            "Radius (km)",
            zone.radius_km,
            key="zone-km",
            least=0.01,
            on_change=lambda km: move(radius_km=km),
        )


def _offers() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Add a truck or a quote", icon=":material/add:"):
            _offer_form()
        for offer in opened.terms().offers:
            others = [other for other in opened.terms().offers if other != offer]
            label = f"Remove {text.escape_markdown(offer.name)}"
            st.button(label, key=f"remove-{offer.name}", on_click=_set("offers"), args=(others,))


def _offer_form() -> None:
    with st.form("offer", border=False, width=420):
        name = st.text_input("Name", "Quote", max_chars=60, key="offer-name")
        size, power = st.selectbox(
            "Like the preset",
            [preset for preset in presets.TRUCKS if preset[0] != "paper"],
            format_func=lambda p: f"{p[0]}, {p[1]}",
            key="offer-like",
        )
        typed = {
            field: number_box(label, None, key=f"offer-{field}", blank="As the preset")
            for field, label in (("capacity_kg", "Payload (kg)"), ("battery_kwh", "Battery (kWh)"))
        }
        st.caption("Its price and subsidy can then be typed in its row.")
        unread = any(n is None and st.session_state[f"offer-{f}"].strip() for f, n in typed.items())
        if st.form_submit_button("Add", type="primary", key="add-offer") and not unread:

            def with_offer(terms: Terms) -> Terms:
                offer = Offer.parse({"name": name.strip(), "size": size, "power": power, **typed})
                terms = terms.replace(offers=(*terms.offers, offer))
                opened.prepared(terms)  # which refuses a name that is taken
                return terms

            change(with_offer)
            st.rerun()
