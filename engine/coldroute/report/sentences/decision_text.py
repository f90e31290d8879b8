"""The decision in words: a recommendation, the rates, the savings and the matrix's cells.

All of it is plain text that may hold users' text, so escape it for where it goes.
"""

from coldroute.decide.limits import KG_PER_TONNE, Choice
from coldroute.decide.matrix import (
    WORKING_DAYS,
    Criterion,
    Matrix,
    Unit,
    plan_name,
    strategy_picks,
)
from coldroute.decide.rates import Step, carbon_curve, service_curve
from coldroute.decide.strategies import reaches_floor
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.today import Today, price_today
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.report import text

TODAY_METHOD = (
    "Today's plan is priced with the same distances and rates as the new plans. Truck "
    "types, depots and times are the file's wherever it gives them."
)

TIMELINESS = (
    "On time means that unloading starts inside the customer's preferred window. Satisfaction "
    "scores timeliness too, and gives part marks for a near miss."
)

_NOTICEABLE_SHARE = 0.0005  # what shows as 0.1%


def recommendation(result: Result, index: int | None = None, name: str | None = None) -> str:
    """One sentence on a plan, by default the balanced one, against today's or the cheapest.

    `name` says which strategy to call it by, where several pick the same plan.
    """
    picks = strategy_picks(result)
    index = picks["balanced"] if index is None else index
    if not result.plans[index].routes:
        return "There is no plan to run: no customer could be served. See why, and what to do."
    name = name if name and picks.get(name) == index else plan_name(result, index)
    sentence = f"Run the {name} plan: {_summary(result, result.plans[index])}"
    if not reaches_floor(result.objectives(), result.service_floor):
        sentence += f"; no plan reaches the {result.service_floor * 100:g}% service floor"
    return sentence + "."


def edited_sentence(result: Result, detail: PlanDetail) -> str:
    """One sentence on a planner's own plan, which is never recommended while it breaks a rule."""
    summary = _summary(result, detail.as_plan())
    if detail.faults:
        return f"The edited plan breaks {text.count(len(detail.faults), 'rule')}: {summary}."
    return f"Run the edited plan: {summary}."


def _summary(result: Result, plan: Plan) -> str:
    cheapest = result.plans[strategy_picks(result)["cost-first"]]
    types = {kind.id for kind in result.scenario.vehicle_types if kind.electric}
    fleet = text.trucks(len(plan.routes), sum(r.vehicle_type in types for r in plan.routes))
    words = (
        f"{fleet}, {text.money(plan.cost, result.scenario.currency)} and "
        f"{text.kg(plan.co2_kg)} of CO₂ a day at {text.percent(plan.satisfaction)} satisfaction"
    )
    if today := price_today(result):
        words += f", with {_against(plan, today.detail)} than today"
    elif plan is not cheapest:
        words += f", with {_against(plan, cheapest)} than cost-first"
        words += f" ({text.percent(cheapest.satisfaction)} satisfaction)"
    if plan.unserved:
        words += f", leaving {text.count(len(plan.unserved), 'customer')} unserved"
    return words


def _against(plan: Plan, base: Plan | PlanDetail) -> str:
    def change(new: float, old: float, what: str, down: str, up: str) -> str:
        if abs(new - old) <= _NOTICEABLE_SHARE * old:
            return f"no {up} {what}"
        size = f"{text.percent(abs(new / old - 1))} " if old else ""
        return f"{size}{down if new < old else up} {what}"

    cost = change(plan.cost, base.cost, "cost", "lower", "higher")
    return f"{cost} and {change(plan.co2_kg, base.co2_kg, 'CO₂', 'less', 'more')}"


