"""A fleet is described, saved and found again after a restart."""

import json

from playwright.sync_api import expect

from tests.browser import harness

NAME = "Mon *1* <b>50%</b> :smile:"


def type_into(tab, label, text):
    box = tab.page.get_by_label(label, exact=True).filter(visible=True).first
    box.fill(text)
    box.press("Enter")
    tab.settle()
    return box


def test_an_edited_fleet_is_saved_and_outlives_the_server(browser, tmp_path):
    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("fleet")
        payload = type_into(tab, "Payload (kg)", "2750")
        type_into(tab, "Payload (kg)", "0")
        expect(tab.page.get_by_text("Not changed")).to_be_visible()
        expect(payload).to_have_value("2750")
        tab.button("fleet-save").click()
        name = tab.page.get_by_test_id("stPopoverBody").get_by_label("Name")
        name.fill(NAME)
        name.press("Enter")
        expect(tab.page.get_by_text("Saved the scenario as")).to_be_visible()
        tab.close()

    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("saved")
        expect(tab.page.get_by_text("Mon *1* <b>50%</b>")).to_be_visible()
        with tab.page.expect_download() as download:
            tab.page.get_by_role("button", name="Download").click()
        copy = tmp_path / "copy.json"
        download.value.save_as(copy)
        assert json.loads(copy.read_bytes())["vehicle_types"][0]["capacity_kg"] == 2750
        tab.upload(copy)
        expect(tab.page.get_by_text("Saved the scenario as “copy”")).to_be_visible()
        tab.button("open-scenario-copy").click()
        tab.page.wait_for_url(lambda address: "saved" not in address)
        tab.settle().go_to("Fleet and prices")
        expect(tab.page.get_by_label("Payload (kg)", exact=True)).to_have_value("2750")
        assert tab.errors == []
        tab.close()


def test_a_typed_comma_is_kept_and_a_double_click_changes_one_type(browser, tmp_path):
    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("fleet")
        upkeep = tab.page.get_by_label("Upkeep (EUR/km)", exact=True)
        upkeep.clear()
        upkeep.press_sequentially("0,25")
        upkeep.press("Enter")
        expect(upkeep).to_have_value("0.25")

        types = tab.page.locator(".st-key-fleet-truck").get_by_role("radio")
        tab.page.get_by_role("button", name="Add a type").click()
        tab.button("truck-add").dblclick(delay=60)
        tab.settle()
        expect(types).to_have_count(3)
        tab.page.locator(".st-key-fleet-truck").get_by_text("diesel-7.5t", exact=True).click()
        expect(tab.page.get_by_label("Payload (kg)", exact=True)).to_have_value("3000")
        tab.settle().page.get_by_role("button", name="Remove this type").click()
        confirm = tab.page.get_by_test_id("stPopoverBody").get_by_role("button", name="Remove")
        confirm.dblclick(delay=150)
        tab.settle()
        expect(types).to_have_count(2)
        expect(tab.page.get_by_text("2 × 2,400 kg, electric")).to_be_visible()
        tab.close()
