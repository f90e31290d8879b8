"""Settings of the three controls in words: what they are, what a move did, and side by side."""

from collections import Counter
from collections.abc import Collection, Sequence

from coldroute.decide.pinned import Pinned
from coldroute.edits.controls import largest_payload_kg
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import price_plan
from coldroute.manual.today import Saving
from coldroute.model.plan import Plan
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.document.content import SHARE, WHOLE, Column, Columns, Format, Table
from coldroute.studies.savings import SavingSplit

AS_LOADED = "As loaded"

_WEATHER = {"mild": "mild weather", "winter": "winter weather", "heat-wave": "a heat wave"}
_NOTICEABLE_SHARE = 0.0005  # what shows as 0.1%
_CHANGE = Format("share", 1, signed=True)


def setting_text(controls: Controls) -> str:
    """``50% electric, 4,000 kg, ±90 min``: the controls that are set."""
    return ", ".join(_set_controls(controls).values()) or AS_LOADED


def _set_controls(controls: Controls) -> dict[str, str]:
    words = {}
    if controls.ev_share is not None:
        words["ev-share"] = f"{text.percent(controls.ev_share, 0)} electric"
    if controls.capacity_kg is not None:
        words["capacity-kg"] = f"{text.kg(controls.capacity_kg)} payload"
    if controls.tolerance_min is not None:
        words["tolerance-min"] = f"±{controls.tolerance_min:g} min"
    return words


def rests_on(scenario: Scenario, controls: Controls, varied: Collection[str] = ()) -> str:
    """The day behind a study, less the factors that the study varies."""
    facts = [text.count(len(scenario.customers), "customer")]
    if "fleet-size" not in varied:
        facts.append(text.count(scenario.trucks, "truck"))
    if "weather" not in varied:
        facts.append(_WEATHER[scenario.weather])
    facts += [words for name, words in _set_controls(controls).items() if name not in varied]
    day = f"“{scenario.name}”" if scenario.name else "a day with no name"
    return f"Rests on {day}: {', '.join(facts)}."


def move_sentence(before: Pinned, after: Pinned) -> str:
    """What going from one setting to another did to the plan that the same rule picks."""
    old, new, currency = before.picked, after.picked, after.result.scenario.currency
    cost = _change(old.cost, new.cost, text.money(abs(new.cost - old.cost), currency), "a day")
    co2 = _change(old.co2_kg, new.co2_kg, text.kg(abs(new.co2_kg - old.co2_kg)), "CO₂")
    were, are = text.percent(old.satisfaction), text.percent(new.satisfaction)
    service = f"stays at {are}" if were == are else f"goes from {were} to {are}"
    plan = "plan within your limits" if after.rule == "limits" else f"{after.rule} plan"
    return (
        f"{_move(before.result, after.result)}: the {plan} costs {cost or 'the same'} and emits "
        f"{co2 or 'the same CO₂'}; satisfaction {service}.{_served(old, new)}"
    )


def _change(old: float, new: float, amount: str, what: str) -> str:
    if abs(new - old) <= _NOTICEABLE_SHARE * old:
        return ""
    share = f" ({text.percent(new / old - 1, signed=True)})" if old else ""
    return f"{amount} {'more' if new > old else 'less'} {what}{share}"


def _served(old: Plan, new: Plan) -> str:
    if old.unserved == new.unserved == ():
        return ""
    if {entry.customer for entry in old.unserved} == {entry.customer for entry in new.unserved}:
        return f" Both leave {text.count(len(new.unserved), 'customer')} unserved."
    return (
        f" It leaves {text.count(len(new.unserved), 'customer')} unserved, against "
        f"{len(old.unserved):,} before, so the figures are not like for like."
    )


def _move(before: Result, after: Result) -> str:
    was, now, moves = before.controls, after.controls, []
    if was.ev_share != now.ev_share:
        old, new = before.scenario.electric_trucks, after.scenario.electric_trucks
        trucks = text.count(after.scenario.trucks, "truck")
        moves.append(
            f"{'still ' * (old == new)}{new:,} of {trucks} electric"
            + (f" instead of {old:,}" if old != new else "")
        )
    if was.capacity_kg != now.capacity_kg:
        old_kg, new_kg = (text.kg(largest_payload_kg(r.scenario)) for r in (before, after))
        moves.append(f"a payload of {new_kg} instead of {old_kg}")
    if was.tolerance_min != now.tolerance_min:
        moves.append(f"windows {_margin(after)} instead of {_margin(before)}")
    return f"With {' and '.join(moves)}"


def _margin(result: Result) -> str:
    minutes = result.controls.tolerance_min
    minutes = result.scenario.assumed_tolerance_min if minutes is None else minutes
    return "as in the file" if minutes is None else f"±{minutes:g} min"


