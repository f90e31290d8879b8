"""A fleet is described, saved and found again after a restart."""

import json

from playwright.sync_api import expect

from tests.browser import harness

NAME = "Mon *1* <b>50%</b> :smile:"


def test_an_edited_fleet_is_saved_and_outlives_the_server(browser, tmp_path):
    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("fleet")
        tab.type_into("Payload (kg)", "2750").type_into("Payload (kg)", "0")
        expect(tab.page.get_by_text("Not changed")).to_be_visible()
        expect(tab.box("Payload (kg)")).to_have_value("2750")
        name = tab.open_popover("Save").get_by_label("Name")
        name.fill(NAME)
        tab.press(name, "Enter")
        tab.close()

    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("saved")
        expect(tab.page.get_by_text("Mon *1* <b>50%</b>")).to_be_visible()
        (copy := tmp_path / "copy.json").write_bytes(tab.download("Download").read_bytes())
        assert json.loads(copy.read_bytes())["vehicle_types"][0]["capacity_kg"] == 2750
        tab.upload(copy).click("open-scenario-copy").go_to("Fleet and prices")
        expect(tab.box("Payload (kg)")).to_have_value("2750")
        assert tab.errors == []
        tab.close()


def test_a_typed_comma_is_kept_and_a_double_click_changes_one_type(dashboard):
    page, upkeep = dashboard.open("fleet").page, dashboard.box("Upkeep (EUR/km)")
    upkeep.clear()
    upkeep.press_sequentially("0,25")
    dashboard.press(upkeep, "Enter")
    expect(upkeep).to_have_value("0.25")

    types = page.locator(".st-key-fleet-truck").get_by_role("radio")
    dashboard.open_popover("Add a type")
    dashboard.click("truck-add", click_count=2, delay=60)
    expect(types).to_have_count(3)
    # The second click may have brought back the popover and the first type, as the page had them.
    dashboard.close_popover()
    if not types.first.is_checked():
        dashboard.click(page.locator(".st-key-fleet-truck").get_by_text("diesel-7.5t", exact=True))
    expect(dashboard.box("Payload (kg)")).to_have_value("3000")
    confirm = dashboard.open_popover("Remove this type").get_by_role("button", name="Remove")
    dashboard.click(confirm, click_count=2, delay=150)
    expect(types).to_have_count(2)
    # "Fit to the orders" lies under that button, and would change the count.
    expect(page.get_by_text("2 × 2,400 kg, electric")).to_be_visible()


def test_a_double_click_on_undo_goes_back_at_most_two_steps_and_loses_none(dashboard):
    payload = dashboard.open("fleet").box("Payload (kg)")
    typed = ["2100", "2200", "2300", "2400"]
    for kg in typed:
        dashboard.type_into("Payload (kg)", kg)
    dashboard.click("undo", click_count=2, delay=100).reload()
    # The server takes two clicks for one if the second comes before it has begun on the first.
    shown = payload.input_value()
    assert shown in ("2200", "2300")
    for kg in typed[typed.index(shown) + 1 :]:
        dashboard.click("redo")
        expect(payload).to_have_value(kg)
    expect(dashboard.button("redo")).to_be_disabled()
