"""Which rule refused a route, and where, so that a repair knows whom to move."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.worker import Worker

ACCESS, LOAD, TRIPS, TIME, SHIFT, ABOARD, BREAKS, ENERGY = range(8)
TOO_DEAR = 8  # no rule: pricing gave up at its bound


@kernel
def refuse(w: Worker, rule: int, site: int) -> bool:
    """Note a fault at a site, or at NONE for the route as a whole. Always false."""
    w.state.broken_rule, w.state.broken_at = rule, site
    return False
