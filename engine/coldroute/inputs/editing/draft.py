"""A file, or the loaded list of customers, while a user corrects it. A step makes a new draft."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from coldroute.inputs.build.orders import settle_orders
from coldroute.inputs.build.table_reader import Reading, read_tables
from coldroute.inputs.cells.words import Cell
from coldroute.inputs.editing.customer_list import customer_grid, read_edited
from coldroute.inputs.files.grids import Grid, read_grids
from coldroute.inputs.findings import Findings
from coldroute.inputs.loading import kind_of_file, read_file, read_json, scenario_name
from coldroute.inputs.options import Fix, ReadOptions
from coldroute.inputs.tables.table import SheetTable, find_table
from coldroute.model.result import Result
from coldroute.model.scenario import Scenario


@dataclass(frozen=True)
class Draft:
    """With no `name`, the draft is the list of `base` itself, and `grids` holds any edits to it.

    An uploaded table takes from `base` whatever it does not bring. `content` is kept for the files
    that are read again as a whole: text, whose encoding may change, and benchmark instances.
    """

    name: str = ""
    content: bytes = b""
    grids: list[Grid] = field(default_factory=list)
    base: Scenario | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    result: Result | None = None  # where the file was a result

    @classmethod
    def of_file(cls, content: bytes, name: str, base: Scenario | None = None) -> Self:
        kind = kind_of_file(content)
        if kind == "scenario":
            loaded = read_json(content)
            if isinstance(loaded, Result):
                return cls(base=loaded.original_scenario(), result=loaded)
            return cls(base=loaded)
        if kind == "benchmark":
            return cls(name, content)
        grids = read_grids(content)
        return cls(name, content if grids and grids[0].guessed_encoding else b"", grids, base)

    @property
    def is_benchmark(self) -> bool:
        return bool(self.name and self.content and not self.grids)

    @cached_property
    def reading(self) -> Reading:
        if self.is_benchmark:
            return read_file(self.content, self.name, self.options)
        if self.name:
            return read_tables(self.grids, scenario_name(self.name), self.options, self.base)
        assert self.base
        scenario, findings = self.base, Findings()
        if self.grids:
            edited = read_edited(self.grids[0], self.base, self.options)
            if edited.scenario is None:
                return Reading(None, Findings(edited.findings.problems), edited.tables)
            scenario = edited.scenario
        return Reading(settle_orders(scenario, self.options, findings), findings)

    @cached_property
    def tables(self) -> list[SheetTable]:
        """What the user can edit."""
        if self.reading.tables:
            return self.reading.tables
        assert self.reading.scenario
        return [find_table(customer_grid(self.reading.scenario), "customers", {})]

    @cached_property
    def on_map(self) -> Scenario | None:
        """Whatever can be drawn in spite of the problems, far places included."""
        if self.reading.scenario:
            return self.reading.scenario
        lenient = self.with_options(fixes=self.options.fixes | {Fix.SKIP, Fix.KEEP_FAR})
        return lenient.reading.scenario

    def with_options(self, **changes: Any) -> Self:
        grids = self.grids
        if "encoding" in changes:
            grids = read_grids(self.content, encoding=changes["encoding"])
        return replace(self, grids=grids, options=self.options.replace(**changes))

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
        if self.reading.tables:
            return replace(self, grids=[grid if g is table.grid else g for g in self.grids])
        return type(self)(grids=[grid], base=self.reading.scenario)
