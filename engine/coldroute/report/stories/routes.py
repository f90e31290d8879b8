"""What a plan asks of the fleet: its map, and its trucks, trips and hours in words."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from coldroute.evaluation.detail import PlanDetail
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.document.story import Finding, Picture
from coldroute.report.sentences.decision_text import hours_sentence
from coldroute.travel.lines import map_note

_MOST_TYPES_NAMED = 4


def map_finding(
    topic: str, title: str, result: Result, detail: PlanDetail, first: Sequence[str] = ()
) -> Finding:
    """The routes on a map, beside any `first` lines and what the plan needs."""
    from coldroute.report.maps.route_map import map_document
    from coldroute.report.maps.route_picture import route_picture

    picture = Picture(
        f"A map of {text.count(len(detail.routes), 'route')}",
        partial(route_picture, result, detail),
        partial(map_document, result, detail),
    )
    lines = [*first, *need_lines(result, detail)]
    return Finding(topic, title, lines, picture=picture, note=map_note(result, detail))


def trucks_by_type(detail: PlanDetail) -> Counter[str]:
    return Counter(route.vehicle.id for route in detail.routes)


def electric_trucks(detail: PlanDetail) -> int:
    return sum(route.vehicle.electric for route in detail.routes)


def trucks_text(detail: PlanDetail) -> str:
    return text.trucks(len(detail.routes), electric_trucks(detail))


def need_lines(result: Result, detail: PlanDetail) -> list[str]:
    """Trucks, drivers and charging."""
    used = trucks_by_type(detail)
    types = text.count(len(used), "type")
    if len(used) <= _MOST_TYPES_NAMED:
        types = text.listing([f"{count} × {name}" for name, count in used.items()])
    lines = [f"On the road: {types}."]
    if (idle := result.scenario.trucks - len(detail.routes)) > 0:
        lines[0] += f" {text.count(idle, 'truck stays', 'trucks stay')} in the yard."
    if again := sum(len(route.trips) > 1 for route in detail.routes):
        trips = sum(len(route.trips) for route in detail.routes)
        reloading = text.count(again, "truck reloads", "trucks reload")
        lines.append(f"{reloading} at the depot, which makes {trips:,} trips in all.")
    lines.append(hours_sentence(detail))
    if resting := sum(bool(route.breaks) for route in detail.routes):
        whom = f" for {resting:,} of them" if len(detail.routes) > 1 else ""
        lines[-1] += f" A break is planned{whom}."
    if electric_trucks(detail):
        charging = sum(route.charges for route in detail.routes)
        charges = text.count(charging, "truck charges", "trucks charge")
        lines.append(
            f"{text.round_percent(detail.electric_km_share)} of the distance is electric. "
            f"{charges if charging else 'No truck charges'} during the shift."
        )
    return lines
