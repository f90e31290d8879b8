"""Sizing a thread's memory for a problem. Nothing here grows faster than the customers."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coldroute.search.jit.bundle import dtype_of
from coldroute.search.kernels import worker as rows
from coldroute.search.kernels.problem import Problem

MOST_DONORS = 4
_SHORTLIST = 6
_MEMOS = 2**15
_MARKS = 2**14
_MARGIN_BYTES = 128


def _own(kind: Any, *shape: int) -> NDArray[Any]:
    """Zeros with a margin, so that no two threads write to one line of the processor's cache."""
    size = dtype_of(kind).itemsize * math.prod(shape)
    memory = np.zeros(size + 2 * _MARGIN_BYTES, np.uint8)[_MARGIN_BYTES:-_MARGIN_BYTES]
    return memory.view(dtype_of(kind)).reshape(shape or 1)


def new_worker(problem: Problem, **shared: NDArray[Any]) -> rows.Worker:
    """A worker's own arrays, beside the `halt`, `front` and `trail` that all of them read."""
    sites = len(problem.sites)
    customers = sites - problem.rules.first_customer
    # An edit may open a route or two before it closes those that it emptied.
    routes = min(int(problem.vehicles["count"].sum()), customers) + 2
    stops = customers + rows.MOST_CHARGES + 2
    tours = 2 + max(8, min(64, 50_000 // customers))
    memos = _MEMOS if problem.vehicles["electric"].any() else 1
    return rows.Worker(
        task=_own(rows.KernelTask),
        state=_own(rows.State),
        tours=_own(rows.Call, tours, customers),
        points=_own(rows.Point, tours),
        donors=_own(rows.Call, MOST_DONORS, customers),
        members=_own(int, customers),
        absence_price=_own(float, sites),
        totals=_own(rows.Totals, 2),
        nodes=_own(rows.Node, sites + routes),
        routes=_own(rows.Route, routes),
        rates=_own(rows.Rate, len(problem.vehicles)),
        absent=_own(int, customers),
        pool=_own(rows.Option, 2 * customers),
        touched=_own(int, routes),
        saved_routes=_own(rows.Route, routes),
        saved_nodes=_own(rows.Node, sites + routes),
        saved_numbers=_own(int, sites + routes),
        nearby=_own(int, routes),
        shortlist=_own(rows.Option, _SHORTLIST),
        trips=_own(rows.Trip, 2),
        visits=_own(int, customers),
        starts=_own(float, customers),
        stops=_own(rows.Stop, stops),
        kinks=_own(rows.Kink, 5 * stops),
        aboard_value=_own(float, len(problem.decay_open_per_min)),
        charges=_own(rows.Charge, rows.MOST_CHARGES),
        best_charges=_own(rows.Charge, rows.MOST_CHARGES),
        memos=_own(rows.Memo, memos),
        memo_charges=_own(rows.Charge, memos, rows.REMEMBERED_CHARGES),
        legs=_own(rows.Leg, stops),
        labels=_own(rows.Label, rows.MOST_CHARGER_CHOICES + 3, rows.WIDEST_BEAM),
        zone_sizes=_own(int, rows.MOST_CHARGER_CHOICES + 3),
        marks=_own(rows.Mark, _MARKS),
        choices=_own(rows.Option, rows.MOST_CHARGER_CHOICES),
        entries=_own(rows.Entry, 11 * customers),  # a lone customer: two depots, eight charges
        bills=_own(rows.Trip, customers),
        **shared,
    )
