"""The case that a sweep makes: for one of its points, or about a change that nobody chooses."""

from dataclasses import dataclass, replace
from functools import cached_property

from coldroute.decide.matrix import WORKING_DAYS
from coldroute.evaluation.detail import PlanDetail
from coldroute.evaluation.pricing import price_plan
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.content import WHOLE, Column, Columns, Table, Tile
from coldroute.report.document.story import Finding, Position, Story
from coldroute.report.exports import basis
from coldroute.report.stories import money, risks, routes
from coldroute.report.stories.money import Year
from coldroute.report.stories.what_if_appendix import appendix
from coldroute.report.studies import sentences
from coldroute.report.studies.labels import marked, point_text, sentence_case, setting_text
from coldroute.studies.sweep.advice import Advice, advise, differs, step
from coldroute.studies.sweep.outcome import Figures
from coldroute.studies.sweep.study import Point
from coldroute.studies.sweep.view import View

_MOST_BARS = 12
_MOST_ROWS = 5


@dataclass(frozen=True)
class _Case:
    """One point of the sweep, with its plan under the view's strategy."""

    view: View
    point: Point

    @property
    def name(self) -> str:
        """Without a second factor that is nobody's choice, since the view holds that still."""
        along, across = self.view.along, self.view.across
        if across and not across.about.choice:
            return setting_text(along.about, self.point.values[along.factor], self.view.currency)
        return point_text(self.point, self.view.currency)

    @property
    def figures(self) -> Figures:
        return self.view.figures(self.point)

    @cached_property
    def result(self) -> Result:
        return self.view.study.result(self.point)

    @cached_property
    def detail(self) -> PlanDetail:
        return price_plan(self.result.scenario, self.result.plans[self.figures.plan])

    @property
    def parts(self) -> dict[str, float]:
        return money.cost_parts(self.detail, self.figures.idle_cost)

    @property
    def fleet(self) -> str:
        return text.trucks(self.figures.trucks_used, self.figures.electric_used)

    def against(self, other: "_Case", year: Year) -> str:
        new, old = self.figures, other.figures
        return year.change((new.cost, old.cost), (new.co2_kg, old.co2_kg))


def what_if_story(view: View, working_days: int = WORKING_DAYS) -> Story:
    view = sentences.at_a_solved_level(view)
    sweep, advice = view.study.sweep, advise(view)
    year, start = Year(working_days, view.currency), _Case(view, _nearest_today(view))
    chosen = _Case(view, _recommended(view, advice, start.point))
    findings = [
        _decision(year, advice, start, chosen),
        _standing(year, start),
        _options(view, year),
    ]
    if advice.cheapest:
        findings += [_reasons(year, advice, chosen), _needs(chosen)]
    other = chosen if chosen.point != start.point else _alternative(view, advice, start.point)
    findings += [_money(year, start, other)] if other else []
    findings += [
        risks.risks_finding(chosen.result.scenario, working_days, _own_risks(view)),
        _next_steps(advice, start, chosen),
    ]
    varied = " and ".join(axis.about.noun for axis in sweep.axes)
    return Story(
        f"What if: {varied}",
        f"{text.count(len(view.study.points), 'case')} for {basis.orders_line(sweep.scenario)}",
        f"{sweep.scenario.name[:60]} what if {varied}",
        findings,
        appendix(view, chosen.result),
        text.unserved_note(chosen.result),
        _position(year, advice, chosen),
    )


def _nearest_today(view: View) -> Point:
    along = view.along
    line, today = view.line(view.level), along.about.today(view.study.sweep.scenario)
    if isinstance(today, str):
        return next((p for p in line if p.values[along.factor] == today), line[0])
    return min(line, key=lambda point: abs(float(point.values[along.factor]) - today))


def _is_today(case: _Case) -> bool:
    """Whether the point has the scenario's own fleet and settings, in all that its name covers."""
    view = case.view
    axes = [view.along, *([view.across] if view.across and view.across.about.choice else [])]
    given = view.study.sweep.scenario
    return all(axis.about.today(given) == axis.about.today(case.result.scenario) for axis in axes)


def _recommended(view: View, advice: Advice, start: Point) -> Point:
    """Of those that are cheapest within the search's noise: a clearly cleaner one, or no change."""
    if (best := advice.cheapest) is None:
        return start if start in advice.options or not advice.options else advice.options[0]
    cheap = sorted((best, *advice.close), key=lambda point: view.figures(point).cost)
    chosen = start if start in cheap else best
    for point in cheap:
        if step(view, chosen, point).cost_per_tonne is not None:
            chosen = point
    return chosen


def _alternative(view: View, advice: Advice, start: Point) -> _Case | None:
    """What to set the starting point against when it stays: a cleaner one, or the far end."""
    cleaner = [cut.end for cut in (advice.green, advice.beyond) if cut]
    others = [point for point in (*cleaner, *advice.options[::-1]) if point != start]
    return _Case(view, others[0]) if others else None


