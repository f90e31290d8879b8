"""The Saved work page and the Save button, driven without a browser."""

from coldroute.storage import workspace
from tests.model.by_hand import SCENARIO
from tests.workspace.test_faults import make_read_only
from tests.workspace.test_store import RESULT, make_study, names


def save_as(page, name):
    page.text_input[0].set_value(name)
    page.button(key="saved-scenario-submit").click().run()


def test_saving_asks_before_it_replaces(open_page):
    workspace.save(SCENARIO.replace(name="Old"), "Monday")
    page = open_page("saved", scenario=SCENARIO)
    save_as(page, "Monday")
    assert "already saved" in page.error[0].value
    assert workspace.load_scenario("Monday").name == "Old"
    page.button(key="saved-scenario-replace").click().run()
    assert workspace.load_scenario("Monday") == SCENARIO


def test_a_disk_that_refuses_is_explained_and_a_download_offered(open_page, monkeypatch):
    page = open_page("saved", scenario=SCENARIO)
    assert "Nothing is saved yet" in page.info[0].value
    make_read_only(monkeypatch)
    save_as(page, "Monday")
    assert "only file system" in page.error[0].value
    assert [button.label for button in page.download_button] == ["Download it instead"]
    assert page.session_state["work"].scenario is SCENARIO


def test_opening_a_result_brings_its_scenario_and_controls(open_page):
    workspace.save(RESULT, "Monday")
    page = open_page("saved", scenario=SCENARIO)
    page.button(key="open-result-Monday").click().run()
    work = page.session_state["work"]
    assert not page.exception
    assert (work.result.plans, work.controls) == (RESULT.plans, RESULT.controls)
    assert work.scenario == RESULT.original_scenario().replace(name="Monday")


def test_a_damaged_file_cannot_be_opened_and_the_rest_still_works(open_page):
    workspace.save(SCENARIO, "Bad").path.write_text("{")
    make_study("Winter")
    page = open_page("saved", scenario=SCENARIO)
    assert page.button(key="open-scenario-Bad").disabled and "damaged" in page.warning[0].value
    page.text_input(key="name-study-Winter").set_value("Spring")
    page.button(key="rename-study-Winter").click().run()
    page.button(key="delete-scenario-Bad").click().run()
    assert (names("study"), names("scenario")) == (["Spring"], [])
