"""Running the search for fleets in a folder, round by round, and choosing from what it found."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.fleet_case import Aims, FleetCase
from coldroute.model.period import Period
from coldroute.model.result import Run
from coldroute.search.settings import Settings, usable_cores
from coldroute.studies.fleet_case.choosing.front import make_case
from coldroute.studies.fleet_case.choosing.pool import Entry, Pool, unpack_entries
from coldroute.studies.fleet_case.choosing.repricing import repriced, same_work
from coldroute.studies.fleet_case.choosing.shortfalls import explained
from coldroute.studies.fleet_case.searching.day_search import Trial, search_day
from coldroute.studies.fleet_case.searching.design import Design, Phase
from coldroute.studies.fleet_case.searching.rounds import Rounds, search_noise
from coldroute.studies.runner.executor import Executor, StudyTask
from coldroute.studies.runner.journal import DESCRIPTION, Journal
from coldroute.studies.runner.tasks import Tally, open_executor, run_tasks

_LEAST_SEARCH_S = 0.02
_CHOOSING_SHARE = 0.02  # of the time, kept back to choose the options


def load_design(folder: Path) -> Design:
    return Design.parse(Journal(folder).description())


@dataclass(eq=False)
class Search:
    """The plans that a search has found, from which a case can be chosen under any prices."""

    design: Design
    pool: Pool
    done: int = 0
    seconds: float = 0.0
    _todays_twice: dict[int, list[list[Entry]]] = field(default_factory=dict)

    @classmethod
    def load(cls, folder: Path, design: Design | None = None) -> "Search":
        """Whatever a folder holds, finished or not."""
        journal, design = Journal(folder), design or load_design(folder)
        search = cls(design, Pool(len(design.period.days)))
        for number in range(len(design.rounds())):
            search.take_round(journal, number)
        return search

    @property
    def total(self) -> int:
        return sum(trials for _, trials in self.design.rounds()) * len(self.design.period.days)

    @property
    def complete(self) -> bool:
        return self.done == self.total

    @property
    def can_choose(self) -> bool:
        """Whether today's fleet has been planned on every day."""
        return len(self._todays_twice) == len(self.design.period.days)

    def take_round(self, journal: Journal, number: int) -> None:
        for trial in range(self.design.rounds()[number][1]):
            for day in range(len(self.design.period.days)):
                try:
                    entries = unpack_entries(journal.path(_key(number, trial, day)))
                except InputError:  # not searched yet, or damaged: resuming makes it
                    continue
                self.pool.add(day, entries)
                self.done += 1
                if number == 0 and trial < 2:
                    self._todays_twice.setdefault(day, []).append(entries)

    def case(self, period: Period | None = None, aims: Aims | None = None) -> FleetCase:
        """The case under the search's own period and aims, or under other money figures."""
        design = self.design
        period, aims = period or design.period, aims or design.aims
        if not same_work(period, design.period):
            raise InputError("More than money has changed since the search. Search again.")
        if not self.can_choose:
            raise InputError("The search stopped before it had planned every day. Resume it.")
        case = make_case(period, aims, repriced(self.pool, design.period, period))
        pairs = [self._todays_twice[day] for day in range(len(period.days))]
        run = Run(
            seed=design.settings.seed,
            seconds=round(self.seconds or design.seconds or 0.0, 1),
            generations=design.settings.generations or 0,
            evaluations=self.done,
            stopped_early=not self.complete,
            version=version("coldroute"),
        )
        changes = {"search_noise": search_noise(period, pairs), "run": run}
        return explained(case).model_copy(update=changes)


