"""The case for one plan: against today's if the orders came with one, or else on its own."""

from coldroute.decide.matrix import EDITED, TODAY
from coldroute.decide.strategies import reaches_floor
from coldroute.evaluation.detail import PlanDetail
from coldroute.manual.today import Saving, Today, price_today
from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.content import WHOLE, Column, Columns, Table, Tile
from coldroute.report.document.story import Finding, Position, Story
from coldroute.report.exports import basis, charts
from coldroute.report.exports.subject import Subject
from coldroute.report.sentences import decision_text
from coldroute.report.stories import money, pinned, plan_appendix, risks, routes
from coldroute.report.stories.money import Year
from coldroute.studies.savings import what_changed

_MOST_FAULTS_SHOWN = 3
_AIMS = {
    "cost-first": "It is the cheapest plan found that keeps up service",
    "green-first": "It is the cleanest plan found that keeps up service",
    "service-first": "It is the most punctual plan found",
    "balanced": "It is the plan nearest to the best cost, CO₂ and timeliness together",
    EDITED: "It is the planner's own version of a plan",
}


def plan_story(subject: Subject) -> Story:
    result, year = subject.result, Year(subject.working_days, subject.currency)
    today = price_today(result)
    findings = [_decision(subject, year, today), _standing(subject, year, today)]
    if subject.detail.routes:
        findings += [
            _options(subject, year),
            *([pinned.pinned_finding(subject.pinned)] if subject.pinned else []),
            _reasons(subject, year),
            _needs(subject),
            _money(subject, year, today),
        ]
    findings += [
        risks.risks_finding(result.scenario, year.days, _own_risks(subject)),
        _next_steps(subject, today),
    ]
    return Story(
        "Delivery plan: cost, CO₂ and timeliness",
        f"The {subject.label.lower()} for {basis.orders_line(result.scenario)}",
        subject.file_stem,
        findings,
        plan_appendix.appendix(subject),
        subject.warning,
        _position(subject, year, today),
        [lambda page: plan_appendix.on_screen(page, subject)],
    )


def _against(year: Year, detail: PlanDetail, base: PlanDetail) -> str:
    return year.change((detail.cost, base.cost), (detail.co2_kg, base.co2_kg))


def _verdict(subject: Subject, year: Year, today: Today | None) -> str:
    detail, name = subject.detail, subject.label.lower()
    if detail.faults:
        return f"The {name} breaks {text.count(len(detail.faults), 'rule')} and cannot be run yet"
    if not detail.routes:
        return "There is no plan to adopt: this fleet can serve none of the orders"
    if today is None:
        return (
            f"Adopt the {name}: {year.money(detail.cost)} and {year.tonnes(detail.co2_kg)} of CO₂ "
            f"a year, with {text.round_percent(detail.on_time_share)} of customers on time"
        )
    if _is_no_worse(today.detail, detail):
        return f"Keep today's plan: the {name} {_against(year, detail, today.detail)}"
    return f"Adopt the {name}: against today it {_against(year, detail, today.detail)}"


def _is_no_worse(now: PlanDetail, new: PlanDetail) -> bool:
    no_dearer = now.cost <= new.cost and now.co2_kg <= new.co2_kg
    return no_dearer and now.satisfaction >= new.satisfaction and not now.faults


def _decision(subject: Subject, year: Year, today: Today | None) -> Finding:
    detail = subject.detail

    def tile(label: str, shown: str, now: str) -> Tile:
        return Tile(label, shown, f"Today {now}" if today else "")

    now = today.detail if today else detail
    tiles = [
        tile("Cost a year", year.money(detail.cost, 3), year.money(now.cost, 3)),
        tile("CO₂ a year", year.tonnes(detail.co2_kg), year.tonnes(now.co2_kg)),
        tile("Customers on time", *(text.round_percent(d.on_time_share) for d in (detail, now))),
        tile("Trucks on the road", *(text.number(len(d.routes)) for d in (detail, now))),
    ]
    lines = list(detail.faults[:_MOST_FAULTS_SHOWN])
    if detail.routes and not detail.faults:
        lines = [_ask(subject), *_against_today(subject, year, today)]
    lines += risks.caution_lines(subject.result.scenario)
    note = f"Estimates: a year is this one day × {year.days}. The risks say what we guessed."
    return Finding(story.DECISION, _verdict(subject, year, today), lines, tiles, note=note)


def _ask(subject: Subject) -> str:
    fleet = routes.trucks_text(subject.detail)
    if "fleet" not in what_changed(subject.result):
        return f"The plan runs on {fleet}, all from the present fleet."
    return f"The plan runs on {fleet}. That is a changed fleet, whose purchase is not priced here."


