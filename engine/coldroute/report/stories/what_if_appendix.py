"""The detail behind a what-if's story."""

from coldroute.model.result import Result
from coldroute.report.document.content import Column, Section, Table
from coldroute.report.exports import basis
from coldroute.report.stories.plan_appendix import basis_sections
from coldroute.report.studies import sentences, tables
from coldroute.report.studies.charts import fronts_chart, study_fronts
from coldroute.report.studies.labels import CO2, COST, OBJECTIVES, SATISFACTION
from coldroute.studies.sweep.view import View


def appendix(view: View, result: Result) -> list[Section]:
    """`result` is the recommended point's, whose rates and search stand for all."""
    found = sentences.recommendation(view).lead
    parts = [Section("Every case", tables=[tables.points_table(view)], note=found, vital=True)]
    further = (tables.noise_table(view), tables.steps_table(view), tables.best_by_level_table(view))
    if shown := [table for table in further if table]:
        parts.append(Section("From case to case", tables=shown, minor=True))
    if view.across:
        maps = [tables.heat_table(view, view.across, measure) for measure in OBJECTIVES]
        parts.append(Section("Heat maps", tables=maps, note="Figures are for one day.", vital=True))
    fronts = study_fronts(view)
    facts = {"The what-if": sentences.basis(view)} | basis.basis(result, len(result.unserved))
    del facts["Controls"]
    columns = [Column("Topic"), Column("Basis")]
    return [
        *parts,
        Section(
            "Trade-offs",
            "Each case has its own trade-off between cost, CO₂ and timeliness",
            charts=[fronts_chart(fronts, COST, y, view.currency) for y in (CO2, SATISFACTION)],
            note=f"Each line joins one day's best plans at one {view.along.about.noun}"
            f"{sentences.at_level(view)}. The CO₂ chart has only plans at the service floor.",
        ),
        Section(
            "Method",
            tables=[Table("What the cases rest on", columns, list(facts.items()))],
            vital=True,
        ),
        *basis_sections(result),
    ]
