"""A study in a real browser: points fill in, a reload finds it, Stop keeps them, one opens."""

from playwright.sync_api import expect

from tests.browser.harness import COMPILE_PATIENCE_MS


def test_a_study_fills_in_live_survives_a_reload_and_keeps_its_points_on_stop(dashboard):
    page = dashboard.open("whatif").page
    expect(page.get_by_text("11 points")).to_be_visible()
    dashboard.button("run").click()
    first_point = page.locator(".st-key-study-cost .scatterlayer .point").first
    first_point.wait_for(state="attached", timeout=COMPILE_PATIENCE_MS)

    page.reload()
    dashboard.button("stop").click()
    expect(dashboard.button("resume")).to_be_visible()
    expect(page.get_by_text("The study is unfinished")).to_be_visible()
    expect(first_point).to_be_attached()

    with page.expect_download() as download:
        page.get_by_role("button", name="Table (CSV)").click()
    assert download.value.path().read_text().startswith("ev_share,unserved")

    dashboard.button("study-open").click()
    dashboard.wait_for_plans()
    assert dashboard.drawn_routes()
    assert not dashboard.errors
    assert all("tile.openstreetmap.org" in address for address in dashboard.outside)
