"""The rules of a route, one file for each kind: its check, wording, remedy and time bounds."""

from coldroute.evaluation.detail import Bound, Fault, RouteDetail
from coldroute.evaluation.rules import aboard, access, breaks, energy, load, shift, time
from coldroute.model.network import Network

_CHECKS = (
    access.faults,
    load.faults,
    time.faults,
    aboard.faults,
    shift.faults,
    breaks.faults,
    energy.faults,
)
_BOUNDS = (time.bounds, aboard.bounds, shift.bounds)


def faults_of(network: Network, detail: RouteDetail) -> tuple[Fault, ...]:
    """Every rule that a route breaks, in the order of its day."""
    found = [fault for check in _CHECKS for fault in check(network, detail)]
    return tuple(sorted(found, key=lambda fault: -1 if fault.stop is None else fault.stop))


def bounds_of(network: Network, detail: RouteDetail) -> list[Bound]:
    """What the rules ask of any timing of a route's stops."""
    return [bound for bounds in _BOUNDS for bound in bounds(network, detail)]
