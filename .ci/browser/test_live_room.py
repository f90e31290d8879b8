"""A meeting in Projector, in a real browser."""

from playwright.sync_api import expect

_GHOST = "(plot) => plot.data?.find((trace) => trace.name === 'Before')?.x.length ?? 0"
_TICK_PX = "(plot) => plot._fullLayout?.scene?.xaxis.tickfont.size ?? 0"


def test_three_questions_stand_side_by_side_after_at_most_eight_actions(dashboard):
    page = dashboard.open().find_plans().page
    headline = page.locator(".headline")
    plain_tick_px = dashboard.until(lambda: dashboard.front.evaluate(_TICK_PX))
    asked_before = dashboard.runs.asked

    dashboard.click("projector").wait_for_plans()
    dashboard.until(lambda: dashboard.front.evaluate(_TICK_PX) > plain_tick_px)
    assert not dashboard.front.evaluate(_GHOST)

    dashboard.press(page.locator(".st-key-ev-share").get_by_role("slider"), "End")
    expect(headline).to_contain_text("trucks electric instead of")
    expect(dashboard.map.locator(".trucks button.diesel")).to_have_count(0)
    dashboard.until(lambda: dashboard.front.evaluate(_GHOST))
    dashboard.click(page.locator(".st-key-truck-size").get_by_text("12 t"))
    expect(headline).to_contain_text("With a payload of")
    dashboard.choose("Time-window strictness", "Up to 90 min")
    expect(headline).to_contain_text("windows ±90 min")
    dashboard.click("compare-settings")
    actions = dashboard.runs.asked - asked_before + 1  # opening the select asks nothing

    settings = page.locator(".side-by-side thead th")
    asked = ["100% electric", "5,500 kg payload", "±90 min"]
    expected = ["As loaded", *(", ".join(asked[:count]) for count in (1, 2, 3))]
    expect(settings).to_have_text(expected)
    expect(page.locator(".side-by-side")).to_be_in_viewport(ratio=1)
    assert actions <= 8

    dashboard.reload()
    expect(settings).to_have_text(expected)
    dashboard.click("leave-projector")
    expect(page.get_by_role("heading", name="Present and export")).to_be_visible()
    assert not dashboard.errors


def test_an_open_list_stays_open_through_a_redraw_such_as_a_polish_makes(dashboard, plans_file):
    page = dashboard.open().upload(plans_file).wait_for_plans().page
    page.get_by_role("combobox", name="Time-window strictness").click()
    expect(option := page.get_by_role("option", name="Up to 90 min")).to_be_visible()
    with dashboard.answered():
        dashboard.button("strategy-green-first").dispatch_event("click")  # the focus stays
    expect(dashboard.button("strategy-green-first")).to_contain_text("selected")
    expect(option).to_be_visible()
