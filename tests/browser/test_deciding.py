"""The decision pages and the HTML report in a real browser, with names that must stay text."""

from playwright.sync_api import expect

from coldroute.report.exports.export import export
from coldroute.storage.files import to_json
from tests.exports.awkward import CURRENCY, NAMES, TRUCK, awkward_result
from tests.exports.reading import all_text


def choose(dashboard, box, option):
    dashboard.page.get_by_role("combobox", name=box, exact=True).click()
    dashboard.page.get_by_role("option").filter(has_text=option).first.click()
    dashboard.settle()


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path().read_bytes()


def test_a_planner_reads_edits_and_downloads_a_plan(dashboard, town_result, tmp_path):
    result, page = awkward_result(town_result), dashboard.page
    (tmp_path / "result.json").write_bytes(to_json(result))
    dashboard.open().upload(tmp_path / "result.json").wait_for_plans()

    dashboard.go_to("Trade-offs")
    expect(page.locator(".matrix")).to_contain_text(f"Trucks: {TRUCK}")
    expect(page.get_by_text("Balanced saves").first).to_contain_text(CURRENCY)

    dashboard.go_to("Plan details")
    routes = result.plans[result.picks["balanced"]].routes
    script = result.scenario.customers[1].id
    truck = next(n for n, route in enumerate(routes, 1) if script in route.customers)
    choose(dashboard, "Truck", f"Truck {truck}:")
    expect(page.locator(".st-key-timeline")).to_contain_text(NAMES[1][:20])
    expect(page.get_by_test_id("stMetricValue").first).to_contain_text(CURRENCY)
    choose(dashboard, "To truck", f"Truck {truck % len(routes) + 1} ·")
    page.get_by_role("button", name="Move", exact=True).click()
    expect(page.get_by_text("Changes are from the balanced plan")).to_be_visible()

    dashboard.settle().page.get_by_test_id("stPopoverButton").filter(has_text="Export").click()
    assert b",edited," in downloaded(page, "Stops (.csv)")
    page.get_by_text("Title, company, date and template").click()
    page.get_by_role("textbox", name="Company").fill("Acme <b>")
    page.keyboard.press("Enter")
    dashboard.settle()
    assert "Acme <b>" in all_text(downloaded(page, "Slides (.pptx)"), ".pptx")
    assert NAMES[1] in all_text(downloaded(page, "To print (.html)"), ".html")
    page.keyboard.press("Escape")
    page.get_by_role("tab", name="By customer").click()
    choose(dashboard.settle(), "CO₂ statement for", "007")
    stated = all_text(downloaded(page, "Statement (.html)"), ".html")
    assert ("for 007" in stated, "Acme <b>" in stated, NAMES[5] in stated) == (True, True, False)
    assert (page.evaluate("window.ran"), dashboard.errors) == (None, [])


def test_the_report_draws_offline_and_prints_every_stop(dashboard, town_result):
    result, page = awkward_result(town_result), dashboard.page
    page.set_content(export(result, ".html").decode())
    page.locator(".gl-container canvas").first.wait_for(state="attached")
    routes = page.frame_locator("iframe").locator("path.route")
    routes.first.wait_for(state="attached")
    assert routes.count() >= len(result.plans[result.picks["balanced"]].routes)

    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("img.print-only")).to_be_visible()
    printed = page.locator("main").inner_text()
    assert [name for name in NAMES if name not in printed] == []
    assert [frame.evaluate("window.ran") for frame in page.frames] == [None, None]
    assert (dashboard.outside, dashboard.errors) == ([], [])
