"""The decision pages in a real browser, with names that must stay text."""

from playwright.sync_api import expect

from coldroute.storage.files import to_json
from tests.exports.awkward import CURRENCY, NAMES, TRUCK, awkward_result
from tests.exports.reading import all_text


def test_a_planner_reads_edits_and_downloads_a_plan(dashboard, town_result, tmp_path):
    result, page = awkward_result(town_result), dashboard.page
    (tmp_path / "result.json").write_bytes(to_json(result))
    dashboard.open().upload(tmp_path / "result.json").wait_for_plans()

    def text_of(button, suffix):
        return all_text(dashboard.download(button).read_bytes(), suffix)

    dashboard.go_to("Trade-offs")
    expect(page.locator(".matrix")).to_contain_text(f"Trucks: {TRUCK}")
    expect(page.get_by_text("Balanced saves").first).to_contain_text(CURRENCY)

    dashboard.go_to("Plan details")
    routes = result.plans[result.picks["balanced"]].routes
    script = result.scenario.customers[1].id
    truck = next(n for n, route in enumerate(routes, 1) if script in route.customers)
    dashboard.choose("Truck", f"Truck {truck}:")
    expect(page.locator(".st-key-timeline")).to_contain_text(NAMES[1][:20])
    expect(page.get_by_test_id("stMetricValue").first).to_contain_text(CURRENCY)
    dashboard.choose("To truck", f"Truck {truck % len(routes) + 1} ·")
    dashboard.click(page.get_by_role("button", name="Move", exact=True))
    expect(page.get_by_text("Changes are from the balanced plan")).to_be_visible()

    dashboard.open_popover("Export")
    assert b",edited," in dashboard.download("Stops (.csv)").read_bytes()
    page.get_by_text("Title, company, date and template").click()
    dashboard.type_into("Company", "Acme <b>")
    assert "Acme <b>" in text_of("Slides (.pptx)", ".pptx")
    assert NAMES[1] in text_of("To print (.html)", ".html")
    dashboard.close_popover()
    dashboard.click(page.get_by_role("tab", name="By customer"))
    dashboard.choose("CO₂ statement for", "007")
    stated = text_of("Statement (.html)", ".html")
    assert ("for 007" in stated, "Acme <b>" in stated, NAMES[5] in stated) == (True, True, False)
    assert (page.evaluate("window.ran"), dashboard.errors) == (None, [])
