"""The detail behind a what-if's story."""

from collections.abc import Callable

from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.document.content import Section
from coldroute.report.exports import basis
from coldroute.report.stories.plan_appendix import basis_sections, method_section
from coldroute.report.studies import sentences, tables
from coldroute.report.studies.labels import CO2, COST, OBJECTIVES, SATISFACTION, Measure
from coldroute.report.studies.sections import trade_offs
from coldroute.studies.sweep.view import View


def appendix(view: View, result: Result) -> list[Section]:
    """`result` is the recommended point's, whose rates and search stand for all."""
    found = sentences.recommendation(view).lead
    every = [tables.points_table(view)]
    lead = f"Over {text.count(len(view.study.points), 'case')}, {_spread(view, COST)}"
    parts = [Section("Every case", lead, tables=every, note=found, vital=True)]
    further = (tables.noise_table(view), tables.steps_table(view), tables.best_by_level_table(view))
    if shown := [table for table in further if table]:
        parts.append(Section("From case to case", tables=shown, minor=True))
    if view.across:
        by = f"By {view.along.about.noun} and {view.across.about.noun}"
        maps = [
            tables.heat_table(view, view.across, measure).showing(f"{by}, {_spread(view, measure)}")
            for measure in OBJECTIVES
        ]
        parts.append(Section("Heat maps", tables=maps, vital=True))
    facts = {"The what-if": sentences.basis(view)} | basis.basis(result)
    del facts["Controls"]
    return [
        *parts,
        trade_offs(view, "Trade-offs"),
        method_section(result, "What the cases rest on", facts),
        *basis_sections(result),
    ]


def _spread(view: View, measure: Measure) -> str:
    """``a day's cost runs from €1,434 to €1,472``."""
    values = [getattr(view.figures(point), measure.field) for point in view.study.points]
    named: dict[Measure, tuple[str, Callable[[float], str]]] = {
        COST: ("a day's cost", lambda cost: text.money(cost, view.currency)),
        CO2: ("a day's CO₂", text.kg),
        SATISFACTION: ("satisfaction", text.percent),
    }
    name, shown = named[measure]
    low, high = shown(min(values)), shown(max(values))
    return f"{name} stays at {low}" if low == high else f"{name} runs from {low} to {high}"
