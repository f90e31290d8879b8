"""``coldroute compare``: several algorithms on one day, with one budget."""

from typing import Annotated

import typer

from coldroute.cli import study_options as shared
from coldroute.cli.interrupts import stop_on_interrupt
from coldroute.cli.options import Input, takes_input
from coldroute.search.presets import ALGORITHMS

_ALGORITHMS = f"The first is tested against each of the others. Names: {', '.join(ALGORITHMS)}."
_SHOWN = ["algorithm", "runs", "hypervolume", "igd", "igd_plus", "seconds"]


@takes_input
def compare_command(
    given: Input,
    algorithms: Annotated[str, typer.Option(help=_ALGORITHMS, metavar="A,B,...")],
    out: shared.Out,
    runs: Annotated[int, typer.Option(help="Runs of each algorithm, each with a seed.")] = 10,
    seconds: shared.Seconds = None,
    generations: shared.Generations = None,
    seed: shared.Seed = 1,
    threads: shared.Threads = None,
    scheduler: shared.Scheduler = None,
) -> None:
    """Compare algorithms. Writes runs.csv, summary.csv and convergence.csv."""
    from coldroute.report.studies.comparison_view import verdicts
    from coldroute.search.settings import Settings
    from coldroute.storage.files import write_atomically
    from coldroute.studies.algorithms.comparison import Comparison, run_comparison
    from coldroute.studies.algorithms.scores import Scores

    settings = Settings.parse({"seconds": seconds, "generations": generations, "seed": seed})
    names = [name for name in algorithms.split(",") if name.strip()]
    comparison = Comparison.of(*given.load(), names, runs, settings)
    shared.announce(comparison.summary, comparison.expected_seconds(), scheduler)
    with stop_on_interrupt() as stop:
        trials = run_comparison(
            comparison,
            out,
            scheduler=scheduler,
            cores=threads,
            on_progress=shared.print_progress,
            should_stop=stop,
        )
    if trials:
        scores = Scores(trials)
        for name in ("runs", "summary", "convergence"):
            write_atomically(
                out / f"{name}.csv", getattr(scores, name).to_csv(index=False).encode()
            )
        table = scores.summary[_SHOWN].to_string(index=False, float_format="%.3f")
        typer.echo("\n".join([table, *verdicts(scores), f"Wrote the tables to {out}."]))
    if len(trials) < len(comparison.entries()):
        shared.exit_stopped()
