"""What is said of a fleet case. The page, the command, the deck and the report share it."""

from collections.abc import Iterable

from coldroute.decide.strategies import reaches_floor
from coldroute.defaults import ownership
from coldroute.model.fleet_case import FleetCase, Option
from coldroute.model.period import Period
from coldroute.report import text
from coldroute.report.document.content import Tile
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories.money import NOTICEABLE
from coldroute.report.studies.labels import sentence_case
from coldroute.studies.fleet_case.judging.appraisal import Appraisal, TruckMove, moves_of
from coldroute.studies.fleet_case.judging.sensitivity import Outcome, Swing, left_out
from coldroute.studies.fleet_case.setup.days import goods_kg, peak_of

AGAINST = "All against today's whole fleet, routed by the same search."
FACTORS = {
    "diesel": "Diesel price",
    "power": "Power price",
    "trucks": "New trucks' price",
    "carbon": "Carbon price",
    "rate": "Discount rate",
}


def _by_power(counts: Iterable[tuple[TruckMove, int]]) -> str:
    """``2 diesel trucks``, ``1 diesel and 2 electric trucks``, or nothing."""
    totals = {"diesel": 0, "electric": 0}
    for move, count in counts:
        totals[move.kind.power] += count
    parts = [f"{count:,} {power}" for power, count in totals.items() if count]
    return " and ".join(parts) + (" truck" + "s" * (sum(totals.values()) > 1) if parts else "")


def change_text(case: FleetCase, option: Option) -> str:
    """``sell 2 diesel trucks and buy 1 electric truck``."""
    moves = moves_of(case, option)
    sold, bought = _by_power((m, m.sell) for m in moves), _by_power((m, m.buy) for m in moves)
    steps = [f"{verb} {what}" for verb, what in (("sell", sold), ("buy", bought)) if what]
    return " and ".join(steps) or "keep today's fleet"


def fleet_text(option: Option) -> str:
    """``2 × van, 1 × 18 t``."""
    owned = [f"{count:,} × {name}" for name, count in option.fleet.items() if count]
    return ", ".join(owned) or "Hired trucks only"


def fleet_size(case: FleetCase, option: Option) -> str:
    return _by_power((move, move.after) for move in moves_of(case, option)) or "no trucks"


def effect_text(subject: Subject, appraisal: Appraisal) -> str:
    """``saves €12,000 a year and cuts CO₂ by 20 t``."""
    saving, cut_kg, today = appraisal.yearly_saving, appraisal.co2_saved_kg, subject.case.baseline
    amount = subject.money(abs(saving))
    cost = f"saves {amount} a year" if saving > 0 else f"costs {amount} a year more"
    if abs(saving) <= NOTICEABLE * today.yearly_cost:
        cost = "costs the same"
    if abs(cut_kg) <= NOTICEABLE * today.yearly_co2_kg:
        return f"{cost} for the same CO₂"
    co2 = f"{'cuts' if cut_kg > 0 else 'raises'} CO₂ by {text.round_tonnes(abs(cut_kg))}"
    return f"{cost} {'and' if (saving > 0) == (cut_kg > 0) else 'but'} {co2}"


def headline(subject: Subject) -> str:
    case, appraisal = subject.case, subject.appraisal
    if appraisal.changes_anything:
        change = sentence_case(change_text(case, subject.option))
        effect = effect_text(subject, appraisal)
        why = " to serve more orders" * (left_out(subject.option) < left_out(case.baseline))
        return f"{change}{why}: it {effect}"
    if subject.option.days == case.baseline.days or subject.option is case.options[0]:
        return "Keep today's fleet: no change of trucks was found that costs less"
    return f"Keep today's fleet, and route it differently: it {effect_text(subject, appraisal)}"


def payback_text(appraisal: Appraisal) -> str:
    years = appraisal.payback_years
    if not appraisal.changes_anything:
        return "None due"
    if years is None:
        return "On resale" if appraisal.net_present_value > 0 else "Never"
    return f"{years:.1f} years" if years else "At once"


