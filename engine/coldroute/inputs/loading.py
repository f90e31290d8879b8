"""Any kind of input file, read as a day or a period. Dashboard, command and API share this."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path, PurePath
from typing import Any

from coldroute.inputs import remembered
from coldroute.inputs.build.orders.merge_and_split import settle_orders
from coldroute.inputs.build.places.site_rows import depot_at
from coldroute.inputs.build.reading import Reading
from coldroute.inputs.build.refit import read_fleet_list, with_fleet
from coldroute.inputs.build.setup import check_depot_option
from coldroute.inputs.build.table_reader import read_tables
from coldroute.inputs.build.times import days
from coldroute.inputs.files.decoding import decode
from coldroute.inputs.files.grids import TABLE_LIMITS, Grid, read_grids
from coldroute.inputs.findings import Findings, flag_hints
from coldroute.inputs.instances.adaptation import adapt_to_cold_chain, first_customers
from coldroute.inputs.instances.benchmark_files import is_benchmark, read_benchmark
from coldroute.inputs.instances.other_formats import refuse_other_json, refuse_other_text
from coldroute.inputs.options import ReadOptions
from coldroute.inputs.tables.sheets import as_fleet_list, check_choices, fleet_table
from coldroute.model.cautions import cautions_of, with_cautions
from coldroute.model.errors import InputError
from coldroute.model.period import Period
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.storage.files import MOST_JSON_BYTES, check_size, from_json, parse_json, read_bytes
from coldroute.storage.period_files import is_period
from coldroute.travel.refresh import change_sites

_START_BYTES = 4096
_MOST_PROBLEMS_SHOWN = 50

AnyPath = str | os.PathLike[str]
OnNote = Callable[[str], None] | None


def load_scenario(path: AnyPath, *, on_note: OnNote = None, **options: Any) -> Scenario:
    """Read a table, a workbook, a scenario, result or period file, or a benchmark instance.

    `options` are the fields of `ReadOptions`, `fleet`, the path of a fleet list, and `remember`,
    to keep the choices of columns for later files. `on_note` hears of whatever was assumed,
    converted or left unused. An `InputError` tells each kind of problem once.
    """
    scenario = _load(Path(path), on_note, False, **options).scenario
    assert scenario
    return scenario


def load_period(path: AnyPath, *, on_note: OnNote = None, **options: Any) -> Period:
    """Every day of a file that `load_scenario` reads, or the one that `date` picks."""
    reading = _load(Path(path), on_note, not options.get("date"), **options)
    assert reading.scenario
    only = [(reading.day or reading.scenario.name or "Day", reading.scenario)]
    return reading.period or Period.of_days(reading.scenario.name, only)


def _load(
    file: Path,
    on_note: OnNote,
    every_day: bool,
    /,
    fleet: AnyPath | None = None,
    remember: bool = False,
    **options: Any,
) -> Reading:
    settings = ReadOptions.parse(options)
    listed = fleet_grids(_content(Path(fleet)), Path(fleet).name) if fleet else []
    reading = read_file(_content(file), file.name, settings, listed, every_day=every_day)
    problems = reading.findings.kinds_of_problem
    notes = [
        *reading.findings.notes,
        *dict.fromkeys(n for day in reading.day_notes.values() for n in day if n.caution),
    ]
    if on_note:
        for note in notes:
            on_note(f"To check: {note}" if note.caution else str(note))
        for hint in [] if problems else flag_hints(notes):
            on_note(hint)
    if reading.scenario is None:
        lines = [str(problem) for problem in problems[:_MOST_PROBLEMS_SHOWN]]
        if len(problems) > len(lines):
            lines.append(f"... and {len(problems) - len(lines):,} more")
        if len(problems) > 1:
            lines.insert(0, f"{len(problems):,} problems in {file.name}.")
        raise InputError("\n".join([*lines, *flag_hints(problems)]))
    if remember and reading.tables:
        remembered.remember(reading.tables, settings)
    return reading


def fleet_grids(content: bytes, name: str) -> list[Grid]:
    if kind_of_file(content) != "table":
        raise InputError(f"{name} is not a table. A fleet list has a row for each truck or type.")
    return as_fleet_list(read_grids(content), PurePath(name).name)


def kind_of_file(content: bytes) -> str:
    """``scenario``, ``benchmark`` or ``table``, told from how the content starts."""
    start = content[:_START_BYTES].replace(b"\x00", b"").decode("ascii", errors="ignore")
    if re.match(r'\s*(//.*\s*|```\w*\s*)*(\{\s*["}]|\[\s*[{\[\]])', start):
        return "scenario"
    return "benchmark" if is_benchmark(start.replace("\r", "\n")) else "table"


def read_file(
    content: bytes,
    name: str,
    options: ReadOptions,
    fleet: Sequence[Grid] = (),
    *,
    every_day: bool = False,
) -> Reading:
    """Problems in a table come back in the reading; a file that will not open raises."""
    kind, findings = kind_of_file(content), Findings()
    if kind != "benchmark" and (options.adapt_seed is not None or options.first_customers):
        raise InputError("Only Solomon and VRPLIB files can be adapted, or cut to fewer customers.")
    if kind == "table":
        refuse_other_text(content)
        grids = [*read_grids(content, encoding=options.encoding), *fleet]
        options, recalled = remembered.recall(grids, options)
        reading = read_tables(grids, scenario_name(name), options, every_day=every_day)
        reading.findings.notes[:0] = recalled
        return reading
    if options.sheet or (options.columns and not fleet):
        raise InputError("Columns and sheets can be chosen only in a table, and this is not one.")
    if kind == "scenario":
        loaded = read_json(content, options.encoding)
        source = loaded.original_scenario() if isinstance(loaded, Result) else loaded
    else:
        check_size(len(content))
        source = read_benchmark(decode(content, options.encoding)[0], findings)
        source = _as_asked(_with_depot(source, options, findings), options, findings)
        source = with_cautions(source, [*cautions_of(source), *findings.cautions])
        options = options.replace(depot=None)
    return read_loaded(source, options, fleet, findings, every_day=every_day)


def read_loaded(
    source: Scenario | Period,
    options: ReadOptions,
    fleet: Sequence[Grid],
    findings: Findings,
    *,
    every_day: bool = False,
) -> Reading:
    """A day or a period that needs no reading, with what the options and a fleet list change."""
    reading, scenarios = Reading(None, findings), _days(source, options, every_day, findings)
    trucks = []
    if fleet and scenarios:
        reading.tables = [fleet_table(list(fleet), options)]
        check_choices(reading.tables, options, findings)
        trucks = read_fleet_list(
            reading.tables[0], next(iter(scenarios.values())), options, findings
        )
    if findings.problems:
        return reading
    findings.accept(options.accepted)
    for label, day in scenarios.items():
        day = with_fleet(day, trucks, findings) if trucks else day
        scenarios[label] = settle_orders(_with_depot(day, options, findings), options, findings)
    reading.day, reading.scenario = next(iter(scenarios.items()))
    if isinstance(source, Period) and every_day:
        listed = [day.replace(scenario=scenarios[day.name]) for day in source.days]
        reading.period = source.with_days(listed)
    return reading


def _days(
    source: Scenario | Period, options: ReadOptions, every_day: bool, findings: Findings
) -> dict[str, Scenario]:
    if isinstance(source, Scenario):
        if options.date and source.date and not days.day_named(options.date, [source.date]):
            days.ask_for_day([source.date], options.date, findings)
        return {"": source}
    scenarios = {day.name: day.scenario for day in source.days}
    if every_day or (len(scenarios) == 1 and not options.date):
        return scenarios
    names = {day.date: name for name, day in scenarios.items() if day.date}
    names |= {name: name for name in scenarios}
    if options.date and (found := days.day_named(options.date, list(names))):
        return {names[found]: scenarios[names[found]]}
    days.ask_for_day(list(scenarios), options.date, findings)
    return {}


def _with_depot(scenario: Scenario, options: ReadOptions, findings: Findings) -> Scenario:
    if not options.depot:
        return scenario
    check_depot_option(options.depot, scenario.planar, len(scenario.depots))
    moved = scenario.depots[0].replace(**depot_at(options.depot, scenario.planar))
    findings.note(f"The depot {moved.id} was moved to the place given.")
    return change_sites(scenario, depots=[moved])


def scenario_name(file_name: str) -> str:
    """A file name that the system could not decode must still be writable as JSON."""
    return PurePath(file_name).stem.encode(errors="surrogateescape").decode(errors="replace")


def _content(path: Path) -> bytes:
    """An oversized table is refused by its own limit, unread."""
    most_bytes = MOST_JSON_BYTES
    if path.is_file() and os.access(path, os.R_OK):
        with path.open("rb") as file:
            if kind_of_file(file.read(_START_BYTES)) == "table":
                most_bytes = TABLE_LIMITS.size_bytes
    return read_bytes(path, most_bytes)


def read_json(content: bytes, encoding: str | None = None) -> Scenario | Result | Period:
    if encoding or b"\x00" in content[:4]:  # Windows PowerShell writes UTF-16
        content = decode(content, encoding)[0].encode(errors="replace")
    try:
        return from_json(content)
    except InputError:
        data = parse_json(content)  # a second time, which only a period or a refusal costs
        if is_period(data):
            return Period.parse(data)
        refuse_other_json(data)
        raise


def _as_asked(instance: Scenario, options: ReadOptions, findings: Findings) -> Scenario:
    if options.first_customers:
        instance = first_customers(instance, options.first_customers)
    if options.adapt_seed is not None:
        return adapt_to_cold_chain(instance, options.adapt_seed)
    findings.note(
        "The instance is taken as it is: cost is distance, windows are hard, and there is no CO2.",
        "adapt-seed",
    )
    return instance
