"""The argument for one fleet, as a finance director would want to hear it."""

from dataclasses import replace

from coldroute.defaults.sources import boundary_text
from coldroute.evaluation.pricing import price_plan
from coldroute.model.cautions import cautions_of, plain_assumptions
from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.content import Column, Section, Table
from coldroute.report.document.story import Finding, Position, Story
from coldroute.report.exports import basis
from coldroute.report.fleet_case import charts, tables, words
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories import risks, routes
from coldroute.report.stories.money import Year
from coldroute.studies.fleet_case.judging.appraisal import day_result
from coldroute.studies.fleet_case.judging.sensitivity import left_out
from coldroute.studies.fleet_case.setup.days import peak_of

_FLEETS_ON_A_SLIDE = 7


def case_story(subject: Subject) -> Story:
    period = subject.period
    findings = [
        _decision(subject),
        _standing(subject),
        _options(subject),
        _needs(subject),
        _money(subject) if subject.appraisal.changes_anything else None,
        _replanning(subject),
        _sensitivity(subject),
        _risks(subject),
        _next_steps(subject),
    ]
    return Story(
        "The fleet case: which trucks to own",
        " · ".join(filter(None, [period.name, words.days_line(period)])),
        f"{period.name[:60]} fleet case",
        [finding for finding in findings if finding],
        _appendix(subject),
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
        f"Routed well, a day takes {on_the_road or text.count(out[0], 'truck')}.",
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
        f"Today's fleet costs {subject.money(today.yearly_cost, 3)} and emits "
        f"{text.round_tonnes(today.yearly_co2_kg, 3)} of CO₂ a year",
        lines,
        charts=[Year(1, case.period.currency).money_bars("Cost a year", parts)],
        note="These are the model's costs with the best routes found, not the accounts.",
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
    lines = words.grid_lines(subject)
    lines += [f"{text.round_percent(share)} of the year's distance is electric."] if share else []
    return Finding(
        story.NEEDS,
        f"The fleet is then {words.fleet_size(subject.case, subject.option)}",
        lines,
        table=replace(tables.moves_table(subject), title=""),
    )


def _money(subject: Subject) -> Finding:
    appraisal, years = subject.appraisal, subject.appraisal.payback_years
    worth = f"the net present value is {subject.money(appraisal.net_present_value)}"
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
        words.cash_lines(subject),
        charts=[charts.cash_chart(subject)],
        note="Before tax and inflation. The appendix has the cash flow, year by year.",
    )


def _replanning(subject: Subject) -> Finding | None:
    if not subject.electrified:
        return None
    title, lines = words.replanning_title(subject), words.replanning_lines(subject)
    return Finding(story.REASONS, title, lines, table=tables.replanning_table(subject))


def _sensitivity(subject: Subject) -> Finding:
    priced = " Savings here include CO₂ at the carbon price."
    return Finding(
        story.RISKS,
        words.sensitivity_title(subject),
        [*words.break_even_lines(subject), *words.flip_lines(subject)[:2]],
        charts=[charts.tornado_chart(subject)] if subject.appraisal.changes_anything else [],
        note=f"Fleets and routes stay as they are.{priced}",
    )


def _risks(subject: Subject) -> Finding:
    period, noise = subject.period, subject.case.search_noise
    peak = peak_of(period).scenario
    owning_priced = [kind.replace(fixed_cost=0) for kind in peak.vehicle_types]
    rows = [("Take care", line) for line in words.cautions(subject)[2:3]]
    rows.append(("The days", f"{words.days_line(period)}. Orders are taken to stay as they are."))
    if names := words.guessed(period):
        rows.append(("Guessed money", f"Defaults, not quotes: {text.listing(names)}."))
    if noise:
        noise_text = subject.money(noise, 1)
        rows.append(("The search", f"Two short searches differ by about {noise_text} a year."))
    rows += risks.risk_rows(peak.replace(vehicle_types=owning_priced))
    rests = [text.count(len(period.days), "day") + " of orders", *["guessed prices"] * bool(names)]
    rests += ["estimated distances"] if period.days[0].scenario.travel.estimated else []
    table = Table("", [Column("Risk"), Column("What to know")], rows)
    note = "Also left out: tax, inflation, breakdowns and spare trucks for them."
    return Finding(
        story.RISKS, f"The figures rest on {text.listing(rests)}", table=table, note=note
    )


