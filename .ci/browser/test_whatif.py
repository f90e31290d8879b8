"""A study in a real browser: points fill in, a reload finds it, Stop keeps them, one opens."""

from playwright.sync_api import expect

from tests.browser.harness import COMPILE_PATIENCE_MS


def test_a_study_fills_in_live_survives_a_reload_and_keeps_its_points_on_stop(dashboard):
    page = dashboard.open("whatif").page
    expect(page.get_by_text("11 points")).to_be_visible()
    dashboard.set_effort("Standard", key="study-effort").click("run")  # far longer than the test
    first_point = page.locator(".st-key-study-cost .scatterlayer .point").first
    first_point.wait_for(state="attached", timeout=COMPILE_PATIENCE_MS)

    dashboard.reload().click("stop")
    expect(dashboard.button("resume")).to_be_visible()
    expect(page.get_by_text("The study is unfinished")).to_be_visible()
    expect(first_point).to_be_attached()

    assert dashboard.settle().download("Table (CSV)").read_text().startswith("ev_share,unserved")

    assert dashboard.click("study-open").wait_for_plans().drawn_routes()
    assert not dashboard.errors
    assert all("tile.openstreetmap.org" in address for address in dashboard.outside)
