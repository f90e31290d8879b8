"""Tables with addresses and no coordinates."""

from pytest import approx

from coldroute.inputs.build.kept import Kept
from coldroute.inputs.build.places.address_rows import located_in
from coldroute.inputs.editing import address_edits
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import Fix
from coldroute.model.cautions import cautions_of
from coldroute.storage.files import from_json
from tests.addresses.valley import DEPOT, TOWNS, hit, nominatim
from tests.inputs.reading import as_text, problems, read

ORDERS = [
    ["Customer no", "Name", "Street", "House number", "Postcode", "Town", "Weight (kg)"],
    ["A", "Bakery", "Hauptstr.", "5", "9001", "Oberau", 100],
    ["B", "Dairy", "Seeweg", "1", "", "Unterau", 200],
]
AGREED = {"depot": DEPOT, "fixes": {Fix.GUESSES}}


def test_a_guess_needs_consent_and_then_stays_in_view(valley):
    refused = read(ORDERS, depot=DEPOT, address_map=valley)
    assert [(p.id, Fix.GUESSES in p.settled_by) for p in refused.findings.problems] == [("B", True)]
    day = read(ORDERS, address_map=valley, **AGREED).scenario
    assert [c.precision for c in day.customers] == ["house", "town"]
    assert day.customers[1].point == approx(TOWNS["Unterau"])
    assert [text.endswith(": Dairy.") for text in cautions_of(day)] == [True]


def test_an_address_that_is_nowhere_is_refused_even_with_consent():
    rows = [["Address", "Weight (kg)"], ["1 Nowhere Lane; Qqqton", 5]]
    assert "was not found" in problems(read(as_text(rows, "\t"), **AGREED))


def test_yesterdays_guess_does_not_pass_for_a_known_place(valley):
    yesterday = read(ORDERS, address_map=valley, **AGREED).scenario
    today = Draft.of_file(as_text(ORDERS).encode(), "next.csv", Kept(yesterday)).reading
    assert [problem.id for problem in today.findings.problems] == ["B"]
    assert today.located[0].location.precision == "house"


def test_a_click_moves_the_customer_lifts_the_caution_and_holds_for_the_next_file(valley):
    day = read(ORDERS, address_map=valley, **AGREED).scenario
    moved = address_edits.with_places(day, address_edits.picked(located_in(day)[1], (47.06, 9.0)))
    assert (moved.customers[1].point, cautions_of(moved)) == ((47.06, 9.0), [])
    assert read(ORDERS, depot=DEPOT).scenario.customers == moved.customers


def test_customers_with_only_a_town_are_corrected_one_by_one():
    rows = [["Name", "Town"], ["Bakery", "Vaduz"], ["Dairy", "Vaduz"]]
    places = address_edits.picked(read(rows, depot=DEPOT).located[0], (47.14, 9.52))
    day = read(rows, places=places, **AGREED).scenario
    assert [customer.precision for customer in day.customers] == ["picked", "town"]


def test_the_command_sends_addresses_only_when_told_to(run_cli, tmp_path, monkeypatch):
    (orders := tmp_path / "orders.csv").write_text(as_text(ORDERS))
    words = ("import", orders, "--depot", "47.02,9.02", "--out", out := tmp_path / "day.json")

    def answer(query):
        number, _ = query["street"].split()
        return [hit(47.0, 9 + int(number) / 100, house_number=number, village=query["city"])]

    with nominatim(answer) as (url, asked):
        monkeypatch.setenv("COLDROUTE_NOMINATIM", url)
        refused = run_cli(*words)
        assert (refused.code, asked) == (2, [])
        assert "--nominatim URL" in refused.err
        assert run_cli(*words, "--nominatim", url).code == 0
    assert [c.lon for c in from_json(out.read_bytes()).customers] == [9.05, 9.01]
    assert not any("Bakery" in str(query) for _, query in asked)


def test_a_place_in_the_file_is_shared_by_address_and_never_by_a_chains_name():
    rows = [
        ["Date", "Customer no", "Name", "Address", "Lat", "Lon"],
        ["2027-03-01", "A", "Spar", "", 47.0, 9.0],
        ["2027-03-01", "C", "Deli", "Seeweg 1 Vaduz", 47.1, 9.1],
        ["2027-03-02", "A", "Spar", "", "", ""],
        ["2027-03-02", "B", "Spar", "", "", ""],
        ["2027-03-02", "D", "Kiosk", "Seeweg 1 Vaduz", "", ""],
        ["2027-03-02", "C", "Deli", "Seeweg 1 Vaduz", "", ""],
    ]
    day = read(rows, depot=DEPOT, date="2027-03-02", fixes={Fix.SKIP}).scenario
    assert [(c.id, c.lat) for c in day.customers] == [("A", 47.0), ("D", 47.1), ("C", 47.1)]