def _against_today(subject: Subject, year: Year, today: Today | None) -> list[str]:
    if today is None:
        return ["The orders came without today's routes, so no saving is claimed."]
    detail, now = subject.detail, today.detail
    lines = [_source_of_saving(subject, year, today), *money.parked_line(year, detail, now)]
    driven = f"It drives {text.km(detail.distance_km)} a day, against {text.km(now.distance_km)}"
    if detail.electric_km_share or now.electric_km_share:
        shares = (text.round_percent(each.electric_km_share) for each in (detail, now))
        driven += ", and {} of that is electric, against {}".format(*shares)
    lines.insert(0, f"{driven}.")
    if broken := len(today.detail.faults):
        lines.append(f"Today's routes break {text.count(broken, 'rule')}; this plan breaks none.")
    return lines


def _source_of_saving(subject: Subject, year: Year, today: Today) -> str:
    if (split := subject.split) is None:
        return "All of the difference from today comes from routing, and from which trucks go out."

    def does(part: Saving) -> str:
        cost, co2_kg = today.detail.cost, today.detail.co2_kg
        return year.change((cost - part.cost, cost), (co2_kg - part.co2_kg, co2_kg))

    return (
        f"Better routing alone {does(split.routing)}. The change of {split.changed} then "
        f"{does(split.change)}{'' if split.same_customers else ', and serves other customers'}."
    )


def _standing(subject: Subject, year: Year, today: Today | None) -> Finding:
    scenario = subject.result.scenario
    if today is None:
        return Finding(
            story.STANDING,
            f"The day has {basis.load_line(scenario)}",
            basis.demand_lines(scenario),
            charts=[charts.window_chart(scenario)],
        )
    now = today.detail
    fleet = routes.trucks_text(now)
    lines = [
        f"The day has {basis.load_line(scenario)}.",
        f"Today's routes take {fleet}, drive {text.km(now.distance_km)} a day and emit "
        f"{year.tonnes(now.co2_kg)} of CO₂ a year.",
    ]
    if now.faults:
        lines.append(f"They break {text.count(len(now.faults), 'rule')}, listed in the appendix.")
    return Finding(
        story.STANDING,
        f"Today's routes cost {year.money(now.cost)} a year and reach "
        f"{text.round_percent(now.on_time_share)} of customers on time",
        lines,
        charts=[year.money_bars("Today's cost a year", money.cost_parts(now))],
        note="Today's routes are priced by the same model as the new plans, not taken from the "
        f"accounts. {decision_text.today_caveat(subject.result)}".strip(),
    )


def _options(subject: Subject, year: Year) -> Finding:
    groups = charts.distinct_options(subject)
    details = [option.detail for option in groups.values()]
    cells: Columns = {
        Column("Option"): list(groups),
        Column("Cost a year", WHOLE): [year.money(d.cost, 3) for d in details],
        Column("CO₂ a year", WHOLE): [year.tonnes(d.co2_kg) for d in details],
        Column("On time", WHOLE): [text.round_percent(d.on_time_share) for d in details],
        Column("Satisfaction", WHOLE): [text.round_percent(d.satisfaction) for d in details],
        Column("Trucks", WHOLE): [len(d.routes) for d in details],
    }
    table = Table.of(
        "", cells, marked_row=max(n for n, d in enumerate(details) if d == subject.detail)
    )
    new = [option.detail for option in groups.values() if option.name != TODAY]
    costs, kgs = [d.cost for d in new], [d.co2_kg for d in new]
    title = "Every strategy picks the same plan"
    if len(new) > 1:
        title = (
            f"The {len(new)} new options lie within {year.money(max(costs) - min(costs))} "
            f"and {year.tonnes(max(kgs) - min(kgs))} of CO₂ a year of each other"
        )
    return Finding(story.OPTIONS, title, table=table, note=decision_text.TIMELINESS)


def _reasons(subject: Subject, year: Year) -> Finding:
    result, detail = subject.result, subject.detail
    named = {option.name: option.detail for option in subject.matrix.columns}
    other = "cost-first" if named["cost-first"] != detail else "service-first"
    lines = [f"{_AIMS.get(subject.name, 'It was picked from the plans found')}."]
    title = f"No plan found is cheaper or more punctual than the {subject.label.lower()}"
    if (base := named[other]) != detail:
        was, now = (text.round_percent(each.satisfaction) for each in (base, detail))
        service = f", at {now} satisfaction instead of {was}" if was != now else ""
        which = "cheapest" if other == "cost-first" else "most punctual"
        title = f"Against the {which} option it {_against(year, detail, base)}{service}"
    elif len(result.plans) > 1:
        title = "No plan found that keeps up service is cheaper or more punctual"
    if subject.choice:
        lines.append(" ".join(decision_text.limits_sentences(result, subject.choice)))
    note = f"Each dot is one of the {len(result.plans):,} plans that no other beats."
    note = note if len(result.plans) > 1 else "The search found one plan that no other beats."
    note += " Today's plan lies off the charts." * charts.today_is_distant(subject)
    return Finding(story.REASONS, title, lines, charts=charts.front_charts(subject), note=note)


