"""What a study recommends, as figures. `report.studies.sentences` puts them into words."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.studies.sweep.study import Point
from coldroute.studies.sweep.view import View

# Without repeats the noise is not measured, and differences under this share count as none.
ASSUMED_NOISE = 0.01

_SAME_COST = 0.005


@dataclass(frozen=True)
class Step:
    """From one point to another, for one day.

    `more_electric` counts the further electric trucks on the road, not those owned.
    A break-even figure is where the two cost the same, with the routes held as planned. It is
    None where that figure does not set them apart, and may be below zero.
    """

    start: Point
    end: Point
    more_electric: int
    extra_cost: float
    co2_cut_kg: float
    cost_per_tonne: float | None
    break_even_diesel_price: float | None
    break_even_fixed_cost: float | None
    fixed_cost: float | None  # what each of the further electric trucks costs now


@dataclass(frozen=True)
class Advice:
    """`options` serve everyone; `close` are those whose cost the noise cannot tell from the best.

    `green` leads from the cheapest to the last point whose CO2 cuts are worth the carbon price,
    and `beyond` from there to the next cut. `steps` add electric trucks, and `overall` sums them.
    """

    options: tuple[Point, ...]
    cheapest: Point | None = None
    close: tuple[Point, ...] = ()
    green: Step | None = None
    beyond: Step | None = None
    steps: tuple[Step, ...] = ()
    overall: Step | None = None


def advise(view: View) -> Advice:
    """Compare all points if every factor is a choice, or else those at the view's level."""
    points = list(view.study.points)
    if view.across and not view.across.about.choice:
        points = view.line(view.level)
    options = sound([point for point in points if point.place not in view.repeated])
    if len(options) < 2 or not view.along.about.choice:
        return Advice(tuple(options))
    best = cheapest(view, options)
    close = [p for p in options if p is not best and not differs(view, best, p, "cost")]
    green, beyond = _cheap_cuts(view, best, options)
    steps = _electric_steps(view, [p for p in view.line(view.level) if p in options])
    overall = step(view, steps[0].start, steps[-1].end) if steps else None
    return Advice(tuple(options), best, tuple(close), green, beyond, tuple(steps), overall)


def sound(points: Sequence[Point]) -> list[Point]:
    """The points that may be recommended: dropping orders or service is not a saving."""
    serving = [point for point in points if not point.outcome.unserved]
    return [point for point in serving if point.outcome.reaches_floor] or serving


def cheapest(view: View, options: Sequence[Point]) -> Point:
    """Of equal costs, the first along the axes: it asks for the least."""
    least = min(view.figures(point).cost for point in options)
    return next(point for point in options if view.figures(point).cost <= least + _SAME_COST)


def differs(view: View, one: Point, other: Point, measure: str) -> bool:
    """Whether two points' figures lie further apart than the search's noise."""
    a, b = (getattr(view.figures(point), measure) for point in (one, other))
    noise = ASSUMED_NOISE * min(a, b)
    if min(len(one.runs), len(other.runs)) > 1:
        noise = max(high - low for low, high in (view.band(p, measure) for p in (one, other)))
    return bool(abs(a - b) > noise + _SAME_COST)


def step(view: View, start: Point, end: Point) -> Step:
    before, after = view.figures(start), view.figures(end)
    extra_cost, cut_kg = after.cost - before.cost, before.co2_kg - after.co2_kg
    parked = only_parks(view, start, end)
    cuts = cut_kg > 0 and differs(view, start, end, "co2_kg") and not parked
    saved_l = 0.0 if parked else before.diesel_l - after.diesel_l
    more = after.electric_used - before.electric_used
    fixed_cost = None
    if 0 < more == after.electric_paid - before.electric_paid:
        fixed_cost = (after.electric_fixed_cost - before.electric_fixed_cost) / more
    return Step(
        start,
        end,
        more_electric=more,
        extra_cost=extra_cost,
        co2_cut_kg=cut_kg,
        cost_per_tonne=extra_cost / cut_kg * KG_PER_TONNE if cuts else None,
        break_even_diesel_price=(
            start.outcome.diesel_price + extra_cost / saved_l
            if saved_l > 0 and differs(view, start, end, "diesel_l")
            else None
        ),
        break_even_fixed_cost=None if fixed_cost is None else fixed_cost - extra_cost / more,
        fixed_cost=fixed_cost,
    )


def only_parks(view: View, start: Point, end: Point) -> bool:
    """Whether all that sets `end` apart is electric trucks that never leave the yard."""
    differing = {name for name, value in end.values.items() if value != start.values[name]}
    return (
        differing <= {"ev-share", "fleet-size"}
        and end.outcome.electric_available > start.outcome.electric_available
        and view.figures(end).electric_used <= view.figures(start).electric_used
    )


def _cheap_cuts(view: View, best: Point, options: list[Point]) -> tuple[Step | None, Step | None]:
    """Walk from the cheapest point by the cheapest cut each time, while cuts are worth it."""
    here, beyond = best, None
    options = [end for end in options if not any(only_parks(view, p, end) for p in options)]
    while beyond is None:
        onward = (step(view, here, point) for point in options)
        cuts = [cut for cut in onward if cut.cost_per_tonne is not None]
        if not cuts:
            break
        cut = min(cuts, key=lambda cut: cut.cost_per_tonne or 0.0)
        if (cut.cost_per_tonne or 0.0) <= view.carbon_price_per_t:
            here = cut.end
        else:
            beyond = cut
    return (None if here is best else step(view, best, here)), beyond


def _electric_steps(view: View, line: list[Point]) -> list[Step]:
    if view.along.factor != "ev-share":
        return []
    return [step(view, start, end) for start, end in pairwise(line)]
