"""What goes wrong in real files: each is named, and nothing is misread silently."""

import io
import json
import zipfile

import pytest

from coldroute.inputs.editing.writing import write_workbook
from coldroute.inputs.options import Fix
from coldroute.model.errors import InputError
from coldroute.storage.files import to_json
from tests.inputs.reading import (
    HEADINGS,
    ROWS,
    as_text,
    notes,
    problems,
    read,
    scenario_of,
    with_cell,
)

TABLE = [HEADINGS, *ROWS]


def swapped(rows):
    return [[*row[:2], row[3], row[2], *row[4:]] for row in rows]


@pytest.mark.parametrize("count", [1, len(ROWS)])
def test_swapped_coordinates_are_refused_until_the_swap_is_asked_for(count):
    table = [HEADINGS, *swapped(ROWS[:count]), *ROWS[count:]]
    said = problems(read(table))
    assert "id 007" in said and "swapped" in said
    assert scenario_of(table, fixes={Fix.SWAP}) == scenario_of(TABLE)


def test_every_problem_comes_at_once_with_its_row_id_column_and_remedy():
    table = with_cell(0, "Demand (kg)", "lots")
    table[2][2:4], table[3][5] = (0, 0), "soon"
    found = read(table).findings.problems
    assert [(p.row, p.id, p.column) for p in found] == [
        (2, "007", "Demand (kg)"),
        (3, "7", "Latitude"),
        (4, "C3", "From"),
    ]
    assert all(problem.remedy for problem in found)
    reading = read(table, fixes={Fix.SKIP})
    assert [c.id for c in reading.scenario.customers] == ["C4", "C5"]
    assert "007 (row 2)" in notes(reading)


@pytest.mark.parametrize("cell", ["NaN", "inf", "-5", "1e999"])
def test_figures_that_are_no_weight(cell):
    assert "id C3, column Demand (kg)" in problems(read(with_cell(2, "Demand (kg)", cell)))


def test_007_and_7_are_two_ids_but_a_repeat_is_refused():
    assert [c.id for c in scenario_of(TABLE).customers[:2]] == ["007", "7"]
    assert "C3" in problems(read(with_cell(4, "Id", "C3")))


def test_one_heading_merged_over_both_ends_of_the_window():
    merged = write_workbook({"Day": [[*HEADINGS[:5], "Time window", None], *ROWS]})
    assert scenario_of(merged) == scenario_of(TABLE)


def test_an_overnight_window_ends_next_day_and_the_depot_stays_open():
    table = with_cell(0, "From", "22:00")
    table[1][6] = "02:00"
    reading = read(table)
    assert reading.scenario.customers[0].windows[1:3] == (1320, 1560)
    assert reading.scenario.depots[0].hours[1] > 1560
    assert "next day: 007" in notes(reading)


def test_a_blank_end_is_open():
    assert scenario_of(with_cell(0, "From", "")).customers[0].windows[:3] == (0, 0, 600)
    assert scenario_of(with_cell(0, "To", "")).customers[0].windows.end == float("inf")


def test_an_unknown_heading_is_listed_and_can_be_mapped():
    table = [[*HEADINGS[:4], "Zork", *HEADINGS[5:]], *ROWS]
    reading = read(table)
    assert "Zork" in notes(reading) + problems(reading)
    mapped = scenario_of(table, columns={"Zork": "demand:lb"})
    assert mapped.customers[1].demand_kg == pytest.approx(244.94, abs=0.01)


def test_addresses_without_coordinates():
    assert "oordinates" in problems(read("Name,Address,City,Load\nDeli,1 High St,Leeds,40\n"))


def test_a_figure_that_could_be_a_thousand_times_more_is_named_and_can_be_settled():
    table = "Lat;Lon;Load\n52;5;1,200\n52;5;2,500\n"
    reading = read(table)
    assert "1,200" in problems(reading) + notes(reading)
    assert [scenario_of(table, decimal=mark).customers[0].demand_kg for mark in ".,"] == [1200, 1.2]


