"""The working state. It is read-only: each function in `actions` returns a changed copy.

To add a piece of state, give `Work` a field with a default and `actions` a function that sets it.
It is then undone, kept and restored with the rest. It may hold ColdRoute's own dataclasses, records
and enums, plain values and containers, dates and arrays.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from coldroute.decide.limits import Choice, Limits, choose
from coldroute.decide.matrix import EDITED, WORKING_DAYS
from coldroute.decide.strategies import STRATEGIES
from coldroute.model.fleet_case import Terms
from coldroute.model.period import Period
from coldroute.model.plan import Plan
from coldroute.model.result import DEFAULT_SERVICE_FLOOR, Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.working.tried import Strip, Tried, find, numbered
from coldroute.working.upload import Upload

DEFAULT_STRATEGY = "balanced"

# Fields that Undo leaves as they are.
NOT_UNDONE = ("search", "search_problem", "preferences")
# Fields that stay when another day is loaded; the others go back to their defaults.
OUTLAST_THE_DAY = (
    "template",
    "service_floor",
    "working_days",
    "studies",
    "fleet_terms",
    "fleet_shown",
    "preferences",
)


@dataclass(frozen=True)
class Search:
    """A search under way: by the button, after the move of a control, or a polish.

    `id` is its job's.
    """

    id: str
    kind: Literal["button", "move", "polish"] = "button"
    controls: Controls = field(default_factory=Controls)


@dataclass(frozen=True)
class Edit:
    """A plan changed by hand, and the plan that it began as, where that is known."""

    plan: Plan
    origin: Plan | None = None
    origin_name: str = ""


@dataclass(frozen=True)
class SlideTemplate:
    """The user's own .pptx or .potx file."""

    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Work:
    # The inputs.
    scenario: Scenario  # before the controls
    controls: Controls = field(default_factory=Controls)
    upload: Upload | None = None
    period: Period | None = None  # every day of a file that has several
    day: str = ""  # the name of the period's day that is loaded

    # The plans, and the scenario that they were found for.
    search: Search | None = None
    search_problem: str = ""  # why the last search gave nothing
    result: Result | None = None
    solved_for: Scenario | None = None
    carried: bool = False  # whether they came by following the controls, and so may be polished
    tried: Strip = ()
    before: int | None = None  # the number of the setting that was on show before the last move
    comparing: bool = False  # whether the settings are shown side by side

    # The decision.
    service_floor: float = DEFAULT_SERVICE_FLOOR
    working_days: int = WORKING_DAYS
    limits: Limits | None = None
    shown: str = DEFAULT_STRATEGY  # a strategy, CHOSEN, EDITED or TODAY
    selected: int = 0  # the result's plan on show, or the last that was
    chosen: int | None = None  # the user's own pick, which stays on offer
    by_limits: bool = False  # whether the limits made the selection, and so make the next
    edit: Edit | None = None

    template: SlideTemplate | None = None

    # The fleet case.
    fleet_terms: Terms = field(default_factory=Terms)
    fleet_shown: str | int | None = None  # a strategy or an option; None is the recommended one
    fleet_days: Period | None = None  # its days, while one of its plans is loaded in their place

    studies: Mapping[str, str] = field(default_factory=dict)  # the open study's name, by kind
    preferences: Mapping[str, object] = field(default_factory=dict)  # plain values of widgets

    @property
    def out_of_date(self) -> bool:
        """Whether the scenario or the controls have changed since the plans were found."""
        if self.result is None:
            return False
        return self.controls != self.result.controls or not self.solved_this_scenario

    @property
    def notice(self) -> str:
        """What must stand beside plans that are out of date, on screen and in files."""
        if not self.out_of_date:
            return ""
        what = "controls" if self.solved_this_scenario else "customers, fleet, prices or roads"
        return f"These plans are out of date: the {what} have changed since they were found."

    @property
    def setting(self) -> Tried | None:
        """The setting whose plans are on show."""
        return find(self.tried, self.solved_for, self.result.controls) if self.result else None

    @property
    def ghost(self) -> Tried | None:
        return numbered(self.tried, self.before)

    @property
    def unchanged(self) -> Result | None:
        """The plans for the same inputs with no control set, once they are known."""
        known = find(self.tried, self.solved_for, Controls())
        return known.result if known else None

    @property
    def solved_this_scenario(self) -> bool:
        return self.scenario is self.solved_for or self.scenario == self.solved_for

    @property
    def strategy(self) -> str | None:
        """The strategy whose plan is on show, if it is a strategy's."""
        return self.shown if self.shown in STRATEGIES else None

    @property
    def choice(self) -> Choice | None:
        return choose(self.result, self.limits) if self.result and self.limits else None

    @property
    def limits_kept(self) -> Limits | None:
        """The limits, if the plan on show is within them. Only then may they stand beside it."""
        choice = self.choice
        kept = choice is not None and self.shown != EDITED and choice.within[self.selected]
        return self.limits if kept else None

    @property
    def edit_set_aside(self) -> bool:
        """Whether there is an edited plan with trucks or sites that the plans on show lack."""
        return self.edit is not None and self.result is not None and self.result.edited is None