def carbon_sentences(result: Result) -> list[str]:
    """What a tonne of CO2 avoided costs, and where that rises sharply."""
    curve, currency = carbon_curve(result), result.scenario.currency
    if curve.gentle is None:
        return ["The cost-first plan is also the cleanest, so paying more avoids no CO₂."]
    base = result.plans[curve.plans[0]]

    def cut(step: Step) -> str:
        kg = step.gain * KG_PER_TONNE
        return f"{text.kg(kg)} a day ({text.percent(kg / base.co2_kg)})"

    def price(step: Step) -> str:
        # A cleaner plan may also serve better or worse, which is part of what the money buys.
        before, after = (text.percent(result.plans[i].satisfaction) for i in (step.start, step.end))
        return (
            f"{text.money(step.rate, currency)} a tonne, "
            f"or {text.money(step.extra_cost, currency)} more a day"
            + (f", and takes satisfaction from {before} to {after}" if before != after else "")
        )

    first = f"From the cost-first plan, cutting CO₂ by {cut(curve.gentle)} costs "
    first += f"{price(curve.gentle)}."
    if curve.steep is None:
        return [first, "That reaches the cleanest plan, with no sharp rise in price on the way."]
    knee_kg = text.kg(result.plans[curve.steep.start].co2_kg)
    return [
        first,
        f"Below {knee_kg} a day it costs much more: the last {cut(curve.steep)} costs "
        f"{price(curve.steep)}.",
    ]


def service_sentences(result: Result) -> list[str]:
    """What a point of satisfaction costs and does to CO2, and where that rises sharply."""
    curve, currency = service_curve(result), result.scenario.currency
    if curve.gentle is None:
        return ["No plan satisfies customers more than the cost-first plan does."]

    def level(index: int) -> str:
        return text.percent(result.plans[index].satisfaction)

    def price(step: Step) -> str:
        kg = step.extra_co2_kg / step.gain
        co2 = f"{'adds' if kg > 0 else 'saves'} {text.kg(abs(kg))} of CO₂"
        co2 = co2 if abs(kg) >= 0.05 else "leaves CO₂ as it is"
        return f"each point costs {text.money(step.rate, currency)} a day and {co2}"

    gentle = curve.gentle
    first = f"From {level(gentle.start)} to {level(gentle.end)} satisfaction, {price(gentle)}."
    if curve.steep is None:
        return [
            first,
            "That reaches the most punctual plan, with no sharp rise in price on the way.",
        ]
    steep = curve.steep
    return [
        first,
        f"Above {level(steep.start)} it costs much more: up to {level(steep.end)}, {price(steep)}.",
    ]


def saving_sentence(
    today: Today, plan: Plan | PlanDetail, label: str, working_days: int = WORKING_DAYS
) -> str:
    """A plan against today's, such as ``Balanced saves €120 a day (...) and 80 kg ...``."""
    saving, currency = today.saving(plan), today.scenario.currency

    def amount(value: float) -> str:
        return text.money(abs(value), currency)

    money = (
        f"{amount(saving.cost)} a day ({text.percent(abs(saving.cost_share))}, "
        f"{amount(saving.cost * working_days)} a year)"
    )
    money = f"saves {money}" if saving.cost >= 0 else f"costs an extra {money}"
    co2 = (
        f"{text.kg(abs(saving.co2_kg))} {'less' if saving.co2_kg >= 0 else 'more'} CO₂ a day "
        f"({text.percent(abs(saving.co2_share))})"
    )
    at_best = f" (up to {best} at its best)" if (best := _best_satisfaction(today)) else ""
    sentence = (
        f"{label} {money} and emits {co2}. Satisfaction is {text.percent(plan.satisfaction)} "
        f"against {text.percent(today.detail.satisfaction)} today{at_best}."
    )
    if saving.cost > 0 and saving.penalty >= 0.05 * saving.cost:
        part = min(saving.penalty, saving.cost)
        sentence += f" Of the daily saving, {amount(part)} is early and late penalties."
    return sentence


def _best_satisfaction(today: Today) -> str:
    """The most that today's could be where the file leaves that open; empty where it does not."""
    gap = today.best_satisfaction - today.detail.satisfaction
    return text.percent(today.best_satisfaction) if gap >= _NOTICEABLE_SHARE else ""


def today_caveat(result: Result) -> str:
    """The warning that today's satisfaction rests on assumptions; empty where it does not."""
    today = price_today(result)
    if today is None or not (best := _best_satisfaction(today)):
        return ""
    return (
        "Where the data is silent, today's plan is taken to be as cheap as it can be. At a "
        f"higher cost its satisfaction could be up to {best}."
    )


def matrix_note(result: Result) -> str:
    return f"{TIMELINESS} {today_caveat(result)}".strip()


def saving_sentences(result: Result, working_days: int = WORKING_DAYS) -> list[str]:
    """Every strategy's saving against today's plan; empty if there is none."""
    if (today := price_today(result)) is None:
        return []
    return [
        saving_sentence(today, result.plans[index], text.strategy_label(name), working_days)
        for name, index in strategy_picks(result).items()
    ]


