"""The choices that make timing more than a regression: closures' sides, and the legs with a rest.

A depth-first search. Each branch is timed with only its own choices made, which bounds all below
it, and splits at the first closure that it meets or when a break finds no room.
"""

import math

from coldroute.search.jit.compiler import kernel
from coldroute.search.kernels.draft import VISIT
from coldroute.search.kernels.problem import EPS, HORIZON, NONE, Problem
from coldroute.search.kernels.ranking import rank
from coldroute.search.kernels.route.bounds import pass_back_high, tighten
from coldroute.search.kernels.route.layout import lay_out
from coldroute.search.kernels.route.tally import tally
from coldroute.search.kernels.route.timing import choose_lags, early_rate, late_rate, timing_cost
from coldroute.search.kernels.rules import breaks, time
from coldroute.search.kernels.rules.faults import BREAKS, TIME, TOO_DEAR, refuse
from coldroute.search.kernels.worker import Worker

_ROOT, _BEFORE, _AFTER, _REST, _REST_IN_CHARGE, _NO_MORE_RESTS = range(6)
_MOST_RESTS_OFFERED = 12  # in one split
_TRUST = 0.6  # in a branch's guessed cost, when deciding whether it is worth timing


@kernel
def _push(w: Worker, parent: int, kind: int, stop: int, at: float, hope: float) -> None:
    draft = w.drafts[0]
    if draft.branches < len(w.branches):
        branch = w.branches[draft.branches]
        branch.parent, branch.kind, branch.stop, branch.at = parent, kind, stop, at
        branch.hope, branch.under = hope, draft.next_branch
        draft.next_branch, draft.branches = draft.branches, draft.branches + 1


@kernel
def _take_branch(p: Problem, w: Worker, number: int) -> bool:
    """Set the stops' offsets, ranges and spans to a branch's choices."""
    draft, stops, slots, rests = w.drafts[0], w.stops, w.slots, w.rests
    for index in range(draft.last + 1):
        stops[index].low, stops[index].high = slots[index].earliest, slots[index].latest
        slots[index].pause_min = 0.0
    branch, draft.rests, draft.rested = w.branches[number], 1, False
    while branch.kind != _ROOT:
        if branch.kind == _BEFORE:
            stops[branch.stop].high = min(stops[branch.stop].high, branch.at)
        elif branch.kind == _AFTER:
            stops[branch.stop].low = max(stops[branch.stop].low, branch.at)
        elif branch.kind == _NO_MORE_RESTS:
            draft.rested = True
        else:
            slots[branch.stop].pause_min += branch.at
            draft.rests += 1
        branch = w.branches[branch.parent]
    branch, place = w.branches[number], draft.rests
    while place > 1:
        if branch.kind == _REST or branch.kind == _REST_IN_CHARGE:
            place -= 1
            rests[place].leg, rests[place].in_charge = branch.stop, branch.kind == _REST_IN_CHARGE
        branch = w.branches[branch.parent]
    paused_min = 0.0
    for index in range(draft.last + 1):
        stop, paused_min = stops[index], paused_min + slots[index].pause_min
        stop.offset = slots[index].offset + paused_min
        stop.low, stop.high = stop.low - stop.offset, stop.high - stop.offset
    w.state.work += 4 * draft.last + 40
    return breaks.limit_draft(p, w, draft.rests, draft.rested) and narrow(p, w)


@kernel
def narrow(p: Problem, w: Worker) -> bool:
    """Tighten the ranges of the laid-out draft, past any closures at their ends."""
    while tighten(w):
        if not (p.rules.closed and time.step_off_closures(p, w)):
            return True
    return False


@kernel
def _split_at_closure(p: Problem, w: Worker, parent: int, index: int, cost: float) -> None:
    stop = w.stops[index]
    site, start = p.sites[stop.site], stop.offset + stop.lag
    closure = p.closures[time.closure_at(p, site, start)]
    sooner_first = start - closure.since < closure.until - start
    for turn in range(2):  # the last pushed is the first tried
        if (turn == 1) == sooner_first:
            _push(w, parent, _BEFORE, index, closure.since, cost)
        else:
            _push(w, parent, _AFTER, index, closure.until, cost)


@kernel
def _survey(p: Problem, w: Worker) -> float:
    """The slack that each leg can gain with nobody served worse; returns the rate beyond it."""
    draft, stops, slots = w.drafts[0], w.stops, w.slots
    latest, earliest, rate = HORIZON, stops[0].low, 0.0
    for index in range(draft.last, 0, -1):
        stop = stops[index]
        latest = min(latest, stop.high)
        if stop.kind == VISIT:
            site = p.sites[stop.site]
            latest = min(latest, max(stop.lag, site.window_end - stop.offset))
            rate += min(early_rate(p, w, site), late_rate(p, w, site)) / draft.count
        slots[index].calm_min = latest
    for index in range(1, draft.last + 1):
        stop = stops[index]
        slots[index].calm_min -= earliest
        earliest = max(earliest, stop.low)
        if stop.kind == VISIT:
            earliest = max(earliest, min(stop.lag, p.sites[stop.site].window_start - stop.offset))
    return rate


