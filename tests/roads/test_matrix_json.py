"""Reading matrices row by row must give what plain parsing gives."""

import json

import numpy as np
import pytest

from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.storage import matrix_json
from coldroute.storage.files import from_json, to_json
from tests.roads.places import A, result_of, scenario_at


def with_matrix(rows, **changes):
    fields = json.loads(to_json(scenario_at({"a": A})))
    return fields | {"travel": {"distance_km": rows, "duration_min": [[0, 1], [2, 0]]}} | changes


@pytest.mark.parametrize("indent", [None, 2])
def test_matrices_arrive_as_arrays_with_infinity_for_null(indent):
    fields = with_matrix([[0, None], [1.5e1, 0]], name='"distance_km": [[1]]')
    content = json.dumps(fields, indent=indent).encode()
    assert matrix_json.loads(content)["travel"]["distance_km"].tolist() == [[0, np.inf], [15, 0]]
    assert from_json(content) == Scenario.parse(fields)


def test_a_result_round_trips():
    result = result_of(Scenario.parse(with_matrix([[0, None], [3, 0]])), "a")
    assert from_json(to_json(result)) == result


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 1]],
        [[0, 1], [1]],
        [[0, 1], [1, 0], [1, 1]],
        [[0, -1], [1, 0]],
        [[0, "far"], [1, 0]],
        [[0, float("nan")], [1, 0]],
        [[0, float("inf")], [1, 0]],
        [[0, [1]], [1, 0]],
        [[]],
    ],
)
def test_a_bad_matrix_is_named(rows):
    with pytest.raises(InputError, match=r"travel\.distance_km"):
        from_json(json.dumps(with_matrix(rows)).encode())
