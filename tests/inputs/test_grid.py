"""Typing in the grid of the Customers page."""

import json

import numpy as np

from tests.dashboard.driving import words, work
from tests.inputs.reading import HEADINGS, ROWS, scenario_of


class Typist:
    """AppTest cannot type in a grid. A browser sends every edit since the grid's id changed."""

    def __init__(self, app):
        self.app, self.edits = app, {}

    @property
    def grid(self):
        return next(each for each in self.app.dataframe if "cells-" in each.proto.id)

    def type(self, row, heading, text):
        edited = self.edits.setdefault(grid_id := self.grid.proto.id, {})
        edited.setdefault(row, {})[heading] = text
        sent = json.dumps({"edited_rows": edited, "added_rows": [], "deleted_rows": []})
        states = self.app._tree.get_widget_states()
        states.widgets.add(id=grid_id, string_value=sent)
        self.app._run(states)
        assert not self.app.exception, self.app.exception[0].value


def weights(app):
    return [customer.demand_kg for customer in work(app).scenario.customers[:2]]


def test_a_refused_edit_leaves_the_grid_and_the_edits_around_it_hold(open_page):
    day, km = scenario_of([HEADINGS, *ROWS]), 1 - np.eye(len(ROWS) + 1)
    day = day.replace(travel={"distance_km": km, "duration_min": km})
    typist = Typist(app := open_page("data", scenario=day))
    typist.type(0, "Delivery (kg)", "11")
    typist.type(0, "Latitude", "52.2")  # the user's own distances do not reach there
    assert "Nothing was changed" in words(app)
    assert typist.grid.proto.id not in typist.edits
    assert list(typist.grid.value.loc[0, ["Latitude", "Delivery (kg)"]]) == ["52.09", "11"]
    typist.type(1, "Delivery (kg)", "22")
    assert (weights(app), work(app).scenario.customers[0].lat) == ([11, 22], 52.09)
    assert "Nothing was changed" not in words(app)


def test_a_mistyped_cell_is_named_and_no_later_edit_is_lost(open_page):
    typist = Typist(app := open_page("data", scenario=scenario_of([HEADINGS, *ROWS])))
    typist.type(0, "Delivery (kg)", "lots")
    typist.type(1, "Delivery (kg)", "22")
    assert weights(app) == [320.5, 540] and app.button("discard")
    typist.type(0, "Delivery (kg)", "11")
    assert weights(app) == [11, 22]
