"""The What-if and Compare pages, driven without a browser."""

import shutil

import pytest

from coldroute.jobs import JOBS
from coldroute.search.settings import EFFORT_GENERATIONS
from coldroute.storage import workspace
from coldroute.studies.sweep.study import load_study
from coldroute.studies.sweep.view import View
from tests.studies.clusters import wait_until
from tests.studies.made_up import FORMAT_1, day


def words(app):
    kinds = (app.markdown, app.caption, app.text, app.warning, app.error, app.info, app.subheader)
    assert not app.exception
    return " ".join(element.value for kind in kinds for element in kind).replace("\\", "")


def finish(app):
    wait_until(lambda: not JOBS.open_jobs(), seconds=600)
    return app.run()


@pytest.fixture
def saved(open_page):
    shutil.copytree(FORMAT_1, workspace.study_folder("Kept"))
    app = open_page("whatif", scenario=day())
    return app.selectbox("study-name").select("Kept").run()


def test_a_study_shows_its_time_first_then_runs_and_is_saved(open_page):
    app = open_page("whatif", scenario=day())
    assert "11 points (7 different), about" in words(app)
    next(box for box in app.text_input if box.label == "Points").set_value("2").run()
    assert "Tries: 0%, 100%" in words(app)
    finish(app.button("run").click().run())
    (entry,) = workspace.entries("study")
    study = load_study(entry.path)
    assert study.complete
    assert study.sweep.settings.generations == EFFORT_GENERATIONS["quick"]
    assert "Idle trucks are charged" in words(app)


def test_a_question_with_no_effect_cannot_be_run(open_page):
    diesel = day().replace(vehicle_types=[v for v in day().vehicle_types if not v.electric])
    app = open_page("whatif", scenario=diesel)
    app.selectbox("study-first").select("battery-kwh").run()
    assert "no electric trucks" in words(app)
    assert "run" not in [button.key for button in app.button]


def test_charging_idle_trucks_changes_the_answer_without_solving(saved):
    charged = words(saved)
    free = words(saved.toggle("study-charge-idle").set_value(False).run())
    assert "Plan counts only the trucks that run" in charged
    assert "the idle ones cost" in charged
    assert "the idle ones cost" not in free


def test_a_point_opens_as_a_full_result(saved):
    next(box for box in saved.selectbox if box.label == "Look at one point").set_value(2)
    saved.button("study-open").click().run()
    work, study = saved.session_state["work"], load_study(FORMAT_1)
    assert work.result.plans == study.result(study.points[2]).plans
    shown = View(study, charge_idle=True).figures(study.points[2]).plan
    assert (work.controls.ev_share, work.scenario, work.selected) == (1, day(), shown)


def test_an_unfinished_study_says_so_and_resumes(saved):
    (workspace.study_folder("Kept") / "solves" / "2_0.zip").unlink()
    assert "2 of 3 solves finished" in words(saved.run())
    finish(saved.button("resume").click().run())
    assert "unfinished" not in words(saved)


def test_a_deleted_study_is_explained(saved):
    workspace.delete("study", "Kept")
    assert "renamed or deleted" in words(saved.run())


def test_the_operators_scheduler_is_used_and_its_failure_explained(saved, monkeypatch):
    monkeypatch.setenv("COLDROUTE_SCHEDULER", "nonsense://127.0.0.1")
    (workspace.study_folder("Kept") / "solves" / "2_0.zip").unlink()
    finish(saved.run().button("resume").click().run())
    assert "not a scheduler's address" in words(saved)


def test_saved_results_are_compared(open_page):
    assert "needs two different results" in words(open_page("compare", scenario=day()))
    study = load_study(FORMAT_1)
    workspace.save(study.result(study.points[0]), "Input")
    workspace.save(study.result(study.points[1]), "*Half*")
    app = open_page("compare", scenario=day())
    figures, inputs, _ = (table.value for table in app.table)
    assert list(figures.columns) == ["Figure", "Input", r"\*Half\*"]
    assert list(inputs.iloc[0]) == [r"Electric share \(\%\)", "0", "50"]


def test_a_result_is_not_compared_with_its_own_saved_copy(open_page):
    study = load_study(FORMAT_1)
    earlier, shown = (study.result(point) for point in study.points[:2])
    workspace.save(shown, "Copy")
    assert "needs two different results" in words(open_page("compare", result=shown))
    workspace.save(earlier, "Earlier")
    workspace.save(shown, "Newest")
    assert open_page("compare", result=shown).multiselect[0].value == ["Earlier", "On screen now"]


def test_a_range_takes_a_decimal_comma(open_page):
    app = open_page("whatif", scenario=day())
    app.selectbox("study-first").select("diesel-price").run()
    next(box for box in app.text_input if box.label.startswith("From")).set_value("0,25").run()
    assert "Tries: €0.25 per litre" in words(app)