def _decision(year: Year, advice: Advice, start: _Case, chosen: _Case) -> Finding:
    view, new, old = chosen.view, chosen.figures, start.figures
    moves = chosen.point != start.point
    lines = [f"At {chosen.name}, the day takes {chosen.fleet}."]
    if parked := chosen.point.outcome.electric_available - new.electric_used:
        lines[0] += (
            f" {text.count(parked, 'electric truck stays', 'electric trucks stay')} in the yard."
        )
    if advice.cheapest is None:
        title = sentences.recommendation(view).lead.removesuffix(".")
        lines += sentences.recommendation(view).lines
    elif not moves:
        title = f"Stay at {start.name}: no option tried is clearly cheaper"
        if not _is_today(start):
            title = f"No option is clearly cheaper than {start.name}, the nearest to today"
    elif start.point in advice.options and not differs(view, start.point, chosen.point, "cost"):
        cut = year.tonnes(old.co2_kg - new.co2_kg)
        title = f"Move to {chosen.name}: it cuts CO₂ by {cut} a year at about the same cost"
    elif start.point in advice.options:
        title = f"Move from {start.name} to {chosen.name}: it {chosen.against(start, year)}"
    else:
        title = f"Move to {chosen.name}: it is the cheapest option that does the whole job"
    if cleaner := advice.green or advice.beyond:
        end = _Case(view, cleaner.end)
        if step(view, chosen.point, end.point).cost_per_tonne is not None:
            lines.append(f"Against that, {end.name} {end.against(chosen, year)}.")
    lines += _other_levels(chosen)
    if moves and view.study.sweep.varies_fleet:
        lines.append("Trucks are priced by their fixed cost a day; chargers and grid are left out.")
    lines.append("Every option is routed anew, so no difference here is owed to better routing.")
    lines += risks.caution_lines(view.study.sweep.scenario)

    def tile(label: str, shown: str, before: str) -> Tile:
        return Tile(label, shown, f"{before} at {start.name}" if moves else "")

    tiles = [
        tile("Cost a year", year.money(new.cost, 3), year.money(old.cost, 3)),
        tile("CO₂ a year", year.tonnes(new.co2_kg), year.tonnes(old.co2_kg)),
        tile("Customers on time", *(text.round_percent(f.on_time_share) for f in (new, old))),
        tile("Trucks on the road", *(text.number(f.trucks_used) for f in (new, old))),
    ]
    note = f"Estimates{sentences.at_level(view)}: a year is this one day × {year.days}."
    return Finding(story.DECISION, title, lines, tiles, note=note)


def _other_levels(chosen: _Case) -> list[str]:
    """Where the advice differs at another value of a factor that nobody chooses."""
    view, along = chosen.view, chosen.view.along.factor
    if not view.across or view.across.about.choice:
        return []
    for level in view.across.values:
        there = replace(view, held=level)
        if (advice := advise(there)).cheapest:
            best = _Case(there, _recommended(there, advice, _nearest_today(there)))
            if best.point.values[along] != chosen.point.values[along]:
                return [f"The better choice{sentences.at_level(there)} would be {best.name}."]
    return []


def _standing(year: Year, start: _Case) -> Finding:
    figures = start.figures
    which = "is how things are today" if _is_today(start) else "is the case nearest to today"
    lines = [
        f"The day has {basis.load_line(start.result.scenario)}.",
        f"{sentence_case(start.name)} {which}. Routed well, it takes {start.fleet}.",
    ]
    if unserved := text.unserved_note(start.result):
        lines.append(unserved)
    return Finding(
        story.STANDING,
        f"At {start.name}, deliveries cost {year.money(figures.cost, 3)} and emit "
        f"{year.tonnes(figures.co2_kg)} of CO₂ a year",
        lines,
        charts=[year.money_bars("Cost a year", start.parts)],
        note=f"The {start.view.strategy} plan{sentences.at_level(start.view)}.",
    )


