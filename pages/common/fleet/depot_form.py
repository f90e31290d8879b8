"""The Fleet page's depots and charging stations."""

from functools import partial
from typing import Any

import streamlit as st

from coldroute.defaults.queries import SWAPPED
from coldroute.defaults.sources import base_sources
from coldroute.inputs.editing import base_edits
from coldroute.model.clock import clock_text
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Depot, Station
from pages.common import maps
from pages.common.fleet import fields
from pages.common.fleet.queries import open_queries
from pages.common.number_box import typed_number
from pages.common.session import state

_CHOSEN = "fleet-base"

_HELP = {
    "open": "A 24-hour time, such as 05:30.",
    "close": "Trucks are back by then. +1d is the next day.",
    "charge_kw": "0 if trucks cannot charge here on the way.",
    "price_per_kwh": "A price below your electricity price counts as that price.",
}
_NAMES, _LAT_LON, _X_Y, _HOURS, _POWER, _PRICE = (
    fields.described(Depot, names, _HELP)
    for names in ("name id", "lat lon", "x y", "open close", "charge_kw setup_min", "price_per_kwh")
)


def depot_form() -> None:
    scenario = state.scenario()
    bases = {base.id: base for base in (*scenario.depots, *scenario.stations)}
    left, middle, right = st.columns((1, 2, 2), gap="medium")
    with left:
        titles = {
            id_: f"{'Depot' if isinstance(base, Depot) else 'Charger'}: {base.unique_label}"
            for id_, base in bases.items()
        }
        id_ = fields.pick("Depots and chargers", _CHOSEN, titles, [*map(_summary, bases.values())])
        _add_base(scenario)
        fields.remove_button(
            "Remove this site", "base-remove", id_, lambda s: base_edits.remove_base(s, id_)
        )
    with middle:
        _boxes(scenario, list(bases).index(id_))
    with right:
        maps.sites_map(scenario, key="fleet-map")


def _summary(base: Station) -> str:
    charger = f"{base.charge_kw:g} kW" if base.charge_kw else "no charging"
    if not isinstance(base, Depot):
        return charger
    return f"{' to '.join(map(clock_text, base.hours))}, {charger}"


def _boxes(scenario: Scenario, number: int) -> None:
    base = scenario.sites[number]

    def edit(scenario: Scenario, **changes: Any) -> Scenario:
        changed = base_edits.change_base(scenario, base.id, **changes)
        st.session_state[_CHOSEN] = changed.sites[number].id
        return changed

    form = fields.Form(f"base-{number}", base, edit, base_sources(scenario, number))
    form.row(_NAMES)
    form.row(_X_Y if base.planar else _LAT_LON)
    if any(q.part is base and SWAPPED in q.doubt for q in open_queries()):
        swap = partial(edit, lat=base.lon, lon=base.lat)
        fields.button("Swap latitude and longitude", "base-swap", swap)
    for row in (*([_HOURS] if isinstance(base, Depot) else []), _POWER, _PRICE):
        form.row(row)


def _add_base(scenario: Scenario) -> None:
    axes = _X_Y if scenario.planar else _LAT_LON

    def add(latest: Scenario) -> Scenario:
        # Read now: a box that was left by the click itself has only just sent its text.
        typed = st.session_state
        try:
            place = {a.name: typed_number(typed[f"new-{a.name}"], 1, a.limits) for a in axes}
        except InputError as error:
            raise InputError(f"Check the coordinates. {error}") from None
        depot = typed["new-kind"] == "Depot"
        added = base_edits.add_base(latest, depot=depot, name=typed["new-name"], **place)
        typed[_CHOSEN] = (added.depots if depot else added.stations)[-1].id
        return added

    with st.popover("Add a site", icon=":material/add:", key="base-adding", on_change="rerun"):
        st.radio("Kind", ("Charger", "Depot"), horizontal=True, key="new-kind")
        st.text_input("Name of the new site", key="new-name", max_chars=200)
        for axis in axes:
            st.text_input(axis.about.heading(), key=f"new-{axis.name}")
        fields.add_button("base-add", add, lambda s: len(s.sites))
