"""What the reader has to say about a file: problems, which stop it, and notes, which do not."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from coldroute.inputs.options import Fix

MOST_LISTED = 8

_HOW = {
    Fix.SWAP: "--swap-lat-lon swaps them",
    Fix.KEEP_FAR: "--keep-far-rows accepts far places",
    Fix.SKIP: "--skip-bad-rows leaves such rows out",
    Fix.MERGE: "--merge-same-address makes one visit of them",
    Fix.SPLIT: "--split-large-orders splits them",
    "column": "--column 'HEADING=FIELD[:UNIT]' says what a column holds",
    "decimal": "--decimal . or --decimal , names the decimal mark",
    "depot": "--depot LAT,LON gives the depot",
    "encoding": "--encoding NAME sets another encoding",
    "sheet": "--sheet NAME chooses the sheet",
    "adapt-seed": "--adapt-seed N adapts it to the cold chain",
}


@dataclass(frozen=True)
class Finding:
    """`settled_by` holds the fixes and the options, by flag name, that can settle it."""

    cause: str
    remedy: str = ""
    settled_by: tuple[str, ...] = ()
    sheet: str = ""
    row: int | None = None
    id: str = ""
    column: str = ""

    def __str__(self) -> str:
        place = (("sheet", self.sheet), ("row", self.row), ("id", self.id), ("column", self.column))
        where = ", ".join(f"{part} {value}" for part, value in place if value)
        said = f"{self.cause} {self.remedy}".strip()
        return f"{where[0].upper()}{where[1:]}: {said}" if where else said


@dataclass
class Findings:
    problems: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)

    def refuse(self, cause: str, remedy: str, *settled_by: str) -> None:
        self.problems.append(Finding(cause, remedy, settled_by))

    def note(self, text: str, *settled_by: str) -> None:
        if (note := Finding(text, "", settled_by)) not in self.notes:
            self.notes.append(note)


def flag_hints(findings: Iterable[Finding]) -> list[str]:
    """How to settle these findings from the command line."""
    flags = dict.fromkeys(flag for finding in findings for flag in finding.settled_by)
    return [_HOW[flag] for flag in flags]


def some(names: Iterable[object]) -> str:
    """The first few names, and how many more there are."""
    every = [str(name) for name in names]
    more = len(every) - MOST_LISTED
    return ", ".join(every[:MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")