def _needs(subject: Subject) -> Finding:
    detail = subject.detail
    served = text.count(sum(len(route.visits) for route in detail.routes), "customer")
    trucks = text.count(len(detail.routes), "truck")
    distance = text.km(text.significant(detail.distance_km))
    title = f"It takes {trucks} and {distance} a day to serve {served}"
    return routes.map_finding(story.NEEDS, title, subject.result, detail)


def _money(subject: Subject, year: Year, today: Today | None) -> Finding:
    detail, new = subject.detail, money.cost_parts(subject.detail)
    served = sum(len(route.visits) for route in detail.routes)
    unit_cost = (
        f"A day costs {text.round_money(detail.cost, year.currency, 3)}, or "
        f"{text.money(detail.cost / served, year.currency)} a delivery."
    )
    note = "Trucks that stay in the yard are counted as free. Nothing is bought or sold."
    if today is None:
        lines = [unit_cost, decision_text.carbon_sentences(subject.result)[0]]
        chart = year.money_bars("Cost a year", new)
        title = money.largest_part_title(year, new)
        return Finding(story.MONEY, title, lines, charts=[chart], note=note)
    old = money.cost_parts(today.detail)
    title = f"The plan {year.cost_change(detail.cost, today.detail.cost)}"
    if abs(detail.cost - today.detail.cost) > money.NOTICEABLE * today.detail.cost:
        title += f", above all on {money.main_cause(new, old)}"
    lines = [unit_cost, *([_source_of_saving(subject, year, today)] if subject.split else [])]
    lines += money.parked_line(year, detail, today.detail) + money.not_cash_line(year, new, old)
    chart = year.money_bars("Change from today, a year", money.differences(new, old), signed=True)
    return Finding(story.MONEY, title, lines, charts=[chart], note=note)


def _own_risks(subject: Subject) -> list[risks.Row]:
    result = subject.result
    rows = [("Out of date", subject.notice)] if subject.notice else []
    if not reaches_floor(result.objectives(), result.service_floor):
        rows.append(("Timeliness", subject.basis["Service floor"]))
    if result.run.stopped_early:
        rows.append(("The search", "It was stopped early, so better plans may exist."))
    return rows


def _next_steps(subject: Subject, today: Today | None) -> Finding:
    detail, steps = subject.detail, []
    if today and detail.routes and not detail.faults and _is_no_worse(today.detail, detail):
        title = "Keep today's routes, and look again when prices or orders change"
        return risks.next_steps_finding(subject.result.scenario, title, [])
    if detail.faults:
        steps.append(("Mend the plan", "Move stops until it breaks no rule, or take a strategy's."))
    if left_out := len(detail.unserved):
        how = f"The appendix gives the reason for each of the {left_out:,} not served."
        steps.append(("Place the other orders", how if left_out > 1 else "The appendix says why."))
    if "fleet" in what_changed(subject.result):
        steps.append(("Price the fleet", "Make the fleet case, with quotes, before buying trucks."))
    title = "Settle what stands in the way, then plan again"
    if detail.routes and not detail.faults:
        title = "Check the figures, then run the new routes on trial for a week"
        steps.append(("Run a trial", "Hand out the drivers' sheets; compare hours and distance."))
    return risks.next_steps_finding(subject.result.scenario, title, steps)


def _position(subject: Subject, year: Year, today: Today | None) -> Position:
    detail, remarks = subject.detail, []
    if today and detail.routes:
        remarks = [
            f"The routes driven today cost {year.money(today.detail.cost, 3)} and emit "
            f"{year.tonnes(today.detail.co2_kg)} a year. Against them, the {subject.label.lower()} "
            f"{_against(year, detail, today.detail)}.",
            _source_of_saving(subject, year, today),
        ]
    return Position(
        "The day's plan",
        subject.label,
        routes.trucks_by_type(detail),
        routes.electric_trucks(detail),
        detail.cost * year.days,
        detail.co2_kg * year.days,
        detail.satisfaction,
        year.currency,
        f"One day × {year.days}; idle trucks are free",
        [subject.result.original_scenario()],
        one_day=True,
        changes_fleet=bool(what_changed(subject.result)),
        remarks=remarks,
    )
