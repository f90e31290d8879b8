"""What the reader has to say about a file: problems, which stop it, and notes, which do not."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from coldroute.inputs.options import Fix

MOST_LISTED = 8
_ROWS_NAMED = 5

# In the order in which they are offered: leaving rows out is the last resort.
_HOW = {
    "date": "--date DAY picks one day",
    "column": '--column "HEADING=FIELD[:UNIT]" says what a column holds',
    "decimal": "--decimal . or --decimal , names the decimal mark",
    "depot": "--depot LAT,LON gives the depot",
    "encoding": "--encoding NAME sets another encoding",
    "sheet": "--sheet NAME chooses the sheet",
    "time-zone": "--time-zone NAME, such as Europe/Paris, converts the times",
    "share-floor": '--share-floor "pallets=1.6 roll cages" counts one measure as another',
    "adapt-seed": "--adapt-seed N adapts it to the cold chain",
    "look-up": "--osm FILE.osm.pbf, --address-map FILE.osm.pbf or --nominatim URL finds addresses",
    Fix.GUESSES: "--accept-guessed-places plans on towns and doubtful matches",
    Fix.SWAP: "--swap-lat-lon swaps them",
    Fix.KEEP_FAR: "--keep-far-rows accepts far places",
    Fix.MERGE: "--merge-same-address makes one visit of them",
    Fix.SPLIT: "--split-large-orders splits them",
    Fix.VISIBLE: "--skip-hidden-rows leaves hidden rows out",
    Fix.ONCE: "--totals-on-lines counts each order's amounts once",
    Fix.SKIP: "--skip-bad-rows leaves such rows out",
}


@dataclass(frozen=True, slots=True)
class Finding:
    """`settled_by` holds the fixes and the options, by flag name, that can settle it.

    A `caution` is a note on something that changes the answer.
    """

    cause: str
    remedy: str = ""
    settled_by: tuple[str, ...] = ()
    sheet: str = ""
    row: int | None = None
    id: str = ""
    column: str = ""
    caution: bool = False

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
        self.add(Finding(text, "", settled_by))

    def caution(self, text: str, *settled_by: str) -> None:
        """A note that stays beside the plans and in the exports until it is settled."""
        self.add(Finding(text, "", settled_by, caution=True))

    def add(self, note: Finding) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def accept(self, cautions: Collection[str]) -> None:
        """The user has found these to be right, so they are only notes now."""
        self.notes[:] = [replace(n, caution=False) if str(n) in cautions else n for n in self.notes]

    @property
    def cautions(self) -> list[str]:
        return [str(note) for note in self.notes if note.caution]

    @property
    def kinds_of_problem(self) -> list[Finding]:
        """The problems, with those of one kind told once: how many, which rows, and the first."""
        kinds: dict[object, list[Finding]] = defaultdict(list)
        for problem in self.problems:
            alike = (problem.sheet, problem.column, problem.remedy, problem.settled_by)
            kinds[alike if problem.row else problem].append(problem)
        return [same[0] if len(same) == 1 else _told_once(same) for same in kinds.values()]


def _told_once(same: list[Finding]) -> Finding:
    first = same[0]
    examples = list({problem.id or problem.row: problem for problem in reversed(same)}.values())
    few = sorted(examples, key=lambda problem: problem.row or 0)[:_ROWS_NAMED]
    rows = ", ".join(
        f"{p.row}" if p.id in ("", f"row {p.row}") else f"{p.row} (id {p.id})" for p in few
    )
    rows = f"{', such as' if len(few) < len(same) else ':'} {rows}"
    lead = "" if all(problem.cause == first.cause for problem in same) else f" In row {first.row}:"
    return replace(first, row=None, id="", cause=f"{len(same):,} rows{rows}.{lead} {first.cause}")


def flag_hints(findings: Iterable[Finding]) -> list[str]:
    """How to settle these findings from the command line."""
    flags = {flag for finding in findings for flag in finding.settled_by}
    return [how for flag, how in _HOW.items() if flag in flags]


def some(names: Iterable[object], most: int = MOST_LISTED) -> str:
    """The first few names, and how many more there are."""
    every = [str(name) for name in names]
    more = len(every) - most
    return ", ".join(every[:most]) + (f" and {more:,} more" if more > 0 else "")