def tiles(subject: Subject) -> list[Tile]:
    appraisal, today = subject.appraisal, subject.case.baseline
    up_front, saving, cut_kg = appraisal.up_front, appraisal.yearly_saving, appraisal.co2_saved_kg
    sales, per_tonne = appraisal.chosen.sales, appraisal.cost_per_tonne
    tonne = f"From {text.round_tonnes(today.yearly_co2_kg, 3)} today"
    if per_tonne is not None:
        tonne = f"{'Costs' if per_tonne > 0 else 'Saves'} {subject.money(abs(per_tonne))} a tonne"
    payback = "In cash, not discounted"
    if appraisal.payback_years is None and appraisal.net_present_value <= 0:
        payback = "It never pays back"
    return [
        Tile(
            "Money up front" if up_front >= 0 else "Money freed now",
            subject.money(abs(up_front), 3),
            f"After {subject.money(sales, 3)} from sales" if sales else "Nothing is sold",
        ),
        Tile(
            "Saving a year" if saving >= 0 else "Extra cost a year",
            subject.money(abs(saving)),
            f"{text.round_percent(abs(saving) / (today.yearly_cost or 1))} of today's, "
            "capital included",
        ),
        Tile("Payback", payback_text(appraisal), payback),
        Tile(
            "Net present value",
            subject.money(appraisal.net_present_value),
            f"{appraisal.horizon_years} years at {rate_text(subject.period.rate)}",
        ),
        Tile(
            f"CO₂ {'cut' if cut_kg >= 0 else 'added'} a year", text.round_tonnes(abs(cut_kg)), tonne
        ),
    ]


def rate_text(rate: float) -> str:
    return f"{text.amount(100 * rate)}%"


def cautions(subject: Subject) -> list[str]:
    """What must stand beside the headline figures."""
    case, option = subject.case, subject.option
    lines, most_kg = list(case.warnings), case.aims.max_yearly_co2_kg
    if not reaches_floor(case.objectives(), case.aims.service_floor):
        lines.append(
            f"No fleet found reaches {rate_text(case.aims.service_floor)} satisfaction; the best "
            f"is {text.percent(case.objectives()[:, 1].max())}."
        )
    if most_kg is not None and option.yearly_co2_kg > most_kg:
        lines.append(
            f"It misses the CO₂ target of {text.round_tonnes(most_kg, 3)} a year: it emits "
            f"{text.round_tonnes(option.yearly_co2_kg, 3)}."
        )
    if len({day.scenario.travel.estimated for day in case.period.days}) > 1:
        lines.append("Some days have road distances, and the others only estimates.")
    if case.run.stopped_early:
        lines.append("The search was stopped early, so better fleets may exist.")
    return lines


def decision_lines(subject: Subject) -> list[str]:
    """Why the saving arises, and how sure it is."""
    lines = [
        _saving_source(subject),
        _cheaper_line(subject),
        _reliance_line(subject),
        noise_line(subject),
        guess_line(subject.period),
    ]
    return [line for line in lines if line]


def _cheaper_line(subject: Subject) -> str:
    if not (other := subject.nearly_as_clean):
        return ""
    own = subject.option
    share = 1 - (other.yearly_co2_kg - own.yearly_co2_kg) / subject.appraisal.co2_saved_kg
    cut = f"{text.round_percent(share)} of the cut" if share < 1 else "as large a cut"
    return (
        f"Another fleet ({fleet_text(other)}) gives {cut} in CO₂ "
        f"for {subject.money(own.yearly_cost - other.yearly_cost)} a year less."
    )


def _saving_source(subject: Subject) -> str:
    case, plain = subject.case, subject.case.without_buying
    if not any(move.buy for move in subject.appraisal.moves):
        if not (other := subject.electrified):
            return ""
        change, effect = change_text(case, other.option), effect_text(subject, other)
        return f"The cheapest electric purchase is to {change}. Against today, it {effect}."
    if not plain or plain.fleet == case.baseline.fleet:
        return ""
    if left_out(plain) > left_out(subject.option):  # it would be cheaper by doing less
        return ""
    more = plain.yearly_cost - subject.option.yearly_cost
    return (
        f"Buying nothing, you could {change_text(case, plain)} and save "
        f"{subject.money(case.baseline.yearly_cost - plain.yearly_cost)} a year. The purchases "
        f"{'add' if more > 0 else 'take'} {subject.money(abs(more))} a year "
        f"{'to' if more > 0 else 'from'} that."
    )