def test_orders_at_one_address_can_become_one_visit():
    table = [*TABLE, ["C6", "Épicerie", 52.03, 5.17, 50, "14:00", "16:00"]]
    assert "one address" in notes(read(table))
    merged = scenario_of(table, fixes={Fix.MERGE}).customers[2]
    assert (merged.id, merged.demand_kg, merged.windows[1:3]) == ("C3+C6", 200, (840, 900))
    assert merged.service_min == scenario_of(table).customers[2].service_min


def test_an_order_too_large_for_any_truck_can_be_split():
    table = with_cell(2, "Demand (kg)", 30_000)
    assert "Larger than any truck" in notes(read(table))
    day = scenario_of(table, fixes={Fix.SPLIT})
    parts = [c.demand_kg for c in day.customers if c.id.startswith("C3/")]
    assert sum(parts) == pytest.approx(30_000)
    assert max(parts) <= max(kind.capacity_kg for kind in day.vehicle_types)


def in_cages(*cages):
    """Light orders at one address, and one truck with room for 15 roll cages."""
    orders = [[f"C{n}", 52.03, 5.17, 100, count] for n, count in enumerate(cages, 1)]
    return write_workbook(
        {
            "Orders": [["Id", "Latitude", "Longitude", "Weight (kg)", "Roll cages"], *orders],
            "Fleet": [["Truck type", "Payload (kg)", "Roll cages"], ["Box", 3000, 15]],
        }
    )


def test_orders_are_merged_only_as_far_as_their_cages_fit():
    day = scenario_of(in_cages(10, 10, 5), fixes={Fix.MERGE})
    assert {c.id: c.demand_units["roll cages"] for c in day.customers} == {"C1+C3": 15, "C2": 10}


def test_an_order_of_too_many_cages_can_be_split():
    assert "left unserved: C1 (100 kg, 45 roll cages)" in notes(read(in_cages(45)))
    day = scenario_of(in_cages(45), fixes={Fix.SPLIT})
    assert [c.demand_units["roll cages"] for c in day.customers] == [15, 15, 15]


def test_a_table_without_a_depot_asks_for_one():
    assert "no depot" in problems(read(TABLE, depot=None))


def test_the_command_refuses_with_exit_2_and_names_the_flag(run_cli, tmp_path):
    path, out = tmp_path / "day.csv", tmp_path / "day.json"
    path.write_text(as_text([HEADINGS, *swapped(ROWS[:1]), *ROWS[1:]]), "utf-8")
    words = ("import", path, "--depot", "52.08,5.05", "--out", out)
    refused = run_cli(*words)
    assert (refused.code, out.exists()) == (2, False)
    assert "--swap-lat-lon" in refused.err
    assert run_cli(*words, "--swap-lat-lon").code == 0
    assert json.loads(out.read_bytes())["customers"][0]["lat"] == 52.09


def test_too_many_customers():
    rows = [[n, "", 52 + n / 1e5, 5.1, 1, "", ""] for n in range(5001)]
    assert "5,000" in problems(read([HEADINGS, *rows]))


def test_too_large_a_table():
    with pytest.raises(InputError, match="40 MB"):
        read(b"Lat,Lon\n" + b"52.1,5.1\n" * 4_800_000)


def test_a_workbook_that_unpacks_too_far():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (200 * 1024**2 + 1))
    with pytest.raises(InputError, match="201 MB, over the limit of 200 MB"):
        read(packed.getvalue())


@pytest.mark.parametrize(
    ("field", "value", "named"),
    [
        ("demand_kg", float("nan"), "demand_kg|NaN"),
        ("demand_kg", -1, "demand_kg"),
        ("id", "7", "7"),
        ("product", "caviar", "caviar"),
        ("vehicle_types", ["barge"], "barge"),
        ("colour", "red", "colour"),
    ],
)
def test_a_scenario_files_fault_is_named(field, value, named):
    data = json.loads(to_json(scenario_of(TABLE)))
    data["customers"][0][field] = value
    with pytest.raises(InputError, match=named):
        read(json.dumps(data), depot=None)
