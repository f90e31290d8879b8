"""The main job in Chromium, with every outside request blocked."""

import math
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser import harness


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


def resting_camera(dashboard):
    """The view glides on for a moment after a drag."""
    seen = [None]

    def is_at_rest():
        seen.append(dashboard.settle().camera())
        return seen[-1] == seen[-2]

    dashboard.until(is_at_rest)
    return seen[-1]


def test_upload_set_controls_solve_click_a_point_and_switch_strategy(dashboard, tmp_path):
    page = dashboard.open().upload(customer_table(tmp_path / "orders.csv")).page
    expect(dashboard.map.locator(".place .customer")).to_have_count(22)

    dashboard.press(page.locator(".st-key-ev-share").get_by_role("slider"), "End")
    dashboard.type_into("Truck capacity (kg)", "3500")
    dashboard.choose("Time-window strictness", "Up to 90 min").find_plans()
    expect(dashboard.map.locator(".place .stop, .place .late")).to_have_count(22)
    expect(dashboard.map.locator(".legend")).to_contain_text("Distances are estimates")
    expect(dashboard.map.locator(".trucks button.diesel")).to_have_count(0)

    box, opening_view = dashboard.front.bounding_box(), dashboard.camera()
    page.mouse.move(box["x"] + 60, box["y"] + box["height"] - 30)
    page.mouse.down()
    page.mouse.move(box["x"] + 100, box["y"] + box["height"] - 30, steps=4)
    page.mouse.up()
    turned = resting_camera(dashboard)
    assert turned != pytest.approx(opening_view, abs=0.01)
    plan = lone_plan(dashboard)
    dashboard.click_at(*dashboard.pixel_of(plan), plan)
    expect(dashboard.front).to_have_attribute("data-selected", str(plan))
    assert dashboard.camera() == pytest.approx(turned, abs=0.01)

    def routes_of(strategy):
        """The map is a frame of its own, and may still show the plan before."""
        dashboard.click(f"strategy-{strategy}")
        expect(dashboard.button(f"strategy-{strategy}")).to_contain_text("selected")
        return sorted(dashboard.drawn_routes())

    dashboard.until(lambda: routes_of("cost-first") != routes_of("service-first"))

    dashboard.reload().wait_for_plans()
    expect(page.get_by_label("Truck capacity (kg)", exact=True)).to_have_value("3500")
    expect(page.locator(".st-key-strictness").get_by_role("combobox")).to_have_value(
        "Up to 90 min early or late"
    )
    assert {urlsplit(url).hostname for url in dashboard.outside} == {"tile.openstreetmap.org"}
    assert not dashboard.errors


def test_a_search_survives_a_page_switch_and_a_reload_and_stop_keeps_its_plans(dashboard):
    page = dashboard.open().set_effort("Thorough").click("find-plans").page
    page.locator(".st-key-live-front canvas").wait_for(timeout=harness.COMPILE_PATIENCE_MS)
    dashboard.go_to("Roads").reload()
    expect(page.get_by_text(re.compile(r"Searching: \d+ plans? so far"))).to_be_visible()
    dashboard.click("stop-search")
    expect(dashboard.button("stop-search")).to_have_count(0)
    assert dashboard.go_to("Plan").wait_for_plans().drawn_routes()
    assert not dashboard.errors


def test_every_view_of_the_plans_selects(dashboard, plans_file, town_result):
    def is_selected(plan):
        expect(dashboard.front).to_have_attribute("data-selected", str(plan))

    page = dashboard.open().upload(plans_file).wait_for_plans().click("strategy-cost-first").page
    is_selected(cheapest := town_result.picks["cost-first"])
    dashboard.press(dashboard.front, "ArrowRight")
    is_selected(cheapest + 1)

    dashboard.click(page.get_by_text("Table", exact=True))
    table = page.get_by_test_id("stDataFrame")
    table.locator("canvas td").first.wait_for(state="attached")
    dashboard.click(table, position={"x": 16, "y": 50}, delay=80)
    dashboard.click(page.get_by_text("2D", exact=True))
    is_selected(0)

    plan = lone_plan(dashboard)
    dashboard.click_at(*dashboard.pixel_of(plan), plan)
    is_selected(plan)
    assert not dashboard.errors