def _reliance_line(subject: Subject) -> str:
    days = zip(subject.period.days, subject.option.days, strict=True)
    hiring = [(day, sum(done.hired.values())) for day, done in days if done.hired]
    needs = []
    if subsidy := sum(a.change * a.asset.subsidy for a in subject.appraisal.assets if a.bought):
        needs.append(f"{subject.money(subsidy, 3)} of subsidy")
    if hiring:
        most, often = max(count for _, count in hiring), sum(day.days_a_year for day, _ in hiring)
        when = f"about {text.count(round(often), 'day')} a year" if often else "the test day"
        needs.append(f"hiring {'up to ' * (most > 1)}{text.count(most, 'truck')} on {when}")
    return f"It relies on {' and on '.join(needs)}." if needs else ""


def noise_line(subject: Subject) -> str:
    if not subject.near_ties:
        return ""
    rival, noise = subject.near_ties[0], subject.money(subject.case.search_noise or 0.0, 1)
    return (
        f"Too close to call on cost: another fleet ({fleet_text(rival)}) is within the search's "
        f"noise of about {noise} a year."
    )


def guessed(period: Period) -> list[str]:
    """The kinds of money figure that are still only our guess."""
    owned = {kind.id for kind in period.vehicle_types if kind.count}
    names = []
    for path in period.guesses:
        part, _, rest = path.partition(".")
        name, _, field = rest.rpartition(".")
        if not ownership.is_guess(path, name in owned):
            continue
        if part != "trucks":
            names.append("the grid connection" if part == "grid" else "the loss in charging")
        elif field == "hire_per_day":
            names.append("hire rates")
        elif field == "life_years":
            names.append("how long today's trucks last")
        else:
            names.append("what today's trucks are worth" if name in owned else "new trucks' prices")
    return sorted(set(names), key=lambda name: ("truck" not in name, name))


def guess_line(period: Period) -> str:
    names = guessed(period)
    return f"Our guesses, not your figures: {text.listing(names)}." if names else ""


def days_line(period: Period) -> str:
    paid = [day for day in period.days if day.days_a_year]
    tests = len(period.days) - len(paid)
    return (
        f"{text.count(len(paid), 'day')} of orders for a year of "
        f"{text.count(round(period.days_a_year), 'day')}"
        + (f", and {text.count(tests, 'test day')}" if tests else "")
    )


def peak_line(period: Period) -> str:
    peak = peak_of(period)
    return (
        f"The peak is {peak.name}, with {text.round_tonnes(goods_kg(peak))} for "
        f"{text.count(len(peak.scenario.customers), 'customer')}."
    )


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
        return ["The cheapest fleet stays the same under each of these changes, taken alone."]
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
    if appraisal.payback_years is not None and appraisal.net_present_value < 0:
        lines.append("The cash comes back, but too slowly to earn the discount rate.")
    return lines


def picked_line(subject: Subject) -> str:
    aims, limits = subject.case.aims, []
    if aims.max_up_front is not None:
        limits.append(f"at most {subject.money(aims.max_up_front, 3)} up front")
    if subject.strategy == "recommended":
        if aims.max_yearly_co2_kg is not None:
            limits.append(f"a CO₂ target of {text.round_tonnes(aims.max_yearly_co2_kg, 3)} a year")
        if aims.carbon_price_per_t:
            limits.append(f"CO₂ counted at {subject.money(aims.carbon_price_per_t, 3)} a tonne")
    if not subject.strategy:
        return "This fleet was picked by hand from those found."
    what = "cheapest fleet" if subject.strategy == "recommended" else f"{subject.strategy} fleet"
    limits.insert(0, f"at least {rate_text(aims.service_floor)} satisfaction")
    return f"This is the {what} found with {text.listing(limits)}."


def grid_lines(subject: Subject) -> list[str]:
    lines = []
    for depot, kw in subject.option.grid_kw.items():
        grid = subject.period.grid_at(depot)
        if not kw:
            continue
        line = f"Charging at {depot} needs {kw:,.0f} kW of grid power"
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
