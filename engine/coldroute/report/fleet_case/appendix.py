"""The detail behind the argument for a fleet. Each part is headed by what it shows."""

from dataclasses import replace

from coldroute.defaults.sources import boundary_text
from coldroute.evaluation.pricing import price_plan
from coldroute.model.cautions import cautions_of, plain_assumptions
from coldroute.report import text
from coldroute.report.document.content import Column, Section, Table
from coldroute.report.document.story import Finding
from coldroute.report.fleet_case import charts, tables, words
from coldroute.report.fleet_case.subject import Subject
from coldroute.report.stories import routes
from coldroute.report.stories.plan_appendix import MODELLED
from coldroute.studies.fleet_case.judging.appraisal import day_result
from coldroute.studies.fleet_case.setup.days import peak_of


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


def appendix(subject: Subject) -> list[Section | Finding]:
    period, run = subject.period, subject.case.run
    parts: list[Section | Finding] = [Section("The money", tables=_money(subject))]
    parts += [
        Finding("Charging", chart.title, charts=[replace(chart, title="")])
        for chart in charts.load_charts(subject)
    ]
    method = f"The fleets come from a search by ColdRoute {run.version}, seed {run.seed}"
    parts += [
        Section("Sensitivity", tables=[_swings(subject)]),
        Section("The days", tables=[_days(subject)]),
        _peak_map(subject),
        Section(
            "Prices",
            tables=[
                _with_guesses(tables.truck_prices_table(period), "The trucks' prices and lives"),
                _with_guesses(tables.other_prices_table(period), "Energy, chargers and the grid"),
            ],
        ),
        Section("Method", method, tables=[method_table(subject)]),
    ]
    lines = assumption_lines(subject)
    return [*parts, Section("Assumptions", MODELLED, lines)] if lines else parts


def _money(subject: Subject) -> list[Table]:
    appraisal, today = subject.appraisal, subject.case.baseline
    after, before = (subject.money(each.yearly_cost, 3) for each in (subject.option, today))
    cost = tables.cost_table(subject).showing(f"A year costs {after}, against {before} today")
    if not appraisal.changes_anything:
        return [cost]
    paid = "takes" if appraisal.up_front >= 0 else "frees"
    up_front = f"The change {paid} {subject.money(abs(appraisal.up_front), 3)} at the start"
    worth = subject.money(appraisal.net_present_value, 3)
    cash = f"Over {appraisal.horizon_years} years the cash flows are worth {worth} today"
    return [
        cost,
        tables.up_front_table(subject).showing(up_front),
        tables.cash_table(subject).showing(cash),
    ]


def _swings(subject: Subject) -> Table:
    ends = [end for swing in subject.swings for end in (swing.low, swing.high)]
    kept = sum(end.cheapest.fleet == subject.option.fleet for end in ends)
    share = {0: "none of the", len(ends): "all"}.get(kept, f"{kept} of the")
    found = f"The chosen fleet is the cheapest under {share} {len(ends)} changes"
    return tables.swings_table(subject).showing(found)


def _days(subject: Subject) -> Table:
    shares = [done.plan.satisfaction for done in subject.option.days]
    year, worst = (text.round_percent(s) for s in (subject.option.satisfaction, min(shares)))
    found = f"Satisfaction is {year} over the year" + f", and {worst} at worst" * (worst != year)
    return tables.days_table(subject.period, subject.option).showing(found)


def _with_guesses(table: Table, what: str) -> Table:
    figures = (cell for row in table.rows for cell in row[1:])
    guesses = sum(str(figure).endswith("*") for figure in figures)
    rest = f"{guesses:,} of our guesses" if guesses else "no guess of ours"
    return table.showing(f"{what} rest on {rest}")


def _peak_map(subject: Subject) -> Finding:
    peak = peak_of(subject.period)
    result = day_result(subject.case, subject.option, subject.period.days.index(peak))
    detail = price_plan(result.scenario, result.plans[0])
    hired = sum(subject.option.days[subject.period.days.index(peak)].hired.values())
    lines = [f"Hired for the day: {text.count(hired, 'truck')}."] if hired else []
    title = f"The peak, {text.day_text(peak.name)}, takes {routes.trucks_text(detail)}"
    return routes.map_finding("The peak", title, result, detail, lines)
