"""Undo and Redo, and the named action that is the only way to change the working state."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Concatenate, Generic, ParamSpec

from coldroute.working.sizes import bytes_beyond
from coldroute.working.work import NOT_UNDONE, Work

MOST_STEPS = 100
MOST_UNDO_BYTES = 400 * 1024**2

P = ParamSpec("P")


@dataclass(frozen=True)
class Action(Generic[P]):
    """`label` completes "Undo …". An action with none, such as a look at a plan, is no step."""

    change: Callable[Concatenate[Work, P], Work]
    label: str | None

    def __call__(self, work: Work, /, *args: P.args, **kwargs: P.kwargs) -> Work:
        return self.change(work, *args, **kwargs)


def action(label: str | None) -> Callable[[Callable[Concatenate[Work, P], Work]], Action[P]]:
    return lambda change: Action(change, label)


@dataclass(frozen=True)
class Step:
    """The state on the far side of an action."""

    label: str
    work: Work


@dataclass(frozen=True)
class History:
    """The nearest step is the last of `past` and of `future`."""

    work: Work
    past: tuple[Step, ...] = ()
    future: tuple[Step, ...] = ()

    def do(self, act: Action[P], /, *args: P.args, **kwargs: P.kwargs) -> "History":
        changed = act(self.work, *args, **kwargs)
        if changed == self.work:
            return self
        if act.label is None:
            return replace(self, work=changed)
        past = (*self.past, Step(act.label, self.work))[-MOST_STEPS:]
        while len(past) > 1 and bytes_beyond(changed, [s.work for s in past]) > MOST_UNDO_BYTES:
            past = past[1:]
        return History(changed, past)

    def undo(self) -> "History":
        if not self.past:
            return self
        step = self.past[-1]
        future = (*self.future, Step(step.label, self.work))
        return History(self._restored(step.work), self.past[:-1], future)

    def redo(self) -> "History":
        if not self.future:
            return self
        step = self.future[-1]
        past = (*self.past, Step(step.label, self.work))
        return History(self._restored(step.work), past, self.future[:-1])

    @property
    def states(self) -> list[Work]:
        return [self.work, *(step.work for step in (*self.past, *self.future))]

    def _restored(self, other: Work) -> Work:
        now = self.work
        other = replace(other, **{name: getattr(now, name) for name in NOT_UNDONE})
        same_inputs = (other.scenario, other.controls) == (now.scenario, now.controls)
        return other if same_inputs else replace(other, search=None, search_problem="")
