"""A comparison of algorithms: what it asks for, running it, and reading it back."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field

from coldroute.edits.controls import apply_controls
from coldroute.model.errors import InputError
from coldroute.model.record import File
from coldroute.model.result import Controls
from coldroute.model.scenario import Scenario
from coldroute.search.presets import known_algorithm
from coldroute.search.settings import DEFAULT_SECONDS, Settings
from coldroute.storage import files
from coldroute.studies.algorithms.trial import Trial, run_trial
from coldroute.studies.runner.executor import Context, StudyTask
from coldroute.studies.runner.journal import Journal, pack, unpack
from coldroute.studies.runner.tasks import Tally, open_executor, run_tasks

MOST_RUNS = 200

_TRIAL = "trial.json"


class Comparison(File):
    """The content of study.json. Each algorithm runs once for each of the same `runs` seeds."""

    kind: Literal["compare"] = "compare"
    summary: str = ""
    algorithms: tuple[str, ...] = Field(min_length=1)
    runs: Annotated[int, Field(ge=1, le=MOST_RUNS)]
    controls: Controls = Controls()
    settings: Settings = Settings()
    scenario: Scenario

    @property
    def uses_format_2(self) -> bool:
        return self.scenario.uses_format_2

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        controls: Controls,
        algorithms: Sequence[str],
        runs: int,
        settings: Settings,
    ) -> Self:
        names = list(dict.fromkeys(known_algorithm(name) for name in algorithms))
        if not names:
            raise InputError("Name at least one algorithm, such as insga3 or nsga3.")
        seconds = None if settings.generations else settings.seconds or DEFAULT_SECONDS
        return cls.parse(
            {
                "summary": f"Compares {', '.join(names)}; runs of each: {runs}, "
                f"customers: {len(scenario.customers):,}",
                "algorithms": names,
                "runs": runs,
                "controls": controls,
                "settings": settings.replace(seconds=seconds, threads=None),
                "scenario": scenario,
            }
        )

    def entries(self) -> dict[str, tuple[str, int]]:
        """Each run's key, algorithm and seed. Algorithms take turns, so a stop leaves them even."""
        return {
            f"runs/{name}_{number}": (name, self.settings.seed_after(number))
            for number in range(self.runs)
            for name in self.algorithms
        }

    def expected_seconds(self) -> float:
        return len(self.entries()) * self.settings.expected_seconds(len(self.scenario.customers))


def run_comparison(
    comparison: Comparison,
    folder: Path,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
    on_progress: Callable[[Tally], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> list[Trial]:
    """Run or resume a comparison in `folder`, and return its finished runs."""
    journal = Journal(folder)
    with journal.running(comparison):
        run_tasks(
            [StudyTask(key, _run, entry) for key, entry in comparison.entries().items()],
            journal,
            lambda: open_executor(comparison, scheduler, cores=cores),
            on_progress=on_progress,
            should_stop=should_stop,
        )
    return load_trials(comparison, folder)


def _run(context: Context, algorithm: str, seed: int) -> bytes:
    comparison: Comparison = context.shared
    scenario = apply_controls(comparison.scenario, comparison.controls)
    settings = comparison.settings.replace(algorithm=algorithm, seed=seed)
    return pack({_TRIAL: files.to_json(run_trial(scenario, settings, context))})


def load_comparison(folder: Path) -> Comparison:
    description = Journal(folder).description()
    if description.get("kind") != "compare":
        raise InputError(f"{folder.name} is another kind of study, not a comparison.")
    return Comparison.parse(description)


def load_trials(comparison: Comparison, folder: Path) -> list[Trial]:
    """A damaged run counts as unfinished, so the others still open and resuming repairs it."""
    journal, trials = Journal(folder), []
    for key in comparison.entries():
        with suppress(InputError):
            trials.append(Trial.parse(files.parse_json(unpack(journal.path(key), _TRIAL))))
    return trials
