"""Two stories as one argument, with one decision and a slide that squares their figures."""

from collections.abc import Sequence
from dataclasses import replace

from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.content import WHOLE, Column, Section, Table
from coldroute.report.document.story import MOST_FINDINGS, Finding, Position, Story
from coldroute.report.stories.routes import trucks_text

BOTH = "How the two fit"


def together(plan: Story, study: Story) -> Story:
    """A study that chooses the fleet for the same orders leads, since routes follow from trucks.

    The other story's evidence moves to the appendix, and its own recommendation is dropped.
    """
    assert plan.position and study.position
    same_orders = plan.position.orders <= study.position.orders
    lead, other = (study, plan) if same_orders and study.position.chooses_fleet else (plan, study)
    assert lead.position and other.position
    squared = _squared(lead.position, other.position, same_orders)
    first, *rest = lead.findings
    remarks = other.position.remarks if same_orders else ()
    first = replace(
        first, lines=[*first.lines[:1], f"{squared.title}.", *remarks[:1], *first.lines[1:]]
    )
    before_risks = next((n for n, f in enumerate(rest) if f.topic == story.RISKS), len(rest))
    findings = [first, *rest[:before_risks], squared, *rest[before_risks:]]
    displaced = [findings.pop(before_risks)] if len(findings) > MOST_FINDINGS else []
    evidence = [f for f in other.findings if f.topic in (story.OPTIONS, story.NEEDS, story.MONEY)]
    source = other.position.source
    return replace(
        lead,
        findings=findings,
        appendix=[
            *displaced,
            *(replace(f, topic=f"{source}: {f.topic.lower()}") for f in evidence),
            *lead.appendix,
            *_not_repeated(other.appendix, lead.appendix, source),
        ],
        warning=lead.warning or (other.warning and f"{source}: {other.warning}"),
        on_screen=[*lead.on_screen, *other.on_screen],
    )


def _not_repeated(
    parts: Sequence[Section | Finding], told: Sequence[Section | Finding], source: str
) -> list[Section]:
    fresh = [part for part in parts if part not in told and isinstance(part, Section)]
    return [replace(part, title=f"{source}: {part.title}") for part in fresh]


def _squared(lead: Position, other: Position, same_orders: bool) -> Finding:
    both = (lead, other)
    rows = [
        ["Looks at", *(each.choice for each in both)],
        ["On the road", *(trucks_text(each.trucks, each.electric_trucks) for each in both)],
        ["Cost a year", *(text.round_money(each.yearly_cost, each.currency, 3) for each in both)],
        ["CO₂ a year", *(text.round_tonnes(each.yearly_co2_kg, 3) for each in both)],
        ["Satisfaction", *(text.round_percent(each.satisfaction) for each in both)],
        ["Counted as", *(each.counting for each in both)],
    ]
    columns = [Column(" "), *(Column(each.source, WHOLE) for each in both)]
    table = Table("", columns, rows, marked_column=1)
    if not same_orders or lead.currency != other.currency:
        title = f"{other.source} is for other orders, so its figures cannot be set against these"
        return Finding(
            BOTH, title, [f"The decision rests on {lead.source.lower()} alone."], table=table
        )
    lines = [*other.remarks, "The two are alternatives: their savings must not be added up."]
    if (lead.trucks, lead.electric_trucks) == (other.trucks, other.electric_trucks):
        title = f"{other.source} comes to the same number of diesel and electric trucks"
    elif lead.chooses_fleet:
        fleet = trucks_text(other.trucks, other.electric_trucks)
        title = f"{other.source} uses {fleet}, which is not the fleet recommended here"
        lines.append("Settle the fleet first, then plan the day again with it.")
    else:
        title = f"{other.source} shows how the figures move, and leaves the decision as it is"
    return Finding(BOTH, title, lines, table=table)
