"""When things may happen: the depot's hours, goods ready, windows and closed periods."""

import math
from collections.abc import Iterator

from coldroute.evaluation.detail import SLACK, Bound, Fault, RouteDetail, StopDetail
from coldroute.evaluation.rules.wording import minutes
from coldroute.model.clock import clock_text
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Station

WINDOW = "Unreachable in its window"
CLOSED = "Closed"
NOT_READY = "Goods not ready"
DEPOT_HOURS = "Outside depot hours"
SHIFT_HOURS = "Outside the shift"
TOO_SOON = "Too little time"

Span = tuple[float, float]


def working_hours(kind: VehicleType, depot: Station) -> Span:
    """A depot's hours, narrowed by the type's shift."""
    opens, closes = depot.hours
    ends = math.inf if kind.shift_end is None else kind.shift_end
    return max(opens, kind.shift_start or 0.0), min(closes, ends)


def acceptable(scenario: Scenario, customer: Customer) -> Span:
    """The first and last start that the windows allow."""
    earliest, _, _, latest = customer.windows
    return (earliest, latest) if scenario.rules.windows == "hard" else (0.0, math.inf)


def latest_departure(scenario: Scenario, kind: VehicleType, depot: Station) -> float:
    return working_hours(kind, depot)[0] if scenario.rules.departure == "fixed" else math.inf


def open_starts(customer: Customer) -> list[Span]:
    """The stretches, in order, in which service can start and meet no closed period."""
    stretches, since = [], 0.0
    for shuts, reopens in sorted(customer.closed):
        if since <= shuts - customer.service_min + SLACK:
            stretches.append((since, max(since, shuts - customer.service_min)))
        since = max(since, reopens)
    return [*stretches, (since, math.inf)]


def closure_met(customer: Customer, start: float) -> Span | None:
    for shuts, reopens in customer.closed:
        if start < reopens - SLACK and start + customer.service_min > shuts + SLACK:
            return shuts, reopens
    return None


def next_open(customer: Customer, start: float) -> float:
    """The first start, from this one on, that meets no closed period."""
    while closure := closure_met(customer, start):
        start = closure[1]
    return start


def outside_window(scenario: Scenario, customer: Customer, start: float) -> Iterator[Fault]:
    earliest, latest = acceptable(scenario, customer)
    if (excess := max(earliest - start, start - latest)) > SLACK:
        yield Fault(
            WINDOW,
            f"serves {customer.label} at {clock_text(start)}, outside the acceptable "
            f"{clock_text(earliest)} to {clock_text(latest)}",
            f"Allow it {minutes(excess)} more"
            + (", or let the truck leave that much earlier." if start > latest else "."),
            excess,
        )


def while_closed(customer: Customer, start: float) -> Iterator[Fault]:
    if closure := closure_met(customer, start):
        yield Fault(
            CLOSED,
            f"serves {customer.label} from {clock_text(start)} to "
            f"{clock_text(start + customer.service_min)}, and it is closed from "
            f"{clock_text(closure[0])} to {clock_text(closure[1])}",
            "Agree a time when it is open, or shorten the closed period.",
            min(closure[1] - start, start + customer.service_min - closure[0]),
        )


def not_ready(customer: Customer, leaves: float) -> Iterator[Fault]:
    if customer.ready is not None and leaves < customer.ready - SLACK:
        yield Fault(
            NOT_READY,
            f"leaves at {clock_text(leaves)}, before the goods for {customer.label} are ready at "
            f"{clock_text(customer.ready)}",
            f"Have them ready {minutes(customer.ready - leaves)} earlier.",
            customer.ready - leaves,
        )


