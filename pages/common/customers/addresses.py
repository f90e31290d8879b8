"""The rows that came without coordinates: how exactly each was found, and ways to better that."""

import os
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from coldroute.inputs.build.places.address_rows import Located, located_in
from coldroute.inputs.editing import address_edits
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import parse_depot
from coldroute.model.errors import ColdRouteError
from coldroute.model.sites import Point
from coldroute.report import text
from coldroute.report.maps.precision import describe, precision_content, precision_label
from coldroute.travel.addresses.location import Location
from coldroute.travel.addresses.spelling import Address
from pages.common import maps
from pages.common.roads.road_work import road_progress
from pages.common.session import draft, state

_CHOSEN, _TYPED, _OUTCOME = "address-chosen", "address-typed", "address-outcome"
_NO_DEPOT = Located(Address("", owner="the missing depot"), ("Your depot",), "depot", None)


def entries_of(current: Draft) -> list[Located]:
    """The worst first."""
    from_file = current.is_table or current.reading.scenario is None
    entries = current.reading.located if from_file else located_in(state.scenario())
    if entries and any("depot" in each.settled_by for each in current.reading.findings.problems):
        entries = [_NO_DEPOT, *entries]
    return sorted(entries, key=lambda entry: -(entry.location.rank if entry.location else 99))


def look_up_forms(current: Draft, entries: list[Located]) -> None:
    """Nothing is sent anywhere but by the button that says so."""
    if outcome := st.session_state.pop(_OUTCOME, None):
        st.toast(text.escape_markdown(outcome))
    if not (rough := address_edits.still_rough(entries)):
        return
    count = text.count(len(rough), "address", "addresses")
    waiting = current.reading.scenario is None
    with st.expander(f"Find {count} more exactly", waiting, icon=":material/travel_explore:"):
        local, remote = st.columns(2, gap="medium")
        with local:
            _in_extract(entries)
        with remote:
            _on_server(entries, count)
        st.caption("Or place them yourself, with a click on the map further down this page.")


def address_map(current: Draft, entries: list[Located], height: int) -> None:
    by_key = {entry.address.key: entry for entry in entries}
    if st.session_state.get(_CHOSEN) not in by_key:
        st.session_state[_CHOSEN] = None
    key = st.selectbox(
        "Correct a place",
        list(by_key),
        index=None,
        format_func=lambda key: _title(by_key[key]),
        placeholder="To correct a place, choose its customer here",
        label_visibility="collapsed",
        key=_CHOSEN,
    )
    chosen = by_key.get(key or "")

    def move(point: Point) -> None:
        if chosen is _NO_DEPOT:
            draft.set_options(depot=(round(point[0], 6), round(point[1], 6)))
        elif chosen:
            _settle(lambda: address_edits.picked(chosen, point))
        if chosen:
            st.session_state[_CHOSEN] = None  # or a stray click would move it again
            st.session_state[_OUTCOME] = draft.refusal() or f"{chosen.names[0]} is placed."

    def move_to_typed() -> None:
        typed, st.session_state[_TYPED] = st.session_state[_TYPED], ""
        points: list[Point] = []
        if typed.strip() and draft.attempt(lambda: points.append(parse_depot(typed, "The place"))):
            move(*points)

    if chosen:
        said = text.escape_markdown(describe(chosen))
        st.caption(f"{said} **Click the map where it really is.**")
    drawn = current.on_map if current.reading.scenario is None else state.scenario()
    around = drawn or state.scenario()
    if around.planar and not any(entry.location for entry in entries):
        st.info("The map appears once one address has its place.")
    else:
        content = precision_content(entries, around, chosen, drawn is not None)
        maps.show(content, "address-map", height, on_click=move)
    if chosen:
        st.text_input(
            "Or paste its latitude and longitude",
            placeholder="52.0907, 5.1214",
            key=_TYPED,
            on_change=move_to_typed,
        )


def address_table(entries: list[Located]) -> None:
    entries = [entry for entry in entries if entry is not _NO_DEPOT]
    counts = Counter(map(precision_label, entries))
    told = ", ".join(f"{count:,} {label.lower()}" for label, count in counts.items())
    with st.expander(f"Places from addresses: {told}", key="address-list"):
        rows = [
            {
                "Customer": ", ".join(entry.names),
                "Address": entry.address.text,
                "Found": describe(entry),
                "Source": entry.location.source if entry.location else "",
            }
            for entry in entries
        ]
        st.dataframe(rows, hide_index=True)


def _title(entry: Located) -> str:
    return " · ".join(filter(None, (precision_label(entry), entry.names[0], entry.address.text)))


def _in_extract(entries: list[Located]) -> None:
    st.markdown("**In a map file.** Nothing leaves this computer.")
    if state.operator_only():
        st.caption("A map file set by the person who runs this dashboard is used by itself.")
        return
    path = st.text_input(
        "OpenStreetMap file on this computer",
        placeholder="e.g. region.osm.pbf",
        help="Geofabrik and others offer one for each country and region. The file chosen on the "
        "Roads page is used by itself.",
        **state.remembered("address-map-file", "", held=True),
    )
    if st.button("Look them up", key="look-up-extract"):
        _look_up(entries, osm=Path(path.strip().strip('"')).expanduser())


def _on_server(entries: list[Located], count: str) -> None:
    from coldroute.travel.addresses.nominatim import server_url

    st.markdown("**On a Nominatim server.** It is sent the addresses, and no names or orders.")
    address = offered = os.environ.get("COLDROUTE_NOMINATIM", "")
    if not state.operator_only():
        hint = (
            "Leave empty for the one set at start-up" if offered else "e.g. http://localhost:8080"
        )
        # Not kept with the work, since it may hold a key.
        address = st.text_input("Server address", placeholder=hint, key="nominatim") or offered
    elif not offered:
        st.caption("The person who runs this dashboard has named none.")
        return
    try:
        name = server_url(address).host if address else "it"
    except ColdRouteError:
        name = "it"
    label = text.escape_markdown(f"Send {count} to {name}")
    if st.button(label, key="look-up-server", help="Usually one a second. Answers are kept."):
        _look_up(entries, nominatim=address or " ")


def _look_up(entries: list[Located], **source: Any) -> None:
    current = draft.current()
    drawn = current.on_map
    known = [site.point for site in drawn.sites] if drawn and not drawn.planar else []
    try:
        with road_progress() as on_progress:
            better = address_edits.looked_up(entries, known, on_progress=on_progress, **source)
    except ColdRouteError as error:
        st.error(text.escape_markdown(str(error)))
        return
    asked = len(address_edits.still_rough(entries))
    st.session_state[_OUTCOME] = f"{len(better):,} of {asked:,} now have a better place."
    _settle(lambda: better)
    st.rerun()


def _settle(find: Callable[[], Mapping[str, Location]]) -> None:
    """A file is read again, so that all its days follow. A loaded list is changed as it is."""
    current = draft.current()

    def in_the_list() -> None:
        with road_progress() as on_progress:
            state.set_scenario(address_edits.with_places(state.scenario(), find(), on_progress))

    if current.is_table or current.reading.scenario is None:
        draft.change(
            lambda: draft.latest().with_options(places={**current.options.places, **find()})
        )
    else:
        draft.attempt(in_the_list)
