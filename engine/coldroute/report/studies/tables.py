"""A study's tables, for the page, the report, the deck and the workbook."""

import csv
import io

from coldroute.decide.strategies import STRATEGIES
from coldroute.report import palette, text
from coldroute.report.document.content import (
    CENTS,
    TENTHS,
    TEXT,
    WHOLE,
    Cell,
    Column,
    Columns,
    Format,
    Table,
    Value,
)
from coldroute.report.studies.charts import blend
from coldroute.report.studies.labels import (
    CO2,
    COST,
    OBJECTIVES,
    OPERATIONS,
    Measure,
    factor_format,
    factor_title,
    marked,
    point_mark,
    point_text,
    sentence_case,
    value_text,
)
from coldroute.report.studies.sentences import at_level
from coldroute.studies.sweep.advice import Step, advise, cheapest, sound
from coldroute.studies.sweep.design import Axis
from coldroute.studies.sweep.study import Point, Study
from coldroute.studies.sweep.view import View

_CHANGE = Format(signed=True)
_CSV_FIGURES = (
    *(measure.field for measure in (*OBJECTIVES, *OPERATIONS)),
    "distance_km",
    "idle_cost",
)


def points_table(view: View) -> Table:
    """Every point under the view's strategy."""
    points, currency = view.study.points, view.currency

    def measured(measure: Measure) -> list[Cell]:
        return [getattr(view.figures(point), measure.field) for point in points]

    used = [(view.figures(point), point.outcome) for point in points]
    axes, shares = view.study.sweep.axes, [m for m in OPERATIONS if m.format.kind == "share"]
    cells: Columns = {
        **{_axis_column(axis, currency): [p.values[axis.factor] for p in points] for axis in axes},
        **{Column(m.title(currency), m.format): measured(m) for m in OBJECTIVES},
        Column("Trucks used"): [f"{f.trucks_used} of {o.trucks_available}" for f, o in used],
        Column("Electric used"): [f"{f.electric_used} of {o.electric_available}" for f, o in used],
        **{Column(m.label, Format("share")): measured(m) for m in shares},
        Column("Unserved", WHOLE): [point.outcome.unserved for point in points],
    }
    best = advise(view).cheapest
    return Table.of(
        f"Every point, {view.strategy}",
        cells,
        "Load factor is the trucks' heaviest loads over their payloads.",
        marked_row=None if best is None else points.index(best),
    )


def steps_table(view: View) -> Table | None:
    """What each further batch of electric trucks costs and cuts."""
    steps, currency = advise(view).steps, view.currency
    if not steps:
        return None
    columns = [
        Column("Electric trucks owned"),
        Column("On the road"),
        Column(text.cost_title(currency, "Cost change"), _CHANGE),
        Column("CO₂ change (kg)", _CHANGE),
        Column(text.cost_title(currency, "Cost per tonne cut"), WHOLE),
        Column(text.cost_title(currency, "Break-even diesel, per litre"), CENTS),
        Column(text.cost_title(currency, "Break-even fixed cost"), WHOLE),
    ]
    return Table(
        f"Each further electric truck{at_level(view)}",
        columns,
        [_step_row(view, step) for step in steps],
        "All figures are a day's, for the whole step. A negative cost is a saving. The step pays "
        "with diesel above, or each further truck's fixed cost below, the break-even figure, "
        "routes held as planned. A blank means that the step does not clearly change that figure, "
        "or pays for trucks that do not run.",
    )


def _step_row(view: View, step: Step) -> list[Cell]:
    price, fixed = step.break_even_diesel_price, step.break_even_fixed_cost
    parked, before = step.more_electric <= 0, view.figures(step.start).electric_used
    return [
        f"{step.start.outcome.electric_available} to {step.end.outcome.electric_available}",
        "no more" if parked else f"{before} to {before + step.more_electric}",
        step.extra_cost,
        None if parked else -step.co2_cut_kg,
        step.cost_per_tonne,
        "pays at any" if price is not None and price <= 0 else price,
        "never pays" if fixed is not None and fixed <= 0 else fixed,
    ]


