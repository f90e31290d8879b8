"""What the rules leave open to the timing: a range for each stop's lag, and spans between stops."""

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import Span
from coldroute.search.kernels.problem import EPS, HORIZON
from coldroute.search.kernels.worker import Worker


@kernel
def add_span(w: Worker, first: int, last: int, most_min: float) -> bool:
    """Limit the time from one stop's start to a later one's; false if that is too short."""
    if first > last or most_min > HORIZON / 2:
        return True
    draft = w.drafts[0]
    span = w.spans[draft.spans]
    span.first, span.last, span.most_min = first, last, most_min
    draft.spans += 1
    return room_in(w, span) >= -EPS


@kernel
def room_in(w: Worker, span: Span) -> float:
    """The waiting that a span allows."""
    return span.most_min - (w.stops[span.last].offset - w.stops[span.first].offset)


@kernel
def pass_back_high(w: Worker) -> bool:
    """All the tightening that a draft needs when it is freshly laid out and has no spans."""
    stops, high = w.stops, w.stops[w.drafts[0].last].high
    for index in range(w.drafts[0].last, -1, -1):
        high = stops[index].high = min(high, stops[index].high)
        if stops[index].low > high + EPS:
            return False
    return True


@kernel
def tighten(w: Worker) -> bool:
    """Narrow the ranges until every lag in them is part of some timing; false if there is none."""
    draft, stops, moved = w.drafts[0], w.stops, True
    while moved:
        low, moved = stops[0].low, False
        for index in range(draft.last + 1):
            low = stops[index].low = max(low, stops[index].low)
        if not pass_back_high(w):
            return False
        for number in range(draft.spans):
            span = w.spans[number]
            first, last, room_min = stops[span.first], stops[span.last], room_in(w, span)
            if room_min < -EPS:
                return False
            room_min = max(0.0, room_min)
            if first.low < last.low - room_min - EPS / 8:
                first.low, moved = last.low - room_min, True
            if last.high > first.high + room_min + EPS / 8:
                last.high, moved = first.high + room_min, True
        w.state.work += 3 * (draft.last + draft.spans)
    return True
