"""From a list with no coordinates to a day that can be planned."""

from playwright.sync_api import expect

from tests.addresses.valley import hit, nominatim, write_extract
from tests.browser import harness

ORDERS = """Name,Address,Weight (kg)
Bakery,Hauptstr. 5 Oberau,100
Dairy,Seeweg 1 Unterau,200
Hotel,Uferweg 7 Weiler,50
"""


def test_addresses_are_looked_up_on_request_and_corrected_by_a_click(tab, tmp_path):
    (orders := tmp_path / "orders.csv").write_text(ORDERS)
    extract = write_extract(tmp_path / "valley.osm")

    def answer(query):
        known = "Uferweg" in str(query)
        return [hit(47.072, 9.032, house_number="7", village="Weiler")] * known

    with (
        nominatim(answer) as (address, asked),
        harness.serve(
            tmp_path, COLDROUTE_NOMINATIM=address, COLDROUTE_NOMINATIM_RATE="50"
        ) as tab.url,
    ):
        page = tab.open("data").upload(orders).page

        def place(name, x, y):
            tab.choose("Correct a place", name)
            frame = page.frame_locator("iframe[title*=folium]")
            frame.locator(".place").first.wait_for(state="attached")
            tab.click(frame.locator(".leaflet-container"), position={"x": x, "y": y})

        tab.type_into("OpenStreetMap file on this computer", str(extract)).click("look-up-extract")
        expect(page.get_by_text("addresses: 2 town only, 1 at the house")).to_be_visible()
        assert asked == []
        tab.click("look-up-server")
        expect(page.get_by_text("addresses: 1 town only, 2 at the house")).to_be_visible()
        place("Your depot", 200, 200)
        expect(tab.button("fix-accept-guessed-places")).to_be_visible()
        place("Dairy", 120, 150)
        expect(tab.button("to-plan")).to_be_visible()
        tab.reload()
        expect(page.get_by_text("2 at the house, 1 set by you")).to_be_visible()
        assert (tab.errors, [url for url in tab.outside if "tile" not in url]) == ([], [])
