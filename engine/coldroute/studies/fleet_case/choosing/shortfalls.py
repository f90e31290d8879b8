"""Which pooled plans may be chosen, and what to say of days that cannot be served in full."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from coldroute.model.errors import InputError
from coldroute.model.fleet_case import FleetCase, Option
from coldroute.model.period import Day, Period
from coldroute.model.plan import Unserved
from coldroute.studies.fleet_case.account import Fleet, most_of, scenario_of, todays_fleet
from coldroute.studies.fleet_case.choosing.pool import Entry, fullest

Days = Sequence[Sequence[Entry]]

ONE_DAY = (
    "This rests on a single day, counted as the whole year. Another day may call for another "
    "fleet: use a week or more of orders, with the peak, before buying or selling a truck."
)

_MOST_NAMED = 3


def usable(period: Period, days: Days) -> list[list[Entry]]:
    """For each day, the plans that serve the most with trucks on offer, and can be charged."""
    return _usable(period, days, {kind.id: most_of(period, kind) for kind in period.vehicle_types})


def usable_today(period: Period, days: Days) -> list[list[Entry]]:
    """The same with today's trucks, which may serve fewer."""
    return _usable(period, days, todays_fleet(period))


def _usable(period: Period, days: Days, fleet: Fleet) -> list[list[Entry]]:
    chosen = []
    for day, entries in zip(period.days, days, strict=True):
        driven = _driven_by(period, day, entries, fleet)
        if not (charged := [entry for entry in driven if entry.fits_grid(period)]):
            cause = _too_weak(period, driven) if driven else "The search found no plan for it."
            raise InputError(f"Today's trucks cannot be run on {day.name}. {cause}")
        chosen.append(fullest(charged))
    return chosen


def _driven_by(period: Period, day: Day, entries: Sequence[Entry], fleet: Fleet) -> list[Entry]:
    hired = {kind.id for kind in period.vehicle_types if period.hire_rate(day, kind) is not None}
    return [
        entry
        for entry in entries
        if all(name in hired or used <= fleet[name] for name, used in entry.usage.trucks.items())
    ]


def warnings_of(period: Period, days: Days) -> list[str]:
    """What must be said beside every option: who is left out, and where the grid binds."""
    warnings, offered, todays = [], usable(period, days), usable_today(period, days)
    if sum(bool(day.days_a_year) for day in period.days) == 1:
        warnings.append(ONE_DAY)
    gained: dict[str, int] = {}
    for day, entries, best, today in zip(period.days, days, offered, todays, strict=True):
        if best[0].usage.left_out:
            fuller = [entry for entry in entries if entry.shortfall[:2] < best[0].shortfall[:2]]
            blocked = [entry for entry in fuller if not entry.fits_grid(period)]
            warnings.append(_unserved(period, day, best[0], blocked))
        if (more := len(today[0].usage.left_out) - len(best[0].usage.left_out)) > 0:
            gained[day.name] = more
    if gained:
        warnings.append(_left_out_today(gained, len(period.days)))
    # Plans that no charger can fill are the search's own dead ends, and need no word.
    refused = [e for entries in days for e in entries if e.peak_kw and not e.fits_grid(period)]
    if refused and not any(best[0].usage.left_out for best in offered):
        warnings.append(f"Fleets that charge more are ruled out. {_too_weak(period, refused)}")
    return warnings


def _left_out_today(gained: Mapping[str, int], days: int) -> str:
    least, most = min(gained.values()), max(gained.values())
    when = f"{len(gained)} of the {days} days" if len(gained) < days else "every day"
    who = f"{least:,} to " * (least < most) + _customers(most)
    return (
        f"On {when if len(gained) > 1 else next(iter(gained))}, today's fleet leaves out {who} "
        "that the options serve. Its cost and CO₂ leave them out too, so the savings are "
        "understated."
    )


def _unserved(period: Period, day: Day, best: Entry, blocked: Sequence[Entry]) -> str:
    from coldroute.diagnose.never import never_served

    left_out = best.usage.left_out
    labels = [c.unique_label for c in day.scenario.customers if c.id in left_out]
    named = ", ".join(labels[:_MOST_NAMED]) + (" and more" if labels[_MOST_NAMED:] else "")
    kinds = [kind.replace(count=most_of(period, kind)) for kind in day.scenario.vehicle_types]
    if blocked:
        cause = _too_weak(period, blocked)
    elif never := never_served(day.scenario.replace(vehicle_types=kinds)):
        cause = never[0].reason
    else:
        cause = "There are too few trucks: put more on offer, or allow hiring."
    return (
        f"No fleet on offer was found to serve all of {day.name}: every option leaves out "
        f"{_customers(len(labels))} ({named}), and so do its cost and CO₂. {cause}"
    )


def _too_weak(period: Period, entries: Sequence[Entry]) -> str:
    """Why none of these plans can be charged."""
    over = [
        (kw, depot)
        for entry in entries
        for depot, kw in entry.peak_kw.items()
        if kw > period.grid_at(depot).most_kw
    ]
    if not over:
        return (
            "No charger on offer fills the electric trucks between their return and their next "
            "departure. Offer a stronger charger."
        )
    kw, depot = min(over)
    return (
        f"The grid connection at {depot} is too small: it gives "
        f"{period.grid_at(depot).most_kw:,.0f} kW, and the plans that it rules out need "
        f"{kw + 0.5:,.0f} kW or more. Raise it, or give a price for an upgrade."
    )


def over_budget(period: Period, options: Sequence[Option]) -> str:
    least = min(option.up_front for option in options)
    return (
        "No fleet found serves every day within the limit on money up front, so the limit is "
        f"not applied. The least among these options is {least:,.0f} {period.currency}."
    )


def _customers(count: int) -> str:
    return f"{count:,} customer{'' if count == 1 else 's'}"


def explained(case: FleetCase) -> FleetCase:
    """The case with a reason for each customer that its plans leave out."""
    reasons: dict[object, tuple[Unserved, ...]] = {}

    def explain(option: Option) -> Option:
        days = []
        for day, done in zip(case.period.days, option.days, strict=True):
            if done.plan.unserved:
                from coldroute.diagnose.unserved import explain_unserved

                if (key := (day.name, done.plan.unserved)) not in reasons:
                    scenario = scenario_of(day, option, done)
                    reasons[key] = explain_unserved(scenario, done.plan.routes)
                done = done.model_copy(update={"plan": replace(done.plan, unserved=reasons[key])})
            days.append(done)
        return option.model_copy(update={"days": tuple(days)})

    options = tuple(map(explain, case.options))
    others = {"baseline": case.baseline, "without_buying": case.without_buying}
    changes = {name: explain(option) for name, option in others.items() if option}
    return case.model_copy(update={"options": options, **changes})
