"""The best departure and waits for a fixed order of stops.

A stop's lag never falls along a route, and each stop's cost is convex and piecewise linear in it.
That is an isotonic regression, solved in one pass over the sorted kinks of the cost so far.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.problem import EPS, Problem, Site
from coldroute.search.kernels.worker import Stop, Worker

_EARLY_BIAS = 1e-9  # among equally good times, take the earliest
_BISECTIONS = 10


@kernel
def early_rate(p: Problem, w: Worker, site: Site) -> float:
    """Score per minute before the preferred window."""
    return w.task.cost_weight * p.rules.early_per_min + w.task.loss_weight * site.early_loss


@kernel
def late_rate(p: Problem, w: Worker, site: Site) -> float:
    return w.task.cost_weight * p.rules.late_per_min + w.task.loss_weight * site.late_loss


@kernel
def _add_kink(w: Worker, size: int, lag: float, rise: float) -> int:
    place = size
    while place > 0 and w.kinks[place - 1].lag > lag:
        w.kinks[place] = w.kinks[place - 1]
        place -= 1
    w.kinks[place].lag, w.kinks[place].rise = lag, rise
    return size + 1


@kernel
def _beyond_rate(w: Worker, penalty_per_min: float, loss: float) -> float:
    """What a soft window adds outside the acceptable times, where no satisfaction is left."""
    return max(0.0, w.task.cost_weight * penalty_per_min - w.task.loss_weight * loss)


@kernel
def _slope_at(p: Problem, w: Worker, stop: Stop, lag: float) -> float:
    site, start = p.sites[stop.site], stop.offset + lag
    if stop.site >= p.rules.first_customer:
        if start < site.window_start:
            return stop.drift - early_rate(p, w, site)
        if start > site.window_end:
            return stop.drift + late_rate(p, w, site)
    return stop.drift


@kernel
def _limit_waiting(p: Problem, w: Worker, most_min: float) -> None:
    """Squeeze the lags into the best band that is `most_min` wide."""
    stops, last = w.stops, w.trips[0].last
    low = max(stops[0].lag, stops[last].low - most_min)
    high = min(stops[0].high, stops[last].lag - most_min)
    for _ in range(_BISECTIONS if high > low + EPS else 0):
        middle, slope = (low + high) / 2, 0.0
        for index in range(last + 1):
            stop = stops[index]
            if stop.lag < middle:
                slope += _slope_at(p, w, stop, middle)
            elif stop.lag > middle + most_min:
                slope += _slope_at(p, w, stop, middle + most_min)
        if slope < 0:
            low = middle
        else:
            high = middle
    for index in range(last + 1):
        stops[index].lag = min(max(stops[index].lag, low), low + most_min)


@kernel
def _regress(p: Problem, w: Worker) -> None:
    """Give each stop the lag that is best for the route up to it."""
    rules, kinks, size = p.rules, w.kinks, 0
    for index in range(w.trips[0].last + 1):
        stop = w.stops[index]
        slope = stop.drift + _EARLY_BIAS
        if rules.timed and stop.site >= rules.first_customer:
            site = p.sites[stop.site]
            opens, closes = site.window_start - stop.offset, site.window_end - stop.offset
            if opens > stop.low:
                size = _add_kink(w, size, min(opens, stop.high), early_rate(p, w, site))
            if closes < stop.high:
                rise = late_rate(p, w, site)
                size, slope = _add_kink(w, size, closes, rise), slope + rise
            if rules.soft:
                rise = _beyond_rate(w, rules.too_early_per_min, site.early_loss)
                size = _add_kink(w, size, min(site.earliest - stop.offset, stop.high), rise)
                rise = _beyond_rate(w, rules.too_late_per_min, site.late_loss)
                size = _add_kink(w, size, min(site.latest - stop.offset, stop.high), rise)
                slope += rise
        if slope < 0:
            size = _add_kink(w, size, stop.high, -slope)
        while slope > 0 and size > 0:
            top = kinks[size - 1]
            if top.rise > slope:
                top.rise -= slope
                break
            size, slope = size - 1, slope - top.rise
        stop.lag = max(stop.low, kinks[size - 1].lag) if size > 0 else stop.low


@kernel
def choose_times(p: Problem, w: Worker) -> bool:
    """Time the laid-out trip, waiting no more than its limit unless the windows force it to."""
    trip, stops = w.trips[0], w.stops
    last = trip.last
    for index in range(last - 1, -1, -1):
        stops[index].high = min(stops[index].high, stops[index + 1].high)
    least_min = max(0.0, stops[last].low - stops[0].high)
    shift_room_min = p.vehicles[trip.vehicle].max_shift_min - stops[last].offset
    if least_min > shift_room_min + EPS:
        return False
    _regress(p, w)
    for index in range(last - 1, -1, -1):
        stops[index].lag = min(stops[index].lag, stops[index + 1].lag)
    stops[last].lag = stops[last - 1].lag
    most_min = max(least_min, min(trip.most_wait_min, shift_room_min))
    if stops[last].lag - stops[0].lag > most_min + EPS:
        _limit_waiting(p, w, most_min)
    return True
