"""Running a sweep: solve what its folder lacks, then let the points share their plans."""

from collections.abc import Callable
from pathlib import Path

from coldroute.edits.controls import rewritten_parts
from coldroute.model.plan import Plan
from coldroute.model.result import Result
from coldroute.studies.runner.executor import Context, StudyTask
from coldroute.studies.runner.journal import Journal
from coldroute.studies.runner.tasks import Tally, open_executor, run_tasks
from coldroute.studies.sweep.agreement import Pool
from coldroute.studies.sweep.design import Place, Sweep
from coldroute.studies.sweep.outcome import pack_point, unpack_result
from coldroute.studies.sweep.study import Study, load_study, point_key, solve_key

# From each neighbour. Pricing all would take most of a short search, and pooling offers the rest.
_PLANS_CARRIED = 40


def run_sweep(
    sweep: Sweep,
    folder: Path,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
    on_progress: Callable[[Tally], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Study:
    """Run or resume a sweep in `folder`. A stopped one keeps its finished points, in agreement."""
    journal = Journal(folder)
    twins = sweep.twins()
    tasks = [
        StudyTask(
            solve_key(place, repeat),
            _copy_point if place in twins else _solve_point,
            (place, repeat),
            after=tuple(
                solve_key(earlier, repeat)
                for earlier in ([twins[place]] if place in twins else neighbours)
            ),
        )
        # Repeats share nothing while they search, so their spread is the search's own noise.
        for repeat in range(sweep.repeats)
        for place, neighbours in sweep.warm_starts().items()
    ]
    with journal.running(sweep):
        tally = run_tasks(
            tasks,
            journal,
            lambda: open_executor(sweep, scheduler, cores=cores),
            on_progress=on_progress,
            should_stop=should_stop,
        )
        study = load_study(folder, sweep)
        whole = all(journal.has(point_key(point.place)) for point in study.points)
        if tally.done > tally.resumed or not (study.agreed and whole):
            _share_plans(sweep, journal, should_stop)
    return load_study(folder, sweep)


def _copy_point(context: Context, place: Place, _repeat: int) -> bytes:
    """For a point with the same fleet as one that is solved."""
    sweep: Sweep = context.shared
    twin = unpack_result(context.earlier[0], sweep.scenario.travel)
    original, controls = sweep.inputs_at(place)
    parts = rewritten_parts(original, twin.scenario)
    return pack_point(twin.model_copy(update={"controls": controls, "original": parts}))


def _solve_point(context: Context, place: Place, repeat: int) -> bytes:
    from coldroute.search.front.thinning import thin
    from coldroute.solver import solve

    sweep: Sweep = context.shared
    earlier: list[Plan] = []
    for output in context.earlier:
        neighbour = unpack_result(output, sweep.scenario.travel)
        rows = thin(neighbour.objectives(), _PLANS_CARRIED, neighbour.picks.values())
        earlier += [neighbour.plans[row] for row in rows]
    settings = sweep.settings.replace(
        seed=sweep.settings.seed_after(repeat), threads=context.threads
    )
    original, controls = sweep.inputs_at(place)
    return pack_point(
        solve(original, controls, settings, earlier=earlier, should_stop=context.should_stop)
    )


def _share_plans(sweep: Sweep, journal: Journal, should_stop: Callable[[], bool]) -> None:
    pool, solves = Pool(give_way=should_stop), 0
    first: dict[Place, Result] = {}
    for place in sweep.places():
        for key in (solve_key(place, repeat) for repeat in range(sweep.repeats)):
            if journal.has(key):
                result = pool.add(unpack_result(journal.path(key), sweep.scenario.travel))
                first.setdefault(place, result)
                solves += 1
    for place, result in first.items():
        journal.write(point_key(place), pack_point(pool.improve(result), solves))