def run_search(
    design: Design,
    folder: Path,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
    on_progress: Callable[[Tally], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Search:
    """Run or resume a search. A folder whose search differs only in money or aims is used as it
    is, so ask the search for its case under the new ones."""
    journal = Journal(folder)
    design = _kept_design(journal, design) or design
    with journal.running(design), ExitStack() as stack:
        if (kept := Search.load(folder, design)).complete:
            return kept

        @cache  # one for all rounds, so that a cluster is sent the period once
        def executor() -> Executor:
            slots = cores or usable_cores()  # short searches gain nothing from threads
            opened = open_executor(design.period, scheduler, cores=slots, slots=slots)
            stack.callback(opened.close)
            if not scheduler:
                from coldroute.search.jit.compiling import warm_up

                warm_up()  # before the clock starts
            return opened

        return _Runner(design, journal, executor, on_progress, should_stop).run()


def _kept_design(journal: Journal, design: Design) -> Design | None:
    if not (journal.folder / DESCRIPTION).exists():
        return None
    described = journal.description()
    if described.get("kind") != design.kind:
        return None
    kept = Design.parse(described)
    same = kept.settings == design.settings and same_work(kept.period, design.period)
    return kept if same else None


def _key(round_number: int, trial: int, day: int) -> str:
    return f"rounds/{round_number:02d}-{trial}-{day:02d}"


class _Runner:
    def __init__(
        self,
        design: Design,
        journal: Journal,
        executor: Callable[[], Executor],
        on_progress: Callable[[Tally], None],
        should_stop: Callable[[], bool],
    ) -> None:
        self._design, self._journal, self._executor = design, journal, executor
        self._on_progress, self._asked_to_stop = on_progress, should_stop
        self._search = Search(design, Pool(len(design.period.days)))
        self._rounds = Rounds(design.period, design.aims, design.settings.seed, self._search.pool)
        self._lengths = design.round_lengths()
        self._resumed = 0
        self._began: float | None = None  # set back by the share of the time already searched
        self._useful = 0.85  # the share of a round's time that its searches were given

    def run(self) -> Search:
        search, days = self._search, range(len(self._design.period.days))
        for number, (phase, size) in enumerate(self._design.rounds()):
            keys = [_key(number, trial, day) for trial in range(size) for day in days]
            there = sum(map(self._journal.has, keys))
            self._resumed += there
            if there < len(keys):
                self._start_clock(number, there / len(keys))
            began = self._elapsed_s()
            trials: list[Trial] = getattr(self._rounds, phase)()
            if there < len(keys):
                given_s = self._run_round(number, phase, trials, there / len(keys))
                if given_s and (took_s := self._elapsed_s() - began):
                    self._useful = min(1.0, max(0.3, given_s / took_s))
            search.take_round(self._journal, number)
            if not all(map(self._journal.has, keys)):
                break
        search.seconds = self._elapsed_s()
        return search

    def _start_clock(self, number: int, share_done: float) -> None:
        if self._began is None:
            self._executor()
            done = sum(self._lengths[:number]) + share_done * self._lengths[number]
            searched_s = self._design.expected_seconds() * done / sum(self._lengths)
            self._began = time.monotonic() - searched_s

    def _elapsed_s(self) -> float:
        return 0.0 if self._began is None else time.monotonic() - self._began

    def _run_round(self, number: int, phase: Phase, trials: list[Trial], done: float) -> float:
        """Returns the time that the round's searches were given, were they spread evenly."""
        design, sizes = self._design, self._design.day_sizes()
        round_s = 0.0
        if design.seconds:
            left_s = design.seconds * (1 - _CHOOSING_SHARE) - self._elapsed_s()
            ahead = sum(self._lengths[number:]) - done * self._lengths[number]
            round_s = max(0.0, left_s) * self._lengths[number] / ahead * self._useful
        slots = min(max(1, self._executor().slots), len(trials) * len(sizes))
        size_s = min(round_s * slots / len(trials) / sum(sizes), round_s / max(sizes))
        tasks = []
        for place, trial in enumerate(trials):
            for day, size in enumerate(sizes):
                settings = Settings(
                    seed=(design.settings.seed * 1_000_003 + number * 1_009 + place) % 2**63,
                    seconds=max(_LEAST_SEARCH_S, size_s * size) if design.seconds else None,
                    generations=None if design.seconds else design.generations(phase),
                )
                arguments = (day, trial, settings, self._rounds.warm_starts(day, trial))
                tasks.append(StudyTask(_key(number, place, day), search_day, arguments))
        run_tasks(
            tasks,
            self._journal,
            self._executor,
            on_progress=self._report,
            should_stop=self._should_stop,
            keep_open=True,
        )
        return round_s * (1 - done)

    def _should_stop(self) -> bool:
        """A job that gives way to a shorter one waits in this call, which is not search time."""
        asked_at = time.monotonic()
        stop = self._asked_to_stop()
        if self._began is not None:
            self._began += time.monotonic() - asked_at
        return stop

    def _report(self, tally: Tally) -> None:
        done, total = self._search.done + tally.done, self._search.total
        left_s = self._elapsed_s() / done * (total - done) if done else None
        if self._design.seconds:
            left_s = max(0.0, self._design.seconds - self._elapsed_s())
        self._on_progress(Tally(done, total, self._resumed, left_s))