def split_sentence(split: SavingSplit, currency: str) -> str:
    """Where a plan's difference from today comes from."""

    def does(part: Saving) -> str:
        cost, co2 = text.money(abs(part.cost), currency), text.kg(abs(part.co2_kg))
        cheaper, cleaner = part.cost >= 0, part.co2_kg >= 0
        return (
            f"{'saves' if cheaper else 'adds'} {cost} a day "
            f"{'and' if cheaper == cleaner else 'but'} {'cuts' if cleaner else 'adds'} {co2} of CO₂"
        )

    served = " The two serve different customers, so that is not like for like."
    return (
        f"Against today, better routing alone {does(split.routing)}. The change of "
        f"{split.changed} then {does(split.change)}.{'' if split.same_customers else served}"
    )


def fleet_advice(scenario: Scenario, plan: PlanDetail) -> str:
    """The smallest fleet that gives a plan, what the rest cost, and whether the share binds."""
    used = Counter(route.vehicle.id for route in plan.routes)
    idle = [(kind, kind.count - used[kind.id]) for kind in scenario.vehicle_types]
    idle = [(kind, trucks) for kind, trucks in idle if trucks > 0]
    if not idle or not plan.routes:
        return ""
    electric = sum(used[kind.id] for kind in scenario.vehicle_types if kind.electric)
    spare = sum(trucks for _, trucks in idle)
    words = f"This plan needs only {fleet_text(len(plan.routes), electric)}."
    if cost := sum(kind.fixed_cost * trucks for kind, trucks in idle):
        words += (
            f" Its cost leaves out {text.money(cost, scenario.currency)} a day for the "
            f"{text.count(spare, 'truck')} left at the depot, which would make it "
            f"{text.money(plan.cost + cost, scenario.currency)}."
        )
    if len({kind.power for kind, _ in idle}) > 1 and not plan.unserved:
        words += " The electric share is not a limit here: trucks of both kinds are left over."
    return words


def fleet_text(trucks: int, electric: int) -> str:
    """``3 diesel trucks and 1 electric truck``."""
    counts = {"diesel": trucks - electric, "electric": electric}
    named = [text.count(number, f"{power} truck") for power, number in counts.items() if number]
    return " and ".join(named) or "no trucks"


def pinned_title(pinned: Pinned) -> str:
    title = pinned.name or setting_text(pinned.result.controls)
    return f"{title} (earlier inputs)" if pinned.earlier_inputs else title


def pinned_table(pinned: Sequence[Pinned]) -> Table:
    """A row for each setting, with its change from the first."""
    days, plans = [each.result.scenario for each in pinned], [each.picked for each in pinned]
    currencies = " or ".join(dict.fromkeys(day.currency for day in days))

    def changes(figures: list[float | None]) -> list[float | None]:
        first, *others = figures
        return [None, *(n / first - 1 if first and n is not None else None for n in others)]

    pairs = list(zip(days, plans, strict=True))
    like_costs = [plan.cost if day.currency == days[0].currency else None for day, plan in pairs]
    cells: Columns = {
        Column("Setting", key="setting"): list(map(pinned_title, pinned)),
        Column("Electric trucks", key="electric"): [
            f"{d.electric_trucks:,} of {d.trucks:,}" for d in days
        ],
        Column("Largest payload (kg)", WHOLE, key="payload"): list(map(largest_payload_kg, days)),
        Column("Windows", key="windows"): [_margin(each.result) for each in pinned],
        Column("Trucks used", WHOLE, key="used"): [len(plan.routes) for plan in plans],
        Column(text.cost_title(currencies, "Cost a day"), WHOLE, key="cost"): [
            p.cost for p in plans
        ],
        Column("Cost change", _CHANGE, key="cost_change"): changes(like_costs),
        Column("CO₂ a day (kg)", WHOLE, key="co2"): [plan.co2_kg for plan in plans],
        Column("CO₂ change", _CHANGE, key="co2_change"): changes([plan.co2_kg for plan in plans]),
        Column("Satisfaction", SHARE, key="satisfaction"): [plan.satisfaction for plan in plans],
        Column("On time", SHARE, key="on_time"): [price_plan(d, p).on_time_share for d, p in pairs],
    }
    if any(unserved := [len(plan.unserved) for plan in plans]):
        cells[Column("Customers unserved", WHOLE, key="unserved")] = unserved
    return Table.of("Settings side by side", cells, _table_note(pinned))


def _table_note(pinned: Sequence[Pinned]) -> str:
    rules = {each.rule for each in pinned}
    note = f"Each setting's {pinned[0].rule} plan."
    if "limits" in rules:
        missed = ", or its balanced plan where none is" if len(rules) > 1 else ""
        note = f"Each setting's best plan within the limits{missed}."
    note += f" Changes are from {pinned_title(pinned[0])}. Trucks left at the depot cost nothing."
    if len({_margin(each.result) for each in pinned}) > 1:
        note += " The same delay scores higher under wider windows, so compare On time too."
    asked = ((each.result.controls.capacity_kg, each.result.scenario) for each in pinned)
    if any(kg and round(kg) != round(largest_payload_kg(day)) for kg, day in asked):
        note += " The payload in a setting's name is before the share replaces any trucks."
    return note
