"""The best departure and waits for stops in a fixed order, within their ranges and spans.

A stop's lag never falls along a route, and each stop's cost is convex and piecewise linear in it.
That is an isotonic regression, solved in one pass over the sorted kinks of the cost so far. Spans
that it overruns are then squeezed, the worst first: exact for one, and near the best for several.
"""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import VISIT, Span, Stop
from coldroute.search.kernels.problem import EPS, NONE, Problem, Site
from coldroute.search.kernels.route.bounds import add_span, room_in, tighten
from coldroute.search.kernels.rules import shift
from coldroute.search.kernels.worker import Worker

LEAST_PER_MIN = 1e-6  # so that a truck never waits for nothing
_EARLY_BIAS = 1e-9  # among equally good times, take the earliest
_BISECTIONS = 8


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
    if stop.kind == VISIT:
        if start < site.window_start:
            return stop.drift - early_rate(p, w, site)
        if start > site.window_end:
            return stop.drift + late_rate(p, w, site)
    return stop.drift


@kernel
def _regress(p: Problem, w: Worker) -> None:
    """Give each stop its best lag within the ranges, whatever the spans say."""
    rules, kinks, size, stops, last = p.rules, w.kinks, 0, w.stops, w.drafts[0].last
    for index in range(last + 1):
        stop = stops[index]
        slope = stop.drift + _EARLY_BIAS
        if rules.timed and stop.kind == VISIT:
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
    for index in range(last - 1, -1, -1):
        stops[index].lag = min(stops[index].lag, stops[index + 1].lag)
    stops[last].lag = stops[last - 1].lag
    w.state.work += 6 * last


@kernel
def _band_slope(p: Problem, w: Worker, span: Span, low: float, high: float) -> float:
    """What it costs, per minute, to move later a band that holds the span's lags."""
    stops, slope = w.stops, 0.0
    for index in range(span.first, span.last + 1):
        stop = stops[index]
        if not low <= stop.lag <= high:
            slope += _slope_at(p, w, stop, low if stop.lag < low else high)
    # Neighbours that the span's ends were holding in place follow them as far as that pays.
    index, run, gain = span.last + 1, 0.0, 0.0
    while index <= w.drafts[0].last and stops[index].lag <= stops[span.last].lag + EPS:
        if stops[index].low >= high:
            break
        run += _slope_at(p, w, stops[index], high)
        index, gain = index + 1, max(gain, run)
    index, run, slope, gain = span.first - 1, 0.0, slope + gain, 0.0
    while index >= 0 and stops[index].lag >= stops[span.first].lag - EPS:
        if stops[index].high <= low:
            break
        run += _slope_at(p, w, stops[index], low)
        index, gain = index - 1, min(gain, run)
    return slope + gain


@kernel
def _squeeze(p: Problem, w: Worker, span: Span) -> None:
    """Narrow the ranges of a span's ends to the best band that its waiting allows."""
    first, last, room_min = w.stops[span.first], w.stops[span.last], max(0.0, room_in(w, span))
    low = max(min(first.lag, first.high), first.low, last.low - room_min)
    high = min(first.high, last.lag - room_min)
    if high > low + EPS:
        least, most = low, high
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            if _band_slope(p, w, span, middle, middle + room_min) < 0:
                low = middle
            else:
                high = middle
        best = most if high == most else low
        for index in range(span.first, span.last + 1):  # the best is at a window's edge, if any
            stop = w.stops[index]
            site = p.sites[stop.site]
            opens, closes = site.window_start - stop.offset, site.window_end - stop.offset
            if stop.kind == VISIT and stop.lag < opens and low <= opens <= high:
                best = opens
            elif stop.kind == VISIT and stop.lag > closes and low <= closes - room_min <= high:
                best = closes - room_min
        low = max(least, best)
        w.state.work += 3 * _BISECTIONS * (span.last - span.first)
    first.low, last.high = low, min(last.high, low + room_min)


