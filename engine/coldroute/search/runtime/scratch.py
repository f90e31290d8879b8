"""Sizing a thread's memory for a problem. Nothing here grows faster than the customers."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.search.jit.bundle import dtype_of
from coldroute.search.kernels import draft
from coldroute.search.kernels import worker as rows
from coldroute.search.kernels.problem import Problem
from coldroute.search.kernels.route.charging import FIRST_CHARGER_ZONE

MOST_MATES = 32

_SHORTLIST = 40
_CHARGER_CHOICES = (12, 200)  # on one leg: the fewest to allow for, and the most
_NEARBY_GAPS = 128
_MEMOS = 2**15
_RECALLS = 2**10
_MARKS = 2**14
_MARGIN_BYTES = 128


def _own(kind: Any, *shape: int) -> NDArray[Any]:
    """Zeros with a margin, so that no two threads write to one line of the processor's cache."""
    size = dtype_of(kind).itemsize * math.prod(shape)
    memory = np.zeros(size + 2 * _MARGIN_BYTES, np.uint8)[_MARGIN_BYTES:-_MARGIN_BYTES]
    return memory.view(dtype_of(kind)).reshape(shape or 1)


def new_worker(problem: Problem, **shared: NDArray[Any]) -> rows.Worker:
    """A worker's own arrays, beside the `halt` and `front` that all of them read."""
    sites = len(problem.sites)
    customers = sites - problem.rules.first_customer
    # An edit may open a route or two before it closes those that it emptied.
    routes = min(int(problem.vehicles["count"].sum()), customers) + 2
    visits = customers * (2 if problem.rules.reloads else 1)
    nodes = sites * (2 if problem.rules.reloads else 1) + routes
    measures = max(1, problem.rules.gap_measures)
    choices = int(np.clip(len(problem.chargers), *_CHARGER_CHOICES))
    charges = 32 + customers + 4 * choices  # on one route, as are the breaks
    breaks = 256 + customers
    stops = visits + charges + 2
    tours = 2 + max(8, min(64, 50_000 // customers))
    memos = _MEMOS if problem.vehicles["electric"].any() else 1
    recalls = 1 if problem.rules.plain else _RECALLS
    return rows.Worker(
        task=_own(rows.KernelTask),
        state=_own(rows.State),
        tours=_own(rows.Call, tours, customers),
        points=_own(rows.Point, tours),
        rest=_own(rows.Point),
        members=_own(int, customers),
        mates=_own(rows.Call, MOST_MATES, customers),
        groups=_own(int, sites),
        group_sizes=_own(int, sites),
        absence_price=_own(float, sites),
        totals=_own(rows.Totals, 2),
        nodes=_own(rows.Node, nodes),
        summaries=_own(rows.Summary, nodes),
        calms=_own(rows.Calm, nodes),
        loads=_own(rows.Load, nodes, measures),
        routes=_own(rows.Route, routes),
        rates=_own(rows.Rate, len(problem.vehicles)),
        absent=_own(int, customers),
        pool=_own(rows.Option, 2 * customers),
        unpriced=_own(int, customers),
        touched=_own(int, routes),
        saved_routes=_own(rows.Route, routes),
        saved_nodes=_own(rows.Node, nodes),
        saved_summaries=_own(rows.Summary, nodes),
        saved_calms=_own(rows.Calm, nodes),
        saved_loads=_own(rows.Load, nodes, measures),
        saved_numbers=_own(int, nodes),
        nearby=_own(int, routes + _NEARBY_GAPS),
        shortlist=_own(rows.Option, _SHORTLIST),
        drafts=_own(draft.Draft, 2),
        trips=_own(draft.Trip, customers),
        visits=_own(int, visits),
        starts=_own(float, customers),
        stops=_own(draft.Stop, stops),
        spans=_own(draft.Span, 2 * customers + 4 * breaks + 8),
        kinks=_own(draft.Kink, 5 * stops),
        slots=_own(draft.Slot, stops),
        branches=_own(draft.Branch, 16 * breaks),
        rests=_own(draft.Rest, breaks),
        breaks=_own(float, breaks),
        aboard_value=_own(float, len(problem.decay_open_per_min)),
        charges=_own(draft.Charge, charges),
        best_charges=_own(draft.Charge, charges),
        memos=_own(draft.Memo, memos),
        memo_charges=_own(draft.Charge, memos, draft.REMEMBERED_CHARGES),
        recalls=_own(draft.Recall, recalls),
        recalled_drafts=_own(draft.Draft, recalls),
        recalled_starts=_own(float, recalls, draft.RECALLED_STOPS),
        legs=_own(draft.Leg, stops),
        labels=_own(draft.Label, FIRST_CHARGER_ZONE + choices, draft.WIDEST_BEAM),
        zone_sizes=_own(int, FIRST_CHARGER_ZONE + choices),
        marks=_own(draft.Mark, _MARKS + 64 * customers),
        choices=_own(rows.Option, choices),
        entries=_own(draft.Entry, stops + breaks + 6 * customers),
        bills=_own(draft.Draft, customers),
        **shared,
    )