def best_by_level_table(view: View) -> Table | None:
    """How the cheapest choice moves with the second factor."""
    across, along, currency = view.across, view.along, view.currency
    if across is None or not along.about.choice:
        return None
    rows: list[list[Cell]] = []
    for level in (level for level in across.values if view.line(level)):
        if options := sound(view.line(level)):
            best = cheapest(view, options)
            figures = view.figures(best)
            chosen = marked(value_text(along.about, best.values[along.factor], currency), best)
            rows.append([level, chosen, figures.cost, figures.co2_kg, figures.electric_used])
        else:
            rows.append([level, "none serves everyone", None, None, None])
    columns = [
        _axis_column(across, currency),
        Column(f"Cheapest {along.about.noun}"),
        *(Column(m.title(currency), m.format) for m in (COST, CO2)),
        Column("Electric trucks used", WHOLE),
    ]
    return Table(f"The cheapest {along.about.noun} at each {across.about.noun}", columns, rows)


def heat_table(view: View, across: Axis, measure: Measure) -> Table:
    """The heat map as shaded cells, which every export format can hold."""
    along, currency = view.along, view.currency
    points = {(p.values[across.factor], p.values[along.factor]): p for p in view.study.points}
    shaded = [getattr(view.figures(p), measure.field) for p in points.values() if not point_mark(p)]

    def cell(point: Point | None) -> Cell:
        if point is None:
            return None
        value = getattr(view.figures(point), measure.field)
        if point_mark(point):
            return marked(measure.format.text(value), point)
        position = (value - min(shaded)) / (max(shaded) - min(shaded) or 1)
        return Value(value, fill=blend(palette.SEQUENTIAL[:3], position))

    headings = (value_text(along.about, value, currency) for value in along.values)
    return Table(
        f"{measure.title(currency)} by {across.about.noun} and {along.about.noun}",
        [_axis_column(across, currency), *(Column(name, measure.format) for name in headings)],
        [[level, *(cell(points.get((level, v))) for v in along.values)] for level in across.values],
    )


def noise_table(view: View) -> Table | None:
    if view.study.sweep.repeats < 2:
        return None
    columns = [Column("Point")]
    for measure in OBJECTIVES:
        shown = TENTHS if measure is COST else measure.format
        columns += [
            Column(f"{measure.title(view.currency)}, {end}", shown) for end in ("low", "high")
        ]
    rows: list[list[Cell]] = [
        [
            sentence_case(point_text(point, view.currency)),
            *(end for measure in OBJECTIVES for end in view.band(point, measure.field)),
        ]
        for point in view.study.points
    ]
    return Table(f"Search noise over {view.study.sweep.repeats} repeats", columns, rows)


def _axis_column(axis: Axis, currency: str) -> Column:
    shown = TEXT if axis.about.words else factor_format(axis.about, axis.values)
    return Column(factor_title(axis.about, currency), shown)


def result_name(point: Point) -> str:
    """The file name of a point's result: ``ev-share=0.5_weather=winter.json``."""
    parts = (f"{name}={str(value).removesuffix('.0')}" for name, value in point.values.items())
    return "_".join(parts) + ".json"


def summary_csv(study: Study, *, charge_idle: bool = False) -> bytes:
    """One row for each point, for scripts: shares are in 0..1 and nothing is rounded."""
    view, rows = View(study, charge_idle=charge_idle), []
    for point in study.points:
        row: dict[str, object] = {name.replace("-", "_"): v for name, v in point.values.items()}
        for name in ("unserved", "reaches_floor", "trucks_available", "electric_available"):
            row[name] = getattr(point.outcome, name)
        for strategy in STRATEGIES:
            prefix, figures = strategy.replace("-", "_"), view.figures(point, strategy)
            row |= {f"{prefix}_{name}": getattr(figures, name) for name in _CSV_FIGURES}
            for measure in OBJECTIVES if study.sweep.repeats > 1 else ():
                name = f"{prefix}_{measure.field}"
                row[f"{name}_low"], row[f"{name}_high"] = view.band(point, measure.field, strategy)
        rows.append(row | {"result": result_name(point)})
    written = io.StringIO()
    writer = csv.DictWriter(written, rows[0] if rows else ())
    writer.writeheader()
    writer.writerows(rows)
    return written.getvalue().encode()