@kernel
def _worst_span(w: Worker) -> int:
    worst, most_min = NONE, EPS
    for number in range(w.drafts[0].spans):
        span = w.spans[number]
        over_min = w.stops[span.last].lag - w.stops[span.first].lag - max(0.0, room_in(w, span))
        if over_min > most_min:
            worst, most_min = number, over_min
    return worst


@kernel
def _regress_at_wage(p: Problem, w: Worker, shift_min: float) -> float:
    """Regress at the pay for lengthening a shift of `shift_min`; returns the shift's length."""
    draft = w.drafts[0]
    first, last = w.stops[0], w.stops[draft.last]
    wage = w.task.cost_weight * shift.pay_per_min(p.vehicles[draft.vehicle], shift_min)
    wage = max(wage, LEAST_PER_MIN)
    first.drift, last.drift = first.drift + draft.wage - wage, last.drift - draft.wage + wage
    draft.wage = wage
    _regress(p, w)
    return last.offset + last.lag - first.lag


@kernel
def choose_lags(p: Problem, w: Worker) -> bool:
    """Time the draft within its tightened ranges, waiting over `most_wait_min` only if it must."""
    draft = w.drafts[0]
    truck, first, last = p.vehicles[draft.vehicle], w.stops[0], w.stops[draft.last]
    paid_from = last.offset + max(0.0, last.low - first.high)
    if paid_from > truck.max_shift_min + EPS:
        return False
    most_min = max(paid_from, min(truck.max_shift_min, draft.busy_min + draft.most_wait_min))
    shift_min = _regress_at_wage(p, w, paid_from)
    while min(shift_min, most_min) > shift.next_pay_rise(truck, paid_from) + EPS:
        rise_at = shift.next_pay_rise(truck, paid_from)
        shift_min = _regress_at_wage(p, w, rise_at)
        if shift_min < rise_at:  # worth waiting for at the lower pay, and not at the higher
            shift_min, most_min = _regress_at_wage(p, w, paid_from), rise_at
        paid_from = rise_at
    add_span(w, 0, draft.last, most_min)
    worst = _worst_span(w)
    if worst != NONE and draft.spans > 1 and not tighten(w):
        return False
    for _ in range(draft.spans if worst != NONE else 0):
        _squeeze(p, w, w.spans[worst])
        if draft.spans == 1 and w.spans[0].first == 0 and w.spans[0].last == draft.last:
            for index in range(draft.last + 1):
                w.stops[index].lag = min(max(w.stops[index].lag, first.low), last.high)
            return True
        if not tighten(w):
            return False
        _regress(p, w)
        worst = _worst_span(w)
        if worst == NONE:
            break
    return worst == NONE


@kernel
def timing_cost(p: Problem, w: Worker) -> float:
    """The part of the score that the times change, in the straight lines that steer them."""
    draft, rules, depart = w.drafts[0], p.rules, w.stops[0].lag
    shift_min = w.stops[draft.last].offset + w.stops[draft.last].lag - depart
    cost = w.task.cost_weight * shift.pay(p.vehicles[draft.vehicle], shift_min)
    cost += (LEAST_PER_MIN - draft.wage) * shift_min
    for index in range(1, draft.last + 1):
        stop = w.stops[index]
        site, start = p.sites[stop.site], stop.offset + stop.lag
        cost += stop.drift * (start - depart)
        if stop.kind == VISIT and start < site.window_start:
            cost += early_rate(p, w, site) * (site.window_start - start)
            beyond = _beyond_rate(w, rules.too_early_per_min, site.early_loss)
            cost += beyond * max(0.0, site.earliest - start)
        elif stop.kind == VISIT and start > site.window_end:
            cost += late_rate(p, w, site) * (start - site.window_end)
            beyond = _beyond_rate(w, rules.too_late_per_min, site.late_loss)
            cost += beyond * max(0.0, start - site.latest)
    w.state.work += 4 * draft.last
    return cost
