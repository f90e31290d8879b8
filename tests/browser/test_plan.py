"""The main job in Chromium, with every outside request blocked."""

import math
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from coldroute.report.maps.route_map import map_document
from tests.browser import harness
from tests.dashboard.test_figures import small_result

ODD_NAME = "<img src=x onerror=alert(1)> {{7*7}} ${1+1} **x** Łódź 冷链"


def customer_table(path):
    rows = ["ID,Name,Type,Latitude,Longitude,Demand (kg),From,To", "D,Depot,depot,48.1,11.5,,,"]
    for n in range(22):
        reach, opens = 0.05 + 0.012 * (n * 7 % 11), 7 + n * 5 % 7
        place = f"{48.1 + reach * math.sin(n):.4f},{11.5 + 1.5 * reach * math.cos(n):.4f}"
        rows.append(f"{n},Shop {n},customer,{place},{150 + 20 * n},{opens}:00,{opens}:30")
    path.write_text("\n".join(rows))
    return path


def lone_plan(dashboard):
    """The unselected plan whose point is furthest from any other on the screen."""
    plans = dashboard.front.evaluate("(plot) => plot.data.flatMap((t) => t.customdata ?? [])")
    pixels = {plan: dashboard.pixel_of(plan) for plan in set(plans) - {None}}

    def room(plan):
        return min(math.dist(pixels[plan], at) for other, at in pixels.items() if other != plan)

    return max(pixels.keys() - {dashboard.selected_plan()}, key=room)


def test_upload_set_controls_solve_click_a_point_and_switch_strategy(dashboard, tmp_path):
    page = dashboard.open().upload(customer_table(tmp_path / "orders.csv")).page
    expect(dashboard.map.locator(".place .customer")).to_have_count(22)

    page.locator(".st-key-ev-share").get_by_role("slider").press("End")
    expect(page.locator(".st-key-ev-share")).to_contain_text("100%")
    dashboard.settle()
    page.get_by_label("Truck capacity (kg)", exact=True).fill("3500")
    page.keyboard.press("Enter")
    dashboard.settle()
    page.locator(".st-key-strictness").get_by_role("combobox").click()
    page.get_by_role("option", name="Up to 90 min").click()
    dashboard.settle().find_plans()
    expect(dashboard.map.locator(".place .stop, .place .late")).to_have_count(22)
    expect(dashboard.map.locator(".legend")).to_contain_text("Distances are estimates")
    expect(dashboard.map.locator(".trucks button.diesel")).to_have_count(0)

    box, opening_view = dashboard.front.bounding_box(), dashboard.camera()
    page.mouse.move(box["x"] + 60, box["y"] + box["height"] - 30)
    page.mouse.down()
    page.mouse.move(box["x"] + 100, box["y"] + box["height"] - 30, steps=4)
    page.mouse.up()
    turned = dashboard.settle().camera()
    assert turned != pytest.approx(opening_view, abs=0.01)
    plan = lone_plan(dashboard)
    dashboard.click_point(plan)
    expect(dashboard.front).to_have_attribute("data-selected", str(plan))
    assert dashboard.camera() == pytest.approx(turned, abs=0.01)

    address, routes = page.url, []
    for strategy in ("cost-first", "service-first"):
        dashboard.button(f"strategy-{strategy}").click()
        expect(dashboard.button(f"strategy-{strategy}")).to_contain_text("selected")
        routes.append(dashboard.settle().drawn_routes())
    assert routes[0] and routes[1] and sorted(routes[0]) != sorted(routes[1])
    assert page.url == address, "a new search would have a new id"

    page.reload()
    dashboard.wait_for_plans()
    expect(page.get_by_label("Truck capacity (kg)", exact=True)).to_have_value("3500")
    expect(page.locator(".st-key-strictness").get_by_role("combobox")).to_have_value(
        "Up to 90 min early or late"
    )
    assert {urlsplit(url).hostname for url in dashboard.outside} == {"tile.openstreetmap.org"}
    assert not dashboard.errors


def test_a_search_survives_a_page_switch_and_a_reload_and_every_view_selects(dashboard):
    page = dashboard.open().start_search("Thorough").page
    page.locator(".st-key-live-front canvas").wait_for(timeout=harness.COMPILE_PATIENCE_MS)
    dashboard.go_to("Roads")
    page.reload()
    dashboard.settle()
    # On a quick machine the search may be over by now, which serves as well.
    page.evaluate("document.querySelector('.st-key-stop-search button')?.click()")
    dashboard.go_to("Plan").wait_for_plans()

    dashboard.button("strategy-cost-first").click()
    before = dashboard.settle().selected_plan()
    dashboard.front.press("ArrowRight")
    expect(dashboard.front).not_to_have_attribute("data-selected", str(before))

    dashboard.settle().page.get_by_text("Table", exact=True).click()
    dashboard.settle()
    page.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 50}, delay=80)
    dashboard.settle().page.get_by_text("2D", exact=True).click()
    expect(dashboard.front).to_have_attribute("data-selected", "0")

    dashboard.button("strategy-service-first").click()
    expect(dashboard.front).not_to_have_attribute("data-selected", "0")
    before = dashboard.settle().selected_plan()
    point = dashboard.front.locator(".scatterlayer .point").first
    point.hover(force=True)
    page.locator(".front-plot.over-plan").wait_for()
    page.wait_for_timeout(300)
    point.click(force=True, delay=80)
    expect(dashboard.front).not_to_have_attribute("data-selected", str(before))
    assert not dashboard.errors


def test_the_first_visit_may_be_to_any_page(browser, tmp_path):
    with harness.serve(tmp_path) as url:
        visitor = harness.Dashboard(browser, url).open("details")
        expect(visitor.page.get_by_text("No plans yet")).to_be_visible()
        expect(visitor.page.get_by_text("Set up").first).to_be_attached()
        expect(visitor.page.get_by_text("Page not found")).to_have_count(0)
        visitor.close()


def test_a_planar_map_stands_alone_highlights_a_truck_and_keeps_text_as_text(dashboard):
    page = dashboard.page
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
    assert not dashboard.outside and not dashboard.errors
