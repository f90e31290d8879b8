"""A messy workbook is corrected, solved, saved, and opened again after a restart."""

from playwright.sync_api import expect

from tests.browser import harness
from tests.inputs.messy import messy_workbook


def test_from_a_messy_workbook_to_a_result_that_outlives_the_server(browser, tmp_path):
    path = tmp_path / "week-10.xlsx"
    path.write_bytes(messy_workbook())
    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open().upload(path)
        page = tab.page
        expect(page.get_by_text("is not loaded yet")).to_be_visible()
        tab.click("review-upload")
        expect(page.get_by_text("look swapped")).to_be_visible()
        tab.choose(page.get_by_role("combobox", name="Tonnage").first, "Delivery", search=True)
        tab.choose("Unit of Tonnage", "in t", search=True)
        page.get_by_label("Where is the depot?").fill("52.08, 5.05")
        for key in ("use-depot", "fix-swap-lat-lon", "fix-skip-bad-rows", "to-plan"):
            tab.click(key)
        expect(page.get_by_text("10 customers").first).to_be_visible()
        routes = tab.find_plans().drawn_routes()
        name = tab.open_popover("Save").get_by_label("Name")
        name.fill("Monday")
        tab.press(name, "Enter")
        tab.close()

    with harness.serve(tmp_path) as url:
        tab = harness.Dashboard(browser, url).open("saved")
        tab.click("open-result-Monday")
        assert len(tab.wait_for_plans().drawn_routes()) == len(routes)
        expect(tab.page.get_by_text("10 customers").first).to_be_visible()
        assert tab.errors == []
        tab.close()
