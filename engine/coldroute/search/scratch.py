"""Sizing a thread's memory for a problem. Nothing here grows faster than the customers."""

from typing import Any

from numpy.typing import NDArray

from coldroute.search.kernels import worker as rows
from coldroute.search.kernels.bundle import blank
from coldroute.search.kernels.problem import Problem

MOST_DONORS = 4
_SHORTLIST = 6
_MEMOS = 2**15
_MARKS = 2**14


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
        task=blank(rows.Task),
        state=blank(rows.State),
        tours=blank(rows.Call, tours, customers),
        points=blank(rows.Point, tours),
        donors=blank(rows.Call, MOST_DONORS, customers),
        members=blank(int, customers),
        absence_price=blank(float, sites),
        totals=blank(rows.Totals, 2),
        nodes=blank(rows.Node, sites + routes),
        routes=blank(rows.Route, routes),
        rates=blank(rows.Rate, len(problem.vehicles)),
        absent=blank(int, customers),
        pool=blank(rows.Option, 2 * customers),
        touched=blank(int, routes),
        saved_routes=blank(rows.Route, routes),
        saved_nodes=blank(rows.Node, sites + routes),
        saved_numbers=blank(int, sites + routes),
        nearby=blank(int, routes),
        shortlist=blank(rows.Option, _SHORTLIST),
        trips=blank(rows.Trip, 2),
        visits=blank(int, customers),
        starts=blank(float, customers),
        stops=blank(rows.Stop, stops),
        kinks=blank(rows.Kink, 5 * stops),
        aboard_value=blank(float, len(problem.decay_open_per_min)),
        charges=blank(rows.Charge, rows.MOST_CHARGES),
        best_charges=blank(rows.Charge, rows.MOST_CHARGES),
        memos=blank(rows.Memo, memos),
        memo_charges=blank(rows.Charge, memos, rows.REMEMBERED_CHARGES),
        legs=blank(rows.Leg, stops),
        labels=blank(rows.Label, rows.MOST_CHARGER_CHOICES + 3, rows.WIDEST_BEAM),
        zone_sizes=blank(int, rows.MOST_CHARGER_CHOICES + 3),
        marks=blank(rows.Mark, _MARKS),
        choices=blank(rows.Option, rows.MOST_CHARGER_CHOICES),
        entries=blank(rows.Entry, 11 * customers),  # a lone customer: two depots, eight charges
        bills=blank(rows.Trip, customers),
        **shared,
    )
