"""What a reader must know before trusting the figures: our guesses, and what is left out."""

from collections.abc import Iterable, Mapping, Sequence

from coldroute.defaults import sources
from coldroute.model.cautions import cautions_of
from coldroute.model.scenario import Scenario
from coldroute.report import text
from coldroute.report.document.content import Column, Table
from coldroute.report.document.story import NEXT_STEPS, RISKS, Finding
from coldroute.travel.lines import distance_note
from coldroute.travel.notes import road_warnings

Row = tuple[str, str]

# The figures that move a yearly total most, by how their fields' names begin.
_TRUCK_GUESSES = {
    "fixed_cost": "trucks' fixed costs",
    "cost_per_min": "drivers' pay",
    "energy_": "fuel and power use",
    "cooling_": "fridge energy",
    "capacity_": "what trucks hold",
    "battery_kwh": "battery sizes",
}
_HEAVY_PAYLOAD_KG = 1500  # a truck that carries more is above 3.5 t, where drivers' hours apply
_NEVER_MODELLED = (
    "Traffic by time of day, weekly limits on drivers' hours, refrigerant leaks, and the CO₂ of "
    "building trucks and batteries."
)


def guessed_figures(scenario: Scenario) -> list[str]:
    """The kinds of figure that still have a default which is only our assumption."""

    def guessed(found: Iterable[Mapping[str, str]], prefix: str) -> bool:
        pairs = (pair for each in found for pair in each.items())
        return any(f.startswith(prefix) and s.startswith(sources.ASSUMED) for f, s in pairs)

    fleet = [kind for kind in scenario.vehicle_types if kind.count] or scenario.vehicle_types
    trucks = [
        {f: s for f, s in sources.truck_sources(scenario, kind).items() if getattr(kind, f, None)}
        for kind in fleet
    ]
    names = [name for prefix, name in _TRUCK_GUESSES.items() if guessed(trucks, prefix)]
    for power in sorted({kind.power for kind in fleet}):
        if guessed([sources.tariff_sources(scenario, power)], "price"):
            names.append("the diesel price" if power == "diesel" else "the electricity price")
    if guessed((sources.product_sources(scenario, name) for name in scenario.products), "decay"):
        names.append("spoilage")
    if guessed([sources.service_sources(scenario)], "late_per_min"):
        names.append("penalties for lateness")
    return names


def _shared_rows(scenario: Scenario) -> list[Row]:
    """A topic and a sentence for each doubt that any figure about this scenario shares."""
    rows = []
    if guesses := guessed_figures(scenario):
        rows.append(("Our guesses", f"Defaults, not your figures: {text.listing(guesses)}."))
    if caution := _first_caution(scenario):
        rows.append(("Your data", caution))
    elif assumed := len(scenario.assumptions):
        filled = text.count(assumed, "assumption")
        rows.append(("Your data", f"Reading it took {filled}, which the appendix lists."))
    if scenario.travel.estimated:
        rows.append(("Distances", distance_note(scenario)))
    elif warnings := road_warnings(scenario):
        rows.append(("Roads", warnings[0]))
    if unchecked := _unchecked_rules(scenario):
        rows.append(("Not checked", f"The data sets no rule on {' or '.join(unchecked)}."))
    return [*rows, ("Left out", _NEVER_MODELLED)]


def caution_lines(scenario: Scenario) -> list[str]:
    """What was guessed or ignored in the user's file, to stand beside the headline figures."""
    return [f"Check the data: {caution}"] if (caution := _first_caution(scenario)) else []


def _first_caution(scenario: Scenario) -> str:
    first, *more = cautions_of(scenario) or [""]
    return first + f" The appendix has {text.count(len(more), 'more point')} to check." * bool(more)


def risks_finding(scenario: Scenario, working_days: int, own: Sequence[Row] = ()) -> Finding:
    """For a story about one day. `own` rows are that story's, and come first."""
    one_day = (
        "One day",
        f"A year is this day × {working_days}. Other days, the peak and other seasons may differ.",
    )
    rests = ["one day's orders"]
    rests += ["some guessed rates"] if guessed_figures(scenario) else []
    return rests_on(scenario, rests, [*own, one_day])


def rests_on(scenario: Scenario, rests: list[str], own: Sequence[Row], note: str = "") -> Finding:
    rests = rests + ["estimated distances"] * scenario.travel.estimated
    table = Table("", [Column("Risk"), Column("What to know")], [*own, *_shared_rows(scenario)])
    return Finding(RISKS, f"The figures rest on {text.listing(rests)}", table=table, note=note)


def next_steps_finding(scenario: Scenario, title: str, own: Sequence[Row]) -> Finding:
    """The checks that the risks call for, and then the story's `own` steps."""
    rows = []
    if guessed_figures(scenario):
        rows.append(("Confirm the rates", "Replace our guesses with figures from the accounts."))
    if scenario.travel.estimated and not scenario.planar:
        rows.append(("Measure the roads", "Plan again on road distances and driving times."))
    rows.append(("Try other days", "Plan a full week and the peak, to see that the answer holds."))
    return steps_finding(title, [*rows, *own])


def steps_finding(title: str, steps: Sequence[Row]) -> Finding:
    numbered = [(f"{n}. {step}", how) for n, (step, how) in enumerate(steps, 1)]
    return Finding(NEXT_STEPS, title, table=Table("", [Column("Step"), Column("How")], numbered))


def _unchecked_rules(scenario: Scenario) -> list[str]:
    fleet = [kind for kind in scenario.vehicle_types if kind.count]
    unchecked = []
    if not any(kind.capacity_units for kind in fleet):
        unchecked.append("load space (only weight limits a truck)")
    heavy = [kind for kind in fleet if kind.capacity_kg > _HEAVY_PAYLOAD_KG]
    if without := [kind for kind in heavy if kind.breaks is None]:
        unchecked.append("drivers' breaks" + (" for some trucks" if without != heavy else ""))
    return unchecked