@kernel
def _split_at_rest(p: Problem, w: Worker, parent: int, cost: float) -> None:
    """Offer the likeliest legs for the next rest, and having no more."""
    draft, stops = w.drafts[0], w.stops
    truck, earlier, end = p.vehicles[draft.vehicle], w.rests[draft.rests - 1], stops[draft.last]
    felt_rate, size, trust = _survey(p, w), 0, 0.0 if p.rules.patience > 100 else _TRUST
    per_min, most_min = draft.wage + EPS, truck.break_after_work_min
    resumes = stops[earlier.ends_at].offset + earlier.ends_after_min
    for leg in range(max(1, earlier.leg), draft.last + 1 if draft.rests < len(w.rests) else 0):
        before, stop = stops[leg - 1], stops[leg]
        to_drive = earlier.driven_min + truck.break_after_driving_min - before.driven_min
        worked_min = before.offset + before.dwell_min - before.free_min - resumes
        if to_drive < -EPS or worked_min > most_min + EPS:
            break
        for in_charge in range(2 if before.free_min > 0 and leg > earlier.leg else 1):
            pause_min = breaks.pause_min(w, truck, leg, in_charge == 1)
            if pause_min > stop.high - before.low + EPS:
                continue
            reach_min = min(to_drive, most_min - worked_min - before.free_min)
            left_min = stop.leg_min if in_charge else max(0.0, stop.leg_min - reach_min)
            work_min = left_min + end.offset - stop.offset
            more = breaks.further_breaks(
                truck, work_min, left_min + end.driven_min - stop.driven_min
            )
            guess = per_min * max(0.0, pause_min - (stop.lag - before.lag))
            guess += felt_rate * max(0.0, pause_min - w.slots[leg].calm_min)
            # Waiting that makes either stretch too long must go, or another break must come.
            over_min = max(0.0, worked_min + before.lag - stops[earlier.ends_at].lag - most_min)
            over_min += max(0.0, work_min + end.lag - stop.lag - most_min) if more == 0 else 0.0
            guess += min(felt_rate * over_min, per_min * truck.break_min)
            guess += more * per_min * truck.break_min + EPS * work_min / most_min
            size = rank(w, size, _MOST_RESTS_OFFERED, guess, 2 * leg + in_charge)
    for place in range(size - 1, -1, -1):
        leg, in_charge = w.choices[place].item // 2, w.choices[place].item % 2
        pause_min = breaks.pause_min(w, truck, leg, in_charge == 1)
        hope = cost + trust * min(w.choices[place].value, per_min * pause_min)
        _push(w, parent, _REST + in_charge, leg, pause_min, hope)
    if breaks.further_breaks(truck, end.offset - resumes, end.driven_min - earlier.driven_min) == 0:
        _push(w, parent, _NO_MORE_RESTS, 0, 0.0, cost)
    w.state.work += 25 * draft.last


@kernel
def _search(p: Problem, w: Worker) -> bool:
    draft, stops, slots = w.drafts[0], w.stops, w.slots
    if not narrow(p, w):
        return refuse(w, TIME, NONE)
    for index in range(draft.last + 1):
        stop, slot = stops[index], slots[index]
        slot.offset = stop.offset
        slot.earliest, slot.latest = stop.offset + stop.low, stop.offset + stop.high
    draft.branches, draft.next_branch, draft.rests, draft.rested = 0, NONE, 1, False
    breaks.limit_draft(p, w, 1, False)
    _push(w, NONE, _ROOT, 0, 0.0, -math.inf)
    best, spans, tries = math.inf, draft.spans, 10 * p.rules.patience + 2 * draft.last
    while draft.next_branch != NONE and tries > 0:
        number = draft.next_branch
        draft.next_branch, draft.spans = w.branches[number].under, spans
        if w.branches[number].hope >= best - EPS:
            continue
        tries -= 1
        if not ((number == 0 or _take_branch(p, w, number)) and choose_lags(p, w)):
            continue
        closed = time.first_closed_stop(p, w)
        done = closed == NONE and breaks.place_breaks(p, w)
        if done and number == 0:
            return True
        # Only here may the bound count: a route must get the same timing whenever it gets one.
        if number == 0 and draft.bound < HORIZON and tally(p, w) >= draft.bound:
            return refuse(w, TOO_DEAR, NONE)
        cost = timing_cost(p, w)
        if cost >= best - EPS:
            continue
        if done:
            best, tries = cost, min(tries, p.rules.patience)
            draft.paused_min = stops[draft.last].offset - draft.busy_min
            for index in range(draft.last + 1):
                slots[index].best_start = stops[index].offset + stops[index].lag
        elif closed != NONE:
            _split_at_closure(p, w, number, closed, cost)
        elif not draft.rested:
            _split_at_rest(p, w, number, cost)
    for index in range(draft.last + 1):  # from here on a pause is a wait like any other
        stop, slot = stops[index], slots[index]
        stop.offset, stop.lag = slot.offset, slot.best_start - slot.offset
    return best < math.inf or refuse(w, BREAKS, NONE)


@kernel
def schedule(p: Problem, w: Worker) -> bool:
    """Lay the draft out and time it; false if no timing was found that keeps every rule."""
    if not lay_out(p, w):
        return False
    if p.rules.closed or p.vehicles[w.drafts[0].vehicle].break_min > 0:
        return _search(p, w)
    tight = tighten(w) if w.drafts[0].spans > 0 else pass_back_high(w)
    return (tight and choose_lags(p, w)) or refuse(w, TIME, NONE)
