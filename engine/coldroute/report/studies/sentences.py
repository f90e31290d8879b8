"""A study's recommendation in plain words. Every sentence is computed from its points."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.defaults.sources import boundary_of
from coldroute.report import text
from coldroute.report.sentences.what_if_text import fleet_text, rests_on
from coldroute.report.studies.labels import point_text, sentence_case, setting_text
from coldroute.studies.sweep.advice import (
    ASSUMED_NOISE,
    Advice,
    Step,
    advise,
    cheapest,
    differs,
    step,
)
from coldroute.studies.sweep.study import Point
from coldroute.studies.sweep.view import View

_MOST_NAMED = 3


class Recommendation(NamedTuple):
    """The finding, what follows from it, and what a reader must not overlook."""

    lead: str
    lines: list[str]
    warnings: list[str]


def recommendation(view: View) -> Recommendation:
    advice, warnings = advise(view), _warnings(view)
    if not view.study.points:
        return Recommendation("No point has finished yet.", [], [])
    if len(advice.options) < 2:
        return Recommendation(_too_few(view, advice), [], warnings)
    if advice.cheapest is None:
        return Recommendation(*_sensitivity(view, advice.options), warnings)
    lines = [
        *_idle_trucks(view, advice.cheapest),
        *_smaller_fleet(view, advice, advice.cheapest),
        *_carbon(view, advice),
        *_electric(view, advice),
    ]
    return Recommendation(_cheapest(view, advice, advice.cheapest), lines, warnings)


def basis(view: View) -> str:
    """What the figures rest on."""
    sweep = view.study.sweep
    idle = "are charged their fixed cost" if view.charge_idle else "cost nothing"
    noise = f"Differences under {text.percent(ASSUMED_NOISE, 0)} count as search noise."
    if sweep.repeats > 1:
        noise = f"Search noise is the spread over {sweep.repeats} repeats."
    if view.repeated:
        noise += " Shares that round to the same fleet count as one option."
    return (
        f"{rests_on(sweep.scenario, sweep.controls, [axis.factor for axis in sweep.axes])} "
        f"Figures are for one day's {view.strategy} plan, at a service floor of "
        f"{text.percent(sweep.settings.service_floor, 0)}. Idle trucks {idle}. {noise}"
    )


def at_level(view: View) -> str:
    """`` at diesel price €1.80 per litre``, for a study of two factors."""
    if view.across is None or view.level is None:
        return ""
    return f" at {setting_text(view.across.about, view.level, view.currency)}"


def at_a_solved_level(view: View) -> View:
    """A stopped study may have no point at the level that the reader chose."""
    return view if view.line(view.level) else replace(view, held=None)


def _too_few(view: View, advice: Advice) -> str:
    where = at_level(view) if view.across and not view.across.about.choice else ""
    if where and not view.line(view.level):
        return f"No point{where} has finished yet."
    if not advice.options:
        return (
            f"No clear answer: every point{where} leaves customers unserved. "
            "Try more or larger trucks, or looser windows."
        )
    if len(view.study.points) > 1 and len(view.study.points) - len(view.repeated) == 1:
        return "No comparison is possible: every share tried rounds to the same fleet."
    if len(view.study.points) == 1:
        return "No clear answer: one point has nothing to be compared with."
    only = point_text(advice.options[0], view.currency)
    return f"No comparison is possible: of the finished points{where}, only {only} does the job."


def _cheapest(view: View, advice: Advice, best: Point) -> str:
    cost = text.money(view.figures(best).cost, view.currency)
    name = point_text(best, view.currency)
    if not advice.close:
        return f"{sentence_case(name)} is the cheapest, at {cost} a day."
    if len(advice.close) == len(advice.options) - 1:
        return f"No clear answer on cost: every option comes to about {cost} a day."
    return (
        f"No single winner: {name} is the cheapest, at {cost} a day, but "
        f"{_named(view, advice.close)} cost{'s' * (len(advice.close) == 1)} about the same."
    )


def _idle_trucks(view: View, best: Point) -> list[str]:
    figures, owned, currency = view.figures(best), best.outcome.trucks_available, view.currency
    fleet = fleet_text(figures.trucks_used, figures.electric_used)
    line = f"At {point_text(best, currency)} the plan emits {text.kg(figures.co2_kg)} of CO₂"
    if figures.trucks_used == owned:
        return [f"{line} and needs the whole fleet: {fleet}."]
    line += f". The smallest fleet that gives it is {fleet}, of the {owned} owned"
    if figures.idle_cost:
        line += (
            f"; the idle ones cost {text.money(figures.idle_cost, currency)} a day, and without "
            f"them it comes to {text.money(figures.cost - figures.idle_cost, currency)}"
        )
    return [f"{line}."]


def _smaller_fleet(view: View, advice: Advice, best: Point) -> list[str]:
    """Trucks that are paid for anyway get used, so fewer may do better than `best`'s plan shows."""
    shown, trimmed = view.figures(best), replace(view, charge_idle=False)
    figures = trimmed.figures(cheapest(trimmed, advice.options))
    if figures.cost >= (1 - ASSUMED_NOISE) * (shown.cost - shown.idle_cost):
        return []
    return [
        "If you would own only the trucks that run, the cheapest fleet is "
        f"{fleet_text(figures.trucks_used, figures.electric_used)}, at "
        f"{text.money(figures.cost, view.currency)} and {text.kg(figures.co2_kg)} of CO₂ a day."
    ]


