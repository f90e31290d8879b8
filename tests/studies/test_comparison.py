"""Comparing algorithms: the scores, the command, resuming and the Method page."""

import csv

import pytest

from coldroute.jobs import JOBS
from coldroute.report.studies.comparison_view import verdicts
from coldroute.storage.files import to_json
from coldroute.studies.algorithms.scores import Scores, Yardstick
from coldroute.studies.algorithms.trial import CHECKPOINTS, Trial
from tests.studies.clusters import wait_until
from tests.studies.made_up import day

ENDS = [(100, 0.5, 10), (200, 1.0, 30)]


def trial(algorithm, seed, front, unserved=0):
    facts = {"seconds": 1, "evaluations": 1, "unserved": unserved}
    return Trial(
        algorithm=algorithm, seed=seed, front=front, history=[[]] * len(CHECKPOINTS), **facts
    )


def test_the_measures_on_a_front_worked_out_on_paper():
    """Scaled, the pooled front is (0, 1, 0) and (1, 0, 1); the third point is beaten."""
    yardstick = Yardstick([ENDS[:1], [ENDS[1], (900, 0.1, 99)]])
    assert yardstick.hypervolume(ENDS) == pytest.approx(1.1 * 0.1 * 1.1 + 0.1 * 1.0 * 0.1)
    assert yardstick.igd(ENDS[:1]) == pytest.approx(3**0.5 / 2)
    assert yardstick.igd_plus(ENDS[:1]) == pytest.approx(1 / 2)


def test_a_run_that_found_no_plan_of_its_own_has_no_hypervolume():
    scores = Scores([trial("a", 1, ENDS), trial("b", 1, ENDS).replace(found_none=True)])
    assert scores.runs["hypervolume"].tolist() == pytest.approx([0.131, 0])
    assert not scores.convergence.query("algorithm == 'b'")["hypervolume"].any()


def test_five_wins_out_of_five_are_significant():
    wins = [trial("a", n, [*ENDS, (110 + n, 0.9, 12)]) for n in range(5)]
    losses = [trial("b", n, [*ENDS, (150 + n, 0.7, 20)]) for n in range(5)]
    scores = Scores(wins + losses)
    assert scores.summary["p_value"][1] == pytest.approx(2 / 252)
    assert verdicts(scores)[0].startswith("a beats b")


def test_too_few_runs_and_unequal_service_are_told():
    said = " ".join(verdicts(Scores([trial("a", 1, ENDS), trial("b", 1, ENDS[:1], unserved=2)])))
    assert "cannot be told apart" in said and "4 runs" in said and "0 to 2 customers" in said


def test_the_command_writes_both_tables_and_resumes(run_cli, tmp_path):
    source, out = tmp_path / "day.json", tmp_path / "study"
    source.write_bytes(to_json(day()))
    words = ("compare", source, "--algorithms", "insga3,A,ga", "--runs", 2, "--generations", 2)

    def table(name):
        return list(csv.DictReader((out / name).read_text().splitlines()))

    assert run_cli(*words, "--out", out).code == 0
    runs = [(r["algorithm"], r["seed"], r["hypervolume"], r["igd"]) for r in table("runs.csv")]
    assert [row[:2] for row in runs[:4]] == [
        *(("insga3", "1"), ("variant-a", "1"), ("ga", "1"), ("insga3", "2"))
    ]
    assert [row["runs"] for row in table("summary.csv")] == ["2"] * 3
    (out / "runs/ga_1.zip").write_bytes(b"damaged")
    again = run_cli(*words, "--out", out)
    assert "5 of 6 are already solved" in again.err
    assert [row["hypervolume"] for row in table("runs.csv")] == [row[2] for row in runs]
    refused = run_cli("compare", source, "--algorithms", "insga3,magic", "--out", tmp_path / "x")
    assert refused.code == 2 and "nsga2" in refused.err


def test_the_method_page_runs_a_comparison_and_shows_it(open_page):
    app = open_page("method", scenario=day())
    app.selectbox(key="compare-unit").select("generations").run()
    app.text_input(key="compare-generations").set_value("1")
    app.text_input(key="compare-runs").set_value("2")
    app.button(key="run").click().run()
    wait_until(lambda: not JOBS.open_jobs(), seconds=600)
    app.run()
    assert not app.exception and not app.error
    assert list(app.dataframe[0].value["algorithm"]) == ["insga3", "insga3-paper", "nsga3", "nsga2"]
    assert len(app.get("plotly_chart")) == 4