def late_return(kind: VehicleType, depot: Station, back: float) -> Iterator[Fault]:
    closes = working_hours(kind, depot)[1]
    if back > closes + SLACK:
        longer = f"{minutes(back - closes)} longer."
        rule, what, remedy = DEPOT_HOURS, f"{depot.label} closes", f"Keep the depot open {longer}"
        if closes < depot.hours[1]:
            rule, what, remedy = SHIFT_HOURS, "its shift ends", f"Let the shift run {longer}"
        text = f"returns at {clock_text(back)}, after {what} at {clock_text(closes)}"
        yield Fault(rule, text, remedy, back - closes)


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    yield from _wrong_departure(network, detail)
    for index, stop in enumerate(detail.stops):
        for fault in _at_stop(network, detail, stop):
            yield fault.at(index)


def _wrong_departure(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    depot, depart = network.chargers[detail.route.start_depot], detail.route.depart
    opens = working_hours(detail.vehicle, depot)[0]
    remedy = f"Leave at {clock_text(opens)}."
    if depart < opens - SLACK:
        rule, what = DEPOT_HOURS, f"{depot.label} opens"
        if opens > depot.hours[0]:
            rule, what = SHIFT_HOURS, "its shift starts"
        yield Fault(rule, f"leaves before {what} at {clock_text(opens)}", remedy, opens - depart)
    if depart > latest_departure(network.scenario, detail.vehicle, depot) + SLACK:
        text = f"leaves after the fixed start at {clock_text(opens)}"
        yield Fault(DEPOT_HOURS, text, "Let trucks leave later.", depart - opens)


def _at_stop(network: Network, detail: RouteDetail, stop: StopDetail) -> Iterator[Fault]:
    site = stop.site
    if stop.start < stop.arrival - SLACK:
        yield Fault(
            TOO_SOON,
            f"starts at {site.label} at {clock_text(stop.start)} "
            f"but cannot be there before {clock_text(stop.arrival)}",
            f"Start {minutes(stop.arrival - stop.start)} later.",
            stop.arrival - stop.start,
        )
    if isinstance(site, Customer):
        yield from outside_window(network.scenario, site, stop.start)
        yield from while_closed(site, stop.start)
        yield from not_ready(site, detail.trips[stop.trip].depart)
    elif isinstance(site, Station) and stop.kind == "return":
        yield from late_return(detail.vehicle, site, stop.arrival)
    elif isinstance(site, Station):
        opens, closes = site.hours
        if (excess := max(opens - stop.start, stop.leave - closes)) > SLACK:
            text = f"{stop.kind}s at {site.label} while it is closed"
            yield Fault(DEPOT_HOURS, text, f"Keep it open {minutes(excess)} longer.", excess)


def bounds(network: Network, detail: RouteDetail) -> Iterator[Bound]:
    """Waiting for an opening is firm: a truck does so however late that makes it afterwards."""
    scenario, kind = network.scenario, detail.vehicle
    depot = network.chargers[detail.route.start_depot]
    yield Bound.not_before(0, working_hours(kind, depot)[0])
    yield Bound(0, None, latest_departure(scenario, kind, depot), "firm")
    for event, stop in enumerate(detail.stops, 1):
        if isinstance(stop.site, Customer):
            earliest, latest = acceptable(scenario, stop.site)
            if stop.site.ready:
                loading, loading_min = detail.loading_of(stop)
                yield Bound.not_before(loading, stop.site.ready - loading_min)
        elif isinstance(stop.site, Station) and stop.kind == "return":
            earliest, latest = 0.0, working_hours(kind, stop.site)[1]
        elif isinstance(stop.site, Station):
            earliest, latest = stop.site.hours[0], stop.site.hours[1] - stop.busy_min
        yield Bound.not_before(event, earliest)
        yield Bound(event, None, latest)


def ways_round_a_closure(customer: Customer, event: int, start: float) -> list[Bound]:
    """For a start that meets a closed period: be done before it, or start after it."""
    stretches = open_starts(customer)
    before = [Bound(event, None, last) for _, last in stretches if last < start]
    after = [Bound.not_before(event, first) for first, _ in stretches if first > start]
    return before[-1:] + after[:1]
