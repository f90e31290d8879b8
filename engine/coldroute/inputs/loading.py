"""Any kind of input file, read as a scenario. The dashboard, the command and the API share this."""

import os
import re
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any

from coldroute.inputs.build.orders import settle_orders
from coldroute.inputs.build.site_rows import depot_at
from coldroute.inputs.build.table_reader import Reading, check_depot_option, read_tables
from coldroute.inputs.files.decoding import decode
from coldroute.inputs.files.grids import MOST_TABLE_BYTES, read_grids
from coldroute.inputs.findings import Findings, flag_hints
from coldroute.inputs.instances.adaptation import adapt_to_cold_chain, first_customers
from coldroute.inputs.instances.benchmark_files import is_benchmark, read_benchmark
from coldroute.inputs.options import ReadOptions
from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario
from coldroute.storage.files import MOST_JSON_BYTES, check_size, from_json, read_bytes
from coldroute.travel.refresh import change_sites

_START_BYTES = 4096
_MOST_PROBLEMS_SHOWN = 50


def load_scenario(
    path: str | os.PathLike[str], *, on_note: Callable[[str], None] | None = None, **options: Any
) -> Scenario:
    """Read a table, a workbook, a scenario or result file, or a Solomon or VRPLIB instance.

    `options` are the fields of `ReadOptions`. `on_note` hears of whatever was assumed, converted
    or left unused. An `InputError` lists every problem.
    """
    settings, file = ReadOptions.parse(options), Path(path)
    reading = read_file(_content(file), file.name, settings)
    problems, notes = reading.findings.problems, reading.findings.notes
    if on_note:
        for line in (*map(str, notes), *([] if problems else flag_hints(notes))):
            on_note(line)
    if reading.scenario is None:
        lines = [str(problem) for problem in problems[:_MOST_PROBLEMS_SHOWN]]
        if len(problems) > len(lines):
            lines.append(f"... and {len(problems) - len(lines):,} more")
        if len(problems) > 1:
            lines.insert(0, f"{len(problems):,} problems in {file.name}.")
        raise InputError("\n".join([*lines, *flag_hints(problems)]))
    return reading.scenario


def kind_of_file(content: bytes) -> str:
    """``scenario``, ``benchmark`` or ``table``, told from how the content starts."""
    start = content[:_START_BYTES].replace(b"\x00", b"").decode("ascii", errors="ignore")
    if re.match(r'\s*(//.*\s*|```\w*\s*)*(\{\s*["}]|\[\s*[{\[\]])', start):
        return "scenario"
    return "benchmark" if is_benchmark(start.replace("\r", "\n")) else "table"


def read_file(content: bytes, name: str, options: ReadOptions) -> Reading:
    """Problems in a table come back in the reading; a file that will not open raises."""
    kind, findings = kind_of_file(content), Findings()
    if kind != "benchmark" and (options.adapt_seed is not None or options.first_customers):
        raise InputError("--adapt-seed and --first-customers are for Solomon and VRPLIB files.")
    if kind == "table":
        grids = read_grids(content, encoding=options.encoding)
        return read_tables(grids, scenario_name(name), options)
    if options.columns or options.sheet:
        raise InputError("--column and --sheet are for tables, and this file is not one.")
    if kind == "scenario":
        loaded = read_json(content, options.encoding)
        scenario = loaded.original_scenario() if isinstance(loaded, Result) else loaded
    else:
        check_size(len(content))
        scenario = read_benchmark(decode(content, options.encoding)[0], findings)
    if options.depot:
        check_depot_option(options.depot, scenario.planar, len(scenario.depots))
        moved = scenario.depots[0].replace(**depot_at(options.depot, scenario.planar))
        scenario = change_sites(scenario, depots=[moved])
        findings.note(f"The depot {moved.id} was moved to the place given.")
    if kind == "benchmark":
        scenario = _as_asked(scenario, options, findings)
    return Reading(settle_orders(scenario, options, findings), findings)


def scenario_name(file_name: str) -> str:
    """A file name that the system could not decode must still be writable as JSON."""
    return PurePath(file_name).stem.encode(errors="surrogateescape").decode(errors="replace")


def _content(path: Path) -> bytes:
    """An oversized table is refused by its own limit, unread."""
    most_bytes = MOST_JSON_BYTES
    if path.is_file() and os.access(path, os.R_OK):
        with path.open("rb") as file:
            if kind_of_file(file.read(_START_BYTES)) == "table":
                most_bytes = MOST_TABLE_BYTES
    return read_bytes(path, most_bytes)


def read_json(content: bytes, encoding: str | None = None) -> Scenario | Result:
    if encoding or b"\x00" in content[:4]:  # Windows PowerShell writes UTF-16
        content = decode(content, encoding)[0].encode(errors="replace")
    return from_json(content)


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
