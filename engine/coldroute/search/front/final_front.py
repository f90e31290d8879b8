"""From the archive to the plans of a result."""

from collections.abc import Callable, Iterable, Sequence

import moocore
import numpy as np

from coldroute.model.errors import SearchError
from coldroute.model.plan import Plan
from coldroute.search.front.archive import rounded
from coldroute.search.front.thinning import MOST_PLANS, SENSES, extremes, thin_losses
from coldroute.search.runtime.context import SearchContext
from coldroute.search.runtime.plans import Translator
from coldroute.search.runtime.thread_pool import Floats, Solution
from coldroute.search.settings import Settings
from coldroute.search.warm_start import Kept

MustKeep = Callable[[Floats], Iterable[int]]

_MOST_STOPS = 200_000  # in a result: more would take over a second to write out
_MOST_AFTER_WARM_START = MOST_PLANS + 30  # room for a full earlier front, and new picks beside it
_WRITING_S_PER_STOP = 5e-6
_WRITING_SHARE, _FEWEST_PLANS = 0.15, 60  # of a short time limit, and however short it is


def most_plans(customers: int, seconds: float | None = None) -> int:
    stops: float = _MOST_STOPS
    if seconds:
        affordable = _WRITING_SHARE * seconds / _WRITING_S_PER_STOP
        stops = min(stops, max(affordable, _FEWEST_PLANS * customers))
    return min(MOST_PLANS, int(stops / max(1, customers)))


def writing_s(customers: int, settings: Settings) -> float:
    plans = 1 if settings.only else most_plans(customers, settings.seconds)
    return _WRITING_S_PER_STOP * customers * plans


def final_plans(
    context: SearchContext, translator: Translator, kept: Sequence[Kept], must_keep: MustKeep
) -> list[Plan]:
    """The cheapest first. Each kept plan is among them, or is beaten by one, as room allows."""
    candidates: list[Solution] = [*kept, *context.archive.plans]
    points = rounded(np.array([candidate.point for candidate in candidates]))
    rows = np.flatnonzero(moocore.is_nondominated(points))
    front, share = points[rows], context.served_share
    if any(context.settings.cost_weights[1:]):
        chosen = [int(np.argmin(front @ context.settings.cost_weights))]
    elif only := context.settings.only:
        chosen = [extremes(front)[("cost", "satisfaction", "co2").index(only)]]
    else:
        keep = {*must_keep(front * SENSES + (0, share, 0)), *extremes(front)}
        keep |= _covering(front, points[: len(kept)], keep)
        most = most_plans(len(context.served), context.settings.seconds)
        chosen = thin_losses(front, most, keep).tolist()
    plans = []
    for found in (candidates[row] for row in rows[chosen]):
        whole = found.plan if isinstance(found, Kept) else None
        if not (plan := whole or translator.plan(found.tour, found.weights, share)):
            raise SearchError("A plan of the front breaks a rule when it is written out.")
        plans.append(plan)
    return sorted(plans, key=lambda plan: (plan.cost, -plan.satisfaction))


def _covering(front: Floats, earlier: Floats, keep: set[int]) -> set[int]:
    """Few rows of the front that, with `keep`, match or beat every earlier point."""
    covers = np.asarray((front[:, None] <= earlier).all(axis=2))
    open_points, chosen = ~covers[list(keep)].any(axis=0), set[int]()
    while open_points.any() and len(chosen | keep) < _MOST_AFTER_WARM_START:
        row = int(covers[:, open_points].sum(axis=1).argmax())
        chosen.add(row)
        open_points &= ~covers[row]
    return chosen
