"""The argument for one fleet, as a finance director would want to hear it."""

from dataclasses import replace

from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.story import Finding, Position, Story
from coldroute.report.fleet_case import charts, evidence, tables, words
from coldroute.report.fleet_case.appendix import appendix
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories import risks
from coldroute.report.stories.money import Year
from coldroute.studies.fleet_case.judging.sensitivity import left_out
from coldroute.studies.fleet_case.setup.days import peak_of

_FLEETS_ON_A_SLIDE = 7


def case_story(subject: Subject) -> Story:
    period, electrifies = subject.period, subject.appraisal.electric_bought
    findings = [
        _decision(subject),
        _standing(subject),
        _options(subject),
        _replanning(subject, story.REASONS) if electrifies else None,
        _needs(subject),
        _money(subject) if subject.appraisal.changes_anything else None,
        None if electrifies else _replanning(subject, "If you buy electric"),
        _sensitivity(subject),
        _risks(subject),
        _next_steps(subject),
    ]
    return Story(
        "The fleet case: which trucks to own",
        " · ".join(filter(None, [period.name, words.days_line(period)])),
        f"{period.name[:60]} fleet case",
        [finding for finding in findings if finding],
        appendix(subject),
        standing_warning(subject),
        _position(subject),
    )


def standing_warning(subject: Subject) -> str:
    """What every page of an export must carry."""
    if missed := left_out(subject.option):
        return f"Not served: {text.count(missed, 'order')}. Cost and CO₂ leave them out."
    return ""


def _decision(subject: Subject) -> Finding:
    lines = [*words.cautions(subject)[:2], *words.decision_lines(subject)]
    note = f"{words.AGAINST} {words.picked_line(subject)}"
    return Finding(story.DECISION, words.headline(subject), lines, words.tiles(subject), note=note)


def _standing(subject: Subject) -> Finding:
    case, today = subject.case, subject.case.baseline
    out = [len(done.plan.routes) for done in today.days]
    on_the_road = f"{min(out)} to {max(out)} trucks" if min(out) < max(out) else None
    lines = [
        f"Today: {words.fleet_text(today)}.",
        f"A day takes {on_the_road or text.count(out[0], 'truck')}.",
        words.peak_line(case.period),
        "Owning a truck costs money whether it runs or not.",
    ]
    if missed := left_out(today):
        orders = sum(len(day.scenario.customers) for day in case.period.days)
        lines.insert(1, f"It leaves out {missed:,} of the {text.count(orders, 'order')} planned.")
    parts = {
        part: cost for part, cost in tables.cost_parts(subject.appraisal.today).items() if cost
    }
    return Finding(
        story.STANDING,
        f"Routed well, today's fleet costs {subject.money(today.yearly_cost, 3)} and emits "
        f"{text.round_tonnes(today.yearly_co2_kg)} of CO₂ a year",
        lines,
        charts=[Year(1, case.period.currency).money_bars("Cost a year", parts)],
        note="Modelled with the best routes found, not the routes driven or the accounts.",
    )


def _options(subject: Subject) -> Finding:
    case = subject.case
    cleanest = case.options[case.picks["green-first"]]
    title = "No fleet found is cleaner than this one"
    title += ", but one comes close for less" if subject.nearly_as_clean else ""
    if cleanest.yearly_co2_kg < 0.99 * subject.option.yearly_co2_kg:
        more = cleanest.yearly_cost - subject.option.yearly_cost
        cut = text.round_tonnes(subject.option.yearly_co2_kg - cleanest.yearly_co2_kg)
        title = (
            f"The cleanest option would cut a further {cut} of CO₂, for "
            f"{subject.money(abs(more))} a year {'more' if more > 0 else 'less'}"
        )
    table = tables.fleets_table(subject, _FLEETS_ON_A_SLIDE)
    return Finding(story.OPTIONS, title, table=replace(table, title=""))


def _needs(subject: Subject) -> Finding:
    share = subject.appraisal.chosen.electric_km_share
    lines = evidence.grid_lines(subject)
    lines += [f"{text.round_percent(share)} of the year's distance is electric."] if share else []
    return Finding(
        story.NEEDS,
        f"The fleet is then {words.fleet_size(subject.case, subject.option)}",
        lines,
        table=replace(tables.moves_table(subject), title=""),
    )