def _next_steps(subject: Subject) -> Finding:
    moves, period, steps = subject.appraisal.moves, subject.period, []
    if any(move.buy for move in moves):
        steps.append(("Get quotes", "For the trucks and chargers, and confirm any subsidy."))
    elif subject.break_even and subject.break_even.ratio > 0:
        steps.append(("Watch prices", "Ask for quotes, and set them against the break-even price."))
    if any(move.sell for move in moves):
        steps.append(("Value the trucks", "Get offers for those to be sold."))
        steps.append(("Try it first", "Run a month with them parked, before they go."))
    if any(done.hired for done in subject.option.days):
        steps.append(("Secure hire", "Agree a rate, and that trucks can be had on peak days."))
    if subject.appraisal.electric_bought:
        steps.append(("Ask the grid operator", "Confirm the spare power and the demand charge."))
        if not any("winter" in f"{day.name} {day.scenario.weather}".lower() for day in period.days):
            steps.append(("Test the winter", "Add the peak in winter with aged batteries."))
    steps.append(("Look again", "Repeat the case with those figures, and when orders change."))
    rows = [(f"{number}. {step}", how) for number, (step, how) in enumerate(steps, 1)]
    title = "Confirm the figures before committing"
    if not subject.appraisal.changes_anything:
        title = "Nothing needs approval now"
    return Finding(story.NEXT_STEPS, title, table=Table("", [Column("Step"), Column("How")], rows))


def method_table(subject: Subject) -> Table:
    case, run = subject.case, subject.case.run
    facts = {
        "Cost a year": "Owning trucks, chargers and grid power, as even payments over their lives "
        "at the discount rate, plus each day's running cost times how often it comes.",
        "Today's fleet": "All of today's trucks, with the cheapest plans from the same search at "
        "the same service floor, so that better routing is not credited to new trucks.",
        "Net present value": "The yearly saving over the longest life of the trucks that change "
        "hands. An asset that ends sooner is replaced like for like.",
        "Charging": "Each electric truck has its own charger and is full when it leaves. The "
        "night's charging is spread so that the depot's peak is as low as it can be.",
        "CO₂ boundary": boundary_text(case.period.days[0].scenario),
        "Search": f"ColdRoute {run.version}, seed {run.seed}: {run.evaluations:,} searches of "
        "single days. The fleets are the best found, and not proven to be the best possible.",
    }
    return Table("How it is counted", [Column("Topic"), Column("Basis")], list(facts.items()))


def assumption_lines(subject: Subject) -> list[str]:
    scenario = peak_of(subject.period).scenario
    return [
        *words.cautions(subject),
        *subject.period.notes,
        *cautions_of(scenario),
        *plain_assumptions(scenario),
    ]


def _appendix(subject: Subject) -> list[Section | Finding]:
    period, changes = subject.period, subject.appraisal.changes_anything
    money = [tables.up_front_table(subject), tables.cash_table(subject)] if changes else []
    parts: list[Section | Finding] = [
        Section("The money", tables=[tables.cost_table(subject), *money])
    ]
    parts += [
        Finding("Charging", chart.title, charts=[replace(chart, title="")])
        for chart in charts.load_charts(subject)
    ]
    parts += [
        Section("Sensitivity", tables=[tables.swings_table(subject)]),
        Section("The days", tables=[tables.days_table(period, subject.option)]),
        _peak_map(subject),
        Section(
            "Prices", tables=[tables.truck_prices_table(period), tables.other_prices_table(period)]
        ),
        Section("Method", tables=[method_table(subject)]),
    ]
    lines = assumption_lines(subject)
    return [*parts, Section("Assumptions", lines=lines)] if lines else parts


def _peak_map(subject: Subject) -> Finding:
    peak = peak_of(subject.period)
    result = day_result(subject.case, subject.option, subject.period.days.index(peak))
    detail = price_plan(result.scenario, result.plans[0])
    trucks = routes.trucks_text(len(detail.routes), routes.electric_trucks(detail))
    hired = sum(subject.option.days[subject.period.days.index(peak)].hired.values())
    lines = [f"Hired for the day: {text.count(hired, 'truck')}."] if hired else []
    return Finding(
        "The peak",
        f"The peak, {peak.name}, takes {trucks}",
        [*lines, *routes.need_lines(result, detail)],
        picture=routes.route_map(result, detail),
        note=basis.map_note(result, detail),
    )


def _position(subject: Subject) -> Position:
    option, period = subject.option, subject.period
    electric = sum(move.after for move in subject.appraisal.moves if move.kind.electric)
    return Position(
        "The fleet case",
        words.fleet_text(option),
        sum(option.fleet.values()),
        electric,
        option.yearly_cost,
        option.yearly_co2_kg,
        option.satisfaction,
        period.currency,
        f"{words.days_line(period)}; every truck owned is paid for, with chargers and grid",
        [day.scenario for day in period.days],
        chooses_fleet=True,
    )
