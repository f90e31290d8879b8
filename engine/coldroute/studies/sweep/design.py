"""What a sweep asks for: its axes, its points, and the fixed order in which they are solved."""

import itertools
import math
from collections import deque
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from coldroute.defaults.sources import boundary_of
from coldroute.edits.apportion import electric_trucks
from coldroute.edits.controls import apply_controls
from coldroute.edits.what_ifs import fastest_charger_kw
from coldroute.model.errors import InputError
from coldroute.model.record import File, Record
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.settings import DEFAULT_SECONDS, Settings
from coldroute.studies.sweep.factors import FACTORS, Factor, Value, varied

MOST_POINTS = 150
MOST_REPEATS = 10

# For the expected time only: a point's work outside the search.
_OVERHEAD_S_PER_CUSTOMER = 0.01

Place = tuple[int, ...]  # a point's position along each axis


class Axis(Record):
    """A factor and its values, which are kept in rising order without repeats."""

    factor: str
    values: tuple[Value, ...]

    @field_validator("factor")
    @classmethod
    def _is_known(cls, name: str) -> str:
        if name not in FACTORS:
            raise ValueError(f"{name} cannot be varied; choose from {', '.join(FACTORS)}")
        return name

    @field_validator("values")
    @classmethod
    def _fit_the_factor(cls, values: tuple[Value, ...], info: ValidationInfo) -> tuple[Value, ...]:
        if "factor" not in info.data:
            return values
        factor = FACTORS[info.data["factor"]]
        if not values:
            raise ValueError(f"{factor.name} has none; give at least one")
        checked = {_checked(factor, value) for value in values}
        return tuple(sorted(checked, key=factor.words.index if factor.words else float))

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Read ``ev-share=0,0.25,0.5``."""
        name, equals, listed = text.partition("=")
        if not equals:
            raise InputError(f"--vary {text} lists no values. Write it as ev-share=0,0.25,0.5.")
        words = [word.strip() for word in listed.split(",") if word.strip()]
        return cls.parse({"factor": name.strip().replace("_", "-"), "values": words})

    @property
    def about(self) -> Factor:
        return FACTORS[self.factor]


def _checked(factor: Factor, value: Value) -> Value:
    if factor.words:
        if value not in factor.words:
            raise ValueError(f"{factor.name} is one of {', '.join(factor.words)}, not {value}")
        return value
    try:
        number = float(value) + 0.0  # which turns -0 into 0
    except ValueError:
        raise ValueError(f"{factor.name} takes numbers, not {value}") from None
    if not factor.least <= number <= factor.most:
        raise ValueError(
            f"{factor.name} runs from {factor.least:g} to {factor.most:,.0f}, not {value}"
        )
    if factor.name == "fleet-size" and not number.is_integer():
        raise ValueError(f"{factor.name} takes whole numbers, not {value}")
    return number


class Sweep(File):
    """The content of study.json. `scenario` is the original, and holds the only road matrix."""

    kind: Literal["sweep"] = "sweep"
    summary: str = ""  # one line for lists of saved work
    axes: tuple[Axis, ...]
    controls: Controls = Controls()
    settings: Settings = Settings()
    repeats: Annotated[int, Field(ge=1, le=MOST_REPEATS)] = 1
    scenario: Scenario

    @property
    def uses_format_2(self) -> bool:
        return self.scenario.uses_format_2

    @property
    def varies_fleet(self) -> bool:
        """Whether its points differ in the trucks that are owned, or in what those cost."""
        return any(axis.about.fleet for axis in self.axes)

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        names = [axis.factor for axis in self.axes]
        if len(names) not in (1, 2) or len(set(names)) < len(names):
            raise ValueError("Vary one thing, or two different things.")
        size = math.prod(len(axis.values) for axis in self.axes)
        if size > MOST_POINTS:
            raise ValueError(
                f"{size:,} points is over the limit of {MOST_POINTS}. Try fewer values."
            )
        return self

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        controls: Controls,
        axes: Sequence[Axis],
        settings: Settings,
        repeats: int = 1,
    ) -> Self:
        """A checked sweep. What does not change its plans is left out, so that it can resume."""
        varies = " and ".join(axis.about.noun for axis in axes)
        points = math.prod(len(axis.values) for axis in axes)
        seconds = None if settings.generations else settings.seconds or DEFAULT_SECONDS
        sweep = cls.parse(
            {
                "summary": f"Varies {varies}; points: {points}, "
                f"customers: {len(scenario.customers):,}",
                "axes": axes,
                "controls": controls,
                "settings": settings.replace(seconds=seconds, threads=None),
                "repeats": repeats,
                "scenario": scenario,
            }
        )
        sweep._check_has_effect()
        return sweep

    def _check_has_effect(self) -> None:
        """Refuse a factor that nothing in this scenario responds to, before any time is spent."""
        last = tuple(len(axis.values) - 1 for axis in self.axes)
        scenario = apply_controls(*self.inputs_at(last))
        timed = any(c.windows.start > 0 or c.windows.end < math.inf for c in scenario.customers)
        for factor in (axis.about for axis in self.axes):
            if factor.needs_electric and not scenario.electric_trucks:
                lack = "the fleet has no electric trucks. Raise the electric share, or vary it too"
            elif factor.name == "grid-factor" and boundary_of(self.scenario) == "tailpipe":
                lack = (
                    "CO₂ is counted at the tailpipe, where electricity has none. "
                    "Count it well-to-wheel first, under Fleet and prices"
                )
            elif factor.name == "charger-kw" and not fastest_charger_kw(scenario):
                lack = "there are no chargers. Add one, or let a depot charge"
            elif factor.name == "tolerance-min" and not timed:
                lack = "no customer has a time window. Add windows, or vary something else"
            else:
                continue
            raise InputError(f"{factor.label} would change nothing: {lack}.")

    def places(self) -> list[Place]:
        return list(itertools.product(*(range(len(axis.values)) for axis in self.axes)))

    def values_at(self, place: Place) -> dict[str, Value]:
        return {axis.factor: axis.values[i] for axis, i in zip(self.axes, place, strict=True)}

    def inputs_at(self, place: Place) -> tuple[Scenario, Controls]:
        return varied(self.scenario, self.controls, self.values_at(place))

    def warm_starts(self) -> dict[Place, list[Place]]:
        """Every point in solving order, with the earlier neighbours that it starts from."""
        halvings = [_halving(len(axis.values)) for axis in self.axes]
        return {
            place: [
                (*place[:axis], neighbour, *place[axis + 1 :])
                for axis, halving in enumerate(halvings)
                for neighbour in halving[place[axis]]
            ]
            for place in itertools.product(*halvings)
        }

    def twins(self) -> dict[Place, Place]:
        """Each point whose share rounds to the fleet of one solved before it, with that one."""
        first: dict[object, Place] = {}
        twins = {}
        for place in self.warm_starts():
            values: dict[str, object] = {**self.values_at(place)}
            if isinstance(share := values.get("ev-share"), float):
                values["ev-share"] = (
                    apply_controls(*self.inputs_at(place)).vehicle_types
                    if "fleet-size" in values
                    else electric_trucks(share, self.scenario.trucks)
                )
            if (earlier := first.setdefault(tuple(values.values()), place)) != place:
                twins[place] = earlier
        return twins

    def expected_seconds(self, slots: int = 1) -> float:
        """A rough figure to show beforehand, with `slots` solves running at once."""
        customers = len(self.scenario.customers)
        solves = (len(self.places()) - len(self.twins())) * self.repeats
        search_s = self.settings.expected_seconds(customers)
        return math.ceil(solves / slots) * search_s + solves * customers * _OVERHEAD_S_PER_CUSTOMER


def _halving(size: int) -> dict[int, tuple[int, ...]]:
    """The middle, both ends, then the middle of each gap, each with its nearest earlier ones.

    Unlike a walk from end to end, this keeps many workers busy, and a study that is stopped
    early already spans its whole range.
    """
    middle, last = size // 2, size - 1
    order: dict[int, tuple[int, ...]] = {middle: ()}
    order |= {end: (middle,) for end in (0, last) if end != middle}
    gaps = deque([(0, middle), (middle, last)])
    while gaps:
        low, high = gaps.popleft()
        if high - low > 1:
            between = (low + high) // 2
            order[between] = (low, high)
            gaps += [(low, between), (between, high)]
    return order
