"""A file, or the loaded list of customers, while a user corrects it. A step makes a new draft."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from coldroute.inputs import loading, remembered
from coldroute.inputs.build.kept import Kept, replacements
from coldroute.inputs.build.reading import Reading
from coldroute.inputs.build.table_reader import read_tables
from coldroute.inputs.cells.words import Cell
from coldroute.inputs.editing.customer_list import customer_grid, read_edited
from coldroute.inputs.files.grids import Grid, read_grids
from coldroute.inputs.findings import Finding, Findings
from coldroute.inputs.instances.other_formats import refuse_other_text
from coldroute.inputs.options import Fix, Part, ReadOptions
from coldroute.inputs.tables.layout import find_table
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.period import Period
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario


@dataclass(frozen=True)
class Draft:
    """With no `name`, the draft is the list of the kept day, and `grids` holds any edits to it.

    An uploaded table takes from `kept` whatever it does not bring. `content` is held for the files
    that are read again as a whole: text, whose encoding may change, and benchmark instances.
    """

    name: str = ""
    content: bytes = b""
    grids: list[Grid] = field(default_factory=list)
    kept: Kept | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    fleet: list[Grid] = field(default_factory=list)  # a fleet list that is a file of its own
    recalled: tuple[Finding, ...] = ()  # what was remembered about its columns
    result: Result | None = None  # where the file was a result
    period: Period | None = None  # or a period file

    @classmethod
    def of_list(cls, scenario: Scenario) -> Self:
        return cls(kept=Kept(scenario))

    @classmethod
    def of_file(cls, content: bytes, name: str, kept: Kept | None = None) -> Self:
        kind = loading.kind_of_file(content)
        if kind == "scenario":
            loaded = loading.read_json(content)
            if isinstance(loaded, Result):
                return cls(kept=Kept(loaded.original_scenario()), result=loaded)
            if isinstance(loaded, Period):
                return cls(kept=Kept(loaded.days[0].scenario), period=loaded)
            return cls.of_list(loaded)
        if kind == "benchmark":
            return cls(name, content)
        refuse_other_text(content)
        grids = read_grids(content)
        options, recalled = remembered.recall(grids, ReadOptions())
        held = content if grids and grids[0].guessed_encoding else b""
        return cls(name, held, grids, kept, options, recalled=tuple(recalled))

    @property
    def is_benchmark(self) -> bool:
        return bool(self.name and self.content and not self.grids)

    @property
    def is_table(self) -> bool:
        return bool(self.name and self.grids)

    @cached_property
    def reading(self) -> Reading:
        if self.is_benchmark:
            return loading.read_file(self.content, self.name, self.options, self.fleet)
        if self.name:
            name, grids = loading.scenario_name(self.name), [*self.grids, *self.fleet]
            reading = read_tables(grids, name, self.options, self.kept, every_day=True)
        else:
            reading = self._read_list()
        reading.findings.notes[:0] = self.recalled
        return reading

    def _read_list(self) -> Reading:
        assert self.kept
        scenario = before = self.kept.scenario
        if self.grids:
            edited = read_edited(self.grids[0], scenario, self.options)
            if edited.scenario is None:
                return Reading(None, Findings(edited.findings.problems), edited.tables)
            scenario = edited.scenario
        fleet = self.fleet if self.options.replacing.get(Part.FLEET, True) else []
        options = self.options if fleet else self.options.replace(columns={})
        reading = loading.read_loaded(
            self.period or scenario, options, fleet, Findings(), every_day=True
        )
        to_ask = self.kept.parts & {Part.FLEET} - self.options.replacing.keys()
        if reading.scenario and fleet and (found := replacements(before, reading.scenario, to_ask)):
            reading.scenario, reading.replacements = None, found
            reading.findings.problems += [each.question for each in found]
        return reading

    @cached_property
    def tables(self) -> list[SheetTable]:
        """What the user can edit, starting with the customers."""
        tables = self.reading.tables
        if tables and tables[0].role == "customers":
            return tables
        scenario = self.reading.scenario or (self.kept and self.kept.scenario)
        own = [find_table(customer_grid(scenario), "customers", {})] if scenario else []
        return [*own, *tables]

    @cached_property
    def on_map(self) -> Scenario | None:
        """Whatever can be drawn in spite of the problems, far places included."""
        if self.reading.scenario:
            return self.reading.scenario
        fixes = self.options.fixes | {Fix.SKIP, Fix.KEEP_FAR}
        lenient = self.options.replace(fixes=fixes, replacing=dict.fromkeys(Part, True))
        if not self.is_table:
            return replace(self, options=lenient).reading.scenario
        if any("depot" in problem.settled_by for problem in self.reading.findings.problems):
            return None
        first_day = lenient.replace(date=next(iter(self.reading.day_rows), lenient.date))
        return read_tables([*self.grids, *self.fleet], "", first_day, self.kept).scenario

    def with_options(self, **changes: Any) -> Self:
        grids = self.grids
        if "encoding" in changes:
            grids = read_grids(self.content, encoding=changes["encoding"])
        recalled = () if "columns" in changes else self.recalled
        return replace(
            self, grids=grids, options=self.options.replace(**changes), recalled=recalled
        )

    def with_fleet_list(self, grids: list[Grid]) -> Self:
        """Whether it may replace the user's fleet is asked anew."""
        answers = {
            part: said for part, said in self.options.replacing.items() if part != Part.FLEET
        }
        options, recalled = remembered.recall(grids, self.options.replace(replacing=answers))
        return replace(self, fleet=grids, options=options, recalled=(*self.recalled, *recalled))

    def with_cells(
        self,
        table: SheetTable,
        edited: Mapping[int, Mapping[str, Cell | None]],
        added: Iterable[Mapping[str, Cell | None]] = (),
        deleted: Iterable[int] = (),
    ) -> Self:
        """Rows go by their numbers in the file, which they keep, and cells by their headings."""
        rows = list(table.grid.rows)
        places = {column.heading: column.index for column in table.columns}
        appended = dict(enumerate(added, len(rows) + 1))
        rows += [[] for _ in appended]
        for number, cells in {**edited, **appended}.items():
            row = rows[number - 1] = list(rows[number - 1])
            row += [""] * (len(table.heading_row) - len(row))
            for heading in cells.keys() & places.keys():
                row += [""] * (places[heading] + 1 - len(row))
                row[places[heading]] = "" if (cell := cells[heading]) is None else cell
            while len(row) > len(table.heading_row) and row[-1] == "":
                row.pop()
        for number in deleted:
            rows[number - 1] = []
        grid = replace(table.grid, rows=rows)
        if any(table.grid is own for own in self.fleet):
            return replace(self, fleet=[grid if g is table.grid else g for g in self.fleet])
        if any(table.grid is own for own in self.grids) and self.reading.tables:
            return replace(self, grids=[grid if g is table.grid else g for g in self.grids])
        scenario = self.reading.scenario or (self.kept and self.kept.scenario)
        return type(self)(grids=[grid], kept=Kept(scenario) if scenario else None)
