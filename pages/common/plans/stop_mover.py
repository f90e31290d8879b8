"""Moving a stop to another truck, trip or position, and taking that back."""

from typing import NamedTuple

import streamlit as st

from coldroute.decide.matrix import EDITED
from coldroute.evaluation.detail import PlanDetail, RouteDetail, TripDetail
from coldroute.manual.editing import NewTrip, SpareTruck, spare_trucks
from coldroute.report import text
from pages.common.session import decision, state


class _Place(NamedTuple):
    truck: int | SpareTruck
    trip: int | NewTrip | None
    position: int | None


def stop_mover(detail: PlanDetail, truck: int | None) -> None:
    """`truck` narrows the stops on offer to those of one route."""
    customers, places, labels = decision.rounds().network.customers, {}, {}
    for index, route in enumerate(detail.routes):
        for trip in route.trips if truck in (None, index) else ():
            where = f"truck {index + 1}" + f", trip {trip.number + 1}" * (len(route.trips) > 1)
            for position, visit in enumerate(trip.visits):
                places[visit.site.id] = _Place(index, trip.number, position)
                labels[visit.site.id] = f"{visit.site.unique_label} · {where}, stop {position + 1}"
    for entry in detail.unserved:
        labels[entry.customer] = f"{customers[entry.customer].unique_label} · not served"
    # The boxes start afresh for each plan, since their options then mean other things.
    version = hash((tuple(route.route for route in detail.routes), truck))
    customer = st.selectbox(
        "Stop", list(labels), format_func=labels.__getitem__, key=f"move_stop_{version}"
    )
    now, key = places.get(customer), f"{version}_{customer}"
    target = _target(detail, now.truck if now else 0, f"move_truck_{key}")
    if target is None:
        st.caption("The fleet has no truck to take it.")
        return
    wanted = _Place(target, None, None)
    if not isinstance(target, SpareTruck):
        route, here = detail.routes[target], now if now and now.truck == target else None
        wanted = wanted._replace(trip=_trip(route, here, f"move_trip_{key}_{target}"))
        if isinstance(wanted.trip, int):
            start = here.position if here and here.trip == wanted.trip else None
            key = f"move_position_{key}_{target}_{wanted.trip}"
            trip = route.trips[wanted.trip]
            wanted = wanted._replace(position=_position(trip, customer, start, key))
    _buttons(customer, wanted, wanted == now)


def _trip(route: RouteDetail, here: _Place | None, key: str) -> int | NewTrip | None:
    if len(route.trips) == route.vehicle.max_trips == 1:
        return 0
    labels: dict[int | NewTrip | None, str] = {None: "Whichever fits best"}
    for trip in route.trips:
        held = ", ".join(filter(None, (text.kg(trip.load_kg), text.measures(trip.load_units))))
        labels[trip.number] = f"Trip {trip.number + 1} · {held}"
    labels[NewTrip(0)] = "A new trip, before the others"
    labels |= {NewTrip(n + 1): f"A new trip, after trip {n + 1}" for n in range(len(route.trips))}
    options = list(labels)
    start = options.index(here.trip) if here else 0
    chosen = st.selectbox("Trip", range(len(options)), start, lambda n: labels[options[n]], key=key)
    return options[chosen]


def _position(trip: TripDetail, customer: str, start: int | None, key: str) -> int | None:
    after = [f"After {v.site.unique_label}" for v in trip.visits if v.site.id != customer]
    position = st.selectbox(
        "Position",
        range(-1, len(after) + 1),
        index=0 if start is None else start + 1,
        format_func=["First", *after, "Where it fits best"].__getitem__,
        key=key,
    )
    return None if position < 0 else position


def _target(detail: PlanDetail, current: int | SpareTruck, key: str) -> int | SpareTruck | None:
    rounds = decision.rounds()
    labels: dict[int | SpareTruck, str] = {
        index: f"Truck {index + 1} · {route.vehicle.id}, {text.kg(route.peak_load_kg)} of "
        f"{text.kg(route.vehicle.capacity_kg)}"
        for index, route in enumerate(detail.routes)
    }
    for spare in spare_trucks(rounds, detail.as_plan()):
        depot = rounds.network.chargers[spare.depot].label
        labels[spare] = f"Another truck · {spare.vehicle_type} from {depot}"
    start = list(labels).index(current) if current in labels else 0
    return st.selectbox("To truck", list(labels), start, labels.__getitem__, key=key)


def _buttons(customer: str, to: _Place, unmoved: bool) -> None:
    has_edit = state.require_result().edited is not None
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Move", type="primary", disabled=unmoved):
            with st.spinner("Timing the routes"):
                decision.move(customer, to.truck, to.position, to.trip)
            st.rerun()
        st.button("Discard edits", on_click=decision.discard_edits, disabled=not has_edit)
    if has_edit and decision.shown_name() != EDITED:
        st.caption("A move here starts a new edited plan. Undo brings the other one back.")
    else:
        st.caption("The trucks that change are timed and charged again.")
