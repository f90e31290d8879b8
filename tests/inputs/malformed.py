"""Good files with random damage, for property tests."""

import json

from hypothesis import strategies as st

from coldroute.inputs.editing.writing import template
from coldroute.storage.files import to_json
from tests.inputs.reading import HEADINGS, ROWS, as_text
from tests.inputs.test_file_kinds import SOLOMON, VRPLIB
from tests.model.by_hand import SCENARIO

NUMBERS = [0, -1, 1e-300, 1e-9, 0.5, 1, 7, 1e4, 1e6, 1e9, 2**31, 1e15, 1e308, float("nan")]
CELLS = ["", " ", "25:61", "1,2.3", "=1+1", "#N/A", "²", "\x00", '"', "depot", "charger", "9-3"]
MORE_HEADINGS = ["Type", "Pickup", "Service", "Vehicle", "Sequence", "Slot", "Payload", "X", "GPS"]


@st.composite
def tables(draw):
    rows = [[*row, ""] for row in (HEADINGS, *ROWS)]
    rows[0][-1] = draw(st.sampled_from(MORE_HEADINGS))
    cell = st.sampled_from([*NUMBERS, *CELLS, *MORE_HEADINGS]) | st.text(max_size=6)
    for _ in range(draw(st.integers(1, 5))):
        draw(st.sampled_from(rows))[draw(st.integers(0, len(HEADINGS)))] = draw(cell)
    return as_text(rows, draw(st.sampled_from(",;\t"))).encode()


def _slots(node):
    for key, child in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(child, dict | list):
            yield from _slots(child)


@st.composite
def scenario_files(draw):
    data = json.loads(to_json(SCENARIO))
    for _ in range(draw(st.integers(1, 4))):
        node, key = draw(st.sampled_from(list(_slots(data))))
        odd = [None, "", "x", [], {}, True]
        node[key] = draw(st.sampled_from(NUMBERS if type(node[key]) in (int, float) else odd))
    return json.dumps(data).encode()


@st.composite
def damaged_bytes(draw):
    whole = [as_text([HEADINGS, *ROWS]).encode(), SOLOMON.encode(), VRPLIB.encode(), template()]
    content = whole[draw(st.integers(0, len(whole) - 1))]
    start = draw(st.integers(0, len(content)))
    patch = draw(st.binary(max_size=4) | st.sampled_from(NUMBERS).map(lambda n: str(n).encode()))
    return content[:start] + patch + content[start + draw(st.integers(0, 12)) :]


FILES = tables() | scenario_files() | damaged_bytes()
