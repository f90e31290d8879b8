"""A sweep as far as it has been solved, read from its folder."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.result import Result
from coldroute.studies.runner.journal import Journal
from coldroute.studies.sweep.design import Place, Sweep
from coldroute.studies.sweep.factors import Value
from coldroute.studies.sweep.outcome import Outcome, unpack_outcome, unpack_result


@dataclass(frozen=True)
class Point:
    """`outcome` is the answer; `runs` are what each repeat found by itself."""

    place: Place
    values: dict[str, Value]
    outcome: Outcome
    runs: tuple[Outcome, ...]
    path: Path


@dataclass(frozen=True)
class Study:
    """`points` holds the finished ones, in the order of the axes."""

    folder: Path
    sweep: Sweep
    points: tuple[Point, ...]

    @property
    def solves(self) -> int:
        return sum(len(point.runs) for point in self.points)

    @property
    def agreed(self) -> bool:
        """Whether every plan found so far has been offered to every finished point."""
        return all(point.outcome.pooled for point in self.points)

    @property
    def complete(self) -> bool:
        return self.agreed and self.solves == len(self.sweep.places()) * self.sweep.repeats

    def result(self, point: Point) -> Result:
        return unpack_result(point.path, self.sweep.scenario.travel)


def solve_key(place: Place, repeat: int) -> str:
    return f"solves/{'-'.join(map(str, place))}_{repeat}"


def point_key(place: Place) -> str:
    return f"points/{'-'.join(map(str, place))}"


def load_sweep(folder: Path) -> Sweep:
    description = Journal(folder).description()
    if description.get("kind") != "sweep":
        raise InputError(f"{folder.name} is another kind of study, not a what-if.")
    return Sweep.parse(description)


def load_study(folder: Path, sweep: Sweep | None = None) -> Study:
    """Pass `sweep` if it is at hand, to save reading the scenario again.

    A damaged point counts as unfinished, so the others still open and resuming repairs it.
    """
    sweep, journal = sweep or load_sweep(folder), Journal(folder)
    solved = {
        place: _readable([journal.path(solve_key(place, n)) for n in range(sweep.repeats)])
        for place in sweep.places()
    }
    solves = sum(map(len, solved.values()))
    points = []
    for place, runs in solved.items():
        pooled = _readable([journal.path(point_key(place))])
        current = {path: outcome for path, outcome in pooled.items() if outcome.pooled == solves}
        if runs:
            path, outcome = next(iter((current or runs).items()))
            points.append(Point(place, sweep.values_at(place), outcome, (*runs.values(),), path))
    return Study(folder, sweep, tuple(points))


def _readable(paths: list[Path]) -> dict[Path, Outcome]:
    outcomes = {}
    for path in paths:
        with suppress(InputError):
            outcomes[path] = unpack_outcome(path)
    return outcomes
