"""The verdict on a fleet case. The page, the command, the deck and the report share it."""

from collections.abc import Iterable

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.strategies import reaches_floor
from coldroute.defaults import ownership
from coldroute.model.fleet_case import FleetCase, Option
from coldroute.model.period import Period
from coldroute.report import text
from coldroute.report.document.content import Tile
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories.money import NOTICEABLE, Year
from coldroute.report.studies.labels import sentence_case
from coldroute.studies.fleet_case.account import SELDOM
from coldroute.studies.fleet_case.judging.appraisal import Appraisal, TruckMove, moves_of
from coldroute.studies.fleet_case.judging.sensitivity import left_out
from coldroute.studies.fleet_case.setup.days import goods_kg, peak_of

AGAINST = "All against today's whole fleet, routed by the same search."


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


def _effect_text(case: FleetCase, new: Option, old: Option) -> str:
    cost, co2_kg = (new.yearly_cost, old.yearly_cost), (new.yearly_co2_kg, old.yearly_co2_kg)
    return Year(1, case.period.currency).change(cost, co2_kg)


def headline(subject: Subject) -> str:
    case, appraisal = subject.case, subject.appraisal
    effect = _effect_text(case, subject.option, case.baseline)
    if appraisal.changes_anything:
        change = sentence_case(change_text(case, subject.option))
        why = " to serve more orders" * (left_out(subject.option) < left_out(case.baseline))
        return f"{change}{why}: it {effect}"
    if subject.option.days == case.baseline.days or subject.option is case.options[0]:
        return "Keep today's fleet: no change of trucks was found that costs less"
    return f"Keep today's fleet, and route it differently: it {effect}"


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
    tonne = f"From {text.round_tonnes(today.yearly_co2_kg)} today"
    if per_tonne is not None and (per_tonne > 0 or appraisal.electric_bought):
        tonne = f"{'Costs' if per_tonne > 0 else 'Saves'} {subject.money(abs(per_tonne))} a tonne"
    payback = "In cash, not discounted"
    if appraisal.payback_years is None and appraisal.net_present_value <= 0:
        payback = "It never pays back"
    sold = f"After {subject.money(sales, 3)} from sales" if sales else "Nothing is sold"
    if sales and not any(move.buy for move in appraisal.moves):
        sold = f"From selling {text.count(sum(move.sell for move in appraisal.moves), 'truck')}"
    return [
        Tile(
            "Money up front" if up_front >= 0 else "Money freed now",
            subject.money(abs(up_front), 3),
            sold,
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
            subject.money(appraisal.net_present_value, 3),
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
            f"It misses the CO₂ target of {text.round_tonnes(most_kg)} a year: it emits "
            f"{text.round_tonnes(option.yearly_co2_kg)}."
        )
    if len({day.scenario.travel.estimated for day in case.period.days}) > 1:
        lines.append("Some days have road distances, and the others only estimates.")
    if case.run.stopped_early:
        lines.append("The search was stopped early, so better fleets may exist.")
    return lines


def decision_lines(subject: Subject) -> list[str]:
    """Why the saving arises, and how sure it is."""
    lines = [
        _fewer_line(subject),
        _saving_source(subject),
        _cheaper_line(subject),
        _seldom_line(subject),
        _reliance_line(subject),
        noise_line(subject),
        guess_line(subject.period),
    ]
    return [line for line in lines if line]


def _fewer_line(subject: Subject) -> str:
    """A smaller fleet rests on the planned routes, and may have no truck in reserve."""
    option, today = subject.option, sum(subject.case.baseline.fleet.values())
    owned = sum(option.fleet.values())
    if not 0 < owned < today:
        return ""
    out = [len(done.plan.routes) - sum(done.hired.values()) for done in option.days]
    full = sum(d.days_a_year for d, n in zip(subject.period.days, out, strict=True) if n == owned)
    line = f"It runs the planned routes with {text.count(owned, 'truck')} owned, not {today:,}."
    return line + f" None is spare on about {text.count(round(full), 'day')} a year." * bool(full)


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
        more = other.option.yearly_cost - subject.option.yearly_cost
        cut_kg = subject.option.yearly_co2_kg - other.option.yearly_co2_kg
        line = (
            f"The cheapest way to buy electric is to {change_text(case, other.option)}. Against "
            f"this fleet, that {_effect_text(case, other.option, subject.option)}"
        )
        if more > 0 and cut_kg > NOTICEABLE * case.baseline.yearly_co2_kg:
            line += f", or {subject.money(more / cut_kg * KG_PER_TONNE)} a tonne"
        return f"{line}."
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


def _seldom_line(subject: Subject) -> str:
    """The purchase that is most in doubt: the last truck of a type, if it seldom goes out."""
    period, uses = subject.period, subject.appraisal.chosen.days
    days_out = {
        move.kind.id: sum(
            day.days_a_year
            for day, usage in zip(period.days, uses, strict=True)
            if usage.trucks.get(move.kind.id, 0) >= move.buy
        )
        for move in subject.appraisal.moves
        if move.buy
    }
    seldom = [
        f"one {name} "
        + (f"on about {text.count(round(days), 'day')}" if days else "on no usual day")
        for name, days in days_out.items()
        if days <= SELDOM * period.days_a_year
    ]
    return f"Some purchases seldom go out in a year: {text.listing(seldom)}." if seldom else ""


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
        f"The peak is {text.day_text(peak.name)}, with {text.round_tonnes(goods_kg(peak))} for "
        f"{text.count(len(peak.scenario.customers), 'customer')}."
    )


def picked_line(subject: Subject) -> str:
    aims, limits = subject.case.aims, []
    if aims.max_up_front is not None:
        limits.append(f"at most {subject.money(aims.max_up_front, 3)} up front")
    if subject.strategy == "recommended":
        if aims.max_yearly_co2_kg is not None:
            limits.append(f"a CO₂ target of {text.round_tonnes(aims.max_yearly_co2_kg)} a year")
        if aims.carbon_price_per_t:
            limits.append(f"CO₂ counted at {subject.money(aims.carbon_price_per_t, 3)} a tonne")
    if not subject.strategy:
        return "This fleet was picked by hand from those found."
    what = "cheapest fleet" if subject.strategy == "recommended" else f"{subject.strategy} fleet"
    limits.insert(0, f"at least {rate_text(aims.service_floor)} satisfaction")
    return f"This is the {what} found with {text.listing(limits)}."
