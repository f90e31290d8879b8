"""The sentences behind a fleet case's verdict: cash, grid, the swap and what would change it."""

from coldroute.report import text
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.fleet_case.words import change_text, fleet_text, rate_text
from coldroute.studies.fleet_case.judging.appraisal import moves_of
from coldroute.studies.fleet_case.judging.sensitivity import Outcome, Swing, left_out

FACTORS = {
    "diesel": "Diesel price",
    "power": "Power price",
    "trucks": "New trucks' price",
    "owned": "Today's trucks' value",
    "carbon": "Carbon price",
    "rate": "Discount rate",
}


def break_even_lines(subject: Subject) -> list[str]:
    found, case = subject.break_even, subject.case
    if found is None:
        return []
    against = f"the best fleet without them ({change_text(case, found.against)})"
    if found.ratio <= 0:
        return [f"Even if they were free, electric trucks would cost more than {against}."]
    prices = [
        (move.kind.id, subject.period.trucks[move.kind.id].value or 0.0)
        for move in moves_of(case, found.option)
        if move.buy and move.kind.electric
    ]
    named = [
        f"{subject.money(price * found.ratio, 3)} for {name} (now {subject.money(price, 3)})"
        for name, price in prices
    ]
    side = f"{text.round_percent(abs(found.ratio - 1))} {'above' if found.ratio > 1 else 'below'}"
    return [
        f"Electric trucks break even at {side} their price: {text.listing(named)}. They then "
        f"cost the same as {against}."
    ]


def value_text(subject: Subject, swing: Swing, outcome: Outcome) -> str:
    if swing.factor == "carbon":
        return f"{text.money(outcome.value, subject.period.currency, 0)}/t"
    if swing.factor == "rate":
        return rate_text(outcome.value)
    return text.percent(outcome.value - 1, 0, signed=True)


def flip_lines(subject: Subject) -> list[str]:
    """Which of the swings make another fleet the cheapest."""
    flips: dict[str, list[str]] = {}
    now = subject.swings[0].now.cheapest
    for swing in subject.swings:
        for outcome in (swing.low, swing.high):
            if outcome.cheapest.fleet != now.fleet:
                when = f"{FACTORS[swing.factor].lower()} {value_text(subject, swing, outcome)}"
                flips.setdefault(fleet_text(outcome.cheapest), []).append(when)
    if not flips:
        same = now.fleet == subject.option.fleet
        which = "This fleet" if same else f"Another fleet ({fleet_text(now)})"
        return [f"{which} stays the cheapest under each of these changes, taken alone."]
    return [
        f"With {' or '.join(whens)}, the cheapest fleet becomes {fleet}."
        for fleet, whens in flips.items()
    ]


def replanning_title(subject: Subject) -> str:
    anew, swapped = subject.electrified, subject.one_for_one
    if not anew:
        return "No fleet found buys an electric truck, so there is no swap to compare"
    if not swapped:
        return "Swapped one for one, the electric trucks could not be charged on this grid"
    if not swapped.electric_bought:
        return "Swapped one for one, no electric truck would get one of today's routes"
    if (missed := left_out(swapped.option)) > left_out(anew.option):
        orders = text.count(missed, "order")
        return f"Swapped one for one, today's routes would still leave out {orders}"
    gain = anew.yearly_saving - swapped.yearly_saving
    if abs(gain) <= (subject.case.search_noise or 0.0):
        return "Planning anew costs about the same as swapping trucks one for one"
    amount = subject.money(abs(gain))
    if gain < 0:
        return f"Swapping trucks one for one would cost {amount} a year less than this option"
    return f"Planning fleet and routes anew is worth {amount} a year over a one-for-one swap"


def replanning_lines(subject: Subject) -> list[str]:
    anew = subject.electrified
    if not anew or not subject.one_for_one:
        return []
    lines = [
        "One for one: each new electric truck replaces the diesel nearest its size and takes the "
        "route of today's fleet that suits it best. A diesel stays, or is hired, for a route that "
        "none can drive."
    ]
    swapped = subject.one_for_one
    if (fewer := sum(swapped.option.fleet.values()) - sum(anew.option.fleet.values())) > 0:
        owning = swapped.chosen.owning_cost - anew.chosen.owning_cost
        lines.insert(
            0,
            f"Planned anew, you own {text.count(fewer, 'truck')} fewer. Owning trucks and chargers "
            f"costs {subject.money(abs(owning))} a year {'less' if owning > 0 else 'more'}.",
        )
    if anew is not subject.appraisal:
        change = change_text(subject.case, anew.option)
        lines.insert(0, f"The chosen fleet buys no electric truck, so this is for: {change}.")
    return lines


def cash_lines(subject: Subject) -> list[str]:
    """How the yearly saving, the cash and the net present value fit together."""
    appraisal, money = subject.appraisal, subject.money
    running, capital = appraisal.running_saving, appraisal.running_saving - appraisal.yearly_saving
    lines = [
        f"Running costs {'fall' if running >= 0 else 'rise'} by {money(abs(running), 3)} a year. "
        f"Depreciation and interest {'rise' if capital >= 0 else 'fall'} by "
        f"{money(abs(capital), 3)}. Together: {money(abs(appraisal.yearly_saving), 3)} a year "
        f"{'saved' if appraisal.yearly_saving >= 0 else 'more'}."
    ]
    if (more := left_out(subject.case.baseline) - left_out(subject.option)) > 0:
        lines.append(
            f"It serves {text.count(more, 'more order')} than today's fleet on the days planned. "
            "What they earn is not counted."
        )
    if any(year.renewals for year in appraisal.cash_flow):
        lines.append(
            "A truck is replaced like for like when its years run out, so a truck sold now is "
            "also a replacement avoided later."
        )
    if abs(end_value := appraisal.cash_flow[-1].end_value) >= 1:
        lines.append(
            f"After {appraisal.horizon_years} years the fleet is worth {money(abs(end_value), 3)} "
            f"{'more' if end_value > 0 else 'less'} than today's would be. The net present value "
            "counts that, and the cash so far does not."
        )
    if appraisal.payback_years is not None and appraisal.net_present_value < 0:
        lines.append("The cash comes back, but too slowly to earn the discount rate.")
    return lines


def grid_lines(subject: Subject) -> list[str]:
    lines = []
    for depot, kw in subject.option.grid_kw.items():
        grid = subject.period.grid_at(depot)
        if not kw:
            continue
        line = f"Charging at {subject.period.depot_label(depot)} needs {kw:,.0f} kW of grid power"
        if more_kw := grid.upgrade_kw(kw):
            line += f", {max(1, round(more_kw)):,} kW more than the connection has spare"
        elif grid.kw is not None:
            line += f", within the {grid.kw:,.0f} kW spare"
        by_day = max(usage.day_chargers.get(depot, 0) for usage in subject.appraisal.chosen.days)
        lines.append(line + f", and {text.count(by_day, 'day charger')}" * bool(by_day) + ".")
    return lines


def sensitivity_title(subject: Subject) -> str:
    savings = [end.saving for swing in subject.swings for end in (swing.low, swing.high)]
    least, most = min(savings), max(savings)
    if not subject.appraisal.changes_anything:
        return "What would make a change of fleet pay"
    low, high = subject.money(abs(least)), subject.money(abs(most))
    if least >= 0:
        return f"With any one price moved, it still saves {low} to {high} a year"
    if most <= 0:
        return f"With any one price moved, it still costs {high} to {low} a year more"
    return f"One price alone can turn it: from {low} a year more to {high} a year less"
