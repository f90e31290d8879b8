"""Two stories as one argument, with one decision and a slide that squares their figures."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.content import WHOLE, Column, Section, Table
from coldroute.report.document.story import MOST_FINDINGS, Finding, Position, Story
from coldroute.report.stories import pinned

BOTH = "How the two fit"

_CORE = (story.STANDING, story.OPTIONS, story.REASONS, story.NEEDS, story.MONEY)
_EVIDENCE = (story.OPTIONS, pinned.TOPIC, story.NEEDS, story.MONEY)
_INPUTS = {
    "orders": ("customers",),
    "depots": ("depots", "stations"),
    "trucks": ("vehicle_types",),
    "prices": ("currency", "energy", "products", "service"),
    "weather": ("weather",),
    "distances": ("travel",),
    "rules": ("rules",),
}
_OTHER_SERVICE = 0.02
_MOST_TYPES = 2  # named in a title


def together(plan: Story, study: Story) -> Story:
    """A study that chooses the fleet from the same inputs leads, since routes follow from trucks;
    but not if both keep today's fleet, which leaves only the routes to decide.

    The other story's evidence moves to the appendix, and its own recommendation is dropped.
    """
    assert plan.position and study.position
    apart = _other_inputs(plan.position, study.position)
    in_question = study.position.changes_fleet or plan.position.changes_fleet
    study_leads = study.position.chooses_fleet and in_question and not apart
    lead, other = (study, plan) if study_leads else (plan, study)
    assert lead.position and other.position
    squared = _squared(lead.position, other.position, apart, other.subject)
    first, *rest = lead.findings
    remarks = () if apart else other.position.remarks[:1]
    first = replace(first, lines=[*first.lines, f"{squared.title}.", *remarks])
    displaced = []
    if len(lead.findings) == MOST_FINDINGS:
        middle = [f for f in rest if f.topic not in (story.RISKS, story.NEXT_STEPS)]
        displaced = [min(reversed(middle), key=lambda finding: finding.topic in _CORE)]
        rest.remove(displaced[0])
    before_risks = next((n for n, f in enumerate(rest) if f.topic == story.RISKS), len(rest))
    source = other.position.source + " (other inputs)" * bool(apart)
    evidence = [f for f in other.findings if f.topic in _EVIDENCE]
    fresh = [p for p in other.appendix if isinstance(p, Section) and p not in lead.appendix]
    return replace(
        lead,
        findings=[first, *rest[:before_risks], squared, *rest[before_risks:]],
        appendix=[
            *displaced,
            *lead.appendix,
            *(replace(f, topic=f"{source}: {f.topic.lower()}") for f in evidence),
            *(
                replace(s, title=f"{source}: {s.title}", minor=s.minor or not s.vital)
                for s in fresh
            ),
        ],
        warning=_warning(lead.warning, other.warning, source),
        on_screen=[*lead.on_screen, *other.on_screen],
    )


def _warning(lead: str, other: str, source: str) -> str:
    return f"{lead} {source}: {other}".strip() if other and other != lead else lead


def _other_inputs(plan: Position, study: Position) -> list[str]:
    """What the study rests on that the plan does not. A period need only be the same business."""
    (day,) = plan.days
    if study.one_day:
        return [
            name
            for name, fields in _INPUTS.items()
            if any(getattr(day, field) != getattr(study.days[0], field) for field in fields)
        ]
    known = {(site.id, site.point) for each in study.days for site in each.customers}
    shared = sum((site.id, site.point) in known for site in day.customers)
    same_business = shared >= len(day.customers) / 4 and plan.currency == study.currency
    return [] if same_business else ["orders"]


def _squared(lead: Position, other: Position, apart: Sequence[str], subject: str) -> Finding:
    both = (lead, other)
    rows = [
        ["Looks at", *(each.choice for each in both)],
        ["Trucks", *(text.trucks(sum(each.fleet.values()), each.electric_trucks) for each in both)],
        ["Cost a year", *(text.round_money(each.yearly_cost, each.currency, 3) for each in both)],
        ["CO₂ a year", *(text.round_tonnes(each.yearly_co2_kg) for each in both)],
        ["Satisfaction", *(text.round_percent(each.satisfaction) for each in both)],
        ["Counted as", *(each.counting for each in both)],
    ]
    columns = [Column(" "), *(Column(each.source, WHOLE) for each in both)]
    table = Table("", columns, rows, marked_column=1)
    if apart:
        what = "orders" if "orders" in apart else text.listing(apart)
        title = f"{other.source} rests on other {what}, so it cannot be set against this plan"
        lines = [
            f"{other.source}: {subject}.",
            f"The decision rests on {lead.source.lower()} alone.",
        ]
        return Finding(BOTH, title, lines, table=table)
    remarks = " ".join(other.remarks)
    return Finding(
        BOTH, _fit(lead, other), [*_why_apart(lead, other), *filter(None, [remarks])], table=table
    )


def _fit(lead: Position, other: Position) -> str:
    if other.chooses_fleet:
        return f"{other.source} advises no other change, so the decision is about routes"
    if not lead.chooses_fleet:
        return f"{other.source} shows how the figures move, and leaves the decision as it is"
    if lacking := Counter(other.fleet) - Counter(lead.fleet):
        extra = text.listing([f"{count:,} × {name}" for name, count in lacking.items()])
        extra = extra if len(lacking) <= _MOST_TYPES else text.count(lacking.total(), "truck")
        return f"{other.source} uses {extra} beyond this fleet, so settle the fleet first"
    return f"{other.source} needs no truck beyond this fleet"


def _why_apart(lead: Position, other: Position) -> list[str]:
    reasons = []
    if abs(lead.satisfaction - other.satisfaction) >= _OTHER_SERVICE:
        better = max(lead, other, key=lambda each: each.satisfaction)
        reasons.append(f"{better.source.lower()} is more punctual")
    if +Counter(lead.fleet) != +Counter(other.fleet):
        reasons.append("the trucks differ")
    if lead.counting != other.counting:
        reasons.append("they are counted differently")
    why = f"The figures differ because {text.listing(reasons)}. " if reasons else ""
    return [f"{why}Their savings must not be added up."]
