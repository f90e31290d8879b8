"""How long a driver may work and drive in a day."""

import math
from collections.abc import Iterator

from coldroute.evaluation.detail import SLACK, Bound, Fault, RouteDetail
from coldroute.evaluation.rules.wording import figure, minutes
from coldroute.model.fleet import VehicleType
from coldroute.model.network import Network

SHIFT = "Longer than a shift"
DRIVING = "Too much driving"


def limits_min(kind: VehicleType) -> tuple[float, float]:
    """The longest shift, and the most driving in it."""
    shift, driving = kind.max_shift_min, kind.max_driving_min
    return math.inf if shift is None else shift, math.inf if driving is None else driving


def overruns(kind: VehicleType, shift_min: float, driving_min: float) -> Iterator[Fault]:
    most_shift, most_driving = limits_min(kind)
    if shift_min > most_shift + SLACK:
        yield Fault(
            SHIFT,
            f"works {minutes(shift_min)}, over its {figure(most_shift)} min shift",
            f"Allow a shift {minutes(shift_min - most_shift)} longer, or use a nearer depot.",
            shift_min - most_shift,
        )
    if driving_min > most_driving + SLACK:
        yield Fault(
            DRIVING,
            f"drives for {minutes(driving_min)}, over its daily {figure(most_driving)} min",
            "Use a nearer depot, or a truck with a second driver.",
            driving_min - most_driving,
        )


def faults(network: Network, detail: RouteDetail) -> Iterator[Fault]:
    for fault in overruns(detail.vehicle, detail.shift_min, detail.driving_min):
        yield fault.at(len(detail.route.stops))


def bounds(network: Network, detail: RouteDetail) -> Iterator[Bound]:
    yield Bound(len(detail.stops), 0, limits_min(detail.vehicle)[0], "yielding")