def _options(view: View, year: Year) -> Finding:
    along, line = view.along, view.line(view.level)
    stride = -(-len(line) // _MOST_BARS)
    named = {
        marked(
            sentence_case(setting_text(along.about, p.values[along.factor], year.currency)), p
        ): p
        for p in (*line[:-1:stride], line[-1])
    }
    whole = [view.figures(point) for point in line if not point.outcome.unserved]
    costs, kgs = [f.cost for f in whole], [f.co2_kg for f in whole]
    title = "No case tried serves every customer"
    if whole:
        title = (
            f"Cost runs from {year.money(min(costs), 3)} to {year.money(max(costs), 3)} a year, "
            f"and CO₂ from {year.tonnes(min(kgs))} to {year.tonnes(max(kgs))}"
        )
    if len(whole) == 1:
        title = f"The one case that serves every customer costs {year.money(costs[0])} a year"
    charts = [
        year.money_bars("Cost a year", {n: view.figures(p).cost for n, p in named.items()}),
        year.co2_bars({name: view.figures(point).co2_kg for name, point in named.items()}),
    ]
    note = f"Each case's {view.strategy} plan{sentences.at_level(view)}."
    return Finding(story.OPTIONS, title, charts=charts, note=note)


def _reasons(year: Year, advice: Advice, chosen: _Case) -> Finding:
    """Every other option as a step from the chosen one."""
    view = chosen.view
    ranked = sorted(advice.options, key=lambda point: round(view.figures(point).cost, 6))
    cleaner = [cut.end for cut in (advice.green, advice.beyond) if cut]
    kept = [p for n, p in enumerate(ranked) if n < _MOST_ROWS or p in (chosen.point, *cleaner)]
    steps = [step(view, chosen.point, point) for point in kept]
    cells: Columns = {
        Column("Option"): [sentence_case(_Case(view, point).name) for point in kept],
        Column("On the road"): [_Case(view, point).fleet for point in kept],
        Column("Cost a year", WHOLE): [year.money(s.extra_cost, signed=True) for s in steps],
        Column("CO₂ a year", WHOLE): [year.tonnes(-s.co2_cut_kg, signed=True) for s in steps],
    }
    per_tonne = (each.cost_per_tonne or 0 for each in steps)
    if any(shown := [text.round_money(p, year.currency) if p > 0 else "" for p in per_tonne]):
        cells[Column("A tonne avoided", WHOLE)] = shown
    table = Table.of("", cells, marked_row=kept.index(chosen.point))
    every_step = (step(view, chosen.point, point) for point in advice.options)
    prices = [each.cost_per_tonne for each in every_step if each.cost_per_tonne is not None]
    title = f"No option is clearly cheaper or cleaner than {chosen.name}"
    if prices:
        cut = f"costs at least {text.round_money(min(prices), year.currency)} a tonne"
        cut = cut if min(prices) > 0 else "can come at no clear cost"
        title = f"No option is clearly cheaper than {chosen.name}, and less CO₂ {cut}"
    lines = [line for line in sentences.recommendation(view).lines if "breaks even" in line]
    note = f"Differences from {chosen.name}, among the cases that serve every customer."
    return Finding(story.REASONS, title, lines, table=table, note=note)


def _needs(chosen: _Case) -> Finding:
    distance = text.km(text.significant(chosen.figures.distance_km))
    title = f"It takes {chosen.fleet}, and {distance} a day"
    return routes.map_finding(story.NEEDS, title, chosen.result, chosen.detail)


def _money(year: Year, start: _Case, other: _Case) -> Finding:
    new, old = other.figures, start.figures
    title = f"Against {start.name}, {other.name} {year.cost_change(new.cost, old.cost)}"
    lines = [money.cause_line(other.parts, start.parts)] if other.parts != start.parts else []
    cut_kg = old.co2_kg - new.co2_kg
    if (
        new.cost > old.cost
        and cut_kg > 0
        and differs(start.view, start.point, other.point, "co2_kg")
    ):
        per_tonne = text.round_money((new.cost - old.cost) / cut_kg * 1000, year.currency)
        lines.append(f"That buys {year.tonnes(cut_kg)} less CO₂ a year, at {per_tonne} a tonne.")
    lines += money.not_cash_line(year, other.parts, start.parts)
    if start.point.outcome.unserved != other.point.outcome.unserved:
        lines.append("The two serve different customers, so this is not like for like.")
    changes = money.differences(other.parts, start.parts)
    chart = year.money_bars("Change a year", changes, signed=True)
    note = "Trucks are priced by their fixed cost a day. Chargers and the grid are not priced."
    return Finding(story.MONEY, title, lines, charts=[chart], note=note)


def _own_risks(view: View) -> list[risks.Row]:
    rows = []
    if warnings := sentences.recommendation(view).warnings:
        rows.append(("Take care", " ".join(warnings)))
    if not view.charge_idle:
        rows.append(("Idle trucks", "They are counted as free, though a bought truck is not."))
    return rows


def _next_steps(advice: Advice, start: _Case, chosen: _Case) -> Finding:
    title, steps = "Check the figures, and look again when prices or orders change", []
    if advice.cheapest and chosen.point != start.point:
        title = f"Check the figures before committing to {chosen.name}"
    if advice.cheapest and chosen.view.along.factor != "tolerance-min":
        steps.append(("Price the fleet", "Make the fleet case, with quotes, before buying trucks."))
    elif advice.cheapest:
        steps.append(("Ask customers", "Agree any new tolerance with the largest of them first."))
    return risks.next_steps_finding(chosen.result.scenario, title, steps)


def _position(year: Year, advice: Advice, chosen: _Case) -> Position:
    view, figures = chosen.view, chosen.figures
    held = "" if not view.across or view.across.about.choice else sentences.at_level(view)
    idle = "paid for" if view.charge_idle else "free"
    return Position(
        "The what-if",
        f"{sentence_case(chosen.name)}, {view.strategy} plan",
        routes.trucks_by_type(chosen.detail),
        figures.electric_used,
        figures.cost * year.days,
        figures.co2_kg * year.days,
        figures.satisfaction,
        year.currency,
        f"One day × {year.days}{held}; idle trucks are {idle}",
        [view.study.sweep.scenario],
        one_day=True,
        chooses_fleet=advice.cheapest is not None,
        changes_fleet=not _is_today(chosen),
        remarks=_other_levels(chosen),
    )
