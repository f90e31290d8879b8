"""``coldroute report``."""

import pytest
from pytest import approx

from coldroute.storage.files import to_json
from tests.exports import reading


@pytest.fixture
def saved(town_result, tmp_path):
    path = tmp_path / "result.json"
    path.write_bytes(to_json(town_result))
    return path


@pytest.mark.parametrize("strategy", [None, "cost-first", "green-first"])
def test_the_strategy_decides_the_plan(run_cli, saved, town_result, strategy):
    out, flags = saved.with_name("stops.CSV"), ["--strategy", strategy] if strategy else []
    ran = run_cli("report", saved, *flags, "--out", out)
    plan = town_result.plans[town_result.picks[strategy or "balanced"]]
    assert (ran.code, f"Run the {strategy or 'balanced'} plan" in ran.out) == (0, True)
    assert float(reading.csv_rows(out.read_bytes())[0]["plan_cost"]) == approx(plan.cost)


def test_a_plan_by_number_and_the_working_days_reach_the_workbook(run_cli, saved, town_result):
    out = saved.with_name("plan.xlsx")
    assert run_cli("report", saved, "--plan", 2, "--working-days", 100, "--out", out).code == 0
    summary = reading.sheets(out.read_bytes())["Summary"]
    yearly = next(row for row in summary if str(row[0]).startswith("Cost per year"))
    assert approx(100 * town_result.plans[1].cost) in yearly


@pytest.mark.parametrize(
    ("flags", "name", "cause"),
    [
        ([], "plan.pdf", "no .pdf export"),
        ([], "plan", "has no ending"),
        (["--strategy", "cheap"], "plan.csv", "no strategy cheap"),
        (["--strategy", "edited"], "plan.csv", "no edited plan"),
        (["--plan", 0], "plan.csv", "no plan 0"),
        (["--plan", 1, "--strategy", "balanced"], "plan.csv", "not both"),
        (["--working-days", 400], "plan.csv", "from 1 to 366"),
        (["--study", "somewhere"], "plan.csv", "no place for --study"),
        (["--charge-idle"], "plan.csv", "applies to a sweep"),
        ([], "result.json/plan.csv", "Cannot write"),
    ],
)
def test_bad_requests_are_refused_with_the_cause(run_cli, saved, flags, name, cause):
    out = saved.parent / name
    ran = run_cli("report", saved, *flags, "--out", out)
    assert (ran.code, cause in ran.err, out.exists()) == (2, True, False)


def test_a_scenario_is_not_a_result(run_cli, town, tmp_path):
    (tmp_path / "day.json").write_bytes(to_json(town))
    ran = run_cli("report", tmp_path / "day.json", "--out", tmp_path / "day.html")
    assert (ran.code, "Solve it first" in ran.err) == (2, True)
