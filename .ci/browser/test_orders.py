"""A week of order lines and a fleet list become a plan, and the next file keeps what was set."""

from playwright.sync_api import expect

from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.editing.writing import template
from tests.inputs.week import DATES, FLEET, WEEK


def test_from_order_lines_to_a_valid_plan_and_on_to_the_next_file(dashboard, server_dir, tmp_path):
    files = {"week.csv": WEEK.encode(), "fleet.csv": FLEET.encode(), "next.xlsx": template()}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)

    page = dashboard.open().upload(tmp_path / "week.csv").click("review-upload").page
    page.get_by_label("Where is the depot?").fill("52.08, 5.05")
    dashboard.click("use-depot")
    expect(page.get_by_text("Loaded: week")).to_be_visible()
    dashboard.upload(tmp_path / "fleet.csv", within="st-key-fleet-upload")
    expect(page.get_by_text("No truck has a limit on pallets")).to_be_visible()
    dashboard.click("share-floor")
    expect(page.get_by_text("Undo: one of the pallets")).to_be_visible()
    dashboard.click("to-plan").choose(page.locator(".st-key-day").get_by_role("combobox"), DATES[3])
    expect(page.get_by_text("9 customers").first).to_be_visible()

    dashboard.find_plans().upload(tmp_path / "next.xlsx")
    expect(page.get_by_text("it would replace your depots")).to_be_visible()
    before = dashboard.click("review-upload").kept_work(server_dir, lambda work: work.result)
    dashboard.click("keep-depots").reload()
    expect(page.get_by_text("Loaded: next · 3 customers")).to_be_visible()
    after = dashboard.kept_work(server_dir, lambda work: work.scenario.name == "next").scenario
    assert dashboard.errors == []

    day, plans = before.result.scenario, before.result.plans
    assert (day.date, day.measures) == (DATES[3], ("roll cages",))
    assert day.vehicle_types[0].names == ("AB-101", "AB-102")
    for plan in plans:
        assert not plan.unserved and not Pricer(day).plan(plan.routes, plan.unserved).faults
    assert (after.depots, after.vehicle_types) == (day.depots, day.vehicle_types)
