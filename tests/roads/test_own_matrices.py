"""Users' own tables: each layout gives the same matrix, and each fault is named."""

import io
from datetime import timedelta

import numpy as np
import pytest
import xlsxwriter

from coldroute.inputs.distances.matrices import MatrixFile, matrix_template, with_own_matrices
from coldroute.inputs.distances.roads import with_roads
from coldroute.inputs.files.grids import read_grids
from coldroute.model.errors import InputError
from coldroute.travel.lines import distance_note
from coldroute.travel.notes import road_warnings
from tests.roads.places import scenario_at

SITES = scenario_at({"007": (1, 0), "7": (2, 0)})
KM = [[0, 1.5, 3], [2, 0, 1.25], [4, 2.5, 0]]
MINUTES = [[0, 3, 6], [4, 0, 2.5], [8, 5, 0]]
SQUARE = "km,D,007,7\nD,0,1.5,3\n007,2,0,1.25\n7,4,2.5,0\n"
ROWS = (
    "From,To,Distance (km),Time (min)\n"
    "D,007,1.5,3\nD,7,3,6\n007,D,2,4\n007,7,1.25,2.5\n7,D,4,8\n7,007,2.5,5\n"
)


def read(content, times=None, scenario=SITES, **units):
    def file(name, data):
        return MatrixFile(name, data.encode() if isinstance(data, str) else data)

    return with_own_matrices(
        scenario, file("a.csv", content), times and file("b.csv", times), **units
    )


