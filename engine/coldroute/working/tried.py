"""The settings of the three controls that have been tried, each with its best answer so far."""

from dataclasses import dataclass, replace

from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario

MOST_PINNED = 6
MOST_TRIED = 8


@dataclass(frozen=True)
class Tried:
    """`number` names it for as long as it stays. `solved_for` is before the controls."""

    number: int
    result: Result
    solved_for: Scenario
    polished: bool = False
    pinned: bool = False
    name: str = ""

    @property
    def controls(self) -> Controls:
        return self.result.controls

    def rests_on(self, scenario: Scenario | None) -> bool:
        return self.solved_for is scenario or self.solved_for == scenario


Strip = tuple[Tried, ...]  # in the order first tried


def find(strip: Strip, scenario: Scenario | None, controls: Controls) -> Tried | None:
    return next((t for t in strip if t.controls == controls and t.rests_on(scenario)), None)


def numbered(strip: Strip, number: int | None) -> Tried | None:
    return next((each for each in strip if each.number == number), None)


def changed(strip: Strip, number: int, **changes: object) -> Strip:
    return tuple(replace(t, **changes) if t.number == number else t for t in strip)  # type: ignore[arg-type]


def joined(strip: Strip, result: Result, solved_for: Scenario, polished: bool = False) -> Strip:
    """With this answer in place of its setting's last. Only pins outlast a change of inputs."""
    result = result.model_copy(update={"edited": None})
    if known := find(strip, solved_for, result.controls):
        strip = changed(strip, known.number, result=result, polished=polished or known.polished)
    else:
        new = Tried(1 + max((t.number for t in strip), default=0), result, solved_for, polished)
        strip = (new, *strip) if result.controls == Controls() else (*strip, new)
    return tuple(each for each in strip if each.pinned or each.rests_on(solved_for))


def trimmed(strip: Strip, in_use: tuple[int | None, ...]) -> Strip:
    """Less the oldest, once there are too many. The day as loaded stays, as savings rest on it."""
    spare = [
        each.number
        for each in strip
        if not each.pinned and each.number not in in_use and each.controls != Controls()
    ]
    dropped = spare[: max(0, len(strip) - MOST_TRIED)]
    return tuple(each for each in strip if each.number not in dropped)
