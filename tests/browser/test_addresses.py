"""From a list with no coordinates to a day that can be planned."""

from playwright.sync_api import expect

from tests.addresses.valley import hit, nominatim, write_extract
from tests.browser import harness

ORDERS = """Name,Address,Weight (kg)
Bakery,Hauptstr. 5 Oberau,100
Dairy,Seeweg 1 Unterau,200
Hotel,Uferweg 7 Weiler,50
"""


def test_addresses_are_looked_up_on_request_and_corrected_by_a_click(browser, tmp_path):
    (orders := tmp_path / "orders.csv").write_text(ORDERS)
    extract = write_extract(tmp_path / "valley.osm")

    def answer(query):
        known = "Uferweg" in str(query)
        return [hit(47.072, 9.032, house_number="7", village="Weiler")] * known

    with (
        nominatim(answer) as (address, asked),
        harness.serve(tmp_path, COLDROUTE_NOMINATIM=address, COLDROUTE_NOMINATIM_RATE="50") as url,
    ):
        tab = harness.Dashboard(browser, url).open("data").upload(orders)
        page = tab.page

        def place(name, x, y):
            page.locator(".st-key-address-chosen input").click()
            page.get_by_role("option").filter(has_text=name).click()
            tab.settle()
            frame = page.frame_locator("iframe[title*=folium]")
            frame.locator(".leaflet-container").click(position={"x": x, "y": y})
            tab.settle()

        page.get_by_label("OpenStreetMap file on this computer", exact=True).fill(str(extract))
        page.keyboard.press("Enter")
        tab.settle().button("look-up-extract").click()
        expect(
            page.get_by_text("Places from addresses: 2 town only, 1 at the house")
        ).to_be_visible()
        assert asked == []
        tab.settle().button("look-up-server").click()
        expect(page.get_by_text("1 of 2 now have a better place")).to_be_visible()
        place("Your depot", 200, 200)
        expect(tab.button("fix-accept-guessed-places")).to_be_visible()
        place("Dairy", 120, 150)
        expect(tab.button("to-plan")).to_be_visible()
        page.reload()
        expect(page.get_by_text("2 at the house, 1 set by you")).to_be_visible()
        assert (tab.errors, [url for url in tab.outside if "tile" not in url]) == ([], [])
        tab.close()