def workbook(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "[h]:mm:ss"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                sheet.write_row(n, 0, row)
    return file.getvalue()


def square(values, ids=("D", "007", 7)):
    return [["", *ids], *([name, *row] for name, row in zip(ids, values, strict=True))]


@pytest.mark.parametrize(
    "content",
    [
        SQUARE,
        SQUARE.replace(",", ";").replace(".", ","),
        SQUARE.replace(",", "\t").encode("utf-16"),
        "Distances in km\n\n" + SQUARE.removeprefix("km"),
        "Kilometres\n" + SQUARE.removeprefix("km,"),
        "From (km),7,old,D,007\n007,1.25,9,2,\nold,9,0,9,9\n7,-,9,4,2.5\nD,3,9,0,1.5\n",
        'metres,D,007,7\nD,0,"1,500","3,000"\n007,"2,000",0,"1,250"\n7,"4,000","2,500",0\n',
        ROWS,
        ROWS.replace("From,To,Distance (km)", "origin_id,destination_id,distance_km"),
    ],
)
def test_layouts_of_one_asymmetric_table(content):
    np.testing.assert_allclose(read(content).travel.distance_km, KM)


def test_times_come_from_a_column_a_sheet_or_a_second_file():
    seconds = "seconds,D,007,7\nD,0,180,360\n007,240,0,150\n7,480,300,0\n"
    clock = ",D,007,7\nD,0,0:03,0:06\n007,0:04,0,0:02:30\n7,0:08,0:05,0\n"
    cells = [[timedelta(minutes=m) for m in row] for row in MINUTES]
    for found in (
        read(ROWS),
        read(SQUARE, seconds),
        read(SQUARE, clock),
        read(workbook({"Notes": [["May"]], "Time (min)": square(MINUTES), "km": square(KM)})),
        read(workbook({"Distance (km)": square(KM), "Time": square(cells)})),
    ):
        np.testing.assert_allclose(found.travel.distance_km, KM)
        np.testing.assert_allclose(found.travel.duration_min, MINUTES, atol=1e-4)
        assert not road_warnings(found)


def test_files_and_chosen_units_through_the_api(tmp_path):
    (tmp_path / "a.csv").write_text(SQUARE.removeprefix("km"))
    (tmp_path / "b.csv").write_text(SQUARE.removeprefix("km"))
    files = {"distances": tmp_path / "a.csv", "durations": tmp_path / "b.csv"}
    with pytest.warns(match="imply a speed of 0.8047 km/h"):
        found = with_roads(SITES, **files, distance_unit="mi", duration_unit="h", speed_factor=0.5)
    assert found.travel.distance_km[1, 0] == pytest.approx(3.218688)
    assert found.travel.duration_min[1, 0] == 240


def test_times_that_were_not_given_are_labelled_as_estimates():
    found = read(SQUARE)
    assert found.travel.duration_min[2, 0] == 6
    assert "estimated at 40 km/h" in distance_note(found)


@pytest.mark.parametrize(
    "half", ["km,D,007,7\nD,0,1,3\n007,,0,2\n7,,,0\n", "from,to,km\nD,007,1\n7,D,3\n007,7,2\n"]
)
def test_half_a_table_is_mirrored_and_says_so(half):
    found = read(half)
    assert found.travel.distance_km.tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
    assert "same both ways" in road_warnings(found)[0]


@pytest.mark.parametrize("mark", ["", "-", "no road", "NaN"])
@pytest.mark.parametrize("content", [SQUARE, ROWS])
def test_a_pair_with_no_road(content, mark):
    found = read(content.replace("1.25", mark))
    assert np.argwhere(np.isinf(found.travel.distance_km)).tolist() == [[1, 2]]
    assert "no road from customer 007 to customer 7" in road_warnings(found)[-1]


def test_a_wrong_unit_is_suspected():
    found = read(SQUARE.replace("km", "m"))
    assert "times the straight lines: check the unit" in road_warnings(found)[-1]


@pytest.mark.parametrize(
    ("content", "units", "cause"),
    [
        ("km,D,7\nD,0,3\n7,4,0\n", {}, r"rows of a\.csv lack customer 007"),
        (SQUARE.replace("km,D,007", "km,D,07"), {}, r"columns of a\.csv lack customer 007"),
        (ROWS.replace("D,7,3,6\n", ""), {}, "no row from depot D to customer 7"),
        (ROWS + "D,7,9,6\n", {}, "Row 8 .* second figure from D to 7"),
        (SQUARE + "7,1,1,0\n", {}, "7 is twice"),
        (SQUARE.replace("1.25", "far"), {}, "Row 3, column 4 .* holds far"),
        (SQUARE.replace("1.25", "-1"), {}, "holds -1"),
        (SQUARE.removeprefix("km"), {}, "does not say what unit"),
        (SQUARE, {"distance_unit": "mi"}, "are in km, but mi was chosen"),
        (SQUARE, {"distance_unit": "yards"}, "must be one of km, m, mi"),
        (SQUARE.replace("km", "minutes"), {}, "no tables that could be distances"),
        ("name,town\nx,y\n", {}, "has no table of your sites"),
        ("", {}, r"a\.csv: The file is empty"),
    ],
)
def test_faults_are_named(content, units, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **units)


def test_the_template_tells_a_depot_from_a_customer_with_its_id():
    scenario = scenario_at({"1": (1, 0), "2": (2, 0)}, {"1": (0, 0)})
    with pytest.raises(InputError, match="Write depot:1 and customer:1"):
        read("km,1,2\n1,0,1\n2,1,0\n", scenario=scenario)
    template = matrix_template(scenario)
    with pytest.raises(InputError, match="no distances filled in"):
        read(template, scenario=scenario)
    filled = {
        grid.name: square(values, grid.rows[0][1:])
        for grid, values in zip(read_grids(template), (KM, MINUTES), strict=True)
    }
    travel = read(workbook(filled), scenario=scenario).travel
    assert (travel.distance_km.tolist(), travel.duration_min.tolist()) == (KM, MINUTES)


def test_the_template_may_have_distances_alone():
    scenario = scenario_at({"1": (1, 0), "2": (2, 0)}, {"D": (0, 0)})
    distances, times = read_grids(matrix_template(scenario))
    filled = {distances.name: square(KM, distances.rows[0][1:]), times.name: times.rows}
    travel = read(workbook(filled), scenario=scenario).travel
    assert travel.distance_km.tolist() == KM
    assert "No driving times were given" in " ".join(travel.source.notes)