def option_text(view: View, point: Point) -> str:
    """A point, with the trucks that a buyer would need for it if those are what is varied."""
    figures, name = view.figures(point), point_text(point, view.currency)
    if not view.study.sweep.varies_fleet:
        return name
    only = "only " * (figures.trucks_used < point.outcome.trucks_available)
    return f"{name} (it needs {only}{fleet_text(figures.trucks_used, figures.electric_used)})"


def _carbon(view: View, advice: Advice) -> list[str]:
    green, beyond, currency = advice.green, advice.beyond, view.currency
    price = f"{text.money(view.carbon_price_per_t, currency)} a tonne"
    if green is None and beyond is None:
        return ["No option emits clearly less CO₂ than the cheapest one."]
    line = f"No option cuts CO₂ for under {price}."
    if green is not None:
        line = (
            f"CO₂ is cheap to cut (under {price}) from {point_text(green.start, currency)} to "
            f"{option_text(view, green.end)}: {_trade(view, green)}."
        )
    if beyond is not None:
        which = "next" if green else "cheapest"
        line += f" The {which} cut is {option_text(view, beyond.end)}: {_trade(view, beyond)}."
    return [line]


def _trade(view: View, step: Step) -> str:
    def price(extra_cost: float) -> str:
        if extra_cost < 0.005:
            return "at no extra cost"
        per_tonne = text.money(extra_cost / step.co2_cut_kg * KG_PER_TONNE, view.currency)
        return f"for {text.money(extra_cost, view.currency)} more, or {per_tonne} a tonne"

    words = f"{text.kg(step.co2_cut_kg)} less a day {price(step.extra_cost)}"
    idle_cost = view.figures(step.end).idle_cost - view.figures(step.start).idle_cost
    if abs(idle_cost) > ASSUMED_NOISE * abs(step.extra_cost):
        words += f". Leaving out idle trucks, it comes {price(step.extra_cost - idle_cost)}"
    return words


def _electric(view: View, advice: Advice) -> list[str]:
    """The first further electric trucks that cost money, and what would make them pay.

    The comparison starts or ends at the recommended point, which is the one a reader has in mind.
    """
    best = advice.cheapest
    if best is None or not advice.steps:
        return []
    owned = best.outcome.electric_available
    onward = [s for s in advice.steps if s.start.outcome.electric_available >= owned]
    lines = []
    if idle := [s for s in onward if s.more_electric <= 0]:
        lines.append(
            f"At {_named(view, [s.end for s in idle])}, "
            "the further electric trucks stay in the yard."
        )
    dear = next((s for s in onward if s.extra_cost > 0 and _breaks_even(view, s)), None)
    shown = dear or advice.overall
    if dear and onward[0].start is best:
        shown = step(view, best, dear.end)
    elif not dear and any(s.end is best for s in advice.steps):
        shown = step(view, advice.steps[0].start, best)
    if shown is not None and _breaks_even(view, shown):
        lines.append(_break_even(view, shown))
    return lines


def _breaks_even(view: View, step: Step) -> bool:
    figures = (step.break_even_diesel_price, step.break_even_fixed_cost)
    return figures != (None, None) and differs(view, step.start, step.end, "cost")


