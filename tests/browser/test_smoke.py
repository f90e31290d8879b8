"""Short looks in Chromium, with every outside request blocked. `.ci/browser` has the journeys."""

from playwright.sync_api import expect

from coldroute.report.exports.export import export
from coldroute.report.maps.route_map import map_document
from tests.browser import harness
from tests.dashboard.test_figures import small_result
from tests.exports.awkward import NAMES, awkward_result

ODD_NAME = "<img src=x onerror=alert(1)> {{7*7}} ${1+1} **x** Łódź 冷链"


def test_a_first_visit_to_any_page_leads_to_plans_and_their_routes(tab, tmp_path):
    with harness.serve(tmp_path, command=harness.TEST_COMMAND) as tab.url:
        page = tab.open("details").page
        expect(page.get_by_text("No plans yet")).to_be_visible()
        expect(page.get_by_text("Page not found")).to_have_count(0)
        assert tab.go_to("Plan").find_plans().drawn_routes()
        tab.click("strategy-green-first")
        expect(tab.button("strategy-green-first")).to_contain_text("selected")
        assert not tab.errors


def test_a_planar_map_stands_alone_highlights_a_truck_and_keeps_text_as_text(tab):
    page = tab.page
    page.set_content(map_document(*small_result(ODD_NAME), highlight=0))
    styles = (
        "(a) => a.map((p) => ['dasharray', 'opacity'].map((n) => p.getAttribute('stroke-' + n)))"
    )
    assert page.locator("path.route").evaluate_all(styles) == [["7 6", "0.95"], [None, "0.18"]]
    for kind in ("depot", "late", "charge", "unserved"):
        expect(page.locator(f".place .{kind}")).to_be_in_viewport()
    page.locator(".place .stop").first.hover()
    expect(page.locator(".leaflet-tooltip strong")).to_have_text(ODD_NAME)
    page.get_by_role("button", name="Highlight Truck 2").press("Enter")
    assert page.locator("path.route").evaluate_all(styles) == [["7 6", "0.18"], [None, "0.95"]]
    assert not tab.outside and not tab.errors


def test_the_report_draws_offline_and_prints_every_stop(tab, town_result):
    result, page = awkward_result(town_result), tab.page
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
    assert (tab.outside, tab.errors) == ([], [])
