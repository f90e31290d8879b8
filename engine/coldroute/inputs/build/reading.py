"""What was made of a file: its days, what is to be said about it, and its tables."""

from dataclasses import dataclass, field

from coldroute.inputs.build.kept import Replacement
from coldroute.inputs.build.places.address_rows import Located
from coldroute.inputs.findings import Finding, Findings
from coldroute.inputs.tables.table import SheetTable
from coldroute.model.period import Period
from coldroute.model.scenario import Scenario


@dataclass
class Reading:
    """`scenario` is None exactly if there are problems. `tables` starts with the customers.

    Where several days were read, `period` has them all and `scenario` is the one named `day`.
    `findings` then has what holds for the whole file, and `day_notes` the rest.
    """

    scenario: Scenario | None
    findings: Findings
    tables: list[SheetTable] = field(default_factory=list)
    period: Period | None = None
    day: str = ""
    day_notes: dict[str, list[Finding]] = field(default_factory=dict)
    day_rows: dict[str, list[int]] = field(default_factory=dict)
    replacements: list[Replacement] = field(default_factory=list)  # those still to be answered
    own_fleet: bool = True  # False where one was sized to the orders
    own_prices: bool = False  # whether the file has settings or products
    located: list[Located] = field(default_factory=list)  # the rows without coordinates
    bad_share: float = 0.0  # of the kilograms, or else the rows, that have a problem

    def notes_on(self, day: str) -> list[Finding]:
        return [*self.findings.notes, *self.day_notes.get(day, ())]