def choice_sentence(result: Result, choice: Choice) -> str:
    """Which plan the limits choose, or which limit is out of reach and by how much."""
    limits, currency = choice.limits, result.scenario.currency
    if choice.least_co2_kg is None:
        reached = max(plan.satisfaction for plan in result.plans)
        return (
            f"No plan reaches {100 * (limits.min_satisfaction or 0):g}% satisfaction; the best "
            f"has {text.percent(reached, 2)}. Lower the limit, relax the windows or add trucks."
        )
    if choice.best is None:
        return (
            f"No plan within the other limits stays under {text.kg(limits.max_co2_kg or 0)} of "
            f"CO₂; the cleanest emits {text.number(choice.least_co2_kg, 1)} kg. Raise the cap, "
            "loosen another limit or add electric trucks."
        )
    plan = result.plans[choice.best]
    best = {"cost": "cheapest", "co2": "cleanest", "satisfaction": "most satisfying"}[limits.goal]
    priced = ""
    if limits.goal == "cost" and limits.carbon_price_per_t:
        charge = plan.co2_kg / KG_PER_TONNE * limits.carbon_price_per_t
        best += f", counting CO₂ at {text.money(limits.carbon_price_per_t, currency)} a tonne,"
        priced = f" Its carbon charge would be {text.money(charge, currency)} on top."
    kept = int(choice.within.sum())
    return (
        f"{kept:,} of {text.count(len(result.plans), 'plan')} {'is' if kept == 1 else 'are'} "
        f"within the limits. The {best} costs {text.money(plan.cost, currency)} a day, emits "
        f"{text.kg(plan.co2_kg)} of CO₂ and has {text.percent(plan.satisfaction)} satisfaction."
        f"{priced}"
    )


def limits_sentences(result: Result, choice: Choice) -> list[str]:
    """The limits themselves, for a reader who did not set them, and what they choose."""
    limits, currency = choice.limits, result.scenario.currency
    parts = ["the service floor"]
    if limits.min_satisfaction is not None:
        parts = [f"at least {100 * limits.min_satisfaction:g}% satisfaction"]
    if limits.cost_margin is not None and choice.max_cost is not None:
        most = text.money(choice.max_cost, currency)
        parts.append(f"within {100 * limits.cost_margin:g}% of the lowest cost ({most} a day)")
    if limits.max_co2_kg is not None:
        parts.append(f"at most {text.kg(limits.max_co2_kg)} of CO₂ a day")
    return [f"Limits: {'; '.join(parts)}.", choice_sentence(result, choice)]


def hours_sentence(detail: PlanDetail) -> str:
    """The spread of the drivers' working days."""
    shifts = [route.shift_min for route in detail.routes]
    if len(shifts) < 2:
        return f"The one driver works {text.duration(shifts[0])}." if shifts else "No truck drives."
    return (
        f"Drivers work from {text.duration(min(shifts))} to {text.duration(max(shifts))}, "
        f"{text.duration(sum(shifts) / len(shifts))} on average."
    )


def figure_text(value: float, unit: Unit, currency: str, *, signed: bool = False) -> str:
    """A value of the matrix with its unit; with `signed`, a difference."""
    match unit:
        case "money":
            return text.money(value, currency, signed=signed)
        case "share":
            return text.points(value) if signed else text.percent(value)
        case "kg":
            return text.kg(value, signed=signed)
        case "tonnes":
            return text.tonnes(value * KG_PER_TONNE, signed=signed)
        case "km":
            return text.km(value, signed=signed)
        case "minutes":
            return f"{text.number(value, signed=signed)} min"
        case "count":
            return text.number(value, signed=signed)


def difference_text(matrix: Matrix, row: Criterion, column: int) -> str:
    """``−€120, −9.1%``; empty for the baseline and for what rounds to no difference."""
    difference, base = row.differences[column], row.values[matrix.baseline]
    shown = figure_text(difference, row.unit, matrix.currency, signed=True)
    if shown[0] not in "+−":
        return ""
    if row.unit in ("money", "kg") and base and row.label.endswith("per day"):
        shown += f", {text.percent(difference / base, signed=True)}"
    return shown
