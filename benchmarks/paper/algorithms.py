"""The paper's claims about its algorithm: sections 4.2, 4.3 and 4.4.1, and Table 2."""

from dataclasses import replace
from itertools import product

import pandas as pd

from benchmarks.paper.setup import Entry, Programme, run_all, show
from coldroute.defaults.presets import RELAXED_MIN, STRICT_MIN
from coldroute.model.scenario import Scenario
from coldroute.search.presets import PAPER
from coldroute.search.settings import Settings
from coldroute.studies.algorithms.scores import Scores

BASELINES = ("nsga3", "nsga2", "moead", "ga")

_SHOWN = ["algorithm", "runs", "hypervolume", "hypervolume_sd", "igd", "igd_plus", "p_value"]


def _scores(programme: Programme, day: Scenario, names: tuple[str, ...]) -> Scores:
    runs = product(names, programme.seeds(30))
    return Scores(run_all([Entry(day, programme.settings(*run)) for run in runs]))


def ablation(programme: Programme) -> None:
    scores = _scores(programme, programme.instance(), tuple(f"variant-{x}" for x in "abcd"))
    curves = scores.convergence.groupby(["algorithm", "budget_share"])["hypervolume"].mean()
    table = scores.summary[_SHOWN].assign(
        share_of_budget_to_95_pct=[
            (curves[name] >= 0.95 * curves[name][1.0]).idxmax()
            for name in scores.summary["algorithm"]
        ]
    )
    show("Table 3: the ablation on C101, tested against variant A", table)


def _compare(programme: Programme, day: Scenario, title: str) -> None:
    table = _scores(programme, day, ("insga3-paper", *BASELINES)).summary
    ends = ["least_cost", "best_satisfaction", "least_co2_kg", "seconds"]
    show(title, table[_SHOWN + ends])


def comparison(programme: Programme) -> None:
    _compare(programme, programme.instance(), "Tables 4 and 5: equal evaluations on C101")


def tight_fleet(programme: Programme) -> None:
    """These algorithms spread the customers over every truck, so spare trucks cost them dear."""
    day = programme.instance()
    fewer = [kind.replace(count=kind.count - 1) for kind in day.vehicle_types]
    _compare(
        programme, day.replace(vehicle_types=fewer), "The same, with a truck less of each type"
    )


def exchange(programme: Programme) -> None:
    day, without = programme.instance(), replace(PAPER, gene_exchange=False)
    entries = [
        Entry(day, programme.settings(name, seed), preset)
        for name, preset in (("no exchange", without), ("insga3-paper", None), ("nsga3", None))
        for seed in programme.seeds(30)
    ]
    show("Crossover by the paper's formula alone", Scores(run_all(entries)).summary[_SHOWN])


def equal_time(programme: Programme) -> None:
    day, seconds = programme.instance(), 0.3 if programme.quick else 3
    names = ("insga3", "insga3-paper", "variant-a", "variant-b", "variant-c", *BASELINES)
    entries = [
        Entry(day, Settings(algorithm=name, seed=seed, seconds=seconds))
        for name, seed in product(names, programme.seeds(10))
    ]
    show(f"Equal time on C101, {seconds} s", Scores(run_all(entries)).summary[_SHOWN])


def eta(programme: Programme) -> None:
    day = programme.instance()
    entries = [
        Entry(day, programme.settings(f"{name} {value}", seed), replace(PAPER, **{name: value}))  # type: ignore[arg-type]
        for name, value in [
            ("crossover_eta", 20),
            *product(("crossover_eta", "mutation_eta"), (10, 30)),
        ]
        for seed in programme.seeds(30)
    ]
    table = Scores(run_all(entries)).summary[_SHOWN]
    change = 100 * (table["hypervolume"] / table["hypervolume"][0] - 1)
    show("Figure 6: the first etas, each 20 unless named", table.assign(change_pct=change))


def grid(programme: Programme) -> None:
    """Each instance has its own normalisation; the table averages over C101 to C105."""
    files = ("C101",) if programme.quick else ("C101", "C102", "C103", "C104", "C105")
    names, rows = ("insga3-paper", "nsga3"), []
    for customers, tolerance_min, file in product((20, 50, 100), (STRICT_MIN, RELAXED_MIN), files):
        day, seeds = programme.instance(file, customers, tolerance_min), programme.seeds(3)
        trials = run_all([Entry(day, programme.settings(*e)) for e in product(names, seeds)])
        ours, theirs = Scores(trials).summary["hypervolume"]
        rows.append((customers, tolerance_min, ours, theirs, ours > theirs))
    table = pd.DataFrame(rows, columns=["customers", "tolerance_min", *names, "share_won"])
    means = table.groupby(["customers", "tolerance_min"], as_index=False).mean()
    show("Section 4.1.1: hypervolume by size and strictness", means)


def scale(programme: Programme) -> None:
    """Hypervolume is measured beside insga3's front, which stands in for the true one."""
    rows = []
    for customers in (100, 200, 500):
        day, seeds = programme.instance(customers=customers), programme.seeds(3)
        entries = [Entry(day, programme.settings("insga3-paper", seed)) for seed in seeds]
        entries.append(Entry(day, Settings(generations=1 if programme.quick else 40)))
        paper, default = Scores(run_all(entries)).summary.itertuples()
        rows.append(
            (
                customers,
                paper.seconds,
                paper.hypervolume,
                default.seconds,
                default.hypervolume,
                100 * (paper.least_cost / default.least_cost - 1),
            )
        )
    columns = [
        "customers",
        "seconds",
        "hypervolume",
        "insga3_seconds",
        "insga3_hypervolume",
        "dearer_pct",
    ]
    show("Table 2: insga3-paper by size", pd.DataFrame(rows, columns=columns))


PARTS = {
    "ablation": ablation,
    "comparison": comparison,
    "tight-fleet": tight_fleet,
    "exchange": exchange,
    "equal-time": equal_time,
    "eta": eta,
    "grid": grid,
    "scale": scale,
}