def _money(subject: Subject) -> Finding:
    appraisal, years = subject.appraisal, subject.appraisal.payback_years
    worth = f"the net present value is {subject.money(appraisal.net_present_value, 3)}"
    if years is None:
        within = f"The cash does not come back within {appraisal.horizon_years} years"
        title = f"It never pays back: {worth}"
        title = f"{within}; with resale, {worth}" if appraisal.net_present_value > 0 else title
    elif years:
        title = f"It pays back in {years:.1f} years, and {worth}"
    else:
        title = f"There is nothing to pay back, and {worth}"
    return Finding(
        story.MONEY,
        title,
        evidence.cash_lines(subject),
        charts=[charts.cash_chart(subject)],
        note="Before tax and inflation. The appendix has the cash flow, year by year.",
    )


def _replanning(subject: Subject, topic: str) -> Finding | None:
    if not subject.electrified:
        return None
    title, lines = evidence.replanning_title(subject), evidence.replanning_lines(subject)
    return Finding(topic, title, lines, table=tables.replanning_table(subject))


def _sensitivity(subject: Subject) -> Finding:
    priced = " Savings here include CO₂ at the carbon price."
    return Finding(
        story.RISKS,
        evidence.sensitivity_title(subject),
        [*evidence.break_even_lines(subject), *evidence.flip_lines(subject)[:2]],
        charts=[charts.tornado_chart(subject)] if subject.appraisal.changes_anything else [],
        note=f"Fleets and routes stay as they are.{priced}",
    )


def _risks(subject: Subject) -> Finding:
    period, noise = subject.period, subject.case.search_noise
    peak = peak_of(period).scenario
    owning_priced = [
        kind.replace(fixed_cost=0, count=kind.count or subject.option.fleet.get(kind.id, 0))
        for kind in peak.vehicle_types
    ]
    rows = [("Take care", line) for line in words.cautions(subject)[2:3]]
    rows.append(("The days", f"{words.days_line(period)}. Orders are taken to stay as they are."))
    if names := words.guessed(period):
        rows.append(("Guessed prices", f"Defaults, not quotes: {text.listing(names)}."))
    if noise:
        noise_text = subject.money(noise, 1)
        rows.append(("The search", f"Two short searches differ by about {noise_text} a year."))
    rests = [text.count(len(period.days), "day") + " of orders", *["guessed prices"] * bool(names)]
    note = "Also left out: tax, inflation, breakdowns and spare trucks for them."
    return risks.rests_on(peak.replace(vehicle_types=owning_priced), rests, rows, note)


def _next_steps(subject: Subject) -> Finding:
    moves, period, steps = subject.appraisal.moves, subject.period, []
    if any(move.buy for move in moves):
        steps.append(("Get quotes", "For the trucks and chargers, and confirm any subsidy."))
    elif subject.break_even and subject.break_even.ratio > 0:
        steps.append(("Watch prices", "Ask for quotes, and set them against the break-even price."))
    if any(move.sell for move in moves):
        steps.append(("Value the trucks", "Get offers for those to be sold."))
        steps.append(("Try it first", "Park them for a month, and run the planned routes."))
    if any(done.hired for done in subject.option.days):
        steps.append(("Secure hire", "Agree a rate, and that trucks can be had on peak days."))
    if subject.appraisal.electric_bought:
        steps.append(("Ask the grid operator", "Confirm the spare power and the demand charge."))
        if not any("winter" in f"{day.name} {day.scenario.weather}".lower() for day in period.days):
            steps.append(("Test the winter", "Add the peak in winter with aged batteries."))
    steps.append(("Look again", "Repeat the case with those figures, and when orders change."))
    title = "Confirm the figures before committing"
    if not subject.appraisal.changes_anything:
        title = "Nothing needs approval now"
    return risks.steps_finding(title, steps)


def _position(subject: Subject) -> Position:
    option, period = subject.option, subject.period
    electric = sum(move.after for move in subject.appraisal.moves if move.kind.electric)
    return Position(
        "The fleet case",
        words.fleet_text(option),
        option.fleet,
        electric,
        option.yearly_cost,
        option.yearly_co2_kg,
        option.satisfaction,
        period.currency,
        f"{words.days_line(period)}; every truck owned is paid for, with chargers and grid",
        [day.scenario for day in period.days],
        chooses_fleet=True,
        changes_fleet=subject.appraisal.changes_anything,
    )