def _break_even(view: View, step: Step) -> str:
    currency, dearer = view.currency, step.extra_cost > 0
    conditions, sweep = [], view.study.sweep
    real_trucks = not {"electric-fixed-cost", "capacity-kg"} & step.start.values.keys()
    real_trucks &= sweep.controls.capacity_kg is None
    if (price := step.break_even_diesel_price) is not None:
        assumed, now = step.start.outcome.diesel_price, sweep.scenario.energy.diesel.price
        against = f"now {text.money(now, currency, 2)}"
        if assumed != now:
            against = f"{text.money(assumed, currency, 2)} in this case, {against}"
        conditions.append(
            f"It breaks even with diesel at {text.money(price, currency, 2)} a litre ({against})."
            if price > 0
            else "It would pay even if diesel were free."
        )
    if (fixed := step.break_even_fixed_cost) is not None:
        conditions.append(
            f"It {'also ' * bool(price and price > 0)}breaks even if each further electric "
            f"truck's fixed cost is {text.money(fixed, currency)} a day "
            f"({'now' if real_trucks else 'in this case'} "
            f"{text.money(step.fixed_cost or 0.0, currency)})."
            if fixed > 0
            else "It would not pay even if the further electric trucks were free."
        )
    start, end = step.start.outcome.electric_available, step.end.outcome.electric_available
    used = view.figures(step.end).electric_used
    running = f", of which {used} would run," if used < end else ""
    return (
        f"Going from {start} to {text.count(end, 'electric truck')}{running}{at_level(view)} "
        f"{'costs' if dearer else 'saves'} {text.money(abs(step.extra_cost), currency)} a day. "
        + " ".join(conditions)
    )


def _sensitivity(view: View, options: Sequence[Point]) -> tuple[str, list[str]]:
    """Prices, weather and volume are not chosen, so the finding is what they do to the plan."""
    first, last, currency = options[0], options[-1], view.currency
    start, end = view.figures(first), view.figures(last)
    span = f"From {point_text(first, currency)} to {point_text(last, currency)}"
    lead = f"{span}, cost does not clearly change."
    if differs(view, first, last, "cost"):
        costs = (text.money(figures.cost, currency) for figures in (start, end))
        lead = f"{span}, cost goes from {' to '.join(costs)} a day."
    lines = [f"CO₂ goes from {text.kg(start.co2_kg)} to {text.kg(end.co2_kg)} a day."]
    turn = next((p for p in options if view.figures(p).electric_used != start.electric_used), None)
    if turn is not None:
        lines.append(
            f"The mix on the road first changes at {point_text(turn, currency)}: "
            f"{text.count(view.figures(turn).electric_used, 'electric truck')} "
            f"in place of {start.electric_used}."
        )
    elif first.outcome.electric_available:
        lines.append(f"Every point uses {text.count(start.electric_used, 'electric truck')}.")
    return lead, lines


def _warnings(view: View) -> list[str]:
    study, warnings = view.study, []
    if short := [point for point in study.points if point.outcome.unserved]:
        warnings.append(
            f"Customers go unserved at {_named(view, short)}. Cost and CO₂ there leave those "
            "orders out, so they are no saving and are never recommended."
        )
    poor = [p for p in study.points if not p.outcome.reaches_floor and not p.outcome.unserved]
    if poor:
        warnings.append(
            f"No plan reaches the service floor at {_named(view, poor)}. "
            "The figures there are those of the most satisfying plan."
        )
    if not study.complete:
        warnings.append(
            f"The study is unfinished: {len(study.points)} of "
            f"{text.count(len(study.sweep.places()), 'point')} solved. The answer may change."
        )
    varied = {axis.factor for axis in study.sweep.axes}
    if "grid-factor" in varied and boundary_of(study.sweep.scenario) == "tailpipe":
        warnings.append(
            "Diesel's CO₂ is counted at the tailpipe and electricity's at the power station, so "
            "the two cannot be compared. Count both well-to-wheel, and run the study again."
        )
    if "tolerance-min" in varied:
        warnings.append(
            "The same delay scores higher satisfaction under a wider tolerance. "
            "Compare the on-time share too."
        )
    return warnings


def _named(view: View, points: Sequence[Point]) -> str:
    names = [point_text(point, view.currency) for point in points]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} other points"]
    return text.listing(names)
