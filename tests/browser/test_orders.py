"""A week of order lines and a fleet list become a plan, and the next file keeps what was set."""

from playwright.sync_api import expect

from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.editing.writing import template
from coldroute.working.store import WorkStore
from tests.browser import harness
from tests.inputs.week import DATES, FLEET, WEEK


def test_from_order_lines_to_a_valid_plan_and_on_to_the_next_file(browser, tmp_path):
    files = {"week.csv": WEEK.encode(), "fleet.csv": FLEET.encode(), "next.xlsx": template()}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)

    def kept_work():
        page.wait_for_timeout(1500)  # the server writes it a moment after each change
        return WorkStore(tmp_path / "working").get(page.url.split("work=")[1]).work

    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open().upload(tmp_path / "week.csv")
        page = tab.page
        tab.button("review-upload").click()
        page.get_by_label("Where is the depot?").fill("52.08, 5.05")
        tab.button("use-depot").click()
        expect(page.get_by_text("Loaded: week")).to_be_visible()
        tab.settle()
        page.locator(".st-key-fleet-upload input").set_input_files(tmp_path / "fleet.csv")
        expect(page.get_by_text("No truck has a limit on pallets")).to_be_visible()
        tab.settle().button("share-floor").click()
        expect(page.get_by_text("Undo: one of the pallets")).to_be_visible()
        tab.settle().button("to-plan").click()
        expect(tab.button("find-plans")).to_be_visible()
        tab.settle().page.locator(".st-key-day").get_by_role("combobox").click()
        page.get_by_role("option", name=DATES[3]).click()
        expect(page.get_by_text("9 customers").first).to_be_visible()
        tab.settle().find_plans()

        tab.upload(tmp_path / "next.xlsx")
        expect(page.get_by_text("it would replace your depots")).to_be_visible()
        tab.button("review-upload").click()
        expect(tab.button("keep-depots")).to_be_visible()
        before = kept_work()
        tab.settle().button("keep-depots").click()
        expect(page.get_by_text("Loaded: next")).to_be_visible()
        page.reload()
        expect(page.get_by_text("Loaded: next · 3 customers")).to_be_visible()
        after = kept_work().scenario
        assert tab.errors == []
        tab.close()

    day, plans = before.result.scenario, before.result.plans
    assert (day.date, day.measures) == (DATES[3], ("roll cages",))
    assert day.vehicle_types[0].names == ("AB-101", "AB-102")
    for plan in plans:
        assert not plan.unserved and not Pricer(day).plan(plan.routes, plan.unserved).faults
    assert (after.depots, after.vehicle_types) == (day.depots, day.vehicle_types)
