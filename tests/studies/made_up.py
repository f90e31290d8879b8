"""Studies whose figures are given, not solved, so that their answers can be worked out by hand."""

from pathlib import Path

from coldroute.decide.strategies import STRATEGIES
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.studies.sweep.design import Axis, Sweep
from coldroute.studies.sweep.outcome import Costing, Figures, Outcome
from coldroute.studies.sweep.study import Point, Study, load_sweep

FORMAT_1 = Path(__file__).parent / "format_1"


def day():
    """Twelve customers, diesel and electric trucks, and chargers."""
    return load_sweep(FORMAT_1).scenario


def outcome(electric, cost, co2_kg, *, unserved=0, reaches_floor=True, used=None):
    """A fleet of four. An electric truck's fixed cost is 130; a diesel burns 25 litres at 1.80."""
    used = electric if used is None else used
    figures = Figures(
        plan=0,
        cost=cost,
        idle_cost=0,
        satisfaction=0.9,
        co2_kg=co2_kg,
        on_time_share=0.8,
        trucks_used=4,
        electric_used=used,
        distance_km=400,
        electric_km_share=used / 4,
        load_factor=0.7,
        diesel_l=25 * (4 - used),
        electric_paid=used,
        electric_fixed_cost=130 * used,
    )
    costing = Costing(front=[(cost, 0.9, co2_kg)], strategies=dict.fromkeys(STRATEGIES, figures))
    return Outcome(
        trucks_available=4,
        electric_available=electric,
        unserved=unserved,
        reaches_floor=reaches_floor,
        diesel_price=1.8,
        idle_free=costing,
        idle_charged=costing,
        pooled=1,
    )


def study_of(vary, outcomes, runs=None, scenario=None):
    """`runs` gives each point's repeats; by default it has one, which is its outcome."""
    runs = runs or [[each] for each in outcomes]
    axes = [Axis.from_text(words) for words in vary]
    sweep = Sweep.of(scenario or day(), Controls(), axes, Settings(), len(runs[0]))
    points = [
        Point(place, sweep.values_at(place), each, tuple(own), Path())
        for place, each, own in zip(sweep.places(), outcomes, runs, strict=False)
    ]
    return Study(Path(), sweep, tuple(points))
