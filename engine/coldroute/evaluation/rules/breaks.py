"""The driver's breaks: when one is due, and where it may fall."""

import math
from collections.abc import Iterator

from coldroute.evaluation.detail import SLACK, Fault, RouteDetail
from coldroute.evaluation.rules.wording import figure, minutes
from coldroute.model.clock import clock_text
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network

NO_BREAK = "No break"
MISPLACED = "Misplaced break"


def due_after_min(kind: VehicleType) -> tuple[float, float]:
    """The most driving, and the most time in all, from one break to the next."""
    if kind.breaks is None:
        return math.inf, math.inf
    return kind.breaks.after_driving_min or math.inf, kind.breaks.after_work_min or math.inf


def break_min(kind: VehicleType) -> float:
    return kind.breaks.minutes if kind.breaks else 0.0


def least_rest_min(kind: VehicleType, driving_min: float, work_min: float) -> float:
    """The breaks that a stretch needs, wherever they are put."""
    if kind.breaks is None:
        return 0.0
    most_driving, most_work = due_after_min(kind)
    stretches = max(driving_min / (most_driving + SLACK), work_min / (most_work + SLACK), 1.0)
    return (math.ceil(stretches) - 1) * break_min(kind)


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    kind, since, driven = detail.vehicle, detail.route.depart, 0.0
    for rest in detail.breaks:
        if rest.during == "work" or kind.breaks is None:
            why = "during other work or off duty" if kind.breaks else "and its type has none"
            text = f"has a break at {clock_text(rest.start)}, {why}"
            yield Fault(MISPLACED, text, "Move it to a wait, a charge or a leg.", stop=rest.stop)
            continue
        yield from overdue(kind, since, rest.start, rest.driven_min - driven, rest.stop)
        since, driven = rest.end, rest.driven_min
    back, last = detail.stops[-1].arrival, len(detail.route.stops)
    yield from overdue(kind, since, back, detail.driving_min - driven, last)


def overdue(
    kind: VehicleType, since: float, until: float, driving_min: float, stop: int | None = None
) -> Iterator[Fault]:
    spent = (("drives", driving_min), ("works", until - since))
    for (does, spent_min), most in zip(spent, due_after_min(kind), strict=True):
        if spent_min > most + SLACK:
            yield Fault(
                NO_BREAK,
                f"{does} {minutes(spent_min)} without a break, from {clock_text(since)} to "
                f"{clock_text(until)}, where one is due after {figure(most)} min",
                f"Leave room for a break of {figure(break_min(kind))} min.",
                spent_min - most,
                stop=stop,
            )
            return
